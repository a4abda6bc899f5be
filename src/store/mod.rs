//! A population on disk: the one place where rating and breeding meet files.
//!
//! Genomes are files that never change, and all that does change is an append-only journal. So a
//! crash can cost only a line that nobody has seen yet, opening reads one file however many
//! genomes there are, and a folder can be read, copied and merged with ordinary tools. A database
//! would give the first two and lose the third.

mod archive;
pub mod bench;
mod error;
mod event;
mod finds;
mod found;
mod history;
mod journal;
mod lock;
mod looks;
mod merge;
mod palettes;
mod plan;
mod population;
mod shelf;
#[cfg(test)]
mod tests;

pub use archive::{Archive, Find, Line};
pub use error::StoreError;
pub use event::Render;
pub use finds::Index;
pub use history::{BREEDS, TOP_RATING};
pub use merge::Merged;
pub use plan::{Brood, Parents, Plan};
pub use population::Population;

/// The newest format of the journal and the archive that this program reads, and the one it writes.
const FORMAT: u32 = 1;
