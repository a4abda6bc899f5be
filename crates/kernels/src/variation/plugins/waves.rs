//! Variations that add waves along one axis to the other.

use std::f64::consts::{FRAC_PI_2, FRAC_PI_4, PI, TAU};

use crate::variation::kind::{APO, EMBER, JWF};
use crate::variation::maths::nonzero;
use crate::variation::special::{bessel_j1, jacobi_sn};

variations! {
    family 13;

    // The height goes from `scale` at the origin to `scaleinf` far away. A power just above zero stands for
    // Jacobi's sn, and one just below for Bessel's J1.
    Waves2b "waves2b" [] {
        EMBER,
        JWF.defaults(&[
            ("freqx", 1.5),
            ("freqy", 2.5),
            ("pwy", 1.5),
            ("scalex", 2.0),
            ("scaley", 0.75),
            ("scaleinfy", 1.5),
        ]),
    } (
        freqx = 2.0, [1.0, 8.0]; freqy = 2.0, [1.0, 8.0]; pwx = 1.0, [0.7, 1.5]; pwy = 1.0, [0.7, 1.5];
        scalex = 1.0, [-0.3, 0.3]; scaleinfx = 1.0, [-0.3, 0.3]; scaley = 1.0, [-0.3, 0.3];
        scaleinfy = 1.0, [-0.3, 0.3]; unity = 1.0, [0.5, 3.0]; jacok = 0.25, [0.05, 0.9]
    ) scalar_if (pwx.abs() < 1e-4 || pwy.abs() < 1e-4) |p, _| {
        let nearness = Pair::new(unity / (unity + p.x.square()), unity / (unity + p.y.square()));
        let heights =
            nearness.scaled(scalex - scaleinfx, scaley - scaleinfy) + Pair::new(scaleinfx, scaleinfy);
        p + heights.scaled(chirp(p.y, freqx, pwx, jacok), chirp(p.x, freqy, pwy, jacok))
    };

    Waves2Z "waves2_z" [WRITES_Z] {EMBER.named("waves2"), APO.named("waves2")} (
        scalex = 0.0, [-0.3, 0.3]; scaley = 0.0, [-0.3, 0.3]; scalez = 0.0, [-0.3, 0.3];
        freqx = 2.0, [1.0, 7.0]; freqy = 2.0, [1.0, 7.0]; freqz = 0.0, [1.0, 7.0]
    ) |p, at| {
        (p + waves(p, freqx, freqy).scaled(scalex, scaley))
            .with_z(scalez.mul_add((p.r() * freqz).sin(), at.z))
    };

    Waves2In3D "waves2_3D" [WRITES_Z] {JWF, EMBER} (freq = 2.0, [1.0, 7.0]; scale = 1.0, [-0.4, 0.4])
    |p, at| p.with_z(at.z) + waves(p, freq, freq).with_z(((p.x + p.y) * freq * 0.5).sin()) * scale;

    Waves2Wf "waves2_wf" [] {JWF} (
        scalex = 0.25, [-0.4, 0.4]; scaley = 0.5, [-0.4, 0.4]; freqx = FRAC_PI_2, [1.0, 7.0];
        freqy = FRAC_PI_4, [1.0, 7.0]; use_cos_x = 1.0, [0.0, 1.0] whole; use_cos_y = 0.0, [0.0, 1.0] whole;
        dampx = 0.0, [-0.1, 0.05]; dampy = 0.0, [-0.1, 0.05]
    ) |p, _| {
        let (x, y) = (phase(p.y * freqx, use_cos_x), phase(p.x * freqy, use_cos_y));
        damped(p, Pair::new(x.x * scalex, y.x * scaley), dampx, dampy)
    };

    Waves3Wf "waves3_wf" [] {JWF} (
        scalex = 0.25, [-0.4, 0.4]; scaley = 0.5, [-0.4, 0.4]; freqx = FRAC_PI_2, [1.0, 7.0];
        freqy = FRAC_PI_4, [1.0, 7.0]; use_cos_x = 1.0, [0.0, 1.0] whole; use_cos_y = 0.0, [0.0, 1.0] whole;
        dampx = 0.0, [-0.1, 0.05]; dampy = 0.0, [-0.1, 0.05]
    ) |p, _| {
        let (x, y) = (phase(p.y * freqx, use_cos_x), phase(p.x * freqy, use_cos_y));
        damped(p, Pair::new(x.x.square() * scalex, y.x.square() * scaley), dampx, dampy)
    };

    Waves4Wf "waves4_wf" [] {JWF} (
        scalex = 0.25, [-0.6, 0.6]; scaley = 0.5, [-0.6, 0.6]; freqx = FRAC_PI_2, [1.0, 7.0];
        freqy = FRAC_PI_4, [1.0, 7.0]; use_cos_x = 1.0, [0.0, 1.0] whole; use_cos_y = 0.0, [0.0, 1.0] whole;
        dampx = 0.0, [-0.1, 0.05]; dampy = 0.0, [-0.1, 0.05]
    ) |p, _| {
        let (x, y) = (phase(p.y * freqx, use_cos_x), phase(p.x * freqy, use_cos_y));
        damped(p, Pair::new(x.x.square() * x.y * scalex, y.x.square() * y.y * scaley), dampx, dampy)
    };

    Waves3 "waves3" [] {JWF, EMBER} (
        scalex = 0.05, [-0.2, 0.2]; scaley = 0.05, [-0.2, 0.2]; freqx = 7.0, [2.0, 14.0];
        freqy = 13.0, [2.0, 14.0]; sx_freq = 0.0, [0.0, 3.0]; sy_freq = 2.0, [0.0, 3.0]
    ) |p, _| {
        let heights = (waves(p, sx_freq, sy_freq) + Pair::new(1.0, 1.0)).scaled(scalex * 0.5, scaley * 0.5);
        p + waves(p, freqx, freqy).scaled(heights.x, heights.y)
    };

    // Each crest has its own height, from a hash of a sine that needs `f64`.
    Waves4 "waves4" [SCALAR] {JWF, EMBER} (
        scalex = 0.05, [-0.3, 0.3]; scaley = 0.05, [-0.2, 0.2]; freqx = 7.0, [2.0, 14.0];
        freqy = 13.0, [2.0, 14.0]; cont = 0.0, [0.0, 1.0] whole; yfact = 0.1, [0.0, 0.2]
    ) |p, _| {
        let crest = (p.y * freqx / TAU).floor();
        let noise =
            ((crest * (12.9898 + 78.233) + 1.0 + p.y * yfact * 0.001).sin() * 43758.5453).signed_fract();
        let height = if cont.is_on() { Lane::select(noise > 0.5, 1.0, 0.0) } else { noise.square() };
        p + waves(p, freqx, freqy).scaled(scalex * height, scaley)
    };

    Waves22 "waves22" [] {JWF, EMBER} (
        scalex = 0.05, [-0.2, 0.2]; scaley = 0.05, [-0.2, 0.2]; freqx = 7.0, [2.0, 14.0];
        freqy = 13.0, [2.0, 14.0]; modex = 0.0, [0.0, 1.0] whole; modey = 0.0, [0.0, 1.0] whole;
        powerx = 2.0, [1.0, 6.0] whole; powery = 2.0, [1.0, 6.0] whole
    ) where (powerx = powerx.trunc(); powery = powery.trunc()) |p, _| {
        let wave = waves(p, freqx, freqy);
        p + Pair::new(sharpened(wave.x, modex, powerx), sharpened(wave.y, modey, powery))
            .scaled(scalex, scaley)
    };

    Waves23 "waves23" [] {JWF, EMBER} (
        scalex = 0.05, [-0.3, 0.3]; scaley = 0.05, [-0.3, 0.3]; freqx = 7.0, [2.0, 14.0];
        freqy = 13.0, [2.0, 14.0]
    ) |p, _| p + Pair::new(sawtooth(p.y * freqx), sawtooth(p.x * freqy)).scaled(scalex, scaley);

    // The waves grow from nothing at radius `null` to their full height at `distance`.
    Waves2Radial "waves2_radial" [] {
        JWF.params(&[
            ("scalex", "w2r_scalex"),
            ("scaley", "w2r_scaley"),
            ("freqx", "w2r_freqx"),
            ("freqy", "w2r_freqy"),
            ("null", "w2r_null"),
            ("distance", "w2r_distance"),
        ]),
        EMBER,
    } (
        scalex = 0.1, [-0.3, 0.3]; scaley = 0.1, [-0.3, 0.3]; freqx = 7.0, [2.0, 14.0];
        freqy = 13.0, [2.0, 14.0]; null = 2.0, [0.0, 1.0]; distance = 10.0, [1.2, 4.0]
    ) where (ramp = 1.0 / nonzero(distance - null)) |p, _| {
        let share =
            Lane::select(p.r() < null, 0.0, Lane::<M>::select(p.r() < distance, (p.r() - null) * ramp, 1.0));
        p + waves(p, freqx, freqy).scaled(scalex, scaley) * share
    };

    // Two plane waves, whose direction, angle, frequency and height are each modulated by another.
    Vibration2 "vibration2" [] {
        JWF,
        EMBER.params(&[
            ("d2m", "dm2"), ("d2mfreq", "dmfreq2"), ("t2m", "tm2"), ("t2mfreq", "tmfreq2"),
            ("f2m", "fm2"), ("f2mfreq", "fmfreq2"), ("a2m", "am2"), ("a2mfreq", "amfreq2"),
        ]),
    } (
        dir = 0.0, [-PI, PI]; angle = JWF_QUARTER_TURN, [0.0, PI]; freq = 1.0, [0.3, 2.0];
        amp = 0.25, [0.02, 0.25]; phase = 0.0, [0.0, 1.0]; dir2 = JWF_QUARTER_TURN, [-PI, PI];
        angle2 = JWF_QUARTER_TURN, [0.0, PI]; freq2 = 1.0, [0.3, 2.0]; amp2 = 0.25, [0.02, 0.25];
        phase2 = 0.0, [0.0, 1.0]; dm = 0.0, [0.0, 0.2]; dmfreq = 0.1, [0.05, 0.5]; tm = 0.0, [0.0, 0.5];
        tmfreq = 0.1, [0.05, 0.5]; fm = 0.0, [0.0, 1.0]; fmfreq = 0.1, [0.05, 0.5]; am = 0.0, [0.0, 0.7];
        amfreq = 0.1, [0.05, 0.5]; d2m = 0.0, [0.0, 0.2]; d2mfreq = 0.1, [0.05, 0.5]; t2m = 0.0, [0.0, 0.5];
        t2mfreq = 0.1, [0.05, 0.5]; f2m = 0.0, [0.0, 1.0]; f2mfreq = 0.1, [0.05, 0.5]; a2m = 0.0, [0.0, 0.7];
        a2mfreq = 0.1, [0.05, 0.5]
    ) |p, _| {
        p + vibration(
            p,
            [dir, angle, freq, amp, phase],
            [[dm, dmfreq], [tm, tmfreq], [fm, fmfreq], [am, amfreq]],
        ) + vibration(
            p,
            [dir2, angle2, freq2, amp2, phase2],
            [[d2m, d2mfreq], [t2m, t2mfreq], [f2m, f2mfreq], [a2m, a2mfreq]],
        )
    };

    // Where z or the sum's z is zero, the point's angle stands in for it.
    Popcorn2In3D "popcorn2_3D" [WRITES_Z READS_SUM] {JWF, EMBER}
    (x = 0.1, [-0.3, 0.3]; y = 0.1, [-0.3, 0.3]; z = 0.1, [-0.3, 0.3]; c = 3.0, [0.5, 4.0])
    where setting (gain = setting.weight.abs().min(1.0) * c.tan().sin()) |p, at| {
        let stand_in = gain * p.phi();
        let height = (if at.z == 0.0 { stand_in * at.weight } else { at.z }) * z * gain;
        let flat = p + Pair::new((c * p.y).tan().sin(), (c * p.x).tan().sin()).scaled(x, y);
        (flat * 0.5).with_z(if at.sum_z == 0.0 { height + stand_in } else { height })
    };

    // The ripple is not weighted.
    Stwin "stwin" [] {JWF, EMBER.lacks(&["offset_xy", "offset_x2", "offset_y2"])} (
        distort = 1.0, [0.5, 8.0]; offset_xy = 0.0, [-1.0, 1.0]; offset_x2 = 0.0, [0.0, 2.0];
        offset_y2 = 0.0, [0.0, 2.0]
    ) |p, at| {
        let small = p * (at.weight * 0.05);
        let (x2, y2) = (offset_x2.mul_add(1e-4, small.x.square()), offset_y2.mul_add(1e-4, small.y.square()));
        let wave = (offset_xy.mul_add(0.1, small.x + small.y) * distort * TAU).sin();
        let ripple = (x2 - y2) * wave / (Lane::<M>::select(x2 + y2 == 0.0, 1.0, x2 + y2) * at.weight);
        p + Pair::new(ripple, ripple)
    };
}

#[allow(clippy::approx_constant, reason = "JWildfire's default has these digits")]
const JWF_QUARTER_TURN: f64 = 1.5708;

/// For each axis, the sine of the other.
#[inline(always)]
fn waves<M: Mode>(p: Pair<M>, x_frequency: Lane<M>, y_frequency: Lane<M>) -> Pair<M> {
    Pair::new((p.y * x_frequency).sin(), (p.x * y_frequency).sin())
}

#[inline(always)]
fn chirp<M: Mode>(value: Lane<M>, frequency: Lane<M>, power: Lane<M>, complement: Lane<M>) -> Lane<M> {
    if M::SCALAR && power.abs() < 1e-4 {
        let angle = (value * frequency).to_f64();
        return Lane::new(if power < 0.0 { bessel_j1(angle) } else { jacobi_sn(angle, complement.to_f64()) });
    }
    (value.signed_pow(power) * frequency).sin()
}

/// The chosen one of the sine and the cosine, then the other.
#[inline(always)]
fn phase<M: Mode>(angle: Lane<M>, cosine: Lane<M>) -> Pair<M> {
    if cosine.is_on() { Pair::at_angle(angle) } else { Pair::at_angle(angle).swapped() }
}

#[inline(always)]
fn damped<M: Mode>(p: Pair<M>, wave: Pair<M>, x: Lane<M>, y: Lane<M>) -> Pair<M> {
    (p + wave.scaled(x.exp(), y.exp())).scaled(x.exp(), y.exp())
}

/// A wave, raised above zero if `raised`, to a whole power.
#[inline(always)]
fn sharpened<M: Mode>(wave: Lane<M>, raised: Lane<M>, power: Lane<M>) -> Lane<M> {
    let wave = if raised.is_on() { wave.mul_add(0.5, 0.5) } else { wave };
    wave.abs().pow(power).negated_if(wave < 0.0 && power.is_odd())
}

#[inline(always)]
fn sawtooth<M: Mode>(angle: Lane<M>) -> Lane<M> {
    let turn = (angle * (1.0 / TAU)).fract();
    if turn > 0.5 { 0.5 - turn } else { turn }
}

/// Each modulation is a depth and a frequency.
#[inline(always)]
fn vibration<M: Mode>(p: Pair<M>, wave: [Lane<M>; 5], modulations: [[Lane<M>; 2]; 4]) -> Pair<M> {
    let [direction, angle, frequency, height, phase] = wave;
    let along = p.dot(Pair::at_angle(direction)) * TAU;
    let mut swings = [along; 4];
    unrolled!(for index in [0, 1, 2, 3] {
        swings[index] = modulations[index][0] * (along * modulations[index][1]).cos();
    });
    let heading = Pair::at_angle(direction + swings[0]);
    let wave = (p.dot(heading) * frequency * TAU + phase.mul_add(TAU, swings[2]) / frequency).sin();
    heading.turned(angle + swings[1]) * (wave * height * (1.0 + swings[3]))
}
