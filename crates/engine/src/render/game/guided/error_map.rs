//! How much a sample matters to the picture's error, by where it lands.
//!
//! A sample of weight w changes its pixel by w h, where h is the slope of the tone curve at that pixel's
//! density. So it adds (w h)^2 to the squared error.

use super::cells::{box_sum, stretch};
use crate::genome::{Genome, Tone};
use crate::render::BinGrid;

/// The error of a density is tabulated by this many leading bits of its `f32`.
const TABLE_BITS: u32 = 11;
/// The spread of the samples' colours, relative to a pixel's level.
const COLOUR_SPREAD: f64 = 0.2;
/// Above this level, where 1 is white, all channels are clipped and a sample no longer matters.
const CLIPPED: f64 = 2.0;
/// What the error counts for in the outer gutter, from which only density estimation brings any light.
const GUTTER_WEIGHT: f32 = 0.05;
/// The weight of the prior, in samples, for a cell and for the cells around it.
const OWN_PRIOR: f32 = 2.0;
const NEAR_PRIOR: f32 = 1.0;

/// The picture's density, estimated on a grid that is refined as the pilot goes on.
pub struct ErrorMap {
    pub size: [usize; 2],
    /// The share of all samples for each unit of the plane's area.
    densities: Vec<f32>,
    /// The density that one sample stands for.
    quanta: Vec<f32>,
    /// h^2 for each cell, and 0 for the misses.
    pub errors: Vec<f32>,
    error_of: Vec<f32>,
    bins: [usize; 2],
    /// The bins at each edge that are more than two pixels from the picture.
    margin: usize,
    /// Of the whole grid, in the plane's units.
    area: f64,
}

impl ErrorMap {
    /// For a render of `samples` samples.
    pub fn new(genome: &Genome, grid: &BinGrid, samples: u64) -> Self {
        let bins = [grid.size[0], grid.rows.len()];
        let bin_area = (genome.camera.scale * f64::from(genome.sampling.supersample)).powi(-2);
        let area = bins[0] as f64 * bins[1] as f64 * bin_area;
        // Below the density of one sample, more samples no longer make a pixel's error fall as the slope says.
        let least = 0.2 / samples as f64 * genome.camera.scale.powi(2);
        let middle = |index: u32| f64::from(f32::from_bits((2 * index + 1) << (30 - TABLE_BITS)));
        let errors: Vec<_> =
            (0..1 << TABLE_BITS).map(|index| error(&genome.tone, middle(index) + least)).collect();
        let greatest = errors.iter().copied().fold(f64::MIN_POSITIVE, f64::max);
        Self {
            size: [1, 1],
            densities: vec![(1.0 / area) as f32],
            quanta: vec![0.0],
            errors: Vec::new(),
            error_of: errors.iter().map(|error| (error / greatest).max(1e-12) as f32).collect(),
            bins,
            margin: grid.gutter.saturating_sub(2 * genome.sampling.supersample as usize),
            area,
        }
    }

    /// Starts again with about this many cells, or one for each bin if that is fewer.
    pub fn refine(&mut self, cells: usize) {
        let shrink = (cells as f64 / (self.bins[0] * self.bins[1]) as f64).sqrt().min(1.0);
        let size = self.bins.map(|side| ((side as f64 * shrink) as usize).max(1));
        for values in [&mut self.densities, &mut self.quanta] {
            let mut stretched = vec![0.0; size[0] * size[1]];
            stretch(values, self.size, size, 0, &mut stretched);
            *values = stretched;
        }
        self.size = size;
        let error = |density: &f32| self.error_of[(density.abs().to_bits() >> (31 - TABLE_BITS)) as usize];
        self.errors = self.densities.iter().map(error).chain([0.0]).collect();
        let [across, down] = [0, 1].map(|axis| self.margin * size[axis] / self.bins[axis]);
        for (row, errors) in self.errors.chunks_exact_mut(size[0]).enumerate() {
            let outer = if (down..size[1] - down).contains(&row) { across } else { size[0] };
            let (left, rest) = errors.split_at_mut(outer);
            let right = rest.iter_mut().rev().take(outer);
            left.iter_mut().chain(right).for_each(|error| *error *= GUTTER_WEIGHT);
        }
    }

    /// Takes in the `parts` of a stage of `steps` steps: each cell's share of all the weight, and its samples.
    ///
    /// A cell's estimate is the mean of a gamma posterior, whose prior is the density around it.
    pub fn update<'a>(&mut self, steps: usize, parts: impl Iterator<Item = &'a [[f32; 2]]>) {
        let per_area = (self.densities.len() as f64 / self.area) as f32;
        let [mut weights, mut counts] = [(); 2].map(|()| vec![0.0; self.densities.len()]);
        for part in parts {
            for ((weight, count), sums) in weights.iter_mut().zip(&mut counts).zip(part) {
                (*weight, *count) = (*weight + sums[0], *count + sums[1]);
            }
        }
        let (mut around, mut spare) = (weights.clone(), Vec::new());
        for values in [&mut around, &mut counts] {
            box_sum(values, self.size[0], &mut spare);
        }
        let plain = per_area / steps as f32;

        let sums = weights.iter().zip(&around).zip(&counts);
        for ((density, quantum), ((own, around), &count)) in
            self.densities.iter_mut().zip(&mut self.quanta).zip(sums)
        {
            let (own, around) = (own * per_area, around * per_area);
            let (measured, earlier) =
                (around / count.max(1.0), if *quantum > 0.0 { *quantum } else { plain });
            *quantum = if count > 0.0 { measured } else { earlier };
            let prior = NEAR_PRIOR * *quantum;
            let near = (around + prior) / (9.0 + prior / density.max(1e-30));
            let prior = OWN_PRIOR * *quantum;
            *density = (own + prior) / (1.0 + prior / near.max(1e-30));
        }
    }
}

/// h^2 at this density, from a model of tone mapping that knows no colours. Measuring each cell's colours lowers
/// the variance by only 2%, and costs more.
fn error(tone: &Tone, density: f64) -> f64 {
    let level = |density: f64| {
        let light = tone.brightness * Tone::LOG_GAIN * tone.contrast * (density / tone.contrast).ln_1p();
        let curve = |light: f64| light.powf(1.0 / tone.gamma);
        let faded = light / tone.gamma_threshold;
        if faded < 1.0 {
            faded * ((1.0 - faded) * curve(tone.gamma_threshold) + curve(light))
        } else {
            curve(light)
        }
    };
    let own = level(density);
    let (slope, colour) = ((level(density * 1.1) - own) / 0.1, COLOUR_SPREAD * own);
    let error = (slope * slope + colour * colour) / (density * density) / (1.0 + (own / CLIPPED).powi(4));
    if error.is_finite() { error } else { 0.0 }
}
