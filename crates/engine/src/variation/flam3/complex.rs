//! Functions of a complex number, and the coordinate systems that come from them.

use std::f64::consts::{FRAC_1_PI, FRAC_2_PI, PI};

use crate::simd::{Lane, Mode, Pair};

#[inline(always)]
pub fn sin<M: Mode>(p: Pair<M>) -> Pair<M> {
    let ((sin, cos), (sinh, cosh)) = (p.x.sin_cos(), p.y.sinh_cosh());
    Pair::new(sin * cosh, cos * sinh)
}

#[inline(always)]
pub fn cos<M: Mode>(p: Pair<M>) -> Pair<M> {
    let ((sin, cos), (sinh, cosh)) = (p.x.sin_cos(), p.y.sinh_cosh());
    Pair::new(cos * cosh, -sin * sinh)
}

/// The tangent, or with `flip` the conjugate of the cotangent. The divisor is a sum of squares,
/// which keeps its digits near the poles.
#[inline(always)]
pub fn tan<M: Mode>(p: Pair<M>, flip: bool) -> Pair<M> {
    // Far from the real axis it no longer changes, and the squares would overflow.
    let ((sin, cos), (sinh, cosh)) = (p.x.sin_cos(), p.y.within(20.0).sinh_cosh());
    Pair::new(sin * cos, sinh * cosh) / Pair::new(if flip { sin } else { cos }, sinh).r2()
}

/// For the ellipse through `p` with foci at x = -1 and 1: how far its half-axis exceeds 1, and
/// that half-axis times the sine of `p`'s angle on it. Written without differences of near-equal
/// numbers, whose roots would show as bands in `f32`.
#[inline(always)]
pub fn ellipse<M: Mode>(p: Pair<M>) -> (Lane<M>, Lane<M>) {
    let (x, y2) = (p.x.abs(), p.y.square());
    let far = y2 / (Pair::new(x + 1.0, p.y).r() + x + 1.0);
    let long = Pair::new(x - 1.0, p.y).r() + (x - 1.0).abs();
    let short = y2 / long.max(1e-30);
    let (over_one, over_x) = if x < 1.0 { (far + short, far + long) } else { (far + long, far + short) };
    let (over_one, over_x) = (over_one * 0.5, over_x * 0.5);
    (over_one, (over_x * (over_x + x + x)).sqrt())
}

#[inline(always)]
pub fn edisc<M: Mode>(p: Pair<M>) -> Pair<M> {
    let (excess, height) = ellipse(p);
    let (sin, cos) = (1.0 + excess + excess.sqrt()).ln().sin_cos();
    let (sinh, cosh) = height.atan2(p.x).sinh_cosh();
    Pair::new(cosh * cos, sinh * if p.y > 0.0 { sin } else { -sin }) * (1.0 / 11.570_346_32)
}

variations! {
    82 Exp "exp" Planar |p, _| p.exp();

    18 Exponential "exponential" Planar |p, _| Pair::new(p.x - 1.0, p.y * PI).exp();

    83 Log "log" Planar |p, _| p.ln();

    84 Sin "sin" Planar |p, _| sin(p);

    85 Cos "cos" Planar |p, _| cos(p);

    20 Cosine "cosine" Planar |p, _| cos(Pair::new(p.x * PI, p.y));

    86 Tan "tan" Planar |p, _| tan(p, false);

    87 Sec "sec" Planar |p, _| cos(p).inverse();

    88 Csc "csc" Planar |p, _| sin(p).inverse();

    89 Cot "cot" Planar |p, _| tan(p, true).conjugate();

    90 Sinh "sinh" Planar |p, _| sin(p.swapped()).swapped();

    91 Cosh "cosh" Planar |p, _| cos(p.swapped()).conjugate();

    92 Tanh "tanh" Planar |p, _| tan(p.swapped(), false).swapped();

    93 Sech "sech" Planar |p, _| cos(p.swapped()).conjugate().inverse();

    94 Csch "csch" Planar |p, _| sin(p.swapped()).swapped().inverse();

    // flam3's is the conjugate of the true function.
    95 Coth "coth" Planar |p, _| tan(p.swapped(), true).swapped();

    39 Curl "curl" Planar (c1 = 1.0, [-1.0, 1.0]; c2 = 0.0, [-0.6, 0.6]) |p, _| {
        p * (Pair::new(1.0, 0.0) + p * c1 + p * p * c2).inverse()
    };

    98 Mobius "mobius" Planar (
        re_a = 0.0, [-1.2, 1.2]; im_a = 0.0, [-1.0, 1.0]; re_b = 0.0, [-1.0, 1.0]; im_b = 0.0, [-1.0, 1.0];
        re_c = 0.0, [-1.0, 1.0]; im_c = 0.0, [-1.0, 1.0]; re_d = 0.0, [-1.2, 1.2]; im_d = 0.0, [-1.0, 1.0]
    ) |p, _| {
        (p * Pair::new(re_a, im_a) + Pair::new(re_b, im_b))
            * (p * Pair::new(re_c, im_c) + Pair::new(re_d, im_d)).inverse()
    };

    55 Bipolar "bipolar" Planar (shift = 0.0, [-1.0, 1.0]) |p, _| {
        let ratio = Pair::new(p.x + 1.0, p.y).r2() / Pair::new(p.x - 1.0, p.y).r2();
        let half_turns = (p.y + p.y).atan2(p.r2() - 1.0).mul_add(FRAC_1_PI, -shift);
        Pair::new(ratio.ln() * (0.5 * FRAC_1_PI), half_turns - 2.0 * (half_turns * 0.5).round())
    };

    61 Edisc "edisc" Planar |p, _| edisc(p);

    62 Elliptic "elliptic" Planar |p, _| {
        let (excess, height) = ellipse(p);
        let level = (1.0 + excess + excess.sqrt()).ln();
        Pair::new(p.x.atan2(height), if p.y > 0.0 { level } else { -level }) * FRAC_2_PI
    };

    64 Foci "foci" Planar |p, _| tan(p.swapped() * 0.5, true).swapped();

    97 Flux "flux" Planar (spread = 0.0, [-1.5, 0.5]) |p, input| {
        let (left, right) = (Pair::new(p.x + input.weight, p.y), Pair::new(p.x - input.weight, p.y));
        let r = (2.0 + spread) * (left.r2() / right.r2()).sqrt().sqrt();
        Pair::at_angle((right * left.conjugate()).phi() * 0.5) * r
    };
}
