//! What is known of a variation besides its formula.

use super::effects::Effects;
use super::kernel::Code;

pub const FAMILY_SIZE: u16 = 100;

/// Which variation. There is a constant for each, such as `Kind::Julian`.
// Its family's number times `FAMILY_SIZE`, plus its place in the family.
#[derive(Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Kind(pub(super) u16);

pub struct Definition {
    pub kind: Kind,
    pub name: &'static str,
    pub params: &'static [Param],
    pub form: Form,
    pub effects: Effects,
    /// What other programs call it. flam3's own have theirs in `flam3::names`.
    pub names: &'static [Name],
    pub(super) code: Code,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Param {
    /// Without the variation's name, which flam3's XML puts in front.
    pub name: &'static str,
    /// For a file that leaves it out. A program may have its own: see `Spelling::defaults`.
    pub default: f64,
    /// Where mutation keeps it. Files may go outside.
    pub range: [f64; 2],
    /// Whether mutation keeps it to whole numbers.
    pub whole: bool,
}

/// How the plane formula carries over to more dimensions.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Form {
    /// It does not: it bends a chosen pair of axes and passes the others through.
    Planar,
    /// It changes only the distance from the origin.
    Radial,
    /// It treats each axis alone, and all alike.
    PerAxis,
    /// It draws a distance, in a direction chosen evenly.
    Scatter,
}

/// A program whose files name variations.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Program {
    Flam3,
    Apophysis,
    Fractorium,
    JWildfire,
    Chaotica,
}

/// Whether a program adds the weight times z to the sum, for a formula that makes no z of its own.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum AddsZ {
    Never,
    Always,
    /// Only in a flame with JWildfire's `preserve_z`.
    IfPreserved,
}

/// The stage at which a program runs the variation of a name, where it is not the main sum.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Placement {
    Pre,
    PreAdd,
    Post,
    PostAdd,
}

/// One program's name for a variation, and where that program departs from the definition.
#[derive(Clone, Copy, Debug)]
pub struct Name {
    pub(super) program: Program,
    /// `None` stands for the definition's own name.
    pub(super) name: Option<&'static str>,
    pub(super) adds_z: AddsZ,
    pub(super) placement: Option<Placement>,
    pub defaults: &'static [(&'static str, f64)],
    /// Our name and the program's, for each parameter where they differ.
    pub params: &'static [(&'static str, &'static str)],
    /// The parameters that it does not have, and for which it always takes its default.
    pub lacks: &'static [&'static str],
}

pub const APO: Name = Name::of(Program::Apophysis, AddsZ::Always);
pub const EMBER: Name = Name::of(Program::Fractorium, AddsZ::Never);
pub const JWF: Name = Name::of(Program::JWildfire, AddsZ::IfPreserved);
pub const CHAOTICA: Name = Name::of(Program::Chaotica, AddsZ::Never);

impl Name {
    pub(super) const fn of(program: Program, adds_z: AddsZ) -> Self {
        Self { program, name: None, adds_z, placement: None, defaults: &[], params: &[], lacks: &[] }
    }

    pub(super) const fn named(self, name: &'static str) -> Self {
        Self { name: Some(name), ..self }
    }

    pub(super) const fn z(self) -> Self {
        Self { adds_z: AddsZ::Always, ..self }
    }

    pub(super) const fn no_z(self) -> Self {
        Self { adds_z: AddsZ::Never, ..self }
    }

    pub(super) const fn at(self, placement: Placement) -> Self {
        Self { placement: Some(placement), ..self }
    }

    /// A `pre_` or `post_` form that differs from the main one, as the parameter `staged` tells the formula.
    pub(super) const fn staged(self, name: &'static str, placement: Placement) -> Self {
        self.named(name).at(placement).lacks(&["staged"]).defaults(&[("staged", 1.0)])
    }

    pub(super) const fn defaults(self, defaults: &'static [(&'static str, f64)]) -> Self {
        Self { defaults, ..self }
    }

    pub(super) const fn params(self, params: &'static [(&'static str, &'static str)]) -> Self {
        Self { params, ..self }
    }

    pub(super) const fn lacks(self, lacks: &'static [&'static str]) -> Self {
        Self { lacks, ..self }
    }
}
