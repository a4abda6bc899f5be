//! Watching and stopping a render from another thread.

use std::sync::atomic::Ordering::Relaxed;
use std::sync::atomic::{AtomicBool, AtomicU64};

/// The whole of a render, in the units that are counted.
const WHOLE: f64 = (1u64 << 52) as f64;

/// How far a render has come, and the way to stop it.
#[derive(Debug, Default)]
pub struct Progress {
    done: AtomicU64,
    cancelled: AtomicBool,
    finishing: AtomicBool,
}

impl Progress {
    /// From 0 to 1.
    pub fn fraction(&self) -> f64 {
        (self.done.load(Relaxed) as f64 / WHOLE).min(1.0)
    }

    /// Makes the render stop soon, with no picture.
    pub fn cancel(&self) {
        self.cancelled.store(true, Relaxed);
    }

    /// Makes the render stop sampling and return the picture so far, at the correct brightness.
    pub fn finish(&self) {
        self.finishing.store(true, Relaxed);
    }

    #[doc(hidden)]
    pub fn is_cancelled(&self) -> bool {
        self.cancelled.load(Relaxed)
    }

    #[doc(hidden)]
    pub fn is_finishing(&self) -> bool {
        self.finishing.load(Relaxed)
    }

    #[doc(hidden)]
    pub fn add(&self, fraction: f64) {
        self.done.fetch_add((fraction * WHOLE) as u64, Relaxed);
    }

    #[doc(hidden)]
    pub fn set(&self, fraction: f64) {
        self.done.store((fraction * WHOLE) as u64, Relaxed);
    }
}
