//! Reads rows of a histogram as counts and sums of red, green and blue, whatever the colour model.

use palette::{FromColor, Hsv, Srgb};

use super::row::{PAD, Row};
use crate::genome::{ColourModel, Genome};
use crate::render::Histogram;
use crate::render::histogram::CARRY;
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
    bins: Vec<[Lane<M>; 4]>,
}

impl<'a, M: Mode> Reader<'a, M> {
    pub fn new(mode: M, genome: &Genome, histogram: &'a Histogram) -> Self {
        let mix = match genome.colour_model {
            ColourModel::Palette | ColourModel::Rgb => Mix::Direct,
            ColourModel::Grey => Mix::Grey,
            ColourModel::HueSaturation => Mix::HueSaturation,
            ColourModel::Shares => Mix::Shares(share_colours(genome)),
        };
        Self { mode, histogram, mix, bins: vec![Default::default(); histogram.grid.size[0]] }
    }

    /// Rows that the histogram does not have are empty.
    pub fn read(&mut self, y: isize, row: &mut Row<M>) {
        let Some(y) = usize::try_from(y).ok().filter(|y| self.histogram.grid.rows.contains(y)) else {
            return row.clear();
        };
        self.load(y);
        vectorised!(self.mode, {
            let (bins, [red, green, blue, count]) = (self.bins.as_slice(), &mut row.planes);
            let span = PAD..PAD + bins.len();
            let (red, green) = (&mut red[span.clone()], &mut green[span.clone()]);
            let (blue, count) = (&mut blue[span.clone()], &mut count[span]);
            for x in 0..bins.len() {
                [red[x], green[x], blue[x], count[x]] = bins[x];
            }
        });
    }

    fn load(&mut self, y: usize) {
        match self.mix {
            Mix::Direct => self.add_copies(y),
            Mix::Grey => {
                self.add_copies(y);
                self.bins.iter_mut().for_each(|bin| *bin = [bin[3]; 4]);
            }
            _ => self.mix_vectors(y),
        }
    }

    fn add_copies(&mut self, y: usize) {
        let (histogram, span) = (self.histogram, self.histogram.row_bins(y));
        vectorised!(self.mode, {
            let (totals, worth) = (self.bins.as_flattened_mut(), Lane::<M>::new(1.0 / histogram.unit));
            totals.fill(0.0.into());
            for copy in &histogram.copies {
                for (total, &part) in totals.iter_mut().zip(copy[span.clone()].as_flattened()) {
                    *total = Lane::from_i32(part as i32).mul_add(worth, *total);
                }
            }
        });
        for (index, carry) in histogram.carries.lock().range(span.clone()) {
            for (total, &times) in self.bins[index - span.start].iter_mut().zip(carry) {
                *total = *total + f64::from(times) * f64::from(CARRY) / histogram.unit;
            }
        }
    }

    fn mix_vectors(&mut self, y: usize) {
        let values = self.histogram.row(y);
        for (bin, cell) in self.bins.iter_mut().zip(values.chunks_exact(1 + self.histogram.grid.sums)) {
            let (count, sums) = (cell[0], &cell[1..]);
            let [red, green, blue] = match &self.mix {
                _ if count == 0.0 => [0.0; 3],
                Mix::Shares(colours) => [0, 1, 2]
                    .map(|channel| sums.iter().zip(colours).map(|(sum, colour)| sum * colour[channel]).sum()),
                _ => {
                    let colour = Srgb::from_color(Hsv::new(360.0 * sums[0] / count, sums[1] / count, 1.0));
                    (colour * count).into()
                }
            };
            *bin = [red, green, blue, count].map(Lane::from_f32);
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
        let mut reader = Reader::new(mode, genome, histogram);
        let mut pixels = vec![[0.0; 4]; genome.camera.pixels() as usize];
        for (y, pixels) in pixels.chunks_exact_mut(genome.camera.size[0] as usize).enumerate() {
            for y in gutter + y * supersample..gutter + (y + 1) * supersample {
                reader.load(y);
                for (pixel, bins) in pixels.iter_mut().zip(reader.bins[gutter..].chunks_exact(supersample)) {
                    for bin in bins {
                        *pixel = [0, 1, 2, 3].map(|channel| pixel[channel] + bin[channel].to_f32());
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
