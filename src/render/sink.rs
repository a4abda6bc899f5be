//! Accumulates samples: directly into a thread's own histogram, or through queues into a shared one.

use super::bin::{Bin, Carries, add_wide};
use super::packed::{Overflow, Packed};
use super::shared::{PackedQueues, WideQueues};
use crate::simd::Batch;

/// Where one thread puts its samples.
pub enum Sink<'a> {
    Packed(&'a mut [Packed], Overflow<'a>),
    Wide(&'a mut [Bin], &'a Carries),
    SharedPacked(PackedQueues<'a>),
    SharedWide(WideQueues<'a>),
}

impl Sink<'_> {
    /// Accumulates and empties `batch`. The colour lookup table is given in wide and in packed form.
    #[inline(always)]
    pub fn take(&mut self, batch: &mut Batch, lut: &[Bin], packed_lut: &[Packed]) {
        if let Self::Packed(bins, overflow) = self {
            batch.add_to(bins, packed_lut, |bin_index, bin| overflow.take(bin_index, bin));
            return overflow.spill_if_many();
        }
        match (batch.drain(), self) {
            ([[], _], _) => {}
            ([bin_indices, lut_indices], Self::SharedPacked(queues)) => {
                queues.add(bin_indices, packed_lut, lut_indices)
            }
            ([bin_indices, lut_indices], wide) => wide.add(bin_indices, lut, lut_indices),
        }
    }

    /// Adds each sample's table entry to its bin, and may overwrite both index lists. At most
    /// `MAX_BATCH` samples may be passed.
    #[inline(always)]
    pub fn add(&mut self, bin_indices: &mut [u32], lut: &[Bin], lut_indices: &mut [u32]) {
        match self {
            Self::Wide(bins, carries) => add_wide(bins, 0, bin_indices, lut, lut_indices, carries),
            Self::SharedWide(queues) => queues.add(bin_indices, lut, lut_indices),
            _ => unreachable!("bins are packed only for a lookup table that can be"),
        }
    }
}
