//! One use of a variation, with its constants worked out and its compiled form chosen.

use super::effects::Effects;
use super::kernel::{Columns, Context, ScalarKernel, Setting, VectorKernel};
use super::kind::{Kind, Param};
use crate::simd::{CounterRng, Fast, Lane, Mode, Pair, Scalar};

/// It runs the first of its three kernels that it has, and that the mode can use.
pub struct Compiled<M: Mode> {
    own: Option<VectorKernel<M>>,
    fast: Option<VectorKernel<Fast>>,
    scalar: ScalarKernel,
    effects: Effects,
    /// The weight, the parameters and then the constants.
    values: Vec<Lane<M>>,
    /// The same, for the scalar kernel.
    exact: Vec<Lane<Scalar>>,
}

impl<M: Mode> Compiled<M> {
    /// `coefs` are the xform's affine, in flam3's order, which the dependent variations read.
    pub fn new(kind: Kind, weight: f64, params: &[f64], coefs: [f64; 6]) -> Self {
        let code = &kind.definition().code;
        let given = |(index, param): (usize, &Param)| *params.get(index).unwrap_or(&param.default);
        let mut values = vec![weight];
        values.extend(kind.params().iter().enumerate().map(given));
        let needs_scalar = (code.prepare)(Setting { weight, coefs }, &mut values);
        Self {
            own: code.vector().filter(|_| !needs_scalar),
            fast: code.vector().filter(|_| !needs_scalar),
            scalar: code.scalar,
            effects: kind.effects(),
            exact: values.iter().copied().map(Lane::new).collect(),
            values: values.into_iter().map(Lane::new).collect(),
        }
    }

    /// Adds the weighted variation of each point `[x, y]` to the sums. The kind must not be extended.
    #[inline(always)]
    pub fn add(&self, mode: M, seed: u64, points: [&[Lane<M>]; 2], sums: [&mut [Lane<M>]; 2]) {
        let mut columns = Columns { points, sums, z: &[], sum_z: &mut [], colour: &mut [], hidden: &mut [] };
        self.run(mode, seed, &mut columns);
    }

    /// As [`Self::add`], for any kind.
    pub fn add_extended(&self, mode: M, seed: u64, mut columns: Columns<M>) {
        self.run(mode, seed, &mut columns);
        if self.effects.has(Effects::REPEATS) {
            fill_gaps(columns);
        }
    }

    #[inline(always)]
    fn run(&self, mode: M, seed: u64, columns: &mut Columns<M>) {
        match self.own {
            Some(kernel) => kernel(mode, &self.values, seed, columns),
            None => self.run_in_another_mode(mode, seed, columns),
        }
    }

    #[inline(never)]
    fn run_in_another_mode(&self, mode: M, seed: u64, columns: &mut Columns<M>) {
        let (Some(fast), Some(kernel)) = (mode.fast(), self.fast) else {
            return self.run_one_by_one(seed, columns);
        };
        let Columns { points, sums: [sum_x, sum_y], z, sum_z, colour, hidden } = columns;
        let mut columns = Columns {
            points: points.map(Lane::recast),
            sums: [Lane::recast_mut(sum_x), Lane::recast_mut(sum_y)],
            z: Lane::recast(z),
            sum_z: Lane::recast_mut(sum_z),
            colour: Lane::recast_mut(colour),
            hidden: Lane::recast_mut(hidden),
        };
        kernel(fast, Lane::recast(&self.values), seed, &mut columns);
    }

    fn run_one_by_one(&self, seed: u64, columns: &mut Columns<M>) {
        let Columns { points: [xs, ys], sums: [sum_x, sum_y], z, sum_z, colour, hidden } = columns;
        let has = |flags| self.effects.has(flags);
        let mut memory = [Lane::new(0.0); 4];
        for lane in 0..xs.len() {
            let read = |column: &[Lane<M>]| Lane::new(column[lane].to_f64());
            let read_if = |flags, column: &[Lane<M>]| if has(flags) { read(column) } else { Lane::new(0.0) };
            let mut at = Context {
                weight: self.exact[0],
                z: read_if(Effects::Z, z),
                sum: Pair::new(read(sum_x), read(sum_y)),
                sum_z: read_if(Effects::Z, sum_z),
                colour: read_if(Effects::COLOUR, colour),
                hidden: false,
                rng: CounterRng::new(seed, lane),
                memory,
            };
            let result = (self.scalar)(Pair::new(read(xs), read(ys)), &mut at, &self.exact);
            at.add(result);
            memory = at.memory;
            (sum_x[lane], sum_y[lane]) = (at.sum.x.to_f64().into(), at.sum.y.to_f64().into());
            if has(Effects::WRITES_Z) {
                sum_z[lane] = at.sum_z.to_f64().into();
            }
            if has(Effects::WRITES_COLOUR) {
                colour[lane] = at.colour.to_f64().into();
            }
            if at.hidden {
                hidden[lane] = 1.0.into();
            }
        }
    }
}

/// Gives each point whose sum is not a number the sum and the colour of the last point that has
/// one, going round the run. If none has, they all go to the origin, hidden.
fn fill_gaps<M: Mode>(Columns { sums: [sum_x, sum_y], sum_z, colour, hidden, .. }: Columns<M>) {
    let is_gap = |x: &Lane<M>| x.to_f64().is_nan();
    let Some(mut last) = sum_x.iter().rposition(|x| !is_gap(x)) else {
        [sum_x, sum_y, sum_z].iter_mut().for_each(|column| column.fill(0.0.into()));
        return hidden.fill(1.0.into());
    };
    for lane in 0..sum_x.len() {
        last = if is_gap(&sum_x[lane]) { last } else { lane };
        (sum_x[lane], sum_y[lane]) = (sum_x[last], sum_y[last]);
        (sum_z[lane], colour[lane]) = (sum_z[last], colour[last]);
    }
}
