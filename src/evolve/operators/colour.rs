//! Operators that change only colour.

use super::Action::Mutate;
use super::Aspect::Colours;
use super::{Definition, shapers};
use crate::evolve::colouring::{deal, paint};
use crate::evolve::draw::Draw;
use crate::evolve::palettes::Scheme;
use crate::genome::{ColourModel, Genome};

pub const OPERATORS: &[Definition] = &[
    Definition {
        name: "palette",
        about: "another palette: the user's, a built-in or a generated one",
        changes: Colours,
        weight: 1.5,
        leaps: true,
        action: Mutate(|genome, draw| repaint(genome, draw, |scheme, draw| *scheme = Scheme::random(draw))),
    },
    Definition {
        name: "colour-hue",
        about: "turns the palette's hues",
        changes: Colours,
        weight: 0.7,
        leaps: false,
        action: Mutate(|genome, draw| {
            repaint(genome, draw, |scheme, draw| scheme.turn_hues(draw.step(35.0)))
        }),
    },
    Definition {
        name: "colour-order",
        about: "moves the palette's colours to other parts of the picture",
        changes: Colours,
        weight: 0.8,
        leaps: true,
        action: Mutate(|genome, draw| repaint(genome, draw, Scheme::rearrange)),
    },
    Definition {
        name: "colour-accent",
        about: "replaces a third of the palette with colours from another",
        changes: Colours,
        weight: 0.8,
        leaps: false,
        action: Mutate(|genome, draw| {
            repaint(genome, draw, |scheme, draw| {
                let (count, accent) = (scheme.keys.len(), Scheme::random(draw).keys);
                let start = draw.any(0..count).unwrap_or(0);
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
        leaps: false,
        action: Mutate(|genome, draw| {
            (genome.colour_model != ColourModel::Grey).then_some(())?;
            let recoloured = shapers(genome).map(|xform| {
                for component in &mut xform.colour {
                    *component = (*component + draw.step(0.25)).clamp(0.0, 1.0);
                }
                xform.colour_speed = (xform.colour_speed * draw.step(0.5).exp()).min(1.0);
            });
            recoloured.last()
        }),
    },
    Definition {
        name: "model",
        about: "another colour model; used only when asked for",
        changes: Colours,
        weight: 0.0,
        leaps: true,
        action: Mutate(|genome, draw| {
            use ColourModel::{HueSaturation, Palette, Rgb, Shares};
            let others =
                [Palette, HueSaturation, Rgb, Shares].into_iter().filter(|&m| m != genome.colour_model);
            genome.colour_model = draw.any(others)?;
            genome.finals.iter_mut().for_each(|xform| xform.colour.clear());
            deal(genome, draw);
            Some(())
        }),
    },
];

pub fn repaint(genome: &mut Genome, draw: &mut Draw, change: impl Fn(&mut Scheme, &mut Draw)) -> Option<()> {
    (genome.colour_model != ColourModel::Grey).then_some(())?;
    let own = Scheme::of(&genome.palette);
    let scheme = Scheme::liked(draw, |draw| {
        let mut scheme = own.clone();
        change(&mut scheme, draw);
        scheme
    });
    paint(genome, scheme, draw);
    Some(())
}
