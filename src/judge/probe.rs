//! A small picture from the real renderer, taken in two halves so that noise can be told from detail.

use super::cloud::Shape;
use super::measure::{Pixels, SIZE};
use super::{Traits, exposure};
use crate::genome::{Genome, Tone};
use crate::render::{Progress, Progressive, RenderOptions};

const QUALITY: f64 = 10.0;

/// A probe with half of its samples taken.
pub struct Probe {
    render: Progressive,
}

impl Probe {
    /// `None` if the flame cannot be rendered.
    pub fn start(genome: &Genome, seed: u64) -> Option<Self> {
        genome.check().ok()?;
        let mut small = genome.preview(SIZE.map(|side| side as u32), QUALITY);
        // Smoothing would hide the noise and cost more than the samples do.
        small.sampling.estimator.radius = 0.0;
        small.sampling.filter.radius = 0.0;
        let mut render = Progressive::new(&small, &RenderOptions::seeded(seed)).ok()?;
        render.advance(QUALITY / 2.0, &Progress::default());
        Some(Self { render })
    }

    /// The brightness and gamma that suit the flame; `gain` makes it so many times lighter than usual.
    pub fn exposure(&self, genome: &Genome, gain: f32) -> Tone {
        exposure::metered(genome, &self.render.bins(), self.render.quality(), gain)
    }

    /// Finishes the picture, in the genome's present tone, and measures it.
    pub fn traits(mut self, genome: &Genome, shape: Shape) -> Traits {
        // On black, so that a coloured background does not count as coverage.
        let tone = Tone { background: [0.0; 3], ..genome.tone.clone() };
        let half = self.render.picture_with(&tone).into_image().into_rgb8();
        self.render.advance(QUALITY, &Progress::default());
        let whole = self.render.picture_with(&tone).into_image().into_rgb8();
        Pixels::new(&whole).traits(&half, genome, shape)
    }
}
