//! Puts the walkers into the histogram.
//!
//! Several rounds are added at once: adding empties the first-level cache, and the walkers would
//! otherwise have to be fetched again for every round.

use std::ops::Range;

use super::ink::Inks;
use super::points::Values;
use super::swarm::Seen;
use super::view::Frame;
use crate::genome::Genome;
use crate::render::deposit::Sink;
use crate::render::histogram::{Bin, MOST_AT_ONCE};
use crate::render::{Grid, Tally};
use crate::simd::{Column, Lane, Mode, vectorised};

pub struct Plotter<M: Mode> {
    mode: M,
    frame: Frame<M>,
    inks: Inks,
    planes: u32,
    /// Whether colours blend between the palette's steps.
    smooth: bool,
    /// The samples that wait to be added: how many, and each one's cell and ink.
    waiting: usize,
    cells: Column<u32>,
    picks: Column<u32>,
    /// Where colour is a vector: each sample's own ink, and its bin in one plane.
    vectors: Vec<Bin>,
    bins: Vec<u32>,
}

impl<M: Mode> Plotter<M> {
    /// `unit` is what a sample of opacity 1 adds to the count.
    pub fn new(mode: M, genome: &Genome, grid: &Grid, unit: f64, walkers: usize) -> Self {
        let room = (16 * walkers).min(MOST_AT_ONCE);
        Self {
            mode,
            frame: Frame::new(genome, grid),
            inks: Inks::new(genome, unit),
            planes: grid.planes() as u32,
            smooth: genome.palette.smooth,
            waiting: 0,
            cells: Column::new(room),
            picks: Column::new(room),
            vectors: Vec::new(),
            bins: Vec::new(),
        }
    }

    /// Some samples may wait for [`Self::flush`].
    pub fn plot(&mut self, seen: &Seen<M>, sink: &mut Sink) -> Tally {
        let (walkers, escaped) = (seen.axes[0].len(), seen.lost.len());
        if self.waiting + walkers > self.cells.len() {
            self.flush(sink);
        }
        let (mut runs, mut in_frame) = (seen.runs, 0);
        while let [first, ..] = runs {
            let shade = self.inks.of_xform[first.xform];
            let alike = runs.iter().take_while(|run| self.inks.of_xform[run.xform] == shade).count();
            let lanes = first.lanes.start..runs[alike - 1].lanes.end;
            runs = &runs[alike..];
            if let Some(shade) = shade {
                in_frame += u64::from(self.locate(seen, &lanes));
                match self.inks.steps {
                    0 => self.add_vectors(shade, seen.colours, &lanes, sink),
                    _ => self.pick_inks(shade, &seen.colours[0][lanes]),
                }
            }
        }
        Tally { samples: (walkers - escaped) as u64, in_frame, escaped: escaped as u64 }
    }

    pub fn flush(&mut self, sink: &mut Sink) {
        let count = std::mem::take(&mut self.waiting);
        vectorised!(self.mode, {
            let count =
                self.mode.thin(&mut self.cells[..count], &mut self.picks[..count], self.frame.spare(0));
            if count > 0 {
                sink.add(&mut self.cells[..count], &self.inks.table, &mut self.picks[..count]);
            }
        });
    }

    /// Returns how many are in frame.
    fn locate(&mut self, seen: &Seen<M>, lanes: &Range<usize>) -> u32 {
        vectorised!(self.mode, {
            let (frame, cells) = (self.frame, &mut self.cells[self.waiting..][..lanes.len()]);
            frame.locate(seen.axes, lanes, cells);
            for lane in seen.lost.iter().filter(|lane| lanes.contains(lane)) {
                cells[lane - lanes.start] = frame.spare(*lane);
            }
            frame.hits(cells)
        })
    }

    fn pick_inks(&mut self, shade: usize, colours: &[Lane<M>]) {
        vectorised!(self.mode, {
            // A dither between two steps blends them on average.
            let dither = Lane::<M>::new(if self.smooth { 1.0 / 65536.0 } else { 0.0 });
            let (first, steps) =
                ((shade * self.inks.steps) as u32, Lane::<M>::from_i32(self.inks.steps as i32));
            let picks = &mut self.picks[self.waiting..][..colours.len()];
            for (lane, (pick, colour)) in picks.iter_mut().zip(colours).enumerate() {
                let golden = Lane::from_i32(((lane as u32).wrapping_mul(0x9E37_79B9) >> 16) as i32);
                let step = colour.mul_add(steps, golden * dither).max(0.0).min(steps - 1.0);
                *pick = step.floor().to_index().wrapping_add(first);
            }
        });
        self.waiting += colours.len();
    }

    fn add_vectors(&mut self, shade: usize, colours: &[Values<M>], lanes: &Range<usize>, sink: &mut Sink) {
        let (count, planes) = (self.inks.shades[shade], self.planes);
        self.vectors.resize(lanes.len(), [0; 4]);
        self.bins.resize(lanes.len(), 0);
        vectorised!(self.mode, {
            let (picks, full) = (&mut self.picks[..lanes.len()], Lane::<M>::new(count));
            for plane in 0..planes {
                self.vectors.fill([0, 0, 0, count as u32]);
                for (part, colours) in (0..3).zip(&colours[3 * plane as usize..]) {
                    for (ink, colour) in self.vectors.iter_mut().zip(&colours[lanes.clone()]) {
                        ink[part] = (colour.max(0.0).min(1.0) * full).to_index();
                    }
                }
                for (lane, ((bin, pick), cell)) in
                    self.bins.iter_mut().zip(&mut *picks).zip(&*self.cells).enumerate()
                {
                    (*bin, *pick) = (cell.wrapping_mul(planes).wrapping_add(plane), lane as u32);
                }
                sink.add(&mut self.bins, &self.vectors, picks);
            }
        });
    }
}
