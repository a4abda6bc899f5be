//! Which program a flame's XML is meant for. The programs give one name different meanings.

use super::scan::Element;

/// Attributes of a flame that no other program writes.
const ONLY_JWILDFIRE: [&str; 11] = [
    "background_type",
    "balancing_red",
    "cam_pos_z",
    "cam_roll",
    "cam_zdimish",
    "fg_opacity",
    "filter_kernel",
    "new_dof",
    "post_symmetry_type",
    "saturation",
    "white_level",
];

/// A program's rules for reading flames.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Dialect {
    /// flam3, and whatever names no program.
    #[default]
    Flam3,
    /// Apophysis, in any version.
    Apophysis,
    /// Fractorium, whose renderer is called Ember.
    Fractorium,
    /// JWildfire.
    JWildfire,
    /// Chaotica, whose `.chaos` files are read but not written.
    Chaotica,
}

impl Dialect {
    /// The program that wrote this `<flame>` or `<jwf-flame>`.
    pub(crate) fn of(flame: &Element) -> Self {
        let version = flame.get("version").unwrap_or("").to_ascii_lowercase();
        let has = |name| flame.get(name).is_some();
        // JWildfire's first versions wrote only a number and a date: `0.16 (06.11.2011)`.
        let is_dated = version.starts_with(|c: char| c.is_ascii_digit()) && version.ends_with(')');
        let is_unnamed_jwildfire = version.is_empty() && ONLY_JWILDFIRE.into_iter().any(has);
        if version.contains("ember") {
            Self::Fractorium
        } else if version.contains("jwildfire") || is_dated || is_unnamed_jwildfire || flame.is("jwf-flame") {
            Self::JWildfire
        } else if version.starts_with("chaotica") {
            Self::Chaotica
        } else if version.contains("apo") || has("new_linear") || has("cam_perspective") {
            Self::Apophysis
        } else {
            Self::Flam3
        }
    }
}
