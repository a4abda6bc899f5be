//! The walkers of one layer, for plain or for guided sampling.

use super::ensemble::{Ensemble, Projected};
use super::guided::{Guide, Population};
use super::system::System;
use crate::genome::Genome;
use crate::simd::Mode;

pub enum Walkers<'a, M: Mode> {
    Plain(Box<Ensemble<M>>),
    Guided(Box<Population<M>>, &'a Guide),
}

impl<'a, M: Mode> Walkers<'a, M> {
    /// Warmed up to take about `samples` steps. The seed's second part picks a random stream.
    pub fn new(
        mode: M,
        (genome, system): (&Genome, &System<M>),
        guide: Option<&'a Guide>,
        samples: u64,
        seed: [u64; 2],
    ) -> Self {
        if let Some(guide) = guide {
            return Self::Guided(Population::new(mode, (genome, system), guide, samples, seed).into(), guide);
        }
        let walkers = Ensemble::size_for(system, samples);
        let mut ensemble = Ensemble::new(mode, system, walkers, seed[0], seed[1]);
        ensemble.warm_up(system, samples as usize / walkers);
        Self::Plain(ensemble.into())
    }

    /// The samples that a round is worth.
    pub fn len(&self) -> usize {
        match self {
            Self::Plain(ensemble) => ensemble.len(),
            Self::Guided(population, _) => population.size(),
        }
    }

    /// Moves on to another subframe, and returns false if its shape is too different for that.
    pub fn continue_in(&mut self, genome: &Genome, system: &System<M>) -> bool {
        match self {
            Self::Plain(ensemble) => ensemble.is_compatible(system),
            Self::Guided(population, _) if !population.is_compatible(system) => false,
            Self::Guided(population, _) => {
                population.continue_in(genome, system);
                true
            }
        }
    }

    /// Plays one round.
    pub fn play(&mut self, system: &System<M>) -> Projected<'_, M> {
        match self {
            Self::Plain(ensemble) => {
                ensemble.step(system);
                ensemble.apply_finals(system);
                ensemble.project(system)
            }
            Self::Guided(population, guide) => {
                population.step(system, guide);
                population.project(system)
            }
        }
    }
}
