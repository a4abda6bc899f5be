//! Final xforms and symmetries, which change how the whole flame is seen.

use engine::genome::{Affine, Camera, Symmetry, Xform};
use engine::variation::Kind;

use crate::evolve::rng::BreedRng;
use crate::evolve::shorthand::{SetParam, Shorthand, linear, xform};

pub fn symmetry(rng: &mut BreedRng) -> Symmetry {
    let order = rng.pick(&[1, 1, 2, 2, 3, 3, 4, 5, 5, 6, 6, 8]);
    Symmetry { order, mirror: order == 1 || rng.chance(0.45) }
}

/// A final xform that blurs more with distance from the middle of a framed view.
pub fn distance_blur(camera: &Camera, rng: &mut BreedRng) -> Xform {
    let half = f64::from(camera.size[1]) / camera.scale / 2.0;
    let blur = xform(Kind::Falloff2, 1.0)
        .set("mindist", half * rng.within(0.4..0.8))
        .set("scatter", rng.within(2.0..5.0));
    blur.set("x0", camera.centre[0]).set("y0", camera.centre[1]).speed(0.0)
}

/// A final xform that puts a copy of the whole flame in this place, in slightly other colours.
pub fn twin(place: &Affine, rng: &mut BreedRng) -> Xform {
    let copy = linear().affine(place.clone()).speed(rng.within(0.05..0.25)).coloured(rng.pick(&[0.0, 1.0]));
    // A final xform's opacity is the chance that it is applied.
    Xform { opacity: 0.5, ..copy }
}
