//! The `render` module.

pub mod bench;
