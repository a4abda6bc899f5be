//! One variation applied to given points, for measuring what it does.

use crate::genome::Variation;
use crate::simd::{BLOCK, InstructionSet, Lane, Mode, WithMode};
use crate::variation::{Columns, Compiled};

/// The weighted variation of each point of the plane, as x, y and z. A point that it hides is NaN.
///
/// `coefs` are the xform's affine, which a few variations read. The random numbers for a point depend
/// only on `seed` and on its index, so two calls can be compared point by point.
pub fn apply(variation: &Variation, coefs: [f64; 6], points: &[[f64; 2]], seed: u64) -> Vec<[f64; 3]> {
    InstructionSet::current().single(Application { variation, coefs, points, seed })
}

struct Application<'a> {
    variation: &'a Variation,
    coefs: [f64; 6],
    points: &'a [[f64; 2]],
    seed: u64,
}

impl WithMode for Application<'_> {
    type Output = Vec<[f64; 3]>;

    fn with<M: Mode>(self, mode: M) -> Self::Output {
        let Self { variation, coefs, points, seed } = self;
        let zeros = vec![Lane::<M>::new(0.0); points.len().next_multiple_of(BLOCK)];
        let [mut x, mut y, mut sum_x, mut sum_y, mut sum_z, mut colour, mut hidden] =
            [(); 7].map(|()| zeros.clone());
        for (lane, point) in points.iter().enumerate() {
            x[lane] = point[0].into();
            y[lane] = point[1].into();
        }
        let columns = Columns {
            points: [&x, &y],
            sums: [&mut sum_x, &mut sum_y],
            z: &zeros,
            sum_z: &mut sum_z,
            colour: &mut colour,
            hidden: &mut hidden,
        };
        Compiled::new(variation.kind, variation.weight, &variation.params, coefs)
            .add_extended(mode, seed, columns);
        let result = |lane: usize| match hidden[lane].to_f64() {
            0.0 => [&sum_x, &sum_y, &sum_z].map(|column| column[lane].to_f64()),
            _ => [f64::NAN; 3],
        };
        (0..points.len()).map(result).collect()
    }
}
