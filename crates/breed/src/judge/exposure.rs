//! Auto exposure: sets brightness and gamma from quantiles of the histogram.

use engine::genome::{Genome, Scaling, Tone};

use super::{quantile, rounded};

/// What metering aims for.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Metering {
    /// The levels of the lit area's median and 98th percentile, where 1 is white or opaque.
    pub levels: [f32; 2],
    /// The range that gamma is kept in.
    pub gammas: [f32; 2],
    /// Whether the levels are light, so that dark colours get more exposure. Otherwise they are opacity.
    pub is_light: bool,
}

impl Metering {
    /// Light on a dark ground.
    pub const GLOW: Self = Self { levels: [0.36, 0.88], gammas: [1.5, 4.5], is_light: true };

    /// Aims so many times higher.
    #[must_use]
    pub fn times(self, gain: f32) -> Self {
        Self { levels: self.levels.map(|level| level * gain), ..self }
    }
}

/// The tone for `bins`, which `genome` has filled to this `quality`.
pub fn metered(genome: &Genome, bins: &[[f32; 4]], quality: f64, metering: Metering) -> Tone {
    let mut tone = genome.tone.clone();
    let mut counts: Vec<f32> =
        bins.iter().step_by(5).map(|bin| bin[3]).filter(|&count| count > 0.0).collect();
    if counts.is_empty() || tone.scaling != Scaling::Log {
        return tone;
    }
    // Stray samples are not part of the subject.
    let floor = quantile(&mut counts, 0.9) / 40.0;
    counts.retain(|&count| count >= floor);
    // Dark colours need more light, but not so much that they stop being dark.
    let subject = bins.iter().step_by(5).filter(|bin| bin[3] >= floor);
    let paint =
        subject.map(|&[r, g, b, _]| (r + g + b + r.max(g).max(b)) / 4.0).sum::<f32>() / counts.len() as f32;
    let dimming = if metering.is_light { (paint.max(0.2) * 0.6).sqrt() } else { 1.0 };
    let [midtone, highlight] = metering.levels.map(|wanted| wanted / dimming);

    let area = genome.camera.pixels() as f64 / genome.camera.scale.powi(2);
    let (samples, contrast) = ((area * quality) as f32, tone.contrast as f32);
    let mut density = |share| {
        (quantile(&mut counts, share) / samples / contrast).ln_1p() * contrast * Tone::LOG_GAIN as f32
    };
    let (middle, high) = (density(0.5), density(0.98));
    let [min, max] = metering.gammas;
    let gamma = ((high / middle).ln() / (highlight / midtone).ln()).clamp(min, max);
    // Where gamma cannot satisfy both, they share the error.
    let brightness = (highlight.powf(gamma) / high * midtone.powf(gamma) / middle).sqrt();
    if brightness.is_finite() {
        tone.gamma = rounded(gamma.into(), 2);
        tone.brightness = rounded(brightness.into(), 2);
    }
    tone
}
