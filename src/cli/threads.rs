//! The pool of threads that a command works on.

use std::num::NonZeroUsize;

use anyhow::Context;
use rayon::ThreadPoolBuilder;

const REFUSED: &str = "cannot start that many threads; lower --threads";

/// More than any machine has cores for. Each thread costs a stack, and often a histogram.
const MAX_THREADS: usize = 4096;

/// Reads `--threads`.
pub fn count(text: &str) -> Result<NonZeroUsize, String> {
    let count = text.parse().ok().filter(|count: &NonZeroUsize| count.get() <= MAX_THREADS);
    count.ok_or_else(|| format!("use a number from 1 to {MAX_THREADS}"))
}

/// With no `count`, rayon's default. Left to start by itself, rayon would panic where this gives an error.
pub fn start(count: Option<NonZeroUsize>) -> anyhow::Result<()> {
    let pool = ThreadPoolBuilder::new().num_threads(count.map_or(0, NonZeroUsize::get));
    pool.build_global().context(REFUSED)
}

/// As [`start`], but if there is a thread for every core, each keeps to its own.
///
/// In a virtual machine, Linux often wakes two threads on one core and leaves another idle for
/// 10 ms, which is half of a small render. Any other number of threads is left to move, or
/// programs that run side by side would crowd the same cores.
#[cfg(target_os = "linux")]
pub fn start_spread(count: Option<NonZeroUsize>) -> anyhow::Result<()> {
    use rustix::thread::{CpuSet, sched_getaffinity, sched_setaffinity};

    let allowed = sched_getaffinity(None).unwrap_or_default();
    let cores: Vec<_> = (0..CpuSet::MAX_CPU).filter(|&core| allowed.is_set(core)).collect();
    let Some(count) = count.or_else(default_count).filter(|count| count.get() == cores.len()) else {
        return start(count);
    };
    let pool = ThreadPoolBuilder::new().num_threads(count.get()).spawn_handler(|worker| {
        let mut own = CpuSet::new();
        own.set(cores[worker.index()]);
        let work = move || {
            // Where the system refuses, the thread works all the same.
            sched_setaffinity(None, &own).ok();
            worker.run();
        };
        std::thread::Builder::new().spawn(work).map(drop)
    });
    pool.build_global().context(REFUSED)
}

#[cfg(not(target_os = "linux"))]
pub use start as start_spread;

/// How many threads rayon would start, unless its own variable tells it.
#[cfg(target_os = "linux")]
fn default_count() -> Option<NonZeroUsize> {
    std::thread::available_parallelism().ok().filter(|_| std::env::var_os("RAYON_NUM_THREADS").is_none())
}
