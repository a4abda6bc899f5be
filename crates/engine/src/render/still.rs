//! A whole picture, in as many strips and passes as it takes.

use std::ops::Range;
use std::time::{Duration, Instant};

use super::accumulation::{Accumulation, Observer};
use super::denoise::denoise;
use super::game::Guidance;
use super::histogram::Layout;
use super::noise::NoiseTarget;
use super::plan::Plan;
use super::resolve::{Canvas, Estimation, Normalisation, Resolver, Target};
use super::sample::{FEW_SAMPLES, Scene};
use super::stop::GRACE;
use super::{BinGrid, Histogram, Picture, Progress, RenderError, RenderOptions, Tally, TemporalSample};
use crate::genome::{Genome, Scaling};

/// More samples than any render is given the time for.
const ENDLESS: u64 = 1 << 60;
/// After a finish, a strip that was not begun samples for at most this long for each pixel of the picture.
const LAST_SECONDS: f64 = 50e-9;

/// Renders a flame at its own size and quality, on the current rayon thread pool.
pub fn render(genome: &Genome, options: &RenderOptions) -> Result<Picture, RenderError> {
    render_with(genome, options, &Progress::default())
}

/// As [`render`], while another thread watches or stops it through `progress`.
pub fn render_with(
    genome: &Genome,
    options: &RenderOptions,
    progress: &Progress,
) -> Result<Picture, RenderError> {
    render_blurred(&[TemporalSample::still(genome)], options, progress)
}

/// Renders one or more subframes into one picture. The middle one gives the size, tone, quality and
/// passes; the subframes are divided among the passes.
pub fn render_blurred(
    subframes: &[TemporalSample],
    options: &RenderOptions,
    progress: &Progress,
) -> Result<Picture, RenderError> {
    let subframes = &conformed(subframes)?;
    let genome = &subframes[subframes.len() / 2].genome;
    let grid = BinGrid::new(genome);
    let plan = Plan::new(subframes, &grid, options)?;
    let height = genome.camera.size[1] as usize;
    let strips: Vec<_> =
        (0..height).step_by(plan.strip).map(|top| top..height.min(top + plan.strip)).collect();
    let passes = genome.sampling.passes as usize;
    // Scaling by the densest bin needs that bin found first, in whichever strip it is.
    let prepasses = if strips.len() > 1 && genome.tone.scaling != Scaling::Log { strips.len() } else { 0 };
    let mut accumulator =
        Accumulator::new(subframes, options, progress, plan, strips.len() * passes + prepasses);
    let strip_grid = |rows: &Range<usize>| grid.strip(rows, genome.sampling.supersample as usize);

    let mut densest = None;
    for rows in &strips[..prepasses] {
        let Filled { histogram, samples, .. } = accumulator.accumulate(strip_grid(rows), 0, None)?;
        densest = Some(f64::max(densest.unwrap_or(0.0), histogram.densest() / samples));
    }
    let pass_sums = if passes > 1 { plan.strip * genome.camera.size[0] as usize } else { 0 };
    ensure_memory(Canvas::bytes(genome, options) as usize + pass_sums * size_of::<[f32; 4]>())?;
    let mut canvas = Canvas::new(genome, options);
    let (mut tally, mut quality) = (Tally::default(), f64::INFINITY);
    // For the denoiser: the picture at the checkpoint, and the least variance scale of any strip.
    let denoises = options.clean && passes == 1 && genome.tone.scaling == Scaling::Log;
    let mut checkpoint = denoises.then(|| (Canvas::new(genome, options), f64::INFINITY));
    for rows in &strips {
        let mut earlier =
            vec![[0.0; 4]; if passes > 1 { rows.len() * genome.camera.size[0] as usize } else { 0 }];
        let mut strip_samples = 0.0;
        for pass in 0..passes {
            let mut observer = checkpoint.as_mut().map(|(canvas, _)| {
                |histogram: &Histogram| resolve_rows(genome, histogram, Estimation::Light, rows, canvas)
            });
            let observer = observer.as_mut().map(|observer| observer as Observer);
            let Filled { histogram, samples, variance_scale } =
                accumulator.accumulate(strip_grid(rows), pass, observer)?;
            checkpoint =
                checkpoint.zip(variance_scale).map(|((canvas, least), scale)| (canvas, least.min(scale)));
            let estimation = if checkpoint.is_some() { Estimation::Light } else { Estimation::Full };
            tally += histogram.tally;
            strip_samples += samples;
            let is_last = pass + 1 == passes || progress.is_finishing() || accumulator.is_overdue();
            let normalisation = Normalisation { samples, densest: densest.map(|share| share * samples) };
            let target = Target {
                earlier: &mut earlier,
                passes: pass + 1,
                pixels: is_last.then(|| canvas.rows(rows)),
            };
            Resolver::new(genome, &histogram, normalisation, estimation).resolve(rows.clone(), target);
            if is_last {
                break;
            }
        }
        quality = quality.min(strip_samples / genome.camera.pixels() as f64);
    }
    let image = match checkpoint {
        Some((earlier, scale)) => denoise(&canvas.into_image(), &earlier.into_image(), scale),
        None => canvas.into_image(),
    };
    progress.set(1.0);
    Ok(Picture::rendered(image, genome, tally, quality))
}

/// Fails if the system will not give this much. The buffers that follow are zeroed lazily, by calls that
/// would abort instead.
fn ensure_memory(bytes: usize) -> Result<(), RenderError> {
    let mut probe = Vec::<u8>::new();
    probe.try_reserve_exact(bytes).map_err(|error| RenderError::OutOfMemory(std::io::Error::other(error)))?;
    // The optimiser may leave out an allocation that nothing uses.
    std::hint::black_box(probe);
    Ok(())
}

/// Accumulates a flame into a histogram of this many depth slices.
pub fn accumulate(
    genome: &Genome,
    slices: usize,
    options: &RenderOptions,
    progress: &Progress,
) -> Result<Histogram, RenderError> {
    let mut genome = genome.clone();
    genome.sampling.passes = 1;
    let subframes = conformed(&[TemporalSample { genome, weight: 1.0 }])?;
    let genome = &subframes[0].genome;
    let grid = BinGrid::sliced(genome, slices);
    let plan = Plan::whole(&subframes[0], &grid, options)?;
    Ok(Accumulator::new(&subframes, options, progress, plan, 1).accumulate(grid, 0, None)?.histogram)
}

/// An empty histogram for stored ones to be added to, if it fits in memory.
pub fn empty_histogram(
    genome: &Genome,
    slices: usize,
    options: &RenderOptions,
) -> Result<Histogram, RenderError> {
    genome.check()?;
    let grid = BinGrid::sliced(genome, slices);
    Plan::whole(&TemporalSample::still(genome), &grid, options)?;
    let mut histogram = Histogram::new(genome, grid);
    histogram.allocate(Layout::SMALLEST, 1)?;
    Ok(histogram)
}

/// Resolves a whole, flat histogram, whose grid is the genome's, to a picture.
pub fn resolve(genome: &Genome, histogram: &Histogram, options: &RenderOptions) -> Picture {
    resolve_with(genome, histogram, Estimation::Full, options)
}

pub(super) fn resolve_with(
    genome: &Genome,
    histogram: &Histogram,
    estimation: Estimation,
    options: &RenderOptions,
) -> Picture {
    let mut canvas = Canvas::new(genome, options);
    resolve_rows(genome, histogram, estimation, &(0..genome.camera.size[1] as usize), &mut canvas);
    let quality = histogram.tally.samples as f64 / genome.camera.pixels() as f64;
    Picture::rendered(canvas.into_image(), genome, histogram.tally, quality)
}

/// Resolves the only pass of these rows.
fn resolve_rows(
    genome: &Genome,
    histogram: &Histogram,
    estimation: Estimation,
    rows: &Range<usize>,
    canvas: &mut Canvas,
) {
    let normalisation = Normalisation { samples: histogram.tally.samples as f64, densest: None };
    let target = Target { earlier: &mut [], passes: 1, pixels: Some(canvas.rows(rows)) };
    Resolver::new(genome, histogram, normalisation, estimation).resolve(rows.clone(), target);
}

/// The subframes, validated and adapted to the middle one's histogram.
fn conformed(subframes: &[TemporalSample]) -> Result<Vec<TemporalSample>, RenderError> {
    let Some(TemporalSample { genome: middle, .. }) = subframes.get(subframes.len() / 2) else {
        return Genome::new(Vec::new()).check().map(|()| Vec::new()).map_err(Into::into);
    };
    let conform = |TemporalSample { genome, weight }: &TemporalSample| {
        let fits = (genome.colour_model, genome.colour_components())
            == (middle.colour_model, middle.colour_components());
        let mut genome = if fits { genome } else { middle }.clone();
        genome.check()?;
        genome.camera.resize(middle.camera.size);
        genome.sampling = middle.sampling.clone();
        Ok(TemporalSample { genome, weight: weight.max(1e-12) })
    };
    subframes.iter().map(conform).collect()
}

struct Filled {
    histogram: Histogram,
    /// The sample count that normalises it.
    samples: f64,
    /// For the change since its checkpoint, if it had one.
    variance_scale: Option<f64>,
}

/// Accumulates the histograms of one picture, one after another.
struct Accumulator<'a> {
    subframes: &'a [TemporalSample],
    options: &'a RenderOptions,
    progress: &'a Progress,
    plan: Plan,
    histograms: usize,
    /// The samples in a pass of average weight. A timed render takes this from its first histogram, so
    /// that all strips have equal noise.
    samples: Option<f64>,
    /// How many of the histograms have been begun.
    begun: usize,
    /// The time that they have taken.
    spent: Duration,
}

impl<'a> Accumulator<'a> {
    fn new(
        subframes: &'a [TemporalSample],
        options: &'a RenderOptions,
        progress: &'a Progress,
        plan: Plan,
        histograms: usize,
    ) -> Self {
        let Genome { camera, sampling, .. } = &subframes[subframes.len() / 2].genome;
        let samples = sampling.quality * camera.pixels() as f64 / f64::from(sampling.passes);
        progress.set(0.0);
        Self {
            subframes,
            options,
            progress,
            plan,
            histograms,
            begun: 0,
            spent: Duration::ZERO,
            samples: options.duration.is_none().then_some(samples),
        }
    }

    /// True if the time has run out early, as when one round takes longer than a pass may.
    fn is_overdue(&self) -> bool {
        self.options.duration.is_some_and(|all| self.spent > all.saturating_add(GRACE))
    }

    /// There is an observer if the picture is to be denoised.
    fn accumulate(
        &mut self,
        grid: BinGrid,
        pass: usize,
        observer: Option<Observer>,
    ) -> Result<Filled, RenderError> {
        let (all, genome) = (self.subframes, &self.subframes[self.subframes.len() / 2].genome);
        let passes = genome.sampling.passes as usize;
        let first = pass * all.len() / passes;
        let subframes = &all[first..((pass + 1) * all.len() / passes).max(first + 1)];
        let mean_weight = |subframes: &[TemporalSample]| {
            subframes.iter().map(|m| m.weight).sum::<f64>() / subframes.len() as f64
        };
        let weight = mean_weight(subframes) / mean_weight(all);
        let is_open_ended = self.samples.is_none() || self.options.noise.is_some();
        let time = self.options.duration.map(|all| all / self.histograms as u32);
        // A histogram that matches the first one's samples has time to spare, but not without end.
        let limit =
            time.map(|time| if is_open_ended { time } else { time.saturating_add(GRACE).saturating_mul(2) });
        let start = Instant::now();
        let deadline = limit.and_then(|limit| start.checked_add(limit));
        let scene = Scene { subframes, options: self.options, deadline, progress: self.progress };
        let samples = self.samples.map_or(ENDLESS, |samples| (samples * weight).ceil() as u64);
        let (done, share) = (self.begun as f64 / self.histograms as f64, 1.0 / self.histograms as f64);
        self.begun += 1;

        let supersample = genome.sampling.supersample as usize;
        let rows = grid.rows.start / supersample..(grid.rows.end - 2 * grid.gutter) / supersample;
        let mut accumulation = Accumulation::new(Histogram::new(genome, grid), self.plan, pass, passes);
        accumulation.needs_hits = observer.is_none();
        if self.progress.is_finishing() {
            // Once a render is told to finish, each remaining strip gets only a few samples.
            let samples = samples.min(genome.camera.pixels().max(FEW_SAMPLES));
            let deadline =
                Some(start + Duration::from_secs_f64(LAST_SECONDS * genome.camera.pixels() as f64));
            accumulation.add(Scene { progress: &Progress::default(), deadline, ..scene }, samples, share)?;
        } else if let Some(level) = self.options.noise {
            // The passes are averaged, which divides their noise by the root of their number.
            let level = level * (passes as f64).sqrt();
            NoiseTarget { genome, rows, level, progress: done..done + share }.reach(
                &mut accumulation,
                scene,
                observer,
            )?;
        } else {
            accumulation.prepare(scene, time.filter(|_| is_open_ended).map_or(samples, Guidance::samples_in));
            match observer {
                Some(observer) => accumulation.add_past_checkpoint(scene, samples, share, observer)?,
                None => accumulation.add(scene, samples, share)?,
            }
        }
        self.spent += start.elapsed();
        let variance_scale = accumulation.variance_scale();
        let mut histogram = accumulation.histogram;
        histogram.merge_copies();
        let Tally { samples, escaped, .. } = histogram.tally;
        self.samples.get_or_insert((samples + escaped) as f64 / weight);
        Ok(Filled { histogram, samples: samples.max(1) as f64 / weight, variance_scale })
    }
}
