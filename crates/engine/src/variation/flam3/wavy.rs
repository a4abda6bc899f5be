//! Variations made of waves along the axes.

use std::f64::consts::{LOG10_E, PI, TAU};

use super::define::EPS;
use crate::simd::{Float, Lane, Mode};

/// With an offset of zero, `waves` has a frequency of 10^10, which in flam3 acts as noise. In
/// `f32` such an angle has no phase left, so a lower frequency makes the same noise.
#[inline(always)]
fn waves_frequency<M: Mode>(offset: Lane<M>) -> Lane<M> {
    1.0 / (offset.square() + EPS).max(if M::Float::DOUBLE { 0.0 } else { 1e-5 })
}

variations! {
    1 Sinusoidal "sinusoidal" PerAxis |p, _| Pair::new(p.x.sin(), p.y.sin());

    29 Cylinder "cylinder" Planar |p, _| Pair::new(p.x.sin(), p.y);

    15 Waves "waves" Planar |p, input| Pair::new(
        input.y_axis.x.mul_add((p.y * waves_frequency(input.offset.x)).sin(), p.x),
        input.y_axis.y.mul_add((p.x * waves_frequency(input.offset.y)).sin(), p.y),
    );

    81 Waves2 "waves2" Planar (
        scalex = 0.0, [-0.3, 0.3]; scaley = 0.0, [-0.3, 0.3]; freqx = 0.0, [1.0, 7.0]; freqy = 0.0, [1.0, 7.0]
    ) |p, _| Pair::new(scalex.mul_add((p.y * freqx).sin(), p.x), scaley.mul_add((p.x * freqy).sin(), p.y));

    17 Popcorn "popcorn" Planar |p, input| Pair::new(
        input.offset.x.mul_add((p.y * 3.0).tan().sin(), p.x),
        input.offset.y.mul_add((p.x * 3.0).tan().sin(), p.y),
    );

    71 Popcorn2 "popcorn2" Planar (x = 0.0, [-0.3, 0.3]; y = 0.0, [-0.3, 0.3]; c = 0.0, [0.5, 4.0]) |p, _| {
        Pair::new(x.mul_add((p.y * c).tan().sin(), p.x), y.mul_add((p.x * c).tan().sin(), p.y))
    };

    24 Pdj "pdj" Planar (a = 0.0, [-3.0, 3.0]; b = 0.0, [-3.0, 3.0]; c = 0.0, [-3.0, 3.0]; d = 0.0, [-3.0, 3.0]) |p, _| {
        Pair::new((a * p.y).sin() - (b * p.x).cos(), (c * p.x).sin() - (d * p.y).cos())
    };

    96 Auger "auger" Planar (
        sym = 0.0, [0.0, 1.0]; weight = 0.5, [0.05, 0.6]; freq = 1.0, [1.0, 8.0]; scale = 1.0, [0.0, 1.0]
    ) |p, _| Pair::new(
        (sym * weight * (freq * p.y).sin()).mul_add(scale * 0.5 + p.x.abs(), p.x),
        (weight * (freq * p.x).sin()).mul_add(scale * 0.5 + p.y.abs(), p.y),
    );

    42 Tangent "tangent" Planar |p, _| Pair::new(p.x.sin(), p.y.sin()) / p.y.cos();

    44 Rays "rays" Planar |p, input| {
        let reach = (input.random() * (input.weight * PI)).tan() * input.weight / (p.r2() + EPS);
        Pair::new(p.x.cos(), p.y.sin()) * reach
    };

    45 Blade "blade" Planar |p, input| {
        let (sin, cos) = (input.random() * input.weight * p.r()).sin_cos();
        Pair::new(cos + sin, cos - sin) * p.x
    };

    99 Secant "secant" Planar |p, input| Pair::new(p.x, 1.0 / (input.weight * (input.weight * p.r()).cos()));

    46 Secant2 "secant2" Planar |p, input| {
        let cos = (input.weight * p.r()).cos();
        Pair::new(p.x, 1.0 / cos - Lane::new(1.0).copysign(cos))
    };

    47 Twintrian "twintrian" Planar |p, input| {
        let (sin, cos) = (input.random() * input.weight * p.r()).sin_cos();
        let reach = sin.square().ln().mul_add(LOG10_E, cos).max(-30.0);
        Pair::new(reach, sin.mul_add(-PI, reach)) * p.x
    };

    53 Parabola "parabola" Planar (height = 0.0, [0.5, 1.5]; width = 0.0, [0.5, 1.5]) |p, input| {
        let (sin, cos) = p.r().sin_cos();
        Pair::new(height * sin.square() * input.random(), width * cos * input.random())
    };

    69 Oscilloscope "oscilloscope" Planar (
        separation = 1.0, [0.0, 1.5]; frequency = PI, [0.5, 4.0]; amplitude = 1.0, [0.2, 1.5]; damping = 0.0, [0.0, 1.0]
    ) |p, _| {
        let wave = (amplitude * (p.x.abs() * -damping).exp()).mul_add((TAU * frequency * p.x).cos(), separation);
        Pair::new(p.x, if p.y.abs() <= wave { -p.y } else { p.y })
    };
}
