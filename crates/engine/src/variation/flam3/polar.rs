//! Variations that work on a point's angle and distance.

use std::f64::consts::{FRAC_1_PI, FRAC_PI_2, PI, TAU};

use super::define::EPS;
use crate::simd::{Lane, Mode};

/// Rotates each half of every sector onto the other half.
#[inline(always)]
pub fn fan_angle<M: Mode>(theta: Lane<M>, size: Lane<M>, phase: Lane<M>) -> Lane<M> {
    let blade = PI * (size.square() + EPS);
    let half = blade * 0.5;
    if (theta + phase).fmod(blade) > half { theta - half } else { theta + half }
}

/// Squeezes the circle to open `count` gaps in it.
#[inline(always)]
pub fn wedge_angle<M: Mode>(angle: Lane<M>, gap: Lane<M>, count: Lane<M>) -> Lane<M> {
    let gaps_passed = (count.mul_add(angle, PI) * (1.0 / TAU)).floor();
    angle.mul_add(1.0 - gap * count * (1.0 / TAU), gaps_passed * gap)
}

variations! {
    3 Swirl "swirl" Planar |p, _| p * Pair::at_angle(p.r2()).swapped();

    4 Horseshoe "horseshoe" Planar |p, _| p * p / (p.r() + EPS);

    5 Polar "polar" Planar |p, _| Pair::new(p.theta() * FRAC_1_PI, p.r() - 1.0);

    70 Polar2 "polar2" Planar |p, _| Pair::new(p.theta(), p.r2().ln() * 0.5) * FRAC_1_PI;

    6 Handkerchief "handkerchief" Planar |p, _| {
        let (r, theta) = (p.r(), p.theta());
        Pair::new((theta + r).sin(), (theta - r).cos()) * r
    };

    7 Heart "heart" Planar |p, _| Pair::at_angle(p.r() * p.theta()).swapped().conjugate() * p.r();

    // Its radius reaches 1, and another disc then turns it by pi. In `f32` that rounds up, which
    // would carry the point across the axis; flam3's rounds down.
    8 Disc "disc" Planar |p, _| {
        Pair::at_angle(p.r() * (PI * (1.0 - Lane::<M>::EPSILON))).swapped() * (p.theta() * FRAC_1_PI)
    };

    49 Disc2 "disc2" Planar (rot = 0.0, [0.2, 3.0]; twist = 0.0, [-3.0, 3.0]) |p, _| {
        let gain = 1.0 + twist - twist.within(TAU);
        let shift = (Pair::at_angle(twist) - Pair::new(1.0, 0.0)) * gain;
        (Pair::at_angle(rot * PI * (p.x + p.y)).swapped() + shift) * (p.theta() * FRAC_1_PI)
    };

    9 Spiral "spiral" Planar |p, _| {
        let r = p.r() + EPS;
        let (inverse, (sin, cos)) = (1.0 / r, r.sin_cos());
        Pair::new(p.y.mul_add(inverse, sin), p.x.mul_add(inverse, -cos)) * inverse
    };

    10 Hyperbolic "hyperbolic" Planar |p, _| Pair::new(p.x / p.r2(), p.y);

    11 Diamond "diamond" Planar |p, _| {
        let (sin, cos) = p.r().sin_cos();
        Pair::new(p.x * cos, p.y * sin) / p.r()
    };

    12 Ex "ex" Planar |p, _| {
        let (r, theta) = (p.r(), p.theta());
        let (a, b) = ((theta + r).sin(), (theta - r).cos());
        let (a, b) = (a * a * a, b * b * b);
        Pair::new(a + b, a - b) * r
    };

    22 Fan "fan" Planar |p, input| Pair::at_angle(fan_angle(p.theta(), input.offset.x, input.offset.y)) * p.r();

    25 Fan2 "fan2" Planar (x = 0.0, [0.1, 1.0]; y = 0.0, [-1.0, 1.0]) |p, _| {
        Pair::at_angle(fan_angle(p.theta(), x, y)).swapped() * p.r()
    };

    // Its weight is the strength of the blur, so the one applied afterwards is divided out.
    36 RadialBlur "radial_blur" Planar (angle = 0.0, [-1.0, 1.0]) |p, input| {
        let (spin, zoom) = (angle * FRAC_PI_2).sin_cos();
        let amount = input.weight * input.rng.gaussian();
        p * (Pair::at_angle(spin * amount) + Pair::new(zoom.mul_add(amount, -1.0), 0.0)) / input.weight
    };

    // Its centre is put back unweighted.
    65 Lazysusan "lazysusan" Planar (
        x = 0.0, [-0.5, 0.5]; y = 0.0, [-0.5, 0.5]; spin = 0.0, [-PI, PI]; space = 0.0, [0.0, 0.5]; twist = 0.0, [-2.0, 2.0]
    ) |p, input| {
        let centre = Pair::new(x, -y);
        let arm = p - centre;
        let r = arm.r();
        let spun = arm * Pair::at_angle(twist.mul_add(input.weight - r, spin));
        (if r < input.weight { spun } else { arm * (1.0 + space / r) }) + centre / input.weight
    };

    77 Wedge "wedge" Planar (
        angle = 0.0, [0.0, 1.5]; hole = 0.0, [-0.4, 0.4]; count = 1.0, [1.0, 6.0] whole; swirl = 0.0, [-0.8, 0.8]
    ) |p, _| Pair::at_angle(wedge_angle(swirl.mul_add(p.r(), p.phi()), angle, count)) * (p.r() + hole);

    79 WedgeSph "wedge_sph" Planar (
        angle = 0.0, [0.0, 1.5]; hole = 0.0, [-0.4, 0.4]; count = 1.0, [1.0, 6.0] whole; swirl = 0.0, [-0.8, 0.8]
    ) |p, _| {
        let r = 1.0 / (p.r() + EPS);
        Pair::at_angle(wedge_angle(swirl.mul_add(r, p.phi()), angle, count)) * (r + hole)
    };

    80 Whorl "whorl" Planar (inside = 0.0, [-1.0, 1.0]; outside = 0.0, [-1.0, 1.0]) |p, input| {
        let depth = input.weight - p.r();
        p * Pair::at_angle((if depth > 0.0 { inside } else { outside }) / depth)
    };
}
