//! The breeding benchmark.

fn main() {}
