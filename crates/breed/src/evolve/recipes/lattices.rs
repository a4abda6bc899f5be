//! Flames that tile: strips laid side by side, and copies on a grid.

use engine::genome::{Affine, Genome, Xform};
use engine::variation::Kind;

use super::recipe::{LACE, Recipe};
use crate::evolve::grammar::motifs::seed_shape;
use crate::evolve::rng::BreedRng;
use crate::evolve::shorthand::{SetParam, Shorthand, linear, rod, shift, xform, xform_of};
use crate::judge::Framing;

pub const RECIPES: &[Recipe] = &[
    Recipe {
        name: "elliptic-splits",
        about: "the plane bent into a strip and set in its own gap: vaults and scales",
        weights: [0.8, 0.0],
        framing: Framing::Centred,
        final_chance: 0.55,
        styles: LACE,
        make: elliptic_splits,
    },
    Recipe {
        name: "trellis",
        about: "rods between repeated strips, curled into vines and ironwork",
        weights: [1.3, 0.0],
        framing: Framing::Centred,
        final_chance: 0.35,
        styles: LACE,
        make: trellis,
    },
    Recipe {
        name: "tile",
        about: "small copies on a square, triangular or hexagonal grid, one of them bent",
        weights: [0.8, 0.0],
        framing: Framing::Centred,
        final_chance: 0.6,
        styles: LACE,
        make: tile,
    },
];

/// Rods along both edges of an upright strip.
fn rails(away: f64, radius: f64, weight: f64) -> [Xform; 2] {
    [away, -away].map(|x| rod(radius, 4.0).then(&shift([x, 0.0])).weight(weight).speed(0.9))
}

pub fn elliptic_splits(rng: &mut BreedRng) -> Genome {
    let speed = rng.within(0.15..0.4);
    let offset = if rng.chance(0.5) { [0.0; 2] } else { [rng.within(0.0..0.6), 0.0] };
    let degrees = if rng.chance(0.7) { rng.pick(&[0.0, 90.0, 90.0]) } else { rng.angle() };
    let strip = xform(Kind::Elliptic, 1.0).placed(degrees, rng.scale(0.5..1.5), offset);
    let rail = if rng.chance(0.4) { rng.within(0.03..0.09) } else { 0.0 };
    let parted = xform(Kind::Splits, 1.0).set("x", 1.0 + 2.0 * rail);
    let parted = parted.placed(rng.pick(&[90.0, 90.0, -90.0, 0.0]), rng.within(1.1..2.0), [0.0; 2]);
    let mut xforms = vec![strip.weight(rng.within(1.0..1.8)).speed(speed), parted.speed(speed)];
    if rail > 0.0 {
        xforms.extend(rails(1.0 + rail, rail, 0.06));
    }
    Genome::new(xforms)
}

pub fn trellis(rng: &mut BreedRng) -> Genome {
    let rail = rng.within(0.03..0.1);
    let mut strip = xform_of(rng.one_of(&[Kind::Bipolar, Kind::Bipolar, Kind::Polar2, Kind::Elliptic], 1.0));
    if strip.variations[0].kind == Kind::Bipolar {
        // Its strip lies down; the others' stand up.
        strip = strip.set("shift", rng.pick(&[0.0, 0.0, 0.5, 1.0])).then(&Affine::turn(90.0, [0, 1]));
    }
    let offset = if rng.chance(0.6) { [0.0; 2] } else { rng.offset(0.0..0.6) };
    let strip = strip.placed(rng.neat_angle(0.35), rng.within(0.9..2.0), offset);
    let mut xforms = vec![strip.weight(rng.within(4.0..9.0)).speed(rng.within(0.1..0.25))];
    let period = 2.0 + 2.0 * rail;
    xforms.extend([period, -period].map(|x| linear().placed(0.0, 1.0, [x, 0.0]).weight(0.7).speed(0.05)));
    xforms.extend(rails(1.0 + rail, rail, 0.25));
    if rng.chance(0.4) {
        xforms.push(seed_shape(rng.within(0.08..0.25), rng).weight(0.25));
    }
    Genome::new(xforms)
}

pub fn tile(rng: &mut BreedRng) -> Genome {
    // The scale at which the copies just touch, and the room that leaves in the middle.
    let (count, scale, room) =
        rng.pick(&[(3, 0.5, 0.25), (4, 0.42, 0.25), (5, 0.382, 0.33), (6, 0.333, 0.4)]);
    let degrees = rng.pick(&[0.0, 0.0, 180.0, 180.0 / f64::from(count), 15.0]);
    let corner = linear().placed(degrees, scale, [0.0, scale - 1.0]).weight(3.0).speed(0.4);
    let middle = if rng.chance(0.25) {
        seed_shape(room, rng)
    } else {
        let amount = room * rng.within(0.7..1.6);
        xform_of(rng.conformal(amount)).placed(rng.right_angle(), rng.scale(0.8..3.0), [0.0; 2])
    };
    let mut genome = Genome::new(vec![corner, middle.weight(rng.within(0.7..1.5)).speed(0.8)]);
    genome.symmetry = Some(engine::genome::Symmetry { order: count, mirror: rng.chance(0.5) });
    genome
}
