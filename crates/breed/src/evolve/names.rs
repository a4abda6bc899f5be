//! The names of families, styles and operators. Their definitions are in the tables of `recipes`,
//! `styles` and `operators`, which come after the settings that hold these.

use thiserror::Error;

/// Which recipe.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Family(pub(super) &'static str);

/// Which style of finish.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Style(&'static str);

/// One operator, or all those whose names start with one word: `final` is `final-add`,
/// `final-change` and `final-remove`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Operator(pub(super) &'static str);

impl Family {
    pub fn name(self) -> &'static str {
        self.0
    }
}

impl Style {
    pub const GLOW: Self = Self("glow");
    pub const PAINT: Self = Self("paint");
    pub const INK: Self = Self("ink");
    pub const PASTEL: Self = Self("pastel");
    pub const DUSK: Self = Self("dusk");
    pub const FOCUS: Self = Self("focus");

    pub fn name(self) -> &'static str {
        self.0
    }
}

impl Operator {
    pub const PALETTE: Self = Self("palette");
    pub const SYMMETRY: Self = Self("symmetry");
    pub const FINAL: Self = Self("final");
    pub const CROSS: Self = Self("cross");
    pub const STYLE: Self = Self("style");
    pub(super) const NEST: Self = Self("cross-nest");
    pub(super) const PAINT: Self = Self("cross-paint");
    pub(super) const LAYER: Self = Self("cross-layer");
    pub(super) const REFRAME: Self = Self("camera-reframe");
    pub(super) const REDRAW: Self = Self("redraw");

    pub fn name(self) -> &'static str {
        self.0
    }
}

/// A name that is not in a table.
#[derive(Debug, Error)]
#[error("choose from {}", .0.join(", "))]
pub struct UnknownName(Vec<&'static str>);

impl UnknownName {
    pub(super) fn find<T: Copy>(wanted: &str, all: Vec<T>, name: fn(T) -> &'static str) -> Result<T, Self> {
        let found = all.iter().copied().find(|&item| name(item) == wanted);
        found.ok_or_else(|| Self(all.into_iter().map(name).collect()))
    }
}
