//! Breeds and renders fractal flames.
//!
//! [`open`] reads flames, [`breed()`] makes new ones from rated ones, and [`render()`] draws them.
//! All work runs on the current `rayon` thread pool, and a seed gives the same result on any.
//!
//! ```
//! use flamebreed::{RenderOptions, breed, render};
//!
//! let founders = breed(&[], 2, 1);
//! let children = breed(&[(founders[0].clone(), 5), (founders[1].clone(), 1)], 2, 2);
//!
//! let flame = children[0].clone().with_size(160, 120).with_quality(20.0);
//! let picture = render(&flame, &RenderOptions::seeded(3))?;
//! # let folder = tempfile::tempdir()?;
//! # let path = folder.path().join("child.png");
//! picture.save(&path, &flame)?;
//! assert_eq!(flamebreed::open(&path)?.flames[0].id(), flame.id());
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

#![warn(missing_docs)]

// Each module uses only those above it.

mod allocator;

mod builtin;

mod tui;

mod library;

#[doc(hidden)]
pub mod cli;

#[cfg(test)]
mod testing;

pub use engine::format::{ReadError, WriteError};
pub use engine::genome::Genome;
pub use engine::genome::limits::InvalidGenome;
pub use engine::render::{
    Depth, Picture, Precision, Progress, RenderError, RenderOptions, render, render_with,
};
pub use library::{Opened, breed, open};

/// Empty. The path is kept for programs that name it.
#[doc(hidden)]
pub mod unstable {}
