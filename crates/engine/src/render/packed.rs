//! Bins of 8 bytes, for flames whose samples all count the same.
//!
//! Accumulation is bound by cache misses, and the cache holds twice as many of these. The count is in
//! the top ten bits, so a bin's 1,024th sample sets the processor's carry flag, before the three 18-bit
//! colour sums can overflow. The bin is then added to a wide bin (a spill) and cleared.

use std::ops::Range;
use std::sync::{Mutex, PoisonError};

use super::bin::{Bin, Carries, UNIT, is_full};

pub type Packed = u64;

const SUM_BITS: u32 = 18;
/// Samples in a bin that spills.
const FULL: u32 = 1 << (Packed::BITS - 3 * SUM_BITS);
/// What one level of colour is in a wide bin.
const LEVEL: u32 = UNIT as u32 / 255;
/// Wide bins are allocated in chunks of this many.
const CHUNK: usize = 128;
/// Spilling many bins in order saves locks and cache misses.
const SPILLS_AT_ONCE: usize = 4096;

/// The packed form of a wide increment, if it has an exact one.
pub fn packed([red, green, blue, count]: Bin) -> Option<Packed> {
    let colours = [blue, green, red];
    let fits = count == UNIT as u32 && colours.iter().all(|&part| part % LEVEL == 0 && part <= count);
    fits.then(|| {
        colours.iter().fold(1, |increment, &part| increment << SUM_BITS | Packed::from(part / LEVEL))
    })
}

#[inline(always)]
pub fn unpacked(bin: Packed) -> Bin {
    let sum = |part: u32| ((bin >> (part * SUM_BITS)) as u32 & ((1 << SUM_BITS) - 1)).wrapping_mul(LEVEL);
    [sum(0), sum(1), sum(2), ((bin >> (3 * SUM_BITS)) as u32).wrapping_mul(UNIT as u32)]
}

/// The wide bins that all threads spill into. Most of a picture never needs them, so each chunk
/// stays empty until it does.
#[derive(Default)]
pub struct Spills(Vec<Mutex<Vec<Bin>>>);

impl Spills {
    pub fn new(bins: usize) -> Self {
        Self((0..bins.div_ceil(CHUNK)).map(|_| Mutex::default()).collect())
    }

    /// Adds overflowed bins, given with their indices, to the wide bins, and clears the list.
    #[inline(never)]
    fn take(&self, full: &mut Vec<(usize, Packed)>, carries: &Carries) {
        full.sort_unstable_by_key(|&(index, _)| index);
        for alike in full.chunk_by(|one, other| one.0 / CHUNK == other.0 / CHUNK) {
            let mut chunk = self.0[alike[0].0 / CHUNK].lock().unwrap_or_else(PoisonError::into_inner);
            chunk.resize(CHUNK, [0; 4]);
            for &(index, bin) in alike {
                let ([red, green, blue, _], wide) = (unpacked(bin), &mut chunk[index % CHUNK]);
                wide.iter_mut()
                    .zip([red, green, blue, FULL * UNIT as u32])
                    .for_each(|(sum, part)| *sum += part);
                if is_full(*wide) {
                    carries.take_from(index, wide);
                }
            }
        }
        full.clear();
    }

    /// Calls `run` for each allocated run of wide bins within `bins`, with its offset in that range.
    #[inline(always)]
    pub fn visit(&self, bins: &Range<usize>, mut run: impl FnMut(usize, &[Bin])) {
        for number in bins.start / CHUNK..bins.end.div_ceil(CHUNK).min(self.0.len()) {
            let (chunk, first) =
                (self.0[number].lock().unwrap_or_else(PoisonError::into_inner), number * CHUNK);
            let start = bins.start.max(first);
            if let Some(wide) = chunk.get(start - first..CHUNK.min(bins.end - first)) {
                run(start - bins.start, wide);
            }
        }
    }
}

/// One thread's overflowed bins that are not yet spilled.
pub struct Overflow<'a> {
    full: Vec<(usize, Packed)>,
    spills: &'a Spills,
    carries: &'a Carries,
}

impl<'a> Overflow<'a> {
    pub fn new(spills: &'a Spills, carries: &'a Carries) -> Self {
        Self { full: Vec::new(), spills, carries }
    }

    /// Empties the bin at `index`, whose count has just wrapped around.
    #[inline(always)]
    pub fn take(&mut self, index: usize, bin: &mut Packed) {
        self.full.push((index, std::mem::take(bin)));
    }

    #[inline(always)]
    pub fn spill_if_many(&mut self) {
        if self.full.len() >= SPILLS_AT_ONCE {
            self.spills.take(&mut self.full, self.carries);
        }
    }
}

impl Drop for Overflow<'_> {
    fn drop(&mut self) {
        self.spills.take(&mut self.full, self.carries);
    }
}
