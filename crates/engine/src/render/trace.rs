//! The chaos game's points themselves, for judging and framing a flame before any picture.

use std::borrow::Cow;
use std::ops::Range;

use super::Progress;
use super::game::{Ensemble, System};
use super::stop::Stop;
use super::stream::Stream;
use crate::genome::{Genome, Jitter};
use crate::simd::{InstructionSet, Lane, Mode, WithMode, vectorised};

#[derive(Clone, Debug, Default)]
pub struct Trace {
    /// The visible points, after the final xforms and the projection but before the centre, scale and
    /// rotation.
    pub points: Vec<[f32; 2]>,
    /// The first component of each one's colour.
    pub colours: Vec<f32>,
    /// The share of steps that diverged.
    pub escaped: f64,
    /// The mean point, in all the flame's dimensions.
    pub middle: Vec<f64>,
}

/// Takes about `samples` steps. A genome that fails its check has only escapes.
pub fn trace(genome: &Genome, samples: usize, seed: u64) -> Trace {
    trace_after(0, genome, samples, seed)
}

/// As [`trace`], after `age` extra iterations of warm-up.
pub fn trace_after(age: usize, genome: &Genome, samples: usize, seed: u64) -> Trace {
    trace_until(&Progress::default(), age, genome, samples, seed).unwrap_or_default()
}

/// As [`trace_after`], or `None` as soon as `progress` is cancelled or finished.
pub fn trace_until(
    progress: &Progress,
    age: usize,
    genome: &Genome,
    samples: usize,
    seed: u64,
) -> Option<Trace> {
    let stop = &Stop::new(progress, None);
    let mut whole = Trace { middle: vec![0.0; genome.dimensions], ..Trace::default() };
    if genome.check_system().is_err() {
        return Some(Trace { escaped: 1.0, ..whole });
    }
    for mut layer in genome.split_layers().into_iter().filter(|layer| layer.layer_weight.samples > 0.0) {
        // The jitter is measured in bins, and a trace has none.
        if layer.sampling.jitter != Jitter::default() {
            Cow::to_mut(&mut layer).sampling.jitter = Jitter::default();
        }
        let share = layer.layer_weight.samples / genome.total_layer_samples();
        let tracing = Tracing { age, genome: &layer, samples: (samples as f64 * share) as usize, seed, stop };
        let part = InstructionSet::current().single(tracing)?;
        if genome.layers.is_empty() {
            return Some(part);
        }
        whole.points.extend(part.points);
        whole.colours.extend(part.colours);
        whole.escaped += part.escaped * share;
        whole.middle.iter_mut().zip(part.middle).for_each(|(mean, own)| *mean += own * share);
    }
    Some(whole)
}

struct Tracing<'a> {
    age: usize,
    genome: &'a Genome,
    samples: usize,
    seed: u64,
    stop: &'a Stop,
}

impl WithMode for Tracing<'_> {
    type Output = Option<Trace>;

    fn with<M: Mode>(self, mode: M) -> Self::Output {
        let Self { age, genome, samples, seed, stop } = self;
        let system = System::new(genome, stop);
        let xforms = genome.all_xforms();
        let walkers = Ensemble::size_for(&system, samples as u64);
        let rounds = samples.div_ceil(walkers).max(1);
        let mut ensemble = Ensemble::new(mode, &system, walkers, Stream::new(seed));
        // A short trace of a slowly mixing flame needs a warm-up longer than itself.
        ensemble.warm_up(&system, rounds.max(120));
        ensemble.skip(&system, age);
        let mut trace = Trace { middle: vec![0.0; genome.dimensions], ..Trace::default() };
        trace.points.reserve(rounds * walkers);
        trace.colours.reserve(rounds * walkers);
        let share = 1.0 / (rounds * walkers) as f64;
        for _ in 0..rounds {
            ensemble.step(&system);
            for (mean, values) in trace.middle.iter_mut().zip(ensemble.apply_finals(&system)) {
                *mean += sum(values) * share;
            }
            if stop.is_due() {
                return None;
            }
            let projected = ensemble.project(&system);
            trace.escaped += projected.diverged.len() as f64 * share;
            for run in projected.runs.iter().filter(|run| xforms[run.xform].opacity > 0.0) {
                let (xs, ys) = (&projected.axes[0][run.lanes.clone()], &projected.axes[1][run.lanes.clone()]);
                trace.points.extend(xs.iter().zip(ys).map(|(x, y)| [x.to_f32(), y.to_f32()]));
                match projected.colours.first() {
                    Some(colours) => {
                        trace.colours.extend(colours[run.lanes.clone()].iter().map(|c| c.to_f32()))
                    }
                    None => trace.colours.resize(trace.points.len(), 0.0),
                }
            }
        }
        if genome.camera.perspective != 0.0 || trace.escaped > 0.0 || system.hides() {
            let mut is_seen = trace.points.iter().map(|[x, _]| x.is_finite());
            trace.colours.retain(|_| is_seen.next().unwrap_or(false));
            trace.points.retain(|[x, _]| x.is_finite());
        }
        Some(trace)
    }
}

/// Uses four accumulators, to shorten the dependency chain.
fn sum<M: Mode>(values: &[Lane<M>]) -> f64 {
    let add = |sums: [f64; 4], values: &[Lane<M>; 4]| std::array::from_fn(|i| sums[i] + values[i].to_f64());
    values.as_chunks().0.iter().fold([0.0; 4], add).iter().sum()
}

/// The largest Lyapunov exponent: the mean natural log of how much a step stretches the gap
/// between two close points, in the first layer. Below zero, the system contracts on average.
pub fn lyapunov(genome: &Genome, seed: u64) -> f64 {
    lyapunov_until(&Progress::default(), genome, seed).unwrap_or(f64::INFINITY)
}

/// As [`lyapunov`], or `None` as soon as `progress` is cancelled or finished.
pub fn lyapunov_until(progress: &Progress, genome: &Genome, seed: u64) -> Option<f64> {
    match genome.check_system() {
        Ok(()) => {
            InstructionSet::current().double(Lyapunov { genome, seed, stop: Stop::new(progress, None) })
        }
        Err(_) => Some(f64::INFINITY),
    }
}

/// Benettin's method: two ensembles with the same random choices, a small distance apart.
struct Lyapunov<'a> {
    genome: &'a Genome,
    seed: u64,
    stop: Stop,
}

impl WithMode for Lyapunov<'_> {
    type Output = Option<f64>;

    fn with<M: Mode>(self, mode: M) -> Self::Output {
        const WALKERS: usize = 128;
        /// The first rounds let the gaps turn to the direction that stretches most.
        const ROUNDS: Range<usize> = 8..40;
        /// Clamps one step's stretch, since a blur gives zero and a discontinuity a huge value.
        const MAX_STRETCH: f64 = 200.0;
        const GAP: f64 = 1e-7;
        /// It stops early once its standard error is below this.
        const SURE: f64 = 0.03;

        let system = System::new(self.genome, &self.stop);
        let dimensions = self.genome.dimensions;
        let mut ensemble = Ensemble::new(mode, &system, WALKERS, Stream::new(self.seed));
        // The first step warms up any subflames, which the twin then need not do.
        ensemble.step(&system);
        let mut twin = ensemble.clone();
        let diagonal = GAP / (dimensions as f64).sqrt();
        let mut gaps = vec![[diagonal; WALKERS]; dimensions];
        let (mut total, mut squares, mut counted) = (0.0, 0.0, 0.0);
        for round in 0..ROUNDS.end {
            twin.copy_state(&ensemble);
            for (values, gaps) in twin.axes_mut().iter_mut().zip(&gaps) {
                values.iter_mut().zip(gaps).for_each(|(value, &gap)| *value = *value + gap);
            }
            ensemble.step(&system);
            twin.step(&system);
            if self.stop.is_due() {
                return None;
            }
            let mut stretches = [0.0f64; WALKERS];
            vectorised!(mode, {
                for ((ours, theirs), gaps) in ensemble.axes_mut().iter().zip(twin.axes_mut()).zip(&mut gaps) {
                    let (ours, theirs) = (&ours[..WALKERS], &theirs[..WALKERS]);
                    for lane in 0..WALKERS {
                        gaps[lane] = (theirs[lane] - ours[lane]).to_f64();
                        stretches[lane] += gaps[lane] * gaps[lane];
                    }
                }
                stretches.iter_mut().for_each(|square| *square = square.sqrt() * (1.0 / GAP));
                for gaps in &mut gaps {
                    for (gap, &stretch) in gaps.iter_mut().zip(&stretches) {
                        *gap = if stretch > 0.0 { *gap / stretch } else { diagonal };
                    }
                }
            });
            ensemble.diverged().iter().for_each(|&lane| stretches[lane] = MAX_STRETCH);
            if ROUNDS.contains(&round) {
                let bounded = stretches.map(|stretch| stretch.clamp(1.0 / MAX_STRETCH, MAX_STRETCH));
                let mean = bounded.iter().product::<f64>().ln() / WALKERS as f64;
                (total, squares, counted) = (total + mean, squares + mean * mean, counted + 1.0);
                let variance = (squares - total * total / counted) / (counted * counted);
                if counted >= 8.0 && variance < SURE * SURE {
                    break;
                }
            }
        }
        Some(total / counted)
    }
}
