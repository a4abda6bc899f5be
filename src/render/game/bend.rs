//! One variation of an xform, ready to run, with its plane formula carried over to any dimension.

use std::f64::consts::TAU;
use std::ops::Range;

use rand::Rng;
use rand_pcg::Pcg64Mcg;

use super::points::{Values, blocks, columns, pair, pair_mut};
use crate::genome::{Stage, Variation};
use crate::simd::{Dice, Lane, Mode, Wide, vectorised};
use crate::variation::{Form, Kernel, Settings};

pub struct Bend<M: Mode> {
    kernel: Kernel<M>,
    settings: Settings<M>,
    form: Form,
    axes: [usize; 2],
    /// The same axes, in the order that the formula is given them.
    given_axes: [usize; 2],
    dimensions: usize,
    pub stage: Stage,
}

/// The random numbers and the spare arrays that variations use.
#[derive(Clone)]
pub struct Tools<M: Mode> {
    pub mode: M,
    pub rng: Pcg64Mcg,
    /// A point of the plane, and the formula's answer for it.
    given: Vec<Values<M>>,
    answer: Vec<Values<M>>,
    direction: Vec<Values<M>>,
}

impl<M: Mode> Tools<M> {
    pub fn new(mode: M, rng: Pcg64Mcg, walkers: usize, dimensions: usize) -> Self {
        let spare = |count| columns(if dimensions == 2 { 0 } else { count }, walkers);
        Self { mode, rng, given: spare(2), answer: spare(2), direction: spare(dimensions) }
    }
}

impl<M: Mode> Bend<M> {
    /// `coefs` are the xform's affine, which the dependent variations read.
    pub fn new(variation: &Variation, coefs: [f64; 6], dimensions: usize) -> Self {
        Self {
            kernel: variation.kind.kernel(),
            settings: Settings::new(variation.weight, &variation.params, coefs),
            form: if dimensions == 2 { Form::Planar } else { variation.kind.form() },
            axes: variation.axes,
            given_axes: [0, 1].map(|which| variation.axes[which ^ usize::from(variation.swapped)]),
            dimensions,
            stage: variation.stage,
        }
    }

    /// Adds the weighted variation of `from` to `to`.
    #[inline(always)]
    pub fn add(&self, tools: &mut Tools<M>, from: &[Values<M>], to: &mut [Values<M>], lanes: &Range<usize>) {
        if self.form == Form::Planar {
            let (points, sums) = (pair(from, self.given_axes, lanes), pair_mut(to, self.axes, lanes));
            (self.kernel)(tools.mode, &self.settings, tools.rng.next_u64(), points, sums);
        }
        if self.dimensions != 2 {
            self.add_in_space(tools, &from[..self.dimensions], to, lanes);
        }
    }

    fn add_in_space(
        &self,
        tools: &mut Tools<M>,
        from: &[Values<M>],
        to: &mut [Values<M>],
        lanes: &Range<usize>,
    ) {
        let mode = tools.mode;
        match self.form {
            Form::Planar => {
                for axis in (0..from.len()).filter(|axis| !self.axes.contains(axis)) {
                    add_scaled(mode, &from[axis], self.settings.weight, &mut to[axis], lanes);
                }
            }
            Form::PerAxis => {
                for (from, to) in from.iter().zip(to) {
                    tools.given[0][lanes.clone()].copy_from_slice(&from[lanes.clone()]);
                    self.answer(tools, lanes);
                    add_scaled(mode, &tools.answer[0], 1.0.into(), to, lanes);
                }
            }
            Form::Radial => {
                measure(mode, from, &mut tools.given[0], lanes);
                self.answer(tools, lanes);
                add_along(mode, from, &tools.given[0], &tools.answer[0], to, lanes);
            }
            Form::Scatter => {
                self.answer(tools, lanes);
                measure(mode, &tools.answer, &mut tools.given[0], lanes);
                for column in &mut tools.direction {
                    fill_with_gaussians(mode, tools.rng.next_u64(), &mut column[lanes.clone()]);
                }
                measure(mode, &tools.direction, &mut tools.answer[0], lanes);
                add_along(mode, &tools.direction, &tools.answer[0], &tools.given[0], to, lanes);
            }
        }
    }

    /// Runs the plane formula on the given points, which lie on the x axis.
    fn answer(&self, tools: &mut Tools<M>, lanes: &Range<usize>) {
        let [sum_x, sum_y] = pair_mut(&mut tools.answer, [0, 1], lanes);
        sum_x.fill(0.0.into());
        sum_y.fill(0.0.into());
        let points = pair(&tools.given, [0, 1], lanes);
        (self.kernel)(tools.mode, &self.settings, tools.rng.next_u64(), points, [sum_x, sum_y]);
    }
}

fn add_scaled<M: Mode>(mode: M, from: &[Lane<M>], factor: Lane<M>, to: &mut [Lane<M>], lanes: &Range<usize>) {
    vectorised!(mode, {
        for (sum, value) in to[lanes.clone()].iter_mut().zip(&from[lanes.clone()]) {
            *sum = value.mul_add(factor, *sum);
        }
    });
}

fn measure<M: Mode>(mode: M, points: &[Values<M>], lengths: &mut [Lane<M>], lanes: &Range<usize>) {
    vectorised!(mode, {
        for at in blocks(lanes.len()).map(|at| lanes.start + at) {
            let mut square = Wide::splat(1e-30);
            for column in points {
                let value = Wide::load(column, at);
                square = value.mul_add(value, square);
            }
            square.map(Lane::sqrt).store(lengths, at);
        }
    });
}

/// Adds `points`, stretched from their `lengths` to the `wanted` ones.
fn add_along<M: Mode>(
    mode: M,
    points: &[Values<M>],
    lengths: &[Lane<M>],
    wanted: &[Lane<M>],
    to: &mut [Values<M>],
    lanes: &Range<usize>,
) {
    vectorised!(mode, {
        for at in blocks(lanes.len()).map(|at| lanes.start + at) {
            let stretch =
                Wide::load(wanted, at).zip(Wide::load(lengths, at), |wanted, length| wanted / length);
            for (column, sums) in points.iter().zip(&mut *to) {
                (Wide::load(column, at) * stretch).add_to(sums, at);
            }
        }
    });
}

/// By the Box-Muller transform. A Gaussian along each axis gives an even direction.
fn fill_with_gaussians<M: Mode>(mode: M, seed: u64, values: &mut [Lane<M>]) {
    vectorised!(mode, {
        for (lane, value) in values.iter_mut().enumerate() {
            let mut dice = Dice::new(seed, lane);
            *value = ((1.0 - dice.uniform::<M>()).ln() * -2.0).sqrt() * (dice.uniform::<M>() * TAU).cos();
        }
    });
}
