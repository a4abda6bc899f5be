//! Genome to picture: chaos game, histogram, density estimation, filter, tone.
//!
//! There is one renderer. A probe, a thumbnail and a poster differ only in size and samples.

pub mod bench;
mod deposit;
mod develop;
mod game;
mod grid;
mod histogram;
mod options;
mod packed;
mod picture;
mod plan;
mod progress;
mod progressive;
mod sample;
mod shared;
mod still;
#[cfg(test)]
mod tests;
mod trace;

pub use grid::Grid;
pub use histogram::{Histogram, Tally};
pub use options::{Depth, Precision, RenderError, RenderOptions};
pub use picture::Picture;
pub use progress::Progress;
pub use progressive::Progressive;
pub use sample::Moment;
pub use still::{develop, expose, render, render_blurred, render_with, unexposed};
pub use trace::{Trace, lyapunov, trace, trace_after};
