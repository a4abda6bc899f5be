//! Variations that bend, flip or shift the plane along its axes.

use std::f64::consts::{FRAC_PI_4, PI};

use crate::variation::kind::{APO, EMBER, JWF};
use crate::variation::maths::nonzero;

variations! {
    family 16;

    LinearT "linearT" [] {EMBER, JWF.defaults(&[("powX", 1.2), ("powY", 0.9)])}
    (x as "powX" = 1.0, [0.6, 1.5]; y as "powY" = 1.0, [0.6, 1.5])
    |p, _| Pair::new(p.x.signed_pow(x), p.y.signed_pow(y));

    BiLinear "bi_linear" [] {JWF} |p, _| p.swapped();

    Twoface "twoface" [] {EMBER, JWF} |p, _| if p.x > 0.0 { p.inverted() } else { p };

    Flipy "flipy" [] {JWF, EMBER} |p, _| if p.x > 0.0 { p.conjugate() } else { p };

    Flipcircle "flipcircle" [] {JWF, EMBER}
    |p, at| if p.r2() > at.weight.square() { p } else { p.conjugate() };

    Shift "shift" [] {
        JWF.params(&[("x", "shift_x"), ("y", "shift_y")]).defaults(&[
            ("x", 0.1),
            ("y", 0.06),
            ("angle", 12.25),
        ]),
        EMBER,
    } (x = 0.0, [-0.5, 0.5]; y = 0.0, [-0.5, 0.5]; angle = 0.0, [-180.0, 180.0])
    |p, _| p + Pair::new(x, y).turned(angle * (PI / 180.0)).conjugate();

    // `splits`, with each half also slid along its edge.
    SplitsJwf "splits_jwf" [] {JWF.named("splits")} (
        x = 0.4, [0.0, 1.0]; y = 0.6, [0.0, 1.0]; lshear = 0.0, [-0.4, 0.4]; rshear = 0.0, [-0.4, 0.4];
        ushear = 0.0, [-0.4, 0.4]; dshear = 0.0, [-0.4, 0.4]
    ) |p, _| {
        let across = if p.x >= 0.0 { Pair::new(x, rshear) } else { -Pair::new(x, lshear) };
        p + across + if p.y >= 0.0 { Pair::new(ushear, y) } else { -Pair::new(dshear, y) }
    };

    // Unlike flam3's, its centre is weighted.
    LazysusanApo "lazysusan_apo" [] {EMBER.named("lazysusan").z(), APO.named("lazysusan")} (
        x = 0.0, [-0.5, 0.5]; y = 0.0, [-0.5, 0.5]; spin = PI, [-PI, PI]; space = 0.0, [0.0, 0.5];
        twist = 0.0, [-2.0, 2.0]
    ) |p, at| {
        let arm = p - Pair::new(x, -y);
        let depth = at.weight - arm.r();
        Pair::new(x, -y)
            + if depth > 0.0 { arm.turned(twist.mul_add(depth, spin)) } else { arm + arm.unit() * space }
    };

    // Within the disc of the weight's radius, it slides points along x, and mirrors those that would leave.
    Eclipse "eclipse" [] {JWF.defaults(&[("shift", 0.1)]), EMBER} (shift = 0.0, [-1.0, 1.0]) |p, at| {
        let (half_chord2, slid) = (at.weight.square() - p.y.square(), shift.mul_add(at.weight, p.x));
        let is_inside = p.y.abs() <= at.weight && p.x.square() <= half_chord2;
        Pair::new(if is_inside { Lane::select(slid.square() >= half_chord2, -p.x, slid) } else { p.x }, p.y)
    };

    // It is not weighted. JWildfire takes the 45 of `angle` as radians.
    Kaleidoscope "kaleidoscope" [] {
        JWF.lacks(&["angle"]).defaults(&[("angle", 45.0)]),
        EMBER.named("Kaleidoscope").lacks(&["angle"]),
    } (
        pull = 0.0, [-0.5, 0.5]; rotate = 1.0, [0.3, 1.0]; line_up = 1.0, [-0.5, 1.0]; x = 0.0, [-0.5, 0.5];
        y = 0.0, [-0.5, 0.5]; angle = FRAC_PI_4, [0.3, 1.2]
    ) where (cos = angle.cos() * rotate; sin = angle.sin()) |p, at| {
        let lift = if p.y > 0.0 { pull + line_up + y } else { -pull - line_up };
        (p * Pair::new(cos, sin) + Pair::new(line_up + x, lift)) / at.weight
    };

    Mcarpet "mcarpet" [] {JWF, EMBER.defaults(&[("x", 0.0), ("y", 0.0), ("twist", 0.0), ("tilt", 0.0)])}
    (x = 1.0, [0.0, 1.0]; y = 0.75, [0.0, 1.0]; twist = 0.5, [0.1, 1.0]; tilt = -0.25, [-0.5, 0.5]) |p, _| {
        p.scaled(x, y) / p.r2().mul_add(0.25, 1.0) + Pair::new(1.0 - twist * p.x.square() + p.y, tilt * p.x)
    };

    // It takes the size of its weight, without the sign.
    Sigmoid "sigmoid" [] {JWF, EMBER} (shiftx = 1.0, [1.0, 2.0]; shifty = 1.0, [1.0, 2.0])
    |p, at| Pair::new(sigmoid(p.x, shiftx), sigmoid(p.y, shifty)) * at.weight.sign();

    // `u` and `v` are the point's coordinates in the basis (a, b), (c, d).
    Barycentroid "barycentroid" [] {EMBER.z(), JWF}
    (a = 1.0, [0.7, 2.0]; b = 0.0, [-0.6, 0.6]; c = 0.0, [-0.6, 0.6]; d = 1.0, [0.7, 2.0])
    where (determinant = nonzero(a * d - b * c)) |p, _| {
        let Pair { x: u, y: v } = Pair::new(d * p.x - c * p.y, a * p.y - b * p.x) / determinant;
        Pair::new(Pair::new(u, p.x).r() * u.sign(), Pair::new(v, p.y).r() * v.sign())
    };
}

/// A logistic curve from -1 to 1. A `shift` within 1 of zero stands for its reciprocal.
#[inline(always)]
fn sigmoid<M: Mode>(value: Lane<M>, shift: Lane<M>) -> Lane<M> {
    let is_small = shift.abs() < 1.0 && shift != 0.0;
    let (height, rate) = if is_small { (shift.sign(), 1.0 / shift) } else { (Lane::new(1.0), shift) };
    height * 2.0 / (1.0 + (value * rate * -5.0).exp()) - 1.0
}
