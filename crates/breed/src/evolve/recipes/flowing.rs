//! One heavy xform that barely contracts, and a light one whose shape it repeats.

use engine::genome::{Affine, Genome, Symmetry};
use engine::variation::Kind;

use super::recipe::{LACE, Recipe};
use crate::evolve::grammar::motifs::seed_shape;
use crate::evolve::grammar::structures::slow;
use crate::evolve::rng::BreedRng;
use crate::evolve::shorthand::{SetParam, Shorthand, linear, rod, shift, xform, xform_of};
use crate::judge::Framing;

pub const RECIPES: &[Recipe] = &[
    Recipe {
        name: "spiral",
        about: "copies of the whole, strung along a logarithmic spiral",
        weights: [1.3, 0.0],
        framing: Framing::Any,
        final_chance: 0.35,
        styles: LACE,
        make: spiral,
    },
    Recipe {
        name: "gnarl",
        about: "a seed dragged through gentle waves, into knots like wood grain",
        weights: [1.0, 0.0],
        framing: Framing::Centred,
        final_chance: 0.1,
        styles: LACE,
        make: gnarl,
    },
    Recipe {
        name: "vortex",
        about: "any variation, barely mixed into a slow turn",
        weights: [1.0, 0.0],
        framing: Framing::Any,
        final_chance: 0.2,
        styles: LACE,
        make: vortex,
    },
];

pub fn spiral(rng: &mut BreedRng) -> Genome {
    let shrink = rng.within(0.86..0.97);
    let odds = rng.within(0.45..0.9) / (1.0 - shrink);
    let arms = f64::from(rng.whole(1..=5));
    let degrees = if rng.chance(0.2) { 137.5 } else { 360.0 / arms + rng.signed(8.0..30.0) / arms.sqrt() };
    let turn = linear().placed(degrees, shrink, [0.0; 2]).weight(odds).speed(slow(odds, rng));
    let size = (1.0 - shrink * shrink).sqrt() * rng.within(0.6..1.1);
    let copy = if rng.chance(0.4) {
        linear().placed(rng.angle(), size * 0.8, [0.0; 2])
    } else {
        xform_of(rng.conformal(size)).affine(rng.similarity(0.7..2.0, 0.0..0.8))
    };
    let mut xforms = vec![turn, copy.then(&shift([1.0, 0.0])).speed(rng.within(0.5..0.9))];
    if rng.chance(0.5) {
        xforms.push(seed_shape(size * 0.6, rng).then(&shift([rng.sign(), 0.0])).weight(0.3));
    }
    Genome::new(xforms)
}

pub fn gnarl(rng: &mut BreedRng) -> Genome {
    let odds = rng.scale(30.0..90.0);
    let frequency = rng.within(2.0..6.0);
    let mut waves = xform(Kind::Waves2, 1.0);
    for (scale, freq) in [("scalex", "freqx"), ("scaley", "freqy")] {
        waves = waves
            .set(scale, rng.signed(0.15..0.45) / frequency)
            .set(freq, frequency * rng.pick(&[1.0, 1.0, 1.5]));
    }
    let degrees = 360.0 / f64::from(rng.pick(&[1, 2, 3, 4, 4, 4, 5, 6])) + rng.within(-2.0..2.0);
    let waves = waves.placed(degrees, rng.within(0.98..0.998), rng.offset(0.0..1.5));
    let seed = match rng.whole(0..=2) {
        0 => rod(0.03, 2.0).then(&Affine::turn(rng.angle(), [0, 1])),
        _ => seed_shape(rng.scale(0.15..0.7), rng),
    };
    let seed = seed.then(&shift(rng.offset(0.5..2.5))).speed(1.0);
    Genome::new(vec![waves.weight(odds).speed(slow(odds, rng)), seed])
}

fn vortex(rng: &mut BreedRng) -> Genome {
    let odds = rng.scale(5.0..25.0);
    let (kind, amount) = (rng.any_kind(), rng.scale(0.02..0.2));
    let turn = linear().with(rng.variation(kind, amount));
    let turn = turn.placed(rng.angle(), rng.within(0.88..1.0) - amount * 0.5, rng.offset(0.0..0.5));
    let amount = rng.within(0.3..1.0);
    let seed = xform_of(rng.conformal(amount)).affine(rng.similarity(0.4..1.5, 0.0..1.5));
    let seed = seed.then(&shift(rng.offset(0.0..1.5))).speed(0.8);
    let mut genome = Genome::new(vec![turn.weight(odds).speed(slow(odds, rng)), seed]);
    genome.symmetry = rng.chance(0.1).then_some(Symmetry { order: 2, mirror: false });
    genome
}
