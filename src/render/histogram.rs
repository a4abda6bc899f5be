//! Counts and colour sums.
//!
//! Bins are whole numbers, so that sums are exact in any order and at any quality; an `f32` bin
//! stops counting at 2^24 and its colour drifts long before. The few bins that outgrow 31 bits
//! carry into a side table, which keeps the rest at 16 bytes.

use std::collections::BTreeMap;
use std::ops::{AddAssign, Range};
use std::sync::{Mutex, MutexGuard, PoisonError};

use bytemuck::Pod;
use rayon::prelude::*;

use super::packed::{Packed, Spills, unpacked};
use super::{Grid, RenderError, game};
use crate::genome::Genome;
use crate::simd::{BLOCK, Pages};

/// Three colour sums, then the count.
pub type Bin = [u32; 4];

/// What a sample of the most opaque xform adds to the count.
pub const UNIT: f64 = 255.0 * 256.0;
/// A bin gives this much up to the carries before it can overflow.
pub const CARRY: u32 = 1 << 31;
/// So many samples, of up to four units each, cannot overflow a bin that has given up its carry.
pub const MOST_AT_ONCE: usize = 8192;

/// Whether it must give up its carry.
#[inline(always)]
pub fn is_full([first, second, third, count]: Bin) -> bool {
    (first | second | third | count) >= CARRY
}

/// How threads fill a histogram.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Layout {
    /// Packed bins are quicker than wide ones, but not every flame can use them.
    pub packed: bool,
    /// One copy for all threads is slower than one each, but its memory does not multiply.
    pub shared: bool,
}

impl Layout {
    /// The one that needs least memory at worst.
    pub const SMALLEST: Self = Self { packed: false, shared: true };
}

/// How many times [`CARRY`] each full bin has given up.
#[derive(Default)]
pub struct Carries(Mutex<BTreeMap<usize, Bin>>);

/// What became of the chaos game's steps.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Tally {
    /// Those that did not escape, whether they showed or not.
    pub samples: u64,
    pub in_frame: u64,
    pub escaped: u64,
}

pub struct Histogram {
    pub(super) grid: Grid,
    /// Threads that each have their own never wait for one another. Readers add them up.
    pub(super) copies: Vec<Pages<Bin>>,
    pub(super) packed: Vec<Pages<Packed>>,
    pub(super) spills: Spills,
    pub(super) carries: Carries,
    /// What a sample of opacity 1 adds to the count.
    pub(super) unit: f64,
    pub tally: Tally,
}

/// What a sample of opacity 1 adds to the count, in a histogram of this flame.
pub fn unit(genome: &Genome) -> f64 {
    UNIT / game::most_visible(genome)
}

impl Histogram {
    /// It has no bins until [`Self::make_room`].
    pub(super) fn new(genome: &Genome, grid: Grid) -> Self {
        Self {
            grid,
            copies: Vec::new(),
            packed: Vec::new(),
            spills: Spills::default(),
            carries: Carries::default(),
            unit: unit(genome),
            tally: Tally::default(),
        }
    }

    pub fn grid(&self) -> &Grid {
        &self.grid
    }

    /// Gives it the bins for so many threads, and says how many can work: fewer if the system has
    /// memory for only some of them.
    pub(super) fn make_room(&mut self, layout: Layout, threads: usize) -> Result<usize, RenderError> {
        fn grow<T: Pod>(copies: &mut Vec<Pages<T>>, count: usize, len: usize) -> Result<usize, RenderError> {
            if copies.is_empty() {
                copies.push(Pages::zeroed(len).map_err(RenderError::OutOfMemory)?);
            }
            copies.extend((copies.len()..count).map_while(|_| Pages::zeroed(len).ok()));
            Ok(copies.len().min(count))
        }
        // Misses may go to a block of spare cells after the last.
        let len = self.grid.bins() + BLOCK * self.grid.planes();
        if layout.packed && self.packed.is_empty() {
            self.spills = Spills::new(len);
        }
        let wanted = if layout.shared { 1 } else { threads };
        let copies = if layout.packed {
            grow(&mut self.packed, wanted, len)?
        } else {
            grow(&mut self.copies, wanted, len)?
        };
        Ok(if layout.shared { threads } else { copies })
    }

    /// Adds the threads' wide copies into one, exactly, which also frees their memory for the back end.
    pub(super) fn merge_copies(&mut self) {
        const CHUNK: usize = 4096;
        let Self { copies, carries, .. } = self;
        while let [first, .., last] = copies.as_mut_slice() {
            first.par_chunks_mut(CHUNK).zip(last.par_chunks(CHUNK)).enumerate().for_each(
                |(chunk, (sums, terms))| {
                    let mut bits = 0;
                    for (sum, term) in sums.as_flattened_mut().iter_mut().zip(terms.as_flattened()) {
                        *sum = sum.wrapping_add(*term);
                        bits |= *sum;
                    }
                    let full = sums.iter_mut().enumerate().filter(|(_, bin)| is_full(**bin));
                    if bits >= CARRY {
                        full.for_each(|(place, bin)| carries.take_from(chunk * CHUNK + place, bin));
                    }
                },
            );
            copies.pop();
        }
    }

    /// Where a row's bins are. The rows of later layers follow those of the first.
    pub(super) fn row_bins(&self, row: usize) -> Range<usize> {
        let len = self.grid.size[0] * self.grid.planes();
        let start = (row - self.grid.rows.start) * len;
        start..start + len
    }

    /// For each cell of a row, its count and then its colour sums, in samples.
    pub fn row(&self, row: usize) -> Vec<f32> {
        let bins = self.row_bins(row);
        let mut totals = vec![[0.0f64; 4]; bins.len()];
        let mut add = |place: usize, bin: Bin, worth: f64| {
            totals[place].iter_mut().zip(bin).for_each(|(total, part)| *total += f64::from(part) * worth);
        };
        for copy in &self.copies {
            copy[bins.clone()].iter().enumerate().for_each(|(place, &bin)| add(place, bin, 1.0));
        }
        for copy in &self.packed {
            copy[bins.clone()].iter().enumerate().for_each(|(place, &bin)| add(place, unpacked(bin), 1.0));
        }
        self.spills
            .visit(&bins, |start, run| (start..).zip(run).for_each(|(place, &bin)| add(place, bin, 1.0)));
        for (index, &carry) in self.carries.lock().range(bins.clone()) {
            add(index - bins.start, carry, CARRY.into());
        }
        let mut values = Vec::with_capacity(self.grid.size[0] * (1 + self.grid.sums));
        for cell in totals.chunks_exact(self.grid.planes()) {
            let sums = (0..self.grid.sums).map(|sum| cell[sum / 3][sum % 3]);
            values.extend([cell[0][3]].into_iter().chain(sums).map(|total| (total / self.unit) as f32));
        }
        values
    }

    /// Adds values laid out as [`Self::row`] gives them, to a histogram that has wide bins.
    pub fn add_row(&mut self, row: usize, values: &[f32]) {
        let (start, planes) = (self.row_bins(row).start, self.grid.planes());
        let mut carries = self.carries.lock();
        let bins = &mut *self.copies[0];
        for (cell, values) in values.chunks_exact(1 + self.grid.sums).enumerate() {
            for (channel, &value) in values.iter().enumerate() {
                let (plane, part) = channel.checked_sub(1).map_or((0, 3), |sum| (sum / 3, sum % 3));
                let index = start + cell * planes + plane;
                let total =
                    ((f64::from(value) * self.unit + 0.5) as u64).saturating_add(bins[index][part].into());
                bins[index][part] = (total % u64::from(CARRY)) as u32;
                if total >= u64::from(CARRY) {
                    let carry = &mut carries.entry(index).or_default()[part];
                    *carry = carry.saturating_add((total / u64::from(CARRY)).try_into().unwrap_or(u32::MAX));
                }
            }
        }
    }

    /// The highest count, in samples.
    pub(super) fn densest(&self) -> f64 {
        let counts = |row| self.row(row).into_iter().step_by(1 + self.grid.sums);
        self.grid.rows.clone().flat_map(counts).fold(0.0, f32::max).into()
    }
}

impl Carries {
    pub fn lock(&self) -> MutexGuard<'_, BTreeMap<usize, Bin>> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Makes room in the bin at `index`.
    pub fn take_from(&self, index: usize, bin: &mut Bin) {
        let mut carries = self.lock();
        for (carry, part) in carries.entry(index).or_default().iter_mut().zip(bin) {
            *carry = carry.saturating_add(*part / CARRY);
            *part %= CARRY;
        }
    }
}

impl AddAssign for Tally {
    fn add_assign(&mut self, other: Self) {
        self.samples = self.samples.saturating_add(other.samples);
        self.in_frame = self.in_frame.saturating_add(other.in_frame);
        self.escaped = self.escaped.saturating_add(other.escaped);
    }
}
