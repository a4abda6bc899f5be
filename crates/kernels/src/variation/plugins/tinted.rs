//! Variations that draw the point into a figure, and colour it by its place there.

use std::f64::consts::PI;

use super::colour::rate;
use crate::variation::kind::Placement::{Post, Pre};
use crate::variation::kind::{EMBER, JWF};
use crate::variation::maths::nonzero;

variations! {
    family 34;

    // Moves the point to one of four corners, and applies the xform's affine again.
    DcCarpet "dc_carpet" [WRITES_COLOUR] {
        EMBER.lacks(&["by_rows"]).defaults(&[("by_rows", 1.0)]),
        JWF.lacks(&["by_rows"]).defaults(&[("origin", 1.0)]),
    }
    (origin = 0.0, [0.0, 2.0]; by_rows = 0.0, [0.0, 1.0] whole) where setting (
        a = coef(setting, by_rows, 0);
        b = coef(setting, by_rows, 1);
        c = coef(setting, by_rows, 2);
        d = coef(setting, by_rows, 3);
        e = coef(setting, by_rows, 4);
        f = coef(setting, by_rows, 5)
    ) |p, at| {
        let corner = Pair::new(at.coin(), at.coin());
        let across = (at.colour * origin.mul_add(0.1, 0.5) + origin.mul_add(0.2, -1.0)).abs();
        at.colour = if corner.x == corner.y { (at.colour * 0.5).abs() } else { across }.fract();
        Pair::new((p + corner).dot(Pair::new(a, b)) + e, (p + corner).dot(Pair::new(c, d)) + f)
    };

    // Keeps the point within a triangle made from the xform's affine. It scatters the points that were
    // outside, or with `inner` those inside.
    DcTriangle "dc_triangle" [WRITES_COLOUR] {
        EMBER.z().lacks(&["inner", "by_rows"]).defaults(&[("by_rows", 1.0)]),
        JWF.lacks(&["inner", "by_rows"]).defaults(&[("inner", 1.0)]),
    } (
        scatter_area = 0.0, [-0.5, 0.5]; zero_edges = 0.0, [0.0, 1.0] whole; inner = 0.0, [0.0, 1.0] whole;
        by_rows = 0.0, [0.0, 1.0] whole
    ) where setting (
        scatter = scatter_area.clamp(-1.0, 1.0);
        a = coef(setting, by_rows, 0);
        b = coef(setting, by_rows, 1);
        c = -coef(setting, by_rows, 2);
        d = -coef(setting, by_rows, 3);
        e = coef(setting, by_rows, 4);
        f = coef(setting, by_rows, 5);
        area = nonzero(a * d - b * c)
    ) |p, at| {
        // Find the barycentric coordinates.
        let arm = p - Pair::new(e, f);
        let place = Pair::new(arm.x * d - arm.y * c, arm.y * a - arm.x * b) / area;
        let is_beyond = place.x + place.y > 1.0;
        let is_inside = !is_beyond & (place.x >= 0.0) & (place.y >= 0.0);

        // Bring a point outside to the edge.
        let clamped = Pair::new(place.x.max(0.0).min(1.0), place.y.max(0.0).min(1.0));
        let held = if is_beyond { onto_far_side(place) } else { clamped };

        // Scatter it.
        let moved = held + Pair::new(at.random(), at.random()) * scatter.negated_if(is_beyond);
        let moved = Pair::new(moved.x.within(1.0), moved.y.within(1.0));
        let moved = if moved.x + moved.y > 1.0 && scatter > 0.0 { onto_far_side(moved) } else { moved };
        let moved = if is_inside == inner.is_on() { moved } else { held };

        let Pair { x: u, y: v } = if !is_inside & (zero_edges >= 0.5) { Pair::zero() } else { moved };
        at.colour = (u + v).abs().fract();
        Pair::new(e, f) + Pair::new(a, b) * u + Pair::new(c, d) * v
    };

    // A blurred cylinder, coloured as `dc_linear` is. Its y is not weighted.
    DcCylinder "dc_cylinder" [WRITES_Z WRITES_COLOUR READS_SUM] {
        EMBER.lacks(&["staged"]),
        EMBER.staged("pre_dc_cylinder", Pre),
        EMBER.staged("post_dc_cylinder", Post),
        JWF.lacks(&["staged"]),
    } (
        offset = 0.0, [-1.0, 1.0]; angle = 0.0, [-PI, PI]; scale = 0.5, [0.3, 2.0]; x = 0.125, [0.1, 1.0];
        y = 0.125, [0.1, 1.0]; blur = 1.0, [0.0, 1.0]; staged = 0.0, [0.0, 1.0] whole
    ) where (rate = rate(scale)) |p, at| {
        let spread = blur * at.rng.gaussian();
        let jitter = at.direction() * spread;
        let moved = Pair::new((p.x + jitter.y).sin() * x * at.weight, p.y.mul_add(y, spread));
        let along = (moved + if staged.is_on() { p } else { at.sum }).dot(Pair::at_angle(angle)) + offset;
        at.colour = (along.mul_add(rate, 1.0) * 0.5).abs().fract();
        (moved / at.weight).with_z((p.x + jitter.x).cos())
    };
}

/// One of the affine's six numbers: the matrix by rows and then the offset, or as Fractorium has them,
/// with each row's offset after it.
fn coef(setting: Setting, by_rows: f64, index: usize) -> f64 {
    setting.coefs[if by_rows < 0.5 { [0, 2, 1, 3, 4, 5] } else { [0, 2, 4, 1, 3, 5] }[index]]
}

/// Keeps the larger coordinate, up to 1, and makes their sum 1.
#[inline(always)]
fn onto_far_side<M: Mode>(place: Pair<M>) -> Pair<M> {
    let u = if place.x > place.y { place.x.min(1.0) } else { 1.0 - place.y.min(1.0) };
    Pair::new(u, 1.0 - u)
}
