//! Flames built on inversion in a circle, which takes circles to circles.

use engine::genome::{Affine, Genome};
use engine::variation::Kind;

use super::recipe::{LACE, Recipe};
use crate::evolve::grammar::motifs::seed_shape;
use crate::evolve::grammar::structures::slow;
use crate::evolve::rng::BreedRng;
use crate::evolve::shorthand::{Shorthand, ball, linear, shift, xform, xform_of};
use crate::judge::Framing;

pub const RECIPES: &[Recipe] = &[
    Recipe {
        name: "gasket",
        about: "two inversions and two shifts, which pack the plane with circles",
        weights: [0.6, 0.0],
        framing: Framing::Centred,
        final_chance: 0.5,
        styles: LACE,
        make: gasket,
    },
    Recipe {
        name: "bubbles",
        about: "glass balls, swept into chains by a heavy inversion",
        weights: [1.0, 0.0],
        framing: Framing::Any,
        final_chance: 0.3,
        styles: LACE,
        make: bubbles,
    },
    Recipe {
        name: "plastic",
        about: "a blur, stretched by a near-inversion into glossy folds",
        weights: [0.8, 0.0],
        framing: Framing::Any,
        final_chance: 0.1,
        styles: LACE,
        make: plastic,
    },
    Recipe {
        name: "kleinian",
        about: "a ring of inversions in circles that touch, with pearls between them",
        weights: [1.0, 0.0],
        framing: Framing::Centred,
        final_chance: 0.4,
        styles: LACE,
        make: kleinian,
    },
    Recipe {
        name: "portholes",
        about: "round windows, each with the whole picture inside",
        weights: [0.7, 0.0],
        framing: Framing::Any,
        final_chance: 0.2,
        styles: LACE,
        make: portholes,
    },
];

fn gasket(rng: &mut BreedRng) -> Genome {
    let weight = rng.within(4.0..8.0);
    let inversion = |degrees, offset| xform(Kind::Spherical, 1.0).placed(degrees, 1.0, offset).weight(weight);
    // Only exact values close the circles.
    let (away, period) = rng.pick(&[(1.0, 3.0), (1.0, 3.0), (1.0, 4.0), (1.414, 3.414), (2.0, 4.0)]);
    let speed = rng.within(0.04..0.2);
    let mut xforms = vec![
        inversion(90.0, [away, 0.0]).speed(speed),
        inversion(rng.pick(&[-90.0, -90.0, 90.0]), [0.0; 2]).speed(speed),
    ];
    xforms.extend([period, -period].map(|length| linear().placed(0.0, 1.0, [length, 0.0]).speed(0.6)));
    if rng.chance(0.5) {
        xforms.push(seed_shape(rng.within(0.15..0.35), rng).then(&shift([0.0, rng.sign()])).weight(0.4));
    }
    Genome::new(xforms)
}

pub fn bubbles(rng: &mut BreedRng) -> Genome {
    let odds = rng.scale(6.0..25.0);
    // With a mirror, an inversion is a Moebius map, whose orbits are double spirals.
    let mut sweep =
        xform(Kind::Spherical, 1.0).placed(rng.angle(), 1.0, rng.offset(0.3..1.6)).mirrored(rng.chance(0.8));
    if rng.chance(0.4) {
        sweep = sweep.plus(Kind::Eyefish, rng.within(0.02..0.2));
    }
    let (radius, place) = (rng.within(0.15..0.5), shift(rng.offset(0.0..1.2)));
    let globe = xform(Kind::Bubble, radius).affine(rng.similarity(0.8..2.5, 0.0..0.5));
    let mut xforms = vec![sweep.weight(odds).speed(slow(odds, rng)), globe.then(&place).speed(0.7)];
    if rng.chance(0.7) {
        let place = if rng.chance(0.5) { place } else { shift(rng.offset(0.5..1.5)) };
        xforms.push(ball(radius).then(&place).weight(0.4).speed(0.9));
    }
    Genome::new(xforms)
}

pub fn plastic(rng: &mut BreedRng) -> Genome {
    let odds = rng.scale(15.0..60.0);
    let scale = rng.within(0.12..0.3);
    let fold = xform(Kind::Spherical, rng.within(1.0..1.4))
        .plus(Kind::Linear, rng.scale(0.03..0.2))
        .placed(rng.neat_angle(0.3), scale, rng.offset(0.15..0.6))
        .mirrored(rng.chance(0.3));
    let seed =
        if rng.chance(0.5) { ball(rng.within(0.3..0.9)) } else { xform(Kind::Blur, rng.within(0.3..0.9)) };
    Genome::new(vec![fold.weight(odds).speed(slow(odds, rng) * 2.0), seed.speed(1.0)])
}

pub fn kleinian(rng: &mut BreedRng) -> Genome {
    let count = rng.whole(3..=6);
    let half = std::f64::consts::PI / f64::from(count);
    // Circles about these centres touch each other, and cut the unit circle at right angles.
    let (distance, radius) = (1.0 / half.cos(), half.tan() * rng.pick(&[1.0, 1.0, 1.05, 1.12]));
    let twist = if rng.chance(0.5) { 0.0 } else { rng.signed(3.0..25.0) };
    let inversion = xform(Kind::Spherical, radius * radius).placed(0.0, 1.0, [-distance, 0.0]);
    let inversion = inversion.then(&Affine::similarity(twist, 1.0, [distance, 0.0]));
    let hollow = (distance - radius).max(0.1);
    let mut xforms = vec![inversion.weight(rng.within(3.0..6.0)).speed(rng.within(0.2..0.4))];
    if rng.chance(0.6) {
        xforms.push(xform(Kind::Spherical, hollow * hollow).weight(rng.within(0.6..1.5)).speed(0.5));
    }
    xforms.push(seed_shape(hollow * rng.pick(&[1.0, 1.0, 0.7]), rng).weight(0.5));
    let mut genome = Genome::new(xforms);
    genome.symmetry = Some(engine::genome::Symmetry { order: count, mirror: false });
    genome
}

fn portholes(rng: &mut BreedRng) -> Genome {
    let window = rng.one_of(&[Kind::Loonie, Kind::Loonie, Kind::Lazysusan], 1.0);
    let mut xforms: Vec<_> = (0..rng.whole(1..=2))
        .map(|_| {
            let placed = xform_of(window.clone()).affine(rng.similarity(0.85..1.15, 0.5..1.6));
            placed.weight(rng.within(4.0..10.0)).speed(rng.within(0.06..0.2))
        })
        .collect();
    xforms.push(seed_shape(rng.within(0.15..0.5), rng).weight(0.6));
    Genome::new(xforms)
}
