//! `synth`: five layered oscillators make one wave, and the mode says what that wave bends.

use std::f64::consts::{FRAC_PI_2, PI, TAU};

use crate::variation::kind::{APO, EMBER, JWF};
use crate::variation::maths::TINY;

variations! {
    family 19;

    // Fractorium numbers the modes from 12 up in its own way, and differs in two of them and in the
    // smoothing.
    Synth "synth" [SCALAR] {
        JWF.lacks(&["ember"]),
        APO.no_z().lacks(&["ember"]),
        EMBER.lacks(&["ember"]).defaults(&[("ember", 1.0), ("a", 0.0), ("mix", 0.0)]),
    } (
        a = 1.0, [0.7, 1.2]; mode = 3.0, [0.0, 19.0] whole; power = -2.0, [-2.0, 1.0]; mix = 1.0, [0.5, 1.0];
        smooth = 0.0, [0.0, 1.0] whole; b = 0.0, [0.05, 0.4]; b_type = 0.0, [0.0, 6.0] whole;
        b_skew = 0.0, [-0.3, 0.3]; b_frq = 1.0, [2.0, 8.0] whole; b_phs = 0.0, [-PI, PI];
        b_layer = 0.0, [0.0, 1.0] whole; c = 0.0, [0.0, 0.2]; c_type = 0.0, [0.0, 6.0] whole;
        c_skew = 0.0, [-0.3, 0.3]; c_frq = 1.0, [2.0, 16.0] whole; c_phs = 0.0, [-PI, PI];
        c_layer = 0.0, [0.0, 3.0] whole; d = 0.0, [0.0, 0.05]; d_type = 0.0, [0.0, 6.0] whole;
        d_skew = 0.0, [-0.3, 0.3]; d_frq = 1.0, [4.0, 24.0] whole; d_phs = 0.0, [-PI, PI];
        d_layer = 0.0, [0.0, 1.0] whole; e = 0.0, [0.0, 0.02]; e_type = 0.0, [0.0, 6.0] whole;
        e_skew = 0.0, [-0.3, 0.3]; e_frq = 1.0, [4.0, 32.0] whole; e_phs = 0.0, [-PI, PI];
        e_layer = 0.0, [0.0, 1.0] whole; f = 0.0, [0.0, 0.01]; f_type = 0.0, [0.0, 6.0] whole;
        f_skew = 0.0, [-0.3, 0.3]; f_frq = 1.0, [4.0, 48.0] whole; f_phs = 0.0, [-PI, PI];
        f_layer = 0.0, [0.0, 1.0] whole; ember = 0.0, [0.0, 1.0] whole
    ) where (mode = if ember < 0.5 { mode.round() } else { mode_from_ember(mode.round()) }) |p, at| {
        let layers = [
            [b, b_type, b_skew, b_frq, b_phs, b_layer],
            [c, c_type, c_skew, c_frq, c_phs, c_layer],
            [d, d_type, d_skew, d_frq, d_phs, d_layer],
            [e, e_type, e_skew, e_frq, e_phs, e_layer],
            [f, f_type, f_skew, f_frq, f_phs, f_layer],
        ];
        let wave = Wave { base: a, layers, mix, smooth: smooth.is_on(), ember: ember.is_on() };
        wave.bend(mode.to_f64() as i32, power, p, at)
    };
}

fn mode_from_ember(mode: f64) -> f64 {
    match mode as i32 {
        ..12 => mode.max(0.0),
        12..19 => mode + 989.0,
        19 | 20 => mode - 7.0,
        21 | 22 => 14.0,
        23 => 15.0,
        _ => mode.min(26.0) - 7.0,
    }
}

struct Wave<M: Mode> {
    base: Lane<M>,
    /// Each is a height, a shape, a skew, a frequency, a phase and a way to combine it.
    layers: [[Lane<M>; 6]; 5],
    mix: Lane<M>,
    smooth: bool,
    ember: bool,
}

impl<M: Mode> Wave<M> {
    fn bend(&self, mode: i32, power: Lane<M>, p: Pair<M>, at: &mut Context<M>) -> Pair<M> {
        let raised = |power: Lane<M>| (p.r2() + TINY).pow(power * 0.5);
        let radial = |radius, angle| Pair::at_angle(angle).swapped() * self.scale(radius, angle);
        let shift = |angle| self.at(angle) - 1.0;
        let triangular = |at: &mut Context<M>| at.centred() + at.centred();
        match mode {
            // `spherical` and `bubble`
            0 => radial(raised(power + 1.0), p.theta()),
            1 => radial(p.r() / p.r2().mul_add(0.25, 1.0), p.theta()),
            // Blurs: two discs, a zigzag and two rings.
            2 => {
                let radius = triangular(at).mul_add(0.5, 0.5);
                radial(radius.pow(power), at.centred() * TAU) * radius
            }
            3 => radial(triangular(at).mul_add(0.5, 0.5).pow(-power), at.centred() * TAU),
            4 => {
                let angle = (at.centred() * 2.0).asin() * 2.0;
                Pair::new(angle / PI, self.scale(triangular(at).mul_add(power * 0.1, 1.0), angle) - 1.0)
            }
            12 => radial(triangular(at).mul_add(power * 0.1, 1.0), at.centred() * TAU),
            13 => {
                let angle = at.centred() * TAU;
                Pair::at_angle(angle).swapped() * at.random().pow(power).mul_add(0.1, self.at(angle))
            }
            // Scalings of the radius or of the axes.
            5 => radial(p.r(), p.theta()),
            19 => p.unit() * self.scale(p.r(), p.theta()).pow(power),
            6 => Pair::new(self.scale(p.x, p.y), p.y),
            7 => Pair::new(p.x, self.scale(p.y, p.x)),
            8 => Pair::new(self.scale(p.x, p.y), self.scale(p.y, p.x)),
            // Shifts along the axes or round the origin, and mirrors in the wave.
            9 => p + Pair::real(shift(p.y)),
            10 => p + Pair::new(0.0, shift(p.x)),
            11 => p + Pair::new(shift(p.y), shift(p.x)),
            14 => p.unit().turned(-shift(raised(power))) * raised(power),
            15 => p + p.unit().swapped().conjugate() * shift(raised(power)),
            16 => p.turned(-shift(raised(power))),
            17 => Pair::new(p.x, shift(p.x) * 2.0 - p.y),
            18 => Pair::new(shift(p.y), shift(p.x)) * 2.0 - p,
            // `sinusoidal`, `swirl`, `hyperbolic`, `julia`, `disc`, `rings` and `cylinder`, with the
            // wave for a sine.
            1001 => Pair::new(shift(p.x), shift(p.y)) + Pair::new(p.x.sin(), p.y.sin()) * (1.0 - self.mix),
            1002 => p * self.sin_cos(raised(power)),
            1003 => self.sin_cos(p.theta()).scaled(raised(-power), raised(power)),
            1004 => {
                self.sin_cos(at.pick(2.0.into()).mul_add(PI, p.theta() * 0.5)).swapped() * raised(power * 0.5)
            }
            1005 => self.sin_cos(raised(power) * PI) * (p.theta() / PI),
            1006 => {
                let width = power.square() + 1e-10;
                let radius = (p.r() + width).fmod(width * 2.0) - width + p.r() * (1.0 - width);
                if self.ember { self.sin_cos(radius) * p.theta() } else { self.sin_cos(p.theta()) * radius }
            }
            1007 => Pair::new(self.sin_cos(p.x).x, p.y) * raised(power),
            _ => Pair::zero(),
        }
    }

    #[inline(never)]
    fn at(&self, angle: Lane<M>) -> Lane<M> {
        let mut level = self.base;
        for &[height, shape, skew, frequency, phase, combine] in
            self.layers.iter().filter(|layer| layer[0] != 0.0)
        {
            let (turn, peak) = ((angle.mul_add(frequency, phase) / TAU).fract(), skew.mul_add(0.5, 0.5));
            let turn =
                ((turn - peak) / (TINY + if turn > peak { 1.0 - peak } else { peak })).mul_add(0.5, 0.5);
            let swing = height * oscillator(shape.round().to_f64() as i32, turn, frequency);
            level = match combine.round().to_f64() as i32 {
                0 => level + swing,
                1 => level * (1.0 + swing),
                2 => level.max(self.base + swing),
                _ => level.min(self.base + swing),
            };
        }
        (level - 1.0).mul_add(self.mix, 1.0)
    }

    fn sin_cos(&self, angle: Lane<M>) -> Pair<M> {
        let (circle, wave) =
            (Pair::at_angle(angle).swapped(), Pair::new(self.at(angle), self.at(angle + FRAC_PI_2)));
        if self.smooth {
            circle * (1.0 - self.mix) + wave - Pair::new(1.0, 1.0)
        } else {
            circle.scaled(wave.x, wave.y)
        }
    }

    /// `value` times the wave. If smooth, that holds only at 1, and quadratic Bézier arcs lead from
    /// there to the identity far out.
    #[inline(never)]
    fn scale(&self, value: Lane<M>, angle: Lane<M>) -> Lane<M> {
        let factor = self.at(angle);
        if !self.smooth {
            return value * factor;
        }
        let (x, m) = (value.abs(), factor.abs());
        let end = (m * 2.0).max(if self.ember { 1.0 / m.max(1e-10) } else { 2.0 - m });
        let bump = if x > end {
            Lane::new(0.0)
        } else if x <= 1.0 {
            let control = m.min(1.0 / m);
            x / (control + (control.square() + (1.0 - control * 2.0) * x).sqrt() + TINY)
        } else if m < 1.0 {
            1.0 - ((x - 1.0) / (end - 1.0)).sqrt()
        } else {
            m - ((m - 1.0).square() + x - 1.0).sqrt()
        };
        (m - 1.0).mul_add(bump.square(), x) * value.sign() * factor.sign()
    }
}

/// A sine, a cosine, a square, a saw, a triangle, two arcs, and a polygon's side and its inverse.
fn oscillator<M: Mode>(shape: i32, turn: Lane<M>, frequency: Lane<M>) -> Lane<M> {
    let side = || ((turn - 0.5) * TAU / frequency).cos();
    match shape {
        0 => (turn * TAU).sin(),
        1 => (turn * TAU).cos(),
        2 => Lane::select(turn > 0.5, 1.0, -1.0),
        3 => 1.0 - turn * 2.0,
        4 => Lane::select(turn > 0.5, 3.0 - turn * 4.0, turn * 2.0 - 1.0),
        5 => (turn - 0.5).square() * 8.0 - 1.0,
        6 => turn.sqrt() * 2.0 - 1.0,
        7 => 1.0 / side() - 1.0,
        _ => side() / (1.0 - side() + TINY),
    }
}
