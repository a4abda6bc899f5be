//! The variations: the non-linear functions that an xform blends. See Draves and Reckase, "The Fractal
//! Flame Algorithm" (2008), section 3 and the appendix.
//!
//! Each is one row of a table in its family's file; `define` has the syntax. The parser, the docs'
//! tables and the compiled loops all follow from the row. Those of `flam3` see only x and y. Those of
//! `plugins` come from later programs, and may also use z and the colour.

#[macro_use]
mod define;

mod catalogue;
mod compiled;
mod effects;
mod flam3;
mod kernel;
mod kind;
mod maths;
mod plugins;
pub mod special;
mod spelling;

pub use compiled::Compiled;
pub use effects::Effects;
pub use kernel::Columns;
pub use kind::{AddsZ, Form, Kind, Param, Placement, Program};
pub use spelling::Spelling;
