//! The list of all variations, and look-ups in their definitions.

use std::fmt;

use super::kind::{Definition, Effects, Form, Kind, Param};
use super::{flam3, plugins};

const COUNT: usize = {
    let (mut count, mut family) = (flam3::COUNT, 0);
    while family < plugins::FAMILIES.len() {
        count += plugins::FAMILIES[family].len();
        family += 1;
    }
    count
};

impl Kind {
    /// [`Self::FLAM3`], then those of later programs.
    pub const ALL: &[Self] = &{
        let mut all = [Self(0); COUNT];
        let mut next = 0;
        while next < flam3::COUNT {
            all[next] = Self(next as u16);
            next += 1;
        }
        let mut family = 0;
        while family < plugins::FAMILIES.len() {
            let mut place = 0;
            while place < plugins::FAMILIES[family].len() {
                all[next] = plugins::FAMILIES[family][place].kind;
                assert!(all[next].0 as usize == ((family + 1) << 8) + place, "a family has the wrong number");
                (next, place) = (next + 1, place + 1);
            }
            family += 1;
        }
        all
    };

    /// flam3's 99, in its order, then the paper's `secant`.
    pub const FLAM3: &[Self] = Self::ALL.split_at(flam3::COUNT).0;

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
        usize::from(self.0) < flam3::COUNT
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

    pub(super) fn definition(self) -> &'static Definition {
        match self.0.to_be_bytes().map(usize::from) {
            [0, place] => flam3::DEFINITIONS[place],
            [family, place] => &plugins::FAMILIES[family - 1][place],
        }
    }
}

impl fmt::Debug for Kind {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str(self.name())
    }
}
