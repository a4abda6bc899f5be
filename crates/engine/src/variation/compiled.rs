//! One use of a variation, ready to be applied to columns of points.

use super::flam3::{self, Kernel, Settings};
use super::kind::Kind;
use super::plugins::{Columns, Prepared};
use crate::simd::{Lane, Mode};

pub struct Compiled<M: Mode>(Code<M>);

enum Code<M: Mode> {
    Flam3(Kernel<M>, Settings<M>),
    Plugin(Prepared),
}

impl<M: Mode> Compiled<M> {
    /// `coefs` are the xform's affine, in flam3's order, which the dependent variations read.
    pub fn new(kind: Kind, weight: f64, params: &[f64], coefs: [f64; 6]) -> Self {
        Self(match flam3::kernel(kind) {
            Some(kernel) => Code::Flam3(kernel, Settings::new(weight, params, coefs)),
            None => Code::Plugin(Prepared::new(kind.definition(), weight, params)),
        })
    }

    /// Adds the weighted variation of each point `[x, y]` to the sums. The kind must not be extended.
    #[inline(always)]
    pub fn add(&self, mode: M, seed: u64, points: [&[Lane<M>]; 2], sums: [&mut [Lane<M>]; 2]) {
        match &self.0 {
            Code::Flam3(kernel, settings) => kernel(mode, settings, seed, points, sums),
            Code::Plugin(prepared) => prepared.add(mode, seed, Columns::flat(points, sums)),
        }
    }

    /// As [`Self::add`], for any kind.
    pub fn add_extended(&self, mode: M, seed: u64, columns: Columns<M>) {
        match &self.0 {
            Code::Flam3(kernel, settings) => kernel(mode, settings, seed, columns.points, columns.sums),
            Code::Plugin(prepared) => prepared.add(mode, seed, columns),
        }
    }
}
