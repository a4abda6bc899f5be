//! A progressive render, which can be resolved at any time and then refined.

use std::time::Instant;

use super::accumulation::Accumulation;
use super::denoise::{MIN_QUALITY, denoise};
use super::plan::Plan;
use super::resolve::{Estimation, pixel_bins};
use super::sample::Scene;
use super::still::resolve_with;
use super::{
    BinGrid, Histogram, Picture, Progress, RenderError, RenderOptions, Tally, TemporalSample, resolve,
};
use crate::genome::{Genome, Scaling, Tone};

pub struct Progressive {
    subframe: TemporalSample,
    options: RenderOptions,
    accumulation: Accumulation,
    /// The picture at the accumulation's checkpoint, if the samples since then allow denoising.
    checkpoint: Option<Picture>,
}

impl Progressive {
    /// With no samples yet. The genome's quality and passes are not used.
    pub fn new(genome: &Genome, options: &RenderOptions) -> Result<Self, RenderError> {
        genome.check()?;
        let (subframe, grid) = (TemporalSample::still(genome), BinGrid::new(genome));
        let plan = Plan::whole(&subframe, &grid, options)?;
        let mut histogram = Histogram::new(genome, grid);
        histogram.allocate(plan.layout, 1)?;
        let accumulation = Accumulation::new(histogram, plan, 0, 1);
        Ok(Self { subframe, options: options.clone(), accumulation, checkpoint: None })
    }

    /// Samples until there are `quality` samples a pixel in all, or `progress` says to stop, or this call has
    /// taken the options' `duration`.
    pub fn advance(&mut self, quality: f64, progress: &Progress) {
        let pixels = self.subframe.genome.camera.pixels() as f64;
        let Self { subframe, options, accumulation, checkpoint } = self;
        let deadline = options.duration.and_then(|time| Instant::now().checked_add(time));
        let scene = Scene { subframes: std::slice::from_ref(subframe), options, deadline, progress };
        progress.set(0.0);
        accumulation.prepare(scene, (quality * pixels) as u64);
        let samples = ((quality - accumulation.steps() as f64 / pixels) * pixels).ceil() as u64;
        let genome = &subframe.genome;
        // If it is cancelled, or guided samples find no memory, the picture is of the samples that it has.
        if samples > 0 && options.clean && quality >= MIN_QUALITY && genome.tone.scaling == Scaling::Log {
            let observer = &mut |histogram: &Histogram| {
                *checkpoint = Some(resolve_with(genome, histogram, Estimation::Light, options));
            };
            accumulation.add_past_checkpoint(scene, samples, 1.0, observer).ok();
        } else if samples > 0 {
            accumulation.add(scene, samples, 1.0).ok();
        }
    }

    /// Steps taken for each pixel so far.
    pub fn quality(&self) -> f64 {
        self.accumulation.steps() as f64 / self.subframe.genome.camera.pixels() as f64
    }

    pub fn tally(&self) -> Tally {
        self.accumulation.histogram.tally
    }

    pub fn picture(&self) -> Picture {
        let (genome, histogram) = (&self.subframe.genome, &self.accumulation.histogram);
        let Some((earlier, scale)) = self.checkpoint.as_ref().zip(self.accumulation.variance_scale()) else {
            return resolve(genome, histogram, &self.options);
        };
        let noisy = resolve_with(genome, histogram, Estimation::Light, &self.options);
        Picture::rendered(
            denoise(noisy.image(), earlier.image(), scale),
            genome,
            self.tally(),
            noisy.quality(),
        )
    }

    /// It is not denoised.
    pub fn picture_with(&self, tone: &Tone) -> Picture {
        resolve(
            &Genome { tone: tone.clone(), ..self.subframe.genome.clone() },
            &self.accumulation.histogram,
            &self.options,
        )
    }

    /// For each pixel, row by row: its mean red, green and blue from 0 to 1, and its count.
    pub fn bins(&self) -> Vec<[f32; 4]> {
        pixel_bins(&self.subframe.genome, &self.accumulation.histogram)
    }
}
