//! Variations that keep the points within an outline, and drop the rest or move them onto it.

use std::f64::consts::{PI, SQRT_2, TAU};

use super::polygons::rounded_outline;
use crate::variation::kind::Placement::{Post, PostAdd, Pre};
use crate::variation::kind::{CHAOTICA, EMBER, JWF};
use crate::variation::maths::nonzero;

variations! {
    family 11;

    Crop "crop" [] {EMBER.z()} (
        left = -1.0, [-1.5, -0.4]; top = -1.0, [-1.5, -0.4]; right = 1.0, [0.4, 1.5];
        bottom = 1.0, [0.4, 1.5]; scatter_area = 0.0, [0.0, 0.3]; zero = 0.0, [0.0, 1.0] whole
    ) |p, at| {
        let (cropped, is_outside) = crop(p, Pair::new(left, top), Pair::new(right, bottom), scatter_area, at);
        if is_outside && zero.is_on() { Pair::zero() } else { cropped }
    };

    // JWildfire's replaces the sum, and hides the points that it zeroes.
    CropJwf "crop_jwf" [HIDES READS_SUM] {
        JWF.named("crop"),
        JWF.named("pre_crop").at(Pre).no_z(),
        JWF.named("post_crop").at(Post).no_z(),
    } (
        left = -1.0, [-1.5, -0.4]; top = -1.0, [-1.5, -0.4]; right = 1.0, [0.4, 1.5];
        bottom = 1.0, [0.4, 1.5]; scatter_area = 0.0, [0.0, 0.3]; zero = 0.0, [0.0, 1.0] whole
    ) |p, at| {
        let (cropped, is_outside) = crop(p, Pair::new(left, top), Pair::new(right, bottom), scatter_area, at);
        (at.sum, at.hidden) = (Pair::zero(), is_outside && zero.is_on());
        if at.hidden { Pair::zero() } else { cropped }
    };

    Circlecrop "circlecrop" [READS_SUM] {EMBER.z()} (
        radius = 1.0, [0.4, 1.5]; x = 0.0, [-0.3, 0.3]; y = 0.0, [-0.3, 0.3]; scatter_area = 0.0, [-0.3, 0.3];
        zero = 1.0, [0.0, 1.0] whole
    ) |p, at| circlecrop(p, Pair::new(x, y), radius, scatter_area, zero >= 1.0, at).0;

    // JWildfire's hides the points that it zeroes.
    CirclecropJwf "circlecrop_jwf" [HIDES READS_SUM] {
        JWF.named("circlecrop"),
        JWF.named("pre_circlecrop").at(Pre).no_z(),
        JWF.named("post_circlecrop").at(Post).no_z(),
    } (
        radius = 1.0, [0.4, 1.5]; x = 0.0, [-0.3, 0.3]; y = 0.0, [-0.3, 0.3]; scatter_area = 0.0, [-0.3, 0.3];
        zero = 1.0, [0.0, 1.0] whole
    ) |p, at| {
        let (cropped, is_dropped) = circlecrop(p, Pair::new(x, y), radius, scatter_area, zero.is_on(), at);
        at.hidden = is_dropped;
        cropped
    };

    Bcircle "bcircle" [] {EMBER} (scale = 1.0, [0.6, 1.6]; borderwidth = 0.0, [0.05, 0.6]) |p, at| {
        let border = Lane::select(borderwidth == 0.0, 0.0, at.random().mul_add(borderwidth.abs() * 0.2, 1.0));
        if (p * scale).r2() <= 1.0 { p * scale } else { (p * scale).unit() * border }
    };

    // A polygon of `power` sides, or below zero a hole of that shape. Chaotica reverses `zero`, and scatters
    // twice as far.
    Cropn "cropn" [] {
        EMBER.lacks(&["reversed"]),
        CHAOTICA.lacks(&["reversed"]).defaults(&[("reversed", 1.0)]),
    } (
        power = 5.0, [3.0, 8.0] whole; radius = 1.0, [0.4, 1.5]; scatterdist = 0.0, [0.0, 0.2];
        zero = 0.0, [0.0, 1.0] whole; reversed = 0.0, [0.0, 1.0] whole
    ) where (
        sector = TAU / power.abs().max(2.0);
        drops = f64::from(zero == f64::from(reversed < 0.5));
        scatter = scatterdist * if reversed < 0.5 { 0.5 } else { 1.0 }
    ) |p, at| {
        let cos = (p.phi() + PI).wrapped(sector).cos();
        let rim = Lane::select(cos > 0.0, radius / cos, 1.0);
        let edge = p.unit() * Lane::select(drops.is_on(), 0.0, at.random().mul_add(scatter, rim));
        if (p.r() > rim) == (power > 0.0) { edge } else { p }
    };

    // What is outside the hexagon goes to `dropoff` on both axes.
    Hexcrop "hexcrop" [READS_SUM] {EMBER.z()} (
        scale_x = 1.0, [0.6, 1.4]; scale_y = 1.0, [0.6, 1.4]; center_x = 0.0, [-0.3, 0.3];
        center_y = 0.0, [-0.3, 0.3]; dropoff = 1e10, [-0.5, 0.5]
    ) |p, at| {
        let moved = p + Pair::new(center_x, center_y);
        let Pair { x, y } = moved.scaled(1.0 / scale_x, 1.0 / (scale_y * (0.75 * SQRT_2))).abs();
        let is_inside = y < 1.0 && x < y.mul_add(0.5 - SQRT_2, SQRT_2);
        at.sum = if is_inside { at.sum } else { Pair::new(dropoff, dropoff) };
        if is_inside { moved } else { Pair::zero() }
    };

    // Cuts `n` discs, which cross the unit circle at right angles, out of the plane.
    Hypercrop "hypercrop" [WRITES_Z] {EMBER, JWF}
    (n = 4.0, [3.0, 8.0] whole; rad = 1.0, [0.5, 1.0]; zero = 0.0, [0.0, 2.0] whole)
    where (sector = TAU / nonzero(n); reach = 1.0 / (sector / 2.0).cos(); radius = rad * (sector / 2.0).tan())
    |p, at| {
        let centre = Pair::at_angle(((p.phi() / sector).floor() + 0.5) * sector) * reach;
        let rim = centre + (p - centre).unit() * Lane::select(zero > 0.5, 0.0, radius);
        let cropped = if zero > 0.5 && zero <= 1.5 { Pair::zero() } else { rim };
        if (p - centre).r() < radius { cropped.into() } else { p.with_z(at.z) }
    };

    // Crops to a rounded polygon, or with `power` below 2 to a sector. `cropmode` sends a cropped point to
    // the origin (0), onto the outline (1), round by `rotation` (-1) or onto a point that was kept (2). With
    // `static` 2 it crops the sum; below 2 it crops the xform's input, which then replaces the sum (1 if
    // kept, -1 if cropped) or is added to it; 3 keeps the input where the sum is inside.
    Smartcrop "smartcrop" [WRITES_Z WRITES_COLOUR HIDES READS_SUM READS_INNER SUMS REPEATS] {
        EMBER.named("post_smartcrop").at(PostAdd).defaults(&[("static", 1.0)]),
        JWF.named("post_smartcrop").at(PostAdd).lacks(&["rotation"]),
    } (
        power = 4.0, [3.0, 8.0] whole; radius = 1.0, [0.5, 1.5]; roundstr = 0.0, [0.0, 1.0];
        roundwidth = 1.0, [0.5, 2.0]; distortion = 1.0, [0.0, 1.5]; edge = 0.0, [0.0, 0.1];
        scatter = 0.0, [0.0, 0.1]; offset = 0.0, [0.0, 0.1]; rotation = 0.0, [0.0, 1.0];
        cropmode = 1.0, [1.0, 2.0] whole; source as "static" = 2.0, [2.0, 3.0] whole
    ) where (
        crops_outside = f64::from((power > 0.0) == (radius > 0.0));
        is_sector = f64::from(power.abs() < 2.0);
        span = if power.abs() < 2.0 { power.abs() * PI } else { TAU / power.abs() };
        rounding = roundstr * 2.0 / nonzero((span / 2.0).sin() * power.abs())
    ) |p, at| {
        let (input, sum) = (p.with_z(at.z), at.sum.with_z(at.sum_z));
        let point = if source > 1.0 { sum } else { input };
        let (angle, distance) = (point.xy.phi(), point.xy.r());
        let (blur, spread, side) = (at.centred() * edge, at.random().mul_add(scatter, offset), at.coin());

        let outline =
            rounded_outline((angle + PI).wrapped(span).abs(), span, rounding, roundwidth, distortion);
        let rim = outline * (radius.abs() + blur);
        let reach = Lane::select(
            cropmode == 0.0,
            0.0,
            if cropmode == -1.0 { distance } else { outline.mul_add(spread, rim) },
        );
        let wall = (spread + blur) * side * PI + Lane::select(side > 0.0, span, 0.0);
        let (is_outside, to_angle, to_distance) = if is_sector.is_on() {
            (angle.mul_add(1.0 / TAU, blur).fract() * TAU > span, wall, distance)
        } else {
            (distance > rim, rotation.mul_add(span, angle), reach)
        };

        let is_cropped = is_outside == crops_outside.is_on();
        at.clear_sum_if(if is_cropped { source > 1.0 || source == -1.0 } else { source > 0.0 });
        let moved = (Pair::at_angle(to_angle) * to_distance).with_z(point.z);
        let cropped = if cropmode == 2.0 { Triple::new(f64::NAN, 0.0, 0.0) } else { moved };
        let kept = if source == 3.0 { input } else { point };
        if is_cropped { cropped } else { kept }
    };
}

/// The point moved into the box, and whether it was outside.
#[inline(always)]
fn crop<M: Mode>(
    p: Pair<M>,
    from: Pair<M>,
    to: Pair<M>,
    scatter: Lane<M>,
    at: &mut Context<M>,
) -> (Pair<M>, bool) {
    #[inline(always)]
    fn along<M: Mode>(value: Lane<M>, from: Lane<M>, to: Lane<M>, scatter: Lane<M>) -> (Lane<M>, bool) {
        let (low, high) = (from.min(to), from.max(to));
        let inset = (high - low) * 0.5 * scatter;
        (
            if value < low { low + inset } else { Lane::select(value > high, high - inset, value) },
            (value < low) | (value > high),
        )
    }
    let (x, beside) = along(p.x, from.x, to.x, scatter * at.random());
    let (y, above) = along(p.y, from.y, to.y, scatter * at.random());
    (Pair::new(x, y), beside | above)
}

/// The point moved onto the disc, whose centre is not weighted, and whether it and the sum were
/// zeroed instead.
#[inline(always)]
fn circlecrop<M: Mode>(
    p: Pair<M>,
    centre: Pair<M>,
    radius: Lane<M>,
    scatter: Lane<M>,
    zeroes: bool,
    at: &mut Context<M>,
) -> (Pair<M>, bool) {
    let (arm, rim) = (p - centre, at.random().mul_add(scatter.within(1.0) * 0.5, radius));
    let is_outside = arm.r() > radius;
    let is_dropped = is_outside & zeroes;
    at.sum = if is_dropped { Pair::zero() } else { at.sum };
    let cropped = (if is_outside { arm.unit() * rim } else { arm }) + centre / at.weight;
    (if is_dropped { Pair::zero() } else { cropped }, is_dropped)
}
