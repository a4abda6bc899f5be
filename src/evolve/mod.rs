//! Makes new flames: founders from recipes, children by mutation and crossover, and whole
//! generations chosen from many candidates.
//!
//! Recipes and operators are bold and often wrong. That is cheaper than making them careful,
//! because a candidate is finished and judged in about two milliseconds, and only the best are shown.

pub mod bench;
mod candidate;
mod colouring;
mod draw;
mod generation;
mod operators;
mod palettes;
mod recipes;
mod selection;
mod settings;
mod shorthand;
mod taste;
#[cfg(test)]
mod tests;
mod tidy;

pub use candidate::{Candidate, Parent, another_palette, cross, mutant, random};
pub use generation::{Rated, Request, children, next_generation};
pub use operators::Operator;
pub use recipes::Family;
pub use settings::{Locks, Settings, Strength};
pub use taste::Taste;
