//! Breeds and renders fractal flames.

mod simd;

mod variation;

mod genome;

mod render;

mod format;

mod judge;

mod evolve;

mod store;

mod search;

mod animate;

mod tui;

#[doc(hidden)]
pub mod cli;

#[cfg(test)]
mod testing;

pub use genome::Genome;
pub use genome::limits::InvalidGenome;
pub use render::{Depth, Picture, Precision, Progress, RenderError, RenderOptions, render, render_with};

/// What the benchmarks reach into. Not part of the library's interface: it changes freely.
#[doc(hidden)]
pub mod unstable {
    pub use crate::animate::bench as animate;
    pub use crate::evolve::bench as evolve;
    pub use crate::render::bench as render;
    pub use crate::store::bench as store;
}
