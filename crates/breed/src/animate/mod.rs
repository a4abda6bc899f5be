//! Films: keyframes, loops, transitions and motion blur.
//!
//! A [`Film`] is a pure function from a frame's number to flames. Every frame is rendered into a
//! folder, and only then packed into a GIF or a video, so stopping, resuming and sharing the work
//! among machines are one mechanism for every format.
//!
//! Nothing is measured from a frame's own picture: the camera and the tone come from the flames,
//! and every frame has the same seed. That is what keeps a film from flickering.

mod blend;
mod encode;
mod error;
mod film;
mod folder;
mod job;
mod live;
mod motions;
mod movement;
mod pairing;
mod shutter;
mod spin;
#[cfg(test)]
mod tests;
mod zoom;

pub use blend::prefer_oklab;
pub use encode::Container;
pub use error::{FilmError, FilmWarning};
pub use film::{Film, LOOP_SECONDS, Pace, Timeline, blurred_still};
pub use job::{FILM_QUALITY, FrameJob, write_loop};
pub use live::{Clip, Playhead};
pub use motions::{MOTION, in_other_motions};
pub use movement::Movement;
pub use spin::Turning;
