//! A render that can be looked at, and then sharpened.

use super::develop::pixel_bins;
use super::histogram::Layout;
use super::plan::Plan;
use super::sample::Order;
use super::{Grid, Histogram, Moment, Picture, Progress, RenderError, RenderOptions, Tally, develop};
use crate::genome::{Genome, Tone};

pub struct Progressive {
    moment: Moment,
    options: RenderOptions,
    layout: Layout,
    histogram: Histogram,
    advances: u64,
}

impl Progressive {
    /// With no samples yet. The genome's quality and passes are not used.
    pub fn new(genome: &Genome, options: &RenderOptions) -> Result<Self, RenderError> {
        genome.check()?;
        let (moment, grid) = (Moment::still(genome), Grid::new(genome));
        let layout = Plan::whole(&moment, &grid, options)?.layout;
        let mut histogram = Histogram::new(genome, grid);
        histogram.make_room(layout, 1)?;
        Ok(Self { moment, options: options.clone(), layout, histogram, advances: 0 })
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
            layout: self.layout,
            deadline: None,
            progress,
            worth: 1.0,
        };
        self.advances += 1;
        if samples > 0 {
            // It has bins already, so it can only have been cancelled.
            order.fill(&mut self.histogram).ok();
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
