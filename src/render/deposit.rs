//! Adding samples to bins: straight into a thread's own copy, or through queues into a shared one.

use super::histogram::{Bin, Carries, is_full};
use super::packed::{Overflow, Packed};
use super::shared::{PackedQueues, WideQueues};
use crate::simd::{Batch, scatter_add};

/// Where one thread puts its samples.
pub enum Sink<'a> {
    Packed(&'a mut [Packed], Overflow<'a>),
    Wide(&'a mut [Bin], &'a Carries),
    SharedPacked(PackedQueues<'a>),
    SharedWide(WideQueues<'a>),
}

impl Sink<'_> {
    /// Empties a batch of picks from one table of inks, which is given in both forms.
    #[inline(always)]
    pub fn take(&mut self, batch: &mut Batch, inks: &[Bin], packed_inks: &[Packed]) {
        if let Self::Packed(bins, overflow) = self {
            batch.add_to(bins, packed_inks, |place, bin| overflow.take(place, bin));
            return overflow.spill_if_many();
        }
        match (batch.drain(), self) {
            ([[], _], _) => {}
            ([places, picks], Self::SharedPacked(queues)) => queues.add(places, packed_inks, picks),
            ([places, picks], wide) => wide.add(places, inks, picks),
        }
    }

    /// Adds each pick of the inks to the bin at its place, and may spoil both lists. No more than
    /// `MOST_AT_ONCE` may come at once.
    #[inline(always)]
    pub fn add(&mut self, places: &mut [u32], inks: &[Bin], picks: &mut [u32]) {
        match self {
            Self::Wide(bins, carries) => add_wide(bins, 0, places, inks, picks, carries),
            Self::SharedWide(queues) => queues.add(places, inks, picks),
            _ => unreachable!("bins are packed only for inks that can be"),
        }
    }
}

/// `bins` begin at index `first` of the histogram.
#[inline(always)]
pub fn add_wide(
    bins: &mut [Bin],
    first: usize,
    places: &mut [u32],
    inks: &[Bin],
    picks: &mut [u32],
    carries: &Carries,
) {
    // Collecting the top bits costs less than a test for each sample.
    if is_full(scatter_add(bins, places, inks, picks)) {
        for place in places.iter().map(|&doubled| doubled as usize / 2) {
            if is_full(bins[place]) {
                carries.take_from(first + place, &mut bins[place]);
            }
        }
    }
}
