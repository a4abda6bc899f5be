//! Attributes of our own, which other programs pass over.

/// The value of `version` in the files that we write.
pub const VERSION: &str = "flamebreed";
pub const PARENTS: &str = "flamebreed_parents";
pub const OPERATOR: &str = "flamebreed_operator";
pub const FAMILY: &str = "flamebreed_family";
pub const STYLE: &str = "flamebreed_style";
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
/// As RON, what the program's own attributes cannot hold exactly: the settings, or the whole flame.
pub const EXACT: &str = "flamebreed_exact";
/// Beside a whole flame, a hash of the xforms and palettes that were written for it.
pub const DIGEST: &str = "flamebreed_digest";
/// For a flame with no name of its own: its id, and the name that it was written under.
pub const UNNAMED: &str = "flamebreed_unnamed";
/// The palette's lookup, where it is not the program's own.
pub const LOOKUP: &str = "flamebreed_lookup";
