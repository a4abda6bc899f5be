//! flam3's variations. They map the plane, and have a vector loop for every mode.

#[macro_use]
mod define;

mod axial;
mod blur;
pub mod complex;
pub mod names;
pub mod polar;
mod radial;
mod roots;
#[cfg(test)]
mod tests;
mod tiling;
mod wavy;

pub use define::{Kernel, Settings};

use super::kind::{Definition, Kind};
use crate::simd::Mode;

macro_rules! families {
    ($($family:ident),*) => {
        const FAMILIES: &[&[Definition]] = &[$($family::DEFINITIONS),*];

        /// The loop for `kind`, if it is one of flam3's.
        pub fn kernel<M: Mode>(kind: Kind) -> Option<Kernel<M>> {
            None$(.or_else(|| $family::kernel(kind)))*
        }
    };
}
families!(axial, blur, complex, polar, radial, roots, tiling, wavy);

pub const COUNT: usize = 100;

/// In order of number. A number used twice or skipped fails the build.
pub static DEFINITIONS: [&Definition; COUNT] = {
    let mut sorted = [&FAMILIES[0][0]; COUNT];
    let mut taken = [false; COUNT];
    let (mut family, mut count) = (0, 0);
    while family < FAMILIES.len() {
        let mut index = 0;
        while index < FAMILIES[family].len() {
            let definition = &FAMILIES[family][index];
            let number = definition.kind.0 as usize;
            assert!(!taken[number], "two variations have one number");
            (sorted[number], taken[number]) = (definition, true);
            (index, count) = (index + 1, count + 1);
        }
        family += 1;
    }
    assert!(count == COUNT, "a number is skipped");
    sorted
};
