//! Fills a histogram: cuts the samples into jobs, and shares the jobs among threads.
//!
//! The jobs and their random streams depend on the number of samples alone, and bins add exactly,
//! so the histogram is the same at any thread count.

use std::ops::Range;
use std::sync::atomic::{AtomicU64, Ordering};
use std::time::Instant;

use rayon::prelude::*;

use super::deposit::Sink;
use super::game::{Plotter, Swarm, System, in_precision};
use super::histogram::Layout;
use super::packed::Overflow;
use super::shared::{Bands, PackedQueues, WideQueues};
use super::{Grid, Histogram, Progress, RenderError, RenderOptions, Tally};
use crate::genome::Genome;
use crate::simd::{Mode, WithMode};

/// On average. Smaller jobs spend too much on settling. Larger ones would outlive flam3's points.
const JOB_SAMPLES: Range<u64> = 1_000_000..10_000_000;
/// So few samples that nobody waits for them: they are one job.
pub const FEW_SAMPLES: u64 = 1_000_000;
/// A long render comes round to every part of a blur within this many jobs.
const SLICES: u64 = 32;
/// A job looks at the clock and the stop signals once in this many rounds.
const ROUNDS_A_LOOK: usize = 64;

/// A flame at one instant of a motion blur.
#[derive(Clone, Debug)]
pub struct Moment {
    pub genome: Genome,
    /// Its share of the samples, relative to the others'.
    pub weight: f64,
}

impl Moment {
    /// The only one of a picture with no blur.
    pub fn still(genome: &Genome) -> Self {
        Self { genome: genome.clone(), weight: 1.0 }
    }
}

pub struct Order<'a> {
    /// At least one, all checked, and with the size, supersample and colour model of the histogram.
    pub moments: &'a [Moment],
    pub samples: u64,
    /// Orders of different numbers have different random streams.
    pub number: u64,
    pub options: &'a RenderOptions,
    pub layout: Layout,
    pub deadline: Option<Instant>,
    pub progress: &'a Progress,
    /// How much of the progress this order is.
    pub worth: f64,
}

impl Order<'_> {
    pub fn jobs(samples: u64) -> u64 {
        if samples <= FEW_SAMPLES {
            return 1;
        }
        // The first of a few jobs is twice the average.
        match samples.div_ceil(JOB_SAMPLES.end / 2) {
            ..=SLICES => samples.div_ceil(JOB_SAMPLES.start).next_multiple_of(4).min(SLICES),
            _ => samples.div_ceil(JOB_SAMPLES.end).max(2 * SLICES).next_multiple_of(SLICES),
        }
    }

    pub fn fill(&self, histogram: &mut Histogram) -> Result<(), RenderError> {
        let jobs = Self::jobs(self.samples);
        let threads = if jobs == 1 { 1 } else { rayon::current_num_threads().min(jobs as usize) };
        let threads = histogram.make_room(self.layout, threads)?;
        let Histogram { grid, copies, packed, spills, carries, unit, tally } = histogram;
        let shift =
            Shift { order: self, grid, unit: *unit, jobs, next: AtomicU64::new(0), start: Instant::now() };
        let work = |mut sinks: Vec<Sink>| match sinks.len() {
            1 => Vec::from_iter(sinks.pop().map(|sink| shift.work(sink))),
            _ => sinks.into_par_iter().with_max_len(1).map(|sink| shift.work(sink)).collect(),
        };
        let overflow = || Overflow::new(spills, carries);
        let tallies = match (self.layout.packed, self.layout.shared && threads > 1) {
            (true, false) => {
                work(packed[..threads].iter_mut().map(|bins| Sink::Packed(bins, overflow())).collect())
            }
            (false, false) => {
                work(copies[..threads].iter_mut().map(|bins| Sink::Wide(bins, carries)).collect())
            }
            (true, true) => {
                let bands = Bands::new(&mut packed[0][..grid.bins()]);
                let sink = || Sink::SharedPacked(PackedQueues::new(&bands, overflow()));
                (0..threads).into_par_iter().map(|_| shift.work(sink())).collect()
            }
            (false, true) => {
                let bands = Bands::new(&mut copies[0][..grid.bins()]);
                let sink = || Sink::SharedWide(WideQueues::new(&bands, carries));
                (0..threads).into_par_iter().map(|_| shift.work(sink())).collect()
            }
        };
        tallies.into_iter().for_each(|part| *tally += part);
        if self.progress.is_cancelled() { Err(RenderError::Cancelled) } else { Ok(()) }
    }
}

/// What the threads that fill one order share.
struct Shift<'a> {
    order: &'a Order<'a>,
    grid: &'a Grid,
    unit: f64,
    jobs: u64,
    next: AtomicU64,
    start: Instant,
}

impl Shift<'_> {
    fn work(&self, mut sink: Sink) -> Tally {
        let Order { moments, options, .. } = self.order;
        let mut tally = Tally::default();
        loop {
            let index = self.next.fetch_add(1, Ordering::Relaxed);
            // However soon a render is told to finish, its first job gives it something to show.
            if index >= self.jobs || (index > 0 && self.should_stop()) {
                return tally;
            }
            let job = Job { shift: self, index, sink: &mut sink };
            tally += in_precision(&moments[moments.len() / 2].genome, options.precision, job);
        }
    }

    fn should_stop(&self) -> bool {
        let Order { progress, deadline, .. } = self.order;
        progress.is_cancelled()
            || progress.is_finishing()
            || deadline.is_some_and(|end| Instant::now() >= end)
    }

    /// The stretch of the blur that a job covers, of a whole that is `min(jobs, SLICES)` long.
    fn slice(&self, job: u64) -> Range<f64> {
        // A few jobs get smaller towards the end, so that the threads finish together.
        let count = self.jobs as f64;
        let tapered = |job: u64| count * (1.0 - (1.0 - job as f64 / count).powi(2));
        let slice = (job % SLICES) as f64;
        if self.jobs <= SLICES { tapered(job)..tapered(job + 1) } else { slice..slice + 1.0 }
    }

    /// The moments in a slice, each with how much of it they are.
    fn moments(&self, slice: &Range<f64>) -> Vec<(&Genome, f64)> {
        let slices = self.jobs.min(SLICES);
        let total: f64 = self.order.moments.iter().map(|moment| moment.weight).sum();
        let mut end = 0.0;
        let shares = self.order.moments.iter().map(|moment| {
            let start = end;
            end = start + moment.weight / total * slices as f64;
            (&moment.genome, end.min(slice.end) - start.max(slice.start))
        });
        shares.filter(|(_, share)| *share > 0.0).collect()
    }
}

struct Job<'a, 'b> {
    shift: &'a Shift<'a>,
    index: u64,
    sink: &'a mut Sink<'b>,
}

impl WithMode for Job<'_, '_> {
    type Output = Tally;

    fn with<M: Mode>(self, mode: M) -> Tally {
        let Self { shift, index, sink } = self;
        let order = shift.order;
        let (usual, slice) = (order.samples.div_ceil(shift.jobs).max(1) as f64, shift.slice(index));
        let samples = (usual * (slice.end - slice.start)) as u64;
        let stream = order.number << 44 | index;
        let (mut tally, mut kept, mut owed) = (Tally::default(), None::<Swarm<M>>, 0.0);
        let mut looked = Instant::now();
        for (genome, share) in shift.moments(&slice) {
            let system = System::new(genome);
            // The moments of a blur are so alike that walkers stay settled from one to the next.
            let mut swarm = kept.take().filter(|swarm| swarm.suits(&system)).unwrap_or_else(|| {
                let walkers = Swarm::size_for(&system, samples);
                let mut swarm = Swarm::new(mode, &system, walkers, order.options.seed, stream);
                swarm.settle(&system, samples as usize / walkers);
                swarm
            });
            let mut plotter = Plotter::new(mode, genome, shift.grid, shift.unit, swarm.len());
            owed += share * usual;
            while owed > 0.0 {
                let rounds = ((owed / swarm.len() as f64).ceil() as usize).min(ROUNDS_A_LOOK);
                for _ in 0..rounds {
                    swarm.step(&system);
                    swarm.finished(&system);
                    tally += plotter.plot(&swarm.seen(&system), sink);
                }
                plotter.flush(sink);
                let steps = (rounds * swarm.len()) as f64;
                owed -= steps;
                order.progress.add(order.worth * shift.part_done(steps, &mut looked));
                if shift.should_stop() && (index > 0 || order.progress.is_cancelled()) {
                    return tally;
                }
            }
            kept = Some(swarm);
        }
        tally
    }
}

impl Shift<'_> {
    /// The share of the order that one thread has done since it last looked.
    fn part_done(&self, steps: f64, looked: &mut Instant) -> f64 {
        let Some(deadline) = self.order.deadline else {
            return steps / self.order.samples.max(1) as f64;
        };
        let since = std::mem::replace(looked, Instant::now()).elapsed();
        let whole = deadline.saturating_duration_since(self.start).as_secs_f64().max(1e-3);
        since.as_secs_f64() / whole / rayon::current_num_threads() as f64
    }
}
