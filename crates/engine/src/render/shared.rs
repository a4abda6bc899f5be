//! A histogram shared by all threads. It is split into bands that are locked one at a time, and each
//! thread queues its samples by band. This is slower than private copies (about 1.4 times one thread on
//! two), so it is used only when memory is short.

use std::ops::Range;
use std::sync::{Mutex, MutexGuard, PoisonError};

use super::bin::{Bin, Carries, Hits, add_hits, add_wide};
use super::packed::{Overflow, Packed};
use crate::simd::{prefetch, with_prefetch};

/// Enough bands that threads seldom want the same one, and few enough that queues stay in cache.
const BANDS: usize = 128;
const QUEUE: usize = 512;
/// A queued packed sample has this many bits of table index; the other bits are its bin index.
const LUT_BITS: u32 = 11;
pub const MAX_PACKED_LUT: usize = 1 << LUT_BITS;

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
        let band = bins.len().div_ceil(BANDS).next_power_of_two().min(1 << (u32::BITS - LUT_BITS));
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

/// Allocates the slots of one thread's queues. There is a queue for each band, and one for misses, which
/// saves an unpredictable branch.
///
/// Slots are allocated in a separate loop, because a store to an address that was only just loaded can
/// stall every later load.
struct Slots {
    /// Each queue's next slot.
    tops: Vec<u32>,
    /// For each pending sample: its queue, and then its slot once it has one.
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
    fn begin<B>(&mut self, shared: &Bands<B>, bin_indices: &[u32]) {
        let (shift, end, misses) = (shared.shift, shared.end, shared.bands.len() as u32);
        self.claims.resize(bin_indices.len(), 0);
        for (queue, &bin_index) in self.claims.iter_mut().zip(bin_indices) {
            *queue = if bin_index < end { bin_index >> shift } else { misses };
        }
    }

    /// Allocates slots from sample `first` on, until a queue is full. Returns the slots and that queue.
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
    /// For guided samples. Its bands are those of `shared`.
    hits: Option<&'a Bands<'a, Hits>>,
    slots: Slots,
    bin_indices: Vec<u32>,
    lut: Vec<Bin>,
    carries: &'a Carries,
}

impl<'a> WideQueues<'a> {
    pub fn new(shared: &'a Bands<'a, Bin>, hits: Option<&'a Bands<'a, Hits>>, carries: &'a Carries) -> Self {
        let slots = Slots::new(shared);
        Self {
            shared,
            hits,
            bin_indices: vec![0; slots.count()],
            lut: vec![[0; 4]; slots.count()],
            slots,
            carries,
        }
    }

    #[inline(always)]
    pub fn add(&mut self, bin_indices: &[u32], lut: &[Bin], lut_indices: &[u32]) {
        self.slots.begin(self.shared, bin_indices);
        let (mask, mut done) = (self.shared.mask(), 0);
        while done < bin_indices.len() {
            let (slots, full) = self.slots.claim(done);
            let queued = (self.bin_indices.as_mut_slice(), self.lut.as_mut_slice());
            for ((&slot, bin_index), &lut_index) in
                slots.iter().zip(&bin_indices[done..]).zip(&lut_indices[done..])
            {
                (queued.0[slot as usize], queued.1[slot as usize]) =
                    (bin_index & mask, lut[lut_index as usize]);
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
        let mut lut_indices: [u32; QUEUE] = std::array::from_fn(|index| (slots.start + index) as u32);
        let (lut_indices, bin_indices) = (&mut lut_indices[..slots.len()], &mut self.bin_indices[slots]);
        if let Some(mut hits) = self.hits.and_then(|hits| hits.lock(band)) {
            add_hits(&mut hits, bin_indices);
        }
        if let Some(mut bins) = self.shared.lock(band) {
            add_wide(&mut bins, band << self.shared.shift, bin_indices, &self.lut, lut_indices, self.carries);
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
    /// The lookup table that the queued samples index.
    lut: Box<[Packed; MAX_PACKED_LUT]>,
    overflow: Overflow<'a>,
}

impl<'a> PackedQueues<'a> {
    pub fn new(shared: &'a Bands<'a, Packed>, overflow: Overflow<'a>) -> Self {
        let slots = Slots::new(shared);
        Self { shared, samples: vec![0; slots.count()], slots, lut: Box::new([0; MAX_PACKED_LUT]), overflow }
    }

    /// Overwrites `lut_indices`.
    #[inline(always)]
    pub fn add(&mut self, bin_indices: &[u32], lut: &[Packed], lut_indices: &mut [u32]) {
        if !self.lut.starts_with(lut) {
            self.empty_all();
            self.lut[..lut.len()].copy_from_slice(lut);
        }
        self.slots.begin(self.shared, bin_indices);
        let (mask, mut done) = (self.shared.mask(), 0);
        lut_indices
            .iter_mut()
            .zip(bin_indices)
            .for_each(|(lut_index, bin_index)| *lut_index |= (bin_index & mask) << LUT_BITS);
        while done < bin_indices.len() {
            let ((slots, full), queued) = (self.slots.claim(done), self.samples.as_mut_slice());
            slots
                .iter()
                .zip(&lut_indices[done..])
                .for_each(|(&slot, &sample)| queued[slot as usize] = sample);
            done += slots.len();
            if let Some(band) = full {
                self.empty(band);
            }
        }
    }

    #[inline(never)]
    fn empty(&mut self, band: usize) {
        let Self { shared, slots, samples, lut, overflow } = self;
        let samples = &samples[slots.release(band)];
        if let Some(mut bins) = shared.lock(band) {
            let (start, bins, lut) = (bins.as_ptr(), &mut **bins, &**lut);
            let fetch = |sample: u32| prefetch(start.wrapping_add((sample >> LUT_BITS) as usize));
            with_prefetch(samples, samples, fetch, |sample, _| {
                let bin_index = (sample >> LUT_BITS) as usize;
                let (sum, is_full) = bins[bin_index].overflowing_add(lut[sample as usize % MAX_PACKED_LUT]);
                bins[bin_index] = sum;
                if is_full {
                    std::hint::cold_path();
                    overflow.take((band << shared.shift) + bin_index, &mut bins[bin_index]);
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
