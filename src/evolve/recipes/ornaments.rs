//! Ornament on the variations of Apophysis's plugins: hyperbolic tilings, glynnia, synth and crackle.

use std::f64::consts::PI;

use super::recipe::{LACE, Recipe, Styles};
use crate::evolve::names::Style;
use crate::evolve::parts::seeds::{seed_shape, slow};
use crate::evolve::rng::BreedRng;
use crate::evolve::shorthand::{julian, linear, shift, xform};
use crate::genome::{Affine, Genome};
use crate::judge::Framing;
use crate::variation::Kind;

const SOLID: Styles = &[
    (Style::GLOW, 0.25),
    (Style::PAINT, 0.25),
    (Style::DUSK, 0.15),
    (Style::INK, 0.15),
    (Style::FOCUS, 0.2),
];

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
        "Glynn's square root and a turn, which grow shrubs around discs",
        1.2,
        (Framing::Centred, LACE),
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
    let [sides, meeting] = rng.pick(&[
        [3.0, 7.0],
        [3.0, 8.0],
        [4.0, 5.0],
        [4.0, 6.0],
        [5.0, 4.0],
        [5.0, 5.0],
        [6.0, 4.0],
        [7.0, 3.0],
        [8.0, 3.0],
    ]);
    // The radius of the circle within the middle tile. See Coxeter, "Regular Honeycombs in Hyperbolic Space" (1954).
    let radius = (((PI / meeting).cos() / (PI / sides).sin()).acosh() / 2.0).tanh();
    let odds = rng.within(8.0..20.0) / sides;
    let step = xform(Kind::Hypertile1, 1.0).set("p", sides).set("q", meeting).placed(180.0, 1.0, [0.0; 2]);
    let mut xforms = vec![step.weight(odds).speed(rng.within(0.15..0.35)).coloured(1.0)];
    let inner = xform(Kind::Hemisphere, radius).placed(rng.angle(), rng.within(3.0..8.0), [0.0; 2]);
    xforms.push(match rng.whole(0..=2) {
        0 => inner.weight(0.7).speed(0.6),
        1 => xform(Kind::Starblur, 1.2 * radius)
            .set("power", sides)
            .set("range", rng.within(0.4..0.8))
            .speed(1.0),
        _ => seed_shape(radius, rng),
    });
    xforms.push(
        julian(Kind::Julian, radius, sides * f64::from(rng.whole(4..=10)), -1.0)
            .weight(0.3)
            .speed(0.9)
            .coloured(0.4),
    );
    let mut genome = Genome::new(xforms);
    let last = match rng.whole(0..=3) {
        // The disc as a band, and as seen from another of its points.
        0 => xform(Kind::Bipolar, 1.0),
        1 => xform(Kind::Hypershift, 1.0).set("shift", rng.within(0.2..0.5)),
        _ => return genome,
    };
    genome.finals.push(last.speed(0.0));
    genome
}

fn glynnia(rng: &mut BreedRng) -> Genome {
    let odds = rng.scale(1.0..4.0);
    let root = xform(Kind::Glynnia, rng.within(0.8..1.05)).placed(
        rng.neat_angle(0.8),
        rng.within(0.8..1.5),
        rng.offset(0.0..0.5),
    );
    let arms = f64::from(rng.whole(2..=6));
    let turn = linear().placed(360.0 / arms, rng.pick(&[1.0, 1.0, 0.9]), [0.0; 2]).speed(0.02);
    let mut xforms = vec![root.speed(rng.within(0.2..0.5)), turn.weight(odds)];
    if rng.chance(0.5) {
        let radius = rng.within(0.3..0.6);
        let rings =
            xform(Kind::GlynnSim2, 1.0).set("radius", radius).set("thickness", 0.03).set("contrast", 1.0);
        xforms.push(rings.weight(0.4).speed(0.7));
    } else {
        xforms.push(seed_shape(rng.within(0.1..0.3), rng).weight(0.12));
    }
    Genome::new(xforms)
}

fn synth(rng: &mut BreedRng) -> Genome {
    let (petals, radius) = (f64::from(rng.whole(3..=8)), rng.within(0.25..0.5));
    let rosette = |rng: &mut BreedRng, radius: f64, mode: f64, power: f64| {
        let waves = xform(Kind::Synth, radius).set("mode", mode).set("power", power);
        let waves = waves
            .set("b", rng.within(0.12..0.35))
            .set("b_frq", petals)
            .set("b_type", rng.pick(&[0.0, 1.0, 4.0, 5.0]));
        waves.set("c", rng.within(0.0..0.08)).set("c_frq", petals * f64::from(rng.whole(2..=4))).speed(1.0)
    };
    let odds = rng.scale(5.0..12.0);
    let fold = if rng.chance(0.5) {
        julian(Kind::Julian, 1.0, rng.pick(&[2.0, 3.0, petals]), -1.0).placed(
            rng.neat_angle(0.7),
            rng.within(0.7..1.4),
            [rng.within(0.3..0.9), 0.0],
        )
    } else {
        xform(Kind::Spherical, 1.0).placed(rng.angle(), 1.0, rng.offset(0.5..1.4)).mirrored(true)
    };
    let (disc, rim) = (rosette(rng, radius, 3.0, -0.25), rosette(rng, 1.15 * radius, 12.0, 0.4));
    Genome::new(vec![fold.weight(odds).speed(1.5 * slow(odds, rng)), disc.weight(0.7), rim.weight(0.4)])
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
