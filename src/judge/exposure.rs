//! Auto exposure: sets brightness and gamma from quantiles of the histogram.

use super::{quantile, rounded};
use crate::genome::{Genome, Scaling, Tone};

/// How bright the middle of the lit area and its highlights should come out, where 1 is white.
const MIDTONE: f32 = 0.36;
const HIGHLIGHT: f32 = 0.88;
const GAMMAS: [f32; 2] = [1.5, 4.5];

/// The tone for `bins`, which `genome` has filled to this `quality`. A `gain` of 1 is the usual brightness.
pub fn metered(genome: &Genome, bins: &[[f32; 4]], quality: f64, gain: f32) -> Tone {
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
    let [midtone, highlight] =
        [MIDTONE, HIGHLIGHT].map(|wanted| gain * wanted / (paint.max(0.2) * 0.6).sqrt());

    let area = genome.camera.pixels() as f64 / genome.camera.scale.powi(2);
    let mut density =
        |share| (quantile(&mut counts, share) / (area * quality) as f32).ln_1p() * 268.0 / 256.0;
    let (middle, high) = (density(0.5), density(0.98));
    let gamma = ((high / middle).ln() / (highlight / midtone).ln()).clamp(GAMMAS[0], GAMMAS[1]);
    // Where gamma cannot satisfy both, they share the error.
    let brightness = (highlight.powf(gamma) / high * midtone.powf(gamma) / middle).sqrt();
    if brightness.is_finite() {
        tone.gamma = rounded(gamma.into(), 2);
        tone.brightness = rounded(brightness.into(), 2);
    }
    tone
}
