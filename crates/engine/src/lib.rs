//! Flames as data, the renderer, and the file formats.
//!
//! This crate is a part of `flamebreed`, and promises nothing: any release may change any item. Use the
//! `flamebreed` crate, whose interface is kept.

// Each module uses only those above it.

pub use kernels::{simd, variation};

mod memory;

pub mod genome;

pub mod render;

pub mod format;

#[cfg(test)]
mod testing;
