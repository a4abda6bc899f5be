//! How an operator is defined, and which xforms it may change.

use engine::genome::{Genome, Xform};

use crate::evolve::rng::BreedRng;

/// No operator grows an xform past this many variations.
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
    pub about: &'static str,
    pub changes: Aspect,
    /// How often it is tried, relative to the others.
    pub weight: f64,
    /// True if its change is large at any strength. It is then rare at low strengths.
    pub is_large: bool,
    /// False if it would open gaps and overlaps in an exact tiling. It is then rare on one.
    pub keeps_tiling: bool,
    pub action: Action,
}

/// Gives `None`, having changed nothing, if it does not apply to the flame.
pub enum Action {
    /// Is given the flame, or any one of its layers or subflames.
    Mutate(fn(&mut Genome, &mut BreedRng) -> Option<()>),
    /// Is given only the whole flame.
    Whole(fn(&mut Genome, &mut BreedRng) -> Option<()>),
    Cross(fn(&mut Genome, &Genome, &mut BreedRng) -> Option<()>),
}

/// The xforms that operators may change: all but those that make a symmetry.
pub fn mutable_xforms(genome: &mut Genome) -> impl Iterator<Item = &mut Xform> {
    genome.xforms.iter_mut().filter(|xform| !xform.is_symmetry())
}

pub fn mutable_indices(genome: &Genome) -> Vec<usize> {
    (0..genome.xforms.len()).filter(|&index| !genome.xforms[index].is_symmetry()).collect()
}
