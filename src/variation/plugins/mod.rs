//! The variations that Apophysis, Fractorium, JWildfire and Chaotica add to flam3's.

#[macro_use]
mod define;

mod kernel;
mod prepared;

pub use kernel::Columns;
pub use prepared::Prepared;

use super::kind::Definition;

macro_rules! families {
    ($($family:ident),*) => {
        /// In order of number, from 1.
        pub const FAMILIES: &[&[Definition]] = &[$($family::DEFINITIONS),*];
        const CODE: &[&[kernel::Code]] = &[$($family::CODE),*];
    };
}

mod colour;
mod depth;
families!(depth, colour);

impl Prepared {
    pub fn new(definition: &Definition, weight: f64, params: &[f64], coefs: [f64; 6]) -> Self {
        let [family, place] = definition.kind.0.to_be_bytes().map(usize::from);
        Self::with_code(definition, &CODE[family - 1][place], weight, params, coefs)
    }
}
