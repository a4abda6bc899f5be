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
use super::settling;
use super::transitions::Transitions;
use crate::genome::{Genome, Scaling};
use crate::render::game::lut::visibility;
use crate::render::game::viewport::Viewport;
use crate::render::game::{System, in_precision};
use crate::render::{Grid, Progress, RenderOptions};
use crate::simd::{Block, Indices, Mode, WithMode, vectorised};

/// Populations that run side by side. Their number is fixed, so the guide is the same on any threads.
const SCOUTS: usize = 2;
/// A scout takes about this many steps before they are added up.
const WAVE: usize = 1 << 15;
/// The steps of the first stages, and of the last at most.
const STAGE_STEPS: [usize; 2] = [1 << 14, 1 << 24];
/// A shorter render is over before a pilot pays for itself.
const MIN_SAMPLES: u64 = 3_000_000;
/// The last stage's steps, as a share of the render's.
const LAST_STAGE: f32 = 0.015;
/// A stage's steps for each entry of the guide, and for each cell of the picture's density. Finer grids are
/// so noisy that they guide worse.
const STEPS_PER_ENTRY: usize = 16;
const STEPS_PER_PIXEL: usize = 32;
/// A guided sample takes about three times as long as a plain one, so a smaller gain in variance is a loss.
const MIN_GAIN: f32 = 3.2;
const MAX_XFORMS: usize = 128;
/// The most cells times xforms. A larger guide is slow to look up.
const MAX_ENTRIES: usize = 1 << 20;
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

impl Pilot<'_> {
    /// A guide for each layer, or `None` if plain sampling would be as good.
    pub fn learn(self) -> Option<Vec<Guide>> {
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
        let mut stages: Vec<_> = halved.chain([first; 4]).collect();
        stages.reverse();
        stages
    }
}

impl WithMode for Pilot<'_> {
    type Output = Option<Vec<Guide>>;

    fn with<M: Mode>(self, mode: M) -> Self::Output {
        let (all, count) = (self.subframes.len(), self.subframes.len().min(MAX_SUBFRAMES));
        let subframes = (0..count).map(|part| self.subframes[(2 * part + 1) * all / (2 * count)]);
        let subframes: Vec<_> = subframes.map(Genome::split_layers).collect();
        let (middle, stages) = (self.subframes[all / 2], self.stages());
        let layer = |number: usize| {
            let genomes = subframes.iter().map(|layers| &*layers[number]).collect();
            let seed = [self.options.seed, STREAMS | (number as u64) << 36];
            Layer::new(mode, genomes, middle.total_layer_samples(), self.grid, seed)
        };
        let mut layers = (0..subframes[0].len()).map(layer).collect::<Option<Vec<_>>>()?;
        let (mut pixels, mut gain) = (Pixels::new(middle, self.grid, self.samples), 1.0);
        for steps in stages {
            if self.progress.is_cancelled() || self.progress.is_finishing() {
                return None;
            }
            pixels.refine(steps / STEPS_PER_PIXEL);
            let variances = layers.iter_mut().map(|layer| layer.learn(steps, gain, &mut pixels));
            let [plain, guided] = variances.fold([0.0; 2], |sum, part| [sum[0] + part[0], sum[1] + part[1]]);
            gain = if guided > 0.0 { (plain / guided) as f32 } else { 1.0 };
            pixels.update(steps);
        }
        (gain >= MIN_GAIN).then(|| layers.iter().map(|layer| layer.guide(gain)).collect())
    }
}

/// The pilot of one layer.
struct Layer<'a, M: Mode> {
    mode: M,
    grid: &'a Grid,
    subframes: Vec<Subframe<'a, M>>,
    /// Its share of the samples.
    share: f32,
    transitions: Transitions,
    importance: Importance,
    scouts: Vec<Scout<M>>,
    waves: usize,
}

struct Subframe<'a, M: Mode> {
    genome: &'a Genome,
    system: System<M>,
    /// What a sample of each xform counts for.
    visibilities: Vec<f32>,
}

impl<'a, M: Mode> Layer<'a, M> {
    /// `genomes` are its subframes. `None` if it does not settle.
    fn new(
        mode: M,
        genomes: Vec<&'a Genome>,
        all_samples: f64,
        grid: &'a Grid,
        seed: [u64; 2],
    ) -> Option<Self> {
        let subframe = |genome: &'a Genome| Subframe {
            genome,
            system: System::for_grid(genome, grid),
            visibilities: genome.all_xforms().iter().map(|xform| visibility(xform.opacity) as f32).collect(),
        };
        let subframes: Vec<_> = genomes.into_iter().map(subframe).collect();
        let Subframe { genome, system, .. } = &subframes[subframes.len() / 2];
        let (cells, branches) = settling::survey(mode, system, seed)?;
        let importance = Importance::new(cells, branches);
        let guide = importance.guide();
        let scout = |number: usize| Scout {
            population: Population::new(
                mode,
                (genome, system),
                &guide,
                0,
                [seed[0], seed[1] + 1 + number as u64],
            ),
            steps: Vec::new(),
            totals: Totals::default(),
        };
        let scouts: Vec<_> = (0..SCOUTS).into_par_iter().map(scout).collect();
        let (share, transitions) =
            ((genome.layer_weight.samples / all_samples) as f32, Transitions::new(genome));
        subframes
            .iter()
            .all(|subframe| scouts[0].population.is_compatible(&subframe.system))
            .then_some(Self { mode, grid, subframes, share, transitions, importance, scouts, waves: 0 })
    }

    fn guide(&self, gain: f32) -> Guide {
        let mut guide = self.importance.guide();
        (guide.scale, guide.gain) = (self.scouts[0].population.scale(), gain);
        guide
    }

    /// Runs one stage, and returns the layer's part in the variance of plain and of guided sampling.
    fn learn(&mut self, steps: usize, gain: f32, pixels: &mut Pixels) -> [f64; 2] {
        let steps = ((steps as f32 * self.share) as usize).max(STAGE_STEPS[0]);
        let entries = (steps / STEPS_PER_ENTRY).min(MAX_ENTRIES);
        self.importance.refine((entries / self.importance.xforms()).isqrt().max(4), &self.transitions);
        let (guide, waves) = (self.guide(gain), steps.div_ceil(SCOUTS * WAVE));
        let rounds = (steps / (SCOUTS * waves)).div_ceil(self.scouts[0].population.size());
        let worth = self.share / (SCOUTS * waves * rounds * self.scouts[0].population.size()) as f32;
        for _ in 0..waves {
            let Self { mode, grid, subframes, transitions, importance, scouts, waves, .. } = self;
            scouts.par_iter_mut().enumerate().for_each(|(number, scout)| {
                let subframe = &subframes[(*waves + number * subframes.len() / SCOUTS) % subframes.len()];
                if subframes.len() > 1 {
                    scout.population.continue_in(subframe.genome, &subframe.system);
                }
                let viewport = Viewport::new(subframe.genome, grid);
                let known = Known {
                    guide: &guide,
                    pixels,
                    futures: &importance.futures,
                    row_of: &transitions.row_of,
                };
                scout.explore(*mode, subframe, viewport, &known, rounds);
            });
            *waves += 1;
            let steps = || scouts.iter().map(|scout| &scout.steps);
            rayon::join(
                || {
                    let sums = importance.sums.as_mut_slice();
                    for step in steps().flatten() {
                        let [weight, sum, count] = &mut sums[step.entry as usize];
                        (*weight, *sum, *count) =
                            (*weight + step.weight, *sum + step.weight * step.square, *count + 1.0);
                    }
                },
                || {
                    let sums = pixels.sums.as_mut_slice();
                    for step in steps().flatten().filter(|step| step.shown > 0.0) {
                        let [weight, count] = &mut sums[step.pixel as usize];
                        (*weight, *count) = (*weight + step.shown * worth, *count + 1.0);
                    }
                },
            );
        }
        self.importance.update();
        let totals = self.scouts.iter_mut().map(|scout| std::mem::take(&mut scout.totals));
        totals.fold([0.0; 2], |[plain, guided], totals| {
            let share = f64::from(self.share) / totals.weight.max(1e-30);
            [
                plain + share * totals.plain,
                guided + share * totals.guided * totals.steps / totals.weight.max(1e-30),
            ]
        })
    }
}

/// What the earlier stages have learnt.
struct Known<'a> {
    guide: &'a Guide,
    pixels: &'a Pixels,
    futures: &'a [f32],
    row_of: &'a [usize],
}

struct Scout<M: Mode> {
    population: Population<M>,
    /// Those of the last wave.
    steps: Vec<Step>,
    totals: Totals,
}

#[derive(Clone, Copy)]
struct Step {
    /// The index of its xform and its first cell.
    entry: u32,
    pixel: u32,
    weight: f32,
    /// Its weight times its xform's visibility.
    shown: f32,
    /// Its squared importance.
    square: f32,
}

/// Sums over a stage's steps.
#[derive(Default)]
struct Totals {
    steps: f64,
    weight: f64,
    /// Of w h^2 and of (w h)^2.
    plain: f64,
    guided: f64,
}

impl<M: Mode> Scout<M> {
    fn explore(
        &mut self,
        mode: M,
        subframe: &Subframe<M>,
        viewport: Viewport<M>,
        known: &Known,
        rounds: usize,
    ) {
        let Known { guide, pixels, futures, row_of } = *known;
        let (mut from, mut to, mut hit) = (Vec::new(), Vec::new(), Vec::<Indices>::new());
        let (cells, miss) = (guide.cells.len(), pixels.errors.len() as u32 - 1);
        self.steps.clear();
        for _ in 0..rounds {
            self.population.step(&subframe.system, guide);
            self.population.trace(guide, &mut from, &mut to);
            let projected = self.population.project(&subframe.system);
            let (xs, ys) = (projected.axes[0].as_chunks().0, projected.axes[1].as_chunks().0);
            hit.resize(xs.len(), Indices::default());
            vectorised!(mode, {
                for ((hit, xs), ys) in hit.iter_mut().zip(xs).zip(ys) {
                    crate::simd::no_revectorise();
                    *hit = viewport.coarse_cells(mode, pixels.size, Block(*xs), Block(*ys));
                }
            });
            let (to, hit, weights) =
                (to.as_flattened(), hit.as_flattened(), projected.weights.unwrap_or_default());
            for run in projected.runs {
                let (visibility, first) = (subframe.visibilities[run.xform], (run.xform * cells) as u32);
                let futures = &futures[row_of[run.xform] * cells..][..cells];
                let padding =
                    weights[run.lanes.clone()].iter().rev().take_while(|&&weight| weight == 0.0).count();
                let lanes = run.lanes.start..run.lanes.end - padding;
                let [mut total, mut plain, mut guided] = [0.0; 3];
                let places = from[lanes.clone()].iter().zip(&to[lanes.clone()]).zip(&hit[lanes.clone()]);
                self.steps.extend(places.zip(&weights[lanes]).map(|(((from, &to), &pixel), &weight)| {
                    let pixel = pixel.min(miss);
                    let error = pixels.errors[pixel as usize] * (visibility * visibility);
                    (total, plain, guided) =
                        (total + weight, plain + weight * error, guided + weight * weight * error);
                    let square = error + futures[to as usize];
                    Step {
                        entry: first.wrapping_add(*from),
                        pixel,
                        weight,
                        shown: weight * visibility,
                        square,
                    }
                }));
                self.totals.weight += f64::from(total);
                self.totals.plain += f64::from(plain);
                self.totals.guided += f64::from(guided);
            }
            self.totals.steps += weights.len() as f64;
        }
    }
}
