//! The variations that Apophysis, Fractorium, JWildfire and Chaotica add to flam3's.

mod algebraic;
mod axial;
mod bokeh;
mod cells;
mod chaotica;
mod colour;
mod complex;
mod coordinates;
mod crops;
mod depth;
mod escape;
mod figures;
mod hexagons;
mod hyperbolic;
mod lattices;
mod noise;
mod outlines;
mod pieces;
mod polar;
mod polygons;
mod quaternions;
mod ripples;
mod roots;
mod scatters;
mod shapes;
mod smears;
mod space;
mod surfaces;
mod swirls;
mod symmetry;
mod synth;
mod tiles;
mod tinted;
mod transcendental;
mod volumes;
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
    coordinates::TABLE,
    quaternions::TABLE,
    transcendental::TABLE,
    algebraic::TABLE,
    swirls::TABLE,
    ripples::TABLE,
    pieces::TABLE,
    scatters::TABLE,
    hexagons::TABLE,
    figures::TABLE,
    bokeh::TABLE,
    volumes::TABLE,
    lattices::TABLE,
    tinted::TABLE,
    outlines::TABLE,
];
