//! Accumulates samples: directly into a thread's own histogram, or through queues into a shared one.

use super::bin::{Bin, Carries, Hits, MAX_WEIGHTED_BATCH, UNIT, add_hits, add_wide, is_full};
use super::packed::{Overflow, Packed};
use super::tiles::{PackedQueues, WideQueues};
use crate::simd::{Batch, Mode, WEIGHTED_TABLE, scatter_weighted, vectorised, weighted_entry};

/// Where one thread puts its samples.
pub enum Sink<'a> {
    Packed(&'a mut [Packed], Overflow<'a>),
    /// There are no hits if they are not counted.
    Wide(&'a mut [Bin], &'a mut [Hits], &'a Carries),
    SharedPacked(PackedQueues<'a>),
    SharedWide(WideQueues<'a>),
}

impl Sink<'_> {
    /// Accumulates and empties `batch`. The colour lookup table is given in wide and in packed form.
    #[inline(always)]
    pub fn take<M: Mode>(&mut self, mode: M, batch: &mut Batch, lut: &[Bin], packed_lut: &[Packed]) {
        if let Self::Packed(bins, overflow) = self {
            batch.add_to(bins, packed_lut, |bin_index, bin| overflow.take(bin_index, bin));
            return overflow.spill_if_many();
        }
        match (batch.drain(), self) {
            ([[], _], _) => {}
            ([bin_indices, lut_indices], Self::SharedPacked(queues)) => {
                queues.add(bin_indices, packed_lut, lut_indices)
            }
            ([bin_indices, lut_indices], wide) => wide.add(mode, bin_indices, lut, lut_indices),
        }
    }

    /// As [`Self::take`], for a batch of weighted samples. `heaviest` is the greatest count in `lut`.
    #[inline(always)]
    pub fn take_weighted<M: Mode>(
        &mut self,
        mode: M,
        batch: &mut Batch,
        lut: &[[f32; 4]; WEIGHTED_TABLE],
        heaviest: f64,
    ) {
        let [bin_indices, samples] = batch.drain();
        if let Self::Wide(bins, hits, carries) = self {
            // Each chunk restarts the prefetching, so they are as long as cannot overflow a bin.
            let len = if heaviest <= UNIT { 4 * MAX_WEIGHTED_BATCH } else { MAX_WEIGHTED_BATCH };
            for (bin_indices, samples) in bin_indices.chunks_mut(len).zip(samples.chunks(len)) {
                add_hits(hits, bin_indices);
                if is_full(scatter_weighted(bins, bin_indices, lut, samples)) {
                    carries.take_full(bins, 0, bin_indices.iter().map(|&bin_index| bin_index as usize));
                }
            }
            return;
        }
        let chunks = bin_indices.chunks_mut(MAX_WEIGHTED_BATCH).zip(samples.chunks_mut(MAX_WEIGHTED_BATCH));
        let mut increments = [[0; 4]; MAX_WEIGHTED_BATCH];
        for (bin_indices, samples) in chunks {
            for (index, (increment, sample)) in (0..).zip(increments.iter_mut().zip(&mut *samples)) {
                *increment = weighted_entry(lut[*sample as usize % WEIGHTED_TABLE], f32::from_bits(*sample));
                *sample = index;
            }
            self.add(mode, bin_indices, &increments, samples);
        }
    }

    /// Adds each sample's table entry to its bin, and may overwrite both index lists. At most
    /// `MAX_BATCH` samples may be passed, or `MAX_WEIGHTED_BATCH` if they have weights.
    #[inline(never)]
    pub fn add<M: Mode>(&mut self, mode: M, bin_indices: &mut [u32], lut: &[Bin], lut_indices: &mut [u32]) {
        vectorised!(
            mode,
            match self {
                Self::Wide(bins, hits, carries) => {
                    add_hits(hits, bin_indices);
                    add_wide(bins, 0, bin_indices, lut, lut_indices, carries);
                }
                Self::SharedWide(queues) => queues.add(bin_indices, lut, lut_indices),
                _ => unreachable!("bins are packed only for a lookup table that can be"),
            }
        )
    }
}
