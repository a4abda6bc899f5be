//! The variations: the non-linear functions that an xform blends. See Draves and Reckase, "The Fractal
//! Flame Algorithm" (2008), section 3 and the appendix.
//!
//! Each is one entry of a `variations!` table in its family's file. The parser, the mutator, the
//! docs' table and a vector loop for every instruction set and precision all follow from it.

#[macro_use]
mod define;

mod axial;
mod blur;
mod complex;
mod polar;
mod radial;
mod roots;
#[cfg(test)]
mod tests;
mod tiling;
mod wavy;

use std::fmt;

use define::{Definition, Input};
pub use define::{Form, Kernel, Param, Settings};

use crate::simd::Mode;

/// What flam3 adds to a divisor that may be zero.
const EPS: f64 = 1e-10;

macro_rules! families {
    ($($family:ident),*) => {
        const FAMILIES: &[&[Definition]] = &[$($family::DEFINITIONS),*];

        impl Kind {
            pub fn kernel<M: Mode>(self) -> Kernel<M> {
                None$(.or_else(|| $family::kernel(self)))*.expect("every kind comes from a family's table")
            }
        }
    };
}
families!(axial, blur, complex, polar, radial, roots, tiling, wavy);

const COUNT: usize = {
    let (mut count, mut family) = (0, 0);
    while family < FAMILIES.len() {
        count += FAMILIES[family].len();
        family += 1;
    }
    count
};

/// In order of number. A number used twice or skipped fails the build.
static DEFINITIONS: [&Definition; COUNT] = {
    let mut sorted = [&FAMILIES[0][0]; COUNT];
    let mut taken = [false; COUNT];
    let mut family = 0;
    while family < FAMILIES.len() {
        let mut index = 0;
        while index < FAMILIES[family].len() {
            let definition = &FAMILIES[family][index];
            let number = definition.kind.0 as usize;
            assert!(!taken[number], "two variations have one number");
            (sorted[number], taken[number]) = (definition, true);
            index += 1;
        }
        family += 1;
    }
    sorted
};

/// Which variation. There is a constant for each, such as `Kind::Julian`.
#[derive(Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Kind(u8);

impl Kind {
    /// flam3's 99, in its order, then the paper's `secant`.
    pub const ALL: &[Self] = &{
        let mut all = [Self(0); COUNT];
        let mut number = 0;
        while number < COUNT {
            all[number] = Self(number as u8);
            number += 1;
        }
        all
    };

    pub fn named(name: &str) -> Option<Self> {
        DEFINITIONS.iter().find(|definition| definition.name == name).map(|definition| definition.kind)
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

    /// Whether it ignores the point that it is given.
    pub fn is_blur(self) -> bool {
        blur::DEFINITIONS.iter().any(|definition| definition.kind == self)
    }

    /// Whether it has no natural form in more dimensions, and so bends one pair of axes.
    pub fn is_planar(self) -> bool {
        self.form() == Form::Planar
    }

    fn definition(self) -> &'static Definition {
        DEFINITIONS[usize::from(self.0)]
    }
}

impl fmt::Debug for Kind {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str(self.name())
    }
}
