//! flam3's XML, and the dialects of Apophysis, Fractorium and JWildfire.
//!
//! One file in twenty is not well-formed, so no XML library will do: the scanner here takes what
//! those programs write, in one pass, and knows no entity beyond the standard ones. What is
//! written is always well-formed, and always something that flam3 opens.

mod colours;
mod flame;
mod flatten;
mod node;
mod read;
mod scan;
mod support;
#[cfg(test)]
mod tests;
mod variations;
mod write;
mod xform;

pub use flatten::xml_losses;
pub use read::read;
pub use scan::{Scanner, Token};
pub use support::{misspelt, unsupported};
pub use write::to_xml;

/// Attributes of our own, which other programs pass over.
mod ours {
    pub const PARENTS: &str = "flamebreed_parents";
    pub const OPERATOR: &str = "flamebreed_operator";
    pub const FAMILY: &str = "flamebreed_family";
    pub const PALETTE_NAME: &str = "flamebreed_palette";
    /// The places of the stops that the 256 colours were blended from.
    pub const STOPS: &str = "flamebreed_stops";
    /// The symmetry that the last xforms stand for, as flam3's `kind`.
    pub const SYMMETRY: &str = "flamebreed_symmetry";
    /// For each xform that has no colour, its place (the finals last) and its unused colour speed.
    /// It is on the flame because other programs take an xform's strange attributes for variations.
    pub const COLOURLESS: &str = "flamebreed_colourless";
    /// The element for each final xform after the first: flam3 refuses a second `finalxform`.
    pub const FURTHER_FINAL: &str = "flamebreed_finalxform";
}
