//! Variations that work on a point's angle and distance.

use std::f64::consts::{FRAC_1_PI, FRAC_PI_2, PI, TAU};

use super::EPS;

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
    family 0;

    Swirl = 3 "swirl" [COMMON] |p, _| p * Pair::at_angle(p.r2()).swapped();

    Horseshoe = 4 "horseshoe" [COMMON] |p, _| p * p / (p.r() + EPS);

    Polar = 5 "polar" [COMMON] |p, _| Pair::new(p.theta() * FRAC_1_PI, p.r() - 1.0);

    Polar2 = 70 "polar2" [COMMON] |p, _| Pair::new(p.theta(), p.r2().ln() * 0.5) * FRAC_1_PI;

    Handkerchief = 6 "handkerchief" [COMMON] |p, _| {
        let (r, theta) = (p.r(), p.theta());
        Pair::new((theta + r).sin(), (theta - r).cos()) * r
    };

    Heart = 7 "heart" [COMMON] |p, _| Pair::at_angle(p.r() * p.theta()).swapped().conjugate() * p.r();

    // Its radius reaches 1, and another disc then turns it by pi. In `f32` that rounds up, which
    // would carry the point across the axis; flam3's rounds down.
    Disc = 8 "disc" [COMMON] |p, _| {
        Pair::at_angle(p.r() * (PI * (1.0 - Lane::<M>::EPSILON))).swapped() * (p.theta() * FRAC_1_PI)
    };

    Disc2 = 49 "disc2" [COMMON] (rot = 0.0, [0.2, 3.0]; twist = 0.0, [-3.0, 3.0]) |p, _| {
        let gain = 1.0 + twist - twist.within(TAU);
        let shift = (Pair::at_angle(twist) - Pair::new(1.0, 0.0)) * gain;
        (Pair::at_angle(rot * PI * (p.x + p.y)).swapped() + shift) * (p.theta() * FRAC_1_PI)
    };

    Spiral = 9 "spiral" [COMMON] |p, _| {
        let r = p.r() + EPS;
        let (inverse, (sin, cos)) = (1.0 / r, r.sin_cos());
        Pair::new(p.y.mul_add(inverse, sin), p.x.mul_add(inverse, -cos)) * inverse
    };

    Hyperbolic = 10 "hyperbolic" [COMMON] |p, _| Pair::new(p.x / p.r2(), p.y);

    Diamond = 11 "diamond" [COMMON] |p, _| {
        let (sin, cos) = p.r().sin_cos();
        Pair::new(p.x * cos, p.y * sin) / p.r()
    };

    Ex = 12 "ex" [COMMON] |p, _| {
        let (r, theta) = (p.r(), p.theta());
        let (a, b) = ((theta + r).sin(), (theta - r).cos());
        let (a, b) = (a * a * a, b * b * b);
        Pair::new(a + b, a - b) * r
    };

    Fan = 22 "fan" [COMMON] where xform (x = xform.coefs[4]; y = xform.coefs[5])
    |p, _| Pair::at_angle(fan_angle(p.theta(), x, y)) * p.r();

    Fan2 = 25 "fan2" [COMMON] (x = 0.0, [0.1, 1.0]; y = 0.0, [-1.0, 1.0]) |p, _| {
        Pair::at_angle(fan_angle(p.theta(), x, y)).swapped() * p.r()
    };

    // Its weight is the strength of the blur, so the one applied afterwards is divided out.
    RadialBlur = 36 "radial_blur" [COMMON] (angle = 0.0, [-1.0, 1.0]) |p, at| {
        let (spin, zoom) = (angle * FRAC_PI_2).sin_cos();
        let amount = at.weight * at.rng.gaussian();
        p * (Pair::at_angle(spin * amount) + Pair::new(zoom.mul_add(amount, -1.0), 0.0)) / at.weight
    };

    // Its centre is put back unweighted.
    Lazysusan = 65 "lazysusan" [COMMON] (
        x = 0.0, [-0.5, 0.5]; y = 0.0, [-0.5, 0.5]; spin = 0.0, [-PI, PI]; space = 0.0, [0.0, 0.5]; twist = 0.0, [-2.0, 2.0]
    ) |p, at| {
        let centre = Pair::new(x, -y);
        let arm = p - centre;
        let r = arm.r();
        let spun = arm * Pair::at_angle(twist.mul_add(at.weight - r, spin));
        (if r < at.weight { spun } else { arm * (1.0 + space / r) }) + centre / at.weight
    };

    Wedge = 77 "wedge" [COMMON] (
        angle = 0.0, [0.0, 1.5]; hole = 0.0, [-0.4, 0.4]; count = 1.0, [1.0, 6.0] whole; swirl = 0.0, [-0.8, 0.8]
    ) |p, _| Pair::at_angle(wedge_angle(swirl.mul_add(p.r(), p.phi()), angle, count)) * (p.r() + hole);

    WedgeSph = 79 "wedge_sph" [COMMON] (
        angle = 0.0, [0.0, 1.5]; hole = 0.0, [-0.4, 0.4]; count = 1.0, [1.0, 6.0] whole; swirl = 0.0, [-0.8, 0.8]
    ) |p, _| {
        let r = 1.0 / (p.r() + EPS);
        Pair::at_angle(wedge_angle(swirl.mul_add(r, p.phi()), angle, count)) * (r + hole)
    };

    Whorl = 80 "whorl" [COMMON] (inside = 0.0, [-1.0, 1.0]; outside = 0.0, [-1.0, 1.0]) |p, at| {
        let depth = at.weight - p.r();
        p * Pair::at_angle((if depth > 0.0 { inside } else { outside }) / depth)
    };
}
