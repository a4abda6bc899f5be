//! The families of founders. Each recipe is one entry in its file's table.
//!
//! Uniformly random coefficients give formless pictures. Artists instead reuse a few structures, most
//! often a heavy xform that barely contracts, with a light seed shape for it to repeat. A recipe is one
//! such structure, with random parameters.

mod classic;
mod composed;
mod discs;
mod feathers;
mod flowing;
mod inversions;
mod lattices;
mod mosaics;
mod nature;
mod ornaments;
mod painterly;
mod recipe;
mod scenes;
mod solids;

use std::str::FromStr;

use engine::genome::{ColourModel, Genome};
use engine::variation::Kind;

use self::recipe::Recipe;
use super::colouring::assign_colours;
use super::grammar::motifs::patterned;
use super::grammar::stages::{add_final, add_link, side_view};
use super::layers::for_each_xform;
use super::names::{Family, Style, UnknownName};
use super::parts::compose;
use super::rng::BreedRng;
use super::settings::{Composition, Settings};
use crate::judge::Framing;

/// The share that a style gets of a family which it does not suit, when it is asked for.
const UNSUITED: f64 = 0.003;

fn recipes() -> impl Iterator<Item = &'static Recipe> {
    let files = [
        composed::RECIPES,
        classic::RECIPES,
        discs::RECIPES,
        feathers::RECIPES,
        flowing::RECIPES,
        inversions::RECIPES,
        lattices::RECIPES,
        painterly::RECIPES,
        mosaics::RECIPES,
        nature::RECIPES,
        ornaments::RECIPES,
        scenes::RECIPES,
        solids::RECIPES,
    ];
    files.into_iter().flatten()
}

impl Family {
    pub fn all() -> Vec<Self> {
        recipes().map(|recipe| Self(recipe.name)).collect()
    }

    fn recipe(self) -> &'static Recipe {
        recipes().find(|recipe| recipe.name == self.0).expect("a family is made only from a recipe's name")
    }

    pub fn about(self) -> &'static str {
        self.recipe().about
    }

    /// Whether it is bred when no more than two dimensions are asked for.
    pub(super) fn is_plane(self) -> bool {
        self.recipe().weights[0] > 0.0
    }

    /// Whether the grammar composes it freely. The others are its presets.
    pub fn is_composed(self) -> bool {
        composed::RECIPES.iter().any(|recipe| recipe.name == self.0)
    }

    pub(super) fn framing(self) -> Framing {
        self.recipe().framing
    }

    pub(super) fn choose(rng: &mut BreedRng) -> Self {
        let Settings { family, style, dimensions, colour_model, framing, .. } = *rng.settings;
        let all: Vec<_> = recipes().collect();
        let taste = rng.taste;
        let weight = |recipe: &&Recipe| {
            let share =
                |style| recipe.styles.iter().find(|(own, _)| *own == style).map_or(UNSUITED, |own| own.1);
            let is_unsuited = match (framing, recipe.framing) {
                (Some(Composition::Subject), Framing::Full | Framing::Crop | Framing::Given) => true,
                (Some(Composition::Fill), Framing::Subject | Framing::Upright | Framing::Whole) => true,
                // The grammar shades its parts by their place in a palette.
                _ => colour_model != ColourModel::Palette && Self(recipe.name).is_composed(),
            };
            recipe.weights[usize::from(dimensions > 2)]
                * style.map_or(1.0, share)
                * if is_unsuited { UNSUITED } else { 1.0 }
                * taste.selection_weight(recipe.name)
                * taste.leanings.of(recipe.name)
        };
        family.unwrap_or_else(|| Self(rng.weighted(&all, weight).unwrap_or(&all[0]).name))
    }

    /// The kind of view that a founder gets.
    pub(super) fn choose_framing(self, rng: &mut BreedRng) -> Framing {
        const VIEWS: &[(&str, f64, Framing)] = &[
            ("whole", 1.0, Framing::Subject),
            ("centred", 1.2, Framing::Centred),
            ("cropped", 1.0, Framing::Crop),
            ("filled", 1.0, Framing::Full),
        ];
        match (rng.settings.framing, self.framing()) {
            (Some(Composition::Subject), _) => Framing::Subject,
            (_, Framing::Given) => Framing::Given,
            (Some(Composition::Fill), _) => Framing::Full,
            (None, Framing::Any) if self.is_composed() => rng.choose("view", VIEWS),
            (None, own) => own,
        }
    }

    /// Whether its flames have an up, and so must never be laid on their side.
    pub(super) fn is_upright(self) -> bool {
        matches!(self.framing(), Framing::Upright | Framing::Subject | Framing::Given)
    }

    pub(super) fn choose_style(self, framing: Framing, rng: &mut BreedRng) -> Style {
        let option = |&(style, share): &(Style, f64)| {
            (style.name(), share * rng.taste.selection_weight(style.name()), style)
        };
        // A shallow focus closes in on the flame, which would cut a subject off.
        let suits = |(style, _): &&(Style, f64)| framing != Framing::Subject || !style.is_shallow();
        let options: Vec<_> = self.recipe().styles.iter().filter(suits).map(option).collect();
        rng.settings.style.unwrap_or_else(|| rng.choose("style", &options))
    }

    /// A flame's xforms, with their colours in the palette model.
    pub(super) fn draft(self, rng: &mut BreedRng) -> Genome {
        let recipe = self.recipe();
        rng.family = recipe.name;
        rng.last_option = "";
        let [in_plane, in_space] = recipe.weights.map(|weight| weight > 0.0);
        let asked = rng.dimensions.max(if in_plane { 2 } else { 3 });
        // The axes that the recipe knows of; any further ones are added afterwards.
        let known = if in_plane && in_space { asked } else { 2 + usize::from(in_space) };
        rng.dimensions = known;
        let mut genome = (recipe.make)(rng);
        // A recipe may use a third axis of its own accord, as for heights.
        genome.dimensions = genome.dimensions.max(known);
        if genome.finals.is_empty() && rng.chance(recipe.final_chance) {
            add_final(&mut genome, rng);
        }
        if genome.xforms.iter().all(|xform| xform.colour == [0.0]) {
            assign_colours(&mut genome, rng);
        }
        if recipe.final_chance > 0.0 {
            add_parts(&mut genome, rng);
        }
        let own = genome.dimensions;
        (rng.dimensions, genome.dimensions) = (asked.max(own), asked.max(own));
        for_each_xform(&mut genome, &mut |xform| {
            for variation in &mut xform.variations {
                if !rng.allows(variation.kind) {
                    *variation = rng.one_of(&[variation.kind], variation.weight);
                }
            }
        });
        genome.xforms.iter_mut().for_each(|xform| solids::lift(xform, own, rng));
        hold_spirals(&mut genome);
        let is_uncoloured = |speed: f64| speed == 0.0 || rng.settings.colour_model != ColourModel::Palette;
        genome
            .finals
            .iter_mut()
            .filter(|last| is_uncoloured(last.colour_speed))
            .for_each(|last| last.colour.clear());
        if asked > 2 && genome.camera.turns.is_empty() {
            genome.camera.turns = side_view(rng);
        }
        genome
    }
}

/// Now and then joins one more part to a flame that is open to them.
fn add_parts(genome: &mut Genome, rng: &mut BreedRng) {
    match rng.whole(0..=11) {
        0 | 1 => add_link(genome, rng),
        2 if genome.dimensions == 2 && rng.settings.variations.is_empty() => {
            compose::replace_motif(genome, patterned, rng)
        }
        6 => compose::add_base(genome, rng),
        _ => None,
    };
}

/// Stops loops from rotating a dominant spiral xform, which would blur the picture.
fn hold_spirals(genome: &mut Genome) {
    let total: f64 = genome.xforms.iter().map(|xform| xform.weight).sum();
    for xform in genome.xforms.iter_mut().filter(|xform| xform.weight > 0.8 * total) {
        xform.animate =
            !xform.variations.first().is_some_and(|main| matches!(main.kind, Kind::Linear | Kind::Waves2));
    }
}

impl FromStr for Family {
    type Err = UnknownName;

    fn from_str(name: &str) -> Result<Self, UnknownName> {
        UnknownName::find(name, Self::all(), Self::name)
    }
}

/// Whether the flame has an up, as a landscape or a tree does.
pub fn has_up(genome: &Genome) -> bool {
    genome.lineage.family.parse().is_ok_and(Family::is_upright)
        || genome.camera.lifts_plane()
        || !genome.layers.is_empty()
}
