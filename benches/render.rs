//! The render benchmark.

fn main() {}
