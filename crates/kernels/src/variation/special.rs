//! Special functions, after Abramowitz and Stegun, "Handbook of Mathematical Functions" (1964).

use std::f64::consts::{FRAC_PI_4, PI, TAU};

use crate::simd::{Lane, Mode, Pair};

/// Jacobi's `sn(u | 1 - complement)`, by the arithmetic-geometric mean (16.4, and 16.11 above 1).
pub fn jacobi_sn(u: f64, complement: f64) -> f64 {
    const STEPS: usize = 6;
    if complement == 0.0 {
        return u.tanh();
    } else if complement < 0.0 {
        let modulus = (1.0 - complement).sqrt();
        return jacobi_sn(u * modulus, -complement / (1.0 - complement)) / modulus;
    }
    let (mut a, mut b) = (1.0, complement.sqrt());
    let ratios = [(); STEPS].map(|()| {
        let ratio = (a - b) / (a + b);
        (a, b) = ((a + b) / 2.0, (a * b).sqrt());
        ratio
    });
    let descend = |angle: f64, ratio: &f64| (angle + (ratio * angle.sin()).asin()) / 2.0;
    ratios.iter().rev().fold(f64::from(1 << STEPS) * a * u, descend).sin()
}

/// The Bessel function `J1`, by its power series (9.1.10) and Hankel's expansion (9.2.5).
pub fn bessel_j1(x: f64) -> f64 {
    let size = x.abs();
    if size < 14.0 {
        let (mut term, mut sum) = (x / 2.0, 0.0);
        for k in 1..32 {
            sum += term;
            term *= -x * x / f64::from(4 * k * (k + 1));
        }
        return sum;
    }
    // The terms go in turn to P, Q, -P and -Q.
    let (mut term, mut sums) = (1.0, [0.0; 4]);
    for k in 0..12 {
        sums[k % 4] += term;
        term *= (4.0 - ((2 * k + 1) as f64).powi(2)) / ((k + 1) as f64 * 8.0 * size);
    }
    let (sin, cos) = (size - 3.0 * FRAC_PI_4).sin_cos();
    (2.0 / (PI * size)).sqrt() * ((sums[0] - sums[2]) * cos - (sums[1] - sums[3]) * sin) * x.signum()
}

/// Jacobi's `sn`, `cn` and `dn` of `(u | 1 - complement)`, by six of Gauss's transformations (16.12, and
/// 16.11 above 1).
#[inline(always)]
pub fn jacobi<M: Mode>(u: Lane<M>, complement: Lane<M>) -> [Lane<M>; 3] {
    let stretch = (1.0 - complement).max(1.0).sqrt();

    // Shrink the modulus until the functions are circular.
    let mut root = complement.abs().max(1e-12).sqrt() / stretch;
    let mut angle = u * stretch;
    let mut moduli = [Lane::new(0.0); 6];
    unrolled!(for step in [0, 1, 2, 3, 4, 5] {
        moduli[step] = (1.0 - root) / (1.0 + root);
        angle = angle * (1.0 + root) * 0.5;
        root = root.sqrt() * 2.0 / (1.0 + root);
    });

    // Climb back.
    let (mut sn, mut cn) = angle.sin_cos();
    let mut dn = root;
    unrolled!(for step in [5, 4, 3, 2, 1, 0] {
        let part = moduli[step] * sn.square();
        let shrink = 1.0 / (1.0 + part);
        sn = sn * (1.0 + moduli[step]) * shrink;
        cn = cn * dn * shrink;
        dn = (1.0 - part) * shrink;
    });
    if complement < 0.0 { [sn / stretch, dn, cn] } else { [sn, cn, dn] }
}

/// The elliptic integral of the first kind, for the amplitude that has this unit vector. It is Carlson's
/// `RF`, by duplication and a series (Carlson, "Numerical computation of real or complex elliptic
/// integrals", 1995).
#[inline(always)]
pub fn incomplete_elliptic<M: Mode>(amplitude: Pair<M>, parameter: Lane<M>) -> Lane<M> {
    let mut terms = [amplitude.x.square(), 1.0 - parameter * amplitude.y.square(), Lane::new(1.0)];
    unrolled!(for _ in [0, 1, 2, 3, 4] {
        let [x, y, z] = [terms[0].sqrt(), terms[1].sqrt(), terms[2].sqrt()];
        let shift = x * y + y * z + z * x;
        terms = [(terms[0] + shift) * 0.25, (terms[1] + shift) * 0.25, (terms[2] + shift) * 0.25];
    });
    let mean = (terms[0] + terms[1] + terms[2]) * (1.0 / 3.0);
    let [x, y] = [1.0 - terms[0] / mean, 1.0 - terms[1] / mean];
    amplitude.y * (1.0 + ((x + y).square() - x * y) * 0.1) / mean.sqrt()
}

/// The error function, to within 2e-7 (7.1.26).
#[inline(always)]
pub fn erf<M: Mode>(x: Lane<M>) -> Lane<M> {
    let t = 1.0 / x.abs().mul_add(0.327_591_1, 1.0);
    let mut sum = Lane::new(0.0);
    unrolled!(for term in [1.061_405_429, -1.453_152_027, 1.421_413_741, -0.284_496_736, 0.254_829_592] {
        sum = (sum + term) * t;
    });
    (1.0 - sum * (-x.square()).max(-60.0).exp()).copysign(x)
}

/// The logarithm of the gamma function above zero, by Stirling's series four steps further on (6.1.41).
#[inline(always)]
pub fn ln_gamma<M: Mode>(x: Lane<M>) -> Lane<M> {
    let far = x + 4.0;
    let small = 1.0 / far.square();
    let series = small.mul_add(1.0 / 1260.0, -1.0 / 360.0).mul_add(small, 1.0 / 12.0) / far;
    let steps = x * (x + 1.0) * small * ((x + 2.0) * (x + 3.0) * small);
    (x - 0.5) * far.ln() - far + series - steps.ln() + 0.5 * TAU.ln()
}
