//! A population on disk: its genomes, ratings and generations, and the search's finds.
//!
//! Genomes are files that never change, and all that does change is an append-only journal. So a
//! crash can cost only a line that nobody has seen yet, opening reads one file however many
//! genomes there are, and a folder can be read, copied and merged with ordinary tools. A database
//! would give the first two and lose the third.

mod content;
mod drafts;
mod error;
mod event;
mod finds;
mod found;
mod history;
mod journal;
mod likest;
mod lock;
mod lookup;
mod merge;
mod names;
mod palettes;
mod population;
mod prune;
mod queue;
mod sets;
mod snapshot;
#[cfg(test)]
mod tests;
mod trait_cache;

pub use content::is_id;
pub use drafts::{Draft, DraftFile};
pub use error::StoreError;
pub use event::{Event, Generation, Render};
pub use finds::Index;
pub use history::{BREEDS, History, TOP_RATING, distinct};
pub use merge::Merged;
pub use population::Population;
pub use snapshot::{Measured, Snapshot};

/// The newest format of the journal and the archive that this program reads, and the one it writes.
const FORMAT: u32 = 1;
