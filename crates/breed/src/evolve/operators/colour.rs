//! Operators that change only colour.

use engine::genome::{ColourModel, Genome};

use super::definition::Action::{Mutate, Whole};
use super::definition::Aspect::Colours;
use super::definition::{Definition, mutable_xforms};
use crate::evolve::colouring::{assign_colours, paint, paint_anew, restyle};
use crate::evolve::names::{Operator, Style};
use crate::evolve::palettes::Scheme;
use crate::evolve::rng::BreedRng;

pub const OPERATORS: &[Definition] = &[
    Definition {
        name: "palette",
        about: "another palette: the user's, a built-in or a generated one",
        changes: Colours,
        weight: 1.5,
        is_large: true,
        keeps_tiling: true,
        action: Mutate(|genome, rng| {
            (genome.colour_model != ColourModel::Grey).then(|| paint_anew(genome, rng))
        }),
    },
    Definition {
        name: "colour-hue",
        about: "turns the palette's hues",
        changes: Colours,
        weight: 0.7,
        is_large: false,
        keeps_tiling: true,
        action: Mutate(|genome, rng| repaint(genome, rng, |scheme, rng| scheme.turn_hues(rng.step(35.0)))),
    },
    Definition {
        name: "colour-order",
        about: "moves the palette's colours to other parts of the picture",
        changes: Colours,
        weight: 0.8,
        is_large: true,
        keeps_tiling: true,
        action: Mutate(|genome, rng| repaint(genome, rng, Scheme::rearrange)),
    },
    Definition {
        name: "colour-accent",
        about: "replaces a third of the palette with colours from another",
        changes: Colours,
        weight: 0.8,
        is_large: false,
        keeps_tiling: true,
        action: Mutate(|genome, rng| {
            let moods = Style::of(genome).definition().moods;
            repaint(genome, rng, |scheme, rng| {
                let (count, accent) = (scheme.keys.len(), Scheme::random(moods, rng).keys);
                let start = rng.any(0..count).unwrap_or(0);
                for (offset, key) in accent.into_iter().take(count.div_ceil(3)).enumerate() {
                    scheme.keys[(start + offset) % count] = key;
                }
                scheme.name.clear();
            })
        }),
    },
    Definition {
        name: "colour-xforms",
        about: "changes the xforms' colours, in every component, and their colour speeds",
        changes: Colours,
        weight: 0.8,
        is_large: false,
        keeps_tiling: true,
        action: Mutate(|genome, rng| {
            (genome.colour_model != ColourModel::Grey).then_some(())?;
            let recoloured = mutable_xforms(genome).map(|xform| {
                for component in &mut xform.colour {
                    *component = (*component + rng.step(0.25)).clamp(0.0, 1.0);
                }
                xform.colour_speed = (xform.colour_speed * rng.step(0.5).exp()).min(1.0);
            });
            recoloured.last()
        }),
    },
    Definition {
        name: Operator::STYLE.0,
        about: "another style of finish",
        changes: Colours,
        weight: 0.25,
        is_large: true,
        keeps_tiling: true,
        action: Whole(|genome, rng| {
            let own = Style::of(genome);
            let is_open = |style: &Style| {
                *style != own && !(rng.settings.locks.camera && (own.is_shallow() || style.is_shallow()))
            };
            let others: Vec<Style> = Style::all().into_iter().filter(is_open).collect();
            let style = rng.any(others)?;
            let keeps_hues = rng.chance(0.35);
            restyle(genome, style, keeps_hues, rng);
            Some(())
        }),
    },
    Definition {
        name: "model",
        about: "another colour model; used only when asked for",
        changes: Colours,
        weight: 0.0,
        is_large: true,
        keeps_tiling: true,
        action: Whole(|genome, rng| {
            use ColourModel::{HueSaturation, Palette, Rgb, Shares};
            let others =
                [Palette, HueSaturation, Rgb, Shares].into_iter().filter(|&m| m != genome.colour_model);
            genome.colour_model = rng.any(others)?;
            genome.finals.iter_mut().for_each(|xform| xform.colour.clear());
            assign_colours(genome, rng);
            Some(())
        }),
    },
];

pub fn repaint(
    genome: &mut Genome,
    rng: &mut BreedRng,
    change: impl Fn(&mut Scheme, &mut BreedRng),
) -> Option<()> {
    (genome.colour_model != ColourModel::Grey).then_some(())?;
    let own = Scheme::of(&genome.palette);
    let scheme = Scheme::liked(rng, |rng| {
        let mut scheme = own.clone();
        change(&mut scheme, rng);
        scheme
    });
    paint(genome, scheme, rng);
    Some(())
}
