//! Vector code, and the variations. They are a crate of their own so that they are compiled once,
//! however often the renderer is.
//!
//! This crate is a part of `flamebreed`, and promises nothing: any release may change any item. Use the
//! `flamebreed` crate, whose interface is kept.

pub mod simd;

pub mod variation;
