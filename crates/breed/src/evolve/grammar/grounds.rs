//! Grounds: a quiet second layer behind a subject.

use engine::genome::{Affine, ColourModel, Genome, Layer, LayerWeight, Palette};
use engine::variation::Kind;

use super::choice::Options;
use super::form::Form;
use super::patterns::{contours, pattern};
use super::warps::field_final;
use crate::evolve::colouring::assign_colours;
use crate::evolve::layers::placed;
use crate::evolve::names::Style;
use crate::evolve::palettes::{Mood, Scheme};
use crate::evolve::rng::BreedRng;
use crate::evolve::shorthand::{SetParam, Shorthand, linear, xform, zoom};

/// Gives a flame, and the map that takes it into the square from -1 to 1.
type Ground = fn(&mut BreedRng) -> (Genome, Affine);

/// A ground in colours that recede behind this style. `None` unless the flame has a palette.
pub fn ground(subject: &Genome, rng: &mut BreedRng) -> Option<Layer> {
    const GROUNDS: Options<Ground> = &[
        ("haze", 1.5, |rng| (contours(1.0, rng), Affine::default())),
        ("wall", 1.5, |rng| (Form::of(pattern(rng)).through(field_final(rng)).into_genome(), zoom(2, 1.3))),
        ("hills", 1.5, hills),
        ("stars", 0.7, stars),
        ("moon", 0.6, moon),
    ];
    (subject.colour_model == ColourModel::Palette).then_some(())?;
    let (mut flame, to_square) = rng.in_plane(|rng| rng.choose("ground", GROUNDS)(rng));
    let mut scheme = Scheme::random(&[Mood::Muted, Mood::Earthy, Mood::TwoTone], rng);
    scheme.keys.truncate(4);
    if rng.settings.given_palettes().is_empty() {
        scheme.fit_lightness(Style::of(subject).ground_lightness());
    }
    flame.palette = Palette::even(&scheme.keys);
    flame.palette.smooth = true;
    Some(placed(flame, to_square, LayerWeight { samples: rng.within(0.25..0.55), colour: 1.0 }))
}

/// A height seen from the side, across the foot of the picture.
fn hills(rng: &mut BreedRng) -> (Genome, Affine) {
    let horizon = rng.within(0.25..0.45);
    let depth = (1.25 - horizon) / 2.0;
    let rows = [[1.0, 0.0, 0.0], [0.0, depth, -rng.within(0.12..0.3)], [0.0; 3]];
    (
        contours(1.0, rng),
        Affine::from_fn(3, |row, column| rows[row][column], |row| [0.0, horizon + depth, 0.0][row]),
    )
}

fn stars(rng: &mut BreedRng) -> (Genome, Affine) {
    let scatter = |_| {
        let wrap = xform(Kind::Modulus, 1.0).set("x", 1.0).set("y", 1.0);
        wrap.affine(rng.similarity(0.85..1.0, 0.6..1.4)).speed(0.3)
    };
    let mut flame = Genome::new((0..2).map(scatter).collect());
    flame.xforms.push(xform(Kind::Blur, rng.scale(0.008..0.03)).weight(0.35).speed(1.0));
    assign_colours(&mut flame, rng);
    (flame, Affine::default())
}

fn moon(rng: &mut BreedRng) -> (Genome, Affine) {
    let disc =
        Form::of(contours(1.0, rng)).through(xform(Kind::Bubble, 1.0).placed(0.0, 1.9, [0.0; 2]).fixed());
    let place = [rng.pick(&[0.0, 0.0, -0.35, 0.35]), rng.within(-0.2..0.0)];
    (disc.into_genome(), linear().placed(0.0, rng.within(0.5..0.7), place).affine)
}
