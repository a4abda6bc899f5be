//! A plugin with its constants worked out, and the choice between its two compiled forms.
//!
//! Each formula is compiled as a vector loop for [`Fast`], which nearly all renders use, and as a
//! scalar function in `f64`, which serves every other mode. This keeps the build short.

use super::kernel::{Code, Columns, Context, Setting, VectorKernel};
use crate::simd::{CounterRng, Fast, Lane, Mode, Pair, Scalar};
use crate::variation::kind::{Definition, Effects, Param};

pub struct Prepared {
    code: &'static Code,
    vector: Option<VectorKernel>,
    effects: Effects,
    weight: f64,
    double: Vec<Lane<Scalar>>,
    single: Vec<Lane<Fast>>,
}

impl Prepared {
    pub(super) fn with_code(
        definition: &Definition,
        code: &'static Code,
        weight: f64,
        params: &[f64],
    ) -> Self {
        let given = |(index, param): (usize, &Param)| *params.get(index).unwrap_or(&param.default);
        let mut values: Vec<f64> = definition.params.iter().enumerate().map(given).collect();
        let needs_scalar = (code.prepare)(Setting { weight }, &mut values);
        Self {
            code,
            vector: code.vector.filter(|_| !needs_scalar),
            effects: definition.effects,
            weight,
            double: values.iter().copied().map(Lane::new).collect(),
            single: values.iter().copied().map(Lane::new).collect(),
        }
    }

    #[inline(never)]
    pub fn add<M: Mode>(&self, mode: M, seed: u64, mut columns: Columns<M>) {
        if let (Some(fast), Some(kernel)) = (mode.fast(), self.vector) {
            let Columns { points, sums: [sum_x, sum_y], z, sum_z, colour, hidden } = &mut columns;
            let columns = Columns {
                points: points.map(Lane::recast),
                sums: [Lane::recast_mut(sum_x), Lane::recast_mut(sum_y)],
                z: Lane::recast(z),
                sum_z: Lane::recast_mut(sum_z),
                colour: Lane::recast_mut(colour),
                hidden: Lane::recast_mut(hidden),
            };
            kernel(fast, self.weight.into(), &self.single, seed, columns);
        } else {
            self.add_one_by_one(seed, &mut columns);
        }
        if self.effects.has(Effects::REPEATS) {
            fill_gaps(columns);
        }
    }

    fn add_one_by_one<M: Mode>(&self, seed: u64, columns: &mut Columns<M>) {
        let Columns { points: [xs, ys], sums: [sum_x, sum_y], z, sum_z, colour, hidden } = columns;
        let has = |flags| self.effects.has(flags);
        let mut memory = [Lane::new(0.0); 4];
        for lane in 0..xs.len() {
            let read = |column: &[Lane<M>]| Lane::new(column[lane].to_f64());
            let read_if = |flags, column: &[Lane<M>]| if has(flags) { read(column) } else { Lane::new(0.0) };
            let mut at = Context {
                weight: self.weight.into(),
                z: read_if(Effects::Z, z),
                sum: Pair::new(read(sum_x), read(sum_y)),
                sum_z: read_if(Effects::Z, sum_z),
                colour: read_if(Effects::COLOUR, colour),
                hidden: false,
                rng: CounterRng::new(seed, lane),
                memory,
            };
            let result = (self.code.scalar)(Pair::new(read(xs), read(ys)), &mut at, &self.double);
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
