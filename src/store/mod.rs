//! The `store` module.

pub mod bench;
