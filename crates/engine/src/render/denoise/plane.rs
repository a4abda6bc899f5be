//! One channel of some rows of a picture, laid out so that patches side by side are the lanes of a block.

use super::dct::{Patch, SIDE};
use crate::simd::{BLOCK, Block, Lane, Mode, no_revectorise};

/// Each row holds its pixels 0, 8, 16 and so on, then 1, 9, 17 and so on. A row starts `SIDE` pixels left of
/// the picture.
#[derive(Clone)]
pub struct Plane<M: Mode> {
    pub values: Vec<Lane<M>>,
    /// The patches in a row, in whole blocks.
    pub patches: usize,
}

/// Where a block of patches lies: the first one's top row and its pixel in that row.
#[derive(Clone, Copy)]
pub struct Place {
    pub top: usize,
    pub left: usize,
}

impl<M: Mode> Plane<M> {
    pub fn new(width: usize, rows: usize) -> Self {
        let patches = (width.div_ceil(SIDE) + 1).next_multiple_of(BLOCK);
        Self { values: vec![0.0.into(); rows * SIDE * (patches + 1)], patches }
    }

    pub fn row_len(&self) -> usize {
        SIDE * (self.patches + 1)
    }

    pub fn rows(&self) -> usize {
        self.values.len() / self.row_len()
    }

    /// Where in its row pixel `x` is.
    #[inline(always)]
    pub fn offset(&self, x: usize) -> usize {
        x % SIDE * (self.patches + 1) + x / SIDE
    }

    #[inline(always)]
    fn offsets(&self, place: Place) -> [usize; SIDE] {
        std::array::from_fn(|column| self.offset(place.left + column))
    }

    #[inline(always)]
    pub fn load(&self, place: Place, patch: &mut Patch<M>) {
        let (offsets, len) = (self.offsets(place), self.row_len());
        for (row, values) in patch.iter_mut().zip(self.values[place.top * len..].chunks_exact(len)) {
            no_revectorise();
            for column in 0..SIDE {
                row[column] = Block::load(values, offsets[column]);
            }
        }
    }

    /// Adds `value(row, column)` to each pixel of the patches.
    #[inline(always)]
    pub fn add(&mut self, place: Place, value: impl Fn(usize, usize) -> Block<M>) {
        let (offsets, len) = (self.offsets(place), self.row_len());
        for (row, values) in (0..SIDE).zip(self.values[place.top * len..].chunks_exact_mut(len)) {
            no_revectorise();
            for (column, &offset) in offsets.iter().enumerate() {
                value(row, column).add_to(values, offset);
            }
        }
    }
}
