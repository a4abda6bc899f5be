//! The pilot: a short run before a render, which learns a guide for each layer.
//!
//! It works in stages. Each is guided by the one before, takes more samples and learns on finer grids, so
//! a close-up that plain sampling hardly reaches is found bit by bit. Its samples are not plotted.

use std::borrow::Cow;

use super::cost::relative_cost;
use super::error_map::ErrorMap;
use super::guide::Guide;
use super::layer_pilot::{LayerPilot, MIN_STEPS, run_all};
use super::scout::Totals;
use super::transitions::Transitions;
use crate::genome::{Genome, Scaling};
use crate::render::game::in_precision;
use crate::render::stop::Stop;
use crate::render::stream::Stream;
use crate::render::{BinGrid, RenderOptions};
use crate::simd::{Mode, WithMode};

/// The most steps in a stage.
const MAX_STEPS: usize = 1 << 24;
/// How many stages have the fewest steps. Each looks one step further ahead.
const FIRST_STAGES: usize = 8;
/// A shorter render is over before a pilot pays for itself.
const MIN_SAMPLES: u64 = 3_000_000;
/// The last stage's steps, as a share of the render's.
const LAST_STAGE: f32 = 0.027;
/// A stage's steps in frame for each cell of the picture's density. At least this share is taken to be in frame.
const STEPS_PER_PIXEL: f64 = 3.0;
const MIN_IN_FRAME: f64 = 0.1;
/// Each longer stage seldom multiplies the gain by more than these, before the picture has been found and after.
const STAGE_GAINS: [f32; 2] = [1.3, 1.05];
/// The picture has been found if this share of the steps lands in frame.
const FOUND: f64 = 0.25;
/// Below this share in frame, each stage but the last is run several times, since the way to a close-up is long.
const CLOSE_UP: f64 = 0.05;
const CLOSE_UP_RUNS: usize = 3;
const MAX_XFORMS: usize = 128;
const MAX_PIXELS: usize = 1 << 18;
/// A motion blur is learnt from at most this many of its subframes.
const MAX_SUBFRAMES: usize = 8;

pub struct Pilot<'a> {
    /// At least one.
    pub subframes: Vec<&'a Genome>,
    pub grid: &'a BinGrid,
    /// About how many the render will take.
    pub samples: u64,
    pub options: &'a RenderOptions,
    pub stop: &'a Stop,
}

pub struct Learnt {
    /// One for each layer.
    pub guides: Vec<Guide>,
    /// The share of guided samples that land in frame.
    pub in_frame: f64,
}

impl Pilot<'_> {
    /// `None` if plain sampling would be as good, or if it is stopped.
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
        let (first, most) = (MIN_STEPS, MAX_STEPS);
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
            let stream = Stream::new(self.options.seed).pilot().layer(number);
            LayerPilot::new(
                mode,
                genomes,
                middle.total_layer_samples(),
                self.grid,
                stages[stages.len() - 1],
                stream,
                self.stop,
            )
        };
        let mut layers = (0..subframes[0].len()).map(layer).collect::<Option<Vec<_>>>()?;
        let (mut error_map, mut totals) = (ErrorMap::new(middle, self.grid, self.samples), Totals::default());
        error_map.refine(pixel_cells(stages[0], totals));
        // A gain in variance that is less than the cost in time is a loss.
        let min_gain = relative_cost(middle);
        let (mut gain, mut stage, mut runs) = (1.0, 0, 0);
        while let Some(&steps) = stages.get(stage) {
            let last = totals;
            totals = layers.iter_mut().map(|layer| layer.explore(steps, last, &error_map)).sum();
            if self.stop.is_due() {
                return None;
            }
            // One heavy sample can spoil a stage's estimate, so the better of the last two is taken.
            gain = totals.gain().max(last.gain());
            let left = stages.len() - 1 - stage;
            let hope = gain * STAGE_GAINS[usize::from(totals.in_frame >= FOUND)].powi(left as i32);
            if stage + 1 >= FIRST_STAGES && totals.in_frame >= CLOSE_UP && hope < min_gain {
                return None;
            }
            runs += 1;
            if totals.in_frame >= CLOSE_UP || runs == CLOSE_UP_RUNS || left == 0 {
                (stage, runs) = (stage + 1, 0);
            }
            let (mut updates, pictures): (Vec<_>, Vec<_>) =
                layers.iter_mut().map(|layer| layer.results(mode, steps)).unzip();
            let error_map = &mut error_map;
            let next = stages.get(stage);
            let update_errors = move || {
                if let Some(&next) = next {
                    error_map.update(steps, pictures.into_iter().flatten());
                    error_map.refine(pixel_cells(next, totals));
                }
            };
            updates.push(Box::new(update_errors));
            run_all(updates);
        }
        let guides = layers.iter().map(|layer| layer.guide(gain));
        (gain >= min_gain).then(|| Learnt { guides: guides.collect(), in_frame: totals.in_frame })
    }
}

/// The cells of the picture's density for a stage of this many steps, which follows one with these totals.
fn pixel_cells(steps: usize, last: Totals) -> usize {
    ((steps as f64 * last.in_frame.max(MIN_IN_FRAME) / STEPS_PER_PIXEL) as usize).min(MAX_PIXELS)
}
