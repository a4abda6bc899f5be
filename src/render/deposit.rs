//! Adding samples to bins: straight into a thread's own copy, or through queues into a shared one.

use std::sync::{Mutex, PoisonError};

use super::histogram::{Bin, CARRY, Carries};
use crate::simd::prefetch;

/// How many samples ahead a bin is fetched.
const AHEAD: usize = 128;
/// Enough bands that threads seldom want the same one, and few enough that queues stay in cache.
const BANDS: usize = 128;
const QUEUE: usize = 512;

/// Bytes that one thread's queues take.
pub const QUEUE_BYTES: usize = BANDS * size_of::<Queue>();

/// Where one thread puts its samples.
pub enum Sink<'a> {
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
        add(&mut bins, band << self.shift, &queue.places[..len], queue.inks.iter().copied(), self.carries);
    }
}

impl Sink<'_> {
    /// Adds each ink to the bin at its place. No more than `MOST_AT_ONCE` may come at once.
    #[inline(always)]
    pub fn add(&mut self, places: &[u32], inks: impl Iterator<Item = Bin>) {
        match self {
            Self::Own(bins, carries) => add(bins, 0, places, inks, carries),
            Self::Shared(shared, queues) => {
                let (shift, end) = (shared.shift, shared.end);
                for (&place, ink) in places.iter().zip(inks).filter(|&(&place, _)| place < end) {
                    let band = (place >> shift) as usize;
                    let queue = &mut queues[band];
                    (queue.places[queue.len], queue.inks[queue.len]) = (place & !(u32::MAX << shift), ink);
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
        if let Self::Shared(shared, queues) = self {
            queues.iter_mut().enumerate().for_each(|(band, queue)| shared.empty(band, queue));
        }
    }
}

/// `bins` begin at index `first` of the histogram.
#[inline(always)]
fn add(
    bins: &mut [Bin],
    first: usize,
    places: &[u32],
    mut inks: impl Iterator<Item = Bin>,
    carries: &Carries,
) {
    let (lead, later) = places.split_at(AHEAD.min(places.len()));
    lead.iter().for_each(|&place| prefetch(bins, place as usize));
    // Collecting the top bits costs less than a test for each sample.
    let mut bits = [0; 4];
    for ((&place, &ahead), ink) in places.iter().zip(later).zip(&mut inks) {
        prefetch(bins, ahead as usize);
        add_one(&mut bins[place as usize], ink, &mut bits);
    }
    for (&place, ink) in places[later.len()..].iter().zip(inks) {
        add_one(&mut bins[place as usize], ink, &mut bits);
    }
    if is_full(bits) {
        for &place in places {
            if is_full(bins[place as usize]) {
                carries.take_from(first + place as usize, &mut bins[place as usize]);
            }
        }
    }
}

#[inline(always)]
fn add_one(bin: &mut Bin, ink: Bin, bits: &mut Bin) {
    let mut sum = *bin;
    for part in 0..4 {
        sum[part] = sum[part].wrapping_add(ink[part]);
        bits[part] |= sum[part];
    }
    *bin = sum;
}

#[inline(always)]
fn is_full([first, second, third, count]: Bin) -> bool {
    (first | second | third | count) >= CARRY
}
