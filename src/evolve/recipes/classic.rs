//! A few xforms of like weight, as in the first flames.

use super::Recipe;
use crate::evolve::draw::{Draw, GRACEFUL};
use crate::evolve::operators::symmetry;
use crate::evolve::shorthand::{linear, xform, xform_of};
use crate::genome::{Genome, Symmetry, Xform};
use crate::judge::Framing;
use crate::variation::Kind;

pub const RECIPES: &[Recipe] = &[
    Recipe {
        name: "feathers",
        about: "an inversion and a gentle swelling, which weave plumes, roots and eyes",
        weights: [2.5, 1.5],
        framing: Framing::Any,
        lens: 0.1,
        make: feathers,
    },
    Recipe {
        name: "wisps",
        about: "three or four turns that share one variation, often with symmetry",
        weights: [1.0, 1.0],
        framing: Framing::Centred,
        lens: 0.2,
        make: wisps,
    },
    Recipe {
        name: "mandala",
        about: "a curling arm, repeated by a symmetry of high order",
        weights: [1.0, 1.0],
        framing: Framing::Centred,
        lens: 0.15,
        make: mandala,
    },
    Recipe {
        name: "free",
        about: "two to four xforms of any variations",
        weights: [1.5, 0.7],
        framing: Framing::Any,
        lens: 0.3,
        make: free,
    },
];

fn feathers(draw: &mut Draw) -> Genome {
    use Kind as K;
    let inverted = if draw.chance(0.3) { 1.0 } else { draw.within(0.3..0.9) };
    let mut inversion = xform(K::Spherical, inverted).affine(draw.similarity(0.5..1.0, 0.15..0.9));
    if inverted < 1.0 {
        inversion =
            inversion.with(draw.one_of(&[K::Linear, K::Linear, K::Linear, K::Bubble], 1.0 - inverted));
    }
    let swollen = if draw.chance(0.4) { 1.0 } else { draw.within(0.1..0.9) };
    let swellings = [K::Bubble, K::Bubble, K::Bubble, K::Sinusoidal, K::Sinusoidal, K::Eyefish, K::Cylinder];
    let mut swelling = xform_of(draw.one_of(&swellings, swollen)).affine(draw.similarity(0.5..1.0, 0.2..0.9));
    if swollen < 1.0 {
        swelling = swelling.plus(K::Linear, 1.0 - swollen);
    }
    let xforms = [inversion, swelling].map(|xform| {
        xform.mirrored(draw.chance(0.3)).weight(draw.within(0.7..1.4)).speed(draw.within(0.25..0.55))
    });
    let mut genome = Genome::new(xforms.into());
    genome.symmetry = draw.chance(0.12).then(|| Symmetry { order: draw.whole(1..=2), mirror: true });
    genome
}

fn wisps(draw: &mut Draw) -> Genome {
    let kind = draw.kind(GRACEFUL);
    let arm = |index| {
        let bent = if index == 0 { draw.within(0.05..0.3) } else { draw.within(0.5..1.0) };
        let arm = xform_of(draw.variation(kind, bent));
        let arm = if kind == Kind::Linear { linear() } else { arm.plus(Kind::Linear, 1.0 - bent) };
        match index {
            0 => arm.affine(draw.similarity(0.75..0.95, 0.1..0.6)).weight(draw.within(2.0..5.0)).speed(0.25),
            _ => arm.affine(draw.similarity(0.4..0.75, 0.3..1.1)),
        }
    };
    let mut genome = Genome::new((0..3).map(arm).collect());
    genome.symmetry = draw.chance(0.5).then(|| symmetry(draw));
    genome
}

fn mandala(draw: &mut Draw) -> Genome {
    let amount = draw.within(0.4..1.0);
    let bend = xform_of(draw.one_of(GRACEFUL, amount)).affine(draw.similarity(0.5..1.3, 0.3..1.3));
    let other = if draw.chance(0.5) { linear() } else { xform_of(draw.one_of(GRACEFUL, 0.6)) };
    let other = other.affine(draw.similarity(0.3..0.7, 0.0..1.2)).weight(draw.scale(0.4..1.5));
    let mut genome = Genome::new(vec![bend.speed(0.6), other.speed(0.6)]);
    genome.symmetry =
        Some(Symmetry { order: draw.pick(&[3, 4, 5, 5, 6, 6, 7, 8]), mirror: draw.chance(0.6) });
    genome
}

fn free(draw: &mut Draw) -> Genome {
    let count = draw.pick(&[2, 2, 3, 3, 4]);
    let any = |index| -> Xform {
        let kind = if index == 0 { draw.kind(Kind::ALL) } else { draw.any_kind() };
        let amount = draw.within(0.4..1.1);
        let mut xform = xform_of(draw.variation(kind, amount)).affine(draw.similarity(0.5..1.2, 0.0..1.0));
        if kind != Kind::Linear && draw.chance(0.3) {
            xform = xform.plus(Kind::Linear, draw.within(0.1..0.6));
        }
        xform.weight(draw.scale(0.4..2.5)).mirrored(draw.chance(0.2))
    };
    let mut genome = Genome::new((0..count).map(any).collect());
    genome.symmetry = draw.chance(0.25).then(|| symmetry(draw));
    genome
}
