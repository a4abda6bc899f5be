//! The pilot of one layer: its scouts, and the importance that it learns from them.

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
/// Ensembles that run side by side. Their number is fixed, so the guide is the same on any threads.
const SCOUTS: usize = 2;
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
    scouts: [Scout<M>; SCOUTS],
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
        let [mut first, mut second] = [None, None];
        join(&mut || first = scout(0), &mut || second = scout(1));
        let scouts = [first?, second?];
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

    /// Runs one stage, which leaves its sums with the scouts. `last` is of the stage before.
    pub fn explore(&mut self, steps: usize, last: Totals, error_map: &ErrorMap) -> Totals {
        let steps = own_steps(steps, self.share);
        let cells = self.importance.cells_for(entries(steps));
        let futures = self.importance.futures(&self.transitions, last.in_frame as f32);
        let (guide, waves) = (self.guide(last.gain()), steps.div_ceil(SCOUTS * WAVE));
        let Self { subframes, share, transitions, scouts, waves: done, .. } = self;
        let (size, repeats) = (scouts[0].ensemble.size(), repeats(subframes[0].genome));
        let rounds = (steps / (SCOUTS * waves)).div_ceil(size);
        let worth = *share / (SCOUTS * waves * rounds * size) as f32;
        let known = Known { guide: &guide, error_map, futures: &futures, row_of: &transitions.row_of, cells };
        let explore = |number: usize, scout: &mut Scout<M>| {
            scout.sums.begin(&known);
            for wave in *done..*done + waves {
                let subframe = &subframes[(wave + number * subframes.len() / SCOUTS) % subframes.len()];
                if subframes.len() > 1 {
                    scout.ensemble.continue_in(subframe.genome, &subframe.system);
                }
                (0..rounds)
                    .take_while(|_| !subframe.system.stop.is_due())
                    .for_each(|_| scout.step(subframe, &known, worth));
            }
        };
        let [first, second] = scouts;
        join(&mut || explore(0, first), &mut || explore(1, second));
        *done += waves;
        let totals: Totals =
            scouts.iter().map(|scout| scout.sums.totals(f64::from(*share) / SCOUTS as f64, repeats)).sum();
        // The scouts of a motion blur are in different subframes, so their pictures differ by more than noise.
        if steps < COMPARED_STEPS || subframes.len() > 1 {
            return totals;
        }
        totals.checked_against(pictures(scouts), &error_map.errors, (steps as f32 / *share) as usize)
    }

    /// The task of learning from the stage that was just run, and the scouts' pictures. Other threads can read
    /// those while the task runs.
    pub fn results(&mut self, mode: M, steps: usize) -> (impl FnMut() + Send, [&[[f32; 2]]; SCOUTS]) {
        let (importance, scouts) = (&mut self.importance, &self.scouts);
        let cells = importance.cells_for(entries(own_steps(steps, self.share)));
        let update = move || {
            let parts: Vec<_> = scouts.iter().map(|scout| &*scout.sums.steps).collect();
            importance.update(mode, cells, &parts, scouts.iter().map(|scout| scout.sums.weight()).sum());
        };
        (update, pictures(scouts))
    }
}

/// Runs two tasks side by side. They are not generic, so rayon's part is compiled once and not for each mode.
pub fn join(one: &mut (dyn FnMut() + Send), other: &mut (dyn FnMut() + Send)) {
    rayon::join(one, other);
}

fn pictures<M: Mode>(scouts: &[Scout<M>]) -> [&[[f32; 2]]; SCOUTS] {
    std::array::from_fn(|number| &*scouts[number].sums.pixels)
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
