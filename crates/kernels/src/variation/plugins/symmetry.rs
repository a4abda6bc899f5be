//! Variations that send each point to one of several mirrored or turned copies.

use std::f64::consts::{FRAC_1_SQRT_2, FRAC_PI_6, TAU};

use crate::variation::kind::Placement::Post;
use crate::variation::kind::{EMBER, JWF};

variations! {
    family 17;

    // It replaces the sum, and is not weighted.
    MirrorX "mirror_x" [WRITES_Z READS_SUM] {EMBER} |p, at| {
        at.clear_sum_if(true);
        Triple::new(p.x * at.coin(), p.y, at.z) / at.weight
    };

    // Two mirror images, as far apart as the weight, each turned by `rotation` degrees.
    AxisSymmetryWf "axis_symmetry_wf" [READS_Z WRITES_Z WRITES_COLOUR] {
        JWF.named("post_axis_symmetry_wf").at(Post),
    } (
        axis = 0.0, [0.0, 1.0] whole; centre_x = 0.25, [-0.5, 0.5]; centre_y = 0.5, [-0.5, 0.5];
        centre_z = 0.5, [-0.5, 0.5]; rotation = 30.0, [-45.0, 45.0]; x1colorshift = 0.0, [0.0, 0.1];
        y1colorshift = 0.0, [0.0, 0.1]; z1colorshift = 0.0, [0.0, 0.1]; x2colorshift = 0.0, [0.0, 0.1];
        y2colorshift = 0.0, [0.0, 0.1]; z2colorshift = 0.0, [0.0, 0.1]
    ) where (
        axis = axis.round().clamp(0.0, 2.0);
        first_shift = [x1colorshift, y1colorshift, z1colorshift][axis as usize];
        second_shift = [x2colorshift, y2colorshift, z2colorshift][axis as usize];
        angle = -rotation.to_radians();
        centre = if axis == 2.0 { centre_z } else { centre_y };
        // After a turn JWildfire puts z back about the centre's y.
        centre_after = if rotation == 0.0 { centre } else { centre_y }
    ) |p, at| {
        let side = at.coin();
        let (gap, mirror) = if axis == 0.0 {
            (Pair::new(0.5, 0.0), Pair::new(side, 1.0))
        } else {
            (Pair::new(0.0, 0.5), Pair::new(1.0, side))
        };
        let arm = Pair::new(p.x, if axis == 2.0 { at.z } else { p.y }) - Pair::new(centre_x, centre)
            + gap * at.weight;
        let moved = arm.turned(angle).scaled(mirror.x, mirror.y) + Pair::new(centre_x, centre_after);
        at.colour = (at.colour + if side > 0.0 { first_shift } else { second_shift }).signed_fract();
        (if axis == 2.0 { Triple::new(moved.x, p.y, moved.y) } else { moved.with_z(at.z) }) / at.weight
    };

    // Its centre is not weighted.
    PointSymmetryWf "point_symmetry_wf" [WRITES_COLOUR] {JWF.named("post_point_symmetry_wf").at(Post).no_z()}
    (
        centre_x = 0.25, [-0.5, 0.5]; centre_y = 0.5, [-0.5, 0.5]; order = 3.0, [2.0, 8.0] whole;
        colorshift = 0.0, [0.0, 0.1]
    ) where (order = order.round().max(1.0)) |p, at| {
        let (centre, copy) = (Pair::new(centre_x, centre_y), at.pick(order));
        at.colour = copy.mul_add(colorshift, at.colour).signed_fract();
        (p - centre).turned(copy * (-TAU / order)) + centre / at.weight
    };

    // The symmetries of a square.
    SymNg12 "sym_ng12" [] {JWF} (space = 0.0, [0.0, 0.5]; spacex = 0.0, [0.0, 0.8]; spacey = 0.0, [0.0, 0.8])
    |p, at| {
        let point = if at.random() < 0.5 { p } else { p.swapped() };
        (point + Pair::new(space + spacex, space + spacey)).scaled(at.coin(), at.coin())
    };

    // The symmetries of a triangle, at either end of a step.
    SymNg15 "sym_ng15" [] {JWF} (radius = 0.0, [0.0, 0.8]; stepx = 0.0, [0.0, 1.5]; stepy = 0.0, [0.0, 1.5])
    |p, at| {
        let point = (p + Pair::new(radius, radius).abs() * FRAC_1_SQRT_2).scaled(1.0, at.coin());
        point.turned(at.pick(3.0.into()).mul_add(TAU / 3.0, FRAC_PI_6))
            + Pair::new(stepx, stepy) * (at.coin() * 0.5)
    };
}
