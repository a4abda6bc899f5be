//! The chaos game (Draves and Reckase, 2008, section 2), run for hundreds of walkers at once.
//!
//! Iterating one point costs a mispredicted branch for the xform and another for each variation, and
//! leaves the vector units idle. Here each round groups the walkers into blocks, samples an xform for
//! each block and sorts the blocks, so that each xform is one loop over one contiguous run.

mod affine;
mod assignment;
mod colouring;
mod ensemble;
mod guided;
mod lens;
mod lut;
mod plot;
mod points;
mod sampler;
mod shading;
mod subflame;
mod system;
mod variation;
mod view;
mod viewport;
mod walkers;
mod xform;

pub use ensemble::Ensemble;
pub use guided::{Guidance, Pilot};
pub use lut::max_weight;
pub use plot::Plotter;
pub use shading::can_pack;
pub use system::{System, in_precision};
pub use walkers::Walkers;
