//! Judges flames, breeds them, stores populations, searches unattended and animates.
//!
//! This crate is a part of `flamebreed`, and promises nothing: any release may change any item. Use the
//! `flamebreed` crate, whose interface is kept.

// Each module uses only those above it.

pub mod judge;

pub mod evolve;

pub mod animate;

pub mod store;

pub mod plan;

pub mod search;

#[cfg(test)]
mod testing;
