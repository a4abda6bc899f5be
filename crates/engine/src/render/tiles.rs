//! A histogram that all threads share, in tiles that are locked one at a time.
//!
//! Each thread sorts its samples into a queue for each tile, and adds a queue to its tile when it is nearly full.
//! A long queue has several samples for each cache line, so adding it misses the cache less than adding them as
//! they came would. That is worth the sort only if the histogram is far larger than the cache.

use std::io;
use std::ops::Range;
use std::sync::{Mutex, PoisonError};

use super::bin::{Bin, Carries, Hits, MAX_WEIGHTED_BATCH, add_hits, add_wide};
use super::packed::{Overflow, Packed};
use crate::simd::{Pages, prefetch, with_prefetch};

/// About the most tiles. With more, the queues' ends would not stay in the first-level cache.
const TILES: usize = 192;
/// Samples are sorted this many at a time, so every queue keeps room for as many.
const CHUNK: usize = 1024;
/// A queued packed sample has this many bits of table index; the other bits are its bin in the tile.
const LUT_BITS: u32 = 11;
pub const MAX_PACKED_LUT: usize = 1 << LUT_BITS;
/// The slots of the shortest queue.
const MIN_SLOTS: usize = CHUNK + 512;

/// The bytes of one thread's shortest queues.
pub fn min_queue_bytes(packed: bool) -> usize {
    (TILES + 1) * MIN_SLOTS * if packed { size_of::<u32>() } else { size_of::<(u32, Bin)>() }
}

struct Tile<'a, B> {
    /// The index of its first bin in the histogram.
    first: usize,
    bins: &'a mut [B],
    /// Empty unless hits are counted.
    hits: &'a mut [Hits],
}

pub struct Tiles<'a, B> {
    tiles: Vec<Mutex<Tile<'a, B>>>,
    /// A tile has `1 << shift` bins.
    shift: u32,
    /// The number of bins. A sample with this index or more has missed the frame.
    end: u32,
}

impl<'a, B> Tiles<'a, B> {
    pub fn new(bins: &'a mut [B], hits: &'a mut [Hits]) -> Self {
        let len = bins.len().div_ceil(TILES).next_power_of_two().min(1 << (u32::BITS - LUT_BITS));
        let end = bins.len() as u32;
        let mut hits = hits.chunks_mut(len);
        let tile = |(number, bins)| Tile { first: number * len, bins, hits: hits.next().unwrap_or_default() };
        Self {
            tiles: bins.chunks_mut(len).enumerate().map(tile).map(Mutex::new).collect(),
            shift: len.ilog2(),
            end,
        }
    }

    /// The bits of a bin's index that give its place in its tile.
    fn mask(&self) -> u32 {
        !(u32::MAX << self.shift)
    }
}

/// Allocates the slots of one thread's queues. There is a queue for each tile, and a last one for misses, which
/// saves an unpredictable branch.
struct Slots<'a, B> {
    shared: &'a Tiles<'a, B>,
    /// The slots of each queue.
    capacity: usize,
    /// Each queue's first slot, and its next.
    bottoms: Vec<u32>,
    tops: Vec<u32>,
    claimed: [u32; CHUNK],
}

impl<'a, B> Slots<'a, B> {
    /// About `count` slots in all.
    fn new(shared: &'a Tiles<'a, B>, count: usize) -> Self {
        let queues = shared.tiles.len() + 1;
        // An odd number of cache lines apart, the queues fall in different sets of the cache.
        let capacity = (count.min(1 << 30) / queues).max(MIN_SLOTS) / 32 * 32 - 16;
        let bottoms: Vec<_> = (0..queues).map(|queue| (queue * capacity) as u32).collect();
        Self { shared, capacity, tops: bottoms.clone(), bottoms, claimed: [0; CHUNK] }
    }

    fn count(&self) -> usize {
        self.tops.len() * self.capacity
    }

    /// Gives a slot to each of at most `CHUNK` samples. Filling the slots is left to another loop, because a store
    /// to an address that was only just loaded can stall every later load.
    #[inline(always)]
    fn claim(&mut self, bin_indices: &[u32]) -> &[u32] {
        let Tiles { shift, end, .. } = *self.shared;
        let (tops, claimed) = (self.tops.as_mut_slice(), &mut self.claimed[..bin_indices.len()]);
        let misses = tops.len() as u32 - 1;
        for (queue, &bin_index) in claimed.iter_mut().zip(bin_indices) {
            *queue = if bin_index < end { bin_index >> shift } else { misses };
        }
        take_slots(tops, claimed);
        claimed
    }

    /// Calls `add` with the tile and the slots of each queue that is nearly full, or if `all`, that has any samples.
    /// It waits for another thread's lock only when the queue has no room left.
    #[inline(always)]
    fn drain(&mut self, all: bool, mut add: impl FnMut(&mut Tile<B>, Range<usize>)) {
        let full = if all { 0 } else { self.capacity - CHUNK };
        let nearly_full = full - full / 8;
        let misses = self.shared.tiles.len();
        self.tops[misses] = self.bottoms[misses];
        // Most calls find none, and this test is vectorised.
        let lens = self.tops.iter().zip(&self.bottoms).map(|(top, bottom)| top.wrapping_sub(*bottom));
        if !lens.fold(false, |any, len| any | (len > nearly_full as u32)) {
            return;
        }
        for ((top, &bottom), tile) in self.tops.iter_mut().zip(&self.bottoms).zip(&self.shared.tiles) {
            let len = (*top - bottom) as usize;
            if len <= nearly_full {
                continue;
            }
            let lock = || tile.lock().unwrap_or_else(PoisonError::into_inner);
            if let Some(mut tile) = if len > full { Some(lock()) } else { tile.try_lock().ok() } {
                add(&mut tile, bottom as usize..*top as usize);
                *top = bottom;
            }
        }
    }
}

/// Replaces each number of a queue with that queue's next slot. Like the other innermost loops here, it would spill
/// its registers if it were inlined.
#[inline(never)]
fn take_slots(tops: &mut [u32], queues: &mut [u32]) {
    let mut next_slot = |queue: u32| {
        let top = &mut tops[queue as usize];
        std::mem::replace(top, top.wrapping_add(1))
    };
    let (groups, rest) = queues.as_chunks_mut::<8>();
    for group in groups {
        // Loading the group first keeps those loads from waiting for the stores.
        let pairs: [u64; 4] = bytemuck::cast(*group);
        for (slots, pair) in group.as_chunks_mut().0.iter_mut().zip(pairs) {
            *slots = [next_slot(pair as u32), next_slot((pair >> 32) as u32)];
        }
    }
    rest.iter_mut().for_each(|queue| *queue = next_slot(*queue));
}

pub struct WideQueues<'a> {
    slots: Slots<'a, Bin>,
    bin_indices: Pages<u32>,
    increments: Pages<Bin>,
    carries: &'a Carries,
}

impl<'a> WideQueues<'a> {
    /// They take about `bytes`, or [`min_queue_bytes`] if that is more.
    pub fn new(shared: &'a Tiles<'a, Bin>, bytes: usize, carries: &'a Carries) -> io::Result<Self> {
        let slots = Slots::new(shared, bytes / size_of::<(u32, Bin)>());
        let (bin_indices, increments) = (Pages::zeroed(slots.count())?, Pages::zeroed(slots.count())?);
        Ok(Self { slots, bin_indices, increments, carries })
    }

    #[inline(always)]
    pub fn add(&mut self, bin_indices: &[u32], lut: &[Bin], lut_indices: &[u32]) {
        let mask = self.slots.shared.mask();
        for (bin_indices, lut_indices) in bin_indices.chunks(CHUNK).zip(lut_indices.chunks(CHUNK)) {
            let (places, increments) = (&mut *self.bin_indices, &mut *self.increments);
            let samples = bin_indices.iter().zip(lut_indices);
            for (&slot, (bin_index, &lut_index)) in self.slots.claim(bin_indices).iter().zip(samples) {
                prefetch(increments.as_ptr().wrapping_add(slot as usize + 8));
                places[slot as usize] = bin_index & mask;
                increments[slot as usize] = lut[lut_index as usize];
            }
            self.drain(false);
        }
    }

    #[inline(never)]
    fn drain(&mut self, all: bool) {
        self.slots.drain(all, |tile, slots| {
            let bin_indices = self.bin_indices[slots.clone()].chunks_mut(MAX_WEIGHTED_BATCH);
            for (bin_indices, increments) in
                bin_indices.zip(self.increments[slots].chunks(MAX_WEIGHTED_BATCH))
            {
                let mut own: [u32; MAX_WEIGHTED_BATCH] = std::array::from_fn(|index| index as u32);
                add_hits(tile.hits, bin_indices);
                add_wide(
                    tile.bins,
                    tile.first,
                    bin_indices,
                    increments,
                    &mut own[..increments.len()],
                    self.carries,
                );
            }
        });
    }
}

impl Drop for WideQueues<'_> {
    fn drop(&mut self) {
        self.drain(true);
    }
}

pub struct PackedQueues<'a> {
    slots: Slots<'a, Packed>,
    samples: Pages<u32>,
    /// The lookup table that the queued samples index.
    lut: Box<[Packed; MAX_PACKED_LUT]>,
    overflow: Overflow<'a>,
}

impl<'a> PackedQueues<'a> {
    /// They take about `bytes`, or [`min_queue_bytes`] if that is more.
    pub fn new(shared: &'a Tiles<'a, Packed>, bytes: usize, overflow: Overflow<'a>) -> io::Result<Self> {
        let slots = Slots::new(shared, bytes / size_of::<u32>());
        Ok(Self {
            samples: Pages::zeroed(slots.count())?,
            slots,
            lut: Box::new([0; MAX_PACKED_LUT]),
            overflow,
        })
    }

    /// Overwrites `lut_indices`.
    #[inline(always)]
    pub fn add(&mut self, bin_indices: &[u32], lut: &[Packed], lut_indices: &mut [u32]) {
        if !self.lut.starts_with(lut) {
            self.drain(true);
            self.lut[..lut.len()].copy_from_slice(lut);
        }
        let mask = self.slots.shared.mask();
        for (bin_indices, samples) in bin_indices.chunks(CHUNK).zip(lut_indices.chunks_mut(CHUNK)) {
            for (sample, bin_index) in samples.iter_mut().zip(bin_indices) {
                *sample = *sample << (u32::BITS - LUT_BITS) | bin_index & mask;
            }
            fill_slots(&mut self.samples, self.slots.claim(bin_indices), samples);
            self.drain(false);
        }
    }

    #[inline(never)]
    fn drain(&mut self, all: bool) {
        let Self { slots, samples, lut, overflow } = self;
        slots.drain(all, |Tile { first, bins, .. }, slots| {
            add_packed(bins, &samples[slots], lut, &mut |place, bin| overflow.take(*first + place, bin));
        });
        overflow.spill_if_many();
    }
}

#[inline(never)]
fn fill_slots(queued: &mut [u32], slots: &[u32], samples: &[u32]) {
    let start = queued.as_ptr();
    let fill = |slot: u32, sample: u32| {
        // Two cache lines ahead in the same queue.
        prefetch(start.wrapping_add(slot as usize + 32));
        queued[slot as usize] = sample;
    };
    with_prefetch(slots, samples, |_| (), fill);
}

/// `wrapped` is called with each bin that overflows, and its place.
#[inline(never)]
fn add_packed(
    bins: &mut [Packed],
    samples: &[u32],
    lut: &[Packed; MAX_PACKED_LUT],
    wrapped: &mut dyn FnMut(usize, &mut Packed),
) {
    let place = |sample: u32| (sample & u32::MAX >> LUT_BITS) as usize;
    let start = bins.as_ptr();
    let fetch = |sample: u32| prefetch(start.wrapping_add(place(sample)));
    with_prefetch(samples, samples, fetch, |sample, _| {
        let bin = &mut bins[place(sample)];
        let has_wrapped;
        (*bin, has_wrapped) = bin.overflowing_add(lut[(sample >> (u32::BITS - LUT_BITS)) as usize]);
        if has_wrapped {
            std::hint::cold_path();
            wrapped(place(sample), bin);
        }
    });
}

impl Drop for PackedQueues<'_> {
    fn drop(&mut self) {
        self.drain(true);
    }
}
