//! The wide bin: three colour sums and a count, in fixed point.
//!
//! Integer sums are exact in any order and at any quality; an `f32` bin stops counting at 2^24, and
//! its colour drifts long before. The few bins that outgrow 31 bits carry into a side table, which
//! keeps the rest at 16 bytes.

use std::collections::BTreeMap;
use std::sync::{Mutex, MutexGuard, PoisonError};

use crate::simd::{prefetch, scatter_add, with_prefetch};

/// Three colour sums, then the count.
pub type Bin = [u32; 4];

/// What a sample of the most opaque xform adds to the count.
pub const UNIT: f64 = 255.0 * 256.0;
/// A channel that reaches this value moves it to the carry table, before it can overflow.
pub const CARRY: u32 = 1 << 31;
/// This many samples, of up to four units each, cannot overflow a channel that is below `CARRY`.
pub const MAX_BATCH: usize = 8192;

/// The greatest weight of a guided sample.
pub const MAX_WEIGHT: f32 = 8.0;
/// As [`MAX_BATCH`], for weighted samples.
pub const MAX_WEIGHTED_BATCH: usize = MAX_BATCH / MAX_WEIGHT as usize;

/// The number of guided samples in a bin, whatever their weights. It saturates, long after density
/// estimation has ceased to blur.
pub type Hits = u16;

/// With this many guided samples in the average bin, density estimation only blurs a denoised picture.
pub const AMPLE_HITS: f64 = 100.0;

/// Counts a sample in each of these bins.
#[inline(always)]
pub fn add_hits(hits: &mut [Hits], bin_indices: &[u32]) {
    if hits.is_empty() {
        return;
    }
    let first = hits.as_ptr();
    let fetch = |bin_index: u32| prefetch(first.wrapping_add(bin_index as usize));
    with_prefetch(bin_indices, bin_indices, fetch, |bin_index, _| {
        if let Some(hits) = hits.get_mut(bin_index as usize) {
            *hits = hits.saturating_add(1);
        }
    });
}

/// True if any channel has reached 2^31.
#[inline(always)]
pub fn is_full([first, second, third, count]: Bin) -> bool {
    (first | second | third | count) >= CARRY
}

/// For each bin that has overflowed, the multiples of [`CARRY`] in each channel.
#[derive(Default)]
pub struct Carries(Mutex<BTreeMap<usize, Bin>>);

impl Carries {
    pub fn lock(&self) -> MutexGuard<'_, BTreeMap<usize, Bin>> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Takes from those of these bins that are full. `bins` begin at index `first` of the histogram.
    pub fn take_full(&self, bins: &mut [Bin], first: usize, bin_indices: impl Iterator<Item = usize>) {
        for bin_index in bin_indices {
            if is_full(bins[bin_index]) {
                self.take_from(first + bin_index, &mut bins[bin_index]);
            }
        }
    }

    /// Moves the overflow of the bin at `index` into the table.
    pub fn take_from(&self, index: usize, bin: &mut Bin) {
        let mut carries = self.lock();
        for (carry, part) in carries.entry(index).or_default().iter_mut().zip(bin) {
            *carry = carry.saturating_add(*part / CARRY);
            *part %= CARRY;
        }
    }
}

/// `bins` begin at index `first` of the histogram.
#[inline(always)]
pub fn add_wide(
    bins: &mut [Bin],
    first: usize,
    bin_indices: &mut [u32],
    lut: &[Bin],
    lut_indices: &mut [u32],
    carries: &Carries,
) {
    // OR-ing all the sums costs less than an overflow test for each sample.
    if is_full(scatter_add(bins, bin_indices, lut, lut_indices)) {
        carries.take_full(bins, first, bin_indices.iter().map(|&doubled| doubled as usize / 2));
    }
}
