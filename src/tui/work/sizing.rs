//! A flame at the size of a render, and how long that render will take.

use std::time::{Duration, Instant};

use breed::evolve::has_up;
use breed::judge::fill_frame;
use engine::genome::Genome;
use engine::render::{Progress, Progressive, RenderOptions};

/// The trial render has at most this many bins, and takes this many samples.
const TRIAL_BINS: f64 = 500_000.0;
const TRIAL_SAMPLES: f64 = 5e6;
const MAX_TRIAL_TIME: Duration = Duration::from_millis(500);

/// Width over height.
pub fn shape_of([width, height]: [u32; 2]) -> f64 {
    f64::from(width) / f64::from(height)
}

/// With `fill`, a flame of another shape gets the view that fills this one. That is slow.
pub fn sized(mut genome: Genome, size: [u32; 2], fill: bool) -> Genome {
    if fill && (shape_of(size) / shape_of(genome.size())).ln().abs() > 0.02 {
        let is_upright = has_up(&genome);
        fill_frame(&mut genome, size, is_upright);
    }
    genome.with_size(size[0], size[1])
}

/// Times a small render, and scales its sampling by the samples and its resolving by the bins.
pub fn estimate(genome: &Genome) -> Option<Duration> {
    let pixels = genome.camera.pixels() as f64;
    let bins = pixels * f64::from(genome.sampling.supersample).powi(2);
    let shrink = (TRIAL_BINS / pixels).sqrt().min(1.0);
    let trial = genome.preview(genome.size().map(|side| (f64::from(side) * shrink).ceil() as u32), 1.0);
    let trial_bins = trial.camera.pixels() as f64;
    let mut options = RenderOptions::seeded(0);
    options.duration = Some(MAX_TRIAL_TIME);
    let mut render = Progressive::new(&trial, &options).ok()?;

    let start = Instant::now();
    render.advance(TRIAL_SAMPLES / trial_bins, &Progress::default());
    let sampling = start.elapsed().as_secs_f64();
    let samples = render.quality() * trial_bins;
    render.picture();
    let resolving = start.elapsed().as_secs_f64() - sampling;
    let seconds = sampling * genome.sampling.quality * pixels / samples + resolving * bins / trial_bins;
    Duration::try_from_secs_f64(seconds).ok()
}
