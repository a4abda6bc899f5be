//! One histogram for many threads: it is cut into bands that are locked one at a time, and each
//! thread queues its samples by band.

use std::sync::{Mutex, MutexGuard, PoisonError};

use super::deposit::add_wide;
use super::histogram::{Bin, Carries};
use super::packed::{Overflow, Packed};
use crate::simd::{fetching_ahead, prefetch};

/// Enough bands that threads seldom want the same one, and few enough that queues stay in cache.
const BANDS: usize = 128;
const QUEUE: usize = 512;
/// A queued packed sample has this many bits for its ink, and the rest of 32 for its place.
const INK_BITS: u32 = 11;
pub const MOST_PACKED_INKS: usize = 1 << INK_BITS;

/// Bytes that one thread's queues take.
pub const QUEUE_BYTES: usize = BANDS * size_of::<WideQueue>();

pub struct Bands<'a, B> {
    bands: Vec<Mutex<&'a mut [B]>>,
    /// A band has `1 << shift` bins.
    shift: u32,
    /// The first spare bin.
    end: u32,
}

impl<'a, B> Bands<'a, B> {
    pub fn new(bins: &'a mut [B]) -> Self {
        let band = bins.len().div_ceil(BANDS).next_power_of_two().min(1 << (u32::BITS - INK_BITS));
        let end = bins.len() as u32;
        Self { bands: bins.chunks_mut(band).map(Mutex::new).collect(), shift: band.ilog2(), end }
    }

    fn lock(&self, band: usize) -> MutexGuard<'_, &'a mut [B]> {
        self.bands[band].lock().unwrap_or_else(PoisonError::into_inner)
    }
}

#[derive(Clone)]
struct WideQueue {
    len: usize,
    places: [u32; QUEUE],
    inks: [Bin; QUEUE],
}

pub struct WideQueues<'a> {
    shared: &'a Bands<'a, Bin>,
    queues: Vec<WideQueue>,
    carries: &'a Carries,
}

impl<'a> WideQueues<'a> {
    pub fn new(shared: &'a Bands<'a, Bin>, carries: &'a Carries) -> Self {
        let empty = WideQueue { len: 0, places: [0; QUEUE], inks: [[0; 4]; QUEUE] };
        Self { shared, queues: vec![empty; shared.bands.len()], carries }
    }

    #[inline(always)]
    pub fn add(&mut self, places: &[u32], inks: &[Bin], picks: &[u32]) {
        let Bands { shift, end, .. } = *self.shared;
        for (&place, &pick) in places.iter().zip(picks).filter(|&(&place, _)| place < end) {
            let band = (place >> shift) as usize;
            let queue = &mut self.queues[band];
            (queue.places[queue.len], queue.inks[queue.len]) =
                (place & !(u32::MAX << shift), inks[pick as usize]);
            queue.len += 1;
            if queue.len == QUEUE {
                self.empty(band);
            }
        }
    }

    fn empty(&mut self, band: usize) {
        let WideQueue { len, places, inks } = &mut self.queues[band];
        let (len, first) = (std::mem::take(len), band << self.shared.shift);
        let mut picks: [u32; QUEUE] = std::array::from_fn(|index| index as u32);
        let mut bins = self.shared.lock(band);
        add_wide(&mut bins, first, &mut places[..len], inks, &mut picks[..len], self.carries);
    }
}

impl Drop for WideQueues<'_> {
    fn drop(&mut self) {
        (0..self.queues.len()).for_each(|band| self.empty(band));
    }
}

pub struct PackedQueues<'a> {
    shared: &'a Bands<'a, Packed>,
    /// A queue for each band, and then one for misses, which saves a branch that cannot be
    /// predicted. At 4 bytes a sample, they all stay in the second-level cache.
    samples: Vec<u32>,
    /// Where each queue's next sample goes.
    tops: Vec<u32>,
    /// The table that the queued samples pick from.
    inks: Box<[Packed; MOST_PACKED_INKS]>,
    overflow: Overflow<'a>,
}

impl<'a> PackedQueues<'a> {
    pub fn new(shared: &'a Bands<'a, Packed>, overflow: Overflow<'a>) -> Self {
        let queues = shared.bands.len() + 1;
        let tops = (0..queues).map(|queue| (queue * QUEUE) as u32).collect();
        Self {
            shared,
            samples: vec![0; queues * QUEUE],
            tops,
            inks: Box::new([0; MOST_PACKED_INKS]),
            overflow,
        }
    }

    /// Spoils both lists.
    #[inline(always)]
    pub fn add(&mut self, mut places: &mut [u32], inks: &[Packed], mut picks: &mut [u32]) {
        if !self.inks.starts_with(inks) {
            self.empty_all();
            self.inks[..inks.len()].copy_from_slice(inks);
        }
        let Bands { shift, end, .. } = *self.shared;
        let misses = self.shared.bands.len() as u32;
        for (place, pick) in places.iter_mut().zip(&mut *picks) {
            *pick |= (*place & !(u32::MAX << shift)) << INK_BITS;
            *place = if *place < end { *place >> shift } else { misses };
        }
        while !places.is_empty() {
            // Slots come first: a store to a slot that was only just loaded can hold up later loads.
            let tops = self.tops.as_mut_slice();
            let last = places.iter_mut().position(|place| {
                let top = &mut tops[*place as usize];
                (*place, *top) = (*top, top.wrapping_add(1));
                (*top as usize).is_multiple_of(QUEUE)
            });
            let (slots, samples, count);
            count = last.map_or(places.len(), |last| last + 1);
            ((slots, places), (samples, picks)) = (places.split_at_mut(count), picks.split_at_mut(count));
            let queued = self.samples.as_mut_slice();
            slots.iter().zip(samples).for_each(|(&slot, sample)| queued[slot as usize] = *sample);
            if let Some(last) = last {
                self.empty(slots[last] as usize / QUEUE);
            }
        }
    }

    #[inline(never)]
    fn empty(&mut self, band: usize) {
        let Self { shared, samples, tops, inks, overflow } = self;
        let bottom = band * QUEUE;
        let samples = &samples[bottom..std::mem::replace(&mut tops[band], bottom as u32) as usize];
        if band < shared.bands.len() && !samples.is_empty() {
            let mut bins = shared.lock(band);
            let (bins, inks) = (&mut **bins, &**inks);
            let start = bins.as_ptr();
            let fetch = |sample: u32| prefetch(start.wrapping_add((sample >> INK_BITS) as usize));
            fetching_ahead(samples, samples, fetch, |sample, _| {
                let place = (sample >> INK_BITS) as usize;
                let (sum, is_full) = bins[place].overflowing_add(inks[sample as usize % MOST_PACKED_INKS]);
                bins[place] = sum;
                if is_full {
                    std::hint::cold_path();
                    overflow.take((band << shared.shift) + place, &mut bins[place]);
                }
            });
        }
        overflow.spill_if_many();
    }

    fn empty_all(&mut self) {
        (0..self.tops.len()).for_each(|band| self.empty(band));
    }
}

impl Drop for PackedQueues<'_> {
    fn drop(&mut self) {
        self.empty_all();
    }
}
