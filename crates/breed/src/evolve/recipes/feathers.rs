//! An inversion and a mildly non-linear contraction, which give feather-like forms.
//!
//! Only about one random pair in a hundred has solid, shaded forms. Those lie in broad regions of
//! parameter space, so the recipe perturbs a known good pair.

use engine::genome::{Genome, Symmetry};
use engine::variation::Kind as K;

use super::recipe::{LACE, Recipe};
use crate::evolve::rng::BreedRng;
use crate::evolve::shorthand::{Shorthand, shift, xform};
use crate::judge::Framing;

pub const RECIPES: &[Recipe] = &[Recipe {
    name: "feathers",
    about: "an inversion and a gentle swelling, which weave plumes, roots and eyes",
    weights: [3.0, 0.0],
    framing: Framing::Crop,
    final_chance: 0.15,
    styles: LACE,
    make: feathers,
}];

/// A variation and its share, the rest being linear; then degrees, scale (negative for a mirror) and offset.
type Preset = (K, f64, f64, f64, [f64; 2]);

/// Picked from pictures of 1,500 random pairs and of their children.
#[rustfmt::skip]
const KNOWN_PAIRS: &[[Preset; 2]] = &[
    [(K::Spherical, 0.79, 17.0, -0.60, [0.33, -0.23]), (K::Bubble, 0.59, 159.0, 0.59, [0.66, -0.14])],
    [(K::Spherical, 0.79, 17.0, -0.85, [0.25, -0.46]), (K::Bubble, 0.59, 180.0, 0.59, [0.67, -0.02])],
    [(K::Spherical, 0.74, -112.0, -0.82, [-0.09, -0.46]), (K::Cylinder, 0.17, 137.0, 0.65, [0.08, -0.57])],
    [(K::Spherical, 0.74, -112.0, -0.96, [-0.01, -0.36]), (K::Cylinder, 0.17, 143.0, 0.65, [0.16, -0.67])],
    [(K::Spherical, 0.48, 126.0, 0.66, [-0.13, -0.37]), (K::Bubble, 1.00, -101.0, -0.57, [-0.27, -0.18])],
    [(K::Spherical, 1.00, -169.0, -0.62, [-0.55, -0.39]), (K::Bubble, 1.00, 114.0, 0.74, [0.05, 0.19])],
    [(K::Spherical, 0.79, 11.0, 0.83, [0.57, -0.09]), (K::Sinusoidal, 0.64, 120.0, 0.72, [0.07, -0.27])],
    [(K::Spherical, 0.43, 35.0, 0.64, [0.27, -0.12]), (K::Eyefish, 0.44, -67.0, 0.63, [-0.09, 0.59])],
    [(K::Spherical, 0.43, 10.0, 0.64, [0.27, -0.12]), (K::Eyefish, 0.44, -74.0, 0.63, [0.08, 0.35])],
    [(K::Spherical, 1.00, -56.0, 0.79, [-0.62, -0.09]), (K::Bubble, 1.00, 178.0, 0.90, [-0.22, -0.66])],
    [(K::Spherical, 0.65, 102.0, -0.61, [-0.59, 0.40]), (K::Bubble, 1.00, -166.0, 0.76, [0.01, -0.02])],
    [(K::Spherical, 0.46, -80.0, 0.41, [-0.24, -0.04]), (K::Cylinder, 0.37, -159.0, 0.50, [-0.33, -0.27])],
    [(K::Spherical, 0.88, -127.0, -0.81, [0.08, 0.40]), (K::Eyefish, 0.38, 150.0, 0.45, [-0.18, 0.33])],
    [(K::Spherical, 0.55, 108.0, -0.78, [-0.84, 0.18]), (K::Bubble, 1.00, 91.0, 0.81, [0.29, 0.82])],
    [(K::Spherical, 0.76, 171.0, 0.73, [0.42, 0.25]), (K::Bubble, 1.00, 173.0, 0.77, [-0.65, 0.32])],
    [(K::Spherical, 0.65, 13.0, 0.65, [0.07, 0.33]), (K::Bubble, 1.00, 138.0, 0.60, [-0.19, 0.43])],
    [(K::Spherical, 1.00, -21.0, 0.67, [-0.48, 0.05]), (K::Cylinder, 0.36, 1.0, 0.53, [0.04, 0.19])],
    [(K::Spherical, 0.43, 38.0, 0.49, [0.05, 0.34]), (K::Bubble, 0.31, -128.0, -0.83, [-0.20, -0.13])],
    [(K::Spherical, 0.76, -49.0, 0.71, [0.72, 0.38]), (K::Sinusoidal, 0.25, 39.0, 0.83, [0.04, -0.64])],
    [(K::Spherical, 1.00, -50.0, 0.85, [0.41, -0.37]), (K::Cylinder, 0.44, 49.0, 0.70, [0.06, 0.29])],
];

pub fn feathers(rng: &mut BreedRng) -> Genome {
    let (pair, wander) = (rng.pick(KNOWN_PAIRS), rng.scale(0.5..2.0));
    let xforms = pair.map(|(kind, share, degrees, scale, offset)| {
        let mut stray = |reach: f64| wander * rng.within(-reach..reach);
        let share = if share < 1.0 { (share + stray(0.06)).min(0.99) } else { share };
        let bend = xform(kind, share).placed(degrees + stray(12.0), scale.abs() * stray(0.1).exp(), offset);
        let affine = bend.affine.then(&shift([stray(0.07), stray(0.07)]));
        let bend = if share < 1.0 { bend.plus(K::Linear, 1.0 - share) } else { bend };
        bend.affine(affine).mirrored(scale < 0.0).weight(rng.within(0.8..1.25)).speed(rng.within(0.25..0.55))
    });
    let mut genome = Genome::new(xforms.into());
    genome.symmetry = rng.chance(0.05).then_some(Symmetry { order: 1, mirror: true });
    genome
}
