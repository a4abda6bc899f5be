//! Makes new flames: founders from recipes, children by mutation and crossover, and whole
//! generations chosen from many candidates.
//!
//! Recipes and operators often give poor flames. Rejecting those is cheaper than avoiding them, because
//! a candidate is finished and judged in about two milliseconds.

pub mod archive;
pub mod bench;
mod candidate;
mod colouring;
mod generation;
mod operators;
mod palettes;
mod recipes;
mod rng;
mod selection;
mod settings;
mod shorthand;
mod taste;
#[cfg(test)]
mod tests;
mod tidy;

pub use candidate::{Candidate, Parent, another_palette, cross, mutant, random};
pub use generation::{MAX_PARENTS, Rated, Request, children, next_generation};
pub use operators::{Operator, dissimilarity};
pub use recipes::Family;
pub use settings::{Locks, Settings, Strength};
pub use taste::Taste;
