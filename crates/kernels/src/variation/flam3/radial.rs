//! Variations that move a point along its ray from the origin.

use std::f64::consts::{FRAC_PI_4, TAU};

use super::EPS;

variations! {
    family 0;

    Linear = 0 "linear" Radial [COMMON] |p, _| p;

    Spherical = 2 "spherical" Radial [COMMON] |p, _| p / (p.r2() + EPS);

    Fisheye = 16 "fisheye" [COMMON] |p, _| p.swapped() * (2.0 / (p.r() + 1.0));

    Eyefish = 27 "eyefish" Radial [COMMON] |p, _| p * (2.0 / (p.r() + 1.0));

    Bubble = 28 "bubble" Radial [COMMON] |p, _| p / p.r2().mul_add(0.25, 1.0);

    Power = 19 "power" [COMMON] |p, _| {
        let r = p.r();
        let unit = p / r;
        unit.swapped() * r.pow(unit.x)
    };

    Rings = 21 "rings" [COMMON] where xform (x = xform.coefs[4]) |p, _| {
        let (r, width) = (p.r(), x.square() + EPS);
        p.swapped() * (((r + width).fmod(2.0 * width) - width + r * (1.0 - width)) / r)
    };

    Rings2 = 26 "rings2" Radial [COMMON] (val = 0.0, [0.1, 1.4]) |p, _| {
        let (r, width) = (p.r(), val.square() + EPS);
        p * (((r + width).fmod(2.0 * width) - width + r * (1.0 - width)) / r)
    };

    Blob = 23 "blob" [COMMON] (low = 0.0, [0.2, 0.8]; high = 1.0, [0.8, 1.3]; waves = 1.0, [2.0, 9.0] whole) |p, _| {
        p * (waves * p.theta()).sin().mul_add(0.5, 0.5).mul_add(high - low, low)
    };

    Ngon = 38 "ngon" [COMMON] (
        sides = 5.0, [3.0, 8.0] whole; power = 3.0, [1.0, 4.0]; circle = 1.0, [0.5, 2.0]; corners = 2.0, [0.0, 2.5]
    ) |p, _| {
        let (side, phi) = (TAU / sides, p.phi());
        let from_normal = phi - side * (phi * (1.0 / side)).floor();
        let from_normal = if from_normal > side * 0.5 { from_normal - side } else { from_normal };
        let outline = corners * (1.0 / (from_normal.cos() + EPS) - 1.0) + circle;
        p * (outline / (p.r2().pow(power * 0.5) + EPS))
    };

    Cross = 48 "cross" [COMMON] |p, _| p / (((p.x - p.y) * (p.x + p.y)).square() + EPS).sqrt();

    Noise = 31 "noise" [COMMON] |p, at| {
        let spread = at.direction() * at.random();
        Pair::new(p.x * spread.x, p.y * spread.y)
    };

    SuperShape = 50 "super_shape" [COMMON] (
        rnd = 0.0, [0.0, 1.0]; m = 0.0, [2.0, 10.0] whole; n1 = 1.0, [0.5, 8.0];
        n2 = 1.0, [0.5, 6.0]; n3 = 1.0, [0.5, 6.0]; holes = 0.0, [0.0, 0.5]
    ) |p, at| {
        let (sin, cos) = (m * 0.25).mul_add(p.phi(), FRAC_PI_4).sin_cos();
        let outline = (cos.abs().pow(n2) + sin.abs().pow(n3)).pow(-1.0 / n1);
        let (r, rnd) = (p.r(), rnd.max(0.0).min(1.0));
        p * ((rnd * at.random() + (1.0 - rnd) * r - holes) * outline / r)
    };

    Flower = 51 "flower" [COMMON] (petals = 0.0, [2.0, 8.0] whole; holes = 0.0, [-0.5, 0.8]) |p, at| {
        p * ((at.random() - holes) * (petals * p.phi()).cos() / p.r())
    };

    Conic = 52 "conic" [COMMON] (eccentricity = 1.0, [0.2, 1.2]; holes = 0.0, [-0.5, 0.8]) |p, at| {
        p * ((at.random() - holes) * eccentricity / eccentricity.mul_add(p.x, p.r()))
    };

    Loonie = 66 "loonie" Radial [COMMON] |p, at| {
        let (r2, reach) = (p.r2(), at.weight.square());
        let stretch = (reach / r2 - 1.0).sqrt();
        p * if r2 < reach { stretch } else { 1.0.into() }
    };

    // Its weight acts only from inside the formula, so the one applied afterwards is divided out.
    Scry = 72 "scry" Radial [COMMON] |p, at| p / (p.r() * (p.r2() + 1.0 / (at.weight + EPS)) * at.weight);
}
