//! Shrinks the DCT coefficients of overlapping patches, and averages the patches.

use super::dct::{self, Patch, SIDE};
use super::plane::{Place, Plane};
use crate::simd::{BLOCK, Block, Lane, Mode, no_revectorise, vectorised};

/// The first pass keeps a coefficient that is more than this many standard deviations of the noise.
const THRESHOLD: f64 = 2.6;
/// The least variance, which is far below that of rounding to 16 bits.
const LEAST: f64 = 1e-13;
/// The weight of each row or column of a patch in the average, which hides the patches' edges.
const WINDOW: [f64; SIDE] = [0.34, 0.64, 0.87, 1.0, 1.0, 0.87, 0.64, 0.34];

/// The variance of the noise at each frequency, over its mean.
pub type Spectrum = [[f64; SIDE]; SIDE];

pub struct Shrinker<'a, M: Mode> {
    pub mode: M,
    pub noisy: &'a Plane<M>,
    /// An independent instance of the noise, apart from its scale.
    pub noise: &'a Plane<M>,
    /// Multiplies the variance of `noise`.
    pub scale: f64,
    pub spectrum: &'a Spectrum,
    /// Which row of the picture the planes start at, to within a multiple of `SIDE`.
    pub first_row: usize,
}

impl<M: Mode> Shrinker<'_, M> {
    /// Hard thresholding, or with a first estimate, Wiener filtering. The result is whole but for the
    /// `SIDE` rows at each end, and with an estimate twice that many.
    pub fn shrink(&self, estimate: Option<&Plane<M>>) -> Plane<M> {
        let mut sums = Plane::<M> { values: vec![0.0.into(); self.noisy.values.len()], ..*self.noisy };
        let mut weights = sums.clone();
        let spectrum = self.spectrum.map(|row| row.map(Lane::<M>::new));
        let window = WINDOW.map(|down| WINDOW.map(|across| Lane::<M>::new(down * across)));
        let (margin, step) = if estimate.is_some() { (SIDE, SIDE / 2) } else { (0, SIDE) };
        // Each row has its patches at another offset, which covers the offsets evenly with few patches.
        let places = (margin..=self.noisy.rows() - SIDE - margin).flat_map(|top| {
            let offsets = (3 * (self.first_row + top) % step..SIDE).step_by(step);
            let blocks = move |offset| (offset..self.noisy.patches * SIDE).step_by(BLOCK * SIDE);
            offsets.flat_map(blocks).map(move |left| Place { top, left })
        });
        let [mut patch, mut other] = [[[Block::<M>::splat(0.0); SIDE]; SIDE]; 2];
        for place in places {
            vectorised!(self.mode, {
                self.noise.load(place, &mut other);
                let level = variance(&other).map(|variance| (variance * self.scale).max(LEAST));
                self.noisy.load(place, &mut patch);
                let mut weight = Block::splat(1.0 / LEAST);
                if level.any(|level| level > 2.0 * LEAST) {
                    dct::forward(&mut patch);
                    let mean = patch[0][0];
                    let kept = match estimate {
                        None => threshold(&mut patch, level, &spectrum),
                        Some(estimate) => {
                            estimate.load(place, &mut other);
                            dct::forward(&mut other);
                            wiener(&mut patch, &other, level, &spectrum)
                        }
                    };
                    patch[0][0] = mean;
                    dct::inverse(&mut patch);
                    // A patch counts for less the more noise is left in it.
                    weight = kept.zip(level, |kept, level| 1.0 / ((kept + 1.0) * level));
                }
                sums.add(
                    place,
                    #[inline(always)]
                    |row, column| patch[row][column] * (weight * window[row][column]),
                );
                weights.add(
                    place,
                    #[inline(always)]
                    |row, column| weight * window[row][column],
                );
            });
        }
        vectorised!(self.mode, {
            sums.values
                .iter_mut()
                .zip(&weights.values)
                .for_each(|(sum, weight)| *sum = *sum / weight.max(1e-20));
        });
        sums
    }
}

#[inline(always)]
fn variance<M: Mode>(patch: &Patch<M>) -> Block<M> {
    let (mut sum, mut squares) = (Block::splat(0.0), Block::splat(0.0));
    for row in patch {
        no_revectorise();
        for &value in row {
            (sum, squares) = (sum + value, value.mul_add(value, squares));
        }
    }
    let count = (SIDE * SIDE) as f64;
    squares.zip(sum, |squares, sum| (squares - sum * sum * (1.0 / count)) * (1.0 / (count - 1.0)))
}

/// Returns the share of the noise that is kept, times the number of coefficients.
#[inline(always)]
fn threshold<M: Mode>(patch: &mut Patch<M>, level: Block<M>, spectrum: &[[Lane<M>; SIDE]; SIDE]) -> Block<M> {
    let (limit, mut kept) = (level * Lane::new(THRESHOLD * THRESHOLD), Block::splat(0.0));
    for (value, &share) in patch.as_flattened_mut().iter_mut().zip(spectrum.as_flattened()) {
        no_revectorise();
        let gain = value
            .zip(limit, |value, limit| if value * value > limit * share { 1.0.into() } else { 0.0.into() });
        (*value, kept) = (*value * gain, gain.mul_add(share, kept));
    }
    kept
}

/// Returns the same as [`threshold`].
#[inline(always)]
fn wiener<M: Mode>(
    patch: &mut Patch<M>,
    estimate: &Patch<M>,
    level: Block<M>,
    spectrum: &[[Lane<M>; SIDE]; SIDE],
) -> Block<M> {
    let mut kept = Block::splat(0.0);
    let pairs = patch.as_flattened_mut().iter_mut().zip(estimate.as_flattened());
    for ((value, estimate), &share) in pairs.zip(spectrum.as_flattened()) {
        no_revectorise();
        let gain =
            estimate.zip(level, |signal, level| signal * signal / signal.mul_add(signal, level * share));
        (*value, kept) = (*value * gain, (gain * gain).mul_add(share, kept));
    }
    kept
}

/// Measures the spectrum on patches of noise that do not overlap, each scaled to the same variance. The
/// spatial filter and density estimation make it far from flat.
pub fn spectrum<M: Mode>(mode: M, noise: &Plane<M>) -> Spectrum {
    let [mut patch, mut sums] = [[[Block::<M>::splat(0.0); SIDE]; SIDE]; 2];
    for top in (0..=noise.rows() - SIDE).step_by(SIDE) {
        for left in (0..noise.patches * SIDE).step_by(BLOCK * SIDE) {
            vectorised!(mode, {
                noise.load(Place { top, left }, &mut patch);
                let worth = variance(&patch).map(|variance| 1.0 / (variance.max(0.0) + 1e-7));
                dct::forward(&mut patch);
                for (sum, &value) in sums.as_flattened_mut().iter_mut().zip(patch.as_flattened()) {
                    no_revectorise();
                    *sum = (value * value).mul_add(worth, *sum);
                }
            });
        }
    }
    // Adding one patch of white noise keeps every share positive.
    let mut totals = sums.map(|row| row.map(|sums| sums.0.iter().map(|sum| sum.to_f64()).sum::<f64>() + 1.0));
    totals[0][0] = totals[0][1];
    let mean = totals.as_flattened().iter().sum::<f64>() / (SIDE * SIDE) as f64;
    totals.map(|row| row.map(|total| total / mean))
}
