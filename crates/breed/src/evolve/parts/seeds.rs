//! Seed shapes: light xforms that ignore their input and draw something for the others to repeat.

use engine::genome::Xform;
use engine::variation::Kind;

use crate::evolve::rng::BreedRng;
use crate::evolve::shorthand::{SetParam, Shorthand, ball, julian, xform, xform_of};

/// A small solid shape about the origin. It sets the colour.
pub fn seed_shape(radius: f64, rng: &mut BreedRng) -> Xform {
    let shape = match rng.whole(0..=9) {
        0 => ball(radius),
        // Off centre, the blur lights the ball from one side.
        1..=3 => ball(radius).placed(0.0, 0.0, [0.0, -rng.within(1.5..3.0)]),
        4 if rng.dimensions == 2 => xform(Kind::Sineblur, radius).set("power", rng.scale(1.0..6.0)),
        5 => xform(Kind::Blur, radius),
        6 if rng.dimensions == 2 => julian(Kind::Julian, radius, f64::from(rng.whole(8..=24)), -1.0),
        7 if rng.dimensions == 2 => {
            xform_of(rng.one_of(&[Kind::Flower, Kind::Pie, Kind::Starblur], radius)).plus(Kind::PreBlur, 3.0)
        }
        _ => xform(Kind::Bubble, radius).affine(rng.similarity(0.6..2.0, 0.0..0.01)),
    };
    shape.speed(rng.within(0.7..1.0))
}

/// Whether an xform draws the same shape wherever its input is.
pub fn is_seed(xform: &Xform) -> bool {
    xform.affine.parts().scale == [0.0; 2]
        || xform.variations.iter().all(|variation| variation.kind.is_blur())
}

/// The colour speed at which a heavy xform takes points across the palette in the steps that it
/// usually runs for: `odds` is its weight over all the others'.
pub fn slow(odds: f64, rng: &mut BreedRng) -> f64 {
    (rng.scale(0.5..1.3) / (odds + 1.0)).min(0.5)
}
