//! A few xforms of like weight, as in the first flames.

use engine::genome::{Affine, Genome, Symmetry, Xform};
use engine::variation::Kind;

use super::feathers::feathers;
use super::recipe::{LACE, Recipe, borrowed};
use super::{flowing, inversions, lattices};
use crate::evolve::grammar::structures::slow;
use crate::evolve::grammar::warps;
use crate::evolve::parts::finals::symmetry;
use crate::evolve::rng::BreedRng;
use crate::evolve::shorthand::{Shorthand, linear, shift, xform_of, zoom};
use crate::judge::Framing;

pub const RECIPES: &[Recipe] = &[
    Recipe {
        name: "wisps",
        about: "three or four turns that share one variation, often with symmetry",
        weights: [0.8, 0.2],
        framing: Framing::Centred,
        final_chance: 0.2,
        styles: LACE,
        make: wisps,
    },
    Recipe {
        name: "mandala",
        about: "a curling arm, repeated by a symmetry of high order",
        weights: [0.7, 0.0],
        framing: Framing::Centred,
        final_chance: 0.15,
        styles: LACE,
        make: mandala,
    },
    Recipe {
        name: "kaleidoscope",
        about: "a flame of another family, seen through a ring of mirrors",
        weights: [1.3, 0.0],
        framing: Framing::Centred,
        final_chance: 0.0,
        styles: LACE,
        make: kaleidoscope,
    },
    Recipe {
        name: "dragon",
        about: "a large and a small turning copy, which curl into ferns and seahorses",
        weights: [1.0, 0.3],
        framing: Framing::Any,
        final_chance: 0.4,
        styles: LACE,
        make: dragon,
    },
    Recipe {
        name: "free",
        about: "two to four xforms of any variations",
        weights: [0.4, 0.15],
        framing: Framing::Any,
        final_chance: 0.3,
        styles: LACE,
        make: free,
    },
];

fn wisps(rng: &mut BreedRng) -> Genome {
    let kind = rng.conformal(1.0).kind;
    let arm = |index| {
        let bent = if index == 0 { rng.within(0.05..0.3) } else { rng.within(0.5..1.0) };
        let arm = xform_of(rng.variation(kind, bent));
        let arm = if kind == Kind::Linear { linear() } else { arm.plus(Kind::Linear, 1.0 - bent) };
        match index {
            0 => arm.affine(rng.similarity(0.75..0.95, 0.1..0.6)).weight(rng.within(2.0..5.0)).speed(0.25),
            _ => arm.affine(rng.similarity(0.4..0.75, 0.3..1.1)),
        }
    };
    let mut genome = Genome::new((0..3).map(arm).collect());
    genome.symmetry = rng.chance(0.5).then(|| symmetry(rng));
    genome
}

fn mandala(rng: &mut BreedRng) -> Genome {
    let amount = rng.within(0.4..1.0);
    let bend = xform_of(rng.conformal(amount)).affine(rng.similarity(0.5..1.3, 0.3..1.3));
    let other = if rng.chance(0.5) { linear() } else { xform_of(rng.conformal(0.6)) };
    let other = other.affine(rng.similarity(0.3..0.7, 0.0..1.2)).weight(rng.scale(0.4..1.5));
    let mut genome = Genome::new(vec![bend.speed(0.6), other.speed(0.6)]);
    genome.symmetry = Some(Symmetry { order: rng.pick(&[3, 4, 5, 5, 6, 6, 7, 8]), mirror: rng.chance(0.6) });
    genome
}

fn kaleidoscope(rng: &mut BreedRng) -> Genome {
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
    let mut genome = borrowed(&makers, rng);
    genome.finals.push(warps::kaleidoscope(rng));
    genome
}

fn dragon(rng: &mut BreedRng) -> Genome {
    let large = rng.within(0.72..0.95);
    // Scales whose squares sum to 1 give a similarity dimension of 2, with neither gaps nor overlap.
    let small = (1.0 - large * large).sqrt() * rng.within(0.92..1.1);
    let odds = (large / small).powi(2) * rng.within(0.6..1.0);
    let degrees = if rng.chance(0.6) { rng.signed(12.0..50.0) } else { rng.angle() };
    let curl = linear()
        .affine(rng.tilt(15.0).then(&Affine::turn(degrees, [0, 1])).then(&zoom(rng.dimensions, large)));
    let mut bud = linear().affine(rng.similarity(small..small, 0.0..0.0).then(&shift([1.0, 0.0])));
    if rng.chance(0.5) {
        let amount = rng.scale(0.02..0.15);
        bud = bud.with(rng.conformal(amount));
    }
    let bud = bud.mirrored(rng.chance(0.3)).speed(rng.within(0.3..0.7));
    Genome::new(vec![curl.weight(odds).speed(slow(odds, rng)), bud])
}

fn free(rng: &mut BreedRng) -> Genome {
    let count = rng.pick(&[2, 2, 3, 3, 4]);
    let any = |index| -> Xform {
        let kind = if index == 0 { rng.kind(Kind::FLAM3) } else { rng.any_kind() };
        let amount = rng.within(0.4..1.1);
        let mut xform = xform_of(rng.variation(kind, amount)).affine(rng.similarity(0.5..1.2, 0.0..1.0));
        if kind != Kind::Linear && rng.chance(0.3) {
            xform = xform.plus(Kind::Linear, rng.within(0.1..0.6));
        }
        xform.weight(rng.scale(0.4..2.5)).mirrored(rng.chance(0.2))
    };
    let mut genome = Genome::new((0..count).map(any).collect());
    genome.symmetry = rng.chance(0.25).then(|| symmetry(rng));
    genome
}
