//! All that the rest of the renderer knows of guided sampling.

use std::time::Duration;

use super::guide::Guide;
use super::pilot::{Learnt, Pilot};
use super::weighted::WeightedEnsemble;
use crate::genome::Genome;
use crate::render::game::ensemble::Projected;
use crate::render::game::{System, Walkers};
use crate::render::stream::Stream;
use crate::simd::Mode;

/// A new pilot is run when the expected samples have grown by this factor.
const PILOT_GROWTH: u64 = 3;
/// About how many guided samples a thread takes in a second.
const SAMPLE_RATE: f64 = 8e7;
/// The mean samples in a job of a short render.
const JOB_SAMPLES: u64 = 5_000_000;

/// What pilots have learnt for one histogram. It is off until one finds that guiding pays.
#[derive(Default)]
pub struct Guidance {
    /// One for each layer, or none.
    guides: Vec<Guide>,
    /// The samples that the last pilot was sized for.
    piloted: u64,
}

impl Guidance {
    pub fn is_on(&self) -> bool {
        !self.guides.is_empty()
    }

    /// The samples to size the pilot of a timed render for.
    pub fn samples_in(time: Duration) -> u64 {
        (time.as_secs_f64() * (SAMPLE_RATE * rayon::current_num_threads() as f64)) as u64
    }

    /// The most jobs for a short render, since guided walkers take long to warm up.
    pub fn most_jobs(samples: u64) -> u64 {
        (samples / JOB_SAMPLES).max(1).next_multiple_of(4)
    }

    /// Runs the pilot if one is due. If it gives new guides, returns the share of samples that land in frame.
    pub fn learn(&mut self, pilot: Pilot) -> Option<f64> {
        if pilot.samples / PILOT_GROWTH < self.piloted.max(1) {
            return None;
        }
        self.piloted = pilot.samples;
        let Learnt { guides, in_frame } = pilot.learn()?;
        self.guides = guides;
        Some(in_frame)
    }

    /// Walkers for a layer, warmed up to take about `samples` steps. It must be on.
    pub fn walkers<M: Mode>(
        &self,
        mode: M,
        (layer, genome, system): (usize, &Genome, &System<M>),
        samples: u64,
        stream: Stream,
    ) -> impl Walkers<M> + use<'_, M> {
        let guide = &self.guides[layer];
        (WeightedEnsemble::new(mode, (genome, system), guide, samples, stream), guide)
    }
}

impl<M: Mode> Walkers<M> for (WeightedEnsemble<M>, &Guide) {
    fn size(&self) -> usize {
        self.0.size()
    }

    fn continue_in(&mut self, genome: &Genome, system: &System<M>) -> bool {
        self.0.is_compatible(system).then(|| self.0.continue_in(genome, system)).is_some()
    }

    fn play(&mut self, system: &System<M>) -> Projected<'_, M> {
        let (ensemble, guide) = self;
        ensemble.step(system, guide);
        ensemble.project(system)
    }
}
