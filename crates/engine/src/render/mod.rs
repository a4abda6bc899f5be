//! Genome to picture: chaos game, accumulation, density estimation, filter, tone mapping.
//!
//! There is one renderer. A probe, a thumbnail and a poster differ only in size and samples.

mod accumulation;
mod apply;
mod bin;
mod denoise;
mod game;
mod grid;
mod histogram;
mod noise;
mod options;
mod packed;
mod picture;
mod plan;
mod progress;
mod progressive;
mod resolve;
mod sample;
mod sink;
mod still;
mod stop;
mod stream;
#[cfg(test)]
mod tests;
mod tiles;
mod trace;

pub use apply::apply;
pub use grid::BinGrid;
pub use histogram::{Histogram, Tally};
pub use options::{Depth, Precision, RenderError, RenderOptions};
pub use picture::Picture;
pub use progress::Progress;
pub use progressive::Progressive;
pub use sample::TemporalSample;
pub use still::{accumulate, empty_histogram, render, render_blurred, render_with, resolve};
pub use trace::{Trace, lyapunov, lyapunov_until, trace, trace_after, trace_until};
