//! Variations that cut the plane into pieces, and move each in its own way.

use std::f64::consts::{FRAC_1_SQRT_2, FRAC_PI_4, PI, SQRT_2, TAU};

use super::polygons::{on_square, round_square};
use crate::variation::kind::{EMBER, JWF};
use crate::variation::maths::{TINY, nonzero};

variations! {
    family 27;

    Flipx "flipx" [] {EMBER} |p, _| Pair::new(p.x.negated_if(p.y > 0.0), p.y);

    Modulusx "modulusx" [] {EMBER} (x = 1.0, [0.2, 1.5]; shift = 0.0, [-1.0, 1.0])
    |p, _| Pair::new(modulus(p.x + shift, x), p.y);

    Modulusy "modulusy" [] {EMBER} (y = 1.0, [0.2, 1.5]; shift = 0.0, [-1.0, 1.0])
    |p, _| Pair::new(p.x, modulus(p.y + shift, y));

    // Moves each unit square one step round the origin.
    Gridout "gridout" [] {EMBER, JWF} |p, _| p + step_round_origin(p.round());

    DcGridout "dc_gridout" [WRITES_COLOUR] {EMBER} |p, at| {
        let step = step_round_origin(p.round());
        at.colour = (at.colour + Lane::select(step.y == 0.0, 0.25, 0.75)).signed_fract();
        p + step
    };

    Squarize "squarize" [] {EMBER, JWF}
    |p, _| round_square((p.phi() * (1.0 / TAU) + 0.125).fract() * 8.0) * p.r();

    Circlize2 "circlize2" [] {EMBER, JWF} (hole = 0.0, [0.0, 0.5]) |p, _| {
        let (side, around) = on_square(p);
        Pair::at_angle((around - 1.0) * FRAC_PI_4) * (side + hole)
    };

    // A root of the way round a square. Unless it is `unbroken`, its last eighth is mirrored.
    Squish "squish" [] {
        EMBER.lacks(&["unbroken"]),
        JWF.lacks(&["unbroken"]).defaults(&[("unbroken", 1.0)]),
    } (power = 2.0, [2.0, 7.0] whole; unbroken = 0.0, [0.0, 1.0] whole)
    where (power = power.max(2.0)) |p, at| {
        let (side, around) = on_square(p);
        let around = at.pick(power).mul_add(8.0, around - 1.0) / power + 1.0;
        let Pair { x, y } = round_square((around * 0.125).fract() * 8.0);
        Pair::new(x, y.negated_if((around > 8.0) & !unbroken.is_on())) * side
    };

    // `lazysusan` for a polygon: the corners that a turn carries outside it are mirrored back in.
    Lazyjess "lazyjess" [] {EMBER, JWF} (
        n = 4.0, [3.0, 8.0] whole; spin = PI, [0.0, TAU]; space = 0.0, [0.0, 0.4];
        corner = 1.0, [1.0, 4.0] whole
    ) where (n = n.max(2.0); sector = TAU / n; apothem = if n == 2.0 { 1.0 } else { SQRT_2 * (PI / n).cos() })
    |p, at| {
        // With two sides the polygon is a strip, and the mirrored corners are weighted only once.
        let angle = p.phi() + TAU;
        let depth = p.r() * angle.wrapped(sector).cos();
        let spun_depth = p.r() * at.weight * (angle + spin).wrapped(sector).cos();
        let mirrored = p.turned((corner - 1.0) * sector).conjugate() * Lane::select(n == 2.0, 1.0, at.weight);
        let inner = if spun_depth < apothem * at.weight { p.turned(spin) } else { mirrored };
        if depth < apothem * at.weight { inner } else { p + p.unit() * space }
    };

    // By quadrant it is `spherical`, `lazysusan`, `linear` and `loonie`.
    Fourth "fourth" [] {EMBER, JWF.defaults(&[("space", 0.1), ("twist", 0.2), ("x", 0.3), ("y", 0.12)])} (
        spin = PI, [0.0, TAU]; space = 0.0, [0.0, 0.5]; twist = 0.0, [-2.0, 2.0]; x = 0.0, [-0.5, 0.5];
        y = 0.0, [-0.5, 0.5]
    ) |p, at| {
        let centre = Pair::new(x, -y);
        let arm = p - centre;
        let depth = at.weight - arm.r();
        let spun = arm.turned(twist.mul_add(depth, spin));
        let susan = if depth > 0.0 { spun } else { arm + arm.unit() * space };
        let ratio = at.weight.square() / (p.r2() + TINY);
        let loonie = p * Lane::select(ratio > 1.0, (ratio - 1.0).sqrt(), 1.0);
        let upper = if p.x > 0.0 { p.inverted() } else { susan + centre / at.weight };
        let lower = if p.x > 0.0 { loonie } else { p };
        if p.y > 0.0 { upper } else { lower }
    };

    // Exchanges two discs on the x axis, mirrored.
    Trade "trade" [] {EMBER, JWF}
    (r1 = 1.0, [0.3, 1.0]; d1 = 1.0, [0.0, 0.5]; r2 = 1.0, [0.3, 1.0]; d2 = 1.0, [0.0, 0.5])
    where (r1 = r1.max(1e-15); r2 = r2.max(1e-15); right = r1 + d1.max(0.0); left = -r2 - d2.max(0.0))
    |p, _| {
        let [from, to] = if p.x > 0.0 { [right, left] } else { [left, right] };
        let [from_radius, to_radius] = if p.x > 0.0 { [r1, r2] } else { [r2, r1] };
        let arm = Pair::new(from - p.x, p.y) / from_radius;
        if arm.r2() <= 1.0 { Pair::real(to) + arm * to_radius } else { p }
    };

    // The sum of `bubble`, `boarders` and a linear term that is not weighted.
    SplitBrdr "SplitBrdr" [] {EMBER, JWF.named("splitbrdr")}
    (x = 0.25, [0.1, 0.4]; y = 0.25, [0.1, 0.4]; px = 0.0, [-0.8, 0.2]; py = 0.0, [-0.8, 0.2]) |p, at| {
        let within = p - p.round();
        let outward = within / within.x.abs().max(within.y.abs()).max(TINY);
        // `x` counts only on the right side and along the bottom.
        let takes_x = if within.x.abs() >= within.y.abs() { within.x >= 0.0 } else { within.y < 0.0 };
        let push = outward.scaled(Lane::select(takes_x, x, y), y);
        let push = push * Lane::select(at.random() < 0.75, 1.0, 0.0);
        p / p.r2().mul_add(0.25, 1.0) + p.round() + within * 0.5 + push + p.scaled(px, py) / at.weight
    };

    // `checks`, of the sines over the squared distance, which are weighted twice.
    Sschecks "sschecks" [] {EMBER}
    (x = 0.5, [0.0, 1.0]; y = 0.5, [0.0, 1.0]; size = 0.5, [0.2, 1.2]; rnd = 0.0, [0.0, 0.1])
    where (size = nonzero(size)) |p, at| {
        let square = (p / size).round();
        let noise = at.random() * rnd;
        let is_odd = (square.x + square.y).is_odd();
        let shift = if is_odd { Pair::new(noise - x, -y) } else { Pair::new(x, y + noise) };
        Pair::new(p.x.sin(), p.y.sin()) * (at.weight / (p.r2() + TINY)) + shift
    };

    // A disc is blended with its polar coordinates, and four triangles are doubled. Elsewhere it
    // replaces the sum.
    Octapol "octapol" [READS_SUM] {EMBER.z(), JWF}
    (polarweight = 0.0, [0.0, 0.3]; radius = 1.0, [0.3, 1.0]; s = 0.5, [0.1, 0.5]; t = 0.5, [0.3, 0.6])
    where (half = s.abs() / 2.0; t = t.abs(); reach = FRAC_1_SQRT_2 * (s * radius).abs()) |p, at| {
        let point = p * 0.15;
        let blend = (point.r2() / reach.square()).ln() * polarweight;
        let polar = point + (Pair::new(point.phi(), point.r()) - point) * blend;
        let Pair { x: u, y: v } = (point.abs() - Pair::new(half, half)).scaled(1.0 / (t - half), 1.0 / t);
        let in_triangle = (u > 0.0) & (v > 0.0) & (u + v < 1.0);
        let in_disc = point.r() < reach;
        at.sum = if in_disc | in_triangle { at.sum } else { Pair::zero() };
        point + if in_disc { polar } else { point * Lane::select(in_triangle, 1.0, 0.0) }
    };

    // Keeps a ring. The other points go to the origin, or mirrored to its rim.
    Circlecrop2 "circlecrop2" [] {EMBER}
    (inner = 0.5, [0.0, 0.6]; outer = 1.0, [0.8, 1.6]; zero = 1.0, [0.0, 1.0] whole)
    where (near = inner.min(outer); far = inner.max(outer); rim = if zero > 0.0 { 0.0 } else { far })
    |p, _| if p.r() > far || p.r() < near { p.unit().swapped() * rim } else { p };

    // Points outside a rectangle are scattered along its inner edge, and the rest stay. It is not
    // weighted. Fractorium's, which is not `even`, sends the rest to the origin and favours one corner.
    Crob "crob" [SCALAR] {
        EMBER.lacks(&["even"]),
        JWF.lacks(&["even"]).defaults(&[("ratioBlur", 0.05), ("even", 1.0)]),
    } (
        top = -1.0, [-1.2, -0.5]; bottom = 1.0, [0.5, 1.2]; left = -1.0, [-1.2, -0.5];
        right = 1.0, [0.5, 1.2]; blur = 1.0, [0.5, 1.0] whole; ratio as "ratioBlur" = 0.5, [0.2, 1.0];
        power as "directBlur" = 2.0, [0.5, 3.0]; even = 0.0, [0.0, 1.0] whole
    ) where (
        low = if top == bottom { -1.0 } else { top.min(bottom) };
        high = if top == bottom { 1.0 } else { top.max(bottom) };
        first = if left == right { -1.0 } else { left.min(right) };
        last = if left == right { 1.0 } else { left.max(right) };
        width = (if even < 0.5 { last.abs() } else { last }) - first;
        height = (if even < 0.5 { high.abs() } else { high }) - low;
        band = if blur.abs() < 0.5 { 0.0 } else { width.min(height) * 0.5 * ratio.clamp(0.0, 1.0) };
        power = power.max(0.0)
    ) |p, at| {
        let is_inside = p.x >= first + band && p.x <= last - band && p.y >= low + band && p.y <= high - band;
        if is_inside || !blur.is_on() {
            return if is_inside && even.is_on() { p / at.weight } else { Pair::zero() }.into();
        }

        // Choose a side by its length, and a point in the mitred band along half of it.
        let is_upright = at.random() * (width + height) < height;
        let half_length = if is_upright { height } else { width } * 0.5;
        let mut draw = || Pair::new(at.random() * half_length, at.random().pow(power) * band);
        let offset = (0..32).map(|_| draw()).find(|offset| offset.x >= offset.y).unwrap_or(Pair::zero());
        let offset = if is_upright { offset.swapped() } else { offset };

        // Choose the corner.
        let is_free = is_upright || even.is_on();
        let x = if is_free && at.random() < 0.5 { first + offset.x } else { last - offset.x };
        let y = if is_free && at.random() < 0.5 { low + offset.y } else { high - offset.y };
        Pair::new(x, y) / at.weight
    };
}

/// Wraps a value to within `half` of zero.
#[inline(always)]
fn modulus<M: Mode>(value: Lane<M>, half: Lane<M>) -> Lane<M> {
    let rest = (value + half).fmod(half + half);
    rest - half * rest.sign()
}

#[inline(always)]
fn step_round_origin<M: Mode>(Pair { x, y }: Pair<M>) -> Pair<M> {
    let is_level = if y > 0.0 && x <= 0.0 { y > -x } else { y.abs() >= x.abs() };
    if is_level { Pair::real((-y).sign()) } else { Pair::new(0.0, -(-x).sign()) }
}
