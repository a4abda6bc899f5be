//! A whole picture, in as many strips and passes as it takes.

use std::ops::Range;
use std::time::Instant;

use super::histogram::Layout;
use super::plan::Plan;
use super::resolve::{Canvas, Normalisation, Resolver, Target};
use super::sample::{FEW_SAMPLES, SampleRequest};
use super::{Grid, Histogram, Picture, Progress, RenderError, RenderOptions, Tally, TemporalSample};
use crate::genome::{Genome, Scaling};

/// More samples than any render is given the time for.
const ENDLESS: u64 = 1 << 60;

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
    let grid = Grid::new(genome);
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
        let (histogram, samples) = accumulator.accumulate(strip_grid(rows), 0)?;
        densest = Some(f64::max(densest.unwrap_or(0.0), histogram.densest() / samples));
    }
    let pass_sums = if passes > 1 { plan.strip * genome.camera.size[0] as usize } else { 0 };
    ensure_memory(Canvas::bytes(genome, options) as usize + pass_sums * size_of::<[f32; 4]>())?;
    let mut canvas = Canvas::new(genome, options);
    let (mut tally, mut quality) = (Tally::default(), f64::INFINITY);
    for rows in &strips {
        let mut earlier =
            vec![[0.0; 4]; if passes > 1 { rows.len() * genome.camera.size[0] as usize } else { 0 }];
        let mut strip_samples = 0.0;
        for pass in 0..passes {
            let (histogram, samples) = accumulator.accumulate(strip_grid(rows), pass)?;
            tally += histogram.tally;
            strip_samples += samples;
            let is_last = pass + 1 == passes || progress.is_finishing();
            let normalisation = Normalisation { samples, densest: densest.map(|share| share * samples) };
            let target = Target {
                earlier: &mut earlier,
                passes: pass + 1,
                pixels: is_last.then(|| canvas.rows(rows)),
            };
            Resolver::new(genome, &histogram, normalisation).resolve(rows.clone(), target);
            if is_last {
                break;
            }
        }
        quality = quality.min(strip_samples / genome.camera.pixels() as f64);
    }
    progress.set(1.0);
    Ok(Picture::rendered(canvas.into_image(), genome, tally, quality))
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
    let grid = Grid::sliced(genome, slices);
    let plan = Plan::whole(&subframes[0], &grid, options)?;
    Ok(Accumulator::new(&subframes, options, progress, plan, 1).accumulate(grid, 0)?.0)
}

/// An empty histogram for stored ones to be added to, if it fits in memory.
pub fn empty_histogram(
    genome: &Genome,
    slices: usize,
    options: &RenderOptions,
) -> Result<Histogram, RenderError> {
    genome.check()?;
    let grid = Grid::sliced(genome, slices);
    Plan::whole(&TemporalSample::still(genome), &grid, options)?;
    let mut histogram = Histogram::new(genome, grid);
    histogram.allocate(Layout::SMALLEST, 1)?;
    Ok(histogram)
}

/// Resolves a whole, flat histogram, whose grid is the genome's, to a picture.
pub fn resolve(genome: &Genome, histogram: &Histogram, options: &RenderOptions) -> Picture {
    let samples = histogram.tally.samples as f64;
    let mut canvas = Canvas::new(genome, options);
    let rows = 0..genome.camera.size[1] as usize;
    let target = Target { earlier: &mut [], passes: 1, pixels: Some(canvas.rows(&rows)) };
    Resolver::new(genome, histogram, Normalisation { samples, densest: None }).resolve(rows, target);
    Picture::rendered(canvas.into_image(), genome, histogram.tally, samples / genome.camera.pixels() as f64)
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
            samples: options.duration.is_none().then_some(samples),
        }
    }

    /// Returns the histogram, and the sample count that normalises it.
    fn accumulate(&mut self, grid: Grid, pass: usize) -> Result<(Histogram, f64), RenderError> {
        let (all, genome) = (self.subframes, &self.subframes[self.subframes.len() / 2].genome);
        let passes = genome.sampling.passes as usize;
        let first = pass * all.len() / passes;
        let subframes = &all[first..((pass + 1) * all.len() / passes).max(first + 1)];
        let mean_weight = |subframes: &[TemporalSample]| {
            subframes.iter().map(|m| m.weight).sum::<f64>() / subframes.len() as f64
        };
        let weight = mean_weight(subframes) / mean_weight(all);
        let share =
            self.options.duration.filter(|_| self.samples.is_none()).map(|all| all / self.histograms as u32);
        let mut request = SampleRequest {
            subframes,
            samples: self.samples.map_or(ENDLESS, |samples| (samples * weight).ceil() as u64),
            number: pass as u64,
            options: self.options,
            layout: self.plan.layout,
            deadline: share.and_then(|share| Instant::now().checked_add(share)),
            progress: self.progress,
            progress_share: 1.0 / self.histograms as f64,
        };
        // Once a render is told to finish, each remaining strip gets only a few samples.
        let unwatched = Progress::default();
        if self.progress.is_finishing() {
            (request.samples, request.progress) =
                (request.samples.min(genome.camera.pixels().max(FEW_SAMPLES)), &unwatched);
        }
        let mut histogram = Histogram::new(genome, grid);
        request.accumulate(&mut histogram)?;
        histogram.merge_copies();
        let Tally { samples, escaped, .. } = histogram.tally;
        self.samples.get_or_insert((samples + escaped) as f64 / weight);
        Ok((histogram, samples.max(1) as f64 / weight))
    }
}
