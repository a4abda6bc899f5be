//! Accumulates samples into a histogram: splits them into jobs, and runs the jobs on all threads.
//!
//! The jobs and their random streams depend on the number of samples alone, and bins add exactly,
//! so the histogram is the same at any thread count.

use std::ops::Range;
use std::sync::atomic::{AtomicU64, Ordering};
use std::time::Instant;

use rayon::prelude::*;

use super::game::{Ensemble, Guidance, Plotter, System, Walkers, in_precision};
use super::histogram::{Layout, Sharing};
use super::packed::Overflow;
use super::sink::Sink;
use super::stop::Stop;
use super::stream::Stream;
use super::tiles::{PackedQueues, Tiles, WideQueues};
use super::{BinGrid, Histogram, Progress, RenderError, RenderOptions, Tally};
use crate::genome::Genome;
use crate::simd::{Mode, WithMode};

/// The mean samples in a job. Smaller jobs spend too much on warm-up. In larger ones, walkers would live
/// longer than flam3's points.
const JOB_SAMPLES: Range<u64> = 1_000_000..10_000_000;
/// Up to this many samples are one job.
pub const FEW_SAMPLES: u64 = 1_000_000;
/// A long render covers the whole shutter interval once in this many jobs.
const SHUTTER_PARTS: u64 = 32;
/// A job reports its progress, and turns to another layer, once in this many rounds.
const ROUNDS_PER_TURN: usize = 64;

/// A temporal sample, or subframe: the flame at one instant of a motion blur.
#[derive(Clone, Debug)]
pub struct TemporalSample {
    pub genome: Genome,
    /// Its share of the samples, relative to the others'.
    pub weight: f64,
}

impl TemporalSample {
    /// The single subframe of a picture with no motion blur.
    pub fn still(genome: &Genome) -> Self {
        Self { genome: genome.clone(), weight: 1.0 }
    }
}

/// What is sampled, and how.
#[derive(Clone, Copy)]
pub struct Scene<'a> {
    /// At least one, all checked, and with the size, supersample and colour model of the histogram.
    pub subframes: &'a [TemporalSample],
    pub options: &'a RenderOptions,
    pub deadline: Option<Instant>,
    pub progress: &'a Progress,
}

impl Scene<'_> {
    /// The instant between now and the deadline.
    pub fn halfway(&self) -> Option<Instant> {
        let now = Instant::now();
        self.deadline.map(|end| now + end.saturating_duration_since(now) / 2)
    }
}

pub struct SampleRequest<'a> {
    pub scene: Scene<'a>,
    pub samples: u64,
    /// Requests with different numbers use different random streams.
    pub number: u64,
    /// Weighted if `guidance` is on.
    pub layout: Layout,
    pub guidance: &'a Guidance,
    /// This request's fraction of the whole progress.
    pub progress_share: f64,
}

impl SampleRequest<'_> {
    pub fn jobs(samples: u64) -> u64 {
        if samples <= FEW_SAMPLES {
            return 1;
        }
        // The first of a few jobs is twice the average.
        match samples.div_ceil(JOB_SAMPLES.end / 2) {
            ..=SHUTTER_PARTS => samples.div_ceil(JOB_SAMPLES.start).next_multiple_of(4).min(SHUTTER_PARTS),
            _ => samples.div_ceil(JOB_SAMPLES.end).max(2 * SHUTTER_PARTS).next_multiple_of(SHUTTER_PARTS),
        }
    }

    pub fn accumulate(&self, histogram: &mut Histogram) -> Result<(), RenderError> {
        debug_assert_eq!(self.layout.weighted, self.guidance.is_on());
        let jobs = match Self::jobs(self.samples) {
            jobs @ ..=SHUTTER_PARTS if self.guidance.is_on() => jobs.min(Guidance::most_jobs(self.samples)),
            jobs => jobs,
        };
        let threads = if jobs == 1 { 1 } else { rayon::current_num_threads().min(jobs as usize) };
        let threads = histogram.allocate(self.layout, threads)?;
        let Histogram { grid, copies, packed, hits, spills, carries, unit, tally, .. } = histogram;
        let queue = JobQueue {
            request: self,
            grid,
            unit: *unit,
            jobs,
            next: AtomicU64::new(0),
            start: Instant::now(),
            stop: Stop::new(self.scene.progress, self.scene.deadline),
        };
        let work = |mut sinks: Vec<Sink>| match sinks.len() {
            1 => Vec::from_iter(sinks.pop().map(|sink| queue.work(sink))),
            _ => sinks.into_par_iter().with_max_len(1).map(|sink| queue.work(sink)).collect(),
        };
        let overflow = || Overflow::new(spills, carries);
        let queue_bytes = match self.layout.sharing {
            Sharing::LongQueues => grid.bins().min(self.samples as usize) * self.layout.bin_bytes() / threads,
            _ => 0,
        };
        let tallies = match (self.layout.packed, self.layout.sharing != Sharing::None && threads > 1) {
            (true, false) => {
                work(packed[..threads].iter_mut().map(|bins| Sink::Packed(bins, overflow())).collect())
            }
            (false, false) => {
                let mut hits = hits.iter_mut().map(|hits| &mut **hits);
                let sink = |bins| Sink::Wide(bins, hits.next().unwrap_or_default(), carries);
                work(copies[..threads].iter_mut().map(|bins| &mut **bins).map(sink).collect())
            }
            (true, true) => {
                let tiles = Tiles::new(&mut packed[0][..grid.bins()], &mut []);
                let sink = |_| PackedQueues::new(&tiles, queue_bytes, overflow()).map(Sink::SharedPacked);
                work((0..threads).map(sink).collect::<Result<_, _>>().map_err(RenderError::OutOfMemory)?)
            }
            (false, true) => {
                let hits = hits.first_mut().map(|hits| &mut hits[..grid.bins()]);
                let tiles = Tiles::new(&mut copies[0][..grid.bins()], hits.unwrap_or_default());
                let sink = |_| WideQueues::new(&tiles, queue_bytes, carries).map(Sink::SharedWide);
                work((0..threads).map(sink).collect::<Result<_, _>>().map_err(RenderError::OutOfMemory)?)
            }
        };
        tallies.into_iter().for_each(|part| *tally += part);
        if self.scene.progress.is_cancelled() { Err(RenderError::Cancelled) } else { Ok(()) }
    }
}

/// The jobs of one request, which threads take in turn.
struct JobQueue<'a> {
    request: &'a SampleRequest<'a>,
    grid: &'a BinGrid,
    unit: f64,
    jobs: u64,
    next: AtomicU64,
    start: Instant,
    stop: Stop,
}

impl JobQueue<'_> {
    fn work(&self, mut sink: Sink) -> Tally {
        let Scene { subframes, options, .. } = self.request.scene;
        let mut tally = Tally::default();
        loop {
            let index = self.next.fetch_add(1, Ordering::Relaxed);
            // The first job has a grace, so that a render that is stopped at once still has samples.
            let stop = if index == 0 { self.stop.with_grace() } else { self.stop.clone() };
            if index >= self.jobs || stop.is_due() {
                return tally;
            }
            let job = Job { queue: self, index, stop, sink: &mut sink };
            tally += in_precision(&subframes[subframes.len() / 2].genome, options.precision, job);
        }
    }

    /// The part of the shutter interval that a job covers. The whole is `min(jobs, SHUTTER_PARTS)` long.
    fn part(&self, job: u64) -> Range<f64> {
        // A few jobs get smaller towards the end, so that the threads finish together.
        let count = self.jobs as f64;
        let tapered = |job: u64| count * (1.0 - (1.0 - job as f64 / count).powi(2));
        let part = (job % SHUTTER_PARTS) as f64;
        if self.jobs <= SHUTTER_PARTS { tapered(job)..tapered(job + 1) } else { part..part + 1.0 }
    }

    /// The subframes that overlap `part`, each with the length of the overlap.
    fn subframes(&self, part: &Range<f64>) -> Vec<(&Genome, f64)> {
        let parts = self.jobs.min(SHUTTER_PARTS);
        let total: f64 = self.request.scene.subframes.iter().map(|subframe| subframe.weight).sum();
        let mut end = 0.0;
        let shares = self.request.scene.subframes.iter().map(|subframe| {
            let start = end;
            end = start + subframe.weight / total * parts as f64;
            (&subframe.genome, end.min(part.end) - start.max(part.start))
        });
        shares.filter(|(_, share)| *share > 0.0).collect()
    }
}

struct Job<'a, 'b> {
    queue: &'a JobQueue<'a>,
    index: u64,
    stop: Stop,
    sink: &'a mut Sink<'b>,
}

impl WithMode for Job<'_, '_> {
    type Output = Tally;

    fn with<M: Mode>(self, mode: M) -> Tally {
        let Self { queue, index, stop, sink } = self;
        let request @ SampleRequest { scene, guidance, .. } = queue.request;
        let (usual, part) = (request.samples.div_ceil(queue.jobs).max(1) as f64, queue.part(index));
        let samples = (usual * (part.end - part.start)) as u64;
        let stream = Stream::new(scene.options.seed).job(request.number, index);
        let (mut tally, mut owed, mut checked) = (Tally::default(), Vec::new(), Instant::now());
        let mut ensembles: Vec<Option<Box<dyn Walkers<M>>>> = Vec::new();
        for (genome, share) in queue.subframes(&part) {
            if stop.is_due() {
                break;
            }
            let layers = genome.split_layers();
            ensembles.resize_with(layers.len(), || None);
            owed.resize(layers.len(), 0.0);
            let mut games = Vec::new();
            for (number, ((layer, kept), owed)) in
                layers.iter().zip(&mut ensembles).zip(&mut owed).enumerate()
            {
                let layer_share = layer.layer_weight.samples / genome.total_layer_samples();
                if layer_share == 0.0 || stop.is_due() {
                    continue;
                }
                let (system, samples) =
                    (System::for_grid(layer, queue.grid, &stop), (samples as f64 * layer_share) as u64);
                // Consecutive subframes are so similar that the walkers need no new warm-up.
                kept.take_if(|walkers| !walkers.continue_in(layer, &system));
                let stream = stream.layer(number);
                let walkers = kept.get_or_insert_with(|| match guidance.is_on() {
                    true => Box::new(guidance.walkers(mode, (number, layer, &system), samples, stream)),
                    false => Box::new(Ensemble::warmed_up(mode, &system, samples, stream)),
                });
                let plotter = match guidance.is_on() {
                    true => Plotter::weighted(mode, layer, queue.grid, queue.unit),
                    false => Plotter::new(mode, layer, queue.grid, queue.unit, walkers.size()),
                };
                *owed += share * usual * layer_share;
                games.push(Game { system, walkers, plotter, share: layer_share, owed });
            }
            // The layer that is furthest behind goes next, so a job that is stopped has each in proportion.
            while let Some(game) = games
                .iter_mut()
                .filter(|game| *game.owed > 0.0)
                .max_by(|one, other| (*one.owed / one.share).total_cmp(&(*other.owed / other.share)))
            {
                let steps = game.play(sink, &mut tally);
                scene.progress.add(request.progress_share * queue.part_done(steps, &mut checked));
                if stop.is_due() {
                    return tally;
                }
            }
        }
        tally
    }
}

/// The chaos game of one layer of one subframe.
struct Game<'a, 'g, M: Mode> {
    system: System<M>,
    walkers: &'a mut Box<dyn Walkers<M> + 'g>,
    plotter: Plotter<M>,
    /// The layer's share of the samples.
    share: f64,
    /// The samples that it has yet to take. Whole rounds overshoot, and the next subframe makes up for it.
    owed: &'a mut f64,
}

impl<M: Mode> Game<'_, '_, M> {
    /// Plays the rounds of one turn, and returns how many samples that took.
    fn play(&mut self, sink: &mut Sink, tally: &mut Tally) -> f64 {
        let Self { system, walkers, plotter, owed, .. } = self;
        let rounds = ((**owed / walkers.size() as f64).ceil() as usize).min(ROUNDS_PER_TURN);
        for _ in 0..rounds {
            let projected = walkers.play(system);
            if system.stop.is_due() {
                break;
            }
            *tally += plotter.plot(&projected, sink);
        }
        plotter.flush(sink);
        let steps = (rounds * walkers.size()) as f64;
        **owed -= steps;
        steps
    }
}

impl JobQueue<'_> {
    /// The fraction of the request that one thread has done in its last turn.
    fn part_done(&self, steps: f64, checked: &mut Instant) -> f64 {
        let by_samples = steps / self.request.samples.max(1) as f64;
        let Some(deadline) = self.request.scene.deadline else { return by_samples };
        let since = std::mem::replace(checked, Instant::now()).elapsed();
        let whole = deadline.saturating_duration_since(self.start).as_secs_f64().max(1e-3);
        by_samples.max(since.as_secs_f64() / whole / rayon::current_num_threads() as f64)
    }
}
