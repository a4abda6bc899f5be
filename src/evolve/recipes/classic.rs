//! A few xforms of like weight, as in the first flames.

use super::feathers::feathers;
use super::{Recipe, borrowed, flowing, inversions, lattices, slow};
use crate::evolve::draw::{Draw, GRACEFUL};
use crate::evolve::operators::symmetry;
use crate::evolve::shorthand::{julian, linear, shift, xform_of, zoom};
use crate::genome::{Affine, Genome, Symmetry, Xform};
use crate::judge::Framing;
use crate::variation::Kind;

pub const RECIPES: &[Recipe] = &[
    Recipe {
        name: "wisps",
        about: "three or four turns that share one variation, often with symmetry",
        weights: [0.8, 0.2],
        framing: Framing::Centred,
        lens: 0.2,
        make: wisps,
    },
    Recipe {
        name: "mandala",
        about: "a curling arm, repeated by a symmetry of high order",
        weights: [0.7, 0.0],
        framing: Framing::Centred,
        lens: 0.15,
        make: mandala,
    },
    Recipe {
        name: "kaleidoscope",
        about: "a flame of another family, seen through a ring of mirrors",
        weights: [1.3, 0.0],
        framing: Framing::Centred,
        lens: 0.0,
        make: kaleidoscope,
    },
    Recipe {
        name: "dragon",
        about: "a large and a small turning copy, which curl into ferns and seahorses",
        weights: [1.0, 0.3],
        framing: Framing::Any,
        lens: 0.4,
        make: dragon,
    },
    Recipe {
        name: "free",
        about: "two to four xforms of any variations",
        weights: [1.2, 0.15],
        framing: Framing::Any,
        lens: 0.3,
        make: free,
    },
];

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

fn kaleidoscope(draw: &mut Draw) -> Genome {
    let makers = [
        feathers,
        feathers,
        dragon,
        flowing::spiral,
        inversions::bubbles,
        inversions::plastic,
        lattices::elliptic_splits,
        lattices::trellis,
    ];
    let mut genome = borrowed(&makers, draw);
    let power = f64::from(draw.pick(&[2, 4, 4, 6, 6, 8, 10]));
    let mirrors =
        julian(Kind::Juliascope, 1.0, power, draw.sign() * (power * draw.within(0.3..0.6)).max(1.0));
    genome.finals.push(mirrors.affine(draw.similarity(1.0..1.0, 0.0..1.0)).speed(0.0));
    genome
}

fn dragon(draw: &mut Draw) -> Genome {
    let large = draw.within(0.72..0.95);
    // Squares that sum to 1 give copies that just cover the whole, neither dust nor mush.
    let small = (1.0 - large * large).sqrt() * draw.within(0.92..1.1);
    let odds = (large / small).powi(2) * draw.within(0.6..1.0);
    let degrees = if draw.chance(0.6) { draw.signed(12.0..50.0) } else { draw.angle() };
    let curl = linear()
        .affine(draw.tilt(15.0).then(&Affine::turn(degrees, [0, 1])).then(&zoom(draw.dimensions, large)));
    let mut bud = linear().affine(draw.similarity(small..small, 0.0..0.0).then(&shift([1.0, 0.0])));
    if draw.chance(0.5) {
        let amount = draw.scale(0.02..0.15);
        bud = bud.with(draw.one_of(GRACEFUL, amount));
    }
    let bud = bud.mirrored(draw.chance(0.3)).speed(draw.within(0.3..0.7));
    Genome::new(vec![curl.weight(odds).speed(slow(odds, draw)), bud])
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
