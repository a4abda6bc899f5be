//! Variations made of waves along the axes.

use std::f64::consts::{LOG10_E, PI, TAU};

use super::EPS;
use crate::simd::Float;

/// With an offset of zero, `waves` has a frequency of 10^10, which in flam3 acts as noise. In
/// `f32` such an angle has no phase left, so a lower frequency makes the same noise.
#[inline(always)]
fn waves_frequency<M: Mode>(offset: Lane<M>) -> Lane<M> {
    1.0 / (offset.square() + EPS).max(if M::Float::DOUBLE { 0.0 } else { 1e-5 })
}

variations! {
    family 0;

    Sinusoidal = 1 "sinusoidal" PerAxis [COMMON] |p, _| Pair::new(p.x.sin(), p.y.sin());

    Cylinder = 29 "cylinder" [COMMON] |p, _| Pair::new(p.x.sin(), p.y);

    Waves = 15 "waves" [COMMON] where xform (
        width = xform.coefs[2]; height = xform.coefs[3]; x = xform.coefs[4]; y = xform.coefs[5]
    ) |p, _| Pair::new(
        width.mul_add((p.y * waves_frequency(x)).sin(), p.x),
        height.mul_add((p.x * waves_frequency(y)).sin(), p.y),
    );

    Waves2 = 81 "waves2" [COMMON] (
        scalex = 0.0, [-0.3, 0.3]; scaley = 0.0, [-0.3, 0.3]; freqx = 0.0, [1.0, 7.0]; freqy = 0.0, [1.0, 7.0]
    ) |p, _| Pair::new(scalex.mul_add((p.y * freqx).sin(), p.x), scaley.mul_add((p.x * freqy).sin(), p.y));

    Popcorn = 17 "popcorn" [COMMON] where xform (x = xform.coefs[4]; y = xform.coefs[5])
    |p, _| Pair::new(x.mul_add((p.y * 3.0).tan().sin(), p.x), y.mul_add((p.x * 3.0).tan().sin(), p.y));

    Popcorn2 = 71 "popcorn2" [COMMON] (x = 0.0, [-0.3, 0.3]; y = 0.0, [-0.3, 0.3]; c = 0.0, [0.5, 4.0]) |p, _| {
        Pair::new(x.mul_add((p.y * c).tan().sin(), p.x), y.mul_add((p.x * c).tan().sin(), p.y))
    };

    Pdj = 24 "pdj" [COMMON] (a = 0.0, [-3.0, 3.0]; b = 0.0, [-3.0, 3.0]; c = 0.0, [-3.0, 3.0]; d = 0.0, [-3.0, 3.0]) |p, _| {
        Pair::new((a * p.y).sin() - (b * p.x).cos(), (c * p.x).sin() - (d * p.y).cos())
    };

    Auger = 96 "auger" [COMMON] (
        sym = 0.0, [0.0, 1.0]; weight = 0.5, [0.05, 0.6]; freq = 1.0, [1.0, 8.0]; scale = 1.0, [0.0, 1.0]
    ) |p, _| Pair::new(
        (sym * weight * (freq * p.y).sin()).mul_add(scale * 0.5 + p.x.abs(), p.x),
        (weight * (freq * p.x).sin()).mul_add(scale * 0.5 + p.y.abs(), p.y),
    );

    Tangent = 42 "tangent" [COMMON] |p, _| Pair::new(p.x.sin(), p.y.sin()) / p.y.cos();

    Rays = 44 "rays" [COMMON] |p, at| {
        let reach = (at.random() * (at.weight * PI)).tan() * at.weight / (p.r2() + EPS);
        Pair::new(p.x.cos(), p.y.sin()) * reach
    };

    Blade = 45 "blade" [COMMON] |p, at| {
        let (sin, cos) = (at.random() * at.weight * p.r()).sin_cos();
        Pair::new(cos + sin, cos - sin) * p.x
    };

    Secant = 99 "secant" [COMMON] |p, at| Pair::new(p.x, 1.0 / (at.weight * (at.weight * p.r()).cos()));

    Secant2 = 46 "secant2" [COMMON] |p, at| {
        let cos = (at.weight * p.r()).cos();
        Pair::new(p.x, 1.0 / cos - Lane::new(1.0).copysign(cos))
    };

    Twintrian = 47 "twintrian" [COMMON] |p, at| {
        let (sin, cos) = (at.random() * at.weight * p.r()).sin_cos();
        let reach = sin.square().ln().mul_add(LOG10_E, cos).max(-30.0);
        Pair::new(reach, sin.mul_add(-PI, reach)) * p.x
    };

    Parabola = 53 "parabola" [COMMON] (height = 0.0, [0.5, 1.5]; width = 0.0, [0.5, 1.5]) |p, at| {
        let (sin, cos) = p.r().sin_cos();
        Pair::new(height * sin.square() * at.random(), width * cos * at.random())
    };

    Oscilloscope = 69 "oscilloscope" [COMMON] (
        separation = 1.0, [0.0, 1.5]; frequency = PI, [0.5, 4.0]; amplitude = 1.0, [0.2, 1.5]; damping = 0.0, [0.0, 1.0]
    ) |p, _| {
        let wave = (amplitude * (p.x.abs() * -damping).exp()).mul_add((TAU * frequency * p.x).cos(), separation);
        Pair::new(p.x, if p.y.abs() <= wave { -p.y } else { p.y })
    };
}
