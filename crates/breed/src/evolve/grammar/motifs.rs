//! Motifs: what a structure is built from. Each is an xform that ignores its input, and draws within about
//! the unit disc.

use engine::genome::{Affine, ColourModel, Genome, Stage, Subflame, Variation, Xform};
use engine::variation::Kind;

use super::choice::Options;
use super::form::Form;
use super::patterns::pattern;
use super::points::{Circle, disc, mapped, normalised};
use super::roles::Role;
use super::warps::bend;
use crate::evolve::rng::BreedRng;
use crate::evolve::shorthand::{SetParam, Shorthand, ball, xform, xform_of, zoom};

type Motif = fn(&mut BreedRng) -> Xform;

pub fn motif(rng: &mut BreedRng) -> Xform {
    const MOTIFS: Options<Motif> = &[
        ("ball", 1.2, lit_ball),
        ("shape", 2.5, |rng| shaded(xform_of(rng.suited("shape", Role::Shape, 1.0)), rng)),
        ("fold", 3.0, fold),
        ("petal", 1.5, |rng| shaded(lobe(rng.within(0.15..0.6)).drawing_at(Kind::Sineblur, [1.0, 0.0]), rng)),
        ("patterned", 1.8, patterned),
    ];
    rng.choose("motif", MOTIFS)(rng).speed(rng.within(0.8..1.0))
}

/// A motif of this radius. It is a ball in space, since the others are flat, and wherever they cannot be shaded.
pub fn seed_shape(radius: f64, rng: &mut BreedRng) -> Xform {
    let can_shade = rng.allows(Kind::DcLinear) && rng.settings.colour_model == ColourModel::Palette;
    let shape = if rng.dimensions == 2 && can_shade { motif(rng) } else { lit_ball(rng).speed(0.9) };
    shape.then(&zoom(rng.dimensions, radius))
}

/// Off centre, the blur lights the ball from one side.
fn lit_ball(rng: &mut BreedRng) -> Xform {
    let away = if rng.chance(0.25) { 0.0 } else { rng.within(1.5..3.0) };
    ball(1.0).placed(0.0, 0.0, [0.0, -away])
}

/// Takes the disc of radius 1 about (1, 0) to a petal that points along x, with its stalk at the origin. Its
/// angle there is this share of a half turn.
pub fn lobe(opening: f64) -> Xform {
    xform(Kind::Cpow, 0.5f64.powf(opening)).set("r", opening).set("i", 0.0).set("power", 1.0)
}

/// A disc or a square, bent by any map. Where the map folds it, it has bright edges.
fn fold(rng: &mut BreedRng) -> Xform {
    let map = bend("fold", Role::Map, 0.6..2.0, rng);
    let [.., x, y] = map.affine.coefs();
    let size = map.affine.parts().scale[0];
    let (kind, weight) =
        rng.pick(&[(Kind::Circleblur, size), (Kind::Circleblur, size), (Kind::Square, 1.8 * size)]);
    shaded(map.drawing(kind, weight).placed(0.0, 0.0, [x, y]), rng)
}

/// Fits a shape into the unit disc, and most often gives it a gradient of colour, which makes it look solid.
fn shaded(mut shape: Xform, rng: &mut BreedRng) -> Xform {
    let Some(degrees) = rng
        .choose("shading", &[("flat", 1.0, None), ("along", 2.0, Some(0.0)), ("across", 1.0, Some(90.0f64))])
    else {
        return normalised(shape);
    };
    let circle = Circle::around(&mapped(&shape, &disc(64, 1.0)));
    let (sin, cos) = degrees.to_radians().sin_cos();
    let scale = circle.radius / rng.within(0.3..0.75);
    // The gradient starts at the palette's start, which leaves its end for the other xforms.
    let offset = 1.25 * circle.radius - scale - circle.centre[0] * cos - circle.centre[1] * sin;
    let gradient = Variation::new(Kind::DcLinear, 1.0).set("angle", degrees.to_radians()).set("scale", scale);
    let drawn = shape.variations.iter_mut().filter(|variation| variation.stage == Stage::Main);
    drawn.for_each(|variation| variation.stage = Stage::Pre);
    shape.variations.push(gradient.set("offset", offset));
    shape.then(&circle.to_unit())
}

/// A pattern on a ball.
pub fn skin(rng: &mut BreedRng) -> Form {
    let window = xform(Kind::Bubble, 1.0).placed(rng.neat_angle(0.7), 1.9, [0.0; 2]);
    Form::of(pattern(rng)).through(window.fixed())
}

pub fn patterned(rng: &mut BreedRng) -> Xform {
    let form = match rng.choose("cutting", &[("round", 2.0, 0), ("square", 0.7, 1), ("cut", 1.5, 2)]) {
        0 => skin(rng),
        1 => Form::of(pattern(rng)).moved(&Affine::similarity(0.0, 0.8, [0.0; 2])),
        _ => Form::of(pattern(rng)).through(bend("fold", Role::Map, 0.6..2.0, rng)).normalised(),
    };
    nested(form.into_genome())
}

/// An xform that draws a whole other flame, in that flame's places in the palette.
pub fn nested(flame: Genome) -> Xform {
    Subflame::of(flame.into_layer()).into_xform().speed(1.0)
}

/// Whether an xform draws the same shape wherever its input is.
pub fn is_seed(xform: &Xform) -> bool {
    let ignores_input = |variation: &Variation| variation.kind.is_blur();
    let mut ahead = xform.variations.iter().filter(|variation| variation.stage == Stage::Pre);
    let mut main = xform.variations.iter().filter(|variation| variation.stage != Stage::Post);
    xform.affine.parts().scale == [0.0; 2] || ahead.any(ignores_input) || main.all(ignores_input)
}
