//! Guided sampling: a chaos game with weighted walkers, which go where the picture's error is.
//!
//! The log tone curve shows faint parts, where plain sampling puts few samples. Here a pilot run learns how
//! much each step matters to the error. The render then splits the walkers that matter and plays Russian
//! roulette with the others, as the weight windows of particle transport do. Each survivor's weight is
//! divided by its chance of surviving, so the expected histogram is that of plain sampling, whatever the
//! pilot learnt.

mod cells;
mod cost;
mod error_map;
mod feed;
mod guidance;
mod guide;
mod importance;
mod layer_pilot;
mod pilot;
mod scout;
mod selection;
mod settling;
mod transitions;
mod weighted;

pub use guidance::Guidance;
pub use pilot::Pilot;
