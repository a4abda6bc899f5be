//! Adding samples to bins: straight into a thread's own copy, or through queues into a shared one.

use std::sync::{Mutex, PoisonError};

use super::histogram::{Bin, Carries, is_full};
use super::packed::{Packed, Spills};
use crate::simd::{Batch, scatter_add};

/// Enough bands that threads seldom want the same one, and few enough that queues stay in cache.
const BANDS: usize = 128;
const QUEUE: usize = 512;
/// Spilling many bins in order saves locks and cache misses.
const SPILLS_AT_ONCE: usize = 4096;

/// Bytes that one thread's queues take.
pub const QUEUE_BYTES: usize = BANDS * size_of::<Queue>();

/// Where one thread puts its samples.
pub enum Sink<'a> {
    /// With the bins that wait to spill.
    Packed(&'a mut [Packed], Vec<(usize, Packed)>, &'a Spills, &'a Carries),
    Own(&'a mut [Bin], &'a Carries),
    Shared(&'a Bands<'a>, Vec<Queue>),
}

/// One copy of a histogram, cut into bands that are locked one at a time.
pub struct Bands<'a> {
    bands: Vec<Mutex<&'a mut [Bin]>>,
    /// A band has `1 << shift` bins.
    shift: u32,
    /// The first spare bin.
    end: u32,
    carries: &'a Carries,
}

#[derive(Clone)]
pub struct Queue {
    len: usize,
    places: [u32; QUEUE],
    inks: [Bin; QUEUE],
}

impl<'a> Bands<'a> {
    pub fn new(bins: &'a mut [Bin], carries: &'a Carries) -> Self {
        let (band, end) = (bins.len().div_ceil(BANDS).next_power_of_two(), bins.len() as u32);
        Self { bands: bins.chunks_mut(band).map(Mutex::new).collect(), shift: band.ilog2(), end, carries }
    }

    pub fn sink(&'a self) -> Sink<'a> {
        Sink::Shared(
            self,
            vec![Queue { len: 0, places: [0; QUEUE], inks: [[0; 4]; QUEUE] }; self.bands.len()],
        )
    }

    fn empty(&self, band: usize, queue: &mut Queue) {
        let mut bins = self.bands[band].lock().unwrap_or_else(PoisonError::into_inner);
        let len = std::mem::take(&mut queue.len);
        let mut picks: [u32; QUEUE] = std::array::from_fn(|index| index as u32);
        add(
            &mut bins,
            band << self.shift,
            &mut queue.places[..len],
            &queue.inks,
            &mut picks[..len],
            self.carries,
        );
    }
}

impl Sink<'_> {
    /// Empties a batch of picks from one table of inks, which is given in both forms.
    #[inline(always)]
    pub fn take(&mut self, batch: &mut Batch, inks: &[Bin], packed_inks: &[Packed]) {
        if let Self::Packed(bins, full, spills, carries) = self {
            batch.add_to(bins, packed_inks, |place, bin| full.push((place, std::mem::take(bin))));
            if full.len() >= SPILLS_AT_ONCE {
                spills.take(full, carries);
            }
            return;
        }
        let [places, picks] = batch.drain();
        if !places.is_empty() {
            self.add(places, inks, picks);
        }
    }

    /// Adds each pick of the inks to the bin at its place, and spoils both lists. No more than
    /// `MOST_AT_ONCE` may come at once.
    #[inline(always)]
    pub fn add(&mut self, places: &mut [u32], inks: &[Bin], picks: &mut [u32]) {
        match self {
            Self::Packed(..) => unreachable!("bins are packed only for inks that can be"),
            Self::Own(bins, carries) => add(bins, 0, places, inks, picks, carries),
            Self::Shared(shared, queues) => {
                let (shift, end) = (shared.shift, shared.end);
                for (&place, &pick) in places.iter().zip(&*picks).filter(|&(&place, _)| place < end) {
                    let band = (place >> shift) as usize;
                    let queue = &mut queues[band];
                    (queue.places[queue.len], queue.inks[queue.len]) =
                        (place & !(u32::MAX << shift), inks[pick as usize]);
                    queue.len += 1;
                    if queue.len == QUEUE {
                        shared.empty(band, queue);
                    }
                }
            }
        }
    }
}

impl Drop for Sink<'_> {
    fn drop(&mut self) {
        match self {
            Self::Packed(_, full, spills, carries) => spills.take(full, carries),
            Self::Own(..) => {}
            Self::Shared(shared, queues) => {
                queues.iter_mut().enumerate().for_each(|(band, queue)| shared.empty(band, queue));
            }
        }
    }
}

/// `bins` begin at index `first` of the histogram.
#[inline(always)]
fn add(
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
