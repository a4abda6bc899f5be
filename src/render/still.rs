//! A whole picture, in as many strips and passes as it takes.

use std::ops::Range;
use std::time::Instant;

use super::develop::{Canvas, Darkroom, Exposure, Target};
use super::histogram::Layout;
use super::plan::Plan;
use super::sample::{FEW_SAMPLES, Order};
use super::{Grid, Histogram, Moment, Picture, Progress, RenderError, RenderOptions, Tally};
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
    render_blurred(&[Moment::still(genome)], options, progress)
}

/// Renders one or more moments into one picture. The middle one gives the size, tone, quality and
/// passes; each pass takes its turn of the moments.
pub fn render_blurred(
    moments: &[Moment],
    options: &RenderOptions,
    progress: &Progress,
) -> Result<Picture, RenderError> {
    let moments = &conformed(moments)?;
    let genome = &moments[moments.len() / 2].genome;
    let grid = Grid::new(genome);
    let plan = Plan::new(moments, &grid, options)?;
    let height = genome.camera.size[1] as usize;
    let strips: Vec<_> =
        (0..height).step_by(plan.strip).map(|top| top..height.min(top + plan.strip)).collect();
    let passes = genome.sampling.passes as usize;
    // Scaling by the densest bin needs that bin found first, in whichever strip it is.
    let surveys = if strips.len() > 1 && genome.tone.scaling != Scaling::Log { strips.len() } else { 0 };
    let mut session = Session::new(moments, options, progress, plan, strips.len() * passes + surveys);
    let strip_grid = |rows: &Range<usize>| grid.strip(rows, genome.sampling.supersample as usize);

    let mut densest = None;
    for rows in &strips[..surveys] {
        let (histogram, samples) = session.expose(strip_grid(rows), 0)?;
        densest = Some(f64::max(densest.unwrap_or(0.0), histogram.densest() / samples));
    }
    let mut canvas = Canvas::new(genome, options);
    let (mut tally, mut quality) = (Tally::default(), f64::INFINITY);
    for rows in &strips {
        let mut earlier =
            vec![[0.0; 4]; if passes > 1 { rows.len() * genome.camera.size[0] as usize } else { 0 }];
        let mut strip_samples = 0.0;
        for pass in 0..passes {
            let (histogram, samples) = session.expose(strip_grid(rows), pass)?;
            tally += histogram.tally;
            strip_samples += samples;
            let is_last = pass + 1 == passes || progress.is_finishing();
            let exposure = Exposure { samples, densest: densest.map(|share| share * samples) };
            let target = Target {
                earlier: &mut earlier,
                passes: pass + 1,
                pixels: is_last.then(|| canvas.rows(rows)),
            };
            Darkroom::new(genome, &histogram, exposure).develop(rows.clone(), target);
            if is_last {
                break;
            }
        }
        quality = quality.min(strip_samples / genome.camera.pixels() as f64);
    }
    progress.set(1.0);
    Ok(Picture::rendered(canvas.into_image(), genome, tally, quality))
}

/// Samples a flame into a histogram to keep, of `layers` slices along the line of sight.
pub fn expose(
    genome: &Genome,
    layers: usize,
    options: &RenderOptions,
    progress: &Progress,
) -> Result<Histogram, RenderError> {
    let mut genome = genome.clone();
    genome.sampling.passes = 1;
    let moments = conformed(&[Moment { genome, weight: 1.0 }])?;
    let genome = &moments[0].genome;
    let grid = Grid::layered(genome, layers);
    let plan = Plan::whole(&moments[0], &grid, options)?;
    Ok(Session::new(&moments, options, progress, plan, 1).expose(grid, 0)?.0)
}

/// An empty histogram for stored ones to be added to, if it fits in memory.
pub fn unexposed(genome: &Genome, layers: usize, options: &RenderOptions) -> Result<Histogram, RenderError> {
    genome.check()?;
    let grid = Grid::layered(genome, layers);
    Plan::whole(&Moment::still(genome), &grid, options)?;
    let mut histogram = Histogram::new(genome, grid);
    histogram.make_room(Layout::SMALLEST, 1)?;
    Ok(histogram)
}

/// Tones a whole, flat histogram, whose grid is the genome's.
pub fn develop(genome: &Genome, histogram: &Histogram, options: &RenderOptions) -> Picture {
    let samples = histogram.tally.samples as f64;
    let mut canvas = Canvas::new(genome, options);
    let rows = 0..genome.camera.size[1] as usize;
    let target = Target { earlier: &mut [], passes: 1, pixels: Some(canvas.rows(&rows)) };
    Darkroom::new(genome, histogram, Exposure { samples, densest: None }).develop(rows, target);
    Picture::rendered(canvas.into_image(), genome, histogram.tally, samples / genome.camera.pixels() as f64)
}

/// The moments, checked, and made to fit the middle one's histogram.
fn conformed(moments: &[Moment]) -> Result<Vec<Moment>, RenderError> {
    let Some(Moment { genome: middle, .. }) = moments.get(moments.len() / 2) else {
        return Genome::new(Vec::new()).check().map(|()| Vec::new()).map_err(Into::into);
    };
    let conform = |Moment { genome, weight }: &Moment| {
        let fits = (genome.colour_model, genome.colour_components())
            == (middle.colour_model, middle.colour_components());
        let mut genome = if fits { genome } else { middle }.clone();
        genome.check()?;
        genome.camera.resize(middle.camera.size);
        genome.sampling = middle.sampling.clone();
        Ok(Moment { genome, weight: weight.max(1e-12) })
    };
    moments.iter().map(conform).collect()
}

/// The sampling of one picture, one histogram after another.
struct Session<'a> {
    moments: &'a [Moment],
    options: &'a RenderOptions,
    progress: &'a Progress,
    plan: Plan,
    histograms: usize,
    /// For a pass of average weight. A timed render learns it from its first histogram, so that
    /// all the strips are equally smooth.
    samples: Option<f64>,
}

impl<'a> Session<'a> {
    fn new(
        moments: &'a [Moment],
        options: &'a RenderOptions,
        progress: &'a Progress,
        plan: Plan,
        histograms: usize,
    ) -> Self {
        let Genome { camera, sampling, .. } = &moments[moments.len() / 2].genome;
        let samples = sampling.quality * camera.pixels() as f64 / f64::from(sampling.passes);
        progress.set(0.0);
        Self {
            moments,
            options,
            progress,
            plan,
            histograms,
            samples: options.duration.is_none().then_some(samples),
        }
    }

    /// Also gives the number of samples that the histogram's counts are relative to.
    fn expose(&mut self, grid: Grid, pass: usize) -> Result<(Histogram, f64), RenderError> {
        let (all, genome) = (self.moments, &self.moments[self.moments.len() / 2].genome);
        let passes = genome.sampling.passes as usize;
        let first = pass * all.len() / passes;
        let moments = &all[first..((pass + 1) * all.len() / passes).max(first + 1)];
        let mean_weight =
            |moments: &[Moment]| moments.iter().map(|m| m.weight).sum::<f64>() / moments.len() as f64;
        let weight = mean_weight(moments) / mean_weight(all);
        let share =
            self.options.duration.filter(|_| self.samples.is_none()).map(|all| all / self.histograms as u32);
        let mut order = Order {
            moments,
            samples: self.samples.map_or(ENDLESS, |samples| (samples * weight).ceil() as u64),
            number: pass as u64,
            options: self.options,
            layout: self.plan.layout,
            deadline: share.and_then(|share| Instant::now().checked_add(share)),
            progress: self.progress,
            worth: 1.0 / self.histograms as f64,
        };
        // Strips that are left when a render is told to finish get a brief look each.
        let brief = Progress::default();
        if self.progress.is_finishing() {
            (order.samples, order.progress) =
                (order.samples.min(genome.camera.pixels().max(FEW_SAMPLES)), &brief);
        }
        let mut histogram = Histogram::new(genome, grid);
        order.fill(&mut histogram)?;
        histogram.merge_copies();
        let Tally { samples, escaped, .. } = histogram.tally;
        self.samples.get_or_insert((samples + escaped) as f64 / weight);
        Ok((histogram, samples.max(1) as f64 / weight))
    }
}
