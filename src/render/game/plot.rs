//! Puts the walkers into the histogram.
//!
//! Several rounds are added at once: adding empties the first-level cache, and the walkers would
//! otherwise have to be fetched again for every round.

use std::ops::Range;

use super::ink::Inks;
use super::points::{Values, blocks_in};
use super::swarm::Seen;
use super::view::Frame;
use crate::genome::Genome;
use crate::render::deposit::Sink;
use crate::render::histogram::{Bin, MOST_AT_ONCE};
use crate::render::{Grid, Tally};
use crate::simd::{BLOCK, Batch, Indices, Lane, Mode, Wide, indices, vectorised};

/// Of 2^16. Steps of this size spread most evenly.
const GOLDEN_TURN: u16 = 40_503;

pub struct Plotter<M: Mode> {
    mode: M,
    frame: Frame<M>,
    inks: Inks,
    planes: u32,
    /// Whether colours blend between the palette's steps. A dither between two does so on average.
    smooth: bool,
    /// The first lane's dither. A lane tells of its walker's past, so this must move every round.
    phase: u16,
    waiting: Batch,
    /// Where colour is a vector: each sample's own ink, and its bin and pick in one plane.
    vectors: Vec<Bin>,
    in_plane: [Vec<u32>; 2],
}

impl<M: Mode> Plotter<M> {
    /// `unit` is what a sample of opacity 1 adds to the count.
    pub fn new(mode: M, genome: &Genome, grid: &Grid, unit: f64, walkers: usize) -> Self {
        let inks = Inks::new(genome, unit);
        let entries = if inks.steps == 0 { walkers } else { inks.table.len() };
        Self {
            mode,
            frame: Frame::new(genome, grid),
            inks,
            planes: grid.planes() as u32,
            smooth: genome.palette.smooth,
            phase: 0,
            waiting: Batch::new((16 * walkers).min(MOST_AT_ONCE), grid.cells() as u32, entries),
            vectors: Vec::new(),
            in_plane: Default::default(),
        }
    }

    /// Some samples may wait for [`Self::flush`].
    pub fn plot(&mut self, seen: &Seen<M>, sink: &mut Sink) -> Tally {
        let walkers = seen.axes[0].len();
        if self.waiting.room() < walkers {
            self.flush(sink);
        }
        self.phase = self.phase.wrapping_add(GOLDEN_TURN);
        let (mut runs, mut in_frame) = (seen.runs, 0);
        while let [first, ..] = runs {
            let shade = self.inks.of_xform[first.xform];
            let alike = runs.iter().take_while(|run| self.inks.of_xform[run.xform] == shade).count();
            let lanes = first.lanes.start..runs[alike - 1].lanes.end;
            runs = &runs[alike..];
            in_frame += match shade {
                None => 0,
                Some(shade) if self.inks.steps == 0 => self.add_vectors(shade, seen, &lanes, sink),
                Some(shade) => self.pick_inks(shade, seen, &lanes),
            } as u64;
        }
        Tally { samples: (walkers - seen.lost) as u64, in_frame, escaped: seen.lost as u64 }
    }

    pub fn flush(&mut self, sink: &mut Sink) {
        vectorised!(self.mode, sink.take(&mut self.waiting, &self.inks.table, &self.inks.packed));
    }

    /// Returns how many are in frame.
    fn pick_inks(&mut self, shade: usize, seen: &Seen<M>, lanes: &Range<usize>) -> usize {
        vectorised!(self.mode, {
            let (first, steps) = ((shade * self.inks.steps) as u32, Lane::from_i32(self.inks.steps as i32));
            let (mode, colours) = (self.mode, blocks_in(&seen.colours[0], lanes));
            let phases =
                indices(|lane| (u32::from(self.phase) + (lane << 16) as u32 / BLOCK as u32) & 0xFFFF);
            let scale = Lane::new(if self.smooth { 1.0 / 65536.0 } else { 0.0 });
            let dither = Wide::from_fn(|lane| Lane::from_i32(phases[lane] as i32) * scale);
            self.locate(
                seen.axes,
                lanes,
                #[inline(always)]
                |block| {
                    let places = Wide(colours[block]).mul_add(steps, dither);
                    let places = mode.floor_indices(places.map(|place| place.max(0.0).min(steps - 1.0)));
                    indices(|lane| places[lane].wrapping_add(first))
                },
            )
        })
    }

    /// Puts these lanes' cells in the batch, with each block's `picks`. Returns how many are in frame.
    #[inline(always)]
    fn locate(
        &mut self,
        axes: &[Values<M>],
        lanes: &Range<usize>,
        picks: impl Fn(usize) -> Indices,
    ) -> usize {
        let (frame, xs, ys) = (self.frame, blocks_in(&axes[0], lanes), blocks_in(&axes[1], lanes));
        let mode = self.mode;
        if frame.is_flat() {
            return self.waiting.extend(
                self.mode,
                xs.len(),
                #[inline(always)]
                |block| [frame.cells(mode, Wide(xs[block]), Wide(ys[block])), picks(block)],
            );
        }
        let depths = blocks_in(&axes[2], lanes);
        self.waiting.extend(
            self.mode,
            xs.len(),
            #[inline(always)]
            |block| {
                [
                    frame.voxels(
                        mode,
                        frame.cells(mode, Wide(xs[block]), Wide(ys[block])),
                        Wide(depths[block]),
                    ),
                    picks(block),
                ]
            },
        )
    }

    /// Returns how many are in frame.
    fn add_vectors(&mut self, shade: usize, seen: &Seen<M>, lanes: &Range<usize>, sink: &mut Sink) -> usize {
        let (count, planes) = (self.inks.shades[shade], self.planes);
        self.vectors.resize(lanes.len(), [0; 4]);
        vectorised!(self.mode, {
            let hits = self.locate(
                seen.axes,
                lanes,
                #[inline(always)]
                |block| indices(|lane| block.wrapping_mul(BLOCK).wrapping_add(lane) as u32),
            );
            let ([cells, own_inks], [bins, picks]) = (self.waiting.drain(), &mut self.in_plane);
            for plane in 0..planes {
                self.vectors.fill([0, 0, 0, count as u32]);
                for (part, colours) in (0..3).zip(&seen.colours[3 * plane as usize..]) {
                    for (ink, colour) in self.vectors.iter_mut().zip(&colours[lanes.clone()]) {
                        ink[part] = (colour.max(0.0).min(1.0) * count).to_index();
                    }
                }
                bins.resize(cells.len(), 0);
                for (bin, cell) in bins.iter_mut().zip(&*cells) {
                    *bin = cell.wrapping_mul(planes).wrapping_add(plane);
                }
                (*own_inks).clone_into(picks);
                sink.add(bins, &self.vectors, picks);
            }
            hits
        })
    }
}
