//! Bins of 8 bytes, for flames whose samples all count the same.
//!
//! Sampling waits mostly for the cache, which holds twice as many of these. The count is in the top
//! ten bits, so a bin's 1,024th sample sets the processor's carry flag, and the three colour sums
//! of 18 bits cannot have overflowed before. The bin then spills into a wide one, and starts again.

use std::ops::Range;
use std::sync::{Mutex, PoisonError};

use super::histogram::{Bin, Carries, UNIT, is_full};

pub type Packed = u64;

const SUM_BITS: u32 = 18;
/// Samples in a bin that spills.
const FULL: u32 = 1 << (Packed::BITS - 3 * SUM_BITS);
/// What one level of colour is in a wide bin.
const LEVEL: u32 = UNIT as u32 / 255;
/// Bins that get their wide ones together.
const CHUNK: usize = 128;
/// Spilling many bins in order saves locks and cache misses.
const SPILLS_AT_ONCE: usize = 4096;

/// The same ink, if a packed bin can take it exactly.
pub fn packed([red, green, blue, count]: Bin) -> Option<Packed> {
    let colours = [blue, green, red];
    let fits = count == UNIT as u32 && colours.iter().all(|&part| part % LEVEL == 0 && part <= count);
    fits.then(|| colours.iter().fold(1, |ink, &part| ink << SUM_BITS | Packed::from(part / LEVEL)))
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

    /// Adds up bins whose counts have wrapped around, each with its index, and forgets them.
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

    /// Visits the runs of wide bins among `bins`, each with its place from the start of those.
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

/// The full bins of one thread that wait to spill.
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
