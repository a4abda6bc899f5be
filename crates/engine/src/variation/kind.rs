//! What is known of a variation besides its formula.

use std::ops::BitOr;

/// Which variation. There is a constant for each, such as `Kind::Julian`.
// The high byte is the family, which is 0 for flam3's, and the low byte the place in it.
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

/// What a formula does besides mapping x and y, as a set of flags.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Effects(u16);

impl Effects {
    pub const NONE: Self = Self(0);
    /// z, or the sum's z, can reach x, y, the colour or whether the point is hidden.
    pub const READS_Z: Self = Self(1);
    /// It makes its own z. Without this, z is left to the caller.
    pub const WRITES_Z: Self = Self(1 << 1);
    /// The colour can reach the position.
    pub const READS_COLOUR: Self = Self(1 << 2);
    pub const WRITES_COLOUR: Self = Self(1 << 3);
    pub const HIDES: Self = Self(1 << 4);
    /// It reads or overwrites the running sum, so its place among the variations matters.
    pub const READS_SUM: Self = Self(1 << 5);
    /// It ignores the point that it is given.
    pub const BLUR: Self = Self(1 << 6);
    /// Fractorium adds its `pre_` and `post_` forms to the point, where others replace the point.
    pub const SUMS: Self = Self(1 << 7);
    /// It has a loop or a table, and so no vector code.
    pub const SCALAR: Self = Self(1 << 8);

    /// After the main sum, its point is the one that the main variations saw, and it reads the sum as well.
    pub const READS_INNER: Self = Self(1 << 9);
    /// A point for which the formula gives no number repeats the last one for which it did.
    pub(super) const REPEATS: Self = Self(1 << 10);

    /// Those that need a column besides x and y.
    pub(super) const EXTENDED: Self = Self::Z.and(Self::COLOUR).and(Self::HIDES);
    pub(super) const Z: Self = Self::READS_Z.and(Self::WRITES_Z);
    pub(super) const COLOUR: Self = Self::READS_COLOUR.and(Self::WRITES_COLOUR);

    pub const fn and(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }

    /// Whether it has any of `flags`.
    pub const fn has(self, flags: Self) -> bool {
        self.0 & flags.0 != 0
    }
}

impl BitOr for Effects {
    type Output = Self;

    fn bitor(self, other: Self) -> Self {
        self.and(other)
    }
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
    pub(super) defaults: &'static [(&'static str, f64)],
    /// Our name and the program's, for each parameter where they differ.
    pub(super) params: &'static [(&'static str, &'static str)],
    /// The parameters that it does not have, and for which it always takes its default.
    pub(super) lacks: &'static [&'static str],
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
