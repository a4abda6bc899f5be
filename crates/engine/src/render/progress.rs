//! Watching and stopping a render from another thread.

use std::sync::Arc;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::atomic::{AtomicU8, AtomicU64};

/// The whole of a render, in the units that are counted.
const WHOLE: f64 = (1u64 << 52) as f64;
/// The bits of the requests.
pub const CANCEL: u8 = 1;
const FINISH: u8 = 2;

/// How far a render has come, and the way to stop it.
#[derive(Debug, Default)]
pub struct Progress {
    done: AtomicU64,
    pub(super) requests: Arc<AtomicU8>,
}

impl Progress {
    /// From 0 to 1.
    pub fn fraction(&self) -> f64 {
        (self.done.load(Relaxed) as f64 / WHOLE).min(1.0)
    }

    /// Makes the render stop soon, with no picture.
    pub fn cancel(&self) {
        self.requests.fetch_or(CANCEL, Relaxed);
    }

    /// Makes the render stop sampling and return the picture so far, at the correct brightness.
    pub fn finish(&self) {
        self.requests.fetch_or(FINISH, Relaxed);
    }

    #[doc(hidden)]
    pub fn is_cancelled(&self) -> bool {
        self.requests.load(Relaxed) & CANCEL != 0
    }

    #[doc(hidden)]
    pub fn is_finishing(&self) -> bool {
        self.requests.load(Relaxed) & FINISH != 0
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
