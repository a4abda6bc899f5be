//! Xforms that bend a flame of about unit size, each made from whichever variation suits it.

use std::ops::Range;

use engine::genome::{Affine, Xform};
use engine::variation::Kind;

use super::choice::Options;
use super::form::Form;
use super::points::{disc, mapped, quantile};
use super::roles::Role;
use crate::evolve::parts::warps::field_warp;
use crate::evolve::rng::BreedRng;
use crate::evolve::shorthand::{Shorthand, julian, shift, xform_of, zoom};

/// The identity plus a little of a smooth variation, which moves a typical point by `reach`.
pub fn gentle(slot: &'static str, reach: f64, scales: Range<f64>, rng: &mut BreedRng) -> Xform {
    let scale = rng.scale(scales);
    let offset = if rng.chance(0.5) { [0.0; 2] } else { rng.offset(0.0..1.0) };
    let mut bend = xform_of(rng.suited(slot, Role::Smooth, 1.0)).placed(0.0, scale, offset);
    let moves = mapped(&bend, &disc(48, 1.0)).into_iter().map(|[x, y]| x.hypot(y));
    bend.variations[0].weight = reach * scale / quantile(moves, 0.75).max(0.05);
    let bend =
        bend.plus(Kind::Linear, 1.0).then(&shift(offset.map(|place| -place))).then(&zoom(2, 1.0 / scale));
    // The origin stays where it is, since a wing or a branch is joined there. A pole cannot stay.
    let [x, y] = mapped(&bend, &[[0.0; 2]])[0];
    if x.hypot(y) < 2.0 * reach { bend.then(&shift([-x, -y])) } else { bend }
}

/// Waves, cells or another warp, with so many of its own units to one of the flame's.
pub fn ripple(scales: Range<f64>, rng: &mut BreedRng) -> Xform {
    let scale = rng.scale(scales);
    let degrees = rng.neat_angle(0.6);
    let warp = xform_of(rng.suited("ripple", Role::Warp, 1.0)).placed(degrees, scale, [0.0; 2]);
    warp.then(&Affine::similarity(-degrees, 1.0 / scale, [0.0; 2]))
}

/// A variation of this role, which is given the flame at a random size and place.
pub fn bend(slot: &'static str, role: Role, scales: Range<f64>, rng: &mut BreedRng) -> Xform {
    let scale = rng.scale(scales);
    // On an axis, the flame keeps whatever mirror symmetry it shares with the variation.
    let away = if rng.chance(0.4) { 0.0 } else { scale * rng.within(0.15..0.9) };
    let offset = rng.pick(&[[away, 0.0], [0.0, away]]);
    xform_of(rng.suited(slot, role, 1.0)).placed(rng.right_angle(), scale, offset)
}

/// A ring of mirrors.
pub fn kaleidoscope(rng: &mut BreedRng) -> Xform {
    let power = f64::from(rng.pick(&[2, 4, 4, 6, 6, 8, 10]));
    let distance = rng.sign() * (power * rng.within(0.3..0.6)).max(1.0);
    julian(Kind::Juliascope, 1.0, power, distance).affine(rng.similarity(1.0..1.0, 0.0..1.0)).speed(0.0)
}

type Final = fn(&mut BreedRng) -> Xform;

/// A final xform for a figure.
pub fn any_final(form: Form, rng: &mut BreedRng) -> Form {
    const FINALS: Options<Final> = &[
        ("conformal", 3.0, |rng| bend("conformal", Role::Conformal, 0.6..2.0, rng)),
        ("mapped", 2.0, |rng| bend("map", Role::Map, 0.6..2.0, rng)),
        ("windowed", 1.0, |rng| bend("window", Role::Window, 1.0..3.0, rng)),
        ("rippled", 1.0, |rng| ripple(1.0..4.0, rng)),
        ("kaleidoscope", 0.6, kaleidoscope),
    ];
    form.normalised().through(rng.choose("final", FINALS)(rng))
}

/// A final xform for a cover of the square, which leaves most of it covered.
pub fn field_final(rng: &mut BreedRng) -> Xform {
    const WARPS: Options<Final> = &[
        ("combed", 1.0, field_warp),
        ("cells", 2.5, |rng| ripple(1.2..6.0, rng)),
        ("stirred", 2.0, |rng| gentle("stir", rng.within(0.1..0.35), 1.0..4.0, rng)),
        ("unrolled", 1.5, |rng| bend("unroll", Role::Conformal, 0.8..3.2, rng)),
        ("recut", 2.0, |rng| bend("recut", Role::Map, 0.8..3.2, rng)),
    ];
    rng.choose("warp", WARPS)(rng).speed(0.0)
}
