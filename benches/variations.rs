//! The variations benchmark.

fn main() {}
