//! The variations: the non-linear functions that an xform blends. See Draves and Reckase, "The Fractal
//! Flame Algorithm" (2008), section 3 and the appendix.
//!
//! Each is one entry of a table in its family's file. The parser, the mutator, the docs' table and
//! the compiled loops all follow from it. Those of `flam3` see x and y, and have a vector loop for
//! every instruction set and precision. Those of `plugins` come from later programs; they may also
//! use z and the colour, and are compiled only twice.

mod catalogue;
mod compiled;
mod flam3;
mod kind;
mod plugins;
mod spelling;
#[cfg(test)]
mod tests;

pub use compiled::Compiled;
pub use kind::{AddsZ, Effects, Form, Kind, Param, Placement, Program};
pub use plugins::Columns;
pub use spelling::Spelling;
