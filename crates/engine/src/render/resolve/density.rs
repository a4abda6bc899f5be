//! Log-density scaling, from a bin's count to a density at which 1 is full brightness. See Draves and
//! Reckase (2008), section 4.

use super::row::{Row, blocks, scaled};
use crate::genome::{Genome, Scaling, Tone};
use crate::simd::{Lane, Mode, vectorised};

/// The brightness at which the densest bin is full white, for scalings that are relative to it.
const FULL_BRIGHTNESS: f64 = 4.0;

/// `gain * curve(count * rate) + lift / (count + 1)`.
pub struct Density {
    curve: Curve,
    gain: f64,
    rate: f64,
    lift: f64,
    /// Multiplies red, green and blue.
    colour_gain: [f64; 3],
}

#[derive(Clone, Copy)]
enum Curve {
    Log,
    Power(f64),
}

impl Density {
    pub fn new(genome: &Genome, samples: f64, densest: f64) -> Self {
        let (brightness, densest) = (genome.tone.brightness.min(1e20), densest.max(1e-20));
        let relative = |power| (Curve::Power(power), brightness / FULL_BRIGHTNESS, 1.0 / densest);
        let (curve, gain, rate) = match genome.tone.scaling {
            Scaling::Log => {
                // The share of all samples for each unit of the plane's area.
                let bins_a_unit = genome.camera.scale * f64::from(genome.sampling.supersample);
                let (rate, contrast) = (bins_a_unit.powi(2) / samples.max(1.0), genome.tone.contrast);
                (Curve::Log, brightness * Tone::LOG_GAIN * contrast, (rate / contrast).min(1e25))
            }
            Scaling::RelativeLog => (Curve::Log, brightness / FULL_BRIGHTNESS / densest.ln_1p(), 1.0),
            Scaling::Linear => relative(1.0),
            Scaling::Root(degree) => relative(1.0 / degree),
            Scaling::Binary => relative(0.0),
        };
        debug_assert!(gain >= 0.0 && rate >= 0.0, "density never falls as the count grows");
        let bins = genome.camera.pixels() as f64 * f64::from(genome.sampling.supersample).powi(2);
        let lift = genome.tone.lift * bins / samples.max(1.0);
        Self { curve, gain, rate, lift, colour_gain: genome.tone.colour_gain() }
    }

    /// Scales each bin so that its count becomes its density.
    pub fn apply<M: Mode>(&self, mode: M, row: &mut Row<M>) {
        debug_assert!(row.values(3).iter().all(|&count| count >= 0.0), "counts are not negative");
        for (plane, &gain) in self.colour_gain.iter().enumerate().filter(|(_, gain)| **gain != 1.0) {
            let gain = Lane::<M>::new(gain);
            vectorised!(mode, row.planes[plane].iter_mut().for_each(|sum| *sum = *sum * gain));
        }
        match self.curve {
            Curve::Log => self.apply_curve(mode, row, Lane::ln_1p),
            Curve::Power(power) => self.apply_curve(
                mode,
                row,
                #[inline(always)]
                |count| count.pow(power.into()),
            ),
        }
    }

    fn apply_curve<M: Mode>(&self, mode: M, row: &mut Row<M>, curve: impl Fn(Lane<M>) -> Lane<M>) {
        vectorised!(mode, {
            let (gain, rate, width) = (Lane::<M>::new(self.gain), Lane::<M>::new(self.rate), row.width);
            let (lift, mut planes) = (Lane::<M>::new(self.lift), row.borrow());
            for at in blocks(width) {
                if planes.is_lit(at) {
                    let bins = planes.load(at);
                    let mut density = bins[3].map(
                        #[inline(always)]
                        |count| curve(count * rate) * gain,
                    );
                    if lift != 0.0 {
                        density = density + bins[3].map(|count| lift / (count + 1.0));
                    }
                    let factor = density.zip(bins[3], |density, count| density / count.max(1e-9));
                    planes.store(at, scaled(bins, factor));
                }
            }
        });
    }
}
