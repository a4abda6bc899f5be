//! Flames that fill the square from -1 to 1 with colour. They are fields, grounds and the skins of things.

use engine::genome::{Affine, Genome, Xform};
use engine::variation::Kind;

use super::choice::Options;
use super::warps::ripple;
use crate::evolve::colouring::assign_colours;
use crate::evolve::parts::covers::{field, quarters, rectangles, with_speeds, wrap};
use crate::evolve::parts::relief::{colour_by_height, terrain};
use crate::evolve::rng::BreedRng;
use crate::evolve::shorthand::{SetParam, Shorthand, xform};

type Pattern = fn(&mut BreedRng) -> Genome;

/// A plane pattern, with its colours assigned.
pub fn pattern(rng: &mut BreedRng) -> Genome {
    const PATTERNS: Options<Pattern> = &[
        ("paint", 1.5, field),
        ("mist", 0.8, |rng| contours(1.0, rng)),
        ("contours", 1.0, |rng| contours(rng.within(2.5..7.0), rng)),
        ("blocks", 1.2, blocks),
        ("inlay", 1.5, inlay),
        ("stripes", 1.5, |rng| stripes(rng.scale(1.5..9.0))),
        ("threads", 0.8, threads),
        ("checks", 0.4, checks),
    ];
    let mut genome = rng.choose("pattern", PATTERNS)(rng);
    assign_colours(&mut genome, rng);
    genome
}

/// A fractal height that runs through the palette so many `times`.
pub fn contours(times: f64, rng: &mut BreedRng) -> Genome {
    let mut genome = terrain(rng.within(0.8..1.3), 0.1..0.6, rng);
    genome.finals = vec![colour_by_height(times), wrap(rng)];
    genome
}

fn blocks(rng: &mut BreedRng) -> Genome {
    let tiles = if rng.chance(0.4) { quarters(rng) } else { rectangles(rng.whole(3..=5), rng) };
    Genome::new(with_speeds(tiles, 0.25..0.85, rng))
}

/// Tiles that are each warped before they shrink, so that the warp repeats at every scale.
fn inlay(rng: &mut BreedRng) -> Genome {
    let mut genome = blocks(rng);
    let warp = ripple(0.8..2.5, rng);
    for tile in &mut genome.xforms {
        tile.variations.clone_from(&warp.variations);
        tile.affine = warp.affine.clone();
        tile.post = warp.post.then(&tile.post);
    }
    genome
}

/// An xform that colours by x, through the palette so many `times` from -1 to 1.
fn banding(times: f64) -> Xform {
    xform(Kind::DcLinear, 1.0).set("scale", 1.0 / times).set("offset", if times > 1.0 { 8.0 } else { 0.0 })
}

pub fn stripes(times: f64) -> Genome {
    Genome::new(vec![banding(times).drawing(Kind::Square, 2.0)])
}

/// Upright lines with gaps between them.
pub fn threads(rng: &mut BreedRng) -> Genome {
    let count = rng.scale(4.0..18.0).round() + 0.5;
    let [wider, narrower] = [count, 1.0 / count].map(|x| Affine::from_coefs([x, 0.0, 0.0, 1.0, 0.0, 0.0]));
    let mut genome = stripes(1.0);
    let gaps = xform(Kind::Stripes, 1.0).set("space", rng.within(0.35..0.85)).set("warp", 0.0);
    genome.finals.push(gaps.affine(wider).then(&narrower).fixed());
    genome
}

/// Stripes that are cut into squares and mirrored.
fn checks(rng: &mut BreedRng) -> Genome {
    let mut genome = stripes(rng.scale(1.0..4.0));
    let side = 1.0 / f64::from(rng.whole(2..=7));
    let cut = xform(Kind::Rectangles, 1.0).set("x", side).set("y", side);
    let aslant = Affine::from_coefs([1.0, 0.0, rng.pick(&[1.0, 1.0, 0.5]), 1.0, 0.0, 0.0]);
    genome.finals =
        vec![xform(Kind::Modulus, 1.0).set("x", 1.0).set("y", 1.0).affine(aslant).fixed(), cut.fixed()];
    genome
}
