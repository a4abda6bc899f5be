//! Final xforms and symmetries, which change how the whole flame is seen.

use engine::genome::{Affine, Camera, Symmetry, Xform};
use engine::variation::Kind;

use crate::evolve::rng::BreedRng;
use crate::evolve::shorthand::{SetParam, Shorthand, linear, xform, xform_of};

pub fn symmetry(rng: &mut BreedRng) -> Symmetry {
    let order = rng.pick(&[1, 1, 2, 2, 3, 3, 4, 5, 5, 6, 6, 8]);
    Symmetry { order, mirror: order == 1 || rng.chance(0.45) }
}

/// A random final xform that warps the picture without blurring it.
pub fn random_final(rng: &mut BreedRng) -> Xform {
    use Kind as K;
    const FINAL_KINDS: &[Kind] = &[
        K::Spherical,
        K::Spherical,
        K::Spherical,
        K::Julian,
        K::Julian,
        K::Juliascope,
        K::Juliascope,
        K::Julia,
        K::Bubble,
        K::Eyefish,
        K::Curl,
        K::Curl,
        K::Bipolar,
        K::Polar2,
        K::Escher,
        K::Foci,
        K::Scry,
    ];
    let mut final_xform = xform_of(rng.one_of(FINAL_KINDS, 1.0)).speed(0.0);
    if matches!(final_xform.variations[0].kind, K::Julian | K::Juliascope) {
        // A distance near the power would keep radii as they are; less swells the middle.
        let power = f64::from(rng.whole(2..=6));
        final_xform = final_xform
            .set("power", power)
            .set("dist", rng.sign() * (power * rng.within(0.35..0.7)).max(1.0));
    }
    final_xform.colour.clear();
    if rng.dimensions > 2 {
        return final_xform.affine(rng.similarity(0.6..1.4, 0.0..0.8));
    }
    let away = if rng.chance(0.3) { 0.0 } else { rng.within(0.1..0.9) };
    final_xform.placed(rng.right_angle(), rng.scale(0.6..1.5), [away, 0.0])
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
