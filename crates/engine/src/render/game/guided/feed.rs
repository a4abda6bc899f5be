//! The plain walkers that a guided ensemble is fed with.

use super::transitions::Transitions;
use crate::render::game::ensemble::LIFETIME;
use crate::render::game::{Ensemble, System};
use crate::render::stream::Stream;
use crate::simd::{BLOCK, Mode};

/// How many guided steps are taken for each plain walker that is added.
const GUIDED_STEPS: usize = 32;
/// Restarted walkers are added once in this many rounds, this many at a time.
const RESTARTS: (usize, usize) = (64, 8 * BLOCK);

/// Roulette makes the total weight drift. Rescaling it would bias the picture, since the factor would
/// depend on the walkers. Instead the weights decay at a fixed rate, and plain walkers make up the loss.
/// The ensemble is then a mixture of plain walkers that have each taken some guided steps, and each
/// part of that mixture is unbiased.
pub struct Feed<M: Mode> {
    pub settled: Ensemble<M>,
    /// flam3 restarts its points now and then, which leaves a haze in a slowly contracting flame.
    restarted: Ensemble<M>,
    /// Rounds from one addition of settled walkers to the next.
    period: usize,
    /// The share of the total weight that each addition replaces.
    share: f32,
    round: usize,
}

impl<M: Mode> Feed<M> {
    /// For an ensemble of `size` that will play about `rounds` rounds, and has this gain.
    pub fn new(
        mode: M,
        (system, transitions): (&System<M>, &Transitions),
        size: usize,
        rounds: usize,
        gain: f32,
        stream: Stream,
    ) -> Self {
        let walkers = (system.sampler.groups() * 4 * BLOCK).clamp(256, 512);
        let period = (walkers * GUIDED_STEPS).div_ceil(size);
        let mut settled = Ensemble::new(mode, system, walkers, stream);
        settled.age(system, ((8.0 * system.mixing_time) as usize).clamp(100, 600), rounds / period);
        settled.step(system);
        // A walker is as noisy as a plain one until it has been split, which matters more at a high gain.
        let rate = (0.01 / gain.sqrt()).clamp(1.0 / 256.0, 1.0 / 32.0);
        // Where one xform is nearly certain, walkers that are added in turn retrace one path, and their noise adds up.
        let agreed =
            settled.runs().iter().map(|run| transitions.agreement(run.xform) * run.lanes.len() as f32);
        let rate = rate * (3.0 * (1.0 - agreed.sum::<f32>() / walkers as f32)).clamp(0.1, 1.0);
        Self {
            settled,
            restarted: Ensemble::new(mode, system, RESTARTS.1, stream.restarts()),
            period,
            share: (rate * period as f32).min(0.5),
            round: 0,
        }
    }

    /// Calls `add` with the walkers that are due in this round, and the share of the total weight that they
    /// replace.
    pub fn add_due(&mut self, system: &System<M>, mut add: impl FnMut(&Ensemble<M>, f32)) {
        self.round += 1;
        if self.round.is_multiple_of(self.period) {
            self.settled.step(system);
            add(&self.settled, self.share);
        }
        if self.round % RESTARTS.0 == RESTARTS.0 / 2 {
            self.restarted.restart_all(system);
            add(&self.restarted, RESTARTS.0 as f32 / LIFETIME as f32);
        }
    }
}
