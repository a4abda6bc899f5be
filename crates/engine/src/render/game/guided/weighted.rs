//! An ensemble of weighted walkers, and one round of guided sampling.

use rand_pcg::Pcg64Mcg;

use super::feed::Feed;
use super::guide::Guide;
use super::selection::{Parents, Selection, Span};
use super::transitions::Transitions;
use crate::genome::Genome;
use crate::render::bin::MAX_WEIGHT;
use crate::render::game::assignment::Run;
use crate::render::game::ensemble::Projected;
use crate::render::game::points::Values;
use crate::render::game::{Ensemble, System};
use crate::render::stream::Stream;
use crate::simd::{BLOCK, Column, Mode, vectorised};

/// Walkers start with equal weights, and take this many unplotted rounds to reach those of the guide.
const WARM_UP: usize = 16;

pub struct WeightedEnsemble<M: Mode> {
    mode: M,
    walkers: Members<M>,
    feed: Feed<M>,
    selection: Selection,
    /// For each parent, where the guide has the codes of its cell.
    offsets: Column<u32>,
    /// The number of walkers that is aimed at. It is also their expected total weight, so a weight of 1
    /// is worth one plain sample.
    size: usize,
    /// Multiplies the guide's weights, and is adjusted to keep the ensemble at its size.
    scale: f32,
    rng: Pcg64Mcg,
}

struct Members<M: Mode> {
    ensemble: Ensemble<M>,
    weights: Column<f32>,
    spans: Vec<Span>,
    transitions: Transitions,
}

impl<M: Mode> WeightedEnsemble<M> {
    /// Large enough that little of each xform's run is padding. A hundred times as many walkers stratify the
    /// samples more finely, but that lowers the variance by at most a tenth.
    pub fn size_for(system: &System<M>) -> usize {
        (system.xforms.len() * 8 * BLOCK).clamp(3072, 4096)
    }

    /// An ensemble that will take about `samples` steps.
    pub fn new(
        mode: M,
        (genome, system): (&Genome, &System<M>),
        guide: &Guide,
        samples: u64,
        stream: Stream,
    ) -> Self {
        let (size, transitions) = (Self::size_for(system), Transitions::new(genome));
        let mut feed =
            Feed::new(mode, (system, &transitions), size, samples as usize / size, guide.gain, stream);
        let mut ensemble = Ensemble::new(mode, system, 4 * BLOCK, stream.weighted());
        let rng = ensemble.fork_rng();
        ensemble.resize(0);
        let mut walkers = Members { ensemble, weights: Column::new(0), spans: Vec::new(), transitions };
        let parts = (size as f32 / MAX_WEIGHT * 4.0 / feed.settled.len() as f32).ceil() as usize;
        for _ in 0..parts {
            // Walkers that were one step apart would often be split into the same points.
            (0..4).for_each(|_| feed.settled.step(system));
            walkers.append(&feed.settled, size as f32 / parts as f32);
        }
        let (selection, offsets) = Default::default();
        let mut ensemble = Self { mode, walkers, feed, selection, offsets, size, scale: guide.scale, rng };
        (0..WARM_UP).for_each(|_| ensemble.step(system, guide));
        ensemble
    }

    pub fn size(&self) -> usize {
        self.size
    }

    pub(super) fn scale(&self) -> f32 {
        self.scale
    }

    /// Continues in another subframe, which has as many xforms.
    pub fn continue_in(&mut self, genome: &Genome, system: &System<M>) {
        let Members { ensemble, spans, transitions, .. } = &mut self.walkers;
        *transitions = Transitions::new(genome);
        spans.clear();
        extend_spans(spans, ensemble.runs(), 0, transitions);
        // The plain walkers step less often than the others, and would lag behind the motion.
        (0..4).for_each(|_| self.feed.settled.step(system));
    }

    pub fn is_compatible(&self, system: &System<M>) -> bool {
        self.feed.settled.is_compatible(system)
    }

    /// Replaces the walkers with their successors.
    pub fn step(&mut self, system: &System<M>, guide: &Guide) {
        let Self { mode, walkers, feed, selection, offsets, size, scale, rng } = self;
        feed.add_due(system, |ensemble, share| {
            vectorised!(*mode, walkers.weights.iter_mut().for_each(|weight| *weight *= 1.0 - share));
            walkers.append(ensemble, share * *size as f32);
        });
        let Members { ensemble, weights, spans, transitions } = walkers;
        guide.cells.locate(*mode, ensemble.axes(), guide.branches.len(), offsets);
        let parents = Parents { spans, offsets, weights };
        // This ends, because few walkers survive once all have the greatest weight.
        while !selection.choose(*mode, &parents, (guide, *scale), transitions, rng) {
            *scale *= 2.0;
        }
        let (parents, runs) = selection.unpack(*mode, weights);
        ensemble.step_from(system, parents, runs);
        spans.clear();
        extend_spans(spans, runs, 0, transitions);
        *scale = (*scale * (weights.len() as f32 / *size as f32).sqrt().sqrt()).clamp(0.25, 4096.0);
    }

    /// Applies the final xforms and the camera's projection to a copy of the walkers.
    pub fn project(&mut self, system: &System<M>) -> Projected<'_, M> {
        let Members { ensemble, weights, .. } = &mut self.walkers;
        ensemble.apply_finals(system);
        Projected { weights: Some(weights), ..ensemble.project(system) }
    }

    /// Where the walkers were before the last round, and where they are. [`Self::project`] overwrites the first.
    pub(super) fn last_step(&self) -> [&[Values<M>]; 2] {
        [self.walkers.ensemble.parent_axes(), self.walkers.ensemble.axes()]
    }
}

impl<M: Mode> Members<M> {
    /// The new walkers share `weight` equally.
    fn append(&mut self, plain: &Ensemble<M>, weight: f32) {
        extend_spans(&mut self.spans, plain.runs(), self.weights.len() / BLOCK, &self.transitions);
        let len = self.weights.len();
        self.weights.resize(len + plain.len());
        self.weights[len..].fill(weight / plain.len() as f32);
        self.ensemble.append(plain);
    }
}

/// Adds `runs`, which start at block `first`.
fn extend_spans(spans: &mut Vec<Span>, runs: &[Run], first: usize, transitions: &Transitions) {
    for Run { xform, lanes, .. } in runs {
        let (row, end) = (transitions.row_of[*xform], first + lanes.end / BLOCK);
        match spans.last_mut() {
            Some(last) if last.row == row => last.blocks.end = end,
            _ => spans.push(Span { row, blocks: first + lanes.start / BLOCK..end }),
        }
    }
}
