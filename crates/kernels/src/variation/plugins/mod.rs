//! The variations that Apophysis, Fractorium, JWildfire and Chaotica add to flam3's.

mod axial;
mod cells;
mod chaotica;
mod colour;
mod complex;
mod crops;
mod depth;
mod escape;
mod hyperbolic;
mod noise;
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

pub static TABLES: &[&[super::kind::Definition]] = &[
    depth::TABLE,
    colour::TABLE,
    space::TABLE,
    surfaces::TABLE,
    roots::TABLE,
    hyperbolic::TABLE,
    shapes::TABLE,
    smears::TABLE,
    cells::TABLE,
    tiles::TABLE,
    crops::TABLE,
    polygons::TABLE,
    waves::TABLE,
    polar::TABLE,
    complex::TABLE,
    axial::TABLE,
    symmetry::TABLE,
    escape::TABLE,
    synth::TABLE,
    chaotica::TABLE,
];
