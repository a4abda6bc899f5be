//! How much each step of the chaos game matters to the picture's error, by the cell that it starts from.
//!
//! The squared importance of a step is the mean h^2 where it lands, plus the sum over the steps that can
//! follow of their squared importances times their squared chances. The chances are squared because
//! different paths end in different pixels, whose errors add as squares. It is learnt by temporal
//! differences: each stage of the pilot looks one step ahead, into the estimate of the stage before.

use super::cells::{Cells, box_sum, stretch};
use super::guide::Guide;
use super::transitions::Transitions;

/// What follows a step counts for this much, since it is estimated less well than the step itself.
const DISCOUNT: f32 = 0.7;
/// A cell's own steps count as at most this many, since they are correlated.
const MAX_COUNT: f32 = 16.0;

pub struct Importance {
    cells: Cells,
    branches: Vec<u32>,
    /// For one xform after another, each cell's squared importance.
    squares: Vec<f32>,
    /// The mean importance of a plain step.
    usual: f32,
    /// For each row of xaos, the squared importance of all that follows from each cell.
    pub futures: Vec<f32>,
    /// Laid out as `squares`, for the steps since the last update: their weight, their weighted squared
    /// importance and their number.
    pub sums: Vec<[f32; 3]>,
}

impl Importance {
    /// With nothing learnt, so that its guide samples plainly.
    pub fn new(cells: Cells, branches: Vec<u32>) -> Self {
        let squares = vec![1e-20; cells.len() * branches.len()];
        Self { cells, branches, squares, usual: 1e-10, futures: Vec::new(), sums: Vec::new() }
    }

    pub fn xforms(&self) -> usize {
        self.branches.len()
    }

    pub fn guide(&self) -> Guide {
        Guide::new(self.cells, &self.squares, self.usual, self.branches.clone())
    }

    /// Starts again with this many cells along each side.
    pub fn refine(&mut self, side: usize, transitions: &Transitions) {
        let mut stretched = Vec::with_capacity(side * side * self.xforms());
        for squares in self.squares.chunks_exact(self.cells.len()) {
            stretch(squares, [self.cells.side; 2], [side; 2], &mut stretched);
        }
        (self.squares, self.cells.side) = (stretched, side);
        self.sums.clear();
        self.sums.resize(self.squares.len(), [0.0; 3]);
        self.futures.clear();
        self.futures.resize(transitions.rows.len() * side * side, 0.0);
        for (futures, row) in self.futures.chunks_exact_mut(side * side).zip(&transitions.rows) {
            for (xform, squares) in self.squares.chunks_exact(side * side).enumerate() {
                let (chance, stride) = (row.chances[xform], row.strides[xform / super::guide::GROUP]);
                let discount = (DISCOUNT * chance * chance * stride as f32 / self.branches[xform] as f32)
                    .min(0.95 * chance);
                if discount > 0.0 {
                    futures.iter_mut().zip(squares).for_each(|(future, square)| *future += discount * square);
                }
            }
        }
    }

    /// Takes in the steps. A cell with few is pulled towards its neighbours, and those towards the
    /// earlier estimate.
    pub fn update(&mut self) {
        let (len, side) = (self.cells.len(), self.cells.side);
        let (mut around, mut counts, mut spare) = (vec![0.0; len], vec![0.0; len], Vec::new());
        let (mut total, mut weights) = (0.0, 0.0);
        for (squares, sums) in self.squares.chunks_exact_mut(len).zip(self.sums.chunks_exact(len)) {
            let own = |&[weight, sum, count]: &[f32; 3]| (sum / weight.max(1e-30), count.min(MAX_COUNT));
            for ((around, counts), (mean, count)) in
                around.iter_mut().zip(&mut counts).zip(sums.iter().map(own))
            {
                (*around, *counts) = (mean * count, count);
            }
            box_sum(&mut around, side, &mut spare);
            box_sum(&mut counts, side, &mut spare);
            for (((square, around), counts), sums) in squares.iter_mut().zip(&around).zip(&counts).zip(sums) {
                let (near, (mean, count)) = ((around + *square) / (counts + 1.0), own(sums));
                *square = ((mean * count + near) / (count + 1.0)).max(1e-30);
            }
            for (square, &[weight, ..]) in squares.iter().zip(sums) {
                (total, weights) = (total + weight * square.sqrt(), weights + weight);
            }
        }
        self.usual = (total / weights.max(1e-30)).max(1e-15);
    }
}
