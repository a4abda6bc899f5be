//! What a flame's program, and the flame's own switches, make of its xforms.

use super::node::Node;
use super::ours;
use super::programs::{Feature, HasDialect, writer_of};
use crate::genome::{Lookup, ZRule};
use crate::variation::{AddsZ, Program};

pub const LOOKUPS: [(&str, Lookup); 4] = [
    ("floor256", Lookup::Floor256),
    ("floor255", Lookup::Floor255),
    ("round255", Lookup::Round255),
    ("round254", Lookup::Round254),
];

#[derive(Clone, Copy, Debug)]
pub struct Rules {
    pub program: Program,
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
        let program = writer_of(flame);
        let switch = |name| flame.get(name).map(|text| text.trim().parse() != Ok(0.0));
        Self {
            program,
            preserves_z: switch("new_linear").or(switch("preserve_z")) == Some(true),
            is_old: program.has(Feature::OldFiles) && switch("new_linear") != Some(true),
            is_ours: flame.get("version") == Some(ours::VERSION),
        }
    }

    pub fn has(self, feature: Feature) -> bool {
        self.program.has(feature)
    }

    pub fn z_rule(self, adds_z: AddsZ) -> ZRule {
        match adds_z {
            AddsZ::Always => ZRule::Weighted,
            AddsZ::IfPreserved if self.preserves_z => ZRule::Weighted,
            AddsZ::IfPreserved | AddsZ::Never => ZRule::Untouched,
        }
    }

    /// The genome's opacity for a file's. flam3 gives a sample the weight `opacity ^ log2(10)`. To the other
    /// programs the opacity is that weight itself, or the chance of plotting, which is the same on average.
    pub fn opacity(self, written: f64) -> f64 {
        if self.has(Feature::PowerOpacity) || written.is_nan() || written <= 0.0 {
            return written;
        }
        rounded(written.min(1.0).powf(std::f64::consts::LOG10_2), 12)
    }

    /// The inverse of [`Self::opacity`], with few digits if they read back the same.
    pub fn written_opacity(self, opacity: f64) -> f64 {
        if self.has(Feature::PowerOpacity) {
            return opacity;
        }
        let weight = opacity.powf(std::f64::consts::LOG2_10);
        Some(rounded(weight, 8)).filter(|&short| self.opacity(short) == opacity).unwrap_or(weight)
    }
}

/// To this many significant digits.
pub fn rounded(value: f64, digits: usize) -> f64 {
    format!("{value:.*e}", digits - 1).parse().unwrap_or(value)
}
