//! Variations that give each cell of a square grid a random size, turn or place of its own.

use std::f64::consts::{FRAC_PI_2, PI, TAU};

use super::cells::cell_noise;
use super::noise::{sine_hash, wang_hash};
use crate::variation::kind::Placement::{PostAdd, PreAdd};
use crate::variation::kind::{EMBER, JWF};
use crate::variation::maths::{TINY, nonzero, rest};

variations! {
    family 28;

    // `bwraps`, with a random radius in each cell.
    BwrapsRand "bwraps_rand" [] {EMBER} (
        cellsize = 1.0, [0.2, 1.2]; space = 0.0, [0.0, 0.5]; gain = 2.0, [1.0, 3.0];
        inner_twist = 0.0, [-2.0, 2.0]; outer_twist = 0.0, [-1.0, 1.0]; symm = 0.0, [0.0, 1.0] whole;
        seed = 1.0, [1.0, 100.0] whole
    ) where (
        size_rest = rest(cellsize);
        seed_rest = rest(seed);
        most = 0.5 * cellsize / (1.0 + space * space)
    ) |p, _| {
        let cell = (p / cellsize).floor() + Pair::new(0.5, 0.5);
        let [x, y] = exactly(cell, cellsize.with_rest(size_rest));
        let [x, y] = if symm == 0.0 { [x, y] } else { [x * x, y * y] };
        let radius = most * sine_hash(x, y, seed.with_rest(seed_rest));

        let arm = p - cell * cellsize;
        let rim = gain.square() * radius;
        let swell = radius / Lane::select(rim > 2.0, 1.0, rim / rim.square().mul_add(0.25, 1.0)).off_zero();
        let bubble = arm * (gain.square() * swell / (arm * gain.square()).r2().mul_add(0.25, 1.0));
        let twist = inner_twist.towards(outer_twist, bubble.r2() / (radius.square() + TINY));
        if arm.r2() <= radius.square() { cell * cellsize + bubble.turned(-twist) } else { p }
    };

    // Turns the nested squares of each cell by a quarter turn more than the one inside.
    Squares "squares" [] {EMBER} (
        cellsize = 0.0, [0.3, 1.5]; min = 0.0, [0.0, 2.0] whole; max = 10.0, [3.0, 6.0] whole;
        num = 10.0, [6.0, 10.0] whole; seed = 1.0, [1.0, 100.0] whole; zero = 0.5, [0.0, 0.6];
        zero_seed = 1.0, [1.0, 100.0] whole
    ) where (
        size_rest = rest(cellsize);
        seed_rest = rest(seed);
        zero_rest = rest(zero_seed);
        min = min.max(0.0);
        max = max.max(0.0)
    ) |p, _| {
        let cell = (p / cellsize).floor() + Pair::new(0.5, 0.5);
        let [x, y] = exactly(cell, cellsize.with_rest(size_rest));
        let arm = p - cell * cellsize;
        let rings = (arm * (num * 2.0 / cellsize)).round().abs();
        let ring = rings.x.max(rings.y);
        let last = max + (sine_hash::<M>(x * x, y * y, seed.with_rest(seed_rest)) * (num - max)).floor();
        let is_turned = sine_hash::<M>(x * x, y * y, zero_seed.with_rest(zero_rest)) >= zero;
        let moved = cell * cellsize + arm.turned((ring - min) * FRAC_PI_2);
        if is_turned & (ring >= min) & (ring <= last) { moved } else { p }
    };

    // A point on the line from the cell's site to a neighbour's. It is not weighted.
    Crackle2 "crackle2" [] {EMBER} (cellsize = 1.0, [0.7, 1.5]) where (cellsize = cellsize.max(1e-4))
    |p, at| {
        let step = Pair::real(at.coin());
        let neighbour = p.floor() + if at.random() < 0.5 { step.swapped() } else { step };
        let from = site(p.floor(), cellsize);
        (from + (site(neighbour, cellsize) - from) * at.random()) / at.weight
    };

    // Sends each unit square to one point.
    Dust "dust" [] {EMBER}
    (density = 5.0, [2.0, 9.0] whole; distortion = 1.0, [0.2, 1.0]; power = 1.0, [0.5, 1.5])
    where (density = nonzero(density); density_rest = rest(density)) |p, _| {
        let [x, y] = exactly(p.abs().floor(), 1.0);
        let density = density.with_rest(density_rest);
        let [x, y] = [x - (x / density).trunc() * density, y - (y / density).trunc() * density];
        let [x, y] = [x / density, y / density];
        let turns = distortion.mul_add(sine_hash::<M>(x, y, 1.0), x);
        Pair::at_angle(turns * TAU) * distortion.mul_add(sine_hash::<M>(y, x, 2.0), y).pow(power)
    };

    // Shrinks the discs of some cells towards their centres, and of others towards their rims. `X` and
    // `Y` do nothing.
    CircleLinear "CircleLinear" [] {EMBER, JWF.named("circleLinear").lacks(&["X", "Y"])} (
        size as "Sc" = 1.0, [0.1, 0.6]; k as "K" = 0.5, [0.2, 0.8]; density as "Dens1" = 0.5, [0.5, 1.0];
        share as "Dens2" = 0.5, [0.0, 1.0]; reverse as "Reverse" = 1.0, [0.0, 1.0] whole;
        x as "X" = 10.0, [1.0, 10.0]; y as "Y" = 10.0, [1.0, 10.0]; seed as "Seed" = 0.0, [0.0, 100.0] whole
    ) where (size = nonzero(size); seed = seed.round()) |p, _| {
        let disc = Disc::at(p, size, seed);
        let arm = p - disc.centre;
        let to_centre = (disc.rank < density * share) == (reverse > 0.0);
        let push = Lane::select(to_centre, 0.0, disc.radius * size * (1.0 - k));
        let is_inside = disc.rank < density && arm.r() < disc.radius * size;
        if is_inside { disc.centre + arm * k + arm.unit() * push } else { p }
    };

    // A blur of the discs within a rectangle.
    CircleRand "CircleRand" [BLUR SUMS SCALAR] {
        EMBER.lacks(&["tries"]).defaults(&[("tries", 11.0)]),
        JWF.named("circleRand").lacks(&["tries"]),
    } (
        size as "Sc" = 1.0, [0.1, 0.5]; density as "Dens" = 0.5, [0.5, 1.0]; x as "X" = 10.0, [0.8, 2.0];
        y as "Y" = 10.0, [0.8, 2.0]; seed as "Seed" = 0.0, [0.0, 100.0] whole;
        tries = 101.0, [30.0, 101.0] whole
    ) where (tries = tries.clamp(1.0, 101.0); size = nonzero(size); seed = seed.round()) |_, at| {
        let mut point = Pair::zero();
        for _ in 0..tries.to_f64() as u32 {
            point = Pair::new(at.centred() * x, at.centred() * y) * 2.0;
            if Disc::at(point, size, seed).holds(point, size, density) {
                break;
            }
        }
        point
    };

    // Halves the way to (X, Y). A point that lands in a disc goes to the rim of a random one.
    CircleTrans1 "CircleTrans1" [SCALAR] {
        EMBER.lacks(&["tries"]).defaults(&[("tries", 11.0)]),
        JWF.named("circleTrans1").lacks(&["tries"]),
    } (
        size as "Sc" = 1.0, [0.2, 1.0]; density as "Dens" = 0.5, [0.3, 1.0]; x as "X" = 10.0, [0.3, 2.0];
        y as "Y" = 10.0, [0.3, 2.0]; seed as "Seed" = 0.0, [0.0, 100.0] whole;
        tries = 101.0, [30.0, 101.0] whole
    ) where (tries = tries.clamp(1.0, 101.0); size = nonzero(size); seed = seed.round()) |p, at| {
        let point = (p + Pair::new(x, y)) * 0.5;
        let mut disc = Disc::at(point, size, seed);
        if !disc.holds(point, size, density) {
            return point.into();
        }
        for _ in 0..tries.to_f64() as u32 {
            disc = Disc::at(Pair::new(at.centred() * x, at.centred() * y) * 2.0, size, seed);
            if disc.rank <= density {
                break;
            }
        }
        disc.centre + at.direction() * disc.radius
    };

    // A blur of discs two units apart.
    CircleGrid "Circle_Rand" [BLUR] {EMBER} (
        width as "X" = 10.0, [1.0, 4.0] whole; height as "Y" = 10.0, [1.0, 4.0] whole; size = 1.0, [0.6, 1.0];
        power = 1.0, [0.2, 1.0]; density = 1.0, [0.6, 1.0]; seed = 1.0, [1.0, 100.0] whole
    ) where (width_rest = rest(width); height_rest = rest(height); seed_rest = rest(seed)) |_, at| {
        let x = 2.0 * (at.random() * width).round().to_f64() - width.with_rest(width_rest);
        let y = 2.0 * (at.random() * height).round().to_f64() - height.with_rest(height_rest);
        let seed = seed.with_rest(seed_rest);
        let radius = size * sine_hash::<M>(x, y, seed).pow(power) * at.random().sqrt();
        let point = Pair::new(x, y) + at.direction() * radius;
        if (sine_hash::<M>(y, x, seed) < density) & (size > 0.0) { point } else { Pair::zero() }
    };

    // Blocks of random heights, coloured by height. It is not weighted.
    RandCubes "randCubes" [WRITES_Z WRITES_COLOUR READS_SUM BLUR SUMS] {
        EMBER.lacks(&["staged"]),
        EMBER.staged("pre_randCubes", PreAdd),
        EMBER.staged("post_randCubes", PostAdd),
    } (
        size as "blockSize" = 1.0, [0.1, 0.5]; height as "blockHeight" = 1.0, [0.2, 1.0];
        spread = 3.0, [1.0, 4.0]; seed = 1.0, [1.0, 100.0] whole; density = 1.0, [1.0, 1.5];
        staged = 0.0, [0.0, 1.0] whole
    ) where (seed = seed.round()) |_, at| {
        let block = (Pair::new(at.laplace(), at.laplace()) * spread).floor();
        let [x, y, seed] = [block.x.to_i32(), block.y.to_i32(), seed.to_i32()];
        let level = wang_hash::<M>(x.wrapping_mul(seed)) + wang_hash(y.wrapping_mul(seed).wrapping_add(x));
        let point = (block * density + Pair::new(at.random(), at.random())) * size;
        at.clear_sum_if(!staged.is_on());
        at.colour = level * 0.5;
        point.with_z(height * level * at.random().sqrt().sqrt().sqrt()) / at.weight
    };

    // A streak, whose length is random for each small block. It is meant to be added to another variation.
    // `late` rounds the blocks as JWildfire does.
    PixelFlow "pixel_flow" [WRITES_COLOUR] {
        EMBER.lacks(&["late"]),
        JWF.lacks(&["late"]).defaults(&[("late", 1.0)]),
    } (
        angle = 90.0, [-180.0, 180.0]; len = 0.1, [0.1, 1.0]; width = 200.0, [5.0, 100.0];
        seed = 42.0, [1.0, 100.0] whole; enable_dc = 0.0, [0.0, 1.0] whole; late = 0.0, [0.0, 1.0] whole
    ) where (seed = seed.round()) |p, at| {
        let seed = seed.to_i32();
        let [x, y] = [jittered(p.x * width, seed, late), jittered(p.y * width, seed, late)];
        let first = wang_hash::<M>(y.wrapping_sub(x.wrapping_mul(seed)));
        let [whole, half] = if late.is_on() { [x, 0] } else { [0, x.wrapping_mul(2)] };
        let second = wang_hash(whole.wrapping_add(y.wrapping_mul(seed).wrapping_add(half) / 2));
        let along = at.random();
        at.colour = if enable_dc >= 0.5 { along } else { at.colour };
        Pair::at_angle(angle * (PI / 180.0)) * (len * (first + second) * 0.5 * along.square().square())
    };

    BlurPixelize "blur_pixelize" [] {EMBER.z(), JWF} (size = 0.1, [0.03, 0.4]; scale = 1.0, [0.5, 1.0])
    where (size = size.max(1e-15)) |p, at| {
        ((p / size).floor() + Pair::new(at.centred(), at.centred()) * scale + Pair::new(0.5, 0.5)) * size
    };

    // A bar for each unit square, upright and level in turn, as in a weave.
    TruchetKnot "truchet_knot" [] {EMBER} |p, at| {
        let bar = Pair::new(at.centred() * 0.5, at.centred() * 1.3);
        p.floor() + if (p.x.floor() + p.y.floor()).is_odd() { bar.swapped() } else { bar }
    };
}

/// A multiple of a cell's coordinates, in the `f64` that a hash needs.
#[inline(always)]
fn exactly<M: Mode>(cell: Pair<M>, size: f64) -> [f64; 2] {
    [cell.x.to_f64() * size, cell.y.to_f64() * size]
}

#[inline(always)]
fn site<M: Mode>(cell: Pair<M>, size: Lane<M>) -> Pair<M> {
    const SEED: f64 = 34_554.0;
    let [x, y] = exactly(cell, 1.0);
    cell * size + Pair::new(sine_hash::<M>(x, y, SEED), sine_hash::<M>(y, x * 3.0, SEED + 7.0))
}

/// The block that holds this place, or now and then one beside it.
#[inline(always)]
fn jittered<M: Mode>(place: Lane<M>, seed: i32, late: Lane<M>) -> i32 {
    let step = wang_hash::<M>(place.floor().to_i32().wrapping_mul(seed).wrapping_add(1)).mul_add(-4.0, 2.0);
    (place.floor() + if late.is_on() { step } else { step.trunc() }).trunc().to_i32()
}

/// The disc in one cell of a grid whose cells are twice `size` wide.
struct Disc<M: Mode> {
    centre: Pair<M>,
    /// As a share of `size`.
    radius: Lane<M>,
    /// The least density at which it is present.
    rank: Lane<M>,
}

impl<M: Mode> Disc<M> {
    #[inline(always)]
    fn at(point: Pair<M>, size: Lane<M>, seed: Lane<M>) -> Self {
        let cell = (point / (size + size)).floor();
        let key = [cell.x.to_i32(), cell.y.to_i32()];
        Self {
            centre: (cell * 2.0 + Pair::new(1.0, 1.0)) * size,
            radius: cell_noise::<M>(key, [1, 57, 181]).mul_add(0.7, 0.3),
            rank: cell_noise(key, [1, 57, seed.to_i32()]),
        }
    }

    fn holds(&self, point: Pair<M>, size: Lane<M>, density: Lane<M>) -> bool {
        self.rank <= density && (point - self.centre).r() <= self.radius * size
    }
}
