//! A buffer of samples to accumulate into a histogram.
//!
//! Indices are clamped as vectors when they are stored. Scalar bounds checks would be a third of the
//! innermost loop's instructions.

use super::scatter::with_prefetch;
use super::{BLOCK, Column, Mode, no_revectorise, prefetch};

/// A histogram of up to this many bytes stays in cache, where prefetching costs more than it saves.
const CACHED_BYTES: usize = 1 << 20;

/// One index for each lane of a block.
pub type Indices = [u32; BLOCK];

#[inline(always)]
pub fn indices(of_lane: impl Fn(usize) -> u32) -> Indices {
    let mut block = [0; BLOCK];
    for (lane, index) in block.iter_mut().enumerate() {
        *index = of_lane(lane);
    }
    block
}

/// Pairs of a histogram bin index and an index into the colour lookup table.
pub struct Batch {
    /// Up to `len`, each is below `cells + BLOCK`.
    bin_indices: Column<u32>,
    /// Up to `len`, each is at most `last_lut_index`.
    lut_indices: Column<u32>,
    len: usize,
    cells: u32,
    last_lut_index: u32,
    /// The fraction of samples that were out of frame in the last call to `extend`.
    missed: f32,
}

impl Batch {
    /// The histogram must have `BLOCK` spare cells after its `cells`.
    pub fn new(room: usize, cells: u32, lut_len: usize) -> Self {
        let last_lut_index = lut_len.saturating_sub(1) as u32;
        let cells = cells.min(u32::MAX - BLOCK as u32);
        Self {
            bin_indices: Column::new(room),
            lut_indices: Column::new(room),
            len: 0,
            cells,
            last_lut_index,
            missed: 0.0,
        }
    }

    pub fn room(&self) -> usize {
        self.bin_indices.len() - self.len
    }

    /// Appends `blocks` blocks of samples, and returns how many are in frame. The others are dropped or
    /// sent to the spare cells, whichever is faster in `mode`.
    #[inline(always)]
    pub fn extend<M: Mode>(
        &mut self,
        mode: M,
        blocks: usize,
        block: impl Fn(usize) -> [Indices; 2],
    ) -> usize {
        let Self { mut len, cells, last_lut_index, missed, .. } = *self;
        let bin_indices = &mut *self.bin_indices;
        let lut_indices = &mut self.lut_indices[..bin_indices.len()];
        let hits = if missed < M::MISSES_WORTH_DROPPING {
            let bin_indices = &mut bin_indices[len..].as_chunks_mut().0[..blocks];
            let (lut_indices, mut hits) =
                (&mut lut_indices[len..].as_chunks_mut().0[..blocks], [0u32; BLOCK]);
            for index in 0..blocks {
                no_revectorise();
                let [block_bins, block_luts] = block(index);
                // Each lane has its own spare cell, so that misses form no dependency chain.
                bin_indices[index] = indices(|lane| block_bins[lane].min(cells.wrapping_add(lane as u32)));
                lut_indices[index] = indices(|lane| block_luts[lane].min(last_lut_index));
                hits = indices(|lane| hits[lane].wrapping_add((block_bins[lane] < cells).into()));
            }
            len += blocks * BLOCK;
            hits.into_iter().fold(0, u32::wrapping_add) as usize
        } else {
            // Loads can wait for an earlier store's address, so each block is stored after the next is read.
            let mut ready = [[cells; BLOCK]; 2];
            for index in 0..blocks + 1 {
                no_revectorise();
                let next = if index < blocks { block(index) } else { ready };
                let [block_bins, block_luts] = std::mem::replace(&mut ready, next);
                let (block_luts, lanes) =
                    (indices(|lane| block_luts[lane].min(last_lut_index)), len..len.wrapping_add(BLOCK));
                let kept = [&mut bin_indices[lanes.clone()], &mut lut_indices[lanes]]
                    .map(|room| &mut room.as_chunks_mut().0[0]);
                len = len.wrapping_add(mode.drop_misses([block_bins, block_luts], cells, kept));
            }
            len - self.len
        };
        (self.len, self.missed) = (len, 1.0 - hits as f32 / (blocks * BLOCK).max(1) as f32);
        hits
    }

    /// Empties the batch, and returns the bin indices and table indices that it held.
    #[inline]
    pub fn drain(&mut self) -> [&mut [u32]; 2] {
        let len = std::mem::take(&mut self.len);
        [&mut self.bin_indices[..len], &mut self.lut_indices[..len]]
    }

    /// Empties the batch, adding each sample's `table` entry to its bin. `wrapped` is called with each
    /// bin that overflows.
    #[inline(always)]
    pub fn add_to(&mut self, sums: &mut [u64], table: &[u64], mut wrapped: impl FnMut(usize, &mut u64)) {
        assert!(sums.len() >= self.cells as usize + BLOCK && table.len() > self.last_lut_index as usize);
        let is_cached = size_of_val(sums) <= CACHED_BYTES;
        let ([bin_indices, lut_indices], sums) = (self.drain(), sums.as_mut_ptr());
        let fetch = |bin_index: u32| prefetch(sums.wrapping_add(bin_index as usize));
        let add = |bin_index: u32, lut_index: u32| {
            // SAFETY: `extend` kept both indices within the bounds that were just asserted, and the
            // sums stay borrowed exclusively.
            let (sum, term) =
                unsafe { (&mut *sums.add(bin_index as usize), *table.get_unchecked(lut_index as usize)) };
            let has_wrapped;
            (*sum, has_wrapped) = sum.overflowing_add(term);
            if has_wrapped {
                std::hint::cold_path();
                wrapped(bin_index as usize, sum);
            }
        };
        if is_cached {
            with_prefetch(bin_indices, lut_indices, |_| (), add)
        } else {
            with_prefetch(bin_indices, lut_indices, fetch, add)
        }
    }
}
