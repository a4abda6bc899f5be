//! One heavy xform that barely shrinks, and a light one for it to carry along.

use super::{Recipe, seed_shape, slow};
use crate::evolve::draw::{Draw, GRACEFUL};
use crate::evolve::shorthand::{linear, rod, shift, xform, xform_of};
use crate::genome::{Affine, Genome, Symmetry};
use crate::judge::Framing;
use crate::variation::Kind;

pub const RECIPES: &[Recipe] = &[
    Recipe {
        name: "spiral",
        about: "copies of the whole, strung along a logarithmic spiral",
        weights: [1.3, 0.0],
        framing: Framing::Any,
        lens: 0.35,
        make: spiral,
    },
    Recipe {
        name: "gnarl",
        about: "a seed dragged through gentle waves, into knots like wood grain",
        weights: [1.0, 0.0],
        framing: Framing::Centred,
        lens: 0.1,
        make: gnarl,
    },
    Recipe {
        name: "vortex",
        about: "any variation, barely mixed into a slow turn",
        weights: [1.0, 0.0],
        framing: Framing::Any,
        lens: 0.2,
        make: vortex,
    },
];

pub fn spiral(draw: &mut Draw) -> Genome {
    let shrink = draw.within(0.86..0.97);
    let odds = draw.within(0.45..0.9) / (1.0 - shrink);
    let arms = f64::from(draw.whole(1..=5));
    let degrees = if draw.chance(0.2) { 137.5 } else { 360.0 / arms + draw.signed(8.0..30.0) / arms.sqrt() };
    let turn = linear().placed(degrees, shrink, [0.0; 2]).weight(odds).speed(slow(odds, draw));
    let size = (1.0 - shrink * shrink).sqrt() * draw.within(0.6..1.1);
    let copy = if draw.chance(0.4) {
        linear().placed(draw.angle(), size * 0.8, [0.0; 2])
    } else {
        xform_of(draw.one_of(GRACEFUL, size)).affine(draw.similarity(0.7..2.0, 0.0..0.8))
    };
    let mut xforms = vec![turn, copy.then(&shift([1.0, 0.0])).speed(draw.within(0.5..0.9))];
    if draw.chance(0.5) {
        xforms.push(seed_shape(size * 0.6, draw).then(&shift([draw.sign(), 0.0])).weight(0.3));
    }
    Genome::new(xforms)
}

pub fn gnarl(draw: &mut Draw) -> Genome {
    let odds = draw.scale(30.0..90.0);
    let frequency = draw.within(2.0..6.0);
    let mut waves = xform(Kind::Waves2, 1.0);
    for (scale, freq) in [("scalex", "freqx"), ("scaley", "freqy")] {
        waves = waves
            .set(scale, draw.signed(0.15..0.45) / frequency)
            .set(freq, frequency * draw.pick(&[1.0, 1.0, 1.5]));
    }
    let degrees = 360.0 / f64::from(draw.pick(&[1, 2, 3, 4, 4, 4, 5, 6])) + draw.within(-2.0..2.0);
    let waves = waves.placed(degrees, draw.within(0.98..0.998), draw.offset(0.0..1.5));
    let seed = match draw.whole(0..=2) {
        0 => rod(0.03, 2.0).then(&Affine::turn(draw.angle(), [0, 1])),
        _ => seed_shape(draw.scale(0.15..0.7), draw),
    };
    let seed = seed.then(&shift(draw.offset(0.5..2.5))).speed(1.0);
    Genome::new(vec![waves.weight(odds).speed(slow(odds, draw)), seed])
}

fn vortex(draw: &mut Draw) -> Genome {
    let odds = draw.scale(5.0..25.0);
    let (kind, amount) = (draw.any_kind(), draw.scale(0.02..0.2));
    let turn = linear().with(draw.variation(kind, amount));
    let turn = turn.placed(draw.angle(), draw.within(0.88..1.0) - amount * 0.5, draw.offset(0.0..0.5));
    let amount = draw.within(0.3..1.0);
    let seed = xform_of(draw.one_of(GRACEFUL, amount)).affine(draw.similarity(0.4..1.5, 0.0..1.5));
    let seed = seed.then(&shift(draw.offset(0.0..1.5))).speed(0.8);
    let mut genome = Genome::new(vec![turn.weight(odds).speed(slow(odds, draw)), seed]);
    genome.symmetry = draw.chance(0.1).then_some(Symmetry { order: 2, mirror: false });
    genome
}
