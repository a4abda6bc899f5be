//! Variations that copy the point, with the sum so far, to several places in space.

use std::f64::consts::{FRAC_PI_3, FRAC_PI_6, TAU};

use super::surfaces::onset;
use crate::variation::kind::Placement::{Post, Pre};
use crate::variation::kind::{EMBER, JWF};

variations! {
    family 33;

    // These two replace the sum, and are not weighted.
    MirrorY "mirror_y" [WRITES_Z READS_SUM] {EMBER} |p, at| {
        at.clear_sum_if(true);
        Triple::new(p.x, p.y * at.coin(), at.z) / at.weight
    };

    MirrorZ "mirror_z" [WRITES_Z READS_SUM] {EMBER} |p, at| {
        at.clear_sum_if(true);
        p.with_z(at.z * at.coin()) / at.weight
    };

    // Replaces z by a random height up to the weight, or by the weight itself.
    Extrude "extrude" [WRITES_Z READS_SUM] {
        EMBER.lacks(&["staged"]),
        EMBER.staged("pre_extrude", Pre),
        EMBER.staged("post_extrude", Post),
        JWF.lacks(&["staged"]),
    } (root_face = 0.5, [0.1, 0.8]; staged = 0.0, [0.0, 1.0] whole) |p, at| {
        let top = Lane::<M>::select(at.weight > 0.0, 1.0, 0.0);
        let height = Lane::<M>::select(at.random() < root_face, top, at.random());
        at.sum_z = 0.0.into();
        (p * Lane::select(staged.is_on(), 1.0 / at.weight, 0.0)).with_z(height)
    };

    // The weight places the corners of the cube, and does not scale the copies.
    CubicLattice3D "cubicLattice_3D" [READS_Z WRITES_Z READS_SUM] {
        EMBER.lacks(&["staged"]),
        EMBER.staged("pre_cubicLattice_3D", Pre),
        EMBER.staged("post_cubicLattice_3D", Post),
        JWF.lacks(&["staged"]),
    } (xpand = 0.2, [0.2, 1.0]; style = 1.0, [1.0, 2.0] whole; staged = 0.0, [0.0, 1.0] whole)
    where (fill = 0.5 * if xpand.abs() <= 1.0 { xpand } else { xpand.sqrt() }) |p, at| {
        let x = Pair::new(at.z, p.x).unit().x;
        let y = Pair::new(at.z, p.y).unit().y;
        let scales = if style >= 1.5 { Triple::new(x, y, (x + y) * 0.5) } else { Triple::new(1.0, 1.0, 1.0) };
        (p.with_z(at.z) + sum_so_far(p, staged, at)).scaled(scales) * (fill / at.weight)
            + Triple::new(at.coin(), at.coin(), at.coin())
    };

    // The weight places the corners of a hexagon, of which every second is taken twice as often.
    // `majp` beyond 1 parts the copies into two planes.
    Hexaplay3D "hexaplay3D" [WRITES_Z READS_SUM] {
        EMBER.lacks(&["staged"]),
        EMBER.staged("pre_hexaplay3D", Pre),
        EMBER.staged("post_hexaplay3D", Post),
        JWF.lacks(&["staged"]),
    } (
        majp = 1.0, [0.5, 2.5]; scale = 0.25, [0.4, 1.0]; zlift = 0.25, [0.0, 1.0];
        staged = 0.0, [0.0, 1.0] whole
    ) where (gap = (majp.abs() - 1.0).max(0.0) * 0.5) |p, at| {
        let corner = at.pick(9.0.into());
        let corner = Pair::at_angle(corner * Lane::select(corner < 6.0, FRAC_PI_3, TAU / 3.0));
        let copy = ((p + sum_so_far(p, staged, at).xy) * scale).with_z(at.z * zlift) * Lane::new(0.5);
        at.sum = Pair::zero();
        copy / at.weight + corner.with_z(at.coin() * gap / at.weight)
    };

    // `hexnix3D`, but on the triangle one time in three, and with other rules for z.
    Hexnix3DFractorium "hexnix3D_fr" [WRITES_Z READS_SUM] {
        EMBER.named("hexnix3D").lacks(&["staged"]).params(&[("side3", "3side")]),
        EMBER.staged("pre_hexnix3D", Pre).params(&[("side3", "3side")]),
        EMBER.staged("post_hexnix3D", Post).params(&[("side3", "3side")]),
    } (
        majp = 1.0, [0.0, 3.0]; scale = 0.25, [0.2, 0.5]; zlift = 0.0, [0.0, 1.0];
        side3 = 0.667, [0.3, 1.0]; staged = 0.0, [0.0, 1.0] whole
    ) where setting (strength = onset(setting.weight); gap = (majp.abs() - 2.0).max(0.0) * 0.5) |p, at| {
        let sum = sum_so_far(p, staged, at);
        let corner = at.pick(9.0.into());
        let angle = if corner < 6.0 { corner * FRAC_PI_3 } else { corner.mul_add(TAU / 3.0, FRAC_PI_6) };
        let reach = at.weight * Lane::select(corner < 6.0, 1.0, side3);
        let placed = ((sum.xy + p) * scale + Pair::real(reach)).turned(angle);

        // Below -1, `majp` mirrors the lower plane, and from -2 on it does so wholly.
        let side = at.coin();
        let lift = at.z * scale * zlift;
        let is_mirrored = (majp <= -2.0) & (side < 0.0);
        let parted = Lane::select(is_mirrored, -lift - sum.z * 2.0, lift) + side * gap;
        let gently = Lane::select(side < 0.0, sum.z * (majp + 1.0) * 2.0, 0.0);
        let z = if majp < -1.0 && majp > -2.0 { gently } else { parted * strength };
        at.sum = Pair::zero();
        at.sum_z = if is_mirrored { sum.z } else { at.sum_z };
        (sum.xy * (1.0 - strength) + placed * strength).with_z(z) / at.weight
    };
}

/// Before or after the main variations, the point stands in for their sum.
#[inline(always)]
fn sum_so_far<M: Mode>(p: Pair<M>, staged: Lane<M>, at: &Context<M>) -> Triple<M> {
    if staged.is_on() { p.with_z(at.z) } else { at.sum.with_z(at.sum_z) }
}
