//! What the benchmarks use.
