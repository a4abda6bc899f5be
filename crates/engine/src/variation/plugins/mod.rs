//! The variations that Apophysis, Fractorium, JWildfire and Chaotica add to flam3's.

#[macro_use]
mod define;

mod kernel;
mod maths;
mod noise;
mod prepared;
mod special;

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

mod axial;
mod cells;
mod chaotica;
mod colour;
mod complex;
mod crops;
mod depth;
mod escape;
mod hyperbolic;
mod polar;
mod polygons;
mod roots;
mod shapes;
mod smears;
mod space;
mod surfaces;
mod symmetry;
mod synth;
mod tiles;
mod waves;
families!(
    depth, colour, space, surfaces, roots, hyperbolic, shapes, smears, cells, tiles, crops, polygons, waves,
    polar, complex, axial, symmetry, escape, synth, chaotica
);

impl Prepared {
    pub fn new(definition: &Definition, weight: f64, params: &[f64]) -> Self {
        let [family, place] = definition.kind.0.to_be_bytes().map(usize::from);
        Self::with_code(definition, &CODE[family - 1][place], weight, params)
    }
}
