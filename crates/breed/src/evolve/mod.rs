//! Makes new flames: founders from recipes, children by mutation and crossover, and whole
//! generations chosen from many candidates.
//!
//! Recipes and operators often give poor flames. Rejecting those is cheaper than avoiding them, because
//! a candidate is finished and judged in a few milliseconds.

mod aim;
pub mod archive;
pub mod atlas;
mod candidate;
mod colouring;
#[cfg(test)]
mod compose_tests;
#[cfg(test)]
mod format_tests;
mod generation;
mod grammar;
pub mod groups;
mod kriging;
mod layers;
mod leanings;
mod lens;
mod linear;
mod look;
mod names;
mod operators;
mod palettes;
mod parent;
mod parts;
#[cfg(test)]
mod range_tests;
mod recipes;
mod request;
mod rng;
pub mod samples;
mod selection;
mod settings;
mod shorthand;
mod styles;
mod taste;
#[cfg(test)]
mod tests;
mod tidy;
#[cfg(test)]
mod wish_tests;
mod xaos;

pub use candidate::{Candidate, another_palette, child, in_style, random, trial};
pub use generation::{MAX_PARENTS, children, next_generation};
pub use leanings::Leanings;
pub use look::dressed;
pub use names::{Family, Operator, Style};
pub use operators::dissimilarity;
pub use parent::Parent;
pub use recipes::has_up;
pub use request::{Rated, Request};
pub use rng::Choice;
pub use settings::{Composition, Locks, Settings, Strength};
pub use taste::{Taste, WISH};
