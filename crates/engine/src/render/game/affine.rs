//! A compiled affine transform.

use std::ops::Range;

use super::points::{Values, blocks};
use crate::genome::Affine;
use crate::genome::limits::MAX_DIMENSIONS;
use crate::simd::{BLOCK, Block, Lane, Mode, vectorised};

pub struct CompiledAffine<M: Mode> {
    /// For each axis its offset, then its row of the matrix.
    rows: Vec<Lane<M>>,
    axes: usize,
}

/// The map of the first two axes, by value so that a loop keeps it in registers.
#[derive(Clone, Copy)]
pub struct PlaneAffine<M: Mode>([Lane<M>; 6]);

impl<M: Mode> CompiledAffine<M> {
    /// Axes past `dimensions` go to zero.
    pub fn new(affine: &Affine, dimensions: usize) -> Self {
        let axes = dimensions.max(2);
        let mut rows = Vec::with_capacity(axes * (axes + 1));
        for row in 0..axes {
            let values =
                [affine.offset(row)].into_iter().chain((0..axes).map(|column| affine.at(row, column)));
            rows.extend(values.map(|value| Lane::new(if row < dimensions { value } else { 0.0 })));
        }
        Self { rows, axes }
    }

    /// The same map, if it has only two axes.
    #[inline(always)]
    pub fn plane(&self) -> Option<PlaneAffine<M>> {
        self.rows.as_slice().try_into().ok().map(PlaneAffine)
    }

    pub fn apply(&self, mode: M, columns: &mut [Values<M>], lanes: &Range<usize>) {
        vectorised!(mode, {
            if let (Some(plane), [xs, ys]) = (self.plane(), &mut *columns) {
                for (x, y) in
                    xs[lanes.clone()].iter_mut().zip(&mut ys[lanes.clone()]).take(lanes.len() / BLOCK * BLOCK)
                {
                    [*x, *y] = plane.of(*x, *y);
                }
                return;
            }
            let mut point = [Block::splat(0.0); MAX_DIMENSIONS];
            for at in blocks(lanes.len()).map(|at| lanes.start + at) {
                for (value, column) in point.iter_mut().zip(&*columns) {
                    *value = Block::load(column, at);
                }
                for (row, column) in self.rows.chunks_exact(self.axes + 1).zip(&mut *columns) {
                    let mut sum = Block::splat(row[0]);
                    for (&factor, value) in row[1..].iter().zip(&point) {
                        sum = value.mul_add(factor, sum);
                    }
                    sum.store(column, at);
                }
            }
        });
    }
}

impl<M: Mode> PlaneAffine<M> {
    #[inline(always)]
    fn of(self, x: Lane<M>, y: Lane<M>) -> [Lane<M>; 2] {
        let [x0, xx, xy, y0, yx, yy] = self.0;
        [x.mul_add(xx, y.mul_add(xy, x0)), x.mul_add(yx, y.mul_add(yy, y0))]
    }

    #[inline(always)]
    pub fn of_block(self, x: Block<M>, y: Block<M>) -> [Block<M>; 2] {
        let [x0, xx, xy, y0, yx, yy] = self.0;
        [x.mul_add(xx, y.mul_add(xy, x0)), x.mul_add(yx, y.mul_add(yy, y0))]
    }
}
