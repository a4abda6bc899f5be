//! Variations on a grid of hexagons, with Truchet's three arcs in each.

use std::f64::consts::{FRAC_PI_3, FRAC_PI_6, PI, TAU};

use super::cells::SQRT_3;
use super::noise::sine_hash;
use crate::variation::kind::{EMBER, JWF};
use crate::variation::maths::{nonzero, rest};

const THIRD: f64 = TAU / 3.0;

variations! {
    family 29;

    // Lays every hexagon on the one at the origin, at one size.
    HexModulus "hex_modulus" [] {EMBER, JWF} (size = 1.0, [0.3, 1.5])
    where (zoom = SQRT_3 / 2.0 / nonzero(size))
    |p, _| (p * zoom - centre(nearest(p * zoom))) * (2.0 / SQRT_3);

    // Bends the square within 1 of the origin into one of `n` parts of an arc, in a random tile.
    TruchetHexFill "Truchet_hex_fill" [] {
        EMBER,
        JWF.named("truchet_hex_fill").no_z().defaults(&[("seed", 13.0)]),
    } (
        n = 3.0, [1.0, 5.0] whole; flipx = 1.0, [0.0, 1.0] whole; flipy = 1.0, [0.0, 1.0] whole;
        spreadx = 1.0, [0.3, 1.5]; spready = 1.0, [0.3, 1.5]; seed = 0.0, [0.0, 50.0] whole
    ) where (parts = nonzero(3.0 * n.round()); seed = seed.round()) |p, at| {
        // Choose the tile.
        let steps = Pair::new(at.laplace() * spreadx, at.laplace() * spready).floor();
        let tile = Pair::new((steps.y * 0.5).mul_add(at.coin(), steps.x), steps.y);
        let is_flipped = flips(tile, steps.x, seed);

        // Wrap the point round a ring, and move each third of the ring to a corner.
        let x = p.x.negated_if(is_flipped & (flipx >= 0.5));
        let y = p.y.negated_if(is_flipped & (flipy >= 0.5));
        let on_ring = Pair::at_angle(at.pick(parts).mul_add(2.0, y) * PI / parts) * (1.0 + x * PI / parts);
        let corner = Pair::at_angle(((on_ring.phi() * (1.0 / THIRD)).floor() + 0.5) * THIRD);
        centre(tile) + (on_ring * 0.5 - corner) * Pair::new(SQRT_3 / 2.0, Lane::select(is_flipped, -0.5, 0.5))
    };

    // Removes the arcs, or with `inv` all else. The points go to the tile's centre, the arc's, or its edge.
    TruchetHexCrop "Truchet_hex_crop" [] {
        EMBER,
        JWF.named("truchet_hex_crop").no_z().defaults(&[("wd", 0.05), ("seed", 13.0)]),
    } (
        wd = 0.2, [0.05, 0.35]; mode = 0.0, [0.0, 2.0] whole; inv = 0.0, [0.0, 1.0] whole;
        seed = 0.0, [0.0, 50.0] whole
    ) where (wd = wd.clamp(0.0, 5.0); seed = seed.round()) |p, at| {
        let tile = nearest(p);
        let arm = p - centre(tile);
        let turn = Lane::<M>::select(flips(tile, tile.x - tile.y * 0.5, seed), FRAC_PI_3, 0.0);
        let third = ((arm.phi() + FRAC_PI_6 - turn) * (1.0 / THIRD)).floor();
        let corner = Pair::at_angle(third.mul_add(THIRD, turn + FRAC_PI_6));
        let reach = Lane::select(mode < 1.5, 0.0, wd.mul_add(at.coin(), 0.5));
        let removed = (corner + (arm - corner).unit() * reach) * Lane::select(mode < 0.5, 0.0, 1.0);
        let off_arc = ((arm - corner).r() - 0.5).abs() - wd;
        p + (removed - arm) * off_arc.negated_if(inv < 0.5).sign().max(0.0)
    };

    // A blur of the arcs, over a rhombus of tiles.
    HexTruchet "hex_truchet" [BLUR] {EMBER}
    (size = 1.0, [0.1, 0.8]; side = 1.0, [0.0, 2.0] whole; seed = 1.0, [1.0, 100.0] whole)
    where (margin = (1.0 - size.clamp(-1.0, 1.0)) * 0.425; side_rest = rest(side); seed_rest = rest(seed))
    |_, at| {
        let x = 2.0 * (at.pick(side.mul_add(2.0, 1.0)).to_f64() - side.with_rest(side_rest));
        let y = 2.0 * (at.pick(side.mul_add(2.0, 1.0)).to_f64() - side.with_rest(side_rest));
        let turn = (0.5 - sine_hash::<M>(x, y, seed.with_rest(seed_rest))).sign() * FRAC_PI_6;
        let radius = (0.15 + margin).square().towards((1.0 - margin).square(), at.random()).sqrt();
        let arc = Pair::real(2.0 / SQRT_3) - Pair::at_angle(at.centred() * THIRD) * radius;
        arc.turned(at.pick(3.0.into()).mul_add(THIRD, turn)) + Pair::new(x + y * 0.5, y * (SQRT_3 / 2.0))
    };

    // A blur of hexagons of random sizes, over a rhombus.
    HexRand "hex_rand" [BLUR] {EMBER} (
        width as "x" = 10.0, [1.0, 3.0] whole; height as "y" = 10.0, [1.0, 3.0] whole; size = 1.0, [0.6, 1.0];
        power = 1.0, [0.2, 1.0]; density = 1.0, [0.6, 1.0]; seed = 1.0, [1.0, 100.0] whole
    ) where (width_rest = rest(width); height_rest = rest(height); seed_rest = rest(seed)) |_, at| {
        let row = at.pick(height * 2.0).to_f64() - height.with_rest(height_rest);
        let x = at.pick(width * 2.0).to_f64() - width.with_rest(width_rest) + row * 0.5;
        let y = row * (SQRT_3 / 2.0);
        let seed = seed.with_rest(seed_rest);
        let rim = Pair::new(0.5, at.centred() * (1.0 / SQRT_3)).turned(at.pick(6.0.into()) * FRAC_PI_3);
        let radius = size * sine_hash::<M>(x, y, seed).pow(power) * at.random().sqrt();
        let point = Pair::new(x, y) + rim * radius;
        if sine_hash::<M>(y, x, seed) < density { point } else { Pair::zero() }
    };
}

/// The column and the row of the hexagon that holds a point. In odd rows the columns are at the halves.
#[inline(always)]
fn nearest<M: Mode>(p: Pair<M>) -> Pair<M> {
    let place = p.scaled(1.0 / SQRT_3, 1.0 / 3.0);
    let even = place.round().scaled(1.0, 2.0);
    let odd = (place.floor() + Pair::new(0.5, 0.5)).scaled(1.0, 2.0);
    if (p - centre(even)).r2() < (p - centre(odd)).r2() { even } else { odd }
}

#[inline(always)]
fn centre<M: Mode>(tile: Pair<M>) -> Pair<M> {
    tile.scaled(SQRT_3, 1.5)
}

/// Whether a tile has its arcs about the other three corners. With seed 1 that is every fourth, counted by
/// its row and by `diagonal`.
#[inline(always)]
fn flips<M: Mode>(tile: Pair<M>, diagonal: Lane<M>, seed: Lane<M>) -> bool {
    let by_chance = sine_hash::<M>(tile.x.to_f64() * SQRT_3, tile.y.to_f64() * 1.5, seed.to_f64()) < 0.5;
    ((seed == 1.0) & !diagonal.is_odd() & !tile.y.is_odd()) | ((seed >= 2.0) & by_chance)
}
