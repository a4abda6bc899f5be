//! Figures that look grown or blown: foliage, nebulae and silk.

use engine::genome::{Affine, Genome, Xform};
use engine::variation::Kind;

use super::recipe::{NIGHT, Recipe, SUBJECT, Styles};
use crate::evolve::grammar::motifs::seed_shape;
use crate::evolve::names::Style;
use crate::evolve::parts::covers::gradient;
use crate::evolve::parts::finals::twin;
use crate::evolve::parts::warps::periodic_waves;
use crate::evolve::rng::BreedRng;
use crate::evolve::shorthand::{SetParam, Shorthand, linear, shift, stretch, xform, xform_of};
use crate::judge::Framing;

const STANDING: Styles = &[(Style::INK, 0.4), (Style::DUSK, 0.3), (Style::GLOW, 0.15), (Style::PASTEL, 0.15)];
const VEIL: Styles = &[(Style::GLOW, 0.35), (Style::INK, 0.3), (Style::DUSK, 0.2), (Style::PASTEL, 0.15)];

pub const RECIPES: &[Recipe] = &[
    Recipe::new(
        "fern",
        "a curving stem with a smaller copy to either side",
        1.3,
        (Framing::Any, SUBJECT),
        fern,
    ),
    Recipe::new(
        "foliage",
        "a leaf, repeated by branches into a canopy",
        1.6,
        (Framing::Upright, STANDING),
        foliage,
    ),
    Recipe::new(
        "nebula",
        "overlapping copies, blown by waves into gas, with stars",
        1.8,
        (Framing::Any, NIGHT),
        nebula,
    ),
    Recipe::new(
        "silk",
        "a shaded sheet, folded over itself by smooth waves",
        1.8,
        (Framing::Centred, VEIL),
        silk,
    ),
];

/// Swaps left and right, if `is_flipped`.
fn flip(is_flipped: bool) -> Affine {
    stretch(0, if is_flipped { -1.0 } else { 1.0 })
}

fn fern(rng: &mut BreedRng) -> Genome {
    let shrink = rng.within(0.8..0.9);
    let step = 2.0 * (1.0 - shrink);
    let stem = linear().placed(rng.signed(2.0..9.0), shrink, [0.0, -step]);
    let (size, spread, width) = (rng.within(0.26..0.4), rng.within(35.0..70.0), rng.within(0.75..1.0));
    let narrow = Affine::from_coefs([width, 0.0, 0.0, 1.0, 0.0, 0.0]);
    let frond = |side: f64, along: f64| {
        let place = narrow.then(&Affine::similarity(side * spread, size, [0.0, -step * along]));
        linear().affine(flip(side < 0.0).then(&place)).weight(size * size * width).speed(0.4)
    };
    let stalk = linear().affine(Affine::from_coefs([0.01, 0.0, 0.0, step / 1.9, 0.0, 0.0]));
    let mut genome = Genome::new(vec![
        stem.weight(shrink * shrink).speed(rng.within(0.08..0.16)).coloured(1.0),
        frond(1.0, 1.0).coloured(0.1),
        frond(-1.0, rng.pick(&[1.0, 0.5])).coloured(0.0),
        stalk.weight(0.015).speed(0.8).coloured(0.2),
    ]);
    if rng.choose("frond", &[("bare", 1.0, false), ("leafy", 1.0, true)]) {
        let place = shift([rng.signed(0.1..0.4), -step]);
        genome.xforms.push(seed_shape(rng.within(0.08..0.2), rng).then(&place).weight(0.06).coloured(0.5));
    }
    // Each final xform doubles the fronds, so that they make a fan or a whole rosette.
    let (degrees, doublings) = rng.pick(&[(0.0, 0), (38.0, 1), (32.0, 2), (45.0, 3), (90.0, 2)]);
    for doubling in 0..doublings {
        let place = Affine::similarity(degrees * f64::from(1 << doubling), rng.within(0.8..1.0), [0.0; 2]);
        genome.finals.push(twin(&place, rng));
    }
    let bend = xform(Kind::Curl, 1.0).set("c1", rng.within(0.0..0.2));
    genome.finals.push(bend.placed(rng.within(30.0..60.0).round(), 1.0, [0.0; 2]).speed(0.0));
    genome
}

fn foliage(rng: &mut BreedRng) -> Genome {
    let count = rng.whole(2..=3);
    let size = (rng.within(0.95..1.15) / f64::from(count)).sqrt();
    let branch = |index: u32| {
        let side = 2.0 * f64::from(index) / f64::from(count - 1) - 1.0;
        let (degrees, scale) =
            (side * rng.within(25.0..60.0) + rng.within(-12.0..12.0), size * rng.within(0.85..1.12));
        let place = Affine::similarity(degrees, scale, [0.0, -rng.within(0.5..0.95)]);
        let bough = linear().affine(flip(rng.chance(0.3)).then(&place));
        bough.weight(scale * scale).speed(rng.within(0.12..0.3))
    };
    let mut xforms: Vec<Xform> = (0..count).map(branch).collect();
    let twig = Affine::from_coefs([rng.within(0.02..0.05), 0.0, 0.0, 0.5, 0.0, -0.5]);
    xforms.push(xform(Kind::Blur, 1.0).then(&twig).weight(rng.within(0.03..0.08)).speed(1.0));
    if rng.choose("crown", &[("bare", 1.0, false), ("leafy", 1.0, true)]) {
        let place = shift([rng.within(-0.5..0.5), -rng.within(1.0..1.6)]);
        xforms.push(seed_shape(rng.within(0.15..0.35), rng).then(&place).weight(rng.within(0.08..0.2)));
    }
    let mut genome = Genome::new(xforms);
    // Smaller trees beside it make a grove.
    for distance in [1.3, -2.1].into_iter().take(rng.whole(0..=2) as usize) {
        let place = [distance * rng.within(0.9..1.3), 0.0];
        let place = Affine::similarity(0.0, rng.within(0.6..0.85), place);
        genome.finals.push(twin(&flip(rng.chance(0.5)).then(&place), rng));
    }
    genome
}

fn nebula(rng: &mut BreedRng) -> Genome {
    let gust = |_| {
        let blown = xform_of(periodic_waves(0.2..0.9, rng)).affine(rng.similarity(0.55..0.95, 0.2..0.9));
        blown.mirrored(rng.chance(0.3)).weight(rng.scale(0.5..2.0)).speed(rng.within(0.2..0.5))
    };
    let mut xforms: Vec<Xform> = (0..2).map(gust).collect();
    // A rare enlargement throws faint copies far out.
    xforms.push(linear().affine(rng.similarity(1.3..2.2, 0.2..0.8)).weight(rng.within(0.2..0.5)).speed(0.4));
    let star = xform(Kind::GaussianBlur, rng.scale(0.003..0.01)).then(&shift(rng.offset(0.5..1.5)));
    xforms.push(star.weight(rng.scale(0.005..0.02)).speed(0.9));
    Genome::new(xforms)
}

fn silk(rng: &mut BreedRng) -> Genome {
    let mut genome = Genome::new(gradient());
    let ribbon = Affine::from_coefs([rng.within(0.3..1.0), 0.0, 0.0, rng.within(1.0..1.8), 0.0, 0.0]);
    for index in 0..4 {
        let mut fold = xform(Kind::Waves2, 1.0);
        for (scale, freq) in [("scalex", "freqx"), ("scaley", "freqy")] {
            let frequency = rng.scale(1.2..3.5);
            fold = fold.set(freq, frequency).set(scale, rng.signed(0.9..1.8) / frequency);
        }
        let place = rng.similarity(1.0..1.0, 0.0..2.0);
        genome.finals.push(fold.affine(if index == 0 { ribbon.then(&place) } else { place }).speed(0.0));
    }
    genome
}
