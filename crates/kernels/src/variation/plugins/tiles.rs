//! Truchet's tiles of quarter circles, and a tiling by triangles with borders.

use std::f64::consts::{PI, TAU};

use super::cells::cell_centre;
use super::noise::sine_noise;
use crate::variation::kind::{CHAOTICA, EMBER, JWF};
use crate::variation::maths::{nonzero, whole_nonzero};

variations! {
    family 10;

    // It keeps the points that lie on a tile's arcs, and sends the rest to the origin. Its weight is the size
    // of a tile. `extended` picks tiles by an iterated generator, of at most `max_steps` steps.
    Truchet "Truchet" [WRITES_COLOUR] {
        EMBER.lacks(&["direct_color", "max_steps"]).defaults(&[("extended", 1.0), ("max_steps", 20.0)]),
        JWF.named("truchet").no_z().lacks(&["max_steps"]),
        CHAOTICA.lacks(&["extended", "direct_color", "max_steps"]),
    } (
        extended = 0.0, [0.0, 1.0] whole; exponent = 2.0, [1.0, 2.0]; arc_width = 0.5, [0.2, 1.0];
        rotation = 0.0, [0.0, 0.2]; size = 1.0, [0.5, 1.2]; seed = 50.0, [2.0, 100.0] whole;
        direct_color = 0.0, [0.0, 1.0] whole; max_steps = 1000.0, [10.0, 30.0] whole
    ) where (
        exponent = exponent.clamp(0.001, 2.0);
        half_width = half_width(exponent, arc_width);
        size = size.clamp(0.001, 10.0);
        zoom = rotation.cos() + rotation.sin();
        seed = seed.abs();
        max_steps = max_steps.clamp(0.0, 1000.0)
    ) scalar_if (extended.abs() >= 0.5) |p, at| {
        let flipped = if M::SCALAR && extended.is_on() && seed != 0.0 && seed != 1.0 {
            flips_iterated(p.round(), seed.to_f64(), max_steps.to_f64())
        } else {
            flips(p.round(), seed)
        };
        let place = p * (zoom / at.weight);
        let within = place - place.floor();
        let [first, second] = arc_radii(within, flipped, exponent);
        let (on_first, on_second) = ((first - 0.5).abs() < half_width, (second - 0.5).abs() < half_width);
        let tint = if on_second { 1.0 - second } else { first };
        at.colour =
            if direct_color.is_on() && (on_first || on_second) { tint.max(0.0).min(1.0) } else { at.colour };
        (within + p.floor()) * (count::<M>(on_first, on_second) * size / at.weight)
    };

    // It keeps the points on the arcs, and mirrors the rest through the origin.
    TruchetFill "Truchet_fill" [] {EMBER, JWF.named("truchet_fill")}
    (exponent = 2.0, [1.0, 2.0]; arc_width = 0.5, [0.2, 1.0]; seed = 0.0, [2.0, 100.0] whole)
    where (exponent = exponent.clamp(0.001, 2.0); half_width = half_width(exponent, arc_width)) |p, at| {
        let place = p / at.weight;
        let within = place - place.floor();
        let [first, second] = arc_radii(within, flips(p.abs().round(), seed), exponent);
        let arcs = count::<M>((first - 0.5).abs() < half_width, (second - 0.5).abs() < half_width);
        ((within + p.floor()) * (arcs * 2.0) - p) / at.weight
    };

    // `Truchet_fill`, within a grid of turned squares. It is not weighted.
    TruchetGlyph "Truchet_glyph" [] {EMBER} (
        exponent = 2.0, [1.0, 2.0]; arc_width = 0.5, [0.2, 1.0]; amp = 6.0, [1.0, 6.0]; max = 0.9, [0.5, 1.2];
        angle = 45.0, [0.0, 90.0]; seed = 1.0, [2.0, 100.0] whole
    ) where (
        exponent = exponent.clamp(0.001, 2.0);
        half_width = half_width(exponent, arc_width);
        amp = amp.max(1e-15)
    ) |p, at| {
        let tile = p.abs().round();
        let noise = sine_noise(tile.x.to_f64(), tile.y.to_f64(), seed.to_f64());
        let half = next(noise - noise.floor()) * 0.5;
        let flipped = (seed == 1.0) | ((seed != 0.0) & (half - half.trunc() >= 0.5));
        let within = p / at.weight - (p / at.weight).floor();
        let [first, second] = arc_radii(within, flipped, exponent);
        let arcs = count::<M>((first - 0.5).abs() < half_width, (second - 0.5).abs() < half_width);
        let arm = (p - cell_centre(p, amp)).turned(angle * (-PI / 180.0)).abs();
        let filled = (within + p.floor()) * (arcs * 2.0) - p;
        (if arm.x + arm.y < amp * max * 0.5 { filled } else { p }) / at.weight
    };

    // `Truchet`, keeping the points that are off the arcs.
    TruchetInv "Truchet_inv" [] {EMBER} (
        exponent = 2.0, [1.0, 2.0]; arc_width = 0.5, [0.2, 1.0]; rotation = 0.0, [0.0, 0.2];
        size = 1.0, [0.5, 1.2]; seed = 1.0, [2.0, 100.0] whole
    ) where (
        exponent = exponent.clamp(0.001, 2.0);
        half_width = half_width(exponent, arc_width);
        zoom = rotation.cos() + rotation.sin()
    ) |p, at| {
        let place = p * (zoom / at.weight);
        let within = place - place.floor();
        let [first, second] = arc_radii(within, flips(p.round(), seed), exponent);
        let is_off = ((first - 0.5).abs() > half_width) & ((second - 0.5).abs() > half_width);
        (within + p.floor()) * Lane::select(is_off, size.max(0.0) / at.weight, 0.0)
    };

    // `boarders` for a grid of triangles, in trilinear coordinates, and then a root. The angles of the
    // triangle are `a` and `b`, and `radius` is that of its incircle. It is weighted twice.
    Xtrb "xtrb" [] {JWF, EMBER} (
        power = 2.0, [1.0, 6.0] whole; radius = 1.0, [0.3, 1.2]; width = 0.5, [0.3, 0.9];
        dist = 1.0, [-1.5, 1.5]; a = 1.0, [0.8, 1.2]; b = 1.0, [0.8, 1.2]
    ) where (
        power = whole_nonzero(power);
        radius = nonzero(radius);
        angle = b + 0.047;
        tan_b = ((a + 0.047) / 2.0).tan();
        tan_c = (angle / 2.0).tan();
        tan_a = ((PI - a - 0.047 - angle) / 2.0).tan();
        side_a = radius * (tan_b + tan_c);
        side_b = radius * (tan_a + tan_c);
        side_c = radius * (tan_a + tan_b);
        area = radius * (side_a + side_b + side_c)
    ) |p, at| {
        let (sides, (sin, cos)) = (Triple::new(side_a, side_b, side_c), angle.sin_cos());
        // Barycentric coordinates, in which the grid is one of unit squares cut along a diagonal.
        let place = Pair::new(p.y + radius, p.x * sin - p.y * cos + radius).scaled(side_a, side_b) / area;
        let within = place - place.floor();
        let is_upper = within.x + within.y >= 1.0;
        let within = if is_upper { Pair::new(1.0, 1.0) - within } else { within };
        let moved = triangle_border(within, sides, width, at.random() < 1.0 - width.square());
        let moved = if is_upper { Pair::new(1.0, 1.0) - moved } else { moved };
        let heights =
            (moved + place.floor()).scaled(area / side_a, area / side_b) - Pair::new(radius, radius);
        let point = Pair::new(heights.x.mul_add(cos, heights.y) / sin, heights.x);
        Pair::at_angle(at.pick(power.abs()).mul_add(TAU, point.phi()) / power)
            * (point.r2().pow(dist / power * 0.5) * at.weight)
    };
}

fn half_width(exponent: f64, arc_width: f64) -> f64 {
    0.5 * (2f64.powf(1.0 / exponent) - 1.0) * arc_width.clamp(0.001, 1.0)
}

#[inline(always)]
fn count<M: Mode>(first: bool, second: bool) -> Lane<M> {
    Lane::<M>::select(first, 1.0, 0.0) + Lane::select(second, 1.0, 0.0)
}

/// The distances, in the norm with this exponent, from two opposite corners of the unit square.
#[inline(always)]
fn arc_radii<M: Mode>(within: Pair<M>, flipped: bool, exponent: Lane<M>) -> [Lane<M>; 2] {
    let x = if flipped { 1.0 - within.x } else { within.x };
    [
        (x.pow(exponent) + within.y.pow(exponent)).pow(1.0 / exponent),
        ((1.0 - x).pow(exponent) + (1.0 - within.y).pow(exponent)).pow(1.0 / exponent),
    ]
}

/// One step of the linear congruential generator that picks the tiles. It needs `f64` in every mode.
#[inline(always)]
fn next(state: f64) -> f64 {
    let product = state * 32747.0 + 12345.0;
    product - (product / 65535.0).trunc() * 65535.0
}

/// Whether this tile has its arcs about the other two corners. Seeds 0 and 1 make all tiles alike.
#[inline(always)]
fn flips<M: Mode>(tile: Pair<M>, seed: Lane<M>) -> bool {
    let seed = seed.to_f64();
    let gain = (0.375 / seed).sqrt();
    let (x, y) = (tile.x.to_f64() * gain, tile.y.to_f64() * gain);
    let half = next((x + y + x * y + seed) * gain * 0.5) * 0.5;
    (seed == 1.0) | (half - half.trunc() >= 0.5)
}

fn flips_iterated<M: Mode>(tile: Pair<M>, seed: f64, max_steps: f64) -> bool {
    let steps = (tile.x + tile.y + tile.x * tile.y).abs().to_f64().min(1000.0);
    (0..steps.min(max_steps) as u32).fold(seed.floor() + steps, |state, _| next(state)) % 2.0 != 1.0
}

/// Shrinks a point towards the corner of its triangle that it is nearest to in trilinear
/// coordinates, or with `to_border` moves it into the band that this leaves free. The point and the
/// result are the first two barycentric coordinates.
#[inline(always)]
fn triangle_border<M: Mode>(within: Pair<M>, sides: Triple<M>, width: Lane<M>, to_border: bool) -> Pair<M> {
    let sides = [sides.xy.x, sides.xy.y, sides.z];
    let heights = [within.x / sides[0], within.y / sides[1], (1.0 - within.x - within.y) / sides[2]];
    let (least, most) =
        (heights[0].min(heights[1]).min(heights[2]), heights[0].max(heights[1]).max(heights[2]));
    let middle = heights[0].min(heights[1]).max(heights[0].max(heights[1]).min(heights[2]));
    let least_side =
        if heights[0] == least { sides[0] } else { Lane::select(heights[1] == least, sides[1], sides[2]) };
    let slope = least / middle;
    let (along, across) = (slope / least_side, (3.0 - slope) / (sides[0] + sides[1] + sides[2] - least_side));
    let mut shares = [Lane::new(0.0); 3];
    unrolled!(for axis in [0, 1, 2] {
        let border = heights[axis] * (1.0 - width)
            + width * (1.0 / 3.0) * if heights[axis] == least { along } else { across };
        let height = if to_border { border } else { heights[axis] * width };
        shares[axis] = Lane::select(heights[axis] == most, 0.0, height * sides[axis]);
    });
    let rest = 1.0 - shares[0] - shares[1] - shares[2];
    Pair::new(
        if heights[0] == most { rest } else { shares[0] },
        if heights[1] == most { rest } else { shares[1] },
    )
}
