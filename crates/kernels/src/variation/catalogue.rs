//! The list of all variations, and look-ups in their definitions.

use std::fmt;

use super::effects::Effects;
use super::kind::{Definition, FAMILY_SIZE, Form, Kind, Param};
use super::{flam3, plugins};

const SLOTS: usize = (1 + plugins::TABLES.len()) * FAMILY_SIZE as usize;

/// The definitions by number. A number that is used twice fails the build.
static BY_NUMBER: [Option<&Definition>; SLOTS] = {
    let mut slots = [None; SLOTS];
    let mut tables = [flam3::TABLES, plugins::TABLES];
    while let [[table, rest @ ..], other] | [other, [table, rest @ ..]] = tables {
        tables = [rest, other];
        let mut rows = *table;
        while let [row, rest @ ..] = rows {
            assert!(slots[row.kind.0 as usize].replace(row).is_none(), "two variations have one number");
            rows = rest;
        }
    }
    slots
};

/// The numbers that are in use, and how many they are.
const USED: ([Kind; SLOTS], usize) = {
    let mut kinds = [Kind(0); SLOTS];
    let mut count = 0;
    let mut number = 0;
    while number < SLOTS {
        kinds[count] = Kind(number as u16);
        count += BY_NUMBER[number].is_some() as usize;
        number += 1;
    }
    (kinds, count)
};

impl Kind {
    /// [`Self::FLAM3`], then those of later programs.
    pub const ALL: &[Self] = USED.0.split_at(USED.1).0;

    /// flam3's 99, in its order, then the paper's `secant`.
    pub const FLAM3: &[Self] = Self::ALL.split_at(FAMILY_SIZE as usize).0;

    pub fn named(name: &str) -> Option<Self> {
        Self::ALL.iter().copied().find(|kind| kind.name() == name)
    }

    pub fn name(self) -> &'static str {
        self.definition().name
    }

    pub fn params(self) -> &'static [Param] {
        self.definition().params
    }

    pub fn form(self) -> Form {
        self.definition().form
    }

    pub fn effects(self) -> Effects {
        self.definition().effects
    }

    /// Whether it is among [`Self::FLAM3`].
    pub fn is_flam3(self) -> bool {
        self.0 < FAMILY_SIZE
    }

    /// Whether it uses z or the colour, or hides points.
    pub fn is_extended(self) -> bool {
        self.effects().has(Effects::EXTENDED)
    }

    /// Whether it ignores the point that it is given.
    pub fn is_blur(self) -> bool {
        self.effects().has(Effects::BLUR)
    }

    /// Whether it has no natural form in more dimensions, and so bends one pair of axes.
    pub fn is_planar(self) -> bool {
        self.form() == Form::Planar
    }

    pub fn definition(self) -> &'static Definition {
        BY_NUMBER[usize::from(self.0)].expect("only a row makes a kind")
    }
}

impl fmt::Debug for Kind {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str(self.name())
    }
}
