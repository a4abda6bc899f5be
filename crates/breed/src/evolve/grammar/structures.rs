//! Structures: systems that repeat a motif. Each is given its motif, which may be another structure.

use std::f64::consts::PI;

use engine::genome::{Affine, Genome, Symmetry, Xform};
use engine::variation::Kind;

use super::choice::Options;
use super::points::normalised;
use super::roles::Role;
use super::warps::gentle;
use crate::evolve::parts::covers::{quarters, rectangles, with_speeds};
use crate::evolve::parts::finals::symmetry;
use crate::evolve::rng::BreedRng;
use crate::evolve::shorthand::{SetParam, Shorthand, julian, linear, shift, stretch, xform, xform_of, zoom};

pub type Structure = fn(Xform, &mut BreedRng) -> Genome;

/// The colour speed at which a heavy xform takes points across the palette in the steps that it
/// usually runs for: `odds` is its weight over all the others'.
pub fn slow(odds: f64, rng: &mut BreedRng) -> f64 {
    (rng.scale(0.5..1.3) / (odds + 1.0)).min(0.5)
}

/// One heavy xform, which takes each copy of the motif to the next.
pub fn sweep(motif: Xform, rng: &mut BreedRng) -> Genome {
    const MOTIONS: Options<Structure> = &[
        ("rosette", 1.5, rosette),
        ("coil", 1.5, coil),
        ("horn", 1.2, horn),
        ("inversion", 1.2, inversion),
        ("roots", 1.0, roots),
        ("flow", 1.5, flow),
        ("orbit", 1.5, orbit),
    ];
    rng.choose("motion", MOTIONS)(motif, rng)
}

fn swept(motion: Xform, odds: f64, motif: Xform, rng: &mut BreedRng) -> Genome {
    let motion = motion.weight(odds).speed(slow(odds, rng)).coloured(1.0);
    Genome::new(vec![motion, motif.coloured(0.0)])
}

/// Copies that shrink towards the origin by this factor, each turned by so many degrees.
fn spiral(degrees: f64, shrink: f64, motif: Xform, rng: &mut BreedRng) -> Genome {
    let odds = rng.within(0.4..0.65) / (1.0 - shrink);
    swept(linear().placed(degrees, shrink, [0.0; 2]), odds, motif.then(&shift([1.0, 0.0])), rng)
}

fn rosette(motif: Xform, rng: &mut BreedRng) -> Genome {
    let shrink = rng.within(0.95..0.988);
    let arms = f64::from(rng.whole(3..=9));
    let degrees = if rng.chance(0.6) { 137.5 } else { (360.0 + rng.signed(10.0..180.0)) / arms };
    let size = (1.0 - shrink * shrink).sqrt() * rng.within(0.85..1.35);
    let length = rng.scale(1.0..1.7);
    let shape = stretch(0, length).then(&stretch(1, 1.0 / length));
    spiral(
        degrees,
        shrink,
        motif.then(&shape).then(&Affine::similarity(rng.neat_angle(0.7), size, [0.0; 2])),
        rng,
    )
}

/// One chain of copies that just touch.
fn coil(motif: Xform, rng: &mut BreedRng) -> Genome {
    let degrees = rng.signed(14.0..50.0);
    let shrink = rng.within(0.25..0.55).powf(degrees.abs() / 360.0);
    let size = degrees.abs().to_radians() * rng.within(0.5..0.9);
    let shape = stretch(0, rng.scale(1.0..2.2) * (0.3 / size).min(1.0)).then(&zoom(2, size));
    spiral(degrees, shrink, motif.then(&Affine::turn(rng.right_angle(), [0, 1])).then(&shape), rng)
}

/// Copies so close that they merge into a ribbed tube.
fn horn(motif: Xform, rng: &mut BreedRng) -> Genome {
    let degrees = rng.signed(4.0..12.0);
    let shrink = rng.within(0.12..0.45).powf(degrees.abs() / 360.0);
    let section = stretch(1, rng.scale(0.12..0.6)).then(&Affine::similarity(
        rng.within(-50.0..50.0),
        rng.within(0.3..0.7),
        [0.0; 2],
    ));
    spiral(degrees, shrink, motif.then(&section), rng)
}

/// With a mirror, an inversion is a Moebius map, whose orbits are double spirals.
fn inversion(motif: Xform, rng: &mut BreedRng) -> Genome {
    let motion = xform(Kind::Spherical, 1.0).placed(rng.angle(), 1.0, rng.offset(0.3..1.6)).mirrored(true);
    let place = Affine::similarity(rng.angle(), rng.within(0.2..0.55), rng.offset(0.3..1.2));
    swept(motion, rng.scale(6.0..22.0), motif.then(&place), rng)
}

fn roots(motif: Xform, rng: &mut BreedRng) -> Genome {
    let kind = rng.pick(&[Kind::Julian, Kind::Juliascope]);
    let motion = julian(kind, 1.0, rng.pick(&[2.0, 2.0, 3.0, 4.0, 5.0]), rng.pick(&[-1.0, -1.0, 1.0]));
    let motion = motion.placed(rng.neat_angle(0.7), rng.within(0.6..1.3), [rng.within(0.3..0.9), 0.0]);
    swept(motion, rng.scale(2.5..7.0), motif.then(&zoom(2, rng.within(0.3..0.6))), rng)
}

/// The motif is dragged along the streamlines of a variation.
fn flow(motif: Xform, rng: &mut BreedRng) -> Genome {
    let arms = f64::from(rng.pick(&[1, 1, 2, 3, 4, 5, 6]));
    let turn = Affine::similarity(360.0 / arms + rng.within(-5.0..5.0), rng.within(0.96..0.995), [0.0; 2]);
    let motion = gentle("flow", rng.scale(0.03..0.12), 1.0..4.0, rng).then(&turn);
    let place = stretch(1, rng.scale(0.2..1.0)).then(&Affine::similarity(
        rng.angle(),
        rng.scale(0.15..0.5),
        rng.offset(0.4..1.0),
    ));
    swept(motion, rng.scale(12.0..45.0), motif.then(&place), rng)
}

fn orbit(motif: Xform, rng: &mut BreedRng) -> Genome {
    let motion = contraction("orbit", Role::Conformal, rng.within(0.8..1.05), rng);
    let place = Affine::similarity(rng.angle(), rng.within(0.2..0.5), rng.offset(0.0..1.0));
    swept(motion, rng.scale(3.0..10.0), motif.then(&place), rng)
}

/// A variation that takes the unit disc to one of this radius, within or nearly within it.
fn contraction(slot: &'static str, role: Role, radius: f64, rng: &mut BreedRng) -> Xform {
    let bend = xform_of(rng.suited(slot, role, 1.0)).affine(rng.similarity(0.6..1.6, 0.0..1.0));
    let room = (1.15 - radius).max(0.05);
    normalised(bend.mirrored(rng.chance(0.25))).then(&Affine::similarity(
        rng.neat_angle(0.4),
        radius,
        rng.offset(0.6 * room..room),
    ))
}

/// A few xforms of like weight, which make their own detail. The motif is a small part of it, or none.
pub fn attractor(motif: Xform, rng: &mut BreedRng) -> Genome {
    let count = rng.choose("xforms", &[("pair", 2.0, 2), ("three", 1.0, 3)]);
    let mut xforms = Vec::new();
    for _ in 0..count {
        let radius = (rng.within(0.8..1.5) / f64::from(count)).sqrt();
        let role =
            [("similar", 1.0, None), ("angles", 2.0, Some(Role::Conformal)), ("bent", 1.5, Some(Role::Map))];
        let copy = match rng.choose("copy", &role) {
            Some(role) => contraction("xform", role, radius, rng),
            None => linear().affine(rng.similarity(radius..radius, 0.3..0.6)),
        };
        xforms.push(copy.weight(radius * radius).speed(rng.within(0.25..0.55)));
    }
    if rng.choose("seeded", &[("seeded", 1.5, true), ("bare", 1.0, false)]) {
        let place = Affine::similarity(rng.angle(), rng.within(0.15..0.35), rng.offset(0.0..0.6));
        xforms.push(motif.then(&place).weight(rng.scale(0.1..0.35)));
    }
    let mut genome = Genome::new(xforms);
    genome.symmetry =
        rng.choose("symmetry", &[("symmetric", 1.0, true), ("free", 3.0, false)]).then(|| symmetry(rng));
    genome
}

/// A stem that carries smaller copies of the whole, with the motif as its leaf or fruit. Up is -y.
pub fn branching(motif: Xform, rng: &mut BreedRng) -> Genome {
    let spread = rng.within(20.0..70.0);
    let branches: Vec<(f64, f64, f64)> =
        match rng.choose("habit", &[("fork", 1.5, 0), ("spray", 1.0, 1), ("sprig", 2.0, 2)]) {
            // Degrees, scale, and the height at which it leaves the stem.
            0 => [-1.0, 1.0]
                .map(|side| (side * spread * rng.within(0.5..1.1), rng.within(0.58..0.76), 1.0))
                .into(),
            1 => [-1.0, 0.0, 1.0]
                .map(|side: f64| (side * spread, rng.within(0.62..0.68) - 0.14 * side.abs(), 1.0))
                .into(),
            _ => vec![
                (rng.signed(4.0..28.0), rng.within(0.78..0.9), 1.0),
                (rng.sign() * (spread + 15.0), rng.within(0.3..0.5), 0.7),
            ],
        };
    let is_bent = rng.choose("stem", &[("straight", 1.0, false), ("curved", 1.5, true)]);
    let bend = if is_bent { gentle("stem", rng.within(0.05..0.2), 0.4..1.2, rng) } else { linear() };
    let branch = |&(degrees, scale, height): &(f64, f64, f64)| {
        let place = stretch(0, rng.sign()).then(&Affine::similarity(degrees, scale, [0.0, -height]));
        bend.clone().then(&place).weight(scale * scale).speed(rng.within(0.1..0.25)).coloured(1.0)
    };
    let mut xforms: Vec<Xform> = branches.iter().map(branch).collect();
    let total: f64 = xforms.iter().map(|xform| xform.weight).sum();
    let width = rng.scale(0.03..0.1);
    let stem = xform(Kind::Square, 1.0).then(&Affine::from_coefs([width, 0.0, 0.0, 1.0, 0.0, -0.5]));
    xforms.push(stem.weight(0.6 * width * total).speed(1.0).coloured(0.0));
    let size = rng.within(0.25..0.6);
    let leaf = stretch(1, rng.scale(0.5..1.0)).then(&Affine::similarity(0.0, size, [size, 0.0]));
    let leaf =
        leaf.then(&Affine::similarity(rng.pick(&[-30.0, -150.0, -60.0]), 1.0, [0.0, -rng.within(0.5..1.0)]));
    xforms.push(motif.then(&leaf).weight(total * size * rng.within(0.3..0.7)).coloured(0.4));
    Genome::new(xforms)
}

/// Copies of the motif side by side.
pub fn tiling(motif: Xform, rng: &mut BreedRng) -> Genome {
    const LAYOUTS: Options<Structure> = &[
        ("lattice", 2.5, lattice),
        ("subdivision", 2.0, subdivision),
        ("flake", 1.0, flake),
        ("hyperbolic", 0.6, hyperbolic),
    ];
    rng.choose("layout", LAYOUTS)(motif, rng)
}

/// Fills the square from -1 to 1. A walker leaves the motif, and takes steps of one cell around a torus.
pub fn lattice(motif: Xform, rng: &mut BreedRng) -> Genome {
    let cells = 2.0 * f64::from(rng.whole(2..=6));
    let cell = 2.0 / cells;
    let stagger = rng.pick(&[0.0, 0.5, 0.5]) * cell;
    let step = |offset| xform(Kind::Modulus, 1.0).set("x", 1.0).set("y", 1.0).placed(0.0, 1.0, offset);
    // The steps leave the colour alone, or the cells would be a blur of every age.
    let [across, down] = [[cell, 0.0], [stagger, cell]]
        .map(|offset| Xform { animate: false, ..step(offset).weight(1.5 * cells).speed(0.0) });
    let place = Affine::similarity(rng.right_angle(), cell * rng.within(0.48..0.75), [0.0; 2]);
    let mut genome = Genome::new(vec![across, down, motif.then(&place).coloured(0.3)]);
    let tint = xform(Kind::DcLinear, 1.0).set("scale", 1.5).set("angle", rng.angle().to_radians());
    genome.finals.push(Xform { direct_colour: rng.within(0.2..0.5), ..tint.fixed() });
    genome
}

/// Rectangles, of which one holds the motif and the others the whole.
fn subdivision(motif: Xform, rng: &mut BreedRng) -> Genome {
    let tiles = if rng.chance(0.5) { quarters(rng) } else { rectangles(rng.whole(3..=6), rng) };
    let mut tiles = with_speeds(tiles, 0.1..0.4, rng);
    rng.shuffle(&mut tiles);
    tiles[0] = motif.then(&zoom(2, rng.within(0.95..1.3))).then(&tiles[0].post).weight(tiles[0].weight);
    Genome::new(tiles)
}

/// The motif, with smaller copies of the whole in a ring around it.
fn flake(motif: Xform, rng: &mut BreedRng) -> Genome {
    let order = rng.whole(3..=8);
    // At this scale the copies just touch.
    let touching = 1.0 / (1.0 + 1.0 / (PI / f64::from(order)).sin());
    let scale = touching * rng.within(0.95..1.25);
    let corner = linear().placed(rng.pick(&[0.0, 180.0, 90.0, 25.0]), scale, [0.0, scale - 1.0]);
    let place = Affine::similarity(
        rng.right_angle(),
        (1.0 - 2.0 * scale).max(0.2) * rng.within(0.7..1.1),
        [0.0, -rng.within(0.0..0.4)],
    );
    let mut genome = Genome::new(vec![corner.weight(rng.within(1.2..2.5)).speed(0.35), motif.then(&place)]);
    genome.symmetry = Some(Symmetry { order, mirror: rng.chance(0.5) });
    genome
}

/// A regular tiling of the Poincaré disc.
pub fn hyperbolic(motif: Xform, rng: &mut BreedRng) -> Genome {
    let [sides, meeting] =
        rng.pick(&[[3, 7], [3, 8], [4, 5], [4, 6], [5, 4], [5, 5], [6, 4], [7, 3], [8, 3]]).map(f64::from);
    // The radius of the circle within the middle tile. See Coxeter, "Regular Honeycombs in Hyperbolic Space" (1954).
    let radius = (((PI / meeting).cos() / (PI / sides).sin()).acosh() / 2.0).tanh();
    let step = xform(Kind::Hypertile1, 1.0).set("p", sides).set("q", meeting).placed(180.0, 1.0, [0.0; 2]);
    let step = step.weight(rng.within(8.0..20.0) / sides).speed(rng.within(0.15..0.35)).coloured(1.0);
    let rim = julian(Kind::Julian, radius, sides * f64::from(rng.whole(4..=10)), -1.0);
    Genome::new(vec![
        step,
        motif.then(&zoom(2, radius)).weight(0.8),
        rim.weight(0.3).speed(0.9).coloured(0.4),
    ])
}
