//! Motions of the hyperbolic plane and of hyperbolic space, in Poincaré's model. Those with `p` and
//! `q` generate the tiling in which `q` regular polygons of `p` sides meet at each corner.

use std::f64::consts::{FRAC_PI_2, PI, TAU};

use crate::variation::kind::{CHAOTICA, EMBER, JWF};
use crate::variation::maths::{TINY, nonzero, period};

variations! {
    family 6;

    Hypertile "hypertile" [] {EMBER, JWF.defaults(&[("n", 1.0)])}
    (p = 3.0, [3.0, 7.0] whole; q = 7.0, [4.0, 8.0] whole; n = 0.0, [0.0, 6.0] whole)
    where (reach = neighbour(p, q); angle = -n * TAU / nonzero(p))
    |point, _| translated(point, Pair::at_angle(angle) * reach);

    Hypertile1 "hypertile1" [] {EMBER, JWF} (p = 3.0, [3.0, 7.0] whole; q = 7.0, [4.0, 8.0] whole)
    where (reach = neighbour(p, q); step = -TAU / nonzero(p); sides = period(p))
    |point, at| translated(point, Pair::at_angle(at.pick(sides) * step) * reach);

    Hypertile2 "hypertile2" [] {EMBER, JWF} (p = 3.0, [3.0, 7.0] whole; q = 7.0, [4.0, 8.0] whole)
    where (reach = neighbour(p, q); step = -TAU / nonzero(p); sides = period(p))
    |point, at| translated(point, Pair::real(reach)).turned(at.pick(sides) * step);

    Hypertile3D "hypertile3D" [READS_Z WRITES_Z] {JWF, EMBER}
    (p = 3.0, [3.0, 7.0] whole; q = 7.0, [4.0, 8.0] whole; n = 0.0, [0.0, 6.0] whole)
    where (reach = neighbour(p, q); angle = -n * TAU / nonzero(p))
    |point, at| translated_in_space(point.with_z(at.z), (Pair::at_angle(angle) * reach).into());

    Hypertile3D1 "hypertile3D1" [READS_Z WRITES_Z] {JWF, EMBER}
    (p = 3.0, [3.0, 7.0] whole; q = 7.0, [4.0, 8.0] whole)
    where (reach = neighbour(p, q); step = -TAU / nonzero(p); sides = period(p)) |point, at| {
        translated_in_space(point.with_z(at.z), (Pair::at_angle(at.pick(sides) * step) * reach).into())
    };

    Hypertile3D2 "hypertile3D2" [READS_Z WRITES_Z] {JWF, EMBER}
    (p = 3.0, [3.0, 7.0] whole; q = 7.0, [4.0, 8.0] whole)
    where (reach = neighbour(p, q); step = -TAU / nonzero(p); sides = period(p)) |point, at| {
        let moved = translated_in_space(point.with_z(at.z), Pair::real(reach).into());
        moved.xy.turned(at.pick(sides) * step).with_z(moved.z)
    };

    Poincare2 "poincare2" [] {EMBER} (p = 3.0, [3.0, 7.0] whole; q = 7.0, [4.0, 8.0] whole)
    where (reach = if 1.0 / p + 1.0 / q < 0.5 { -neighbour(p, q) } else { 0.0 }; angle = TAU / nonzero(p))
    |point, _| translated(point, Pair::at_angle(angle) * reach);

    // `a` and `b` are the longitude and latitude of the motion, in quarter turns.
    Poincare3D "poincare3D" [READS_Z WRITES_Z] {JWF, EMBER}
    (r = 0.0, [0.2, 0.8]; a = 0.0, [-2.0, 2.0]; b = 0.0, [-1.0, 1.0])
    |p, at| translated_in_space(p.with_z(at.z), Triple::on_sphere(a * -FRAC_PI_2, b * FRAC_PI_2) * r);

    // Its last shift is not weighted.
    Hypershift "hypershift" [READS_SUM] {
        EMBER.lacks(&["stretch", "replaces"]).defaults(&[("replaces", 1.0)]),
        JWF.lacks(&["replaces"]).defaults(&[("shift", 2.0)]),
        CHAOTICA.lacks(&["stretch", "replaces"]),
    } (shift = 0.01, [-0.8, 0.8]; stretch = 1.0, [0.8, 1.2]; replaces = 0.0, [0.0, 1.0] whole) |p, at| {
        at.clear_sum_if(replaces.is_on());
        let inverted = (p.inverted() + Pair::real(shift)).inverted() * (1.0 - shift.square());
        inverted.scaled(1.0, stretch) + Pair::real(shift / at.weight)
    };

    Hypershift2 "hypershift2" [WRITES_Z READS_SUM] {
        EMBER.lacks(&["replaces"]),
        JWF.lacks(&["replaces"]),
        CHAOTICA.lacks(&["replaces"]).defaults(&[("replaces", 0.0)]),
    } (p = 3.0, [3.0, 7.0] whole; q = 7.0, [7.0, 9.0] whole; replaces = 1.0, [0.0, 1.0] whole) where (
        p = p.max(2.0);
        q = q.max(2.0);
        shift = (PI / p + PI / q).cos() / ((PI / p).cos().powi(2) - (PI / q).sin().powi(2)).sqrt();
        ratio = (PI / p).cos() / (PI / q).sin();
        shrink = (ratio - 1.0) / (ratio * ratio - 1.0).sqrt()
    ) |point, at| {
        at.clear_sum_if(replaces.is_on());
        let moved = (point * shrink).inverted() + Pair::real(shift);
        let gain = (1.0 - shift.square()) / (moved.r2() + TINY);
        (moved * gain + Pair::real(shift / at.weight))
            .turned((at.pick(p) + 0.5) * (TAU / p))
            .with_z(at.z * gain)
    };

    // Slides points along the geodesics that cross the x axis at right angles.
    Ortho "ortho" [] {EMBER, JWF} (inside as "in" = 0.0, [-1.5, 1.5]; outside as "out" = 0.0, [-1.5, 1.5])
    |p, _| {
        let is_inside = p.r2() < 1.0;
        let (from, amount) = if is_inside { (p, inside) } else { (p.inverted(), outside) };
        let centre = (from.r2() + 1.0) / (from.x.abs() * 2.0 + 1e-15);
        let arm = Pair::new(centre - from.x.abs(), from.y);
        let half_arc = Lane::new(1.0).atan2(arm.r());
        let slid =
            Pair::at_angle((amount + 1.0).mul_add(half_arc, arm.phi()).fmod(half_arc * 2.0) - half_arc)
                * arm.r();
        let to = Pair::new((centre - slid.x) * p.x.sign(), slid.y);
        if is_inside { to } else { to.inverted() }
    };
}

/// How far the centre of a neighbouring tile is from the origin, or 1 if the tiling is not hyperbolic.
fn neighbour(p: f64, q: f64) -> f64 {
    let (side, corner) = ((TAU / nonzero(p)).cos(), (TAU / nonzero(q)).cos());
    let inverse_square = (1.0 + corner) / (side + corner);
    if inverse_square > 0.0 { 1.0 / inverse_square.sqrt() } else { 1.0 }
}

/// The Möbius map of the unit disc that takes the origin to `to`.
#[inline(always)]
fn translated<M: Mode>(point: Pair<M>, to: Pair<M>) -> Pair<M> {
    (point + to).over(point * to.conjugate() + Pair::real(1.0))
}

/// The same for the unit ball.
#[inline(always)]
fn translated_in_space<M: Mode>(point: Triple<M>, to: Triple<M>) -> Triple<M> {
    let cross = point.dot(to).mul_add(2.0, 1.0);
    (point * (1.0 - to.r2()) + to * (cross + point.r2())) / point.r2().mul_add(to.r2(), cross)
}
