//! The animate benchmark.

fn main() {}
