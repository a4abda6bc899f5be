//! The camera: from space to its plane, and from its plane to the cells of a grid.

use rand::Rng;

use super::affine::CompiledAffine;
use super::points::{Values, pair_mut};
use super::variation::Scratch;
use crate::genome::{Affine, Genome};
use crate::render::Grid;
use crate::simd::{Block, CounterRng, Indices, Lane, Mode, indices, vectorised};

pub enum Projection<M: Mode> {
    /// A line is drawn as upright stripes: each point goes to a random height in this range.
    Stripes { middle: Lane<M>, span: Lane<M> },
    /// After the turns, the third axis is measured from the pivot.
    Turned { turns: CompiledAffine<M>, pivot: [Lane<M>; 2], perspective: Lane<M> },
}

impl<M: Mode> Projection<M> {
    /// `None` if the flame lies in the camera's plane already.
    pub fn new(genome: &Genome) -> Option<Self> {
        let (camera, dimensions) = (&genome.camera, genome.dimensions);
        if dimensions == 1 {
            let gutters = 2.0 * Grid::new(genome).gutter as f64 / f64::from(genome.sampling.supersample);
            let span = (f64::from(camera.size[1]) + gutters) / camera.scale;
            return Some(Self::Stripes { middle: camera.centre[1].into(), span: span.into() });
        }
        if dimensions == 2 && camera.turns.is_empty() {
            return None;
        }
        let pivot = |axis: usize| camera.pivot.get(axis).copied().unwrap_or(0.0);
        let shift = |by: &dyn Fn(usize) -> f64| {
            Affine::from_fn(dimensions, |row, column| f64::from(row == column), by)
        };
        let turns = camera.turns.iter().map(|turn| Affine::turn(turn.degrees, turn.axes));
        let turned = turns.fold(shift(&|axis| -pivot(axis)), |so_far, turn| so_far.then(&turn));
        let back = shift(&|axis| if axis < 2 { pivot(axis) } else { 0.0 });
        Some(Self::Turned {
            turns: CompiledAffine::new(&turned.then(&back), dimensions),
            pivot: [pivot(0).into(), pivot(1).into()],
            perspective: camera.perspective.into(),
        })
    }

    pub fn apply(&self, scratch: &mut Scratch<M>, axes: &mut [Values<M>]) {
        let everyone = 0..axes[0].len();
        match *self {
            Self::Stripes { middle, span } => {
                let seed = scratch.rng.next_u64();
                vectorised!(scratch.mode, {
                    for (lane, y) in axes[1].iter_mut().enumerate() {
                        *y = (CounterRng::new(seed, lane).uniform::<M>() - 0.5).mul_add(span, middle);
                    }
                });
            }
            Self::Turned { ref turns, pivot, perspective } => {
                turns.apply(scratch.mode, axes, &everyone);
                if let ((plane, [depths, ..]), true) = (axes.split_at_mut(2), perspective != 0.0) {
                    foreshorten(scratch.mode, pair_mut(plane, [0, 1], &everyone), depths, pivot, perspective);
                }
            }
        }
    }
}

fn foreshorten<M: Mode>(
    mode: M,
    plane: [&mut [Lane<M>]; 2],
    depths: &[Lane<M>],
    pivot: [Lane<M>; 2],
    perspective: Lane<M>,
) {
    vectorised!(mode, {
        let ([xs, ys], [pivot_x, pivot_y], perspective) = (plane, pivot, perspective);
        for ((x, y), depth) in xs.iter_mut().zip(ys).zip(depths) {
            let distance = depth.mul_add(-perspective, 1.0);
            // Points behind the eye fall in no bin.
            let growth = if distance > 0.0 { 1.0 / distance } else { f64::NAN.into() };
            (*x, *y) = ((*x - pivot_x).mul_add(growth, pivot_x), (*y - pivot_y).mul_add(growth, pivot_y));
        }
    });
}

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
    pub fn new(genome: &Genome, grid: &Grid) -> Self {
        let camera = &genome.camera;
        let bins_a_unit = camera.scale * f64::from(genome.sampling.supersample);
        let [cos, sin, ..] = Affine::turn(camera.rotation, [0, 1]).coefs();
        // The depth slices together are as deep as the picture is wide.
        let slices_a_unit = grid.slices as f64 * camera.scale / f64::from(camera.size[0]);
        Self {
            centre: camera.centre.map(Lane::new),
            turn: [sin, cos].map(|part| Lane::new(part * bins_a_unit)),
            middle: grid.size.map(|side| Lane::new(side as f64 / 2.0)),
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
