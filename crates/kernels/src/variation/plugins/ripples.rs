//! Variations made of periodic functions of each coordinate.

use std::f64::consts::{FRAC_1_PI, FRAC_2_PI, FRAC_PI_2, PI, TAU};

use super::noise::sine_noise;
use crate::variation::flam3::complex::ellipse;
use crate::variation::kind::{EMBER, JWF};
use crate::variation::maths::{TINY, cyclic, nonzero, whole_nonzero};

variations! {
    family 26;

    Pulse "pulse" [] {EMBER, JWF}
    (freqx = 2.0, [1.0, 8.0]; freqy = 2.0, [1.0, 8.0]; scalex = 1.0, [-0.4, 0.4]; scaley = 1.0, [-0.4, 0.4])
    |p, _| p + Pair::new((p.x * freqx).sin(), (p.y * freqy).sin()).scaled(scalex, scaley);

    PressureWave "pressure_wave" [] {EMBER, JWF} (x_freq = 1.0, [0.3, 3.0]; y_freq = 1.0, [0.3, 3.0])
    where (x_rate = x_freq * TAU; y_rate = y_freq * TAU)
    |p, _| p + Pair::new((p.x * x_rate).sin() / x_rate.off_zero(), (p.y * y_rate).sin() / y_rate.off_zero());

    Sinusgrid "sinusgrid" [] {EMBER, JWF.defaults(&[("ampy", 0.6), ("freqx", 1.2)])}
    (ampx = 0.5, [0.05, 0.6]; ampy = 0.5, [0.05, 0.6]; freqx = 1.0, [0.2, 1.5]; freqy = 1.0, [0.2, 1.5])
    |p, _| p - (p + Pair::new((p.x * freqx * TAU).cos(), (p.y * freqy * TAU).cos())).scaled(ampx, ampy);

    // Two plane waves. Each runs in the direction `dir`, and moves points at `angle` to it.
    Vibration "vibration" [] {EMBER} (
        dir = 0.0, [0.0, TAU]; angle = FRAC_PI_2, [0.0, PI]; freq = 1.0, [0.3, 2.0]; amp = 0.25, [0.02, 0.25];
        phase = 0.0, [0.0, 1.0]; dir2 = FRAC_PI_2, [0.0, TAU]; angle2 = FRAC_PI_2, [0.0, PI];
        freq2 = 1.0, [0.3, 2.0]; amp2 = 0.25, [0.02, 0.25]; phase2 = 0.0, [0.0, 1.0]
    ) where (
        phase = cyclic(phase, 0.0, 1.0) / nonzero(freq);
        phase2 = cyclic(phase2, 0.0, 1.0) / nonzero(freq2)
    )
    |p, _| {
        let first = plane_wave(p, [dir, angle, freq, phase]);
        p + first * amp + plane_wave(p, [dir2, angle2, freq2, phase2]) * amp2
    };

    // `waves2`, with a random strength for each band across y.
    Waves42 "waves42" [] {EMBER, JWF} (
        scalex = 0.05, [0.02, 0.4]; scaley = 0.05, [0.0, 0.2]; freqx = 7.0, [2.0, 12.0];
        freqy = 13.0, [2.0, 14.0]; cont = 0.0, [0.0, 1.0] whole; yfact = 0.1, [0.0, 0.2];
        freqx2 = 1.0, [0.5, 5.0]
    ) |p, _| {
        let band = (p.y * freqx2).floor().to_f64();
        let noise = sine_noise(band, band, 1.0 + (p.y * yfact).to_f64() * 0.001);
        let strength = Lane::<M>::new(noise - noise.trunc());
        let strength = if cont >= 0.5 { Lane::select(strength > 0.5, 1.0, 0.0) } else { strength.square() };
        p + Pair::new((p.y * freqx).sin() * strength * scalex, (p.x * freqy).sin() * scaley)
    };

    // Turns the points between two waves by half a turn.
    Oscilloscope2 "oscilloscope2" [] {EMBER, JWF} (
        separation = 1.0, [0.0, 1.2]; frequencyx = PI, [0.3, 3.0]; frequencyy = PI, [0.3, 3.0];
        amplitude = 1.0, [0.2, 1.2]; perturbation = 1.0, [0.0, 2.0]; damping = 0.0, [0.0, 1.0]
    ) |p, _| {
        let wave = perturbation.mul_add((p.y * frequencyy * TAU).sin(), p.x * frequencyx * TAU).cos();
        let height = (amplitude * (p.x.abs() * -damping).exp()).mul_add(wave, separation.max(0.0));
        if p.y.abs() <= height { -p } else { p }
    };

    // Its waves follow hyperbolas, or with `fixed_dist_calc` circles.
    Ripple "ripple" [READS_SUM] {
        EMBER.lacks(&["fixed_dist_calc", "replaces"]),
        JWF.lacks(&["replaces"]).defaults(&[("replaces", 1.0)]),
    } (
        frequency = 2.0, [0.5, 3.0]; velocity = 1.0, [0.0, 2.0]; amplitude = 0.5, [0.05, 0.5];
        centerx = 0.0, [-0.5, 0.5]; centery = 0.0, [-0.5, 0.5]; phase = 0.0, [0.0, 1.0];
        scale = 1.0, [0.6, 2.0]; fixed_dist_calc = 0.0, [0.0, 1.0] whole; replaces = 0.0, [0.0, 1.0] whole
    ) where (
        phase = phase * TAU - PI;
        height = amplitude * 0.01 * (phase + (PI - 2.0 * phase) * phase);
        scale = nonzero(scale)
    ) |p, at| {
        at.sum = if replaces.is_on() { Pair::zero() } else { at.sum };
        let centre = Pair::new(centerx, -centery);
        let arm = p * scale - centre;
        let distance = if fixed_dist_calc.is_on() { arm.r() } else { (arm.x * arm.y).abs() };
        let distance = distance.max(f64::EPSILON);
        let wave = (frequency * 5.0 * distance - velocity * phase).cos();
        (centre + arm * (1.0 + wave * height / distance)) / scale
    };

    // Its shift of -1 is not weighted.
    Coswrap "coswrap" [] {EMBER} (
        repeat = 1.0, [1.0, 4.0] whole; amount_x = 0.0, [0.0, 2.0]; amount_y = 0.0, [0.0, 2.0];
        phase_x = 0.0, [-1.0, 1.0]; phase_y = 0.0, [-1.0, 1.0]
    ) where (
        repeat = whole_nonzero(repeat).abs();
        blend_x = 0.5 - 0.5 * (amount_x + phase_x * PI).cos();
        blend_y = 0.5 - 0.5 * (amount_y + phase_y * PI).cos()
    ) |p, at| {
        let x = wrapped(p.x.mul_add(0.5, 0.5), [repeat, 4.0.into(), phase_x * PI, blend_x]);
        let y = wrapped(p.y.mul_add(0.5, 0.5), [repeat, 4.0.into(), phase_y * PI, blend_y]);
        Pair::new(x, y) * 2.0 - Pair::new(1.0, 1.0) / at.weight
    };

    Gdoffs "gdoffs" [] {EMBER.z(), JWF} (
        delta_x = 0.0, [0.2, 2.0]; delta_y = 0.0, [0.2, 2.0]; area_x = 2.0, [1.0, 4.0];
        area_y = 2.0, [1.0, 4.0]; center_x = 0.0, [-0.5, 0.5]; center_y = 0.0, [-0.5, 0.5];
        gamma = 1.0, [1.0, 6.0] whole; square = 0.0, [0.0, 1.0] whole
    ) where (
        blend_x = (0.5 - 0.5 * (delta_x.clamp(0.0, 16.0) * 0.1 * TAU).cos()).fract();
        blend_y = (0.5 - 0.5 * (delta_y.clamp(0.0, 16.0) * 0.1 * TAU).cos()).fract();
        blend_y = if square >= 0.5 { blend_x } else { blend_y };
        repeat = gamma.round().clamp(1.0, 6.0) / area_x.abs().max(area_y.abs()).max(0.1)
    ) |p, _| Pair::new(
        wrapped(p.x + center_x, [repeat, (4.0 * TAU).into(), 0.0.into(), blend_x]),
        wrapped(p.y + center_y, [repeat, (4.0 * TAU).into(), 0.0.into(), blend_y]),
    );

    // The sum of two waves along each axis. The types are sine, triangle and square.
    Interference2 "interference2" [] {EMBER} (
        a1 = 1.0, [0.4, 1.2]; b1 = 1.0, [0.5, 3.0]; c1 = 0.0, [-PI, PI]; p1 = 1.0, [0.5, 2.0];
        t1 = 0.0, [0.0, 1.0] whole; a2 = 1.0, [-1.0, 1.0]; b2 = 1.0, [0.5, 3.0]; c2 = 0.0, [-PI, PI];
        p2 = 1.0, [0.5, 2.0]; t2 = 0.0, [0.0, 2.0] whole
    ) |p, _| Pair::new(
        a1 * rectified(b1.mul_add(p.x, c1), t1).pow(p1) * height(t1)
            + a2 * rectified(b2.mul_add(p.x, c2), t2).pow(p2) * height(t2),
        a1 * rectified(b1.mul_add(p.y, c1), t1).pow(p1) * height(t1)
            + a2 * rectified(b2.mul_add(p.y, c2), t2).pow(p2) * height(t2),
    );

    Sintrange "sintrange" [] {EMBER, JWF} (w = 1.0, [0.3, 1.2]) |p, _| {
        let level = w - w * p.r2();
        Pair::new(p.x.sin() * p.x.mul_add(p.x, level), p.y.sin() * p.y.mul_add(p.y, level))
    };

    Bisplit "bisplit" [] {EMBER} |p, _| Pair::new(p.x.cos() * p.y.cos(), -p.y) * (0.1 / p.x.sin());

    Crescents "crescents" [] {EMBER} |p, _| crescents(p, 1.0.into());

    Mask "mask" [] {EMBER.lacks(&["xshift", "yshift", "ushift", "xscale", "yscale"]), JWF} (
        xshift = 0.0, [-1.0, 1.0]; yshift = 0.0, [-0.5, 0.5]; ushift = 1.0, [0.0, 1.5];
        xscale = 1.0, [0.6, 2.0]; yscale = 1.0, [0.5, 1.2]
    ) |p, _| crescents(p.scaled(xscale, yscale) + Pair::new(xshift, yshift), ushift) / (p.r2() + TINY);

    // Both axes take the secant of y, or with `own_axis` each its own.
    Funnel "funnel" [] {
        EMBER.lacks(&["own_axis"]),
        JWF.lacks(&["own_axis"]).defaults(&[("own_axis", 1.0)]),
    } (effect = 8.0, [0.0, 2.0] whole; own_axis = 0.0, [0.0, 1.0] whole)
    where (lift = effect.round() * PI) |p, _| {
        let angle = if own_axis.is_on() { p.x } else { p.y };
        Pair::new(p.x.tanh(), p.y.tanh()).scaled(lift + 1.0 / angle.cos(), lift + 1.0 / p.y.cos())
    };

    Squirrel "squirrel" [] {EMBER, JWF} (a = 1.0, [0.3, 3.0]; b = 1.0, [0.3, 3.0])
    |p, _| Pair::at_angle(p.scaled(a, b).dot(p).max(0.0).sqrt()).scaled(p.x.tan(), p.y.tan());

    Spiralwing "spiralwing" [] {EMBER, JWF}
    |p, _| Pair::at_angle(p.x.square()) * (p.y.square().sin() / (p.r2() + TINY));

    Rays3 "rays3" [READS_SUM] {EMBER.z(), JWF} |p, at| {
        let fourth = p.r2().square();
        let gain = p.r2() * 0.1 / (fourth.sin() * (1.0 / (fourth + TINY)).sin()).cos().sqrt();
        at.sum = Pair::zero();
        Pair::new(p.r2().cos() / p.x.off_zero(), p.r2().tan() / p.y.off_zero()) * gain
    };

    Block "block" [] {EMBER} |p, _| block(p);

    // It is weighted twice.
    Blocky "blocky" [] {EMBER, JWF} (x = 1.0, [0.6, 1.5]; y = 1.0, [0.6, 1.5]; mp = 4.0, [2.5, 6.0])
    where (mp = nonzero(mp))
    |p, at| block(p).scaled(x, y) * (at.weight / ((p.x.cos() + p.y.cos()) / mp + 1.0).off_zero());
}

#[inline(always)]
fn plane_wave<M: Mode>(p: Pair<M>, [direction, angle, frequency, phase]: [Lane<M>; 4]) -> Pair<M> {
    let turns = p.dot(Pair::at_angle(direction)).mul_add(frequency, phase);
    Pair::at_angle(direction + angle) * (turns * TAU).sin()
}

/// Blends a value towards a raised cosine of it, and then towards that of a sawtooth of it.
#[inline(always)]
fn wrapped<M: Mode>(value: Lane<M>, [repeat, rate, phase, blend]: [Lane<M>; 4]) -> Lane<M> {
    let first = value.mul_add(rate, phase).cos().mul_add(-0.5, 0.5);
    let second = (value * repeat).signed_fract().mul_add(rate, phase).cos().mul_add(-0.5, 0.5);
    value.towards(first, blend).towards(second, blend)
}

/// A sine, triangle or square wave, none of them below zero. The triangle rises only to a half.
#[inline(always)]
fn rectified<M: Mode>(angle: Lane<M>, shape: Lane<M>) -> Lane<M> {
    let sin = angle.sin();
    let straight = if shape < 1.5 {
        angle.wrapped(PI.into()).abs() * FRAC_1_PI
    } else {
        Lane::select(sin < 0.0, f64::EPSILON, 1.0)
    };
    if shape < 0.5 { sin.abs() } else { straight }
}

/// The triangle wave is doubled after its power is taken.
#[inline(always)]
fn height<M: Mode>(shape: Lane<M>) -> Lane<M> {
    Lane::select((shape - 1.0).abs() < 0.5, 2.0, 1.0)
}

#[inline(always)]
fn crescents<M: Mode>(p: Pair<M>, shift: Lane<M>) -> Pair<M> {
    let direction = Pair::at_angle(p.x).swapped();
    direction * (direction.x.square() * (p.y.sinh_cosh().1 + shift))
}

/// Maps the plane into a square, by the angle in elliptic coordinates along each axis.
#[inline(always)]
fn block<M: Mode>(p: Pair<M>) -> Pair<M> {
    Pair::new(p.x.atan2(ellipse(p).1), p.y.atan2(ellipse(p.swapped()).1)) * FRAC_2_PI
}
