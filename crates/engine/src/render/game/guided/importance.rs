//! How much each step of the chaos game matters to the picture's error, by the cell that it starts from.
//!
//! The squared importance of a step is the mean h^2 where it lands, plus the sum over the steps that can
//! follow of their squared importances times their squared chances. The chances are squared because
//! different paths end in different pixels, whose errors add as squares. It is learnt by temporal
//! differences: each stage of the pilot looks one step ahead, into the estimate of the stage before.

use std::ops::Range;

use rayon::prelude::*;

use super::cells::{Cells, box_sum, stretch};
use super::guide::{GROUP, Guide};
use super::transitions::Transitions;
use crate::simd::{BLOCK, Mode, vectorised};

/// What follows a step is discounted, since a walker can still be split when it gets there. These are for no
/// steps in frame and for all: the way to a close-up is long, so its walkers must be split earlier.
const DISCOUNTS: [f32; 2] = [0.7, 0.27];
/// The discount for a step that is certain, at which no walker can be split.
const CERTAIN_DISCOUNT: f32 = 0.98;
/// A cell's own steps count as at most this many, since they are correlated.
const MAX_COUNT: f32 = 200.0;
/// Every cell that walkers reach gets at least this share of an even number of steps, divided by the number of
/// xforms. A rarely reached cell is poorly known and cheap to sample well, and it tends to lead to faint pixels.
const EVEN_SHARE: f32 = 0.2;
/// For that purpose, a cell holds at least this share of the mean weight.
const MIN_MASS: f32 = 0.01;
/// About this many entries are updated at a time, so that they stay in cache.
const CHUNK: usize = 8192;

/// The weight of some steps, their weighted squared importance and their number. The fourth makes a whole vector.
pub type StepSums = [f32; 4];

pub struct Importance {
    pub cells: Cells,
    branches: Vec<u32>,
    /// For one xform after another, each cell's squared importance.
    squares: Vec<f32>,
    /// The mean importance of a plain step.
    usual: f32,
}

impl Importance {
    /// With nothing learnt, so that its guide samples plainly.
    pub fn new(cells: Cells, branches: Vec<u32>) -> Self {
        Self { cells, squares: vec![1e-20; cells.len() * branches.len()], branches, usual: 1e-10 }
    }

    /// The grid that has about this many cells times xforms.
    pub fn cells_for(&self, entries: usize) -> Cells {
        self.cells.with_side((entries / self.branches.len()).isqrt().max(4))
    }

    pub fn guide(&self) -> Guide {
        Guide::new(self.cells, &self.squares, self.usual, self.branches.clone())
    }

    /// For each row of xaos, the squared importance of all that follows from each cell, if this share of the
    /// steps lands in frame.
    pub fn futures(&self, transitions: &Transitions, in_frame: f32) -> Vec<f32> {
        let (len, usual) = (self.cells.len(), DISCOUNTS[0] + (DISCOUNTS[1] - DISCOUNTS[0]) * in_frame);
        let mut futures = vec![0.0; transitions.rows.len() * len];
        for (futures, row) in futures.chunks_exact_mut(len).zip(&transitions.rows) {
            futures.par_chunks_mut(CHUNK).enumerate().for_each(|(chunk, futures)| {
                for (xform, squares) in self.squares.chunks_exact(len).enumerate() {
                    let (chance, stride) = (row.chances[xform], row.strides[xform / GROUP] as f32);
                    let branch = chance * stride / self.branches[xform] as f32;
                    let discount = chance * branch * (usual + (CERTAIN_DISCOUNT - usual) * branch.powi(8));
                    if discount > 0.0 {
                        let terms = futures.iter_mut().zip(&squares[chunk * CHUNK..]);
                        terms.for_each(|(future, square)| *future += discount * square);
                    }
                }
            });
        }
        futures
    }

    /// Takes in the `parts` of a stage's sums, which are on the grid `cells` and weigh `total` in all.
    pub fn update<M: Mode>(&mut self, mode: M, cells: Cells, parts: &[&[StepSums]], total: f32) {
        let rows = (CHUNK / cells.side).max(1);
        let mut squares = vec![0.0; cells.len() * self.branches.len()];
        let mean_weight = total.max(1e-20) / squares.len() as f32;
        let update = |(chunk, squares): (usize, &mut [f32])| {
            let rows = chunk * rows..chunk * rows + squares.len() / cells.side;
            vectorised!(mode, self.update_rows(cells.side, rows, parts, mean_weight, squares))
        };
        // Without its type, rayon's part is compiled once and not for each mode.
        let update = &update as &(dyn Fn(_) -> f32 + Sync);
        let sums: Vec<_> = squares.par_chunks_mut(rows * cells.side).enumerate().map(update).collect();
        self.usual = (sums.iter().sum::<f32>() / total.max(1e-20)).max(1e-15);
        (self.cells, self.squares) = (cells, squares);
    }

    /// Fills `squares` for these rows of all the xforms' grids, stacked, and returns their weighted importance.
    /// A cell with few steps is pulled towards its neighbours, and those towards the earlier estimate.
    #[inline(always)]
    fn update_rows(
        &self,
        side: usize,
        rows: Range<usize>,
        parts: &[&[StepSums]],
        mean_weight: f32,
        squares: &mut [f32],
    ) -> f32 {
        let (old, xforms) = (self.cells.side, self.branches.len());
        let entries = rows.start.saturating_sub(1) * side..(rows.end + 1).min(side * xforms) * side;
        let mut own = [(); 3].map(|()| vec![0.0; entries.len()]);
        let [weights, sums, counts] = &mut own;
        for part in parts {
            let totals = weights.iter_mut().zip(&mut *sums).zip(&mut *counts);
            for (((weight, sum), count), added) in totals.zip(&part[entries.clone()]) {
                (*weight, *sum, *count) = (*weight + added[0], *sum + added[1], *count + added[2]);
            }
        }
        for ((weight, sum), count) in weights.iter().zip(sums).zip(counts) {
            *count = count.min(MAX_COUNT);
            *sum *= *count / weight.max(1e-30);
        }
        let (mut around, mut spare) = (own.clone(), Vec::new());
        for values in &mut around {
            box_sum(values, side, &mut spare);
        }
        let (first, len) = (rows.start * side - entries.start, squares.len());
        let (weights, sums, counts) =
            (&own[0][first..][..len], &own[1][first..][..len], &own[2][first..][..len]);
        let (weights_around, sums_around, counts_around) =
            (&around[0][first..][..len], &around[1][first..][..len], &around[2][first..][..len]);
        stretch(&self.squares, [old, old * xforms], [side, side * xforms], rows.start, squares);
        let (even, terms) = (EVEN_SHARE / xforms as f32 * self.usual * mean_weight, &mut spare[..len]);

        for cell in 0..len {
            let near = (sums_around[cell] + squares[cell]) / (counts_around[cell] + 1.0);
            let square = (sums[cell] + near) / (counts[cell] + 1.0);
            let mass = 0.75 * weights[cell] + 0.25 / 9.0 * weights_around[cell];
            let floor = even / (mass + MIN_MASS * mean_weight);
            squares[cell] = (square + floor * floor).max(1e-30);
            terms[cell] = weights[cell] * square.sqrt();
        }
        // A sum for each lane, since one chain of additions would take as long as the loop above.
        let mut totals = [0.0; BLOCK];
        for terms in terms.chunks(BLOCK) {
            totals.iter_mut().zip(terms).for_each(|(total, term)| *total += term);
        }
        totals.iter().sum()
    }
}
