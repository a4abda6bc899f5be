//! Motion blur by temporal sampling. See Draves and Reckase (2008), section 9.

use engine::genome::{Genome, Sampling, Shutter, TemporalFilter, Tone};
use engine::render::TemporalSample;

/// Making an instant costs as much as some thousands of samples, and too few instants show as
/// separate copies. With `sqrt(samples / BALANCE)` of them, both faults shrink as the samples grow.
const BALANCE: f64 = 2000.0;
const MIN_INSTANTS: usize = 8;
/// More steps than this trace the filter's curve no better.
const MAX_STEPS: usize = 20_000;

/// The flames to render into one picture. `flames_at` gives those of an instant, counted in frames
/// from `middle`, whose settings count.
pub fn temporal_samples(
    middle: &Genome,
    flames_at: impl Fn(f64) -> Vec<TemporalSample>,
) -> Vec<TemporalSample> {
    let samples = middle.sampling.quality * middle.camera.pixels() as f64;
    let affordable = ((samples / BALANCE).sqrt() as usize).max(MIN_INSTANTS);
    let instants = instants(middle.animation.shutter, middle.sampling.passes.max(1) as usize, affordable);
    let weighted = |(offset, weight): (f64, f64)| {
        flames_at(offset)
            .into_iter()
            .map(move |subframe| TemporalSample { weight: subframe.weight * weight, ..subframe })
    };
    instants.into_iter().flat_map(weighted).collect()
}

/// The renderer takes a blur's settings from its middle subframe. flam3 takes the exposure from the last
/// and the density estimation from the first, which shows where keyframes are close. So this inserts a
/// subframe of zero weight in the middle, with those settings.
pub fn tone_as_flam3(subframes: &mut Vec<TemporalSample>) {
    let [first, .., last] = &subframes[..] else { return };
    let middle = &subframes[subframes.len() / 2].genome;
    // Subframes are divided among passes by count, and colour models are rendered separately.
    if middle.sampling.passes > 1 || subframes.iter().any(|it| it.genome.colour_model != middle.colour_model)
    {
        return;
    }
    let Tone { gamma, vibrancy, background, .. } = middle.tone;
    let genome = Genome {
        tone: Tone { gamma, vibrancy, background, ..last.genome.tone.clone() },
        sampling: Sampling { estimator: first.genome.sampling.estimator, ..middle.sampling.clone() },
        ..last.genome.clone()
    };
    subframes.insert(subframes.len().div_ceil(2), TemporalSample { genome, weight: 0.0 });
}

/// Offsets and weights, in order, an equal number for each pass. These are flam3's steps, with
/// neighbours merged at their centre of weight if there are more than `affordable`.
fn instants(shutter: Shutter, passes: usize, affordable: usize) -> Vec<(f64, f64)> {
    let each_pass = (shutter.samples as usize).min(MAX_STEPS / passes).max(1);
    let steps = each_pass * passes;
    if steps == 1 || shutter.width == 0.0 {
        return vec![(0.0, 1.0)];
    }
    let count = (affordable / passes).clamp(1, each_pass) * passes;
    let merged = |group: usize| {
        let (mut subframe, mut total) = (0.0, 0.0);
        for step in group * steps / count..(group + 1) * steps / count {
            let weight = weight(shutter, step as f64, steps as f64).max(1e-12);
            subframe += weight * (step as f64 / (steps - 1) as f64 - 0.5);
            total += weight;
        }
        (shutter.width * subframe / total, total / steps as f64)
    };
    (0..count).map(merged).collect()
}

fn weight(shutter: Shutter, step: f64, steps: f64) -> f64 {
    match shutter.filter {
        TemporalFilter::Box => 1.0,
        // Three standard deviations to each side.
        TemporalFilter::Gaussian => (-4.5 * (2.0 * step / steps - 1.0).powi(2)).exp(),
        TemporalFilter::Exp if shutter.exponent >= 0.0 => ((step + 1.0) / steps).powf(shutter.exponent),
        TemporalFilter::Exp => (1.0 - step / steps).powf(-shutter.exponent),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn mean_and_deviation(instants: &[(f64, f64)]) -> [f64; 2] {
        let total: f64 = instants.iter().map(|instant| instant.1).sum();
        let subframe =
            |power| instants.iter().map(|(at, weight)| at.powi(power) * weight).sum::<f64>() / total;
        [subframe(1), (subframe(2) - subframe(1).powi(2)).sqrt()]
    }

    #[test]
    fn filters_have_their_textbook_mean_and_spread() {
        let cases = [
            (TemporalFilter::Box, 0.0, [0.0, (1.0f64 / 12.0).sqrt()]),
            (TemporalFilter::Gaussian, 0.0, [0.0, 0.98658 / 6.0]),
            (TemporalFilter::Exp, 1.0, [1.0 / 6.0, (1.0f64 / 18.0).sqrt()]),
            (TemporalFilter::Exp, -1.0, [-1.0 / 6.0, (1.0f64 / 18.0).sqrt()]),
        ];
        for (filter, exponent, expected) in cases {
            for affordable in [24, 5000] {
                let found = mean_and_deviation(&instants(
                    Shutter { filter, exponent, ..Shutter::default() },
                    1,
                    affordable,
                ));
                assert!((0..2).all(|i| (found[i] - expected[i]).abs() < 0.002), "{filter:?}: {found:?}");
            }
        }
    }

    #[test]
    fn a_few_samples_span_the_whole_shutter() {
        let shutter = Shutter { samples: 3, width: 2.0, ..Shutter::default() };
        assert_eq!(instants(shutter, 1, 100).iter().map(|it| it.0).collect::<Vec<_>>(), [-1.0, 0.0, 1.0]);
    }

    #[test]
    fn every_pass_gets_as_many_instants() {
        assert_eq!(instants(Shutter::default(), 7, 30).len(), 28);
        assert_eq!(instants(Shutter { samples: u32::MAX, ..Shutter::default() }, 50, 8).len(), 50);
    }
}
