//! Ornament on the variations of Apophysis's plugins: hyperbolic tilings, glynnia, synth and crackle.

use engine::genome::{Affine, Genome, Symmetry};
use engine::variation::Kind;

use super::recipe::{LACE, Recipe, Styles};
use crate::evolve::grammar::motifs::seed_shape;
use crate::evolve::grammar::structures::{self, slow};
use crate::evolve::names::Style;
use crate::evolve::rng::BreedRng;
use crate::evolve::shorthand::{SetParam, Shorthand, julian, linear, shift, xform};
use crate::judge::Framing;

const SOLID: Styles =
    &[(Style::GLOW, 0.32), (Style::PAINT, 0.06), (Style::DUSK, 0.2), (Style::INK, 0.22), (Style::FOCUS, 0.2)];

pub const RECIPES: &[Recipe] = &[
    Recipe::new(
        "hyperbolic",
        "a regular tiling of the Poincaré disc, with a shape in every tile",
        1.6,
        (Framing::Centred, SOLID),
        hyperbolic,
    ),
    Recipe::new(
        "glynnia",
        "Glynn's square roots, which grow rosettes and shrubs around discs",
        1.2,
        (Framing::Whole, LACE),
        glynnia,
    ),
    Recipe::new(
        "synth",
        "a rosette of summed waves, repeated by roots and inversions",
        1.2,
        (Framing::Centred, SOLID),
        synth,
    ),
    Recipe::new(
        "scales",
        "a patch of crackled cells, swept along a double spiral",
        1.2,
        (Framing::Any, SOLID),
        scales,
    ),
];

fn hyperbolic(rng: &mut BreedRng) -> Genome {
    let whole = xform(Kind::Hemisphere, 1.0).placed(rng.angle(), rng.within(3.0..8.0), [0.0; 2]).speed(0.6);
    let tile = if rng.chance(0.5) { whole } else { seed_shape(1.0, rng) };
    let mut genome = structures::hyperbolic(tile, rng);
    if rng.chance(0.4) {
        // The disc as it is seen from another of its points.
        genome.finals.push(xform(Kind::Hypershift, 1.0).set("shift", rng.within(0.2..0.5)).speed(0.0));
    }
    genome
}

fn glynnia(rng: &mut BreedRng) -> Genome {
    if rng.chance(0.4) {
        let ring = xform(Kind::GlynnSim1, 1.0).set("radius", rng.within(0.5..1.0)).set("contrast", 1.0);
        let ring = ring.set("radius1", rng.within(0.1..0.3)).set("thickness", rng.within(0.5..0.9));
        let root = julian(Kind::Julian, 1.0, f64::from(rng.whole(2..=4)), -1.0);
        let root = root.placed(rng.pick(&[0.0, 180.0]), 1.0, [rng.within(0.3..1.0), 0.0]);
        return Genome::new(vec![ring.weight(0.7), root.weight(3.0).speed(rng.within(0.2..0.4))]);
    }
    let root =
        xform(Kind::Glynnia, rng.within(0.5..0.8)).placed(rng.right_angle(), rng.within(1.0..2.5), [0.0; 2]);
    let root = root.then(&shift([rng.within(0.4..1.0), 0.0])).speed(rng.within(0.2..0.35));
    let mut genome =
        Genome::new(vec![root, seed_shape(rng.within(0.15..0.35), rng).weight(rng.scale(0.04..0.15))]);
    genome.symmetry = Some(Symmetry { order: rng.whole(3..=6), mirror: false });
    genome
}

fn synth(rng: &mut BreedRng) -> Genome {
    let (petals, radius) = (f64::from(rng.whole(3..=8)), rng.within(0.25..0.5));
    let rosette = |rng: &mut BreedRng, radius: f64| {
        let waves = xform(Kind::Synth, radius).set("mode", 3.0).set("power", -0.25);
        let waves = waves
            .set("b", rng.within(0.12..0.35))
            .set("b_frq", petals)
            .set("b_type", rng.pick(&[0.0, 1.0, 4.0, 5.0]));
        waves.set("c", rng.within(0.0..0.08)).set("c_frq", petals * f64::from(rng.whole(2..=4))).speed(1.0)
    };
    let odds = rng.scale(5.0..12.0);
    let fold = if rng.chance(0.7) {
        julian(Kind::Julian, 1.0, rng.pick(&[2.0, 3.0, petals]), -1.0).placed(
            rng.neat_angle(0.7),
            rng.within(0.7..1.4),
            [rng.within(0.3..0.9), 0.0],
        )
    } else {
        xform(Kind::Spherical, 1.0).placed(rng.angle(), 1.0, rng.offset(0.5..1.4)).mirrored(true)
    };
    let [outer, inner] = [1.0, rng.within(0.4..0.7)].map(|size| rosette(rng, size * radius));
    Genome::new(vec![fold.weight(odds).speed(1.5 * slow(odds, rng)), outer.weight(0.9), inner.weight(0.3)])
}

fn scales(rng: &mut BreedRng) -> Genome {
    let cells = xform(Kind::Crackle, rng.within(0.35..0.6)).set("cellsize", rng.within(0.3..0.7));
    let cells = cells
        .set("scale", rng.within(0.85..0.97))
        .set("power", rng.within(0.1..0.5))
        .set("distort", rng.within(0.2..0.9));
    let odds = rng.scale(6.0..16.0);
    let sweep = match rng.whole(0..=1) {
        0 => xform(Kind::Spherical, 1.0).placed(rng.angle(), 1.0, rng.offset(0.6..1.6)).mirrored(true),
        _ => linear().affine(Affine::similarity(137.5, rng.within(0.93..0.97), [0.0; 2])),
    };
    let cells = cells.then(&shift(rng.offset(0.6..1.1))).speed(1.0);
    Genome::new(vec![sweep.weight(odds).speed(slow(odds, rng)), cells])
}
