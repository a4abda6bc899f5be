//! Log-density scaling, from a bin's count to a density at which 1 is full brightness. See Draves and
//! Reckase (2008), section 4.

use super::row::{Row, blocks, scaled};
use crate::genome::{Genome, Scaling};
use crate::simd::{Lane, Mode, vectorised};

/// flam3 multiplies its brightness by this constant.
const FLAM3_GAIN: f64 = 268.0 / 256.0;
/// The brightness at which the densest bin is full white, for scalings that are relative to it.
const FULL_BRIGHTNESS: f64 = 4.0;

/// `gain * curve(count * rate)`.
pub struct Density {
    curve: Curve,
    gain: f64,
    rate: f64,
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
                (Curve::Log, brightness * FLAM3_GAIN, (bins_a_unit.powi(2) / samples.max(1.0)).min(1e25))
            }
            Scaling::RelativeLog => (Curve::Log, brightness / FULL_BRIGHTNESS / densest.ln_1p(), 1.0),
            Scaling::Linear => relative(1.0),
            Scaling::Root(degree) => relative(1.0 / degree),
            Scaling::Binary => relative(0.0),
        };
        Self { curve, gain, rate }
    }

    /// Scales each bin so that its count becomes its density.
    pub fn apply<M: Mode>(&self, mode: M, row: &mut Row<M>) {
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
            let mut planes = row.borrow();
            for at in blocks(width) {
                if planes.is_lit(at) {
                    let bins = planes.load(at);
                    let factor = bins[3].map(
                        #[inline(always)]
                        |count| curve(count * rate) * gain / count.max(1e-9),
                    );
                    planes.store(at, scaled(bins, factor));
                }
            }
        });
    }
}
