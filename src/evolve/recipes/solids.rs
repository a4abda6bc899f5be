//! Flames that are at their best in three dimensions or more.

use super::{Recipe, seed_shape, slow};
use crate::evolve::draw::Draw;
use crate::evolve::shorthand::{linear, shift, xform_of, zoom};
use crate::genome::{Affine, Genome};
use crate::judge::Framing;
use crate::variation::Kind;

pub const RECIPES: &[Recipe] = &[
    Recipe {
        name: "crystal",
        about: "copies at the corners of a regular solid, rounded or turned inside out",
        weights: [0.0, 1.2],
        framing: Framing::Whole,
        lens: 0.0,
        make: crystal,
    },
    Recipe {
        name: "shell",
        about: "a screw that shrinks as it climbs, budding copies of itself",
        weights: [0.0, 2.0],
        framing: Framing::Whole,
        lens: 0.1,
        make: shell,
    },
];

/// Moves along one axis.
fn along(axis: usize, length: f64) -> Affine {
    Affine::from_fn(axis + 1, |row, column| f64::from(row == column), |row| length * f64::from(row == axis))
}

fn crystal(draw: &mut Draw) -> Genome {
    let dimensions = draw.dimensions;
    let scale = draw.within(0.36..0.48);
    let turn = Affine::turn(draw.pick(&[0.0, 0.0, 45.0, 20.0]), [0, 1]);
    let tips = (0..dimensions.min(3)).flat_map(|axis| [along(axis, 1.0 - scale), along(axis, scale - 1.0)]);
    let mut xforms: Vec<_> =
        tips.map(|tip| linear().affine(zoom(dimensions, scale).then(&turn).then(&tip)).speed(0.4)).collect();
    let amount = draw.within(0.1..0.5);
    let heart = xform_of(draw.one_of(&[Kind::Spherical, Kind::Bubble, Kind::Scry, Kind::Sinusoidal], amount));
    xforms.push(heart.affine(draw.similarity(1.0..4.0, 0.0..0.01)).weight(draw.within(1.0..3.0)).speed(0.8));
    let mut genome = Genome::new(xforms);
    if draw.chance(0.6) {
        let lens = xform_of(draw.one_of(&[Kind::Spherical, Kind::Bubble, Kind::Eyefish], 1.0));
        genome.finals.push(lens.affine(draw.similarity(1.0..3.0, 0.0..1.0)).speed(0.0));
    }
    genome
}

fn shell(draw: &mut Draw) -> Genome {
    let dimensions = draw.dimensions;
    let shrink = draw.within(0.88..0.97);
    let odds = draw.within(0.5..1.0) / (1.0 - shrink);
    let degrees = draw.pick(&[137.5, 20.0, 30.0, 95.0, 125.0, 170.0]) + draw.within(-6.0..6.0);
    let climb = along(dimensions - 1, (1.0 - shrink) * draw.within(0.3..2.0));
    let screw =
        zoom(dimensions, shrink).then(&Affine::turn(degrees, [0, 1])).then(&draw.tilt(6.0)).then(&climb);
    let size = (1.0 - shrink * shrink).sqrt() * draw.within(0.6..1.0);
    let bud = xform_of(
        draw.one_of(&[Kind::Linear, Kind::Linear, Kind::Bubble, Kind::Eyefish, Kind::Spherical], size),
    );
    let bud = bud.affine(draw.similarity(0.7..1.2, 0.0..0.4)).then(&shift([1.0, 0.0])).speed(0.6);
    let mut xforms = vec![linear().affine(screw).weight(odds).speed(slow(odds, draw)), bud];
    if draw.chance(0.5) {
        xforms.push(seed_shape(size * 0.5, draw).then(&shift([1.0, 0.0])).weight(0.3));
    }
    Genome::new(xforms)
}
