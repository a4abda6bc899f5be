//! The `animate` module.

pub mod bench;
