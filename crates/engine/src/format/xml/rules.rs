//! What a flame's program, and the flame's own switches, make of its xforms.

use super::dialect::Dialect;
use super::node::Node;
use super::ours;
use crate::genome::{Lookup, ZRule};
use crate::variation::{AddsZ, Program};

/// The flame's attributes that are read here.
pub const ATTRIBUTES: [&str; 3] = ["new_linear", "preserve_z", ours::LOOKUP];

pub const LOOKUPS: [(&str, Lookup); 4] = [
    ("floor256", Lookup::Floor256),
    ("floor255", Lookup::Floor255),
    ("round255", Lookup::Round255),
    ("round254", Lookup::Round254),
];

#[derive(Clone, Copy, Debug, Default)]
pub struct Rules {
    pub dialect: Dialect,
    /// JWildfire's `preserve_z`: whether its plane variations carry z along.
    pub preserves_z: bool,
    /// Whether the file is from before Apophysis 7X made `linear` carry z, so that its xforms are flat
    /// unless they hold a variation of space.
    pub is_old: bool,
    /// Whether the names of the variations are our own.
    pub is_ours: bool,
}

impl Rules {
    pub fn of(flame: &Node) -> Self {
        let dialect = Dialect::of(flame);
        let switch = |name| flame.get(name).map(|text| text.trim().parse() != Ok(0.0));
        Self {
            dialect,
            preserves_z: switch("new_linear").or(switch("preserve_z")) == Some(true),
            is_old: matches!(dialect, Dialect::Flam3 | Dialect::Apophysis)
                && switch("new_linear") != Some(true),
            is_ours: flame.get("version") == Some(ours::VERSION),
        }
    }

    pub fn program(self) -> Program {
        match self.dialect {
            Dialect::Flam3 => Program::Flam3,
            Dialect::Apophysis => Program::Apophysis,
            Dialect::Fractorium => Program::Fractorium,
            Dialect::JWildfire => Program::JWildfire,
            Dialect::Chaotica => Program::Chaotica,
        }
    }

    /// Whether every variation has a `pre_` and a `post_` form, by one rule.
    pub fn has_every_form(self) -> bool {
        matches!(self.dialect, Dialect::Fractorium | Dialect::Chaotica)
    }

    pub fn z_rule(self, adds_z: AddsZ) -> ZRule {
        match adds_z {
            AddsZ::Always => ZRule::Weighted,
            AddsZ::IfPreserved if self.preserves_z => ZRule::Weighted,
            AddsZ::IfPreserved | AddsZ::Never => ZRule::Untouched,
        }
    }

    pub fn lookup(self) -> Lookup {
        match self.dialect {
            Dialect::Flam3 => Lookup::Floor256,
            Dialect::Apophysis => Lookup::Round255,
            Dialect::Fractorium | Dialect::Chaotica => Lookup::Floor255,
            Dialect::JWildfire => Lookup::Round254,
        }
    }

    /// The genome's opacity for a file's. flam3 gives a sample the weight `opacity ^ log2(10)`. To the other
    /// programs the opacity is that weight itself, or the chance of plotting, which is the same on average.
    pub fn opacity(self, written: f64) -> f64 {
        if self.dialect == Dialect::Flam3 || written.is_nan() || written <= 0.0 {
            return written;
        }
        rounded(written.min(1.0).powf(std::f64::consts::LOG10_2), 12)
    }

    /// The inverse of [`Self::opacity`], with few digits if they read back the same.
    pub fn written_opacity(self, opacity: f64) -> f64 {
        if self.dialect == Dialect::Flam3 {
            return opacity;
        }
        let weight = opacity.powf(std::f64::consts::LOG2_10);
        Some(rounded(weight, 8)).filter(|&short| self.opacity(short) == opacity).unwrap_or(weight)
    }
}

/// To this many significant digits.
fn rounded(value: f64, digits: usize) -> f64 {
    format!("{value:.*e}", digits - 1).parse().unwrap_or(value)
}
