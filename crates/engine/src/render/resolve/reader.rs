//! Reads rows of a histogram as counts and sums of red, green and blue, whatever the colour model.

use std::convert::identity;

use super::row::{PAD, Row};
use crate::genome::{ColourModel, Genome, from_hsv};
use crate::render::Histogram;
use crate::render::bin::{Bin, CARRY};
use crate::render::packed::unpacked;
use crate::simd::{InstructionSet, Lane, Mode, WithMode, vectorised};

enum Mix {
    /// The sums are red, green and blue already.
    Direct,
    Grey,
    HueSaturation,
    /// The colour of each xform's share.
    Shares(Vec<[f32; 3]>),
}

pub struct Reader<'a, M: Mode> {
    mode: M,
    histogram: &'a Histogram,
    mix: Mix,
}

impl<'a, M: Mode> Reader<'a, M> {
    pub fn new(mode: M, genome: &Genome, histogram: &'a Histogram) -> Self {
        let mix = match genome.colour_model {
            ColourModel::Palette | ColourModel::Rgb => Mix::Direct,
            ColourModel::Grey => Mix::Grey,
            ColourModel::HueSaturation => Mix::HueSaturation,
            ColourModel::Shares => Mix::Shares(share_colours(genome)),
        };
        Self { mode, histogram, mix }
    }

    /// Rows that the histogram does not have are empty.
    pub fn read(&self, y: isize, row: &mut Row<M>) {
        row.clear();
        let Some(y) = usize::try_from(y).ok().filter(|y| self.histogram.grid.rows.contains(y)) else {
            return;
        };
        match self.mix {
            Mix::Direct => self.add_up(y, row),
            Mix::Grey => {
                self.add_up(y, row);
                let [colours @ .., counts] = &mut row.planes;
                colours.iter_mut().for_each(|colour| colour.copy_from_slice(counts));
            }
            _ => self.mix_vectors(y, row),
        }
    }

    /// Gives the number of samples in each bin of row `y`, which has been read into `row`.
    pub fn read_hits(&self, y: isize, row: &Row<M>, hits: &mut [Lane<M>]) {
        if let Some(mean) = self.histogram.mean_hits() {
            return hits.fill(mean.into());
        }
        let y = usize::try_from(y).ok().filter(|y| self.histogram.grid.rows.contains(y));
        let Some(y) = y.filter(|_| self.histogram.is_weighted()) else {
            return hits.copy_from_slice(&row.planes[3]);
        };
        let found = self.histogram.hits(y);
        vectorised!(self.mode, {
            hits[PAD..]
                .iter_mut()
                .zip(&found)
                .for_each(|(hits, &found)| *hits = Lane::from_i32(found.into()));
        });
    }

    /// Which thread took a sample is not deterministic, so the sums are scaled only once they are
    /// complete. Unscaled, packed bins and their spills add exactly in `f32`.
    fn add_up(&self, y: usize, row: &mut Row<M>) {
        let (histogram, span) = (self.histogram, self.histogram.row_bins(y));
        vectorised!(self.mode, {
            for copy in &histogram.copies {
                add_bins(row, 0, &copy[span.clone()], identity);
            }
            for copy in &histogram.packed {
                add_bins(row, 0, &copy[span.clone()], unpacked);
            }
            histogram.spills.visit(
                &span,
                #[inline(always)]
                |start, run| add_bins(row, start, run, identity),
            );
            for (index, carry) in histogram.carries.lock().range(span.clone()) {
                for (plane, &times) in carry.iter().enumerate() {
                    row.values_mut(plane)[index - span.start] += (f64::from(times) * f64::from(CARRY)).into();
                }
            }
            let worth = Lane::<M>::new(1.0 / histogram.unit);
            for plane in &mut row.planes {
                plane.iter_mut().for_each(|sum| *sum = *sum * worth);
            }
        });
    }

    fn mix_vectors(&self, y: usize, row: &mut Row<M>) {
        let values = self.histogram.row(y);
        for (x, cell) in values.chunks_exact(1 + self.histogram.grid.sums).enumerate() {
            let (count, sums) = (cell[0], &cell[1..]);
            let [red, green, blue] = match &self.mix {
                _ if count == 0.0 => continue,
                Mix::Shares(colours) => [0, 1, 2]
                    .map(|channel| sums.iter().zip(colours).map(|(sum, colour)| sum * colour[channel]).sum()),
                _ => from_hsv([sums[0] / count, sums[1] / count, 1.0]).map(|part| part / 255.0 * count),
            };
            for (plane, value) in row.planes.iter_mut().zip([red, green, blue, count]) {
                plane[PAD + x] = Lane::from_f32(value);
            }
        }
    }
}

/// Adds `bins` to the row from `start` on.
#[inline(always)]
fn add_bins<M: Mode, T: Copy>(row: &mut Row<M>, start: usize, bins: &[T], wide: impl Fn(T) -> Bin) {
    let ([red, green, blue, count], span) = (&mut row.planes, PAD + start..PAD + start + bins.len());
    let (red, green) = (&mut red[span.clone()], &mut green[span.clone()]);
    let (blue, count) = (&mut blue[span.clone()], &mut count[span]);
    for x in 0..bins.len() {
        let bin = wide(bins[x]);
        for (part, total) in [&mut red[x], &mut green[x], &mut blue[x], &mut count[x]].into_iter().enumerate()
        {
            *total += Lane::from_i32(bin[part] as i32);
        }
    }
}

fn share_colours(genome: &Genome) -> Vec<[f32; 3]> {
    let palette = genome.palette.table();
    let colour = |colour: &[f64]| match *colour {
        [red, green, blue] => [red, green, blue].map(|part| part.clamp(0.0, 1.0) as f32),
        [place, ..] => [0, 1, 2].map(|channel| palette[((place * 256.0) as usize).min(255)][channel] / 255.0),
        [] => [1.0; 3],
    };
    genome.xforms.iter().map(|xform| colour(&xform.colour)).collect()
}

/// For each pixel, row by row: its mean red, green and blue from 0 to 1, and its count.
pub fn pixel_bins(genome: &Genome, histogram: &Histogram) -> Vec<[f32; 4]> {
    InstructionSet::current().single(PixelBins(genome, histogram))
}

struct PixelBins<'a>(&'a Genome, &'a Histogram);

impl WithMode for PixelBins<'_> {
    type Output = Vec<[f32; 4]>;

    fn with<M: Mode>(self, mode: M) -> Self::Output {
        let Self(genome, histogram) = self;
        let (gutter, supersample) = (histogram.grid.gutter, genome.sampling.supersample as usize);
        let (reader, mut row) = (Reader::new(mode, genome, histogram), Row::new(histogram.grid.size[0]));
        let mut pixels = vec![[0.0; 4]; genome.camera.pixels() as usize];
        for (y, pixels) in pixels.chunks_exact_mut(genome.camera.size[0] as usize).enumerate() {
            for y in gutter + y * supersample..gutter + (y + 1) * supersample {
                reader.read(y as isize, &mut row);
                for channel in 0..4 {
                    for offset in gutter..gutter + supersample {
                        let values = row.values(channel)[offset..].iter().step_by(supersample);
                        pixels
                            .iter_mut()
                            .zip(values)
                            .for_each(|(pixel, value)| pixel[channel] += value.to_f32());
                    }
                }
            }
        }
        for pixel in &mut pixels {
            let share = 1.0 / pixel[3].max(1e-20);
            pixel[..3].iter_mut().for_each(|sum| *sum *= share);
        }
        pixels
    }
}
