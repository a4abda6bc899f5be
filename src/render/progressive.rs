//! A render that can be looked at, and then sharpened.

use super::develop::pixel_bins;
use super::plan::Plan;
use super::sample::Order;
use super::{Grid, Histogram, Moment, Picture, Progress, RenderError, RenderOptions, Tally, develop};
use crate::genome::{Genome, Tone};

pub struct Progressive {
    moment: Moment,
    options: RenderOptions,
    private: bool,
    histogram: Histogram,
    advances: u64,
}

impl Progressive {
    /// With no samples yet. The genome's quality and passes are not used.
    pub fn new(genome: &Genome, options: &RenderOptions) -> Result<Self, RenderError> {
        genome.check()?;
        let grid = Grid::new(genome);
        Ok(Self {
            moment: Moment { genome: genome.clone(), weight: 1.0 },
            options: options.clone(),
            private: Plan::whole(genome, &grid, options)?.private,
            histogram: Histogram::new(genome, grid)?,
            advances: 0,
        })
    }

    /// Samples until there are `quality` samples a pixel in all, or `progress` says to stop.
    pub fn advance(&mut self, quality: f64, progress: &Progress) {
        let samples = ((quality - self.quality()) * self.moment.genome.camera.pixels() as f64).ceil() as u64;
        progress.set(0.0);
        let order = Order {
            moments: std::slice::from_ref(&self.moment),
            samples,
            number: self.advances,
            options: &self.options,
            private: self.private,
            deadline: None,
            progress,
            worth: 1.0,
        };
        self.advances += 1;
        if samples > 0 && matches!(order.fill(&mut self.histogram), Err(RenderError::OutOfMemory(_))) {
            // There is no room for more copies, so the threads share the first.
            self.private = false;
            self.advance(quality, progress);
        }
    }

    /// Steps taken for each pixel so far.
    pub fn quality(&self) -> f64 {
        let Tally { samples, escaped, .. } = self.tally();
        (samples + escaped) as f64 / self.moment.genome.camera.pixels() as f64
    }

    pub fn tally(&self) -> Tally {
        self.histogram.tally
    }

    pub fn picture(&self) -> Picture {
        develop(&self.moment.genome, &self.histogram, &self.options)
    }

    pub fn picture_with(&self, tone: &Tone) -> Picture {
        develop(&Genome { tone: tone.clone(), ..self.moment.genome.clone() }, &self.histogram, &self.options)
    }

    /// For each pixel, row by row: its mean red, green and blue from 0 to 1, and its count.
    pub fn bins(&self) -> Vec<[f32; 4]> {
        pixel_bins(&self.moment.genome, &self.histogram)
    }
}
