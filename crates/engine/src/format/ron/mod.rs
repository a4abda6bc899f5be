//! The native format.
//!
//! serde reads it, through the derives on the genome's types, so their field names are part of
//! the format. It is written by hand: ids are hashes of the text, which must therefore not change
//! with a library's idea of layout.

mod layout;
mod read;
#[cfg(test)]
mod tests;
mod values;
mod write;
mod write_xform;

use sha2::{Digest, Sha256};

pub use read::{from_ron, is_start, read};
pub use write::{to_ron, to_ron_list};

use crate::genome::Genome;

/// Twelve hex digits of a hash of everything in the genome.
pub fn genome_id(genome: &Genome) -> String {
    Sha256::digest(to_ron(genome))[..6].iter().map(|byte| format!("{byte:02x}")).collect()
}
