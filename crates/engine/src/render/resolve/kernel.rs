//! The spatial filter's kernels: their shapes, and the weights that they give to bins.

use std::f64::consts::{LOG10_E, PI};

use crate::genome::{FilterShape, Sampling};

fn sinc(x: f64) -> f64 {
    if x == 0.0 { 1.0 } else { (PI * x).sin() / (PI * x) }
}

/// The cubics of Mitchell and Netravali, "Reconstruction Filters in Computer Graphics" (1988).
fn cubic(x: f64, b: f64, c: f64) -> f64 {
    let terms = match x < 1.0 {
        true => [12.0 - 9.0 * b - 6.0 * c, 12.0 * b + 6.0 * c - 18.0, 0.0, 6.0 - 2.0 * b],
        false => [-b - 6.0 * c, 6.0 * b + 30.0 * c, -12.0 * b - 48.0 * c, 8.0 * b + 24.0 * c],
    };
    terms.iter().fold(0.0, |sum, term| sum * x + term)
}

/// JWildfire's flat-topped kernels. They reach 0 before `x` is 1.
fn sine_power(x: f64, power: f64) -> f64 {
    (4.0 * x.powf(power * LOG10_E) - 1.0).min(1.0).acos()
}

/// As in flam3, the Gaussian and the windowed sincs are not cut off, and Lanczos is windowed twice.
fn height(shape: FilterShape, x: f64) -> f64 {
    use FilterShape::*;
    let (x, cos) = (x.abs(), (PI * x).cos());
    match shape {
        Gaussian => (-2.0 * x * x).exp(),
        Blackman => sinc(x) * (0.42 + 0.5 * cos + 0.08 * (2.0 * PI * x).cos()),
        Hanning => sinc(x) * (0.5 + 0.5 * cos),
        Hamming => sinc(x) * (0.54 + 0.46 * cos),
        _ if x > shape.support() => 0.0,
        Box | Nearest => 1.0,
        Triangle => 1.0 - x,
        Hermite => (2.0 * x - 3.0) * x * x + 1.0,
        Bell | Quadratic if x < 0.5 => 0.75 - x * x,
        Bell | Quadratic => 0.5 * (x - 1.5).powi(2),
        Bspline => cubic(x, 1.0, 0.0),
        Mitchell => cubic(x, 1.0 / 3.0, 1.0 / 3.0),
        MitchellSmooth => cubic(x, 0.42, 0.29),
        SinePow5 => sine_power(x, 5.0),
        SinePow10 => sine_power(x, 10.0),
        SinePow15 => sine_power(x, 15.0),
        Catrom => cubic(x, 0.0, 0.5),
        Lanczos2 | Lanczos3 => sinc(x) * sinc(x / shape.support()).powi(2),
    }
}

/// Where a kernel's taps lie along one axis, in the units of its shape. They are centred on the pixel, so
/// their number is odd if the supersample is.
fn places(shape: FilterShape, radius: f64, sampling: &Sampling) -> Vec<f64> {
    let supersample = sampling.supersample as usize;
    if shape == FilterShape::Nearest {
        return (0..supersample).map(|bin| bin as f64).collect();
    }
    let span = 2.0 * shape.support() * supersample as f64 * radius;
    // A radial filter spans whole bins, as in JWildfire, and one that spans none sums the pixel's own.
    let span = if sampling.filter.radial { span.floor() } else { span };
    if sampling.filter.radial && span == 0.0 {
        return vec![0.0; supersample];
    }
    let count = span as usize + 1;
    let count = count + (count + supersample) % 2;
    let stretch = if span > 0.0 { shape.support() * count as f64 / span } else { 1.0 };
    (0..count).map(|tap| ((2 * tap + 1) as f64 / count as f64 - 1.0) * stretch).collect()
}

/// The shapes and radii that filter the colours and the density.
fn kernels(sampling: &Sampling) -> [(FilterShape, f64); 2] {
    let filter = sampling.filter;
    let colour = (filter.shape, filter.radius);
    [
        colour,
        if filter.density_radius > 0.0 { (FilterShape::Gaussian, filter.density_radius) } else { colour },
    ]
}

/// How many bins a pixel reads along each axis.
pub fn side(sampling: &Sampling) -> usize {
    kernels(sampling).iter().map(|&(shape, radius)| places(shape, radius, sampling).len()).fold(1, usize::max)
}

/// How many bins the filter reaches past each side of the pixel.
pub fn overhang(sampling: &Sampling) -> isize {
    (side(sampling) as isize - sampling.supersample as isize) / 2
}

fn normalised(mut weights: Vec<f64>) -> Vec<f64> {
    // A filter much narrower than a bin can miss them all.
    if weights.iter().sum::<f64>().abs() < 1e-100 {
        weights.fill(1.0);
    }
    let total: f64 = weights.iter().sum();
    weights.iter_mut().for_each(|weight| *weight /= total);
    debug_assert!((weights.iter().sum::<f64>() - 1.0).abs() < 1e-6, "a filter conserves light");
    weights
}

/// The weights of the bins along one axis of a pixel, which sum to 1.
pub fn separable(sampling: &Sampling) -> Vec<f64> {
    let (shape, radius) = (sampling.filter.shape, sampling.filter.radius);
    normalised(places(shape, radius, sampling).into_iter().map(|place| height(shape, place)).collect())
}

/// For the colours and for the density: each bin's row and column in the pixel's window, and its weight.
/// The weights sum to 1, and those that are 0 are left out.
pub fn radial(sampling: &Sampling) -> [Vec<([usize; 2], f64)>; 2] {
    kernels(sampling).map(|(shape, radius)| {
        let places = places(shape, radius, sampling);
        let margin = (side(sampling) - places.len()) / 2;
        let taps = (0..places.len().pow(2)).map(|tap| [tap / places.len(), tap % places.len()]);
        let heights = taps.clone().map(|[row, column]| height(shape, places[row].hypot(places[column])));
        let weighted = taps.map(|tap| tap.map(|at| at + margin)).zip(normalised(heights.collect()));
        weighted.filter(|(_, weight)| *weight != 0.0).collect()
    })
}
