//! The guide: for each cell and xform, the weight that a walker should have after taking that step.

use rayon::prelude::*;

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

/// This many cells are coded at a time, so that they stay in cache.
const CHUNK: usize = 4096;

/// This share of the usual importance is added to every step's, since the pilot misses rare paths.
const FLOOR: f32 = 0.02;

#[derive(Clone)]
pub struct Guide {
    pub(super) cells: Cells,
    /// For each cell, a code for each xform. A few more follow, so that a word can start at any of them.
    codes: Vec<u8>,
    /// How many independent steps each xform may take from one point.
    pub(super) branches: Vec<u32>,
    /// The scale of the weights that kept the pilot's ensemble at its size.
    pub(super) scale: f32,
    /// The variance of plain sampling over that of guided sampling, as the pilot estimates it.
    pub(super) gain: f32,
}

impl Guide {
    /// `squares` has the squared importance of each cell, for one xform after another. An importance of
    /// `usual` gets a weight of 1.
    pub(super) fn new(cells: Cells, squares: &[f32], usual: f32, branches: Vec<u32>) -> Self {
        let (xforms, floor) = (branches.len(), FLOOR * usual);
        let code = |square: &f32| {
            let weight = (usual / (square.sqrt() + floor)).max(LIGHTEST);
            (weight.to_bits().wrapping_sub(LIGHTEST.to_bits()) >> SHIFT).min(255) as u8
        };
        let mut codes = vec![0; squares.len() + GROUP];
        codes[..squares.len()].par_chunks_mut(CHUNK * xforms).enumerate().for_each(|(chunk, codes)| {
            for (xform, squares) in squares.chunks_exact(cells.len()).enumerate() {
                let own: Vec<_> = squares[chunk * CHUNK..][..codes.len() / xforms].iter().map(code).collect();
                codes.chunks_exact_mut(xforms).zip(own).for_each(|(codes, code)| codes[xform] = code);
            }
        });
        Self { cells, codes, branches, scale: 1.0, gain: 1.0 }
    }

    /// The table from the first code of one group of xforms on. A cell's word is at its number times the xforms.
    pub(super) fn codes(&self, group: usize) -> &[u8] {
        &self.codes[group * GROUP..]
    }
}

/// Reads one xform's weight from the words of its group.
#[derive(Clone, Copy)]
pub struct Decoder {
    /// Brings the xform's code to the top of the word.
    shift: u32,
    offset: u32,
}

impl Decoder {
    /// The weights are multiplied by about `scale`.
    pub fn new(xform: usize, scale: f32) -> Self {
        Self { shift: 24 - 8 * (xform % GROUP) as u32, offset: (LIGHTEST * scale).to_bits() & !LANE_MASK }
    }

    #[inline(always)]
    pub fn weight(self, word: u32) -> f32 {
        let bits = (word << self.shift >> (24 - SHIFT) & 255 << SHIFT).wrapping_add(self.offset);
        f32::from_bits(bits.min(MAX_WEIGHT.to_bits()))
    }
}
