//! Variations that wrap the plane onto a surface, or copy it onto a lattice in space.

use std::f64::consts::{FRAC_1_SQRT_2, FRAC_PI_3, FRAC_PI_6, PI, TAU};

use crate::variation::kind::{EMBER, JWF};
use crate::variation::maths::TINY;

variations! {
    family 4;

    // The part of z that `sor` leaves straight is not weighted.
    Taurus "taurus" [WRITES_Z] {JWF, EMBER}
    (r = 3.0, [1.0, 3.5]; n = 5.0, [2.0, 8.0] whole; inv = 1.5, [0.6, 1.6]; sor = 1.0, [0.6, 1.0]) |p, at| {
        let (sin, cos) = p.y.sin_cos();
        let radius = r * (n * p.x).cos().mul_add(1.0 - inv, inv) + sin;
        (Pair::at_angle(p.x) * radius).with_z(sor * cos + (1.0 - sor) * p.y / at.weight)
    };

    Cone "cone" [WRITES_Z] {JWF} (
        radius1 = 0.5, [0.25, 1.0]; radius2 = 1.0, [0.5, 1.0]; size1 = 0.5, [0.2, 1.0];
        size2 = 2.0, [0.7, 2.0]; ywave = 1.0, [1.0, 3.0] whole; xwave = 1.0, [1.0, 3.0] whole;
        height = 1.0, [0.3, 1.5]; warp = 1.0, [0.5, 1.5]; weight = 2.0, [1.0, 4.0] whole
    ) |p, at| {
        let angle = p.theta() * radius1 + (at.random() * weight).trunc() * radius2 * PI;
        Triple::new((angle * xwave).cos(), (angle * ywave).sin(), height)
            * (size2 / (p.scaled(warp, 1.0).dot(p) + size1).sqrt())
    };

    Ennepers2 "ennepers2" [WRITES_Z] {JWF}
    (a = 1.0, [0.6, 1.3]; b = 0.3333, [0.2, 1.0]; c = 0.075, [0.0, 0.3]) |p, _| {
        let saddle = (a * p.x).square() - (b * p.y).square();
        let pinch = saddle / (p.r2() + TINY);
        p.scaled(a.square() - pinch - c * p.x.abs().sqrt(), b.square() - pinch - c * p.y.abs().sqrt())
            .with_z(pinch * p.r() * 0.5)
    };

    DinisSurfaceWf "dinis_surface_wf" [WRITES_Z] {JWF} (a = 0.8, [0.5, 1.2]; b = 0.2, [0.05, 0.4]) |p, _| {
        let (sin, cos) = p.y.sin_cos();
        let height = a * (cos + (p.y.abs() * 0.5).tan().ln()) + b * p.x;
        (Pair::at_angle(p.x) * (a * sin)).with_z(-height)
    };

    Seashell3D "seashell3D" [WRITES_Z BLUR] {JWF} (
        final_radius = 0.25, [0.15, 0.5]; height = 3.5, [0.5, 3.5]; inner_radius = 0.4, [0.0, 0.5];
        turns as "nSpirals" = 3.0, [2.0, 6.0] whole
    ) |_, at| {
        let along = at.random();
        let (tube, radius) = (at.direction(), final_radius * (1.0 - along));
        let reach = radius.mul_add(1.0 + tube.x, inner_radius);
        (Pair::at_angle(along * turns * TAU) * reach).with_z(radius.mul_add(tube.y, height * along))
    };

    WhitneyUmbrella "whitney_umbrella" [WRITES_Z] {JWF} |p, _| Triple::new(p.x * p.y, p.x, p.y.square());

    Petal "petal" [] {JWF, EMBER} |p, _| petal(p);

    // `style` blends from a ribbed profile to a tilted one.
    Petal3DApo "petal3D_apo" [WRITES_Z] {JWF} (
        width = 1.0, [0.5, 2.0]; shape as "Zshape" = 0.25, [0.1, 0.8]; scale1 = 0.25, [0.1, 1.0];
        scale2 = 0.25, [0.1, 1.0]; style = 0.0, [-0.7, 0.7]
    ) where (squeeze = (scale1.abs() - 1.0).max(0.0); tilted = 2.0 * style.abs().min(FRAC_1_SQRT_2).powi(2))
    |p, at| {
        let flat = petal(p).scaled(1.0, width);
        let spine = (p.x * squeeze - (p.x * scale1 * PI).sin()) * 0.5;
        let (ribs, tilt) = ((p.y * scale2 * PI).abs().sin(), flat.y * at.weight * scale2 * 0.5);
        flat.with_z(((spine + ribs) * (1.0 - tilted) + (spine + tilt) * tilted * style.sign()) * shape)
    };

    // Shrinks the point and the sum onto a corner of a cube.
    Cubic3D "cubic3D" [READS_Z WRITES_Z READS_SUM] {
        JWF.lacks(&["replaces"]),
        EMBER.lacks(&["replaces"]).defaults(&[("style", 0.0), ("replaces", 0.0)]),
    } (xpand = 0.25, [0.25, 1.0]; style = 1.0, [-1.0, 1.0]; replaces = 1.0, [0.0, 1.0] whole) where setting (
        fill = 0.5 * if xpand.abs() <= 1.0 { xpand } else { xpand.sqrt() };
        style = style.clamp(-1.0, 1.0) * 0.75 + style * 0.25;
        strength = onset(setting.weight)
    ) |p, at| {
        let x = 1.0 - style * (1.0 - Pair::new(at.z, p.x).unit().x);
        let y = 1.0 - style * (1.0 - Pair::new(at.z, p.y).unit().y);
        let z = 1.0 - style * (1.0 - (x + y) * 0.5 * style.max(1.0));
        let sum = at.sum.with_z(at.sum_z);
        let moved =
            sum + (p.with_z(at.z) * fill - sum * (1.0 - fill)).scaled(Triple::new(x, y, z)) * strength;
        at.clear_sum_if(replaces.is_on());
        moved / at.weight + Triple::new(at.coin(), at.coin(), at.coin()) * Lane::new(0.5)
    };

    // Turns the point and the sum onto a corner of a hexagon, or one time in five of a triangle. `majp`
    // beyond 2 parts them into two planes, and when negative mirrors the lower one.
    Hexnix3D "hexnix3D" [WRITES_Z READS_SUM] {JWF.params(&[("side3", "3side")])}
    (majp = 1.0, [0.0, 3.0]; scale = 0.25, [0.2, 0.5]; zlift = 0.0, [0.0, 1.0]; side3 = 0.67, [0.3, 1.0])
    where setting (
        strength = onset(setting.weight);
        gap = (majp.abs() - 2.0).max(0.0) * 0.5;
        passes = if majp.abs() <= 1.0 { 2.0 } else { 1.0 };
        mirror = if majp <= -2.0 { strength } else { (-majp - 1.0).max(0.0) }
    ) |p, at| {
        let (side, on_triangle, corner) = (at.coin(), at.random() < 0.2, at.random());
        let angle = if on_triangle {
            (corner * 3.0).floor() * (TAU / 3.0) + FRAC_PI_6
        } else {
            (corner * 6.0).floor() * FRAC_PI_3
        };
        let reach = at.weight * Lane::select(on_triangle, side3, 1.0);
        let placed = ((at.sum + p) * scale + Pair::real(reach)).turned(angle);
        let lift = at.z * scale * zlift * passes * Lane::select(majp <= -2.0, side, 1.0);
        at.sum = at.sum * (1.0 - strength);
        at.sum_z = at.sum_z * Lane::select(side < 0.0, 1.0 - mirror * 2.0, 1.0);
        placed.with_z(side.mul_add(gap, lift)) * (strength / at.weight)
    };
}

#[inline(always)]
fn petal<M: Mode>(p: Pair<M>) -> Pair<M> {
    let (sin, cos) = p.x.sin_cos();
    Pair::new(cos.cube(), sin.cube()) * (cos * p.y.cos().cube())
}

/// The share of its full effect that a lattice has at this weight.
pub fn onset(weight: f64) -> f64 {
    if weight.abs() <= 0.5 { weight * 2.0 } else { 1.0 }
}
