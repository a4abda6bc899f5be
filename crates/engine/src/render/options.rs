//! Render options and errors.

use std::time::Duration;

use thiserror::Error;

use crate::genome::limits::InvalidGenome;

/// How to render. Start from the default or from [`RenderOptions::seeded`], and set fields.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct RenderOptions {
    /// The same seed gives the same picture at any thread count.
    pub seed: u64,
    /// Gives the picture an alpha channel in place of the background.
    pub transparent: bool,
    /// The type of the picture's samples.
    pub depth: Depth,
    /// The type of the chaos game's coordinates.
    pub precision: Precision,
    /// The most bytes to use; a larger render works in strips. By default, a share of what is free.
    pub memory: Option<u64>,
    /// Samples for this long, whatever the genome's quality.
    pub duration: Option<Duration>,
    /// Lets the colours of a [`Depth::Float`] picture pass 1.
    #[doc(hidden)]
    pub unclipped: bool,
    /// Uses guided sampling wherever a pilot run shows that it lowers the noise sooner. The picture
    /// converges to that of plain sampling.
    pub clean: bool,
    /// Samples until the estimated RMS error is below this many levels of 255, whatever the genome's
    /// quality. `duration` then sets a limit.
    pub noise: Option<f64>,
}

impl RenderOptions {
    /// The defaults, with this seed.
    pub fn seeded(seed: u64) -> Self {
        Self { seed, ..Self::default() }
    }
}

/// The type of a picture's samples.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Depth {
    /// `u8`.
    #[default]
    Eight,
    /// `u16`.
    Sixteen,
    /// `f32`, from 0 to 1.
    Float,
}

/// The type of the chaos game's coordinates.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Precision {
    /// `f32`, unless its steps would show in the picture.
    #[default]
    Auto,
    /// `f32`.
    Single,
    /// `f64`.
    Double,
}

/// Why there is no picture.
#[derive(Debug, Error)]
#[non_exhaustive]
pub enum RenderError {
    /// The genome is outside the limits.
    #[error(transparent)]
    Invalid(#[from] InvalidGenome),
    /// Even the thinnest strips would not fit.
    #[error(
        "the render needs at least {} MiB of memory but may use {} MiB; lower the size or the supersample",
        needed.div_ceil(1 << 20),
        allowed >> 20
    )]
    #[non_exhaustive]
    TooLarge {
        /// In bytes.
        needed: u64,
        /// In bytes.
        allowed: u64,
    },
    /// The system would not give the memory.
    #[error("cannot get memory for the render ({0})")]
    OutOfMemory(std::io::Error),
    /// [`Progress::cancel`](super::Progress::cancel) was called.
    #[error("the render was cancelled")]
    Cancelled,
}
