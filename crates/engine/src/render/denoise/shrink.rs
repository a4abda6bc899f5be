//! Shrinks the DCT coefficients of overlapping patches, and averages the patches.

use super::dct::{self, Patch, SIDE};
use super::plane::{Place, Plane};
use crate::simd::{BLOCK, Block, Lane, Mode, no_revectorise, vectorised};

/// A coefficient is dropped where the power around it is less than this many times that of the noise.
const THRESHOLD: f64 = 1.6;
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
    /// The result, in `sums`, is whole but for the `SIDE` rows at each end.
    pub fn shrink(&self, sums: &mut Plane<M>, weights: &mut Plane<M>) {
        sums.values.fill(0.0.into());
        weights.values.fill(0.0.into());
        let spectrum = self.spectrum.map(|row| row.map(Lane::<M>::new));
        let whitening = self.spectrum.map(|row| row.map(|share| Lane::<M>::new(1.0 / share)));
        let window = WINDOW.map(|down| WINDOW.map(|across| Lane::<M>::new(down * across)));
        // Each row has its patches at another offset, which covers the offsets evenly with few patches.
        let places = (0..=self.noisy.rows() - SIDE).flat_map(|top| {
            let lefts = 3 * (self.first_row + top) % SIDE..self.noisy.patches * SIDE;
            lefts.step_by(BLOCK * SIDE).map(move |left| Place { top, left })
        });
        let mut patches = Aligned([[[Block::<M>::splat(0.0); SIDE]; SIDE]; 2]);
        for place in places {
            vectorised!(self.mode, {
                let [patch, other] = &mut patches.0;
                self.noise.load(place, other);
                let level = variance(other).map(|variance| (variance * self.scale).max(LEAST));
                self.noisy.load(place, patch);
                let mut weight = Block::splat(1.0 / LEAST);
                if level.any(|level| level > 2.0 * LEAST) {
                    dct::forward(patch);
                    powers_across(patch, &whitening, other);
                    let kept = attenuate(patch, other, level, &spectrum);
                    dct::inverse(patch);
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
    }
}

/// No block of it straddles two cache lines.
#[repr(align(64))]
struct Aligned<T>(T);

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

/// Sums each coefficient's whitened power with those of the two beside it. The mean takes no part.
#[inline(always)]
fn powers_across<M: Mode>(patch: &Patch<M>, whitening: &[[Lane<M>; SIDE]; SIDE], sums: &mut Patch<M>) {
    for row in 0..SIDE {
        no_revectorise();
        for column in 0..SIDE {
            no_revectorise();
            sums[row][column] = patch[row][column] * patch[row][column] * whitening[row][column];
        }
    }
    sums[0][0] = (sums[0][1] + sums[1][0]) * Lane::new(0.5);
    for row in sums {
        let (mut before, mut own) = (row[0], row[0]);
        for column in 0..SIDE {
            no_revectorise();
            let after = row[(column + 1).min(SIDE - 1)];
            (row[column], before, own) = (before + own + after, own, after);
        }
    }
}

/// A Wiener filter that takes the signal's power from the three by three coefficients around each, as in Mihcak,
/// Kozintsev, Ramchandran and Moulin (1999). Returns the share of the noise that is kept, times the number of
/// coefficients.
#[inline(always)]
fn attenuate<M: Mode>(
    patch: &mut Patch<M>,
    across: &Patch<M>,
    level: Block<M>,
    spectrum: &[[Lane<M>; SIDE]; SIDE],
) -> Block<M> {
    let (mean, limit, mut kept) = (patch[0][0], level * Lane::new(9.0 * THRESHOLD), Block::splat(0.0));
    for row in 0..SIDE {
        let (above, below) = (&across[row.saturating_sub(1)], &across[(row + 1).min(SIDE - 1)]);
        for column in 0..SIDE {
            no_revectorise();
            let power = above[column] + across[row][column] + below[column];
            let gain = power.zip(limit, |power, limit| 1.0 - limit / power.max(limit));
            patch[row][column] = patch[row][column] * gain;
            kept = (gain * gain).mul_add(spectrum[row][column], kept);
        }
    }
    patch[0][0] = mean;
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
