//! flam3's XML, and the dialects of Apophysis, Fractorium and JWildfire.
//!
//! One file in twenty is not well-formed, so no XML library will do: the scanner here takes what
//! those programs write, in one pass, and knows no entity beyond the standard ones. What is
//! written is always well-formed, and always something that flam3 opens.

mod colours;
#[expect(dead_code)]
mod dialect;
mod flame;
mod flatten;
mod losses;
mod node;
mod ours;
mod read;
pub(super) mod scan;
mod settings;
mod support;
mod tag;
#[cfg(test)]
mod tests;
mod variations;
mod write;
mod write_xform;
mod xform;

pub use losses::xml_losses;
pub use read::read;
pub use support::{misspelt, unsupported};
pub use write::to_xml;
