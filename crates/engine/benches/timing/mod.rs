//! The clock that the benchmarks share.

use std::hint::black_box;
use std::time::Instant;

/// Seconds that the quickest of several runs takes, which is the one least disturbed.
pub fn best_of<R>(runs: usize, mut work: impl FnMut() -> R) -> f64 {
    let mut timed = || {
        let start = Instant::now();
        black_box(work());
        start.elapsed().as_secs_f64()
    };
    (0..runs).map(|_| timed()).fold(f64::INFINITY, f64::min)
}
