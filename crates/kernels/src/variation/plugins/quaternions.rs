//! Functions of the quaternion x + y i + z j.
//!
//! It lies in one complex plane with the real axis, so each is a complex function in that plane.
//! Where the true function has a quotient, the programs divide by the point's squared length.

use std::f64::consts::E;

use crate::variation::flam3::complex::{cos, sin};
use crate::variation::kind::{EMBER, JWF};
use crate::variation::maths::{TINY, nonzero};

variations! {
    family 22;

    Sinq "sinq" [READS_Z WRITES_Z] {EMBER, JWF} |p, at| lifted(sin(flat(p, at)), p, at);

    Cosq "cosq" [READS_Z WRITES_Z] {EMBER, JWF} |p, at| lifted(cos(flat(p, at)), p, at);

    Sinhq "sinhq" [READS_Z WRITES_Z] {EMBER, JWF} |p, at| lifted(sinh(flat(p, at)), p, at);

    Coshq "coshq" [READS_Z WRITES_Z] {EMBER, JWF} |p, at| lifted(cosh(flat(p, at)), p, at);

    Estiq "estiq" [READS_Z WRITES_Z] {EMBER, JWF} |p, at| lifted(flat(p, at).exp(), p, at);

    Cscq "cscq" [READS_Z WRITES_Z] {EMBER, JWF}
    |p, at| lifted(sin(flat(p, at)).conjugate() / square(p, at), p, at);

    Sechq "sechq" [READS_Z WRITES_Z] {EMBER, JWF}
    |p, at| lifted(cosh(flat(p, at)).conjugate() / square(p, at), p, at);

    Cschq "cschq" [READS_Z WRITES_Z] {EMBER, JWF}
    |p, at| lifted(sinh(flat(p, at)).conjugate() / square(p, at), p, at);

    Tanq "tanq" [READS_Z WRITES_Z] {EMBER, JWF}
    |p, at| lifted(tan_numerator(flat(p, at)) / square(p, at), p, at);

    Cotq "cotq" [READS_Z WRITES_Z] {EMBER, JWF}
    |p, at| lifted(tan_numerator(flat(p, at)).conjugate() / square(p, at), p, at);

    // It divides twice, unless `once`.
    Cothq "cothq" [READS_Z WRITES_Z] {
        EMBER.lacks(&["once"]),
        JWF.lacks(&["once"]).defaults(&[("once", 1.0)]),
    } (once = 0.0, [0.0, 1.0] whole) |p, at| {
        let divisor = square(p, at) * Lane::select(once.is_on(), 1.0, square(p, at));
        lifted(tan_numerator(flat(p, at).swapped()).swapped() / divisor, p, at)
    };

    // Its real part is weighted only if `weighted`.
    Loq "loq" [READS_Z WRITES_Z] {
        EMBER.lacks(&["weighted"]),
        JWF.lacks(&["weighted"]).defaults(&[("weighted", 1.0)]),
    } (base = E, [1.5, 6.0]; weighted = 0.0, [0.0, 1.0] whole) where setting (
        gain = if weighted < 0.5 { 1.0 / setting.weight } else { 1.0 } / nonzero(base.max(1e-15).ln())
    ) |p, at| lifted(flat(p, at).ln().scaled(gain, 1.0), p, at);

    // (a q + b) / (c q + d), without its part along k.
    Mobiq "mobiq" [READS_Z WRITES_Z] {
        EMBER,
        JWF.params(&[
            ("at", "qat"), ("ax", "qax"), ("ay", "qay"), ("az", "qaz"), ("bt", "qbt"), ("bx", "qbx"),
            ("by", "qby"), ("bz", "qbz"), ("ct", "qct"), ("cx", "qcx"), ("cy", "qcy"), ("cz", "qcz"),
            ("dt", "qdt"), ("dx", "qdx"), ("dy", "qdy"), ("dz", "qdz"),
        ]),
    } (
        a_t as "at" = 1.0, [0.5, 1.2]; ax = 0.0, [-0.5, 0.5]; ay = 0.0, [-0.5, 0.5]; az = 0.0, [-0.5, 0.5];
        bt = 0.0, [-0.8, 0.8]; bx = 0.0, [-0.8, 0.8]; by = 0.0, [-0.5, 0.5]; bz = 0.0, [-0.5, 0.5];
        ct = 0.0, [-0.8, 0.8]; cx = 0.0, [-0.8, 0.8]; cy = 0.0, [-0.5, 0.5]; cz = 0.0, [-0.5, 0.5];
        dt = 1.0, [0.5, 1.2]; dx = 0.0, [-0.5, 0.5]; dy = 0.0, [-0.5, 0.5]; dz = 0.0, [-0.5, 0.5]
    ) |p, at| {
        let point = [p, Pair::real(at.z)];
        let [top, top_j] = product([Pair::new(a_t, ax), Pair::new(ay, az)], point);
        let [bottom, bottom_j] = product([Pair::new(ct, cx), Pair::new(cy, cz)], point);
        let top = [top + Pair::new(bt, bx), top_j + Pair::new(by, bz)];
        let conjugate = [(bottom + Pair::new(dt, dx)).conjugate(), -(bottom_j + Pair::new(dy, dz))];
        let [result, result_j] = product(top, conjugate);
        result.with_z(result_j.x) / (conjugate[0].r2() + conjugate[1].r2())
    };
}

/// The point as a complex number: x, and its distance from the x axis.
#[inline(always)]
fn flat<M: Mode>(p: Pair<M>, at: &Context<M>) -> Pair<M> {
    Pair::new(p.x, Pair::new(p.y, at.z).r())
}

/// Puts a complex number back in the plane that [`flat`] took the point from.
#[inline(always)]
fn lifted<M: Mode>(value: Pair<M>, p: Pair<M>, at: &Context<M>) -> Triple<M> {
    let across = Pair::new(p.y, at.z).unit() * value.y;
    Triple::new(value.x, across.x, across.y)
}

#[inline(always)]
fn square<M: Mode>(p: Pair<M>, at: &Context<M>) -> Lane<M> {
    p.with_z(at.z).r2() + TINY
}

#[inline(always)]
fn sinh<M: Mode>(p: Pair<M>) -> Pair<M> {
    sin(p.swapped()).swapped()
}

#[inline(always)]
fn cosh<M: Mode>(p: Pair<M>) -> Pair<M> {
    cos(p.swapped()).conjugate()
}

/// The sine times the conjugate of the cosine.
#[inline(always)]
fn tan_numerator<M: Mode>(p: Pair<M>) -> Pair<M> {
    Pair::new((p.x * 2.0).sin(), (p.y * 2.0).sinh_cosh().0) * 0.5
}

/// The product of two quaternions, each written as two complex numbers `a + b j` (Cayley-Dickson).
#[inline(always)]
fn product<M: Mode>([a, b]: [Pair<M>; 2], [c, d]: [Pair<M>; 2]) -> [Pair<M>; 2] {
    [a * c - b * d.conjugate(), a * d + b * c.conjugate()]
}
