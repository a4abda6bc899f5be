//! Fields of colour with hard edges: tiles, cells and cut paper.

use std::f64::consts::{FRAC_PI_2, FRAC_PI_4, PI};

use engine::genome::{Genome, Stage, Variation};
use engine::variation::Kind;

use super::recipe::{FIELD, Recipe, Styles};
use crate::evolve::grammar::warps::field_final;
use crate::evolve::parts::covers::{field, quarters, rectangles, with_speeds};
use crate::evolve::parts::substitutions::substitution;
use crate::evolve::rng::BreedRng;
use crate::evolve::shorthand::{SetParam, Shorthand, xform, xform_of, zoom};
use crate::judge::Framing;

const FULL: (Framing, Styles) = (Framing::Full, FIELD);

pub const RECIPES: &[Recipe] = &[
    Recipe::new(
        "substitution",
        "a pinwheel, a chair or another tile that divides into copies of itself",
        1.6,
        FULL,
        inlay,
    ),
    Recipe::new(
        "patchwork",
        "rectangles within rectangles, like cloth or a town from above",
        1.0,
        FULL,
        patchwork,
    ),
    Recipe::new("collage", "squares within squares, with discs cut out and turned", 1.6, FULL, collage),
    Recipe::new("honeycomb", "a field of paint in bevelled, hexagonal cells", 1.1, FULL, honeycomb),
    Recipe::new("craquelure", "a field of paint, cracked into cells as it dried", 1.2, FULL, craquelure),
    Recipe::new("droplets", "a field of paint, seen through lenses of every size", 1.2, FULL, droplets),
];

/// A tile of speed 1 is one flat colour, and one of speed 0 repeats the whole.
fn flat_and_fine(genome: &mut Genome, rng: &mut BreedRng) {
    let lightest = genome.xforms.iter().map(|xform| xform.weight).fold(f64::MAX, f64::min);
    for tile in genome.xforms.iter_mut().filter(|tile| tile.weight < 1.1 * lightest) {
        tile.colour_speed = if rng.chance(0.2) { rng.within(0.7..0.95) } else { tile.colour_speed };
    }
}

fn inlay(rng: &mut BreedRng) -> Genome {
    let mut genome = substitution(rng.pick(&[1.0, 1.0, 0.98, 0.96]), rng);
    genome.xforms = with_speeds(genome.xforms, 0.15..0.55, rng);
    flat_and_fine(&mut genome, rng);
    if rng.chance(0.3) {
        genome.finals.push(field_final(rng));
    }
    genome
}

fn patchwork(rng: &mut BreedRng) -> Genome {
    let tiles = rectangles(rng.whole(3..=6), rng);
    let mut genome = Genome::new(with_speeds(tiles, 0.12..0.6, rng));
    let joint = zoom(2, rng.pick(&[1.0, 0.985, 0.97]));
    genome.xforms.iter_mut().for_each(|tile| tile.post = joint.then(&tile.post));
    flat_and_fine(&mut genome, rng);
    if rng.chance(0.6) {
        genome.finals.push(field_final(rng));
    }
    genome
}

fn collage(rng: &mut BreedRng) -> Genome {
    let mut genome = Genome::new(with_speeds(quarters(rng), 0.3..0.75, rng));
    let cut = |rng: &mut BreedRng| match rng.whole(0..=2) {
        0 => Variation::new(Kind::Loonie, 1.0),
        1 => Variation::new(Kind::Lazysusan, 1.0).set("spin", rng.pick(&[FRAC_PI_4, FRAC_PI_2, PI])),
        _ => Variation::new(Kind::Lazysusan, 1.0).set("spin", FRAC_PI_4).set("twist", rng.signed(1.0..3.0)),
    };
    let shared = cut(rng);
    for tile in &mut genome.xforms {
        tile.variations = vec![if rng.chance(0.7) { shared.clone() } else { cut(rng) }];
    }
    let mut last = field_final(rng);
    if rng.chance(0.5) {
        last = last.staged(Stage::Pre, shared);
    }
    genome.finals.push(last);
    genome
}

fn honeycomb(rng: &mut BreedRng) -> Genome {
    let mut genome = field(rng);
    let cells =
        xform(Kind::Hexes, 1.0).set("cellsize", rng.scale(0.09..0.24)).set("scale", rng.within(0.9..0.97));
    genome.finals.push(
        cells.set("power", rng.scale(0.35..0.8)).set("rotate", rng.pick(&[0.0, 1.0 / 6.0, 0.5])).speed(0.0),
    );
    let bulge = xform(Kind::Curl, 1.0).set("c1", rng.within(0.2..0.6)).placed(rng.angle(), 1.0, [0.0; 2]);
    genome.finals.push(bulge.speed(0.0));
    genome
}

fn craquelure(rng: &mut BreedRng) -> Genome {
    let mut genome = field(rng);
    let step = rng.scale(0.25..0.5);
    for (step, gap) in
        [(step * rng.within(0.3..0.45), rng.within(0.04..0.09)), (step, rng.within(0.05..0.11))]
    {
        let cracks = xform(Kind::Voron, 1.0)
            .set("k", 1.0 - gap)
            .set("step", step)
            .set("xseed", f64::from(rng.whole(1..=50)));
        genome.finals.push(cracks.speed(0.0));
    }
    genome
}

fn droplets(rng: &mut BreedRng) -> Genome {
    let mut genome = field(rng);
    let lenses = |cellsize: f64, rng: &mut BreedRng| {
        let lens =
            Variation::new(Kind::Bwraps, 1.0).set("cellsize", cellsize).set("space", rng.within(0.2..0.8));
        lens.set("gain", (rng.within(3.0..4.5) / cellsize).sqrt()).set("inner_twist", rng.signed(1.0..4.0))
    };
    let inner = lenses(rng.pick(&[1.0, 2.0]), rng);
    for tile in &mut genome.xforms {
        *tile = tile.clone().staged(Stage::Post, inner.clone());
    }
    let outer = lenses(rng.within(0.6..1.1), rng);
    genome.finals.push(xform_of(outer).placed(0.0, 1.0, rng.offset(0.0..0.1)).speed(0.0));
    genome
}
