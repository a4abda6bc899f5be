//! A plugin with its constants worked out, and the choice between its two compiled forms.
//!
//! Each formula is compiled as a vector loop for [`Fast`], which nearly all renders use, and as a
//! scalar function in `f64`, which serves every other mode. This keeps the build short.

use super::kernel::{Code, Columns, Context, Setting};
use crate::simd::{CounterRng, Fast, Lane, Mode, Pair, Scalar};
use crate::variation::kind::{Definition, Effects, Param};

pub struct Prepared {
    code: &'static Code,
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
        coefs: [f64; 6],
    ) -> Self {
        let given = |(index, param): (usize, &Param)| *params.get(index).unwrap_or(&param.default);
        let mut values: Vec<f64> = definition.params.iter().enumerate().map(given).collect();
        (code.prepare)(Setting { weight, coefs }, &mut values);
        Self {
            code,
            effects: definition.effects,
            weight,
            double: values.iter().copied().map(Lane::new).collect(),
            single: values.iter().copied().map(Lane::new).collect(),
        }
    }

    #[inline(never)]
    pub fn add<M: Mode>(&self, mode: M, seed: u64, columns: Columns<M>) {
        let (Some(fast), Some(kernel)) = (mode.fast(), self.code.vector) else {
            return self.add_one_by_one(seed, columns);
        };
        let Columns { points, sums, z, sum_z, colour, hidden } = columns;
        let columns = Columns {
            points: points.map(Lane::recast),
            sums: sums.map(Lane::recast_mut),
            z: Lane::recast(z),
            sum_z: Lane::recast_mut(sum_z),
            colour: Lane::recast_mut(colour),
            hidden: Lane::recast_mut(hidden),
        };
        kernel(fast, self.weight.into(), &self.single, seed, columns);
    }

    fn add_one_by_one<M: Mode>(&self, seed: u64, columns: Columns<M>) {
        let Columns { points: [xs, ys], sums: [sum_x, sum_y], z, sum_z, colour, hidden } = columns;
        let has = |flags| self.effects.has(flags);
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
            };
            let result = (self.code.scalar)(Pair::new(read(xs), read(ys)), &mut at, &self.double);
            at.add(result);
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
