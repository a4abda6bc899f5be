//! The ways in which a child differs from its parents. Each is one entry in its file's table.

mod colour;
mod crossover;
mod geometry;
mod structure;

use std::str::FromStr;

use super::Strength;
use super::rng::BreedRng;
use super::settings::UnknownName;
use crate::genome::{Genome, Xform};

pub use crossover::dissimilarity;
pub use structure::{random_final, symmetry};

/// No operator grows a flame past this many xforms, or an xform past this many variations.
pub const MAX_XFORMS: usize = 8;
pub const MAX_VARIATIONS: usize = 3;

/// What an operator changes, and a lock keeps.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Aspect {
    Shape,
    Colours,
    Camera,
}

pub struct Definition {
    pub name: &'static str,
    about: &'static str,
    pub changes: Aspect,
    /// How often it is tried, relative to the others.
    weight: f64,
    /// True if its change is large at any strength. It is then rare at low strengths.
    is_large: bool,
    action: Action,
}

/// Gives `None`, having changed nothing, if it does not apply to the flame.
enum Action {
    Mutate(fn(&mut Genome, &mut BreedRng) -> Option<()>),
    Cross(fn(&mut Genome, &Genome, &mut BreedRng) -> Option<()>),
}

fn definitions() -> impl Iterator<Item = &'static Definition> {
    [geometry::OPERATORS, structure::OPERATORS, colour::OPERATORS, crossover::OPERATORS].into_iter().flatten()
}

/// One operator, or all those whose names start with one word: `final` is `final-add`,
/// `final-change` and `final-remove`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Operator(&'static str);

impl Operator {
    pub const PALETTE: Self = Self("palette");
    pub const SYMMETRY: Self = Self("symmetry");
    pub const FINAL: Self = Self("final");
    pub const CROSS: Self = Self("cross");
    pub(super) const REFRAME: Self = Self("camera-reframe");

    /// Every operator, each group just before its members.
    pub fn all() -> Vec<Self> {
        let mut all = Vec::new();
        for name in definitions().flat_map(|entry| entry.name.split('-').take(1).chain([entry.name])) {
            if !all.contains(&Self(name)) {
                all.push(Self(name));
            }
        }
        all
    }

    pub fn name(self) -> &'static str {
        self.0
    }

    /// What it does; `None` for a group.
    pub fn about(self) -> Option<&'static str> {
        definitions().find(|definition| definition.name == self.0).map(|definition| definition.about)
    }

    /// Whether it needs two parents.
    pub fn is_cross(self) -> bool {
        definitions().any(|definition| self.covers(definition) && definition.is_cross())
    }

    fn covers(self, definition: &Definition) -> bool {
        definition.name.strip_prefix(self.0).is_some_and(|rest| rest.is_empty() || rest.starts_with('-'))
    }
}

impl FromStr for Operator {
    type Err = UnknownName;

    fn from_str(name: &str) -> Result<Self, UnknownName> {
        let all = Self::all();
        let found = all.iter().copied().find(|operator| operator.0 == name);
        found.ok_or_else(|| UnknownName(all.into_iter().map(Self::name).collect()))
    }
}

impl Definition {
    fn is_cross(&self) -> bool {
        matches!(self.action, Action::Cross(_))
    }
}

/// Changes the flame by one operator or a few, and says which; `None` if none applies.
pub fn apply(
    genome: &mut Genome,
    mate: Option<&Genome>,
    rng: &mut BreedRng,
) -> Option<Vec<&'static Definition>> {
    let mut applied = vec![apply_one(genome, mate, |_| true, rng)?];
    let first = applied[0];
    if rng.settings.operator.is_none() {
        let amount = rng.settings.strength.amount();
        let boost = rng.settings.strength >= Strength::Normal && rng.chance(0.3 * amount);
        // A change of camera alone is too small for a child.
        if boost || first.changes == Aspect::Camera {
            applied.extend(apply_one(
                genome,
                None,
                |next| next.changes == Aspect::Shape && next.name != first.name,
                rng,
            ));
        }
        // Without this, nearly all children would have their parent's colours.
        if first.changes != Aspect::Colours && rng.chance(0.4 * amount) {
            applied.extend(apply_one(genome, None, |next| next.changes == Aspect::Colours, rng));
        }
    }
    Some(applied)
}

fn apply_one(
    genome: &mut Genome,
    mate: Option<&Genome>,
    wanted: impl Fn(&Definition) -> bool,
    rng: &mut BreedRng,
) -> Option<&'static Definition> {
    let (settings, taste) = (rng.settings, rng.taste);
    let allowed = |definition: &&Definition| match (settings.operator, definition.changes) {
        _ if definition.is_cross() != mate.is_some() || !wanted(definition) => false,
        (Some(operator), _) => operator.covers(definition),
        (None, _) if definition.weight == 0.0 => false,
        (None, Aspect::Shape) => !settings.locks.shape,
        (None, Aspect::Colours) => !settings.locks.colours,
        (None, Aspect::Camera) => !settings.locks.camera,
    };
    let mut untried: Vec<&Definition> = definitions().filter(allowed).collect();
    loop {
        let definition = *rng.weighted(&untried, |definition| {
            let boost = if definition.is_large { settings.strength.amount().powi(2).min(2.0) } else { 1.0 };
            definition.weight.max(1e-6) * boost * taste.selection_weight(definition.name)
        })?;
        let done = match definition.action {
            Action::Mutate(mutate) => mutate(genome, rng),
            Action::Cross(cross) => cross(genome, mate?, rng),
        };
        if done.is_some() {
            return Some(definition);
        }
        untried.retain(|other| other.name != definition.name);
    }
}

/// The xforms that operators may change: all but those that make a symmetry.
fn mutable_xforms(genome: &mut Genome) -> impl Iterator<Item = &mut Xform> {
    genome.xforms.iter_mut().filter(|xform| !xform.is_symmetry())
}

fn mutable_indices(genome: &Genome) -> Vec<usize> {
    (0..genome.xforms.len()).filter(|&index| !genome.xforms[index].is_symmetry()).collect()
}

/// Takes an xform out, and its column out of every xaos row.
fn remove_xform(genome: &mut Genome, index: usize) {
    genome.xforms.remove(index);
    for xform in genome.xforms.iter_mut().filter(|xform| index < xform.xaos.len()) {
        xform.xaos.remove(index);
    }
}
