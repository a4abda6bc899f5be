//! Exponentials, inverse hyperbolic functions and special functions.

use std::f64::consts::{FRAC_1_PI, FRAC_2_PI, FRAC_PI_2, GOLDEN_RATIO, PI, TAU};

use super::complex::to_elliptic;
use crate::variation::kind::{APO, EMBER, JWF};
use crate::variation::maths::{TINY, nonzero};
use crate::variation::special::{erf, incomplete_elliptic, jacobi, ln_gamma};

variations! {
    family 23;

    Exp2 "exp2" [] {EMBER} |p, _| (p * PI).exp();

    // A complex number to the power of the point.
    Expo "expo" [] {EMBER} (real = -1.0, [-2.0, 2.0]; imaginary = 1.0, [0.3, 2.0])
    where (growth = nonzero(real.hypot(imaginary)).ln(); turn = imaginary.atan2(real))
    |p, _| (p * Pair::new(growth, turn)).exp();

    Fibonacci "fibonacci" [] {EMBER} |p, _| binet(p, 1.0.into());

    Fibonacci2 "fibonacci2" [] {EMBER, JWF} (sc = 1.0, [0.5, 1.5]; sc2 = 1.0, [0.2, 1.0])
    |p, _| binet(p, sc2) * sc;

    FociP "foci_p" [] {EMBER} (c1 = 0.5, [0.3, 1.0]; c2 = 0.5, [0.3, 1.0]) |p, _| foci(p, c1, c2);

    // `foci_p`, disturbed after the weight in one of six ways.
    Dragonfire "dragonfire" [] {EMBER} (
        c1 = 0.5, [0.3, 1.0]; c2 = 0.25, [0.1, 0.6]; mode as "fuzzyMode" = 0.0, [0.0, 6.0] whole;
        radius as "fuzzyRadius" = 1.0, [0.1, 1.0];
        easing as "fuzzyInterpolationMode" = 0.0, [0.0, 2.0] whole;
        position as "fuzzyInterpolationPosition" = 1.0, [0.1, 1.0];
        rate as "logScalarFuzzy" = TAU, [1.0, 7.0]; gain as "adjustedFuzzyScalar" = 0.5, [0.2, 0.6]
    ) where (
        mode = mode.floor();
        blend = match easing as i32 {
            ..=0 => 1.0,
            1 => position,
            2 => (1.0 - (position * PI).cos()) * gain,
            3 => (1.0 - (position * PI).tan()) * gain,
            4 => (1.0 - (position * PI).sinh()) * gain,
            _ => (1.0 - (position * PI).asinh()) * gain,
        };
        // From mode 4 on, a coordinate takes one of two steps.
        x_above = [radius, radius.exp(), radius.sin().exp()][((mode - 4.0) as usize).min(2)];
        x_below = [-radius, (-radius).exp(), (-radius).sin().exp()][((mode - 4.0) as usize).min(2)];
        y_above = if mode < 6.0 { x_above } else { radius.cos().exp() };
        y_below = if mode < 6.0 { x_below } else { y_above }
    ) |p, at| {
        let plain = foci(p, c1, c2 / c1) * at.weight;
        let x = fuzzed(plain.x, mode, rate, [x_above, x_below]);
        let y = fuzzed(plain.y, mode, rate, [y_above, y_below]);
        (if mode < 1.0 { plain } else { plain + (Pair::new(x, y) - plain) * blend }) / at.weight
    };

    Arcsinh "arcsinh" [] {EMBER, JWF} |p, _| asinh(p) * FRAC_2_PI;

    Arccsch "arccsch" [] {APO.no_z()} |p, _| asinh(p.inverse()) * FRAC_2_PI;

    Arctanh "arctanh" [] {EMBER.lacks(&["gain"]), JWF.lacks(&["gain"]).defaults(&[("gain", 2.0)])}
    (gain = 1.0, [1.0, 2.0]) |p, _| (Pair::real(1.0) + p).over(Pair::real(1.0) - p).ln() * (gain * FRAC_1_PI);

    Arcsech "arcsech" [] {EMBER} |p, _| to_elliptic(p.inverse()) * FRAC_1_PI;

    // Its two halves change places, by a step that is not weighted.
    Arcsech2 "arcsech2" [] {EMBER, JWF} |p, at| {
        let plain = to_elliptic(p.inverse()) * FRAC_2_PI;
        let side = (plain.y * at.weight).sign();
        Pair::new(-plain.x * side, plain.y - side / at.weight)
    };

    // In Jacobi's three functions, `k` is the complement of the parameter along x, and the parameter
    // itself in the divisor.
    JacSn "jac_sn" [] {EMBER, JWF} (k = 0.5, [0.1, 0.9]) where (k = k.clamp(-1.0, 1.0)) |p, _| {
        let ([sn, cn, dn], [sn_y, cn_y, dn_y], divisor) = jacobi_parts(p, k);
        Pair::new(sn * dn_y, cn * dn * cn_y * sn_y) / divisor
    };

    JacCn "jac_cn" [] {EMBER, JWF} (k = 0.5, [0.1, 0.9]) where (k = k.clamp(-1.0, 1.0)) |p, _| {
        let ([sn, cn, dn], [sn_y, cn_y, dn_y], divisor) = jacobi_parts(p, k);
        Pair::new(cn * cn_y, -dn * sn * dn_y * sn_y) / divisor
    };

    JacDn "jac_dn" [] {EMBER, JWF} (k = 0.5, [0.1, 0.9]) where (k = k.clamp(-1.0, 1.0)) |p, _| {
        let ([sn, cn, dn], [sn_y, cn_y, dn_y], divisor) = jacobi_parts(p, k);
        Pair::new(dn * cn_y * dn_y, -cn * sn * sn_y * k) / divisor
    };

    // The elliptic integral of the first kind at a complex amplitude (Abramowitz and Stegun, 17.4.11).
    JacElk "jac_elk" [] {JWF} (k = 0.5, [0.1, 0.9]) where (k = nonzero(k.clamp(-1.0, 1.0))) |p, _| {
        let (sin, cos) = p.x.sin_cos();
        // The quadratic is multiplied by the squared sine, and its root found without cancellation.
        let half = (cos.square() + k * p.y.sinh_cosh().0.square() - (1.0 - k) * sin.square()) * 0.5;
        let product = (1.0 - k) * (sin * cos).square();
        let spread = (half.square() + product).sqrt();
        let root = if half >= 0.0 { half + spread } else { product / (spread - half) };
        let rise = ((root / (cos.square() + TINY) - 1.0) / k).abs().sqrt();
        Pair::new(
            incomplete_elliptic(Pair::new(root.sqrt(), sin.abs()).unit(), k) * p.x.sign(),
            incomplete_elliptic(Pair::new(1.0, rise).unit(), 1.0 - k) * p.y.sign(),
        )
    };

    Erf "erf" [] {EMBER, JWF} |p, _| Pair::new(erf(p.x), erf(p.y));

    // `erf` near each axis's zero, and an inversion beyond.
    Xerf "xerf" [READS_Z WRITES_Z] {EMBER, JWF} |p, at| {
        let square = p.with_z(at.z).r2();
        Triple::new(near_erf(p.x, square), near_erf(p.y, square), near_erf(at.z, square))
    };

    Gamma "gamma" [] {EMBER, JWF} |p, _| Pair::new(ln_gamma(p.r()), p.phi());
}

/// Binet's formula for the Fibonacci numbers, with both terms' growth scaled.
#[inline(always)]
fn binet<M: Mode>(p: Pair<M>, growth: Lane<M>) -> Pair<M> {
    let rising = p * GOLDEN_RATIO.ln();
    let falling = -p * Pair::new(GOLDEN_RATIO.ln(), PI);
    (rising.scaled(growth, 1.0).exp() - falling.scaled(growth, 1.0).exp()) * 0.2f64.sqrt()
}

/// flam3's `foci`, with a gain for each of its two exponentials.
#[inline(always)]
fn foci<M: Mode>(p: Pair<M>, rising: Lane<M>, falling: Lane<M>) -> Pair<M> {
    let growth = p.x.exp();
    let (sin, cos) = p.y.sin_cos();
    Pair::new(rising * growth - falling / growth, sin) / (rising * growth + falling / growth - cos).off_zero()
}

#[inline(always)]
fn fuzzed<M: Mode>(value: Lane<M>, mode: Lane<M>, rate: Lane<M>, [above, below]: [Lane<M>; 2]) -> Lane<M> {
    let fuzz = (rate / value.abs().ln().off_zero()).cos();
    let factor = if mode == 2.0 { fuzz.sin() } else { fuzz.sin().exp() };
    let step = if mode == 1.0 { fuzz } else { Lane::select(fuzz < 0.0, below, above) };
    if mode == 2.0 || mode == 3.0 { value * factor } else { value + step }
}

/// The principal value, from elliptic coordinates with foci at y = -1 and 1.
#[inline(always)]
fn asinh<M: Mode>(p: Pair<M>) -> Pair<M> {
    let Pair { x: mu, y: nu } = to_elliptic(p.swapped());
    Pair::new(mu * p.x.sign(), FRAC_PI_2 - nu.abs())
}

/// The functions of x and of y, and the divisor of their addition formulas.
#[inline(always)]
fn jacobi_parts<M: Mode>(p: Pair<M>, k: Lane<M>) -> ([Lane<M>; 3], [Lane<M>; 3], Lane<M>) {
    let along = jacobi(p.x, k);
    let across = jacobi(p.y, 1.0 - k);
    (along, across, ((along[0] * across[0]).square() * k + across[1].square()).off_zero())
}

#[inline(always)]
fn near_erf<M: Mode>(value: Lane<M>, square: Lane<M>) -> Lane<M> {
    Lane::select(value.abs() >= 2.0, value / square, erf(value))
}
