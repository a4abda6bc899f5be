//! The chaos game, played by hundreds of walkers at once.
//!
//! Following one point costs a mispredicted branch for the xform and another for each variation,
//! and leaves the vector units idle. Here each round deals the walkers into blocks, draws an xform
//! for each block and sorts the blocks, so that each xform is one tight loop over one run.

mod bend;
mod choice;
mod deal;
mod ink;
mod map;
mod plot;
mod points;
mod step;
mod swarm;
mod system;
mod view;

pub use ink::{can_pack, most_visible};
pub use plot::Plotter;
pub use swarm::Swarm;
pub use system::{System, in_precision};
