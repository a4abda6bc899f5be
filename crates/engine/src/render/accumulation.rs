//! A histogram that is filled in instalments, with plain or guided samples.

use super::bin::AMPLE_HITS;
use super::denoise::variance_scale;
use super::game::{Guidance, Pilot};
use super::plan::Plan;
use super::sample::{SampleRequest, Scene};
use super::stop::Stop;
use super::{BinGrid, Histogram, RenderError, Tally};

pub struct Accumulation {
    pub histogram: Histogram,
    /// False if the histogram will only be resolved for denoising.
    pub needs_hits: bool,
    plan: Plan,
    guidance: Guidance,
    /// The number of the next request, and the step to the one after. Each pass has numbers of its own.
    numbers: [u64; 2],
    /// The steps that the histogram held at the last checkpoint.
    checkpoint: u64,
}

/// Looks at the histogram before its last samples are added, which the denoiser needs.
pub type Observer<'a> = &'a mut dyn FnMut(&Histogram);

impl Accumulation {
    /// For pass number `pass` of `passes`. `histogram` is empty.
    pub fn new(histogram: Histogram, plan: Plan, pass: usize, passes: usize) -> Self {
        Self {
            histogram,
            needs_hits: true,
            plan,
            guidance: Guidance::default(),
            numbers: [pass as u64, passes as u64],
            checkpoint: 0,
        }
    }

    pub fn grid(&self) -> &BinGrid {
        self.histogram.grid()
    }

    /// The steps that the histogram holds.
    pub fn steps(&self) -> u64 {
        let Tally { samples, escaped, .. } = self.histogram.tally;
        samples + escaped
    }

    /// Chooses how to sample, if the options allow a choice, for about `samples` in all.
    ///
    /// A change to guided sampling empties the histogram, because the plain samples would add more noise
    /// than they took away. Returns true if it did.
    pub fn prepare(&mut self, scene: Scene, samples: u64) -> bool {
        let Scene { subframes, options, progress, .. } = scene;
        if !options.clean {
            return false;
        }
        let was_plain = !self.guidance.is_on();
        let subframes = subframes.iter().map(|subframe| &subframe.genome).collect();
        // If samples are slow, the pilot gives up in time for plain ones to be taken.
        let stop = &Stop::new(progress, scene.halfway());
        let pilot = Pilot { subframes, grid: self.histogram.grid(), samples, options, stop };
        let Some(in_frame) = self.guidance.learn(pilot) else {
            return false;
        };
        if !self.needs_hits && in_frame * samples as f64 >= AMPLE_HITS * self.grid().cells() as f64 {
            self.histogram.drop_hits();
        }
        if was_plain {
            self.histogram.clear();
            self.checkpoint = 0;
        }
        was_plain
    }

    /// Shows the histogram to `observe`, unless it is empty.
    pub fn checkpoint(&mut self, observe: Observer) {
        self.checkpoint = self.steps();
        if self.checkpoint > 0 {
            // Sums of several copies would round differently with the number of threads.
            self.histogram.merge_copies();
            observe(&self.histogram);
        }
    }

    /// See [`variance_scale`], for the change since the last checkpoint.
    pub fn variance_scale(&self) -> Option<f64> {
        variance_scale(self.checkpoint, self.steps())
    }

    /// As [`Self::add`], with a checkpoint when the histogram holds half of all that it will, or at once if
    /// it holds more.
    pub fn add_past_checkpoint(
        &mut self,
        scene: Scene,
        samples: u64,
        progress_share: f64,
        observe: Observer,
    ) -> Result<(), RenderError> {
        let first = samples.saturating_sub(self.steps()) / 2;
        let first_share = progress_share * first as f64 / samples.max(1) as f64;
        if first > 0 {
            self.add(Scene { deadline: scene.halfway(), ..scene }, first, first_share)?;
        }
        if scene.progress.is_finishing() {
            return Ok(());
        }
        self.checkpoint(observe);
        self.add(scene, samples - first, progress_share - first_share)
    }

    /// Adds samples, which are `progress_share` of the whole render.
    pub fn add(&mut self, scene: Scene, samples: u64, progress_share: f64) -> Result<(), RenderError> {
        let guidance = &self.guidance;
        let layout = if guidance.is_on() { self.plan.guided } else { self.plan.layout };
        let number = self.numbers[0];
        self.numbers[0] += self.numbers[1];
        SampleRequest { scene, samples, number, layout, guidance, progress_share }
            .accumulate(&mut self.histogram)
    }
}
