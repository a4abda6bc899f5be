//! Special functions, after Abramowitz and Stegun, "Handbook of Mathematical Functions" (1964).

use std::f64::consts::{FRAC_PI_4, PI};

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
