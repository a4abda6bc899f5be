//! A compiled variation: its kernel and constants, with the plane formula extended to any dimension.

use std::f64::consts::TAU;
use std::ops::Range;

use rand::Rng;
use rand_pcg::Pcg64Mcg;

use super::colouring::Channels;
use super::points::{Values, blocks, columns, pair, pair_mut};
use crate::genome::{Stage, Variation, ZRule};
use crate::simd::{Block, CounterRng, Lane, Mode, vectorised};
use crate::variation::{Columns, Compiled, Effects, Form};

pub struct CompiledVariation<M: Mode> {
    kernel: Compiled<M>,
    weight: Lane<M>,
    form: Form,
    axes: [usize; 2],
    /// The same axes, in the order that the formula is given them.
    input_axes: [usize; 2],
    dimensions: usize,
    z_rule: ZRule,
    extended: Option<Extended>,
    pub stage: Stage,
    /// Whether, after the main sum, it is still given the point that the main variations saw.
    pub reads_inner: bool,
}

/// Where a kernel that uses more than x and y finds the rest.
#[derive(Clone, Copy)]
struct Extended {
    /// The first axis outside its plane, unless the flame is flat.
    z_axis: Option<usize>,
    /// Whether the z that it makes is used.
    own_z: bool,
    /// Whether the first column of the colour is an index into the palette.
    has_index: bool,
    hidden: Option<usize>,
}

/// The RNG and the scratch buffers that variations use.
#[derive(Clone)]
pub struct Scratch<M: Mode> {
    pub mode: M,
    pub rng: Pcg64Mcg,
    /// The input and the output of a plane kernel that is applied in another dimension.
    input: Vec<Values<M>>,
    output: Vec<Values<M>>,
    direction: Vec<Values<M>>,
    /// What an extended kernel is given for the z, the sum of z and the colour index that a flame lacks.
    /// They are allocated at first use.
    stand_ins: Option<[Values<M>; 3]>,
}

impl<M: Mode> Scratch<M> {
    pub fn new(mode: M, rng: Pcg64Mcg, walkers: usize, dimensions: usize) -> Self {
        let spare = |count| columns(if dimensions == 2 { 0 } else { count }, walkers);
        Self { mode, rng, input: spare(2), output: spare(2), direction: spare(dimensions), stand_ins: None }
    }

    pub fn buffers(&mut self) -> impl Iterator<Item = &mut Values<M>> {
        let planar = self.input.iter_mut().chain(&mut self.output);
        planar.chain(&mut self.direction).chain(self.stand_ins.iter_mut().flatten())
    }
}

impl<M: Mode> CompiledVariation<M> {
    /// `coefs` are the xform's affine, which the dependent variations read.
    pub fn new(variation: &Variation, coefs: [f64; 6], dimensions: usize, channels: Channels) -> Self {
        debug_assert_eq!(variation.params.len(), variation.kind.params().len());
        let (effects, z_axis) =
            (variation.kind.effects(), (0..dimensions).find(|axis| !variation.axes.contains(axis)));
        Self {
            extended: variation.kind.is_extended().then_some(Extended {
                z_axis,
                own_z: effects.has(Effects::WRITES_Z) && variation.z_rule == ZRule::Natural,
                has_index: channels.has_index,
                hidden: channels.hidden.filter(|_| effects.has(Effects::HIDES)),
            }),
            kernel: Compiled::new(variation.kind, variation.weight, &variation.params, coefs),
            weight: variation.weight.into(),
            form: if dimensions == 2 || (dimensions > 2 && variation.z_rule != ZRule::Natural) {
                Form::Planar
            } else {
                variation.kind.form()
            },
            axes: variation.axes,
            input_axes: [0, 1].map(|which| variation.axes[which ^ usize::from(variation.swapped)]),
            dimensions,
            z_rule: if dimensions > 2 { variation.z_rule } else { ZRule::Natural },
            stage: variation.stage,
            reads_inner: variation.reads_inner(),
        }
    }

    pub fn writes(&self, axis: usize) -> bool {
        self.z_rule != ZRule::Untouched || self.axes.contains(&axis)
    }

    /// Adds the weighted variation of `from` to `to`.
    #[inline(always)]
    pub fn add(
        &self,
        scratch: &mut Scratch<M>,
        from: &[Values<M>],
        to: &mut [Values<M>],
        colours: &mut [Values<M>],
        lanes: &Range<usize>,
    ) {
        if let Some(extended) = self.extended {
            self.add_extended(extended, scratch, from, to, colours, lanes);
        } else if self.form == Form::Planar {
            let (points, sums) = (pair(from, self.input_axes, lanes), pair_mut(to, self.axes, lanes));
            self.kernel.add(scratch.mode, scratch.rng.next_u64(), points, sums);
        }
        if self.dimensions != 2 && self.z_rule != ZRule::Untouched {
            self.add_in_space(scratch, &from[..self.dimensions], to, lanes);
        }
    }

    fn add_extended(
        &self,
        Extended { z_axis, own_z, has_index, hidden }: Extended,
        scratch: &mut Scratch<M>,
        from: &[Values<M>],
        to: &mut [Values<M>],
        colours: &mut [Values<M>],
        lanes: &Range<usize>,
    ) {
        debug_assert_eq!(self.form, Form::Planar);
        let stand_ins =
            scratch.stand_ins.get_or_insert_with(|| [(); 3].map(|()| Values::<M>::new(from[0].len())));
        let [zeros, spare_z, spare_index] = stand_ins.each_mut().map(|column| &mut column[lanes.clone()]);
        let (sums, sum_z) = match z_axis {
            Some(axis) if own_z => {
                let axes = [self.axes[0], self.axes[1], axis];
                let sums = to.get_disjoint_mut(axes).expect("z is an axis outside the plane");
                let [x, y, z] = sums.map(|column| &mut column[lanes.clone()]);
                ([x, y], z)
            }
            _ => {
                match z_axis {
                    Some(axis) => spare_z.copy_from_slice(&to[axis][lanes.clone()]),
                    None => spare_z.fill(0.0.into()),
                }
                (pair_mut(to, self.axes, lanes), spare_z)
            }
        };
        let (colours, rest) = colours.split_at_mut(hidden.unwrap_or(colours.len()));
        let hidden = rest.first_mut().map_or(&mut [][..], |column| &mut column[lanes.clone()]);
        hidden.fill(0.0.into());
        let columns = Columns {
            points: pair(from, self.input_axes, lanes),
            sums,
            z: z_axis.map_or(zeros, |axis| &from[axis][lanes.clone()]),
            sum_z,
            colour: if has_index { &mut colours[0][lanes.clone()] } else { spare_index },
            hidden,
        };
        self.kernel.add_extended(scratch.mode, scratch.rng.next_u64(), columns);
    }

    fn add_in_space(
        &self,
        scratch: &mut Scratch<M>,
        from: &[Values<M>],
        to: &mut [Values<M>],
        lanes: &Range<usize>,
    ) {
        let mode = scratch.mode;
        match self.form {
            Form::Planar => {
                let own_z = self.extended.and_then(|extended| extended.z_axis.filter(|_| extended.own_z));
                for axis in (0..from.len()).filter(|&axis| !self.axes.contains(&axis) && own_z != Some(axis))
                {
                    add_scaled(mode, &from[axis], self.weight, &mut to[axis], lanes);
                }
            }
            Form::PerAxis => {
                for (from, to) in from.iter().zip(to) {
                    scratch.input[0][lanes.clone()].copy_from_slice(&from[lanes.clone()]);
                    self.output(scratch, lanes);
                    add_scaled(mode, &scratch.output[0], 1.0.into(), to, lanes);
                }
            }
            Form::Radial => {
                measure(mode, from, &mut scratch.input[0], lanes);
                self.output(scratch, lanes);
                add_along(mode, from, &scratch.input[0], &scratch.output[0], to, lanes);
            }
            Form::Scatter => {
                self.output(scratch, lanes);
                measure(mode, &scratch.output, &mut scratch.input[0], lanes);
                for column in &mut scratch.direction {
                    fill_with_gaussians(mode, scratch.rng.next_u64(), &mut column[lanes.clone()]);
                }
                measure(mode, &scratch.direction, &mut scratch.output[0], lanes);
                add_along(mode, &scratch.direction, &scratch.output[0], &scratch.input[0], to, lanes);
            }
        }
    }

    /// Runs the plane kernel on the scratch input, whose points lie on the x axis.
    fn output(&self, scratch: &mut Scratch<M>, lanes: &Range<usize>) {
        let [sum_x, sum_y] = pair_mut(&mut scratch.output, [0, 1], lanes);
        sum_x.fill(0.0.into());
        sum_y.fill(0.0.into());
        let points = pair(&scratch.input, [0, 1], lanes);
        self.kernel.add(scratch.mode, scratch.rng.next_u64(), points, [sum_x, sum_y]);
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
            let mut square = Block::splat(1e-30);
            for column in points {
                let value = Block::load(column, at);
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
                Block::load(wanted, at).zip(Block::load(lengths, at), |wanted, length| wanted / length);
            for (column, sums) in points.iter().zip(&mut *to) {
                (Block::load(column, at) * stretch).add_to(sums, at);
            }
        }
    });
}

/// Uses the Box-Muller transform. Independent Gaussians on all axes give a uniform direction.
fn fill_with_gaussians<M: Mode>(mode: M, seed: u64, values: &mut [Lane<M>]) {
    vectorised!(mode, {
        for (lane, value) in values.iter_mut().enumerate() {
            let mut rng = CounterRng::new(seed, lane);
            *value = ((1.0 - rng.uniform::<M>()).ln() * -2.0).sqrt() * (rng.uniform::<M>() * TAU).cos();
        }
    });
}
