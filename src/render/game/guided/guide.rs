//! The guide: for each cell and xform, the weight that a walker should have after taking that step.

use super::cells::Cells;
use crate::render::bin::MAX_WEIGHT;

/// The codes of this many xforms share a word, so that one lookup gives them all.
pub const GROUP: usize = 4;
/// A code is this many bits of an `f32`, shifted down: its exponent, and three bits of its mantissa.
const SHIFT: u32 = 20;
/// A survivor is the bits of its weight as an `f32`, with its parent's lane in place of these.
pub const LANE_MASK: u32 = (1 << 14) - 1;
/// The weight that code 0 stands for, as a share of the usual one.
const LIGHTEST: f32 = 1.0 / 2048.0;

/// This share of the usual importance is added to every step's, since the pilot misses rare paths.
const FLOOR: f32 = 0.03;

#[derive(Clone)]
pub struct Guide {
    pub(super) cells: Cells,
    /// For each group of xforms, a word for each cell.
    words: Vec<u32>,
    /// How many independent steps each xform may take from one point.
    pub(super) branches: Vec<u32>,
    /// The scale of the weights that kept the pilot's population at its size.
    pub(super) scale: f32,
    /// The variance of plain sampling over that of guided sampling, as the pilot estimates it.
    pub(super) gain: f32,
}

impl Guide {
    /// `squares` has the squared importance of each cell, for one xform after another. An importance of
    /// `usual` gets a weight of 1.
    pub(super) fn new(cells: Cells, squares: &[f32], usual: f32, branches: Vec<u32>) -> Self {
        let mut words = vec![0; cells.len() * branches.len().div_ceil(GROUP)];
        let floor = FLOOR * usual;
        for (xform, squares) in squares.chunks_exact(cells.len()).enumerate() {
            let words = &mut words[xform / GROUP * cells.len()..][..cells.len()];
            let place = 8 * (xform % GROUP) as u32;
            for (word, square) in words.iter_mut().zip(squares) {
                let weight = (usual / (square.sqrt() + floor)).max(LIGHTEST);
                *word |= (weight.to_bits().wrapping_sub(LIGHTEST.to_bits()) >> SHIFT).min(255) << place;
            }
        }
        Self { cells, words, branches, scale: 1.0, gain: 1.0 }
    }

    /// Each cell's word for one group of xforms.
    pub(super) fn words(&self, group: usize) -> &[u32] {
        &self.words[group * self.cells.len()..][..self.cells.len()]
    }
}

/// Reads one xform's weight from the words of its group.
#[derive(Clone, Copy)]
pub struct Decoder {
    /// Brings the xform's code to its place in an `f32`.
    turn: u32,
    offset: u32,
}

impl Decoder {
    /// The weights are multiplied by about `scale`.
    pub fn new(xform: usize, scale: f32) -> Self {
        Self {
            turn: (32 + SHIFT - 8 * (xform % GROUP) as u32) % 32,
            offset: (LIGHTEST * scale).to_bits() & !LANE_MASK,
        }
    }

    #[inline(always)]
    pub fn weight(self, word: u32) -> f32 {
        let bits = (word.rotate_left(self.turn) & 255 << SHIFT).wrapping_add(self.offset);
        f32::from_bits(bits.min(MAX_WEIGHT.to_bits()))
    }
}
