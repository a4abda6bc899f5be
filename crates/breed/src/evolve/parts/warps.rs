//! Warps that keep areas, or nearly, and so bend a cover without tearing or folding it.

use std::f64::consts::PI;
use std::ops::Range;

use engine::genome::{Affine, Variation, Xform};
use engine::variation::Kind;

use crate::evolve::rng::BreedRng;
use crate::evolve::shorthand::{SetParam, Shorthand, shift, xform, xform_of};

/// Waves of period 2, which suit a lattice tile. They fold the plane where the `slope` is over 1.
pub fn periodic_waves(slope: Range<f64>, rng: &mut BreedRng) -> Variation {
    let mut waves = Variation::new(Kind::Waves2, 1.0);
    for (scale, freq) in [("scalex", "freqx"), ("scaley", "freqy")] {
        let frequency = PI * rng.pick(&[1.0, 1.0, 2.0, 3.0]);
        waves = waves.set(freq, frequency).set(scale, rng.signed(slope.clone()) / frequency);
    }
    waves
}

/// An xform that applies `warp` about a point, along axes that are turned by so many degrees.
fn about(warp: Xform, [x, y]: [f64; 2], degrees: f64) -> Xform {
    let there = shift([-x, -y]).then(&Affine::turn(-degrees, [0, 1])).then(&warp.affine);
    warp.affine(there).then(&Affine::similarity(degrees, 1.0, [x, y])).speed(0.0)
}

/// Drags the plane back and forth along one direction, as a marbler's comb does.
pub fn comb(frequency: f64, slope: f64, degrees: f64, rng: &mut BreedRng) -> Xform {
    let waves = xform(Kind::Waves2, 1.0).set("freqx", frequency).set("scalex", slope / frequency);
    about(waves, rng.offset(0.0..1.0), degrees)
}

/// A warp of the square that leaves its middle covered.
pub fn field_warp(rng: &mut BreedRng) -> Xform {
    let (place, degrees) = (rng.offset(0.0..0.5), rng.angle());
    let warp = match rng.whole(0..=5) {
        0 | 1 => xform_of(periodic_waves(0.2..0.6, rng)),
        2 => {
            let scale = rng.within(0.7..1.5);
            xform(Kind::Swirl, 1.0 / scale).placed(0.0, scale, [0.0; 2]).then(&Affine::turn(90.0, [0, 1]))
        }
        3 => eddy(rng.within(0.3..0.6), rng),
        4 => xform(Kind::Curl, 1.0).set("c1", rng.within(0.2..0.5)).set("c2", rng.within(0.0..0.15)),
        _ => return comb(rng.scale(4.0..14.0), rng.within(0.6..1.4), degrees, rng),
    };
    about(warp, place, degrees)
}

/// Twists what lies within `radius` of the origin, most at the middle, and leaves the rest.
pub fn eddy(radius: f64, rng: &mut BreedRng) -> Xform {
    let twist = xform(Kind::Lazysusan, 1.0).set("twist", rng.signed(2.5..7.0));
    twist.placed(0.0, 1.0 / radius, [0.0; 2]).then(&Affine::similarity(0.0, radius, [0.0; 2]))
}

pub fn eddy_at(place: [f64; 2], radius: f64, rng: &mut BreedRng) -> Xform {
    about(eddy(radius, rng), place, 0.0)
}
