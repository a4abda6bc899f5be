//! A small picture from the real renderer, taken in two halves so that noise can be told from detail.

use std::time::Duration;

use engine::genome::{Genome, Tone};
use engine::render::{Progress, Progressive, RenderOptions};
use image::RgbImage;

use super::cloud::Shape;
use super::exposure::{self, Metering};
use super::eye::SIZE;
use super::pixels::Pixels;
use super::traits::Traits;

const QUALITY: f64 = 10.0;
/// The samples a pixel that should land in the frame. A close crop or hidden xforms need more steps.
const WANTED_HITS: f64 = 6.0;

/// A probe with half of its samples taken.
pub struct Probe {
    render: Progressive,
}

/// A finished probe.
pub struct Probed {
    /// Without those that the eye gives.
    pub traits: Traits,
    pub picture: RgbImage,
}

impl Probed {
    /// All its traits.
    pub fn seen(self) -> Traits {
        self.traits.seen_in(&self.picture)
    }
}

impl Probe {
    /// `None` if the flame cannot be rendered.
    pub fn start(genome: &Genome, seed: u64) -> Option<Self> {
        Self::start_within(None, genome, seed)
    }

    /// Also `None` if the first samples take longer than `limit`.
    pub fn start_within(limit: Option<Duration>, genome: &Genome, seed: u64) -> Option<Self> {
        genome.check().ok()?;
        let mut small = genome.preview(SIZE.map(|side| side as u32), QUALITY);
        // Smoothing would hide the noise and cost more than the samples do.
        small.sampling.estimator.radius = 0.0;
        small.sampling.filter.radius = 0.0;
        // A flame of another shape fills the probe, so that nothing outside its own frame is judged.
        let ratios = [0, 1].map(|axis| SIZE[axis] as f64 / f64::from(genome.camera.size[axis]));
        small.camera.scale = genome.camera.scale * ratios[0].max(ratios[1]);
        let mut options = RenderOptions::seeded(seed);
        options.duration = limit;
        let mut render = Progressive::new(&small, &options).ok()?;
        render.advance(QUALITY / 2.0, &Progress::default());
        (limit.is_none() || render.quality() >= 0.99 * QUALITY / 2.0).then_some(Self { render })
    }

    /// Takes up to `max` times the usual samples, if too few of them land in the frame.
    #[must_use]
    pub fn extended(mut self, max: f64) -> Self {
        let bins = self.render.bins();
        // Dense spots do not make the rest of the picture any cleaner.
        let hits = bins.iter().map(|bin| f64::from(bin[3]).min(2.0 * QUALITY)).sum::<f64>();
        let lit = bins.iter().filter(|bin| bin[3] > 0.0).count().max(bins.len() / 2);
        let factor = (WANTED_HITS / 2.0 * lit as f64 / hits.max(1.0)).clamp(1.0, max);
        self.render.advance(factor * QUALITY / 2.0, &Progress::default());
        self
    }

    /// The brightness and gamma that suit the flame.
    pub fn exposure(&self, genome: &Genome, metering: Metering) -> Tone {
        exposure::metered(genome, &self.render.bins(), self.render.quality(), metering)
    }

    /// Finishes the picture, in the genome's present tone, and measures it.
    pub fn finish(mut self, genome: &Genome, shape: Shape) -> Probed {
        let half = self.render.picture_with(&genome.tone).into_image().into_rgb8();
        self.render.advance(QUALITY.max(2.0 * self.render.quality() - 1.0), &Progress::default());
        let whole = self.render.picture_with(&genome.tone).into_image().into_rgb8();
        Probed { traits: super::measure::traits(&Pixels::new(&whole), &half, genome, shape), picture: whole }
    }
}
