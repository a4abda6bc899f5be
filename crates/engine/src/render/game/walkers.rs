//! What a job needs of one layer's walkers, whether they are plain or guided.

use super::ensemble::{Ensemble, Projected};
use super::system::System;
use crate::genome::Genome;
use crate::render::stream::Stream;
use crate::simd::Mode;

pub trait Walkers<M: Mode> {
    /// The samples that a round is worth.
    fn size(&self) -> usize;

    /// Moves on to another subframe, and returns false if its shape is too different for that.
    fn continue_in(&mut self, genome: &Genome, system: &System<M>) -> bool;

    /// Plays one round.
    fn play(&mut self, system: &System<M>) -> Projected<'_, M>;
}

impl<M: Mode> Ensemble<M> {
    /// Warmed up to take about `samples` steps.
    pub fn warmed_up(mode: M, system: &System<M>, samples: u64, stream: Stream) -> Self {
        let mut ensemble = Self::new(mode, system, Self::size_for(system, samples), stream);
        ensemble.warm_up(system, samples as usize / ensemble.len());
        ensemble
    }
}

impl<M: Mode> Walkers<M> for Ensemble<M> {
    fn size(&self) -> usize {
        self.len()
    }

    fn continue_in(&mut self, _: &Genome, system: &System<M>) -> bool {
        self.is_compatible(system)
    }

    fn play(&mut self, system: &System<M>) -> Projected<'_, M> {
        self.step(system);
        self.apply_finals(system);
        self.project(system)
    }
}
