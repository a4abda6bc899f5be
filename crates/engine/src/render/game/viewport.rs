//! Maps points of the camera's plane to the cells of a grid.

use crate::genome::{Affine, Genome};
use crate::render::BinGrid;
use crate::simd::{Block, Indices, Lane, Mode, indices};

/// The cell of a point that is out of frame.
const MISS: u32 = u32::MAX;

/// Finds the cell that each point of the camera's plane lands in.
#[derive(Clone, Copy)]
pub struct Viewport<M: Mode> {
    centre: [Lane<M>; 2],
    /// The sine and cosine of the rotation, in bins to a unit.
    turn: [Lane<M>; 2],
    /// Where the centre lands.
    middle: [Lane<M>; 2],
    first_row: u32,
    rows: u32,
    width: u32,
    slices: u32,
    slices_a_unit: Lane<M>,
}

impl<M: Mode> Viewport<M> {
    pub fn new(genome: &Genome, grid: &BinGrid) -> Self {
        let camera = &genome.camera;
        let bins_a_unit = camera.scale * f64::from(genome.sampling.supersample);
        let [cos, sin, ..] = Affine::turn(camera.rotation, [0, 1]).coefs();
        // The depth slices together are as deep as the picture is wide.
        let slices_a_unit = grid.slices as f64 * camera.scale / f64::from(camera.size[0]);
        Self {
            centre: camera.centre.map(Lane::new),
            turn: [sin, cos].map(|part| Lane::new(part * bins_a_unit)),
            middle: grid.size.map(|side| Lane::new(side as f64 / 2.0 + genome.sampling.shift)),
            first_row: grid.rows.start as u32,
            rows: grid.rows.len() as u32,
            width: grid.size[0] as u32,
            slices: grid.slices as u32,
            slices_a_unit: slices_a_unit.into(),
        }
    }

    pub fn is_flat(self) -> bool {
        self.slices == 1
    }

    /// The cell indices in the first depth slice.
    #[inline(always)]
    pub fn cells(self, mode: M, xs: Block<M>, ys: Block<M>) -> Indices {
        let Self { centre, turn: [sin, cos], middle, first_row, rows, width, .. } = self;
        // The centre comes off first, while the small difference is still exact.
        let (xs, ys) = (xs + Block::splat(-centre[0]), ys + Block::splat(-centre[1]));
        let across = mode.floor_indices(xs.mul_add(cos, ys.mul_add(-sin, middle[0])));
        let down = mode.floor_indices(xs.mul_add(sin, ys.mul_add(cos, middle[1])));
        indices(
            #[inline(always)]
            |lane| {
                // The row after the last is past the last cell, so it misses too.
                let (column, row) = (across[lane], down[lane].wrapping_sub(first_row).min(rows));
                if column < width { row.wrapping_mul(width).wrapping_add(column) } else { MISS }
            },
        )
    }

    /// As [`Self::cells`], on a grid of `size` that covers the same rows and columns.
    #[inline(always)]
    pub fn coarse_cells(self, mode: M, size: [usize; 2], xs: Block<M>, ys: Block<M>) -> Indices {
        let Self { centre, turn: [sin, cos], middle, first_row, rows, width, .. } = self;
        let shrink =
            [size[0] as f64 / f64::from(width), size[1] as f64 / f64::from(rows)].map(Lane::<M>::new);
        let (xs, ys) = (xs + Block::splat(-centre[0]), ys + Block::splat(-centre[1]));
        let across = mode.floor_indices(xs.mul_add(cos, ys.mul_add(-sin, middle[0])) * shrink[0]);
        let down = xs.mul_add(sin, ys.mul_add(cos, middle[1] - f64::from(first_row)));
        let (down, width, rows) = (mode.floor_indices(down * shrink[1]), size[0] as u32, size[1] as u32);
        indices(
            #[inline(always)]
            |lane| {
                let (column, row) = (across[lane], down[lane].min(rows));
                if column < width { row.wrapping_mul(width).wrapping_add(column) } else { MISS }
            },
        )
    }

    /// Offsets cell indices of the first slice to the slices of their depths.
    #[inline(always)]
    pub fn voxels(self, mode: M, cells: Indices, depths: Block<M>) -> Indices {
        let (middle, slice_cells) = (Lane::from_i32(self.slices as i32) * 0.5, self.width * self.rows);
        let slices = mode.floor_indices(depths.mul_add(self.slices_a_unit, middle));
        indices(
            #[inline(always)]
            |lane| {
                let deeper = cells[lane].wrapping_add(slices[lane].wrapping_mul(slice_cells));
                if (cells[lane] < slice_cells) & (slices[lane] < self.slices) { deeper } else { MISS }
            },
        )
    }
}
