//! The spatial (reconstruction) filter, from supersampled bins to pixels.

use std::f64::consts::PI;
use std::ops::Range;

use super::row::{PAD, Row, blocks, padded};
use crate::genome::{FilterShape, Sampling};
use crate::render::Grid;
use crate::simd::{Block, Column, Lane, Mode, vectorised};

/// The filter's support, in radii.
fn support(shape: FilterShape) -> f64 {
    use FilterShape::*;
    match shape {
        Box => 0.5,
        Hermite | Triangle | Blackman | Hanning | Hamming => 1.0,
        Gaussian | Bell | Quadratic => 1.5,
        Bspline | Mitchell | Catrom | Lanczos2 => 2.0,
        Lanczos3 => 3.0,
    }
}

fn sinc(x: f64) -> f64 {
    if x == 0.0 { 1.0 } else { (PI * x).sin() / (PI * x) }
}

/// The cubics of Mitchell and Netravali, "Reconstruction Filters in Computer Graphics" (1988).
fn cubic(x: f64, b: f64, c: f64) -> f64 {
    let terms = match x < 1.0 {
        true => [12.0 - 9.0 * b - 6.0 * c, 12.0 * b + 6.0 * c - 18.0, 0.0, 6.0 - 2.0 * b],
        false => [-b - 6.0 * c, 6.0 * b + 30.0 * c, -12.0 * b - 48.0 * c, 8.0 * b + 24.0 * c],
    };
    terms.iter().fold(0.0, |sum, term| sum * x + term)
}

/// As in flam3, the Gaussian and the windowed sincs are not cut off, and Lanczos is windowed twice.
fn height(shape: FilterShape, x: f64) -> f64 {
    use FilterShape::*;
    let (x, cos) = (x.abs(), (PI * x).cos());
    match shape {
        Gaussian => (-2.0 * x * x).exp(),
        Blackman => sinc(x) * (0.42 + 0.5 * cos + 0.08 * (2.0 * PI * x).cos()),
        Hanning => sinc(x) * (0.5 + 0.5 * cos),
        Hamming => sinc(x) * (0.54 + 0.46 * cos),
        _ if x > support(shape) => 0.0,
        Box => 1.0,
        Triangle => 1.0 - x,
        Hermite => (2.0 * x - 3.0) * x * x + 1.0,
        Bell | Quadratic if x < 0.5 => 0.75 - x * x,
        Bell | Quadratic => 0.5 * (x - 1.5).powi(2),
        Bspline => cubic(x, 1.0, 0.0),
        Mitchell => cubic(x, 1.0 / 3.0, 1.0 / 3.0),
        Catrom => cubic(x, 0.0, 0.5),
        Lanczos2 | Lanczos3 => sinc(x) * sinc(x / support(shape)).powi(2),
    }
}

/// The weights of the bins along one axis of a pixel, which sum to 1.
pub struct Taps {
    weights: Vec<f64>,
    supersample: usize,
}

impl Taps {
    pub fn new(sampling: &Sampling) -> Self {
        let (filter, supersample) = (sampling.filter, sampling.supersample as usize);
        let span = 2.0 * support(filter.shape) * supersample as f64 * filter.radius;
        // The taps are centred on the pixel, so their number is odd if the supersample is.
        let count = span as usize + 1;
        let count = count + (count + supersample) % 2;
        let stretch = if span > 0.0 { support(filter.shape) * count as f64 / span } else { 1.0 };
        let place = |tap: usize| ((2 * tap + 1) as f64 / count as f64 - 1.0) * stretch;
        let mut weights: Vec<f64> = (0..count).map(|tap| height(filter.shape, place(tap))).collect();
        // A filter much narrower than a bin can miss them all.
        if weights.iter().sum::<f64>().abs() < 1e-100 {
            weights.fill(1.0);
        }
        let total: f64 = weights.iter().sum();
        weights.iter_mut().for_each(|weight| *weight /= total);
        Self { weights, supersample }
    }

    /// How many bins they reach past each side of the pixel.
    pub fn overhang(&self) -> isize {
        (self.weights.len() as isize - self.supersample as isize) / 2
    }
}

pub struct SpatialFilter<M: Mode> {
    mode: M,
    taps: Vec<Lane<M>>,
    supersample: usize,
    /// The first pixel's first bin, along either axis.
    first: usize,
    /// A ring of the last rows of bins.
    rows: Vec<Row<M>>,
    down: Column<Lane<M>>,
    across: Column<Lane<M>>,
    has_negative_lobes: bool,
}

impl<M: Mode> SpatialFilter<M> {
    pub fn new(mode: M, sampling: &Sampling, grid: &Grid) -> Self {
        let taps = Taps::new(sampling);
        Self {
            mode,
            taps: taps.weights.iter().map(|&weight| Lane::new(weight)).collect(),
            supersample: taps.supersample,
            first: grid.gutter.saturating_add_signed(-taps.overhang()),
            rows: vec![Row::new(grid.size[0]); taps.weights.len()],
            down: padded(grid.size[0]),
            across: padded(grid.size[0]),
            has_negative_lobes: taps.weights.iter().any(|&weight| weight < 0.0),
        }
    }

    /// The rows of bins that a row of pixels is made from.
    pub fn rows_of(&self, y: usize) -> Range<isize> {
        let top = self.first + y * self.supersample;
        top as isize..(top + self.taps.len()) as isize
    }

    /// Where a row of bins must be put.
    pub fn slot(&mut self, row: isize) -> &mut Row<M> {
        &mut self.rows[row as usize % self.taps.len()]
    }

    pub fn gather(&mut self, y: usize, pixels: &mut Row<M>) {
        let span = (pixels.width - 1) * self.supersample + 1;
        for plane in 0..4 {
            if let ([only], 1) = (self.rows.as_slice(), self.supersample) {
                let width = pixels.width;
                pixels.values_mut(plane).copy_from_slice(&only.values(plane)[self.first..][..width]);
                continue;
            }
            let rows = self.rows_of(y).map(|row| &*self.rows[row as usize % self.taps.len()].planes[plane]);
            blend(self.mode, &rows.collect::<Vec<_>>(), &self.taps, &mut self.down, self.rows[0].width);
            let shifted: Vec<_> = (0..self.taps.len()).map(|tap| &self.down[self.first + tap..]).collect();
            if self.supersample == 1 {
                blend(self.mode, &shifted, &self.taps, &mut pixels.planes[plane], span);
                continue;
            }
            // Filtering at every bin and keeping some is quicker than loads with a stride.
            blend(self.mode, &shifted, &self.taps, &mut self.across, span);
            let kept = self.across[PAD..].chunks_exact(self.supersample);
            pixels.values_mut(plane).iter_mut().zip(kept).for_each(|(pixel, bins)| *pixel = bins[0]);
        }
        if self.has_negative_lobes {
            self.stop_ringing(pixels);
        }
    }

    /// Clamps ringing: beside a bright edge, negative lobes give negative values, or more colour than
    /// density.
    fn stop_ringing(&self, pixels: &mut Row<M>) {
        let [colours @ .., densities] = &mut pixels.planes;
        vectorised!(self.mode, {
            densities.iter_mut().for_each(|density| *density = density.max(0.0));
            for colours in colours {
                for (colour, &density) in colours.iter_mut().zip(densities.iter()) {
                    *colour = colour.max(0.0).min(density);
                }
            }
        });
    }
}

fn blend<M: Mode>(mode: M, sources: &[&[Lane<M>]], weights: &[Lane<M>], sums: &mut [Lane<M>], width: usize) {
    vectorised!(mode, {
        let (sources, weights, sums) = (sources, weights, sums);
        for at in blocks(width) {
            let mut sum = Block::splat(0.0);
            for (source, &weight) in sources.iter().zip(weights) {
                sum = Block::load(source, at).mul_add(weight, sum);
            }
            sum.store(sums, at);
        }
    });
}
