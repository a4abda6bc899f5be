//! Turns projected points into bin indices and colours, and accumulates them.
//!
//! Several rounds are accumulated at once, because accumulating evicts the walkers from L1.

use std::ops::Range;

use super::ensemble::Projected;
use super::lut::ColourLut;
use super::points::blocks_in;
use super::shading::Shading;
use super::viewport::Viewport;
use crate::genome::Genome;
use crate::render::bin::{Bin, MAX_BATCH, MAX_WEIGHTED_BATCH};
use crate::render::sink::Sink;
use crate::render::{BinGrid, Tally};
use crate::simd::{
    BLOCK, Batch, Block, Indices, Lane, Mode, WEIGHTED_TABLE, indices, no_revectorise, vectorised,
    weighted_entry, weighted_sample,
};

/// The golden ratio's fraction of 2^16, which gives a low-discrepancy sequence.
const GOLDEN_STEP: u16 = 40_503;

pub struct Plotter<M: Mode> {
    mode: M,
    frame: Viewport<M>,
    lut: ColourLut,
    shading: Option<Shading<M>>,
    /// Whether each sample needs an increment of its own, rather than an entry of a table.
    has_vectors: bool,
    /// For guided samples, the lookup table as floats.
    weighted_lut: Option<Box<[[f32; 4]; WEIGHTED_TABLE]>>,
    planes: u32,
    /// Whether palette lookups interpolate. Dithering between two entries does so on average.
    smooth: bool,
    /// The dither phase. Lane index correlates with xform history, so the phase changes each round.
    phase: u16,
    batch: Batch,
    /// For vector colour models and shading: each sample's bin increment, and its bin and table indices in one
    /// plane.
    vectors: Vec<Bin>,
    in_plane: [Vec<u32>; 2],
    /// For a voxel grid: the samples of each block that are skipped, and their table indices.
    located: Vec<[Indices; 2]>,
}

impl<M: Mode> Plotter<M> {
    /// `unit` is what a sample of opacity 1 adds to the count.
    pub fn new(mode: M, genome: &Genome, grid: &BinGrid, unit: f64, walkers: usize) -> Self {
        let lut = ColourLut::new(genome, unit);
        let shading = Shading::new(genome);
        let has_vectors = lut.steps == 0 || shading.is_some();
        let entries = if has_vectors { walkers } else { lut.table.len() };
        Self {
            mode,
            frame: Viewport::new(genome, grid),
            lut,
            shading,
            has_vectors,
            weighted_lut: None,
            planes: grid.planes() as u32,
            smooth: genome.palette.smooth,
            phase: 0,
            batch: Batch::new((16 * walkers).min(MAX_BATCH), grid.cells() as u32, entries),
            vectors: Vec::new(),
            in_plane: Default::default(),
            located: Vec::new(),
        }
    }

    /// For samples that have weights.
    pub fn weighted(mode: M, genome: &Genome, grid: &BinGrid, unit: f64) -> Self {
        let mut plotter = Self::new(mode, genome, grid, unit, MAX_BATCH);
        plotter.has_vectors |= plotter.lut.table.len() > WEIGHTED_TABLE;
        plotter.batch = Batch::new(MAX_BATCH, grid.cells() as u32, u32::MAX as usize);
        let mut table: Vec<_> = plotter.lut.table.iter().map(|entry| entry.map(|part| part as f32)).collect();
        table.resize(WEIGHTED_TABLE, [0.0; 4]);
        plotter.weighted_lut = table.try_into().ok();
        plotter
    }

    /// Some samples stay buffered until [`Self::flush`].
    pub fn plot(&mut self, projected: &Projected<M>, sink: &mut Sink) -> Tally {
        let walkers = projected.axes[0].len();
        if self.batch.room() < walkers {
            self.flush(sink);
        }
        self.phase = self.phase.wrapping_add(GOLDEN_STEP);
        let (mut runs, mut in_frame) = (projected.runs, 0);
        while let [first, ..] = runs {
            let weight_index = self.lut.of_xform[first.xform];
            let alike = runs.iter().take_while(|run| self.lut.of_xform[run.xform] == weight_index).count();
            let lanes = first.lanes.start..runs[alike - 1].lanes.end;
            runs = &runs[alike..];
            in_frame += match weight_index {
                None => 0,
                Some(weight_index) if self.has_vectors => {
                    self.add_vectors(weight_index, projected, &lanes, sink)
                }
                Some(weight_index) => self.add_palette_samples(weight_index, projected, &lanes),
            } as u64;
        }
        let (all, escaped) = match projected.weights {
            None => (walkers as u64, projected.diverged.len() as u64),
            // Rounding at a moving threshold keeps the totals right on average.
            Some(weights) => {
                let whole = |weight: f32| (weight + f32::from(self.phase) / 65536.0) as u64;
                let escaped = projected.diverged.iter().map(|&lane| weights[lane]).sum();
                (whole(vectorised!(self.mode, total(weights))), whole(escaped))
            }
        };
        Tally { samples: all.saturating_sub(escaped), in_frame, escaped }
    }

    pub fn flush(&mut self, sink: &mut Sink) {
        match &self.weighted_lut {
            None => vectorised!(
                self.mode,
                sink.take(self.mode, &mut self.batch, &self.lut.table, &self.lut.packed)
            ),
            Some(lut) => {
                let heaviest = self.lut.weights.iter().copied().fold(0.0, f64::max);
                vectorised!(self.mode, sink.take_weighted(self.mode, &mut self.batch, lut, heaviest));
            }
        }
    }

    /// Returns how many are in frame.
    fn add_palette_samples(
        &mut self,
        weight_index: usize,
        projected: &Projected<M>,
        lanes: &Range<usize>,
    ) -> usize {
        let Some(weights) = projected.weights else {
            return vectorised!(self.mode, {
                let entries = self.palette_entries(weight_index, projected, lanes);
                self.locate(projected, lanes, |_| [0; BLOCK], entries)
            });
        };
        vectorised!(self.mode, {
            let (entries, weights) =
                (self.palette_entries(weight_index, projected, lanes), blocks_in(weights, lanes));
            self.locate(
                projected,
                lanes,
                #[inline(always)]
                |block| padding(weights[block]),
                #[inline(always)]
                |block| {
                    let (entries, weights) = (entries(block), weights[block]);
                    indices(|lane| weighted_sample(weights[lane], entries[lane]))
                },
            )
        })
    }

    /// Gives the indices into the colour table for each block of `lanes`.
    #[inline(always)]
    fn palette_entries<'a>(
        &self,
        weight_index: usize,
        projected: &Projected<'a, M>,
        lanes: &Range<usize>,
    ) -> impl Fn(usize) -> Indices + use<'a, M> {
        let (first, steps) = ((weight_index * self.lut.steps) as u32, Lane::from_i32(self.lut.steps as i32));
        let (mode, colours) = (self.mode, blocks_in(&projected.colours[0], lanes));
        let phases = indices(|lane| (u32::from(self.phase) + (lane << 16) as u32 / BLOCK as u32) & 0xFFFF);
        let scale = Lane::new(if self.smooth { 1.0 / 65536.0 } else { 0.0 });
        let [span, shift] = self.lut.line.map(Lane::<M>::new);
        let dither = Block::from_fn(|lane| Lane::from_i32(phases[lane] as i32) * scale + shift);
        #[inline(always)]
        move |block| {
            let positions = Block(colours[block]).mul_add(span, dither);
            let positions = mode.floor_indices(positions.map(|place| place.max(0.0).min(steps - 1.0)));
            indices(|lane| positions[lane].wrapping_add(first))
        }
    }

    /// Appends the samples of `lanes` to the batch, and returns how many are in frame. `skipped` gives all
    /// ones for each sample of a block that is to be left out.
    #[inline(always)]
    fn locate(
        &mut self,
        projected: &Projected<M>,
        lanes: &Range<usize>,
        skipped: impl Fn(usize) -> Indices,
        lut_indices: impl Fn(usize) -> Indices,
    ) -> usize {
        let Self { mode, frame, .. } = *self;
        let xs = blocks_in(&projected.axes[0], lanes);
        let ys = blocks_in(&projected.axes[1], lanes);
        if frame.is_flat() {
            return self.batch.extend(
                mode,
                xs.len(),
                #[inline(always)]
                |block| {
                    [
                        either(frame.cells(mode, Block(xs[block]), Block(ys[block])), skipped(block)),
                        lut_indices(block),
                    ]
                },
            );
        }
        self.located.resize(xs.len(), Default::default());
        for (block, located) in self.located.iter_mut().enumerate() {
            no_revectorise();
            *located = [skipped(block), lut_indices(block)];
        }
        self.locate_voxels(projected, lanes)
    }

    /// Voxel grids are rare, so every kind of sample shares this loop.
    #[inline(never)]
    fn locate_voxels(&mut self, projected: &Projected<M>, lanes: &Range<usize>) -> usize {
        let Self { mode, frame, batch, located, .. } = self;
        let [xs, ys, depths] =
            [&projected.axes[0], &projected.axes[1], projected.depths].map(|it| blocks_in(it, lanes));
        vectorised!(*mode, {
            batch.extend(
                *mode,
                xs.len(),
                #[inline(always)]
                |block| {
                    let [skipped, lut_indices] = located[block];
                    let cells = either(frame.cells(*mode, Block(xs[block]), Block(ys[block])), skipped);
                    [frame.voxels(*mode, cells, Block(depths[block])), lut_indices]
                },
            )
        })
    }

    /// Returns how many are in frame.
    fn add_vectors(
        &mut self,
        weight_index: usize,
        projected: &Projected<M>,
        lanes: &Range<usize>,
        sink: &mut Sink,
    ) -> usize {
        let (count, planes) = (self.lut.weights[weight_index], self.planes);
        self.vectors.resize(lanes.len(), [0; 4]);
        vectorised!(self.mode, {
            let entries = (self.lut.steps > 0).then(|| self.palette_entries(weight_index, projected, lanes));
            let weights = projected.weights.map(|weights| blocks_in(weights, lanes));
            let hits = self.locate(
                projected,
                lanes,
                #[inline(always)]
                |block| weights.map_or([0; BLOCK], |weights| padding(weights[block])),
                #[inline(always)]
                |block| indices(|lane| block.wrapping_mul(BLOCK).wrapping_add(lane) as u32),
            );
            let ([cells, own_indices], [bins, lut_indices]) = (self.batch.drain(), &mut self.in_plane);
            for plane in 0..planes {
                if let Some(entries) = &entries {
                    for (block, increments) in self.vectors.as_chunks_mut().0.iter_mut().enumerate() {
                        *increments = entries(block).map(|entry| self.lut.table[entry as usize]);
                    }
                } else {
                    self.vectors.fill([0, 0, 0, count as u32]);
                    for (part, colours) in (0..3).zip(&projected.colours[3 * plane as usize..]) {
                        for (increment, colour) in self.vectors.iter_mut().zip(&colours[lanes.clone()]) {
                            increment[part] = (colour.max(0.0).min(1.0) * count).to_index();
                        }
                    }
                }
                if let Some(shading) = self.shading {
                    shading.apply(self.mode, &mut self.vectors, &projected.depths[lanes.clone()]);
                }
                for (increment, &weight) in
                    self.vectors.iter_mut().zip(weights.unwrap_or_default().as_flattened())
                {
                    *increment = weighted_entry(increment.map(|part| part as i32 as f32), weight);
                }
                bins.resize(cells.len(), 0);
                for (bin, cell) in bins.iter_mut().zip(&*cells) {
                    *bin = cell.wrapping_mul(planes).wrapping_add(plane);
                }
                (*own_indices).clone_into(lut_indices);
                let most = if weights.is_some() { MAX_WEIGHTED_BATCH } else { MAX_BATCH };
                for (bins, lut_indices) in bins.chunks_mut(most).zip(lut_indices.chunks_mut(most)) {
                    sink.add(self.mode, bins, &self.vectors, lut_indices);
                }
            }
            hits
        })
    }
}

/// All ones for each walker that has no weight.
#[inline(always)]
fn padding(weights: [f32; BLOCK]) -> Indices {
    indices(|lane| if weights[lane] == 0.0 { u32::MAX } else { 0 })
}

#[inline(always)]
fn either(one: Indices, other: Indices) -> Indices {
    indices(|lane| one[lane] | other[lane])
}

#[inline(always)]
fn total(weights: &[f32]) -> f32 {
    let mut sums = [0.0; BLOCK];
    for [a, b, c, d] in weights.as_chunks::<BLOCK>().0.as_chunks().0 {
        no_revectorise();
        for lane in 0..BLOCK {
            sums[lane] += (a[lane] + b[lane]) + (c[lane] + d[lane]);
        }
    }
    sums.iter().sum()
}
