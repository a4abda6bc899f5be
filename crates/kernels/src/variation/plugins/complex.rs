//! Functions of a complex number, and maps in the coordinate systems that come from them.

use std::f64::consts::{FRAC_2_PI, PI, TAU};

use crate::variation::flam3::complex::ellipse;
use crate::variation::kind::Placement::Post;
use crate::variation::kind::{APO, EMBER, JWF};
use crate::variation::maths::{nonzero, whole_nonzero};

variations! {
    family 15;

    Murl "murl" [] {EMBER, JWF.defaults(&[("c", 0.1), ("power", 1.0)])}
    (c = 0.0, [-0.5, 1.0]; power = 2.0, [2.0, 7.0] whole)
    where (c = if power == 1.0 { c } else { c / (power - 1.0) })
    |p, _| p.over(p.pow(power) * c + Pair::real(1.0)) * (c + 1.0);

    Murl2 "murl2" [] {EMBER, JWF.defaults(&[("c", 0.1), ("power", 3.0)])}
    (c = 0.0, [-0.5, 1.0]; power = 1.0, [1.0, 7.0] whole)
    where (power = nonzero(power); gain = if c == -1.0 { 0.0 } else { (c + 1.0).powf(2.0 / power) })
    |p, _| p * (p.pow(power) * c + Pair::real(1.0)).pow(-2.0 / power) * gain;

    // Its weight scales the parameters instead of the result.
    CurlScaled "curl_scaled" [] {JWF.named("post_curl").at(Post).no_z()}
    (c1 = 0.0, [-1.0, 1.0]; c2 = 0.0, [-0.6, 0.6]) |p, at| curl_scaled(p, c1, c2, at.weight);

    // Apophysis's also adds the weight times z to z.
    CurlScaledApo "curl_scaled_apo" [WRITES_Z] {APO.named("post_curl").at(Post)}
    (c1 = 0.0, [-1.0, 1.0]; c2 = 0.0, [-0.6, 0.6])
    |p, at| curl_scaled(p, c1, c2, at.weight).with_z(at.z + at.z / at.weight);

    LogBase "log_base" [] {EMBER.named("log").z(), APO.named("log")} (base = std::f64::consts::E, [1.5, 4.0])
    where (gain = 1.0 / nonzero(base.max(1e-15).ln())) |p, _| p.ln().scaled(gain, 1.0);

    Joukowski "joukowski" [] {JWF}
    (focus as "P1" = 2.5, [0.3, 1.2]; offset as "P2" = 0.0, [-0.3, 0.3]; inverse = 0.0, [0.0, 1.0] whole)
    |p, _| {
        let centre = Pair::new(-offset, 0.2);
        let (middle, root) = (p * 0.5 - centre, (p * p * 0.25 - Pair::real(focus.square())).sqrt());
        let larger = if middle.dot(root) > 0.0 { middle + root } else { middle - root };
        if inverse.is_on() { larger } else { p + centre + (p + centre).inverse() * focus.square() }
    };

    Exp2Bs "exp2_bs" [] {JWF} (x1 = 1.0, [0.5, 1.5]; y1 = 1.0, [0.5, 2.0]; y2 = 1.0, [0.5, 2.0])
    |p, _| Pair::new((p.y * y2).cos(), (p.y * y1).sin()) * (p.x * x1).exp();

    Cos2Bs "cos2_bs" [] {JWF}
    (x1 = 1.0, [0.5, 2.0]; x2 = 1.0, [0.5, 2.0]; y1 = 1.0, [0.5, 1.5]; y2 = 1.0, [0.5, 1.5])
    |p, _| stretched_cos(p.scaled(x1, y1), p.scaled(x2, y2));

    Sec2Bs "sec2_bs" [] {JWF}
    (x1 = 1.25, [0.5, 2.0]; x2 = 0.75, [0.5, 2.0]; y1 = 1.5, [0.5, 1.5]; y2 = 0.5, [0.5, 1.5]) |p, _| {
        stretched_cos(p.scaled(x1, y1), p.scaled(x2, y2)).conjugate()
            / Pair::new(p.x.cos(), p.y.sinh_cosh().0).r2()
    };

    // A root, a turn and a shift in bipolar coordinates.
    BTransform "bTransform" [] {EMBER, JWF} (
        rotate = 0.0, [-PI, PI]; power = 1.0, [1.0, 5.0] whole; shift as "move" = 0.0, [-1.0, 1.0];
        split = 0.0, [-0.5, 0.5]
    ) where (power = power.max(1.0)) |p, at| {
        let (left, right) = (Pair::real(1.0) + p, Pair::real(1.0) - p);
        let tau = (left.r2() / right.r2()).ln() * (0.5 / power) + split.mul_add(p.x.sign(), shift);
        let sigma = at.pick(power).mul_add(TAU, PI - (left * right.conjugate()).phi() + rotate) / power;
        from_bipolar(tau, sigma)
    };

    // A root in elliptic coordinates.
    EJulia "eJulia" [] {EMBER, JWF} (power = 2.0, [2.0, 7.0] whole) where (power = whole_nonzero(power))
    |p, at| {
        let Pair { x: mu, y: nu } = to_elliptic(if power < 0.0 { p.inverted() } else { p });
        from_elliptic(Pair::new(mu, at.pick(power).mul_add(TAU, nu)) / power)
    };

    EScale "eScale" [] {JWF, EMBER} (scale = 1.0, [0.3, 1.0]; angle = 0.0, [0.0, TAU])
    where (scale = nonzero(scale)) |p, _| {
        let Pair { x: mu, y: nu } = to_elliptic(p);
        from_elliptic(Pair::new(mu * scale, ((nu + PI + angle).fmod(TAU.into()) - PI) * scale - angle))
    };

    // In mode 1 it takes either half at random.
    EllipticJwf "elliptic_jwf" [] {JWF.named("elliptic")} (mode = 1.0, [0.0, 1.0] whole)
    where (mode = mode.round()) |p, at| {
        let ((excess, height), side) = (ellipse(p), at.coin());
        let side = if mode == 1.0 { side } else { Lane::select(p.y > 0.0, 1.0, -1.0) };
        Pair::new(p.x.atan2(height), (1.0 + excess + excess.sqrt()).ln() * side) * FRAC_2_PI
    };
}

#[inline(always)]
fn curl_scaled<M: Mode>(p: Pair<M>, c1: Lane<M>, c2: Lane<M>, weight: Lane<M>) -> Pair<M> {
    p.over(Pair::real(1.0) + (p * c1 + p * p * c2) * weight) / weight
}

/// The complex cosine, with its odd factors taken from one point and its even factors from another.
#[inline(always)]
fn stretched_cos<M: Mode>(odd: Pair<M>, even: Pair<M>) -> Pair<M> {
    Pair::new(even.x.cos() * even.y.sinh_cosh().1, -odd.x.sin() * odd.y.sinh_cosh().0)
}

/// The coordinates mu and nu for foci at x = -1 and 1: the complex inverse hyperbolic cosine.
#[inline(always)]
pub fn to_elliptic<M: Mode>(p: Pair<M>) -> Pair<M> {
    let (excess, height) = ellipse(p);
    Pair::new((excess + (excess * (excess + 2.0)).sqrt()).ln_1p(), height.atan2(p.x) * p.y.sign())
}

#[inline(always)]
pub fn from_elliptic<M: Mode>(coordinates: Pair<M>) -> Pair<M> {
    let (sinh, cosh) = coordinates.x.sinh_cosh();
    Pair::at_angle(coordinates.y).scaled(cosh, sinh)
}

/// Half angles make the divisor a sum of squares, which keeps its digits.
#[inline(always)]
pub fn from_bipolar<M: Mode>(tau: Lane<M>, sigma: Lane<M>) -> Pair<M> {
    let (sinh, cosh) = (tau * 0.5).within(20.0).sinh_cosh();
    let (sin, cos) = (sigma * 0.5).sin_cos();
    Pair::new(sinh * cosh, sin * cos) / Pair::new(sinh, sin).r2()
}
