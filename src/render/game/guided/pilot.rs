//! The pilot: a short run before a render, which learns a guide for each layer.
//!
//! It works in stages. Each is guided by the one before, takes more samples and learns on finer grids, so
//! a close-up that plain sampling hardly reaches is found bit by bit. Its samples are not plotted.

use std::borrow::Cow;

use rayon::prelude::*;

use super::guide::Guide;
use super::importance::Importance;
use super::pixels::Pixels;
use super::population::Population;
use super::scout::{Known, Scout, Subframe, Totals};
use super::settling;
use super::transitions::Transitions;
use crate::genome::{Genome, Scaling};
use crate::render::game::in_precision;
use crate::render::{Grid, Progress, RenderOptions};
use crate::simd::{Mode, WithMode};

/// Populations that run side by side. Their number is fixed, so the guide is the same on any threads.
const SCOUTS: usize = 2;
/// A scout takes about this many steps in one subframe.
const WAVE: usize = 1 << 15;
/// The steps of the first stages, and of the last at most.
const STAGE_STEPS: [usize; 2] = [1 << 14, 1 << 24];
/// How many stages have the fewest steps. Each looks one step further ahead.
const FIRST_STAGES: usize = 8;
/// A shorter render is over before a pilot pays for itself.
const MIN_SAMPLES: u64 = 3_000_000;
/// The last stage's steps, as a share of the render's.
const LAST_STAGE: f32 = 0.027;
/// A stage's steps for each entry of the guide. A finer guide is better even if most entries have no step of
/// their own, but it takes longer to learn and to look up.
const STEPS_PER_ENTRY: f32 = 2.7;
/// A stage's steps in frame for each cell of the picture's density. At least this share is taken to be in frame.
const STEPS_PER_PIXEL: f64 = 3.0;
const MIN_IN_FRAME: f64 = 0.1;
/// A stage with this many steps has cells fine enough to compare the scouts' pictures on.
const COMPARED_STEPS: usize = 1 << 18;
/// A guided sample takes two to three times as long as a plain one, so a smaller gain in variance is a loss.
const MIN_GAIN: f32 = 2.8;
/// Each longer stage seldom multiplies the gain by more than this, once the picture has been found.
const STAGE_GAIN: f32 = 1.05;
/// The picture has been found if this share of the steps lands in frame.
const FOUND: f64 = 0.25;
/// Below this share in frame, each stage but the last is run several times, since the way to a close-up is long.
const CLOSE_UP: f64 = 0.05;
const CLOSE_UP_RUNS: usize = 3;
const MAX_XFORMS: usize = 128;
/// The most cells times xforms. A larger guide is slow to look up, and the scouts' sums take 32 bytes for each.
const MAX_ENTRIES: usize = 800_000;
const MAX_PIXELS: usize = 1 << 18;
/// A motion blur is learnt from at most this many of its subframes.
const MAX_SUBFRAMES: usize = 8;
/// Keeps the pilot's random streams apart from those of the render.
const STREAMS: u64 = 1 << 63;

pub struct Pilot<'a> {
    /// At least one.
    pub subframes: Vec<&'a Genome>,
    pub grid: &'a Grid,
    /// About how many the render will take.
    pub samples: u64,
    pub options: &'a RenderOptions,
    pub progress: &'a Progress,
}

pub struct Learnt {
    /// One for each layer.
    pub guides: Vec<Guide>,
    /// The share of guided samples that land in frame.
    pub in_frame: f64,
}

impl Pilot<'_> {
    /// `None` if plain sampling would be as good.
    pub fn learn(self) -> Option<Learnt> {
        let middle = self.subframes[self.subframes.len() / 2];
        let shape = |genome: &Genome| {
            let xforms = |layer: &Cow<Genome>| {
                let count = layer.all_xforms().len();
                (count <= MAX_XFORMS && Transitions::new(layer).conserves_walkers()).then_some(count)
            };
            genome.split_layers().iter().map(xforms).collect::<Option<Vec<_>>>()
        };
        // The other scalings depend on the number of samples, or show only what is dense.
        if self.samples < MIN_SAMPLES || middle.tone.scaling != Scaling::Log {
            return None;
        }
        let expected = Some(shape(middle)?);
        let is_alike = self.subframes.iter().all(|subframe| shape(subframe) == expected);
        is_alike.then(|| in_precision(middle, self.options.precision, self)).flatten()
    }

    /// The steps of each stage.
    fn stages(&self) -> Vec<usize> {
        let [first, most] = STAGE_STEPS;
        let last = ((self.samples as f32 * LAST_STAGE) as usize).clamp(4 * first, most);
        let halved =
            std::iter::successors(Some(last), |steps| Some(steps / 2).filter(|&steps| steps > first));
        let mut stages: Vec<_> = halved.chain([first; FIRST_STAGES]).collect();
        stages.reverse();
        stages
    }
}

impl WithMode for Pilot<'_> {
    type Output = Option<Learnt>;

    fn with<M: Mode>(self, mode: M) -> Self::Output {
        let (all, count) = (self.subframes.len(), self.subframes.len().min(MAX_SUBFRAMES));
        let subframes = (0..count).map(|part| self.subframes[(2 * part + 1) * all / (2 * count)]);
        let subframes: Vec<_> = subframes.map(Genome::split_layers).collect();
        let (middle, stages) = (self.subframes[all / 2], self.stages());
        let layer = |number: usize| {
            let genomes = subframes.iter().map(|layers| &*layers[number]).collect();
            let seed = [self.options.seed, STREAMS | (number as u64) << 36];
            Layer::new(mode, genomes, middle.total_layer_samples(), self.grid, stages[stages.len() - 1], seed)
        };
        let mut layers = (0..subframes[0].len()).map(layer).collect::<Option<Vec<_>>>()?;
        let (mut pixels, mut totals) = (Pixels::new(middle, self.grid, self.samples), Totals::default());
        pixels.refine(pixel_cells(stages[0], totals));
        let (mut gain, mut stage, mut runs) = (1.0, 0, 0);
        while let Some(&steps) = stages.get(stage) {
            if self.progress.is_cancelled() || self.progress.is_finishing() {
                return None;
            }
            let last = totals;
            totals = layers.iter_mut().map(|layer| layer.explore(steps, last, &pixels)).sum();
            // One heavy sample can spoil a stage's estimate, so the better of the last two is taken.
            gain = totals.gain().max(last.gain());
            let left = stages.len() - 1 - stage;
            let hope = gain * STAGE_GAIN.powi(left as i32);
            if stage + 1 >= FIRST_STAGES && totals.in_frame >= FOUND && hope < MIN_GAIN {
                return None;
            }
            runs += 1;
            if totals.in_frame >= CLOSE_UP || runs == CLOSE_UP_RUNS || left == 0 {
                (stage, runs) = (stage + 1, 0);
            }
            let (learners, scouts): (Vec<_>, Vec<_>) = layers.iter_mut().map(Layer::learner).unzip();
            let learn_pixels = || {
                if let Some(&next) = stages.get(stage) {
                    pixels.update(steps, scouts.iter().copied().flatten().map(|scout| &*scout.pixel_sums));
                    pixels.refine(pixel_cells(next, totals));
                }
            };
            let learn_steps = || {
                for ((importance, share), scouts) in learners.into_iter().zip(&scouts) {
                    let parts: Vec<_> = scouts.iter().map(|scout| &*scout.step_sums).collect();
                    let cells = importance.cells_for(entries(own_steps(steps, share)));
                    importance.update(mode, cells, &parts, scouts.iter().map(Scout::weight).sum());
                }
            };
            rayon::join(learn_pixels, learn_steps);
        }
        let guides = layers.iter().map(|layer| layer.guide(gain));
        (gain >= MIN_GAIN).then(|| Learnt { guides: guides.collect(), in_frame: totals.in_frame })
    }
}

/// The pilot of one layer.
struct Layer<'a, M: Mode> {
    subframes: Vec<Subframe<'a, M>>,
    /// Its share of the samples.
    share: f32,
    transitions: Transitions,
    importance: Importance,
    scouts: Vec<Scout<M>>,
    waves: usize,
}

impl<'a, M: Mode> Layer<'a, M> {
    /// `genomes` are its subframes. `None` if it does not settle.
    fn new(
        mode: M,
        genomes: Vec<&'a Genome>,
        all_samples: f64,
        grid: &'a Grid,
        most_steps: usize,
        seed: [u64; 2],
    ) -> Option<Self> {
        let subframes: Vec<_> = genomes.into_iter().map(|genome| Subframe::new(genome, grid)).collect();
        let Subframe { genome, system, .. } = &subframes[subframes.len() / 2];
        let (cells, branches) = settling::survey(mode, system, seed)?;
        let (importance, xforms) = (Importance::new(cells, branches), system.xforms.len());
        let (share, transitions) =
            ((genome.layer_weight.samples / all_samples) as f32, Transitions::new(genome));
        let entries = importance.cells_for(entries(own_steps(most_steps, share))).len() * xforms;
        let guide = importance.guide();
        let scout = |number: usize| {
            let seed = [seed[0], seed[1] + 1 + number as u64];
            Scout::new(mode, Population::new(mode, (genome, system), &guide, 0, seed), entries)
        };
        let scouts = (0..SCOUTS).into_par_iter().map(scout).collect::<Option<Vec<_>>>()?;
        subframes
            .iter()
            .all(|subframe| scouts[0].population.is_compatible(&subframe.system))
            .then_some(Self { subframes, share, transitions, importance, scouts, waves: 0 })
    }

    fn guide(&self, gain: f32) -> Guide {
        let mut guide = self.importance.guide();
        (guide.scale, guide.gain) = (self.scouts[0].population.scale(), gain);
        guide
    }

    /// Runs one stage, which leaves its sums with the scouts. `last` is of the stage before.
    fn explore(&mut self, steps: usize, last: Totals, pixels: &Pixels) -> Totals {
        let steps = own_steps(steps, self.share);
        let cells = self.importance.cells_for(entries(steps));
        let futures = self.importance.futures(&self.transitions, last.in_frame as f32);
        let (guide, waves) = (self.guide(last.gain()), steps.div_ceil(SCOUTS * WAVE));
        let Self { subframes, share, transitions, scouts, waves: done, .. } = self;
        let (size, repeats) = (scouts[0].population.size(), repeats(subframes[0].genome));
        let rounds = (steps / (SCOUTS * waves)).div_ceil(size);
        let worth = *share / (SCOUTS * waves * rounds * size) as f32;
        let known = Known { guide: &guide, pixels, futures: &futures, row_of: &transitions.row_of, cells };
        let explore = |(number, scout): (usize, &mut Scout<M>)| {
            scout.begin(&known);
            for wave in *done..*done + waves {
                let subframe = &subframes[(wave + number * subframes.len() / SCOUTS) % subframes.len()];
                if subframes.len() > 1 {
                    scout.population.continue_in(subframe.genome, &subframe.system);
                }
                (0..rounds).for_each(|_| scout.step(subframe, &known, worth));
            }
            scout.totals(f64::from(*share) / SCOUTS as f64, repeats)
        };
        let totals: Vec<_> = scouts.par_iter_mut().enumerate().map(explore).collect();
        *done += waves;
        let totals: Totals = totals.into_iter().sum();
        // The scouts of a motion blur are in different subframes, so their pictures differ by more than noise.
        if steps < COMPARED_STEPS || subframes.len() > 1 {
            return totals;
        }
        let pictures = [0, 1].map(|number| &*scouts[number].pixel_sums);
        totals.checked_against(pictures, &pixels.errors, (steps as f32 / *share) as usize)
    }

    /// What learns from the stage that was just run, with the layer's share, and the scouts that hold its sums.
    fn learner(&mut self) -> ((&mut Importance, f32), &[Scout<M>]) {
        ((&mut self.importance, self.share), &self.scouts)
    }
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
    ((steps as f32 * share) as usize).max(STAGE_STEPS[0])
}

/// The cells times xforms that this many steps are enough for.
fn entries(steps: usize) -> usize {
    ((steps as f32 / STEPS_PER_ENTRY) as usize).min(MAX_ENTRIES)
}

/// The cells of the picture's density for a stage of this many steps, which follows one with these totals.
fn pixel_cells(steps: usize, last: Totals) -> usize {
    ((steps as f64 * last.in_frame.max(MIN_IN_FRAME) / STEPS_PER_PIXEL) as usize).min(MAX_PIXELS)
}
