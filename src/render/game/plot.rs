//! Puts a round's walkers into the histogram.

use std::ops::Range;

use super::ink::Inks;
use super::points::Values;
use super::swarm::Seen;
use super::view::Frame;
use crate::genome::Genome;
use crate::render::deposit::Sink;
use crate::render::{Grid, Tally};
use crate::simd::{Column, Lane, Mode, vectorised};

pub struct Plotter<M: Mode> {
    mode: M,
    frame: Frame<M>,
    inks: Inks,
    planes: u32,
    /// Whether colours blend between the palette's places.
    smooth: bool,
    cells: Column<u32>,
    /// Places in the palette, or three components of a colour vector.
    parts: [Column<u32>; 3],
}

impl<M: Mode> Plotter<M> {
    /// `unit` is what a sample of opacity 1 adds to the count.
    pub fn new(mode: M, genome: &Genome, grid: &Grid, unit: f64, walkers: usize) -> Self {
        Self {
            mode,
            frame: Frame::new(genome, grid),
            inks: Inks::new(genome, unit),
            planes: grid.planes() as u32,
            smooth: genome.palette.smooth,
            cells: Column::new(walkers),
            parts: std::array::from_fn(|_| Column::new(walkers)),
        }
    }

    pub fn plot(&mut self, seen: &Seen<M>, sink: &mut Sink) -> Tally {
        let escaped = seen.lost.len() as u64;
        let mut tally =
            Tally { samples: (seen.axes[0].len() as u64).saturating_sub(escaped), in_frame: 0, escaped };
        let mut runs = seen.runs;
        while let [first, ..] = runs {
            let shade = self.inks.of_xform[first.xform];
            let alike = runs.iter().take_while(|run| self.inks.of_xform[run.xform] == shade).count();
            let lanes = first.lanes.start..runs[alike - 1].lanes.end;
            runs = &runs[alike..];
            if let Some(shade) = shade {
                tally.in_frame += u64::from(self.locate(seen, &lanes));
                match self.inks.shades[shade].table.is_empty() {
                    false => self.add_from_palette(shade, &seen.colours[0][lanes], sink),
                    true => self.add_vectors(shade, seen.colours, &lanes, sink),
                }
            }
        }
        tally
    }

    /// Returns how many are in frame.
    fn locate(&mut self, seen: &Seen<M>, lanes: &Range<usize>) -> u32 {
        vectorised!(self.mode, {
            let (frame, cells) = (self.frame, &mut self.cells[..lanes.len()]);
            frame.locate(seen.axes, lanes, cells);
            for lane in seen.lost.iter().filter(|lane| lanes.contains(lane)) {
                cells[lane - lanes.start] = frame.spare(*lane);
            }
            frame.hits(cells)
        })
    }

    fn add_from_palette(&mut self, shade: usize, colours: &[Lane<M>], sink: &mut Sink) {
        let table = self.inks.shades[shade].table.as_slice();
        vectorised!(self.mode, {
            // A dither between two steps blends them on average.
            let dither = Lane::<M>::new(if self.smooth { 1.0 / 65536.0 } else { 0.0 });
            let (places, table) = (&mut self.parts[0][..colours.len()], table);
            let steps = Lane::<M>::from_i32(table.len() as i32);
            for (lane, (place, colour)) in places.iter_mut().zip(colours).enumerate() {
                let golden = Lane::from_i32(((lane as u32).wrapping_mul(0x9E37_79B9) >> 16) as i32);
                *place = colour.mul_add(steps, golden * dither).max(0.0).min(steps - 1.0).floor().to_index();
            }
            sink.add(&self.cells[..colours.len()], places.iter().map(|&place| table[place as usize]));
        });
    }

    fn add_vectors(&mut self, shade: usize, colours: &[Values<M>], lanes: &Range<usize>, sink: &mut Sink) {
        let count = self.inks.shades[shade].count;
        vectorised!(self.mode, {
            let (cells, planes, full) = (&mut self.cells[..lanes.len()], self.planes, Lane::<M>::new(count));
            cells.iter_mut().for_each(|cell| *cell = cell.wrapping_mul(planes));
            for plane in 0..planes as usize {
                for (parts, colours) in self.parts.iter_mut().zip(&colours[3 * plane..]) {
                    for (part, colour) in parts.iter_mut().zip(&colours[lanes.clone()]) {
                        *part = (colour.max(0.0).min(1.0) * full).to_index();
                    }
                }
                let [first, second, third] = &self.parts;
                let parts = first.iter().zip(second.iter()).zip(third.iter());
                sink.add(
                    cells,
                    parts.map(|((&first, &second), &third)| [first, second, third, count as u32]),
                );
                cells.iter_mut().for_each(|cell| *cell = cell.wrapping_add(1));
            }
        });
    }
}
