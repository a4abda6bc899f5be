//! Functions of a complex number, and the coordinate systems that come from them.

use std::f64::consts::{FRAC_1_PI, FRAC_2_PI, PI};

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
    family 0;

    Exp = 82 "exp" [COMMON] |p, _| p.exp();

    Exponential = 18 "exponential" [COMMON] |p, _| Pair::new(p.x - 1.0, p.y * PI).exp();

    Log = 83 "log" [COMMON] |p, _| p.ln();

    Sin = 84 "sin" [COMMON] |p, _| sin(p);

    Cos = 85 "cos" [COMMON] |p, _| cos(p);

    Cosine = 20 "cosine" [COMMON] |p, _| cos(Pair::new(p.x * PI, p.y));

    Tan = 86 "tan" [COMMON] |p, _| tan(p, false);

    Sec = 87 "sec" [COMMON] |p, _| cos(p).inverse();

    Csc = 88 "csc" [COMMON] |p, _| sin(p).inverse();

    Cot = 89 "cot" [COMMON] |p, _| tan(p, true).conjugate();

    Sinh = 90 "sinh" [COMMON] |p, _| sin(p.swapped()).swapped();

    Cosh = 91 "cosh" [COMMON] |p, _| cos(p.swapped()).conjugate();

    Tanh = 92 "tanh" [COMMON] |p, _| tan(p.swapped(), false).swapped();

    Sech = 93 "sech" [COMMON] |p, _| cos(p.swapped()).conjugate().inverse();

    Csch = 94 "csch" [COMMON] |p, _| sin(p.swapped()).swapped().inverse();

    // flam3's is the conjugate of the true function.
    Coth = 95 "coth" [COMMON] |p, _| tan(p.swapped(), true).swapped();

    Curl = 39 "curl" [COMMON] (c1 = 1.0, [-1.0, 1.0]; c2 = 0.0, [-0.6, 0.6]) |p, _| {
        p * (Pair::new(1.0, 0.0) + p * c1 + p * p * c2).inverse()
    };

    Mobius = 98 "mobius" [COMMON] (
        re_a = 0.0, [-1.2, 1.2]; im_a = 0.0, [-1.0, 1.0]; re_b = 0.0, [-1.0, 1.0]; im_b = 0.0, [-1.0, 1.0];
        re_c = 0.0, [-1.0, 1.0]; im_c = 0.0, [-1.0, 1.0]; re_d = 0.0, [-1.2, 1.2]; im_d = 0.0, [-1.0, 1.0]
    ) |p, _| {
        (p * Pair::new(re_a, im_a) + Pair::new(re_b, im_b))
            * (p * Pair::new(re_c, im_c) + Pair::new(re_d, im_d)).inverse()
    };

    Bipolar = 55 "bipolar" [COMMON] (shift = 0.0, [-1.0, 1.0]) |p, _| {
        let ratio = Pair::new(p.x + 1.0, p.y).r2() / Pair::new(p.x - 1.0, p.y).r2();
        let half_turns = (p.y + p.y).atan2(p.r2() - 1.0).mul_add(FRAC_1_PI, -shift);
        Pair::new(ratio.ln() * (0.5 * FRAC_1_PI), half_turns - 2.0 * (half_turns * 0.5).round())
    };

    Edisc = 61 "edisc" [COMMON] |p, _| edisc(p);

    Elliptic = 62 "elliptic" [COMMON] |p, _| {
        let (excess, height) = ellipse(p);
        let level = (1.0 + excess + excess.sqrt()).ln();
        Pair::new(p.x.atan2(height), if p.y > 0.0 { level } else { -level }) * FRAC_2_PI
    };

    Foci = 64 "foci" [COMMON] |p, _| tan(p.swapped() * 0.5, true).swapped();

    Flux = 97 "flux" [COMMON] (spread = 0.0, [-1.5, 0.5]) |p, at| {
        let (left, right) = (Pair::new(p.x + at.weight, p.y), Pair::new(p.x - at.weight, p.y));
        let r = (2.0 + spread) * (left.r2() / right.r2()).sqrt().sqrt();
        Pair::at_angle((right * left.conjugate()).phi() * 0.5) * r
    };
}
