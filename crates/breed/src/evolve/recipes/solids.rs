//! Flames of three dimensions. The third axis is up.
//!
//! Rendering is additive, so a flame that fills space looks like fog from every side. Flames look solid
//! when they consist of surfaces, balls and curves with space between them.

use engine::genome::{Affine, Genome, Symmetry, Xform};
use engine::variation::Kind;

use super::feathers::feathers;
use super::recipe::{LACE, Recipe, borrowed};
use super::{discs, flowing, inversions, lattices};
use crate::evolve::grammar::motifs::seed_shape;
use crate::evolve::grammar::structures::slow;
use crate::evolve::rng::BreedRng;
use crate::evolve::shorthand::{
    Shorthand, ball, julian, linear, moved, raised, stretch, xform, xform_of, zoom,
};
use crate::judge::Framing;

pub const RECIPES: &[Recipe] = &[
    solid("globe", "a plane flame wrapped around a sphere", 1.5, globe),
    solid("terraces", "a round flame whose every ring is a step below the last", 1.5, terraces),
    solid("shell", "a ring swept along a widening screw, as a snail grows", 1.2, shell),
    solid("floret", "a screw that shrinks as it climbs, budding copies of itself", 1.5, floret),
    solid("tree", "a stem that carries a whorl of smaller trees", 1.0, tree),
    solid("crystal", "a ball, with smaller copies at the corners of a regular solid", 1.0, crystal),
];

const fn solid(
    name: &'static str,
    about: &'static str,
    weight: f64,
    make: fn(&mut BreedRng) -> Genome,
) -> Recipe {
    Recipe {
        name,
        about,
        weights: [0.0, weight],
        framing: Framing::Upright,
        final_chance: 0.0,
        styles: LACE,
        make,
    }
}

/// Extends an xform of `own` axes to all dimensions. Contracting the new axes keeps the flame bounded.
pub fn lift(xform: &mut Xform, own: usize, rng: &mut BreedRng) {
    for axis in own..rng.dimensions {
        let lean = Affine::turn(rng.signed(4.0..25.0) / xform.weight.max(1.0), [rng.pick(&[0, 1]), axis]);
        xform.post = xform.post.then(&stretch(axis, 0.6)).then(&lean);
    }
}

fn screw(degrees: f64, shrink: f64) -> Xform {
    linear().affine(zoom(3, shrink).then(&Affine::turn(degrees, [0, 1])))
}

fn globe(rng: &mut BreedRng) -> Genome {
    let makers = [
        feathers,
        flowing::spiral,
        flowing::gnarl,
        discs::grand_julian,
        discs::julia_set,
        inversions::bubbles,
        inversions::plastic,
        lattices::elliptic_splits,
        lattices::trellis,
    ];
    let mut genome = borrowed(&makers, rng);
    genome.xforms.iter_mut().for_each(|xform| xform.post = xform.post.then(&stretch(2, 0.0)));
    // Inversion takes a plane that misses the origin to a sphere.
    let plane = zoom(3, rng.scale(0.5..1.3)).then(&raised(1.0));
    genome.finals.push(xform(Kind::Spherical, 2.0).affine(plane).speed(0.0));
    genome
}

fn terraces(rng: &mut BreedRng) -> Genome {
    let makers =
        [discs::grand_julian, discs::grand_julian, discs::julia_set, discs::julia_set, lattices::tile];
    let mut genome = borrowed(&makers, rng);
    for (index, xform) in genome.xforms.iter_mut().enumerate() {
        let (keep, step) = match index {
            0 => (rng.within(0.5..0.8), -rng.within(0.1..0.35)),
            _ if xform.variations.first().is_some_and(|main| main.kind == Kind::Bubble) => {
                (1.0, rng.within(0.0..0.3))
            }
            _ => (0.1, rng.within(-0.1..0.2)),
        };
        xform.post = xform.post.then(&stretch(2, keep)).then(&raised(step));
    }
    genome
}

fn shell(rng: &mut BreedRng) -> Genome {
    let degrees = rng.within(6.0..20.0);
    let shrink = rng.within(0.45..0.72).powf(degrees / 360.0);
    let odds = rng.within(0.5..0.8) / (1.0 - shrink);
    let radius = rng.within(0.3..0.75);
    let ring = julian(Kind::Julian, radius, rng.scale(5.0..40.0).round(), rng.sign()).then(&stretch(2, 0.0));
    let lip = Affine::turn(90.0, [1, 2]).then(&moved([1.0, 0.0, -rng.within(0.0..2.6)]));
    let whorl = screw(rng.sign() * degrees, shrink).weight(odds).speed(slow(odds, rng));
    let mut genome = Genome::new(vec![whorl, ring.then(&lip).speed(1.0)]);
    if rng.chance(0.5) {
        let pearl = ball(rng.within(0.06..0.2)).then(&moved([radius * 1.2, 0.0, 0.0])).then(&lip);
        genome.xforms.push(pearl.weight(0.4).speed(1.0));
    }
    genome
}

fn floret(rng: &mut BreedRng) -> Genome {
    let shrink = rng.within(0.9..0.975);
    let odds = rng.within(0.45..0.8) / (1.0 - shrink);
    let degrees = rng.pick(&[137.5, 137.5, 25.0, 35.0, 95.0, 125.0, 165.0]) + rng.within(-3.0..3.0);
    let size = (1.0 - shrink * shrink).sqrt() * rng.within(0.55..0.85);
    let depth = rng.within(0.3..2.0);
    let place = Affine::turn(-rng.within(20.0..90.0), [0, 2]).then(&moved([1.0, 0.0, -depth]));
    let upright = raised(depth).then(&zoom(3, size / depth.max(1.0)));
    let bud = xform_of(rng.one_of(&[Kind::Linear, Kind::Linear, Kind::Bubble], 1.0)).affine(upright);
    let mut xforms =
        vec![screw(degrees, shrink).weight(odds).speed(slow(odds, rng)), bud.then(&place).speed(0.5)];
    if rng.chance(0.6) {
        xforms.push(seed_shape(size * rng.within(0.4..0.9), rng).then(&place).weight(0.6));
    }
    Genome::new(xforms)
}

fn tree(rng: &mut BreedRng) -> Genome {
    let order = rng.whole(3..=6);
    let lean = Affine::turn(-rng.within(30.0..100.0), [0, 2]);
    let scale = rng.within(0.75..1.0) / f64::from(order + 1).sqrt();
    let bough = screw(rng.angle(), scale).affine.then(&lean).then(&raised(rng.within(0.5..1.0)));
    let crown = screw(rng.angle(), rng.within(0.55..0.8)).affine.then(&raised(1.0));
    let width = rng.scale(0.04..0.25);
    let stem = ball(width).then(&stretch(2, 0.5 / width)).then(&raised(0.5));
    let mut genome = Genome::new(vec![
        linear().affine(bough).weight(2.0).speed(0.4),
        linear().affine(crown).weight(rng.within(1.0..2.0)).speed(0.3),
        stem.weight(0.6).speed(1.0),
    ]);
    genome.symmetry = Some(Symmetry { order, mirror: false });
    genome
}

fn crystal(rng: &mut BreedRng) -> Genome {
    // The corners above the equator, how far up they lie, and the most that copies can be without touching.
    let (order, latitude, max) =
        rng.pick(&[(3, -19.5, 0.5), (4, 0.0, 0.45), (4, 35.3, 0.38), (5, 26.6, 0.32)]);
    let scale = max * rng.within(0.8..1.0);
    let copy = |latitude: f64, longitude: f64| {
        let out = zoom(3, scale).then(&raised(1.0 - scale)).then(&Affine::turn(latitude - 90.0, [0, 2]));
        linear().affine(out.then(&Affine::turn(longitude, [0, 1]))).speed(0.4)
    };
    let ring = f64::from(order);
    let mut xforms = vec![copy(latitude, 0.0).weight(ring)];
    if latitude > 0.0 {
        xforms.push(copy(-latitude, if order == 5 { 36.0 } else { 0.0 }).weight(ring));
    }
    let poles: &[f64] = match (order, latitude > 0.0) {
        (3, _) => &[90.0],
        (4, true) => &[],
        _ => &[90.0, -90.0],
    };
    xforms.extend(poles.iter().map(|&pole| copy(pole, 0.0)));
    let heart = rng.within(0.2..0.45);
    let heart = if rng.chance(0.6) {
        ball(heart)
    } else {
        xform(Kind::Bubble, heart).affine(zoom(3, rng.within(2.0..4.0)))
    };
    xforms.push(heart.weight(rng.within(1.5..4.0)).speed(0.9));
    let mut genome = Genome::new(xforms);
    genome.symmetry = Some(Symmetry { order, mirror: false });
    if rng.chance(0.4) {
        let warp = xform_of(rng.one_of(&[Kind::Spherical, Kind::Bubble, Kind::Eyefish], 1.0));
        genome.finals.push(warp.affine(zoom(3, rng.within(1.0..2.5))).speed(0.0));
    }
    genome
}
