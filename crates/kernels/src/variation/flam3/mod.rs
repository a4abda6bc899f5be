//! flam3's variations. They are all family 0, in which each has flam3's number.

mod axial;
mod blur;
pub mod complex;
pub mod names;
pub mod polar;
mod radial;
mod roots;
mod tiling;
mod wavy;

pub static TABLES: &[&[super::kind::Definition]] = &[
    axial::TABLE,
    blur::TABLE,
    complex::TABLE,
    polar::TABLE,
    radial::TABLE,
    roots::TABLE,
    tiling::TABLE,
    wavy::TABLE,
];

/// What flam3 adds to a divisor that may be zero.
const EPS: f64 = 1e-10;
