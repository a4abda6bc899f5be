//! The special functions against their integrals.

use std::f64::consts::PI;

use flamebreed_kernels::variation::special::*;

#[test]
fn j1_is_bessels_integral() {
    for x in [-20.0, -3.0, 0.0, 0.5, 7.0, 13.9, 14.1, 60.0] {
        let at = |step: i32| (f64::from(step) + 0.5) * PI / 400.0;
        let integral = (0..400).map(|step| (at(step) - x * at(step).sin()).cos()).sum::<f64>() / 400.0;
        assert!((bessel_j1(x) - integral).abs() < 1e-8, "{x}");
    }
}

#[test]
fn sn_inverts_the_elliptic_integral() {
    for complement in [-0.5, 0.0, 0.01, 0.25, 1.0, 2.0] {
        let slope = |t: f64| 1.0 / (1.0 - (1.0 - complement) * t.sin().powi(2)).sqrt();
        let u =
            (0..2000).map(|step| slope((f64::from(step) + 0.5) * 0.8 / 2000.0)).sum::<f64>() * 0.8 / 2000.0;
        assert!((jacobi_sn(u, complement) - 0.8f64.sin()).abs() < 1e-6, "{complement}");
    }
}
