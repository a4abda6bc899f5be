//! Variations that move a point along its ray from the origin.

use std::f64::consts::{FRAC_PI_4, TAU};

use super::define::EPS;

variations! {
    0 Linear "linear" Radial |p, _| p;

    2 Spherical "spherical" Radial |p, _| p / (p.r2() + EPS);

    16 Fisheye "fisheye" Planar |p, _| p.swapped() * (2.0 / (p.r() + 1.0));

    27 Eyefish "eyefish" Radial |p, _| p * (2.0 / (p.r() + 1.0));

    28 Bubble "bubble" Radial |p, _| p / p.r2().mul_add(0.25, 1.0);

    19 Power "power" Planar |p, _| {
        let r = p.r();
        let unit = p / r;
        unit.swapped() * r.pow(unit.x)
    };

    21 Rings "rings" Planar |p, input| {
        let (r, width) = (p.r(), input.offset.x.square() + EPS);
        p.swapped() * (((r + width).fmod(2.0 * width) - width + r * (1.0 - width)) / r)
    };

    26 Rings2 "rings2" Radial (val = 0.0, [0.1, 1.4]) |p, _| {
        let (r, width) = (p.r(), val.square() + EPS);
        p * (((r + width).fmod(2.0 * width) - width + r * (1.0 - width)) / r)
    };

    23 Blob "blob" Planar (low = 0.0, [0.2, 0.8]; high = 1.0, [0.8, 1.3]; waves = 1.0, [2.0, 9.0] whole) |p, _| {
        p * (waves * p.theta()).sin().mul_add(0.5, 0.5).mul_add(high - low, low)
    };

    38 Ngon "ngon" Planar (
        sides = 5.0, [3.0, 8.0] whole; power = 3.0, [1.0, 4.0]; circle = 1.0, [0.5, 2.0]; corners = 2.0, [0.0, 2.5]
    ) |p, _| {
        let (side, phi) = (TAU / sides, p.phi());
        let from_normal = phi - side * (phi * (1.0 / side)).floor();
        let from_normal = if from_normal > side * 0.5 { from_normal - side } else { from_normal };
        let outline = corners * (1.0 / (from_normal.cos() + EPS) - 1.0) + circle;
        p * (outline / (p.r2().pow(power * 0.5) + EPS))
    };

    48 Cross "cross" Planar |p, _| p / (((p.x - p.y) * (p.x + p.y)).square() + EPS).sqrt();

    31 Noise "noise" Planar |p, input| {
        let spread = input.direction() * input.random();
        Pair::new(p.x * spread.x, p.y * spread.y)
    };

    50 SuperShape "super_shape" Planar (
        rnd = 0.0, [0.0, 1.0]; m = 0.0, [2.0, 10.0] whole; n1 = 1.0, [0.5, 8.0];
        n2 = 1.0, [0.5, 6.0]; n3 = 1.0, [0.5, 6.0]; holes = 0.0, [0.0, 0.5]
    ) |p, input| {
        let (sin, cos) = (m * 0.25).mul_add(p.phi(), FRAC_PI_4).sin_cos();
        let outline = (cos.abs().pow(n2) + sin.abs().pow(n3)).pow(-1.0 / n1);
        let (r, rnd) = (p.r(), rnd.max(0.0).min(1.0));
        p * ((rnd * input.random() + (1.0 - rnd) * r - holes) * outline / r)
    };

    51 Flower "flower" Planar (petals = 0.0, [2.0, 8.0] whole; holes = 0.0, [-0.5, 0.8]) |p, input| {
        p * ((input.random() - holes) * (petals * p.phi()).cos() / p.r())
    };

    52 Conic "conic" Planar (eccentricity = 1.0, [0.2, 1.2]; holes = 0.0, [-0.5, 0.8]) |p, input| {
        p * ((input.random() - holes) * eccentricity / eccentricity.mul_add(p.x, p.r()))
    };

    66 Loonie "loonie" Radial |p, input| {
        let (r2, reach) = (p.r2(), input.weight.square());
        let stretch = (reach / r2 - 1.0).sqrt();
        p * if r2 < reach { stretch } else { 1.0.into() }
    };

    // Its weight acts only from inside the formula, so the one applied afterwards is divided out.
    72 Scry "scry" Radial |p, input| p / (p.r() * (p.r2() + 1.0 / (input.weight + EPS)) * input.weight);
}
