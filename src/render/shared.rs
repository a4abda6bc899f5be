//! One histogram for many threads: it is cut into bands that are locked one at a time, and each
//! thread queues its samples by band.

use std::ops::Range;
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
pub const QUEUE_BYTES: usize = (BANDS + 1) * QUEUE * (size_of::<u32>() + size_of::<Bin>());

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

    /// `None` for the queue of misses.
    fn lock(&self, band: usize) -> Option<MutexGuard<'_, &'a mut [B]>> {
        self.bands.get(band).map(|bins| bins.lock().unwrap_or_else(PoisonError::into_inner))
    }

    fn mask(&self) -> u32 {
        !(u32::MAX << self.shift)
    }
}

/// Hands out the slots of one thread's queues. There is a queue for each band, and then one for
/// misses, which saves a branch that cannot be predicted.
///
/// Slots are claimed in a loop of their own, because a store to a slot that was only just loaded
/// can hold up every later load.
struct Slots {
    /// Each queue's next slot.
    tops: Vec<u32>,
    /// For each sample in hand: its slot, or its queue until it has one.
    claims: Vec<u32>,
}

impl Slots {
    fn new<B>(shared: &Bands<B>) -> Self {
        Self {
            tops: (0..=shared.bands.len()).map(|queue| (queue * QUEUE) as u32).collect(),
            claims: Vec::new(),
        }
    }

    fn count(&self) -> usize {
        self.tops.len() * QUEUE
    }

    #[inline(always)]
    fn begin<B>(&mut self, shared: &Bands<B>, places: &[u32]) {
        let (shift, end, misses) = (shared.shift, shared.end, shared.bands.len() as u32);
        self.claims.resize(places.len(), 0);
        for (queue, &place) in self.claims.iter_mut().zip(places) {
            *queue = if place < end { place >> shift } else { misses };
        }
    }

    /// Slots for the samples from `first` on, up to one that fills its queue; and that queue.
    #[inline(always)]
    fn claim(&mut self, first: usize) -> (&[u32], Option<usize>) {
        let (tops, claims) = (self.tops.as_mut_slice(), &mut self.claims[first..]);
        let last = claims.iter_mut().position(|claim| {
            let top = &mut tops[*claim as usize];
            (*claim, *top) = (*top, top.wrapping_add(1));
            (*top as usize).is_multiple_of(QUEUE)
        });
        last.map_or((claims, None), |last| (&claims[..=last], Some(claims[last] as usize / QUEUE)))
    }

    /// Frees a queue's slots, and says which were in use.
    fn release(&mut self, queue: usize) -> Range<usize> {
        let bottom = queue * QUEUE;
        bottom..std::mem::replace(&mut self.tops[queue], bottom as u32) as usize
    }
}

pub struct WideQueues<'a> {
    shared: &'a Bands<'a, Bin>,
    slots: Slots,
    places: Vec<u32>,
    inks: Vec<Bin>,
    carries: &'a Carries,
}

impl<'a> WideQueues<'a> {
    pub fn new(shared: &'a Bands<'a, Bin>, carries: &'a Carries) -> Self {
        let slots = Slots::new(shared);
        Self { shared, places: vec![0; slots.count()], inks: vec![[0; 4]; slots.count()], slots, carries }
    }

    #[inline(always)]
    pub fn add(&mut self, places: &[u32], inks: &[Bin], picks: &[u32]) {
        self.slots.begin(self.shared, places);
        let (mask, mut done) = (self.shared.mask(), 0);
        while done < places.len() {
            let (slots, full) = self.slots.claim(done);
            let queued = (self.places.as_mut_slice(), self.inks.as_mut_slice());
            for ((&slot, place), &pick) in slots.iter().zip(&places[done..]).zip(&picks[done..]) {
                (queued.0[slot as usize], queued.1[slot as usize]) = (place & mask, inks[pick as usize]);
            }
            done += slots.len();
            if let Some(band) = full {
                self.empty(band);
            }
        }
    }

    #[inline(never)]
    fn empty(&mut self, band: usize) {
        let slots = self.slots.release(band);
        let mut picks: [u32; QUEUE] = std::array::from_fn(|index| (slots.start + index) as u32);
        let (picks, places) = (&mut picks[..slots.len()], &mut self.places[slots]);
        if let Some(mut bins) = self.shared.lock(band) {
            add_wide(&mut bins, band << self.shared.shift, places, &self.inks, picks, self.carries);
        }
    }
}

impl Drop for WideQueues<'_> {
    fn drop(&mut self) {
        (0..self.shared.bands.len()).for_each(|band| self.empty(band));
    }
}

pub struct PackedQueues<'a> {
    shared: &'a Bands<'a, Packed>,
    slots: Slots,
    /// At 4 bytes each, they all stay in the second-level cache.
    samples: Vec<u32>,
    /// The table that the queued samples pick from.
    inks: Box<[Packed; MOST_PACKED_INKS]>,
    overflow: Overflow<'a>,
}

impl<'a> PackedQueues<'a> {
    pub fn new(shared: &'a Bands<'a, Packed>, overflow: Overflow<'a>) -> Self {
        let slots = Slots::new(shared);
        Self {
            shared,
            samples: vec![0; slots.count()],
            slots,
            inks: Box::new([0; MOST_PACKED_INKS]),
            overflow,
        }
    }

    /// Spoils the picks.
    #[inline(always)]
    pub fn add(&mut self, places: &[u32], inks: &[Packed], picks: &mut [u32]) {
        if !self.inks.starts_with(inks) {
            self.empty_all();
            self.inks[..inks.len()].copy_from_slice(inks);
        }
        self.slots.begin(self.shared, places);
        let (mask, mut done) = (self.shared.mask(), 0);
        picks.iter_mut().zip(places).for_each(|(pick, place)| *pick |= (place & mask) << INK_BITS);
        while done < places.len() {
            let ((slots, full), queued) = (self.slots.claim(done), self.samples.as_mut_slice());
            slots.iter().zip(&picks[done..]).for_each(|(&slot, &sample)| queued[slot as usize] = sample);
            done += slots.len();
            if let Some(band) = full {
                self.empty(band);
            }
        }
    }

    #[inline(never)]
    fn empty(&mut self, band: usize) {
        let Self { shared, slots, samples, inks, overflow } = self;
        let samples = &samples[slots.release(band)];
        if let Some(mut bins) = shared.lock(band) {
            let (start, bins, inks) = (bins.as_ptr(), &mut **bins, &**inks);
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
        (0..self.shared.bands.len()).for_each(|band| self.empty(band));
    }
}

impl Drop for PackedQueues<'_> {
    fn drop(&mut self) {
        self.empty_all();
    }
}
