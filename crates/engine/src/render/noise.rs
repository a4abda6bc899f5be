//! Samples until the picture's estimated error is below a level.
//!
//! The error is the RMS difference from the converged picture, in levels of 0 to 255. It is estimated from
//! how much the picture changed with the last instalment of samples.

use std::ops::Range;
use std::time::Instant;

use image::{DynamicImage, Rgb32FImage};

use super::accumulation::{Accumulation, Observer};
use super::denoise::{denoise, variance_scale};
use super::resolve::{Canvas, Estimation, Normalisation, Resolver, Target};
use super::sample::{FEW_SAMPLES, Scene};
use super::{Depth, Histogram, RenderError, RenderOptions};
use crate::genome::Genome;
use crate::genome::limits::MAX_QUALITY;

/// Samples a pixel in the first instalment.
const FIRST_QUALITY: u64 = 4;
/// Each instalment multiplies the samples by a factor in this range.
const GROWTH: Range<f64> = 1.3..4.0;
/// A picture of more pixels is judged by about this many, in `BANDS` bands of rows.
const MAX_PIXELS: usize = 300_000;
const BANDS: usize = 12;
/// The denoiser's response to noise is measured with this many standard deviations of it.
const NUDGE: f64 = 0.2;

pub struct NoiseTarget<'a> {
    pub genome: &'a Genome,
    /// The rows of pixels that the histogram covers.
    pub rows: Range<usize>,
    pub level: f64,
    /// Its part of the whole render's progress.
    pub progress: Range<f64>,
}

/// The picture at one time.
struct Snapshot {
    steps: u64,
    shown: Rgb32FImage,
    /// With the least density estimation, which is how the converged picture has it. `None` if the same.
    sharp: Option<Rgb32FImage>,
}

impl NoiseTarget<'_> {
    /// Adds samples until the level or the greatest quality is reached, or the render is stopped.
    /// There is an observer if the picture is to be denoised.
    pub fn reach(
        &self,
        accumulation: &mut Accumulation,
        scene: Scene,
        mut observer: Option<Observer>,
    ) -> Result<(), RenderError> {
        let denoises = observer.is_some();
        let shown = if denoises { Estimation::Light } else { Estimation::Full };
        let pixels = self.genome.camera.pixels();
        let most = (MAX_QUALITY * pixels as f64).min(2f64.powi(60));
        let mut total = (FIRST_QUALITY * pixels).max(FEW_SAMPLES / 4) as f64;
        // Until there is an estimate, the bar moves as if there were far to go.
        let (mut expected, mut pilot_for) = (1000.0 * total, total);
        let (mut earlier, mut error) = (None, None);
        loop {
            if accumulation.prepare(scene, pilot_for as u64) {
                (earlier, error) = (None, None);
                // Guided samples may be far better, and two instalments are needed to tell.
                total /= GROWTH.end;
            }
            let (steps, span) = (accumulation.steps() as f64, self.progress.end - self.progress.start);
            scene.progress.set(self.progress.start + span * steps / expected);
            if let Some(observer) = &mut observer {
                accumulation.checkpoint(*observer);
            }
            accumulation.add(scene, (total - steps).max(1.0) as u64, span * (total - steps) / expected)?;
            accumulation.histogram.merge_copies();
            let now = self.snapshot(shown, accumulation);
            error = earlier.and_then(|earlier| now.error(&earlier, denoises)).or(error);
            let is_stopped =
                scene.progress.is_finishing() || scene.deadline.is_some_and(|end| Instant::now() >= end);
            // A close-up that no sample has reached shows no change either.
            let has_samples = accumulation.histogram.tally.in_frame >= 100 || total >= 1000.0 * pixels as f64;
            if is_stopped || total >= most || (has_samples && error.is_some_and(|error| error <= self.level))
            {
                return Ok(());
            }
            // The error falls as the root of the samples, or a little more slowly where they are few.
            let needed = error.filter(|_| has_samples).map(|error| 1.05 * (error / self.level).powf(2.2));
            let growth = needed.unwrap_or(GROWTH.end).clamp(GROWTH.start, GROWTH.end);
            expected = needed.map_or(expected, |needed| total * needed).max(total * growth).min(most);
            total = (total * growth).min(most);
            pilot_for = if needed.is_some() { expected.min(16.0 * total) } else { total };
            earlier = Some(now);
        }
    }

    fn snapshot(&self, shown: Estimation, accumulation: &Accumulation) -> Snapshot {
        let (histogram, estimator) = (&accumulation.histogram, self.genome.sampling.estimator);
        let sharp = (estimator.radius > estimator.minimum && estimator.curve > 0.0)
            .then(|| self.levels(Estimation::Least, histogram));
        Snapshot { steps: accumulation.steps(), shown: self.levels(shown, histogram), sharp }
    }

    /// The red, green and blue of the rows that are judged, from 0 to 1.
    fn levels(&self, estimation: Estimation, histogram: &Histogram) -> Rgb32FImage {
        let genome = self.genome;
        let (width, height) = (genome.camera.size[0], self.rows.len());
        let bands = if height * width as usize <= MAX_PIXELS { 1 } else { BANDS.min(height) };
        let band_rows = (MAX_PIXELS / width as usize / bands).clamp(1, height / bands);
        let mut judged = genome.clone();
        judged.camera.size[1] = (bands * band_rows) as u32;
        let mut canvas =
            Canvas::new(&judged, &RenderOptions { depth: Depth::Float, ..RenderOptions::default() });
        let normalisation = Normalisation { samples: histogram.tally.samples as f64, densest: None };
        let resolver = Resolver::new(genome, histogram, normalisation, estimation);
        for band in 0..bands {
            let top = self.rows.start + band * height / bands + (height / bands - band_rows) / 2;
            let pixels = Some(canvas.rows(&(band * band_rows..(band + 1) * band_rows)));
            resolver.resolve(top..top + band_rows, Target { earlier: &mut [], passes: 1, pixels });
        }
        canvas.into_image().into_rgb32f()
    }
}

impl Snapshot {
    /// `None` if too few samples have been added since `earlier` to tell.
    ///
    /// The change since then, scaled, has the variance of the noise that is left. Density estimation and
    /// denoising also blur, which is counted as in Stein's unbiased risk estimate: for the shown picture D, the
    /// sharp one R and the converged one T, |D - T|^2 = |D - R|^2 - |R - T|^2 + 2 (D - T).(R - T).
    fn error(&self, earlier: &Self, denoises: bool) -> Option<f64> {
        let scale = variance_scale(earlier.steps, self.steps)?;
        let [sharp, sharp_before] = [self, earlier].map(|it| it.sharp.as_ref().unwrap_or(&it.shown).as_raw());
        // The picture, and what it would be with a little more of the same noise.
        let step = NUDGE * scale.sqrt();
        let [shown, nudged] = [0.0, step as f32].map(|step| {
            let moved = |picture: &Rgb32FImage| {
                let mut moved = picture.clone();
                let changes = earlier.shown.iter().zip(self.shown.iter()).map(|(before, now)| before - now);
                moved.iter_mut().zip(changes).for_each(|(level, change)| *level += step * change);
                DynamicImage::from(moved)
            };
            let picture = moved(&self.shown);
            if denoises { denoise(&picture, &moved(&earlier.shown), scale) } else { picture }
                .into_rgb32f()
                .into_raw()
        });
        let (mut with_blur, mut noise) = (0.0, 0.0);
        for at in 0..shown.len() {
            let (blur, change) = (f64::from(shown[at] - sharp[at]), f64::from(nudged[at] - shown[at]) / step);
            let sharp_change = f64::from(sharp_before[at] - sharp[at]);
            with_blur += blur * blur + scale * sharp_change * (2.0 * change - sharp_change);
            noise += scale * change * change;
        }
        Some(255.0 * (with_blur.max(noise) / shown.len() as f64).sqrt())
    }
}
