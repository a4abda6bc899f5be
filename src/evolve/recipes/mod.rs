//! The families of founders. Each recipe is one entry in its file's table.
//!
//! Uniformly random coefficients give formless pictures. Artists instead reuse a few structures, most
//! often a heavy xform that barely contracts, with a light seed shape for it to repeat. A recipe is one
//! such structure, with random parameters.

mod classic;
mod discs;
mod feathers;
mod flowing;
mod inversions;
mod lattices;
mod solids;

use std::str::FromStr;

use super::Settings;
use super::operators::random_final;
use super::rng::BreedRng;
use super::settings::UnknownName;
use super::shorthand::{ball, julian, xform, xform_of};
use crate::genome::{Genome, Xform};
use crate::judge::Framing;
use crate::variation::Kind;

struct Recipe {
    name: &'static str,
    about: &'static str,
    /// How often it is tried for a plane flame, and for one of more dimensions. A recipe that is
    /// never tried in space knows only the plane, and is tilted out of it when asked for by name;
    /// one that is never tried in the plane always has three dimensions or more.
    weights: [f64; 2],
    framing: Framing,
    /// The chance of a final xform, if the recipe gives it none.
    final_chance: f64,
    make: fn(&mut BreedRng) -> Genome,
}

fn recipes() -> impl Iterator<Item = &'static Recipe> {
    let files = [
        classic::RECIPES,
        discs::RECIPES,
        feathers::RECIPES,
        flowing::RECIPES,
        inversions::RECIPES,
        lattices::RECIPES,
        solids::RECIPES,
    ];
    files.into_iter().flatten()
}

/// Which recipe.
#[derive(Clone, Copy)]
pub struct Family(&'static Recipe);

impl Family {
    pub fn all() -> Vec<Self> {
        recipes().map(Self).collect()
    }

    pub fn name(self) -> &'static str {
        self.0.name
    }

    pub fn about(self) -> &'static str {
        self.0.about
    }

    pub(super) fn choose(rng: &mut BreedRng) -> Self {
        let Settings { family, dimensions, .. } = *rng.settings;
        let (all, taste) = (Self::all(), rng.taste);
        let weight = |family: &Self| {
            family.0.weights[usize::from(dimensions > 2)] * taste.selection_weight(family.name())
        };
        family.or_else(|| rng.weighted(&all, weight).copied()).unwrap_or(all[0])
    }

    /// A flame's xforms, and how it wants to be framed.
    pub(super) fn draft(self, rng: &mut BreedRng) -> (Genome, Framing) {
        let [in_plane, in_space] = self.0.weights.map(|weight| weight > 0.0);
        let dimensions = rng.dimensions.max(if in_plane { 2 } else { 3 });
        // The axes that the recipe knows of; any further ones are added afterwards.
        let own = if in_plane && in_space { dimensions } else { 2 + usize::from(in_space) };
        rng.dimensions = own;
        let mut genome = (self.0.make)(rng);
        if genome.finals.is_empty() && rng.chance(self.0.final_chance) {
            genome.finals.push(random_final(rng));
        }
        (rng.dimensions, genome.dimensions) = (dimensions, dimensions);
        for xform in genome.xforms.iter_mut().chain(&mut genome.finals) {
            for variation in &mut xform.variations {
                if !rng.allows(variation.kind) {
                    *variation = rng.one_of(&[variation.kind], variation.weight);
                }
            }
        }
        genome.xforms.iter_mut().for_each(|xform| solids::lift(xform, own, rng));
        hold_spirals(&mut genome);
        genome.finals.iter_mut().for_each(|xform| xform.colour.clear());
        if dimensions > 2 {
            genome.camera.turns = solids::view(rng);
        }
        (genome, self.0.framing)
    }
}

/// Stops loops from rotating a dominant spiral xform, which would blur the picture.
fn hold_spirals(genome: &mut Genome) {
    let total: f64 = genome.xforms.iter().map(|xform| xform.weight).sum();
    for xform in genome.xforms.iter_mut().filter(|xform| xform.weight > 0.8 * total) {
        xform.animate =
            !xform.variations.first().is_some_and(|main| matches!(main.kind, Kind::Linear | Kind::Waves2));
    }
}

/// A plane flame from one of these recipes, for another to build on.
fn borrowed(makers: &[fn(&mut BreedRng) -> Genome], rng: &mut BreedRng) -> Genome {
    let dimensions = std::mem::replace(&mut rng.dimensions, 2);
    let genome = rng.pick(makers)(rng);
    rng.dimensions = dimensions;
    genome
}

impl FromStr for Family {
    type Err = UnknownName;

    fn from_str(name: &str) -> Result<Self, UnknownName> {
        let found = recipes().find(|recipe| recipe.name == name).map(Self);
        found.ok_or_else(|| UnknownName(recipes().map(|recipe| recipe.name).collect()))
    }
}

impl std::fmt::Debug for Family {
    fn fmt(&self, formatter: &mut std::fmt::Formatter) -> std::fmt::Result {
        formatter.write_str(self.name())
    }
}

/// A small solid shape about the origin, for the other xforms to repeat. It sets the colour.
fn seed_shape(radius: f64, rng: &mut BreedRng) -> Xform {
    let shape = match rng.whole(0..=9) {
        0 => ball(radius),
        // Off centre, the blur lights the ball from one side.
        1..=3 => ball(radius).placed(0.0, 0.0, [0.0, -rng.within(1.5..3.0)]),
        5 => xform(Kind::Blur, radius),
        6 if rng.dimensions == 2 => julian(Kind::Julian, radius, f64::from(rng.whole(8..=24)), -1.0),
        7 if rng.dimensions == 2 => {
            xform_of(rng.one_of(&[Kind::Flower, Kind::Pie], radius)).plus(Kind::PreBlur, 3.0)
        }
        _ => xform(Kind::Bubble, radius).affine(rng.similarity(0.6..2.0, 0.0..0.01)),
    };
    shape.speed(rng.within(0.7..1.0))
}

/// The colour speed at which a heavy xform takes points across the palette in the steps that it
/// usually runs for: `odds` is its weight over all the others'.
fn slow(odds: f64, rng: &mut BreedRng) -> f64 {
    (rng.scale(0.5..1.3) / (odds + 1.0)).min(0.5)
}
