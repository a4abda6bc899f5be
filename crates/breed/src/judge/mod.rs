//! Measures a flame: whether it is degenerate, its visual features, its framing and its exposure.
//!
//! Tests run cheapest first: the Lyapunov exponent, then a few thousand traced points (a
//! [`PointCloud`]), then a small picture from the real renderer (a [`Probe`]). Badness rejects only what
//! is degenerate, because no single measure predicts taste. The eye then looks at what has passed, and
//! fitness comes from [`Traits`].

mod badness;
mod cloud;
mod descriptor;
mod distance;
mod drift;
mod exposure;
mod eye;
mod fill;
mod fitness;
mod framing;
mod measure;
pub mod oklch;
mod pixels;
mod probe;
#[cfg(test)]
mod tests;
mod traits;
mod view;
mod wish;
pub mod words;

pub use badness::{Assessment, Finding, Reason, Thresholds};
pub use cloud::PointCloud;
pub use distance::SAME_LOOK;
pub use exposure::Metering;
pub use eye::{Embedding, Levels, Meaning};
pub use fill::fill_frame;
pub use framing::Framing;
pub use probe::{Probe, Probed};
pub use traits::Traits;
pub use wish::{Target, Wish};
pub use words::Phrase;

use std::time::Duration;

use engine::genome::Genome;

/// A probe takes about a millisecond. A flame whose probe takes this long would hold a generation or a search
/// up for minutes, and it could not be stopped in the middle of a candidate.
const MAX_PROBE_TIME: Duration = Duration::from_millis(600);

/// How many times the usual samples a probe may take while a person waits.
pub const QUICK_EXTENSION: f64 = 2.0;

/// Runs the badness tests through the flame's own camera. It averages several probes, so it is less
/// noisy than a candidate's screening.
pub fn assess_closely(genome: &Genome, thresholds: &Thresholds, seed: u64) -> Assessment {
    let mut assessment = assess_picture(genome, thresholds, 4, seed);
    if assessment.passes() {
        assessment.test_drift(genome, thresholds, seed);
    }
    assessment
}

/// As [`assess_closely`], with so many probes and without the test of drift.
pub fn assess_picture(genome: &Genome, thresholds: &Thresholds, probes: u64, seed: u64) -> Assessment {
    /// Artists crop closely, and render for as long as that takes.
    const MAX_EXTENSION: f64 = 30.0;
    let mut assessment = Assessment::default();
    if let Some(cloud) = assessment.test_system(genome, thresholds, seed)
        && let Some(shape) = assessment.test_shape(&cloud, &genome.camera, thresholds)
    {
        let probes = (0..probes).filter_map(|index| Probe::start(genome, seed.wrapping_add(index)));
        let traits = probes.map(|probe| probe.extended(MAX_EXTENSION).finish(genome, shape).seen()).collect();
        assessment.test_picture(Traits::mean(traits), thresholds);
    }
    assessment
}

/// What the flame looks like, however bad it is; `None` if it cannot be rendered, or is too slow to breed from.
pub fn traits(genome: &Genome) -> Option<Traits> {
    probed(genome, 0).map(Probed::seen)
}

/// The probe that a candidate would get; `None` if the flame cannot be rendered, or is too slow to breed from.
pub fn probed(genome: &Genome, seed: u64) -> Option<Probed> {
    let probe = Probe::start_within(Some(MAX_PROBE_TIME), genome, seed)?.extended(QUICK_EXTENSION);
    Some(probe.finish(genome, PointCloud::of(genome, seed).shape(&genome.camera)))
}

/// Points the camera at the whole flame. The picture's size stays.
pub fn frame(genome: &mut Genome, seed: u64) {
    PointCloud::of(genome, seed).frame(&mut genome.camera, Framing::Whole, false, seed);
}

/// Rounds to so many significant digits, so that genomes read well.
pub fn rounded(value: f64, digits: i32) -> f64 {
    if value.abs() < 1e-12 || !value.is_finite() {
        return if value.is_finite() { 0.0 } else { value };
    }
    // Whole powers of ten are exact, and their inverses are not.
    let places = digits - 1 - value.abs().log10().floor() as i32;
    let power = 10f64.powi(places.abs());
    if places >= 0 { (value * power).round() / power } else { (value / power).round() * power }
}

/// The value below which this share of `values` lies. Reorders them.
fn quantile(values: &mut [f32], share: f32) -> f32 {
    let Some(last) = values.len().checked_sub(1) else { return 0.0 };
    *values.select_nth_unstable_by((last as f32 * share) as usize, f32::total_cmp).1
}
