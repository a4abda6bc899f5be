//! A square grid over the whole plane of the walkers, before any final xform.

use crate::render::game::points::Values;
use crate::simd::{Block, Column, Lane, Mode, indices, no_revectorise, vectorised};

/// Each axis is squeezed into a finite range by `x / (1 + |x|)`, about the middle of the attractor.
#[derive(Clone, Copy)]
pub struct Cells {
    middle: [f64; 2],
    /// The reciprocal of the distance from the middle that holds half of the columns or rows.
    scale: [f64; 2],
    pub side: usize,
}

impl Cells {
    /// Fits a grid of one cell to the x and y of some points of the attractor.
    pub fn around(mut coordinates: [Vec<f64>; 2]) -> Self {
        let spans = coordinates.each_mut().map(|values| {
            let tail = values.len() / 10;
            [tail, values.len() - 1 - tail].map(|rank| *values.select_nth_unstable_by(rank, f64::total_cmp).1)
        });
        let widths = spans.map(|[low, high]| high - low);
        // An attractor may be a line or a point.
        let least = (widths[0].max(widths[1]) / 16.0).max(1e-6);
        Self {
            middle: spans.map(|[low, high]| (low + high) / 2.0),
            scale: widths.map(|width| 2.2 / width.max(least)),
            side: 1,
        }
    }

    pub fn len(self) -> usize {
        self.side * self.side
    }

    pub fn with_side(self, side: usize) -> Self {
        Self { side, ..self }
    }

    /// Finds each walker's cell, and multiplies its number by `stride`.
    pub fn locate<M: Mode>(self, mode: M, axes: &[Values<M>], stride: usize, cells: &mut Column<u32>) {
        let (xs, ys) = (axes[0].as_chunks().0, axes[1].as_chunks().0);
        cells.resize(axes[0].len());
        vectorised!(mode, {
            let (middle, scale) = (self.middle.map(Lane::<M>::new), self.scale.map(Lane::<M>::new));
            let (half, side) = (Lane::<M>::new(self.side as f64 / 2.0), self.side as u32);
            let (last, stride) = (side * side - 1, stride as u32);
            for ((cells, xs), ys) in cells.as_chunks_mut().0.iter_mut().zip(xs).zip(ys) {
                no_revectorise();
                let xs = Block(*xs).map(|x| (x - middle[0]) * scale[0]);
                let ys = Block(*ys).map(|y| (y - middle[1]) * scale[1]);
                let columns = mode.floor_indices(xs.map(|x| (x / (x.abs() + 1.0)).mul_add(half, half)));
                let rows = mode.floor_indices(ys.map(|y| (y / (y.abs() + 1.0)).mul_add(half, half)));
                *cells = indices(|lane| {
                    rows[lane].wrapping_mul(side).wrapping_add(columns[lane]).min(last).wrapping_mul(stride)
                });
            }
        });
    }
}

/// Stretches a grid of `from` columns and rows to the size `to` by taking the nearest value, and fills `stretched`
/// with the rows from `first` on.
pub fn stretch(values: &[f32], from: [usize; 2], to: [usize; 2], first: usize, stretched: &mut [f32]) {
    let nearest = |axis: usize, at: usize| (2 * at + 1) * from[axis] / (2 * to[axis]);
    let columns: Vec<_> = (0..to[0]).map(|column| nearest(0, column)).collect();
    for (row, stretched) in (first..).zip(stretched.chunks_exact_mut(to[0])) {
        let values = &values[nearest(1, row) * from[0]..][..from[0]];
        stretched.iter_mut().zip(&columns).for_each(|(value, &column)| *value = values[column]);
    }
}

/// Replaces each value of a grid by the sum of the three by three around it.
#[inline(always)]
pub fn box_sum(values: &mut [f32], width: usize, spare: &mut Vec<f32>) {
    spare.clear();
    spare.resize(values.len() + 2 * width + 2, 0.0);
    spare[width + 1..][..values.len()].copy_from_slice(values);
    let rows = spare[1..].iter().zip(&spare[width + 1..]).zip(&spare[2 * width + 1..]);
    values.iter_mut().zip(rows).for_each(|(sum, ((above, own), below))| *sum = above + own + below);
    // The ends of consecutive rows count as neighbours, which does no harm to an estimate.
    spare[1..][..values.len()].copy_from_slice(values);
    spare[values.len() + 1] = 0.0;
    let columns = spare.iter().zip(&spare[2..]);
    values.iter_mut().zip(columns).for_each(|(sum, (left, right))| *sum += left + right);
}
