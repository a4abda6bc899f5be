//! The resolve pass, from histogram to pixels: log density, density estimation, spatial filter, tone
//! mapping and colour grading.
//!
//! Rows stream through all the stages while they are in cache, so there is no second buffer the
//! size of the histogram.

mod bands;
mod canvas;
mod density;
mod estimator;
mod filter;
mod grade;
mod kernel;
mod reader;
mod row;
mod splat;
mod tone_map;

use std::ops::Range;

use rayon::prelude::*;

use bands::Bands;
pub use canvas::Canvas;
use canvas::PixelRows;
use density::Density;
pub use estimator::Estimation;
use estimator::Estimator;
use filter::SpatialFilter;
use grade::Grade;
use reader::Reader;
pub use reader::pixel_bins;
use row::Row;
use tone_map::ToneMapper;

use super::Histogram;
use super::bin::AMPLE_HITS;
use crate::genome::{Genome, Sampling, Scaling};
use crate::simd::{InstructionSet, Mode, WithMode};

/// A histogram with fewer bins and fewer samples than these stays on the calling thread.
const SMALL: (usize, u64) = (250_000, 1_000_000);

/// The combined support of the filters, in bins beyond a pixel's own.
pub fn reach(sampling: &Sampling) -> usize {
    estimator::reach(sampling) + kernel::overhang(sampling).max(0) as usize
}

/// About how many bytes one thread needs for its rows of `columns` bins.
pub fn working_bytes(genome: &Genome, columns: usize) -> usize {
    (4 * reach(&genome.sampling) + 32) * columns * size_of::<[f32; 4]>()
}

/// The totals that bin counts are normalised by.
#[derive(Clone, Copy)]
pub struct Normalisation {
    pub samples: f64,
    /// The whole picture's highest count, if this histogram is only a strip of it.
    pub densest: Option<f64>,
}

/// The output of one pass.
pub struct Target<'a> {
    /// For each pixel, the sum of the earlier passes. Empty if there is only one pass.
    pub earlier: &'a mut [[f32; 4]],
    /// How many passes there have been, with this one.
    pub passes: usize,
    /// `Some` only in the last pass.
    pub pixels: Option<PixelRows<'a>>,
}

pub struct Resolver<'a> {
    genome: &'a Genome,
    histogram: &'a Histogram,
    estimation: Estimation,
    density: Density,
    grade: Option<Grade>,
}

impl<'a> Resolver<'a> {
    pub fn new(
        genome: &'a Genome,
        histogram: &'a Histogram,
        normalisation: Normalisation,
        estimation: Estimation,
    ) -> Self {
        let densest = match genome.tone.scaling {
            Scaling::Log => 1.0,
            _ => normalisation.densest.unwrap_or_else(|| histogram.densest()),
        };
        debug_assert!(histogram.grid.gutter >= reach(&genome.sampling), "the gutter covers the filters");
        let density = Density::new(genome, normalisation.samples, densest);
        // The denoiser's checkpoint has half of the samples.
        let is_ample = histogram.mean_hits().is_some_and(|hits| hits >= AMPLE_HITS / 2.0);
        let estimation = if is_ample { Estimation::Least } else { estimation };
        Self { genome, histogram, estimation, density, grade: Grade::new(genome) }
    }

    pub fn resolve(&self, rows: Range<usize>, target: Target) {
        let grid = &self.histogram.grid;
        let [width, supersample] =
            [self.genome.camera.size[0], self.genome.sampling.supersample].map(|count| count as usize);
        debug_assert_eq!(grid.size[0], width * supersample + 2 * grid.gutter, "the grid is the genome's");
        debug_assert!(
            grid.rows.start <= rows.start * supersample
                && rows.end * supersample + 2 * grid.gutter <= grid.rows.end,
            "the strip holds every bin that its pixels read"
        );
        debug_assert!(
            target.earlier.len() == rows.len() * width || (target.earlier.is_empty() && target.passes == 1),
            "each pixel has a sum of the earlier passes, unless there is only one"
        );
        let is_small = grid.bins() < SMALL.0 && self.histogram.tally.samples < SMALL.1;
        let threads = if is_small { 1 } else { rayon::current_num_threads() };
        let lead = 2 * grid.gutter / supersample + 2;
        let bands = &Bands::new(rows, target, width, lead, threads);
        let resolve = |band| loop {
            InstructionSet::current().single(ResolveBand { resolver: self, bands, band });
            if !bands.refill(band) {
                break;
            }
        };
        match bands.len() {
            1 => resolve(0),
            count => (0..count).into_par_iter().with_max_len(1).for_each(resolve),
        }
    }
}

impl<'a> Target<'a> {
    fn split_off(&mut self, pixels: usize) -> Self {
        Self {
            earlier: self.earlier.split_off_mut(..pixels).unwrap_or_default(),
            passes: self.passes,
            pixels: self.pixels.as_mut().map(|all| all.split_off(pixels)),
        }
    }

    /// Replaces `light` with the mean of all the passes so far.
    fn blend<M: Mode>(&mut self, light: &mut Row<M>) {
        let share = 1.0 / self.passes as f64;
        for plane in 0..4 {
            for (earlier, light) in self.earlier.iter_mut().zip(light.values_mut(plane)) {
                earlier[plane] += light.to_f32();
                *light = (f64::from(earlier[plane]) * share).into();
            }
        }
    }
}

struct ResolveBand<'a, 'b> {
    resolver: &'a Resolver<'a>,
    bands: &'a Bands<'b>,
    band: usize,
}

impl WithMode for ResolveBand<'_, '_> {
    type Output = ();

    fn with<M: Mode>(self, mode: M) {
        let mut rows = std::iter::from_fn(|| self.bands.next_row(self.band)).peekable();
        let Some((top, first)) = rows.peek() else { return };
        let Resolver { genome, histogram, estimation, density, grade } = self.resolver;
        let (grid, width) = (&histogram.grid, genome.camera.size[0] as usize);
        let reader = Reader::new(mode, genome, histogram);
        let mut filter = SpatialFilter::new(mode, genome, grid);
        let mut next = filter.rows_of(*top).start;
        let mut estimator = Estimator::new(mode, &genome.sampling, *estimation, grid.size[0], next);
        let transparent = first.pixels.as_ref().is_some_and(PixelRows::has_alpha);
        let ceiling = first.pixels.as_ref().map_or(tone_map::WHITE, PixelRows::ceiling);
        let tone_mapper = ToneMapper::new(mode, &genome.tone, transparent, ceiling);
        let mut pixels = Row::new(width);
        for (y, mut target) in rows {
            while next < filter.rows_of(y).end {
                let light = filter.slot(next);
                match &mut estimator {
                    Some(estimator) => estimator.next_row(&reader, density, light),
                    None => {
                        reader.read(next, light);
                        density.apply(mode, light);
                    }
                }
                if genome.tone.early_clip {
                    tone_mapper.apply(light);
                }
                next += 1;
            }
            debug_assert_eq!(next, filter.rows_of(y).end, "a band's rows come in order");
            filter.gather(y, &mut pixels);
            target.blend(&mut pixels);
            if let Some(out) = &mut target.pixels {
                if !genome.tone.early_clip {
                    tone_mapper.apply(&mut pixels);
                }
                if let Some(grade) = grade {
                    grade.apply(y, &mut pixels, transparent);
                }
                debug_assert!(pixels.is_all_numbers(), "tone mapping gives every pixel a level");
                out.write(mode, &pixels);
            }
        }
    }
}
