//! Sets brightness and gamma from the histogram, as a camera's light meter would.

use super::{quantile, rounded};
use crate::genome::{Genome, Scaling, Tone};

/// How bright the middle of the lit area and its highlights should come out, from 0 to 1.
const MIDTONE: f32 = 0.4;
const HIGHLIGHT: f32 = 1.02;
const GAMMAS: [f32; 2] = [1.5, 3.8];

/// The tone for `bins`, which `genome` has filled to this `quality`.
pub fn metered(genome: &Genome, bins: &[[f32; 4]], quality: f64) -> Tone {
    let mut tone = genome.tone.clone();
    let mut counts: Vec<f32> = bins.iter().map(|bin| bin[3]).filter(|&count| count > 0.0).collect();
    if counts.is_empty() || tone.scaling != Scaling::Log {
        return tone;
    }
    // Stray samples are not part of the subject.
    let floor = quantile(&mut counts, 0.9) / 40.0;
    counts.retain(|&count| count >= floor);
    let area = genome.camera.pixels() as f64 / genome.camera.scale.powi(2);
    let mut density =
        |share| (quantile(&mut counts, share) / (area * quality) as f32).ln_1p() * 268.0 / 256.0;
    let (middle, high) = (density(0.5), density(0.98));
    let gamma = ((high / middle).ln() / (HIGHLIGHT / MIDTONE).ln()).clamp(GAMMAS[0], GAMMAS[1]);
    // Where gamma cannot satisfy both, they share the error.
    let brightness = (HIGHLIGHT.powf(gamma) / high).powf(0.7) * (MIDTONE.powf(gamma) / middle).powf(0.3);
    if brightness.is_finite() {
        tone.gamma = rounded(gamma.into(), 2);
        tone.brightness = rounded(brightness.into(), 2);
    }
    tone
}
