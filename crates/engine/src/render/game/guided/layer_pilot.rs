//! The pilot of one layer: its scouts, and the importance that it learns from them.

use rayon::prelude::*;

use super::error_map::ErrorMap;
use super::guide::Guide;
use super::importance::Importance;
use super::scout::{Known, Scout, Subframe, Totals};
use super::settling;
use super::transitions::Transitions;
use super::weighted::WeightedEnsemble;
use crate::genome::Genome;
use crate::render::BinGrid;
use crate::render::stop::Stop;
use crate::render::stream::Stream;
use crate::simd::Mode;

/// The fewest steps in a stage.
pub const MIN_STEPS: usize = 1 << 14;
/// Scouts run side by side, and there is a pair for each so many steps of the longest stage. Their number does not
/// depend on the threads, so neither does the guide.
const STEPS_PER_PAIR: usize = 1 << 21;
const MAX_PAIRS: usize = 4;
/// Each further pair needs so many bins, so that its sums take no more memory than the histogram will.
const BINS_PER_PAIR: usize = 1 << 20;
/// A scout takes about this many steps in one subframe.
const WAVE: usize = 1 << 15;
/// A stage's steps for each entry of the guide. A finer guide is better even if most entries have no step of
/// their own, but it takes longer to learn and to look up.
const STEPS_PER_ENTRY: f32 = 2.7;
/// A stage with this many steps has cells fine enough to compare the scouts' pictures on.
const COMPARED_STEPS: usize = 1 << 18;
/// The most cells times xforms. A larger guide is slow to look up, and the scouts' sums take 32 bytes for each.
const MAX_ENTRIES: usize = 1 << 19;

pub struct LayerPilot<'a, M: Mode> {
    subframes: Vec<Subframe<'a, M>>,
    /// Its share of the samples.
    share: f32,
    transitions: Transitions,
    importance: Importance,
    scouts: Vec<Scout<M>>,
    waves: usize,
}

impl<'a, M: Mode> LayerPilot<'a, M> {
    /// `genomes` are its subframes. `None` if it does not settle.
    pub fn new(
        mode: M,
        genomes: Vec<&'a Genome>,
        all_samples: f64,
        grid: &'a BinGrid,
        most_steps: usize,
        stream: Stream,
        stop: &Stop,
    ) -> Option<Self> {
        let subframes: Vec<_> = genomes.into_iter().map(|genome| Subframe::new(genome, grid, stop)).collect();
        let Subframe { genome, system, .. } = &subframes[subframes.len() / 2];
        let (cells, branches) = settling::survey(mode, system, stream).filter(|_| !stop.is_due())?;
        let (importance, xforms) = (Importance::new(cells, branches), system.xforms.len());
        let (share, transitions) =
            ((genome.layer_weight.samples / all_samples) as f32, Transitions::new(genome));
        let entries = importance.cells_for(entries(own_steps(most_steps, share))).len() * xforms;
        let guide = importance.guide();
        let scout = |number: usize| {
            Scout::new(
                mode,
                WeightedEnsemble::new(mode, (genome, system), &guide, 0, stream.scout(number)),
                entries,
            )
        };
        let pairs = (own_steps(most_steps, share) / STEPS_PER_PAIR)
            .clamp(1, MAX_PAIRS.min(1 + grid.bins() / BINS_PER_PAIR));
        let mut scouts = Vec::from_iter((0..2 * pairs).map(|_| None));
        side_by_side(&mut scouts, |number, place| *place = scout(number));
        let scouts: Vec<_> = scouts.into_iter().collect::<Option<_>>()?;
        subframes.iter().all(|subframe| scouts[0].ensemble.is_compatible(&subframe.system)).then_some(Self {
            subframes,
            share,
            transitions,
            importance,
            scouts,
            waves: 0,
        })
    }

    pub fn guide(&self, gain: f32) -> Guide {
        let mut guide = self.importance.guide();
        (guide.scale, guide.gain) = (self.scouts[0].ensemble.scale(), gain);
        guide
    }

    /// How many scouts a stage uses. Clearing and adding the sums of more would outweigh a short one.
    fn scouts_for(&self, steps: usize) -> usize {
        (2 * (steps / STEPS_PER_PAIR)).clamp(2, self.scouts.len())
    }

    /// Runs one stage, which leaves its sums with the scouts. `last` is of the stage before.
    pub fn explore(&mut self, steps: usize, last: Totals, error_map: &ErrorMap) -> Totals {
        let steps = own_steps(steps, self.share);
        let cells = self.importance.cells_for(entries(steps));
        let futures = self.importance.futures(&self.transitions, last.in_frame as f32);
        let (guide, count) = (self.guide(last.gain()), self.scouts_for(steps));
        let waves = steps.div_ceil(count * WAVE);
        let Self { subframes, share, transitions, scouts, waves: done, .. } = self;
        let scouts = &mut scouts[..count];
        let (size, repeats) = (scouts[0].ensemble.size(), repeats(subframes[0].genome));
        let rounds = (steps / (count * waves)).div_ceil(size);
        let worth = *share / (count * waves * rounds * size) as f32;
        let known = Known { guide: &guide, error_map, futures: &futures, row_of: &transitions.row_of, cells };
        let explore = |number: usize, scout: &mut Scout<M>| {
            scout.sums.begin(&known);
            for wave in *done..*done + waves {
                let subframe = &subframes[(wave + number * subframes.len() / count) % subframes.len()];
                if subframes.len() > 1 {
                    scout.ensemble.continue_in(subframe.genome, &subframe.system);
                }
                (0..rounds)
                    .take_while(|_| !subframe.system.stop.is_due())
                    .for_each(|_| scout.step(subframe, &known, worth));
            }
        };
        side_by_side(scouts, explore);
        *done += waves;
        let totals: Totals =
            scouts.iter().map(|scout| scout.sums.totals(f64::from(*share) / count as f64, repeats)).sum();
        // The scouts of a motion blur are in different subframes, so their pictures differ by more than noise.
        if steps < COMPARED_STEPS || subframes.len() > 1 {
            return totals;
        }
        totals.checked_against(&pictures(scouts), &error_map.errors, (steps as f32 / *share) as usize)
    }

    /// The task of learning from the stage that was just run, and the scouts' pictures. Other threads can read
    /// those while the task runs.
    pub fn results(&mut self, mode: M, steps: usize) -> (Task<'_>, Vec<&[[f32; 2]]>) {
        let count = self.scouts_for(own_steps(steps, self.share));
        let (importance, scouts) = (&mut self.importance, &self.scouts[..count]);
        let cells = importance.cells_for(entries(own_steps(steps, self.share)));
        let update = move || {
            let parts: Vec<_> = scouts.iter().map(|scout| &*scout.sums.steps).collect();
            importance.update(mode, cells, &parts, scouts.iter().map(|scout| scout.sums.weight()).sum());
        };
        (Box::new(update), pictures(scouts))
    }
}

/// Calls `work` with each item and its number, on any free threads.
fn side_by_side<T: Send>(items: &mut [T], work: impl Fn(usize, &mut T) + Sync) {
    let work = &work;
    let task = |(number, item)| -> Task { Box::new(move || work(number, item)) };
    run_all(items.iter_mut().enumerate().map(task).collect());
}

/// Tasks are not generic, so rayon's part is compiled once and not for each mode.
pub type Task<'a> = Box<dyn FnOnce() + Send + 'a>;

pub fn run_all(tasks: Vec<Task>) {
    tasks.into_par_iter().with_max_len(1).for_each(|task| task());
}

fn pictures<M: Mode>(scouts: &[Scout<M>]) -> Vec<&[[f32; 2]]> {
    scouts.iter().map(|scout| &*scout.sums.pixels).collect()
}

/// About how many guided samples count as one. Symmetries form a group, so walkers that were split among them
/// meet again at the same points. The rule is fitted to flames whose symmetries have 60 to 90% of the weight.
fn repeats(genome: &Genome) -> f64 {
    let xforms = genome.all_xforms();
    let others: f64 = xforms.iter().filter(|xform| !xform.is_symmetry()).map(|xform| xform.weight).sum();
    (xforms.iter().map(|xform| xform.weight).sum::<f64>() / (1.5 * others).max(1e-30)).max(1.0)
}

/// A layer's part of a stage's steps.
fn own_steps(steps: usize, share: f32) -> usize {
    ((steps as f32 * share) as usize).max(MIN_STEPS)
}

/// The cells times xforms that this many steps are enough for.
fn entries(steps: usize) -> usize {
    ((steps as f32 / STEPS_PER_ENTRY) as usize).min(MAX_ENTRIES)
}
