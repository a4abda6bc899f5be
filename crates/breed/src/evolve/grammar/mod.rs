//! The grammar that composes founders: a structure, a motif for it to repeat, links, finals and depth.
//!
//! A slot for a variation takes any whose measured [`Role`] suits it, and each part is brought to unit size,
//! so that any part fits any other. Every choice is weighted by what a long random run showed of it.

mod choice;
pub mod form;
pub mod grounds;
pub mod motifs;
pub mod patterns;
mod points;
mod roles;
pub mod stages;
pub mod structures;
pub mod subjects;
pub mod warps;

pub use roles::Role;
