//! The bins of a histogram, and where they lie in the picture.

use std::ops::Range;

use super::resolve;
use crate::genome::{ColourModel, Genome};

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct BinGrid {
    /// Bins across and down the whole picture, with the gutter.
    pub size: [usize; 2],
    /// Bins beyond each edge, which the filters read.
    pub gutter: usize,
    /// The rows that are kept: all of them, or one strip's.
    pub rows: Range<usize>,
    /// Slices along the line of sight; more than one make a voxel grid.
    pub slices: usize,
    /// How many colour sums a bin has.
    pub sums: usize,
}

impl BinGrid {
    pub fn new(genome: &Genome) -> Self {
        let gutter = resolve::reach(&genome.sampling);
        let size = genome.camera.size.map(|side| (side * genome.sampling.supersample) as usize + 2 * gutter);
        let sums = match genome.colour_model {
            ColourModel::Palette => 3,
            _ => genome.colour_components(),
        };
        Self { size, gutter, rows: 0..size[1], slices: 1, sums }
    }

    /// A flat flame has one slice, however many are asked for.
    pub(super) fn sliced(genome: &Genome, slices: usize) -> Self {
        Self { slices: if genome.dimensions > 2 { slices.max(1) } else { 1 }, ..Self::new(genome) }
    }

    /// The part that these rows of pixels need.
    pub(super) fn strip(&self, pixel_rows: &Range<usize>, supersample: usize) -> Self {
        let rows = pixel_rows.start * supersample..pixel_rows.end * supersample + 2 * self.gutter;
        Self { rows, ..self.clone() }
    }

    pub(super) fn cells(&self) -> usize {
        self.size[0] * self.rows.len() * self.slices
    }

    /// A bin holds three sums and the count, so a cell with more sums takes several.
    pub(super) fn planes(&self) -> usize {
        self.sums.div_ceil(3).max(1)
    }

    pub(super) fn bins(&self) -> usize {
        self.cells() * self.planes()
    }
}
