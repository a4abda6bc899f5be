//! The ways in which a child differs from its parents. Each is one entry in its file's table.

mod colour;
mod composition;
mod crossover;
mod definition;
mod geometry;
mod nesting;
mod structure;

use std::str::FromStr;

pub use self::crossover::dissimilarity;
use self::definition::Action;
#[cfg(test)]
pub use self::definition::MAX_VARIATIONS;
pub use self::definition::{Aspect, Definition};
use super::layers::{change_any, systems};
use engine::genome::Genome;

use super::names::{Operator, UnknownName};
use super::parts::covers::is_tiling;
use super::rng::BreedRng;
use super::settings::Strength;

/// What the weight of an operator that would break a tiling is multiplied by, on a tiling.
const BREAKS_TILING: f64 = 0.05;
/// Unless the user asks for the cross, its parents have at most this many systems between them.
const MAX_JOINED: usize = 4;

fn definitions() -> impl Iterator<Item = &'static Definition> {
    [
        geometry::OPERATORS,
        structure::OPERATORS,
        composition::OPERATORS,
        colour::OPERATORS,
        crossover::OPERATORS,
        nesting::OPERATORS,
    ]
    .into_iter()
    .flatten()
}

impl Operator {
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

    /// What it does; `None` for a group.
    pub fn about(self) -> Option<&'static str> {
        definitions().find(|definition| definition.name == self.0).map(|definition| definition.about)
    }

    /// Whether it needs two parents.
    pub fn is_cross(self) -> bool {
        definitions().any(|definition| self.covers(definition) && definition.is_cross())
    }

    /// Whether it is a cross that keeps both parents whole.
    pub(super) fn shows_both(self) -> bool {
        [Self::NEST, Self::PAINT, Self::LAYER].contains(&self)
    }

    fn covers(self, definition: &Definition) -> bool {
        definition.name.strip_prefix(self.0).is_some_and(|rest| rest.is_empty() || rest.starts_with('-'))
    }
}

impl FromStr for Operator {
    type Err = UnknownName;

    fn from_str(name: &str) -> Result<Self, UnknownName> {
        UnknownName::find(name, Self::all(), Self::name)
    }
}

impl Definition {
    fn is_cross(&self) -> bool {
        matches!(self.action, Action::Cross(_))
    }
}

/// Changes the flame by one operator or a few, and says which; `None` if none applies. A flame that
/// `is_bred` is redrawn only when that is asked for, since all that was bred into it would be lost.
pub fn apply(
    genome: &mut Genome,
    mate: Option<&Genome>,
    is_bred: bool,
    rng: &mut BreedRng,
) -> Option<Vec<&'static Definition>> {
    let may_redraw = !is_bred || rng.settings.operator.is_some();
    let may_join =
        rng.settings.operator.is_some() || mate.is_some_and(|mate| are_worth_joining(genome, mate));
    let is_open = |first: &Definition| match Operator(first.name) {
        Operator::REDRAW => may_redraw,
        operator => may_join || !operator.shows_both(),
    };
    let first = apply_one(genome, mate, is_open, rng)?;
    let mut applied = vec![first];
    if rng.settings.operator.is_none() && !Operator(first.name).shows_both() {
        let amount = rng.settings.strength.amount();
        let boost = rng.settings.strength >= Strength::Normal && !first.is_large && rng.chance(0.2 * amount);
        // A change of camera alone is too small for a child.
        if boost || first.changes == Aspect::Camera {
            applied.extend(apply_one(
                genome,
                None,
                |next| next.changes == Aspect::Shape && next.name != first.name && !next.is_large,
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

/// Applies the `palette` operator, whatever the settings say of operators.
pub fn repaint(genome: &mut Genome, rng: &mut BreedRng) -> Option<&'static Definition> {
    let definition = definitions().find(|definition| definition.name == Operator::PALETTE.name())?;
    let Action::Mutate(mutate) = definition.action else { return None };
    mutate(genome, rng).map(|()| definition)
}

/// Whether two flames are unlike and simple enough to be kept whole in one child. Joining relatives, or flames
/// that were joined already, would pile copies on copies in every generation.
fn are_worth_joining(genome: &Genome, mate: &Genome) -> bool {
    let are_kin = !genome.lineage.family.is_empty() && genome.lineage.family == mate.lineage.family;
    !are_kin && systems(genome) + systems(mate) <= MAX_JOINED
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
    let tiles = is_tiling(genome);
    let mut untried: Vec<&Definition> = definitions().filter(allowed).collect();
    loop {
        let definition = *rng.weighted(&untried, |definition| {
            let boost = if definition.is_large { settings.strength.amount().powi(2).min(2.0) } else { 1.0 };
            let care = if tiles && !definition.keeps_tiling { BREAKS_TILING } else { 1.0 };
            definition.weight.max(1e-6) * boost * care * taste.selection_weight(definition.name)
        })?;
        let done = match definition.action {
            Action::Mutate(mutate) => change_any(genome, definition.changes == Aspect::Shape, rng, mutate),
            Action::Whole(mutate) => mutate(genome, rng),
            Action::Cross(cross) => cross(genome, mate?, rng),
        };
        if done.is_some() {
            return Some(definition);
        }
        untried.retain(|other| other.name != definition.name);
    }
}
