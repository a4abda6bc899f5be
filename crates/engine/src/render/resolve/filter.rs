//! The spatial (reconstruction) filter, from supersampled bins to pixels.

use std::ops::Range;

use super::kernel;
use super::row::{PAD, Row, blocks, padded};
use crate::genome::Genome;
use crate::render::BinGrid;
use crate::simd::{Block, Column, Lane, Mode, vectorised};

/// Rows and columns in the window, and their weights.
type RadialTaps<M> = (Vec<[usize; 2]>, Vec<Lane<M>>);

enum Taps<M: Mode> {
    /// The weights along either axis.
    Separable(Vec<Lane<M>>),
    /// For the colours and for the density.
    Radial([RadialTaps<M>; 2]),
}

pub struct SpatialFilter<M: Mode> {
    mode: M,
    taps: Taps<M>,
    supersample: usize,
    /// The first pixel's first bin, along either axis.
    first: usize,
    /// A ring of the last rows of bins, as many as a pixel reads.
    rows: Vec<Row<M>>,
    down: Column<Lane<M>>,
    across: Column<Lane<M>>,
    /// If values can come out negative: the most of each colour for a density of 1.
    max_colour: Option<[Lane<M>; 3]>,
}

impl<M: Mode> SpatialFilter<M> {
    pub fn new(mode: M, genome: &Genome, grid: &BinGrid) -> Self {
        let Genome { sampling, tone, .. } = genome;
        let (taps, max_colour) = if sampling.filter.radial {
            let split = |taps: Vec<_>| taps.into_iter().map(|(at, weight)| (at, Lane::new(weight))).unzip();
            // The density has a kernel of its own, so sharpened colours may exceed it.
            (Taps::Radial(kernel::radial(sampling).map(split)), Some([1e10; 3]))
        } else {
            let weights = kernel::separable(sampling);
            let rings = tone.lift < 0.0 || weights.iter().any(|&weight| weight < 0.0);
            let layers = genome.layers.iter().map(|layer| layer.weight).chain([genome.layer_weight]);
            let brightest = layers.map(|weight| weight.colour).fold(1.0, f64::max);
            let max_colour = rings.then(|| tone.colour_gain().map(|gain| gain.max(1.0) * brightest));
            (Taps::Separable(weights.into_iter().map(Lane::new).collect()), max_colour)
        };
        Self {
            mode,
            taps,
            supersample: sampling.supersample as usize,
            first: grid.gutter.saturating_add_signed(-kernel::overhang(sampling)),
            rows: vec![Row::new(grid.size[0]); kernel::side(sampling)],
            down: padded(grid.size[0]),
            across: padded(grid.size[0]),
            max_colour: max_colour.map(|max| max.map(Lane::new)),
        }
    }

    /// The rows of bins that a row of pixels is made from.
    pub fn rows_of(&self, y: usize) -> Range<isize> {
        let top = self.first + y * self.supersample;
        top as isize..(top + self.rows.len()) as isize
    }

    /// Where a row of bins must be put.
    pub fn slot(&mut self, row: isize) -> &mut Row<M> {
        let slots = self.rows.len();
        &mut self.rows[row as usize % slots]
    }

    pub fn gather(&mut self, y: usize, pixels: &mut Row<M>) {
        let (span, side) = ((pixels.width - 1) * self.supersample + 1, self.rows.len());
        debug_assert!(self.first + span + side - 1 <= self.rows[0].width, "the window stays in the gutter");
        let top = self.rows_of(y).start as usize;
        for plane in 0..4 {
            if let ([only], 1) = (self.rows.as_slice(), self.supersample) {
                let width = pixels.width;
                pixels.values_mut(plane).copy_from_slice(&only.values(plane)[self.first..][..width]);
                continue;
            }
            let row = |down: usize| &*self.rows[(top + down) % side].planes[plane];
            let (shifted, weights): (Vec<_>, _) = match &self.taps {
                Taps::Separable(weights) => {
                    let rows: Vec<_> = (0..side).map(row).collect();
                    blend(self.mode, &rows, weights, &mut self.down, self.rows[0].width);
                    ((0..side).map(|tap| &self.down[self.first + tap..]).collect(), weights)
                }
                Taps::Radial(kernels) => {
                    let (places, weights) = &kernels[plane / 3];
                    (
                        places.iter().map(|&[down, across]| &row(down)[self.first + across..]).collect(),
                        weights,
                    )
                }
            };
            if self.supersample == 1 {
                blend(self.mode, &shifted, weights, &mut pixels.planes[plane], span);
                continue;
            }
            // Filtering at every bin and keeping some is quicker than loads with a stride.
            blend(self.mode, &shifted, weights, &mut self.across, span);
            let kept = self.across[PAD..].chunks_exact(self.supersample);
            pixels.values_mut(plane).iter_mut().zip(kept).for_each(|(pixel, bins)| *pixel = bins[0]);
        }
        if let Some(max_colour) = self.max_colour {
            stop_ringing(self.mode, pixels, max_colour);
        }
    }
}

/// Clamps ringing: beside a bright edge, negative lobes give negative values, or more colour than
/// density. A negative lift does the same in thin parts.
fn stop_ringing<M: Mode>(mode: M, pixels: &mut Row<M>, max_colour: [Lane<M>; 3]) {
    let [colours @ .., densities] = &mut pixels.planes;
    vectorised!(mode, {
        densities.iter_mut().for_each(|density| *density = density.max(0.0));
        for (colours, max) in colours.iter_mut().zip(max_colour) {
            for (colour, &density) in colours.iter_mut().zip(densities.iter()) {
                *colour = colour.max(0.0).min(density * max);
            }
        }
    });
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
