//! Fields of colour with no straight edge: paint, cloud, marble and stone.

use std::f64::consts::PI;

use engine::genome::{Affine, Genome};
use engine::variation::Kind;

use super::recipe::{FIELD, Recipe, Styles};
use crate::evolve::grammar::warps::field_final;
use crate::evolve::names::Style;
use crate::evolve::parts::covers::{field, wrap};
use crate::evolve::parts::relief::{colour_by_height, terrain};
use crate::evolve::parts::warps::{comb, eddy_at};
use crate::evolve::rng::BreedRng;
use crate::evolve::shorthand::{Shorthand, linear, xform};
use crate::judge::Framing;

const FULL: (Framing, Styles) = (Framing::Full, FIELD);
const SKY: Styles = &[(Style::PAINT, 0.45), (Style::PASTEL, 0.35), (Style::DUSK, 0.2)];

pub const RECIPES: &[Recipe] = &[
    Recipe::new(
        "impasto",
        "a dragon tile bent by waves at every scale, like thick paint",
        2.2,
        FULL,
        impasto,
    ),
    Recipe::new(
        "clouds",
        "a fractal height that folds over itself, coloured by how high it is",
        2.0,
        (Framing::Full, SKY),
        clouds,
    ),
    Recipe::new("marbling", "bands of colour, combed one way and then another", 2.0, FULL, marbling),
    Recipe::new("agate", "the contours of a smooth height, in many bands", 1.6, FULL, agate),
    Recipe::new("whirl", "a field of paint wound into a logarithmic spiral", 1.2, FULL, whirl),
];

fn impasto(rng: &mut BreedRng) -> Genome {
    let mut genome = field(rng);
    if rng.chance(0.6) {
        genome.finals.push(field_final(rng));
    }
    genome
}

fn clouds(rng: &mut BreedRng) -> Genome {
    let mut genome = terrain(rng.within(0.7..0.95), 0.15..0.6, rng);
    // Seen aslant, slopes crowd or thin the points, which shades them.
    let lean = rng.within(0.1..0.4);
    let aslant = Affine::from_fn(
        3,
        |row, column| if (row, column) == (1, 2) { lean } else { f64::from(row == column) },
        |_| 0.0,
    );
    genome.finals = vec![colour_by_height(1.0).then(&aslant), wrap(rng)];
    genome
}

fn marbling(rng: &mut BreedRng) -> Genome {
    let mut genome = terrain(rng.within(1.0..1.4), 0.2..0.7, rng);
    genome.finals = vec![colour_by_height(rng.within(4.5..9.0)), wrap(rng)];
    let degrees = rng.neat_angle(0.5);
    genome.finals.push(comb(rng.within(4.0..9.0), rng.within(1.2..2.4), degrees, rng));
    genome.finals.push(match rng.whole(0..=2) {
        0 => eddy_at(rng.offset(0.1..0.5), rng.within(0.35..0.6), rng),
        _ => comb(rng.scale(10.0..40.0), rng.within(1.2..3.0), degrees + 90.0, rng),
    });
    genome
}

fn agate(rng: &mut BreedRng) -> Genome {
    let mut genome = terrain(rng.within(0.85..1.3), 0.05..0.5, rng);
    genome.finals = vec![colour_by_height(rng.within(3.0..7.0)), wrap(rng)];
    if rng.chance(0.5) {
        genome.finals.push(field_final(rng));
    }
    genome
}

fn whirl(rng: &mut BreedRng) -> Genome {
    let mut genome = field(rng);
    // The square's height becomes one turn, and its width the way out. A shear winds the rays.
    let reach = rng.within(1.0..1.4);
    let unrolled = Affine::from_coefs([reach, rng.signed(1.0..4.0), 0.0, PI, 0.0, 0.0]);
    genome.finals.push(xform(Kind::Exp, 1.0).affine(unrolled).speed(0.0));
    // This draws the ring's inner edge in to a point.
    genome.finals.push(linear().plus(Kind::Spherical, -(-2.0 * reach).exp()).speed(0.0));
    genome
}
