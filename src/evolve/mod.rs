//! The `evolve` module.

pub mod bench;
