//! Makes new flames: founders from recipes, children by mutation and crossover, and whole
//! generations chosen from many candidates.
//!
//! Recipes and operators often give poor flames. Rejecting those is cheaper than avoiding them, because
//! a candidate is finished and judged in about two milliseconds.

mod aim;
pub mod archive;
mod candidate;
mod colouring;
#[cfg(test)]
mod compose_tests;
#[cfg(test)]
mod format_tests;
mod generation;
mod grammar;
mod kriging;
mod layers;
mod lens;
mod linear;
mod names;
mod oklch;
mod operators;
mod palettes;
mod parts;
#[cfg(test)]
mod range_tests;
mod recipes;
mod request;
mod rng;
mod selection;
mod settings;
mod shorthand;
mod styles;
mod taste;
#[cfg(test)]
mod tests;
mod tidy;
mod xaos;

pub use candidate::{Candidate, Parent, another_palette, cross, in_style, mutant, random, trial};
pub use generation::{MAX_PARENTS, children, next_generation};
pub use names::{Family, Operator, Style};
pub use operators::dissimilarity;
pub use recipes::has_up;
pub use request::{Rated, Request};
pub use rng::Choice;
pub use settings::{Composition, Locks, Settings, Strength};
pub use taste::Taste;
