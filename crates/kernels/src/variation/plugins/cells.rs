//! Variations that work within the cells of a grid or of a Voronoi diagram.

use std::f64::consts::{FRAC_PI_4, PI, TAU};

use super::noise::{SIMPLEX_PER_BYTE, cell_offset};
use crate::variation::kind::Placement::{Post, Pre};
use crate::variation::kind::{EMBER, JWF};
use crate::variation::maths::{TINY, nonzero};

pub const SQRT_3: f64 = 1.732_050_807_568_877_2;

variations! {
    family 9;

    // A blur, drawn towards the walls of the Voronoi cells of a jittered grid.
    Crackle "crackle" [BLUR] {EMBER, JWF.no_z()} (
        cellsize = 1.0, [0.2, 1.2]; power = 0.2, [-0.3, 0.8]; distort = 0.0, [0.0, 1.2];
        scale = 1.0, [0.7, 1.0]; z = 0.0, [0.0, 2.0]
    ) where (
        spacing = cellsize.abs().max(1e-4) / 2.0;
        jitter = distort * SIMPLEX_PER_BYTE;
        phase = FRAC_PI_4 + z * 5.0
    ) |_, at| {
        let point =
            at.direction() * ((at.random() + at.random()).mul_add(0.5, at.centred() * 0.25) / spacing);
        let (mix, start) = (Pair::at_angle(phase) * jitter, point.floor());
        // Sites are measured from the point, which keeps their digits when the cells are small.
        let (mut cell, mut nearest) = (start, Pair::new(1e15, 0.0));
        unrolled!(for x in [-1.0, 0.0, 1.0] {
            unrolled!(for y in [-1.0, 0.0, 1.0] {
                let other = start + Pair::new(x, y);
                let site = other - point + cell_offset(other, mix);
                (cell, nearest) = if site.r2() < nearest.r2() { (other, site) } else { (cell, nearest) };
            });
        });
        let mut depth = Lane::new(-1e15);
        unrolled!(for (x, y) in [
            (-1.0, -1.0),
            (-1.0, 0.0),
            (-1.0, 1.0),
            (0.0, -1.0),
            (0.0, 1.0),
            (1.0, -1.0),
            (1.0, 0.0),
            (1.0, 1.0)
        ] {
            let other = cell + Pair::new(x, y);
            let apart = other - point + cell_offset(other, mix) - nearest;
            depth = depth.max(nearest.dot(apart) * -2.0 / (apart.r2() + TINY));
        });
        (point + nearest * (1.0 - depth.abs().pow(power - 1.0) * depth.sign() * scale)) * spacing
    };

    Hexes "hexes" [] {EMBER, JWF.no_z()} (
        cellsize = 1.0, [0.2, 1.2]; power = 1.0, [0.5, 2.5]; rotate = 0.166, [0.0, 0.5];
        scale = 1.0, [0.7, 1.05]
    ) where (cellsize = nonzero(cellsize).abs()) |p, _| hexes(p, cellsize, power, rotate, scale).0;

    DcHexesWf "dc_hexes_wf" [WRITES_COLOUR] {JWF.no_z()} (
        cellsize = 1.0, [0.2, 1.2]; power = 1.0, [0.5, 2.5]; rotate = 0.166, [0.0, 0.5];
        scale = 1.0, [0.7, 1.05]; color_scale = 0.5, [0.3, 0.8]; color_offset = 0.0, [0.0, 0.3]
    ) where (cellsize = nonzero(cellsize).abs()) |p, at| {
        let (moved, depth) = hexes(p, cellsize, power, rotate, scale);
        at.colour = depth.mul_add(color_scale, color_offset).max(0.0).min(1.0);
        moved
    };

    // Scales the point about the nearest of a few sites in each cell.
    Voron "Voron" [] {
        EMBER.params(&[("k", "K"), ("step", "Step"), ("num", "Num"), ("xseed", "XSeed"), ("yseed", "YSeed")]),
        JWF.named("voron"),
    } (
        k = 0.99, [0.6, 0.99]; step = 0.25, [0.15, 0.8]; num = 1.0, [1.0, 2.0] whole;
        xseed = 3.0, [1.0, 50.0] whole; yseed = 7.0, [1.0, 50.0] whole
    ) where (
        step = nonzero(step);
        num = num.round().clamp(1.0, 25.0);
        xseed = xseed.round();
        yseed = yseed.round()
    ) scalar_if (num > 2.0) |p, _| {
        let site = nearest_site(p / step, num, [xseed.to_i32(), yseed.to_i32()]) * step;
        site + (p - site) * k
    };

    // Wraps the disc within each cell onto a bubble. JWildfire's pre_ and post_ forms divide the gain by the
    // size.
    Bwraps "bwraps" [] {
        EMBER.z().lacks(&["per_cell"]),
        JWF.named("bwraps7").lacks(&["per_cell"]).defaults(&[("gain", 2.0)]),
        JWF.named("pre_bwraps2")
            .at(Pre)
            .no_z()
            .lacks(&["per_cell"])
            .defaults(&[("gain", 2.0), ("per_cell", 1.0)]),
        JWF.named("post_bwraps2")
            .at(Post)
            .no_z()
            .lacks(&["per_cell"])
            .defaults(&[("gain", 2.0), ("per_cell", 1.0)]),
    } (
        cellsize = 1.0, [0.2, 1.5]; space = 0.0, [0.0, 0.5]; gain = 1.0, [0.8, 3.0];
        inner_twist = 0.0, [-2.0, 2.0]; outer_twist = 0.0, [-1.0, 1.0]; per_cell = 0.0, [0.0, 1.0] whole
    ) where (
        radius = 0.5 * cellsize / (1.0 + space * space);
        gain = gain * gain / (if per_cell < 0.5 { 1.0 } else { cellsize }) + 1e-6;
        swell = radius
            / if gain * radius > 2.0 { 1.0 } else { gain * radius / ((gain * radius).powi(2) / 4.0 + 1.0) }
    ) |p, _| {
        let centre = cell_centre(p, cellsize);
        let arm = (p - centre) * gain;
        let bubble = arm * (swell / arm.r2().mul_add(0.25, 1.0));
        let twist = (bubble.r2() / radius.square()).mul_add(outer_twist - inner_twist, inner_twist);
        if (p - centre).r2() <= radius.square() { centre + bubble.turned(-twist) } else { p }
    };

    Gnarly "gnarly" [] {EMBER} (cellsize = 1.0, [0.3, 1.5]; twist = 1.0, [-1.5, 1.5]) |p, _| {
        let centre = cell_centre(p, cellsize);
        let depth = (p - centre).r2() * (4.0 / cellsize.square());
        if depth <= 1.0 { centre + (p - centre).turned(depth.ln() * -twist) } else { p }
    };

    Boarders2 "boarders2" [] {EMBER, JWF.defaults(&[("c", 0.4), ("left", 0.65), ("right", 0.35)])}
    (c = 0.5, [0.2, 0.7]; left = 0.5, [0.2, 0.8]; right = 0.5, [0.0, 0.8])
    where (shrink = c.abs(); gap = (c * left).abs(); chance = c.abs() * (1.0 + right.abs())) |p, at| {
        let within = p - p.round();
        let push = gap / within.x.abs().max(within.y.abs()).max(TINY);
        p.round() + within * if at.random() < chance { shrink + push } else { shrink }
    };

    // JWildfire and Fractorium move opposite squares.
    Checks "checks" [] {
        JWF.lacks(&["parity"]).defaults(&[("x", 3.0), ("y", 3.0), ("size", 1.0), ("rnd", 0.5)]),
        EMBER.z().lacks(&["parity"]).defaults(&[("parity", 1.0)]),
    } (
        x = 0.5, [0.0, 1.0]; y = 0.5, [0.0, 1.0]; size = 0.5, [0.2, 1.2]; rnd = 0.0, [0.0, 0.1];
        parity = 0.0, [0.0, 1.0] whole
    ) where (size = nonzero(size)) |p, at| {
        let (square, noise) = ((p / size).round(), at.random() * rnd);
        p + if (square.x + square.y).is_odd() == parity.is_on() {
            Pair::new(noise - x, -y)
        } else {
            Pair::new(x, y + noise)
        }
    };

    Shredlin "shredlin" [READS_SUM] {
        EMBER.z().lacks(&["replaces"]),
        JWF.lacks(&["replaces"]).defaults(&[("replaces", 1.0)]),
    } (
        xdistance = 1.0, [0.2, 1.5]; xwidth = 0.5, [0.4, 1.0]; ydistance = 1.0, [0.2, 1.5];
        ywidth = 0.5, [0.4, 1.0]; replaces = 0.0, [0.0, 1.0] whole
    ) where (xdistance = nonzero(xdistance); ydistance = nonzero(ydistance)) |p, at| {
        at.clear_sum_if(replaces.is_on());
        Pair::new(shred(p.x, xdistance, xwidth), shred(p.y, ydistance, ywidth))
    };

    TileLog "tile_log" [] {EMBER, JWF.z()} (spread = 1.0, [0.5, 4.0])
    |p, at| Pair::new(p.x + (at.laplace() * spread).round(), p.y);

    // Moves a point back by one tile, by a chance that rises across its tile, so that seams fade.
    TileHlp "tile_hlp" [] {EMBER, JWF} (width = 1.0, [0.5, 3.0]) where (width = nonzero(width)) |p, at| {
        let place = p.x / width;
        let moves = (place.signed_fract() * PI).cos() < at.centred() * 2.0;
        Pair::new(p.x - Lane::select(moves, width * place.sign(), 0.0), p.y)
    };
}

#[inline(always)]
pub fn cell_centre<M: Mode>(p: Pair<M>, size: Lane<M>) -> Pair<M> {
    ((p / size).floor() + Pair::new(0.5, 0.5)) * size
}

/// Shrinks each strip about its middle.
#[inline(always)]
fn shred<M: Mode>(value: Lane<M>, size: Lane<M>, width: Lane<M>) -> Lane<M> {
    let place = value / size;
    (place.signed_fract() * width + place.trunc() + value.sign() * (1.0 - width) * 0.5) * size
}

/// The point turned and rescaled within its hexagon, and how near to the wall it was, from 0 to 1.
#[inline(always)]
fn hexes<M: Mode>(
    p: Pair<M>,
    size: Lane<M>,
    power: Lane<M>,
    turns: Lane<M>,
    scale: Lane<M>,
) -> (Pair<M>, Lane<M>) {
    /// For a hexagon with corners at x = -1 and 1.
    #[inline(always)]
    fn depth<M: Mode>(arm: Pair<M>) -> Lane<M> {
        (arm.x.abs() + arm.y.abs() * (1.0 / SQRT_3)).max(arm.y.abs() * (2.0 / SQRT_3)).max(TINY)
    }
    // The centres are two rectangular grids, half a step apart.
    let place = (p / size).scaled(1.0 / 3.0, 1.0 / SQRT_3);
    let first = (place - place.round()).scaled(3.0, SQRT_3);
    let second = (place - place.floor() - Pair::new(0.5, 0.5)).scaled(3.0, SQRT_3);
    let arm = if first.r2() < second.r2() { first } else { second };
    let turned = arm.turned(turns * -TAU);
    let (before, after) = (depth(arm), depth(turned));
    // Near the centre it stays round, and near the wall it follows the wall.
    let fit = ((before.max(after) - 0.5) * (1.0 / 0.3)).max(0.0).min(1.0);
    let gain = before.pow(power) * scale * ((1.0 - fit) / before + fit / after);
    (p + (turned * gain - arm) * size, before.max(after))
}

/// The usual integer noise of value-noise tutorials, from 0 to 1, of `a i + b j + c`.
#[inline(always)]
pub fn cell_noise<M: Mode>([i, j]: [i32; 2], [a, b, c]: [i32; 3]) -> Lane<M> {
    let key = a.wrapping_mul(i).wrapping_add(b.wrapping_mul(j)).wrapping_add(c);
    let n = (key << 13) ^ key;
    let bits = n
        .wrapping_mul(n)
        .wrapping_mul(15_731)
        .wrapping_add(789_221)
        .wrapping_mul(n)
        .wrapping_add(1_376_312_589);
    Lane::from_i32(bits & i32::MAX) * (1.0 / f64::from(i32::MAX))
}

/// The nearest site in the nine unit cells around `point`. Each has up to `most` sites, which in
/// vector code must be 1 or 2.
#[inline(always)]
fn nearest_site<M: Mode>(point: Pair<M>, most: Lane<M>, seeds: [i32; 2]) -> Pair<M> {
    /// The nearer of `arm` and the arm from the point to one site of a cell, if it has that site.
    #[inline(always)]
    fn nearer<M: Mode>(
        arm: Pair<M>,
        corner: Pair<M>,
        cell: [i32; 2],
        seeds: [i32; 2],
        index: i32,
        sites: Lane<M>,
    ) -> Pair<M> {
        let [x, y] = [seeds[0].wrapping_add(index), seeds[1].wrapping_add(index)];
        let other = corner + Pair::new(cell_noise(cell, [64, 15, x]), cell_noise(cell, [21, 33, y]));
        if (other.r2() < arm.r2()) & (sites >= f64::from(index)) { other } else { arm }
    }
    let (start, mut arm) = (point.floor(), Pair::new(1e15, 0.0));
    unrolled!(for x in [-1, 0, 1] {
        unrolled!(for y in [-1, 0, 1] {
            let cell = [start.x.to_i32().wrapping_add(x), start.y.to_i32().wrapping_add(y)];
            let corner = start - point + Pair::new(f64::from(x), f64::from(y));
            let sites = most * cell_noise(cell, [19, 257, seeds[0]]);
            arm = nearer(arm, corner, cell, seeds, 0, sites);
            if M::SCALAR {
                arm = (1..=sites.to_f64() as i32)
                    .fold(arm, |arm, index| nearer(arm, corner, cell, seeds, index, sites));
            } else {
                arm = nearer(arm, corner, cell, seeds, 1, sites);
            }
        });
    });
    point + arm
}
