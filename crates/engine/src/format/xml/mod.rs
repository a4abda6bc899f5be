//! flam3's XML, and the dialects of Apophysis, Fractorium and JWildfire.
//!
//! One file in twenty is not well-formed, so no XML library will do: the scanner here takes what
//! those programs write, in one pass, and knows no entity beyond the standard ones. What is
//! written is always well-formed.
//!
//! The programs draw one file differently. Reading settles that into explicit fields of the genome, and
//! writing undoes it for the program that the file is meant for.

mod camera;
mod chain;
mod colours;
mod curves;
mod exact;
#[cfg(test)]
mod export_tests;
mod flame;
mod flatten;
mod layers;
mod losses;
mod lower;
mod names;
mod node;
mod origin;
mod ours;
mod picture;
mod planes;
#[cfg(test)]
mod program_tests;
mod programs;
mod read;
mod rules;
pub(super) mod scan;
mod settle;
mod spelling;
mod stages;
mod subflame;
mod support;
mod tag;
#[cfg(test)]
mod tests;
mod unread;
mod variations;
mod write;
mod write_camera;
mod write_depth;
mod write_picture;
mod write_variations;
mod write_xform;
mod xform;
#[cfg(test)]
mod xform_tests;

pub use losses::{choose_program, xml_losses};
pub use origin::{program_name, set_program};
pub use programs::chaotica::{is_chaotica, read_chaotica};
pub use read::{read, read_colours};
pub use support::{misspelt, unsupported};
pub use write::{as_kept, set_shown_name, to_xml};
