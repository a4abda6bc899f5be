//! The `search` module.

pub mod bench;
