//! Variations that bend, part or tilt the plane along its axes.

use std::f64::consts::{FRAC_PI_2, PI};

use super::EPS;

#[inline(always)]
fn bend<M: Mode>(value: Lane<M>, factor: Lane<M>) -> Lane<M> {
    if value < 0.0 { value * factor } else { value }
}

#[inline(always)]
fn part<M: Mode>(value: Lane<M>, gap: Lane<M>) -> Lane<M> {
    if value >= 0.0 { value + gap } else { value - gap }
}

#[inline(always)]
fn separate<M: Mode>(value: Lane<M>, gap: Lane<M>, inside: Lane<M>) -> Lane<M> {
    let reach = value.mul_add(value, gap.square()).sqrt();
    value.mul_add(-inside, if value > 0.0 { reach } else { -reach })
}

#[inline(always)]
fn bump<M: Mode>(value: Lane<M>, length: Lane<M>) -> Lane<M> {
    (value.square() * (-1.0 / length.square().max(1e-20))).max(-60.0).exp()
}

variations! {
    family 0;

    Bent = 14 "bent" [COMMON] |p, _| Pair::new(bend(p.x, 2.0.into()), bend(p.y, 0.5.into()));

    Bent2 = 54 "bent2" [COMMON] (x = 1.0, [-1.5, 1.5]; y = 1.0, [-1.5, 1.5]) |p, _| Pair::new(bend(p.x, x), bend(p.y, y));

    Perspective = 30 "perspective" [COMMON] (angle = 0.0, [0.1, 0.9]; dist = 0.0, [1.0, 3.0]) |p, _| {
        let (sin, cos) = (angle * FRAC_PI_2).sin_cos();
        Pair::new(p.x, p.y * cos) * (dist / p.y.mul_add(-sin, dist))
    };

    Butterfly = 57 "butterfly" [COMMON] |p, _| {
        let stretched = Pair::new(p.x, p.y * 2.0);
        stretched * (((p.x * p.y).abs() / (stretched.r2() + EPS)).sqrt() * (4.0 / (3.0 * PI).sqrt()))
    };

    Curve = 60 "curve" [COMMON] (
        xamp = 0.0, [-1.0, 1.0]; yamp = 0.0, [-1.0, 1.0]; xlength = 1.0, [0.3, 2.0]; ylength = 1.0, [0.3, 2.0]
    ) |p, _| Pair::new(xamp.mul_add(bump(p.y, xlength), p.x), yamp.mul_add(bump(p.x, ylength), p.y));

    Separation = 73 "separation" [COMMON] (
        x = 0.0, [0.0, 1.0]; y = 0.0, [0.0, 1.0]; xinside = 0.0, [-0.5, 0.5]; yinside = 0.0, [-0.5, 0.5]
    ) |p, _| Pair::new(separate(p.x, x, xinside), separate(p.y, y, yinside));

    Splits = 75 "splits" [COMMON] (x = 0.0, [0.0, 1.0]; y = 0.0, [0.0, 1.0]) |p, _| Pair::new(part(p.x, x), part(p.y, y));
}
