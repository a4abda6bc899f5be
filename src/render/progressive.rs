//! A progressive render, which can be resolved at any time and then refined.

use super::histogram::Layout;
use super::plan::Plan;
use super::resolve::pixel_bins;
use super::sample::SampleRequest;
use super::{Grid, Histogram, Picture, Progress, RenderError, RenderOptions, Tally, TemporalSample, resolve};
use crate::genome::{Genome, Tone};

pub struct Progressive {
    subframe: TemporalSample,
    options: RenderOptions,
    layout: Layout,
    histogram: Histogram,
    advances: u64,
}

impl Progressive {
    /// With no samples yet. The genome's quality and passes are not used.
    pub fn new(genome: &Genome, options: &RenderOptions) -> Result<Self, RenderError> {
        genome.check()?;
        let (subframe, grid) = (TemporalSample::still(genome), Grid::new(genome));
        let layout = Plan::whole(&subframe, &grid, options)?.layout;
        let mut histogram = Histogram::new(genome, grid);
        histogram.allocate(layout, 1)?;
        Ok(Self { subframe, options: options.clone(), layout, histogram, advances: 0 })
    }

    /// Samples until there are `quality` samples a pixel in all, or `progress` says to stop.
    pub fn advance(&mut self, quality: f64, progress: &Progress) {
        let samples =
            ((quality - self.quality()) * self.subframe.genome.camera.pixels() as f64).ceil() as u64;
        progress.set(0.0);
        let request = SampleRequest {
            subframes: std::slice::from_ref(&self.subframe),
            samples,
            number: self.advances,
            options: &self.options,
            layout: self.layout,
            deadline: None,
            progress,
            progress_share: 1.0,
        };
        self.advances += 1;
        if samples > 0 {
            // It has bins already, so it can only have been cancelled.
            request.accumulate(&mut self.histogram).ok();
        }
    }

    /// Steps taken for each pixel so far.
    pub fn quality(&self) -> f64 {
        let Tally { samples, escaped, .. } = self.tally();
        (samples + escaped) as f64 / self.subframe.genome.camera.pixels() as f64
    }

    pub fn tally(&self) -> Tally {
        self.histogram.tally
    }

    pub fn picture(&self) -> Picture {
        resolve(&self.subframe.genome, &self.histogram, &self.options)
    }

    pub fn picture_with(&self, tone: &Tone) -> Picture {
        resolve(
            &Genome { tone: tone.clone(), ..self.subframe.genome.clone() },
            &self.histogram,
            &self.options,
        )
    }

    /// For each pixel, row by row: its mean red, green and blue from 0 to 1, and its count.
    pub fn bins(&self) -> Vec<[f32; 4]> {
        pixel_bins(&self.subframe.genome, &self.histogram)
    }
}
