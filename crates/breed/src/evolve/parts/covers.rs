//! Bases that cover the square from -1 to 1 evenly, so that the picture is made of colour alone.
//!
//! Each xform draws one tile: a small copy of the whole, with a weight equal to its area. The tiles
//! neither overlap nor leave gaps, so every point has one colour. The copying is done by the post affine,
//! which leaves the variations free to warp each copy first.

use std::ops::Range;

use engine::genome::{Affine, Genome, Xform};
use engine::variation::Kind;

use super::warps::periodic_waves;
use crate::evolve::rng::BreedRng;
use crate::evolve::shorthand::{SetParam, Shorthand, linear, mirror, xform};

/// The xform that draws a copy by this map.
pub fn tile(map: &Affine) -> Xform {
    linear().then(map).weight(area(map))
}

fn area(map: &Affine) -> f64 {
    let [xx, xy, yx, yy, ..] = map.coefs();
    (xx * yy - xy * yx).abs()
}

/// Whether the xforms' areas add up to the whole, as those of a tiling do.
pub fn is_tiling(genome: &Genome) -> bool {
    let areas = genome.xforms.iter().map(|xform| area(&xform.affine) * area(&xform.post));
    let tiles: Vec<f64> = areas.filter(|area| (1e-3..0.95).contains(area)).collect();
    tiles.len() > 1 && (0.85..1.3).contains(&tiles.iter().sum::<f64>())
}

/// Whether it fills the square before its final xforms bend it.
pub fn is_cover(genome: &Genome) -> bool {
    is_tiling(genome) || genome.finals.iter().any(Shorthand::wraps)
}

/// One of the eight maps of the square onto itself.
pub fn square_symmetry(rng: &mut BreedRng) -> Affine {
    let turn = Affine::turn(rng.right_angle(), [0, 1]);
    if rng.chance(0.5) { mirror().then(&turn) } else { turn }
}

/// The map from the square onto the rectangle with these ranges.
pub fn onto([[left, right], [top, bottom]]: [[f64; 2]; 2]) -> Affine {
    let (width, height) = ((right - left) / 2.0, (bottom - top) / 2.0);
    Affine::from_coefs([width, 0.0, 0.0, height, left + width, top + height])
}

/// Four half-size copies, each turned or mirrored.
pub fn quarters(rng: &mut BreedRng) -> Vec<Xform> {
    let halves = [[-1.0, 0.0], [0.0, 1.0]];
    let places = halves.into_iter().flat_map(|across| halves.map(|down| onto([across, down])));
    places.map(|place| tile(&square_symmetry(rng).then(&place))).collect()
}

/// `count` rectangles, made by cutting the largest in two again and again.
pub fn rectangles(count: u32, rng: &mut BreedRng) -> Vec<Xform> {
    let mut pieces = vec![[[-1.0, 1.0]; 2]];
    for _ in 1..count {
        pieces.sort_by(|a, b| area(&onto(*b)).total_cmp(&area(&onto(*a))));
        let piece = pieces[0];
        let axis = usize::from(piece[1][1] - piece[1][0] > (piece[0][1] - piece[0][0]) * rng.scale(0.6..1.6));
        let cut = piece[axis][0] + (piece[axis][1] - piece[axis][0]) * rng.pick(&[0.25, 0.375, 0.5, 0.625]);
        pieces.push(piece);
        let last = pieces.len() - 1;
        (pieces[0][axis][1], pieces[last][axis][0]) = (cut, cut);
    }
    pieces.into_iter().map(|piece| tile(&square_symmetry(rng).then(&onto(piece)))).collect()
}

/// The square, shaded evenly from the first colour at the left to the last at the right.
pub fn gradient() -> Vec<Xform> {
    let halves = [[-1.0, 0.0], [0.0, 1.0]];
    let column = |(across, colour)| halves.map(|down| tile(&onto([across, down])).coloured(colour));
    halves.into_iter().zip([0.0, 1.0]).flat_map(column).collect()
}

/// A self-affine tile with a fractal edge, such as the twindragon. Its copies on a lattice of period 2
/// fill the plane, so [`wrap`] cuts it into a seamless square. See Bandt, "Self-similar sets 5" (1991).
pub fn lattice_tile(rng: &mut BreedRng) -> Vec<Xform> {
    // The columns of integer matrices that expand, and turn or nearly do.
    const MATRICES: &[[i32; 4]] = &[
        [1, 1, -1, 1],
        [-1, 1, -1, -1],
        [1, 1, -2, 0],
        [1, 1, -1, 2],
        [-1, 1, -2, -1],
        [2, 1, -1, 2],
        [1, 2, -2, 1],
    ];
    let [a, b, c, d] = rng.pick(MATRICES);
    let count = a * d - b * c;
    let mut points: Vec<[i32; 2]> = vec![[1, 0], [-1, 0], [0, 1], [0, -1]];
    rng.shuffle(&mut points);
    // One point from each class of the lattice modulo the matrix.
    let mut digits = vec![[0, 0]];
    for [x, y] in points {
        let is_same_class = |&[u, v]: &[i32; 2]| {
            (d * (x - u) - c * (y - v)) % count == 0 && (a * (y - v) - b * (x - u)) % count == 0
        };
        if !digits.iter().any(is_same_class) {
            digits.push([x, y]);
        }
    }
    let inverse = Affine::from_coefs([d, -b, -c, a, 0, 0].map(|entry| f64::from(entry) / f64::from(count)));
    let placed =
        |digit: [i32; 2]| Affine::similarity(0.0, 1.0, digit.map(|step| f64::from(2 * step))).then(&inverse);
    digits.into_iter().map(|digit| tile(&placed(digit))).collect()
}

/// The final xform that brings the plane into the square, by a period of 2.
pub fn wrap(rng: &mut BreedRng) -> Xform {
    let offset = [rng.within(-1.0..1.0), rng.within(-1.0..1.0)];
    xform(Kind::Modulus, 1.0).set("x", 1.0).set("y", 1.0).placed(0.0, 1.0, offset).speed(0.0)
}

/// A seamless field whose colour changes at every scale.
pub fn field(rng: &mut BreedRng) -> Genome {
    let waves = periodic_waves(0.25..0.85, rng);
    let tiles = lattice_tile(rng).into_iter().map(|tile| Xform { variations: vec![waves.clone()], ..tile });
    let tiles: Vec<Xform> = tiles.collect();
    let speed = rng.scale(0.04..0.1) * tiles.len() as f64;
    let mut genome = Genome::new(with_speeds(tiles, 0.6 * speed..1.4 * speed, rng));
    genome.finals.push(wrap(rng));
    genome
}

/// Which final xform is the flame's [`wrap`], if it has one.
pub fn lattice_period(genome: &Genome) -> Option<usize> {
    genome.finals.iter().position(Shorthand::wraps)
}

/// Whether a final xform puts the picture together, so that changing it would tear the picture.
pub fn is_assembly(last: &Xform) -> bool {
    last.opacity < 1.0
        || last.is_fixed()
        || last.variations.iter().any(|variation| [Kind::Modulus, Kind::DcLinear].contains(&variation.kind))
}

/// Gives each tile a colour speed in this range. Slow ones give small tiles as much say as large ones.
pub fn with_speeds(tiles: Vec<Xform>, speeds: Range<f64>, rng: &mut BreedRng) -> Vec<Xform> {
    tiles.into_iter().map(|tile| tile.speed(rng.scale(speeds.clone()))).collect()
}
