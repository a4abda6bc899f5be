//! The histogram: an accumulation buffer of counts and colour sums.

use std::ops::{AddAssign, Range};

use bytemuck::Pod;
use rayon::prelude::*;

use super::bin::{Bin, CARRY, Carries, Hits, UNIT, is_full};
use super::packed::{Packed, Spills, unpacked};
use super::{BinGrid, RenderError, game};
use crate::genome::Genome;
use crate::simd::{BLOCK, Pages};

/// How threads fill a histogram.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Layout {
    /// Packed bins are quicker than wide ones, but not every flame can use them.
    pub packed: bool,
    pub sharing: Sharing,
    /// Guided samples need wide bins, and a count of hits beside each.
    pub weighted: bool,
}

impl Layout {
    /// The layout with the least worst-case memory.
    pub const SMALLEST: Self = Self { packed: false, sharing: Sharing::ShortQueues, weighted: false };

    /// The bytes of one copy, for each bin.
    pub fn bin_bytes(self) -> usize {
        let hits = if self.weighted { size_of::<Hits>() } else { 0 };
        if self.packed { size_of::<Packed>() } else { size_of::<Bin>() + hits }
    }
}

/// Whether threads share one copy of the bins, which they then fill through queues.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Sharing {
    /// Each has a copy of its own.
    None,
    /// All the queues together are as large as the copy.
    LongQueues,
    /// Slower, but the least memory.
    ShortQueues,
}

/// Counts of the chaos game's iterations, by outcome.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Tally {
    /// Iterations that did not diverge, whether or not they were plotted.
    pub samples: u64,
    pub in_frame: u64,
    pub escaped: u64,
}

pub struct Histogram {
    pub(super) grid: BinGrid,
    /// One copy for each thread, so that threads never wait. Readers sum the copies.
    pub(super) copies: Vec<Pages<Bin>>,
    pub(super) packed: Vec<Pages<Packed>>,
    /// For each of `copies`, if the samples are guided. Otherwise a bin's count is its number of samples.
    pub(super) hits: Vec<Pages<Hits>>,
    /// False once the hits have been dropped.
    counts_hits: bool,
    pub(super) spills: Spills,
    pub(super) carries: Carries,
    /// What a sample of opacity 1 adds to the count.
    pub(super) unit: f64,
    pub tally: Tally,
}

/// What a sample of opacity 1 adds to the count, in a histogram of this flame.
pub fn unit(genome: &Genome) -> f64 {
    UNIT / genome.split_layers().iter().map(|layer| game::max_weight(layer)).fold(0.0, f64::max)
}

impl Histogram {
    /// No bins are allocated until [`Self::allocate`].
    pub(super) fn new(genome: &Genome, grid: BinGrid) -> Self {
        Self {
            grid,
            copies: Vec::new(),
            packed: Vec::new(),
            hits: Vec::new(),
            counts_hits: true,
            spills: Spills::default(),
            carries: Carries::default(),
            unit: unit(genome),
            tally: Tally::default(),
        }
    }

    /// Frees the bins.
    pub(super) fn clear(&mut self) {
        (self.copies, self.packed, self.hits) = Default::default();
        (self.spills, self.carries, self.tally) = Default::default();
    }

    /// Stops counting the hits of guided samples, which takes as long as adding them.
    pub(super) fn drop_hits(&mut self) {
        (self.hits, self.counts_hits) = (Vec::new(), false);
    }

    /// If the hits were dropped, their mean. It stands in for them, since guided samples spread evenly.
    pub(super) fn mean_hits(&self) -> Option<f64> {
        (!self.counts_hits).then(|| self.tally.in_frame as f64 / self.grid.cells() as f64)
    }

    pub fn grid(&self) -> &BinGrid {
        &self.grid
    }

    /// Allocates bins for `threads` threads, and returns how many can work. That is fewer if memory runs
    /// out.
    pub(super) fn allocate(&mut self, layout: Layout, threads: usize) -> Result<usize, RenderError> {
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
        let is_shared = layout.sharing != Sharing::None;
        let wanted = if is_shared { 1 } else { threads };
        let copies = if layout.packed {
            grow(&mut self.packed, wanted, len)?
        } else {
            grow(&mut self.copies, wanted, len)?
        };
        let copies =
            if layout.weighted && self.counts_hits { grow(&mut self.hits, copies, len)? } else { copies };
        Ok(if is_shared { threads } else { copies })
    }

    /// Sums the threads' wide copies into one, exactly, and frees the others for the resolve pass.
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

    /// The indices of a row's bins. The rows of later depth slices follow those of the first.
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

    /// Whether the samples have weights, so that a bin's count is not its number of samples.
    pub fn is_weighted(&self) -> bool {
        !self.hits.is_empty()
    }

    /// For each cell of a row of a weighted histogram, its number of samples, up to 65,535.
    pub fn hits(&self, row: usize) -> Vec<u16> {
        let (bins, planes) = (self.row_bins(row), self.grid.planes());
        let mut totals = vec![0; bins.len()];
        for copy in &self.hits {
            let hits = totals.iter_mut().zip(&copy[bins.clone()]);
            hits.for_each(|(total, &hits)| *total = hits.saturating_add(*total));
        }
        if planes == 1 { totals } else { totals.into_iter().step_by(planes).collect() }
    }

    /// Gives an empty histogram of wide bins a number of samples for each, apart from its count.
    pub fn make_weighted(&mut self) -> Result<(), RenderError> {
        self.allocate(Layout { weighted: true, ..Layout::SMALLEST }, 1).map(drop)
    }

    /// Adds to each cell's number of samples, in a row of a weighted histogram.
    pub fn add_hits(&mut self, row: usize, added: impl Iterator<Item = f32>) {
        let (bins, planes) = (self.row_bins(row), self.grid.planes());
        for (hits, added) in self.hits[0][bins].iter_mut().step_by(planes).zip(added) {
            *hits = hits.saturating_add(added.ceil() as Hits);
        }
    }

    /// The highest count, in samples.
    pub(super) fn densest(&self) -> f64 {
        let counts = |row| self.row(row).into_iter().step_by(1 + self.grid.sums);
        self.grid.rows.clone().flat_map(counts).fold(0.0, f32::max).into()
    }
}

impl AddAssign for Tally {
    fn add_assign(&mut self, other: Self) {
        self.samples = self.samples.saturating_add(other.samples);
        self.in_frame = self.in_frame.saturating_add(other.in_frame);
        self.escaped = self.escaped.saturating_add(other.escaped);
    }
}
