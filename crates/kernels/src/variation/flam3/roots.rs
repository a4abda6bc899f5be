//! Complex roots and powers. Each point takes one of the branches at random.

use std::f64::consts::{PI, TAU};

use super::polar::wedge_angle;

variations! {
    family 0;

    // The root of the swapped point, by the half-angle formulas.
    Julia = 13 "julia" [COMMON] |p, at| {
        let long = ((p.r() + p.y.abs()) * 0.5).sqrt();
        let short = p.x / (long + long).max(1e-30);
        let root = if p.y >= 0.0 { Pair::new(long, short) } else { Pair::new(short, long) };
        root * Lane::new(1.0).copysign(at.random() - 0.5)
    };

    Julian = 32 "julian" [COMMON] (power = 1.0, [2.0, 12.0] whole; dist = 1.0, [-2.0, 2.0]) |p, at| {
        let branch = (power.abs() * at.random()).floor();
        Pair::at_angle(branch.mul_add(TAU, p.phi()) * (1.0 / power)) * p.r2().pow(dist / power * 0.5)
    };

    Juliascope = 33 "juliascope" [COMMON] (power = 1.0, [2.0, 12.0] whole; dist = 1.0, [-2.0, 2.0]) |p, at| {
        let branch = (power.abs() * at.random()).floor();
        let phi = if (branch * 0.5).floor() == branch * 0.5 { p.phi() } else { -p.phi() };
        Pair::at_angle(branch.mul_add(TAU, phi) * (1.0 / power)) * p.r2().pow(dist / power * 0.5)
    };

    WedgeJulia = 78 "wedge_julia" [COMMON] (
        angle = 0.0, [0.0, 1.5]; count = 1.0, [1.0, 6.0] whole; power = 1.0, [2.0, 8.0] whole; dist = 0.0, [-2.0, 2.0]
    ) |p, at| {
        let branch = (power.abs() * at.random()).floor();
        let root_angle = branch.mul_add(TAU, p.phi()) * (1.0 / power);
        Pair::at_angle(wedge_angle(root_angle, angle, count)) * p.r2().pow(dist / power * 0.5)
    };

    Cpow = 59 "cpow" [COMMON] (r = 1.0, [0.5, 3.0]; i = 0.0, [-0.8, 0.8]; power = 1.0, [1.0, 6.0] whole) |p, at| {
        let log = p.ln() * (Pair::new(r, i) / power);
        Pair::new(log.x, (power * at.random()).floor().mul_add(TAU / power, log.y)).exp()
    };

    Escher = 63 "escher" [COMMON] (beta = 0.0, [-PI, PI]) |p, _| {
        (p.ln() * ((Pair::at_angle(beta) + Pair::new(1.0, 0.0)) * 0.5)).exp()
    };
}
