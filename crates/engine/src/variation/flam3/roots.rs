//! Complex roots and powers. Each point takes one of the branches at random.

use std::f64::consts::{PI, TAU};

use super::polar::wedge_angle;

variations! {
    // The root of the swapped point, by the half-angle formulas.
    13 Julia "julia" Planar |p, input| {
        let long = ((p.r() + p.y.abs()) * 0.5).sqrt();
        let short = p.x / (long + long).max(1e-30);
        let root = if p.y >= 0.0 { Pair::new(long, short) } else { Pair::new(short, long) };
        root * Lane::new(1.0).copysign(input.random() - 0.5)
    };

    32 Julian "julian" Planar (power = 1.0, [2.0, 12.0] whole; dist = 1.0, [-2.0, 2.0]) |p, input| {
        let branch = (power.abs() * input.random()).floor();
        Pair::at_angle(branch.mul_add(TAU, p.phi()) * (1.0 / power)) * p.r2().pow(dist / power * 0.5)
    };

    33 Juliascope "juliascope" Planar (power = 1.0, [2.0, 12.0] whole; dist = 1.0, [-2.0, 2.0]) |p, input| {
        let branch = (power.abs() * input.random()).floor();
        let phi = if (branch * 0.5).floor() == branch * 0.5 { p.phi() } else { -p.phi() };
        Pair::at_angle(branch.mul_add(TAU, phi) * (1.0 / power)) * p.r2().pow(dist / power * 0.5)
    };

    78 WedgeJulia "wedge_julia" Planar (
        angle = 0.0, [0.0, 1.5]; count = 1.0, [1.0, 6.0] whole; power = 1.0, [2.0, 8.0] whole; dist = 0.0, [-2.0, 2.0]
    ) |p, input| {
        let branch = (power.abs() * input.random()).floor();
        let root_angle = branch.mul_add(TAU, p.phi()) * (1.0 / power);
        Pair::at_angle(wedge_angle(root_angle, angle, count)) * p.r2().pow(dist / power * 0.5)
    };

    59 Cpow "cpow" Planar (r = 1.0, [0.5, 3.0]; i = 0.0, [-0.8, 0.8]; power = 1.0, [1.0, 6.0] whole) |p, input| {
        let log = p.ln() * (Pair::new(r, i) / power);
        Pair::new(log.x, (power * input.random()).floor().mul_add(TAU / power, log.y)).exp()
    };

    63 Escher "escher" Planar (beta = 0.0, [-PI, PI]) |p, _| {
        (p.ln() * ((Pair::at_angle(beta) + Pair::new(1.0, 0.0)) * 0.5)).exp()
    };
}
