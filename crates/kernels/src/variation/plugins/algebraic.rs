//! Polynomials, their quotients and their roots, and the maps of strange attractors.

use std::f64::consts::{FRAC_2_PI, PI, TAU};

use super::roots::glynn;
use crate::variation::kind::{APO, CHAOTICA, EMBER, JWF};
use crate::variation::maths::{TINY, cyclic, nonzero, period, whole_nonzero};

#[rustfmt::skip]
const NUMBERED: &[(&str, &str)] = &[
    ("a", "q_ode01"), ("b", "q_ode02"), ("c", "q_ode03"), ("d", "q_ode04"),
    ("e", "q_ode05"), ("f", "q_ode06"), ("g", "q_ode07"), ("h", "q_ode08"),
    ("i", "q_ode09"), ("j", "q_ode10"), ("k", "q_ode11"), ("l", "q_ode12"),
];

variations! {
    family 24;

    Lens "lens" [] {EMBER} |p, _| p * p * 0.5;

    Rotate "rotate" [] {EMBER} (angle = 0.0, [-180.0, 180.0]) |p, _| p.turned(angle * (PI / 180.0));

    Projective "projective" [] {EMBER, JWF.defaults(&[("B", -0.4), ("B1", 0.1), ("B2", 1.2)])} (
        a as "A" = 0.0, [-0.5, 0.5]; b as "B" = 0.0, [-0.5, 0.5]; c as "C" = 1.0, [0.8, 1.5];
        a1 as "A1" = 1.0, [0.6, 1.2]; b1 as "B1" = 0.0, [-0.4, 0.4]; c1 as "C1" = 0.0, [-0.4, 0.4];
        a2 as "A2" = 0.0, [-0.4, 0.4]; b2 as "B2" = 1.0, [0.6, 1.2]; c2 as "C2" = 0.0, [-0.4, 0.4]
    ) |p, _| {
        Pair::new(p.dot(Pair::new(a1, b1)) + c1, p.dot(Pair::new(a2, b2)) + c2)
            / (p.dot(Pair::new(a, b)) + c).off_zero()
    };

    // The quotient of two complex cubics.
    Rational3 "rational3" [] {
        EMBER,
        JWF.params(&[
            ("t3", "a"), ("t2", "b"), ("t1", "c"), ("tc", "d"), ("b3", "e"), ("b2", "f"), ("b1", "g"),
            ("bc", "h"),
        ]).defaults(&[("t3", 0.5), ("t1", 0.25), ("b2", 0.9)]),
    } (
        t3 = 1.0, [0.2, 1.0]; t2 = 0.0, [-1.0, 1.0]; t1 = 0.0, [-1.0, 1.0]; tc = 1.0, [-1.0, 1.0];
        b3 = 0.0, [-1.0, 1.0]; b2 = 1.0, [0.3, 1.5]; b1 = 0.0, [-1.0, 1.0]; bc = 1.0, [0.3, 1.5]
    ) |p, _| cubic(p, [t3, t2, t1, tc]).over(cubic(p, [b3, b2, b1, bc]));

    // The weight is inside the power, and the other terms are not weighted.
    Polynomial "polynomial" [] {EMBER.z()} (
        powx = 1.0, [0.5, 1.5]; powy = 1.0, [0.5, 1.5]; lcx = 0.0, [-0.4, 0.4]; lcy = 0.0, [-0.4, 0.4];
        scx = 0.0, [-0.4, 0.4]; scy = 0.0, [-0.4, 0.4]
    ) |p, at| {
        let Pair { x, y } = p * at.weight.abs();
        (Pair::new(x.signed_pow(powx), y.signed_pow(powy)) + p.scaled(lcx, lcy) + Pair::new(scx, scy))
            / at.weight
    };

    // Sprott's quadratic map. Only each axis's own linear term is weighted.
    QOde "q_ode" [] {EMBER.params(NUMBERED), JWF.params(NUMBERED)} (
        a = 1.0, [-0.6, 0.6]; b = -1.0, [-1.0, 1.0]; c = 0.0, [-0.4, 0.4]; d = 0.0, [-0.4, 0.4];
        e = 0.0, [-0.7, 0.7]; f = 0.0, [-0.4, 0.4]; g = 1.0, [-0.6, 0.6]; h = 0.0, [-0.7, 0.7];
        i = 0.0, [-0.4, 0.4]; j = 0.0, [-0.4, 0.4]; k = 0.0, [-1.0, 1.0]; l = 0.0, [-0.4, 0.4]
    ) |p, at| {
        let x = a + p.x * (b * at.weight + c * p.x + d * p.y) + p.y * (e + f * p.y);
        let y = g + p.x * (h + i * p.x + j * p.y) + p.y * (k * at.weight + l * p.y);
        Pair::new(x, y) / at.weight
    };

    Henon "henon" [] {EMBER.lacks(&["c"]), JWF}
    (a = 0.5, [0.2, 1.4]; b = 1.0, [0.3, 1.0]; c = 1.0, [0.3, 1.0])
    |p, _| Pair::new(c - a * p.x.square() + p.y, b * p.x);

    Lozi "lozi" [] {EMBER.lacks(&["c"]), JWF} (a = 0.5, [0.3, 1.7]; b = 1.0, [0.3, 1.0]; c = 1.0, [0.3, 1.0])
    |p, _| Pair::new(c - a * p.x.abs() + p.y, b * p.x);

    // Enneper's surface from above. Its mixed terms are not weighted.
    Ennepers "ennepers" [] {EMBER, JWF} |p, at| {
        let squares = p.scaled(p.x, p.y);
        let gain = Pair::new(1.0, 1.0) - squares * (1.0 / 3.0) + squares.swapped() / at.weight;
        p.scaled(gain.x, gain.y)
    };

    Cylinder2 "cylinder2" [] {EMBER, JWF} |p, _| Pair::new(p.x / Pair::new(p.x, 1.0).r(), p.y);

    Ovoid "ovoid" [] {EMBER, JWF.defaults(&[("x", 0.94), ("y", 0.94)])}
    (x = 1.0, [0.5, 1.5]; y = 1.0, [0.5, 1.5]) |p, _| p.inverted().scaled(x, y);

    // It is weighted twice.
    Roundspher "roundspher" [] {EMBER, JWF}
    |p, at| p * (at.weight / p.r2().mul_add(FRAC_2_PI * FRAC_2_PI, 1.0));

    // Two inversions, in circles at right angles to the unit circle. It is not weighted.
    Poincare "poincare" [] {EMBER} (
        c1r = 1.0, [0.5, 2.0]; c1a = -1.0, [-PI, PI]; c2r = 1.0, [0.5, 2.0]; c2a = 1.0, [-PI, PI]
    ) where (c1a = cyclic(c1a, -PI, PI) % PI; c2a = cyclic(c2a, -PI, PI) % PI)
    |p, at| reflected(reflected(p, c1r, c1a), c2r, c2a) / at.weight;

    DeltaA "deltaa" [] {EMBER, JWF.named("deltaA")} |p, _| {
        let ratio = (p - Pair::real(1.0)).over(p + Pair::real(1.0));
        ratio.unit().sqrt() / ratio.r()
    };

    // The inverse of `z + a / z`, on the branch outside the circle and to the right.
    Plusrecip "plusrecip" [] {JWF} (ar = 4.0, [-2.0, 2.0]; ai = 0.0, [-1.0, 1.0]) |p, _| {
        let a = Pair::new(ar, ai);
        let root = p + (p * p - a).sqrt();
        let root = if root.r2() < a.r() { -root.conjugate() * a.unit() } else { root };
        root * root.x.sign()
    };

    // `curl` of the point's signed powers, with a gap opened along each axis.
    CurlSp "curl_sp" [WRITES_Z WRITES_COLOUR] {
        EMBER, CHAOTICA.lacks(&["dc"]),
        JWF.defaults(&[("c1", -0.01), ("c2", 0.03)]),
    } (
        pow = 1.0, [0.7, 1.5]; c1 = 0.0, [-1.0, 1.0]; c2 = 0.0, [-0.6, 0.6]; sx = 0.0, [0.0, 0.3];
        sy = 0.0, [0.0, 0.3]; dc = 0.0, [0.0, 1.0]
    ) where (pow = nonzero(pow)) |p, at| {
        let point = Pair::new(p.x.signed_pow(pow), p.y.signed_pow(pow));
        let Pair { x, y } = point * c1 + point * point * c2;
        let gapped = Pair::new(Pair::new(x, sx).r() * (-x).sign(), Pair::new(y, sy).r() * (-y).sign());
        let divisor = Pair::real(1.0) - gapped;
        let size = divisor.r2().pow(1.0 / pow) + TINY;
        at.colour = size.mul_add(dc * 0.1, at.colour).max(0.0).min(1.0);
        (point * divisor.conjugate()).with_z(at.z.signed_pow(pow)) / size
    };

    // A Möbius map between a power and its root.
    MobiusN "MobiusN" [] {
        EMBER.params(&[
            ("re_a", "MobiusNRe_A"), ("im_a", "MobiusNIm_A"), ("re_b", "MobiusNRe_B"),
            ("im_b", "MobiusNIm_B"), ("re_c", "MobiusNRe_C"), ("im_c", "MobiusNIm_C"),
            ("re_d", "MobiusNRe_D"), ("im_d", "MobiusNIm_D"), ("power", "Power"), ("dist", "Dist"),
        ]),
        JWF.named("mobiusN").defaults(&[
            ("re_a", 1.1), ("im_a", 0.1), ("im_b", -0.22), ("re_c", 0.2), ("im_c", -0.05), ("re_d", 0.9),
            ("im_d", 0.1), ("power", 1.8),
        ]),
    } (
        re_a = 1.0, [0.5, 1.2]; im_a = 0.0, [-0.6, 0.6]; re_b = 0.0, [-0.8, 0.8]; im_b = 0.0, [-0.8, 0.8];
        re_c = 0.0, [-0.8, 0.8]; im_c = 0.0, [-0.8, 0.8]; re_d = 1.0, [0.5, 1.2]; im_d = 0.0, [-0.6, 0.6];
        power = 2.0, [2.0, 6.0] whole; dist = 1.0, [0.7, 2.0]
    ) where (power = if power.abs() < 1.0 { 1.0 } else { power }; growth = nonzero(4.0 * dist / power))
    |p, at| {
        let raised = p.ln().scaled(growth, power).exp();
        let moved = (raised * Pair::new(re_a, im_a) + Pair::new(re_b, im_b))
            .over(raised * Pair::new(re_c, im_c) + Pair::new(re_d, im_d));
        (moved.ln() + Pair::new(0.0, at.pick(power) * TAU)).scaled(1.0 / growth, 1.0 / power.floor()).exp()
    };

    // `julian`, with the angle taken from a stretched point.
    PhoenixJulia "phoenix_julia" [] {
        EMBER.z(), CHAOTICA, CHAOTICA.named("phoenixjulia"),
        JWF.defaults(&[("power", -3.0)]),
    } (
        power = 2.0, [2.0, 8.0] whole; dist = 1.0, [-2.0, 2.0]; x_distort = -0.5, [-0.8, 0.8];
        y_distort = 0.0, [-0.8, 0.8]
    ) where (power = nonzero(power); branches = period(power)) |p, at| {
        let angle = p.scaled(x_distort + 1.0, y_distort + 1.0).phi() * dist;
        Pair::at_angle(at.pick(branches).mul_add(TAU, angle) / power) * p.r2().pow(dist / power * 0.5)
    };

    // Neither its shift nor z is weighted, and it replaces the sum's z. `signed` is as for `ho`.
    JuliaNab "juliaNab" [WRITES_Z READS_SUM] {
        EMBER.lacks(&["signed"]),
        APO.lacks(&["signed"]).defaults(&[("signed", 1.0)]),
    } (
        n = 1.0, [2.0, 7.0] whole; a = 1.0, [-1.5, 1.8]; b = 1.0, [-0.5, 0.5]; separ = 1.0, [1.0, 3.0] whole;
        signed = 0.0, [0.0, 1.0] whole
    ) where (n = nonzero(n.abs())) |p, at| {
        let angle = at.pick(n).mul_add(TAU, p.y.atan2(p.x.pow_with_sign_if(signed.is_on(), separ))) / n;
        at.sum_z = 0.0.into();
        Triple::from(Pair::at_angle(angle) * p.r2().pow(a / n * 0.5)) + Triple::new(b, b, at.z) / at.weight
    };

    Julia3Dq "julia3Dq" [READS_Z WRITES_Z] {EMBER, JWF}
    (power = 3.0, [2.0, 9.0] whole; divisor = 2.0, [1.0, 5.0] whole)
    where (power = whole_nonzero(power); ratio = whole_nonzero(divisor) / power) |p, at| {
        let angle = at.pick(power.abs()).mul_add(TAU / power, p.phi() * ratio);
        let point = (Pair::at_angle(angle) * p.r()).with_z(at.z * ratio.abs());
        point * point.r2().pow(ratio.mul_add(0.5, -0.5))
    };

    // `glynnia`, mirrored by half of the plane instead of by distance.
    Glynnia2 "glynnia2" [] {EMBER} |p, at| {
        let root = if at.random() < 0.5 { p.sqrt().conjugate() } else { p.sqrt().inverted() };
        Pair::new(root.x.negated_if(p.y <= 0.0), root.y)
    };

    // The inside of the circle goes to one point.
    GlynnSim4 "GlynnSim4" [] {EMBER} (
        radius = 1.0, [0.6, 1.2]; contrast = 0.5, [0.3, 1.0]; pow = 1.5, [0.5, 2.0];
        x as "X" = 0.0, [-1.0, 1.0]; y as "Y" = 0.0, [-1.0, 1.0]
    ) where (contrast = contrast.clamp(0.0, 1.0))
    |p, at| {
        let moved = glynn(p, radius, contrast, pow, at);
        if p.r() < radius { Pair::new(x, y) } else { moved }
    };

    // Where the others invert a point, it takes one on the diagonal.
    GlynnSim5 "GlynnSim5" [] {EMBER}
    (radius = 1.0, [0.5, 1.0]; thickness = 0.1, [0.0, 0.2]; contrast = 0.5, [0.3, 1.0]; pow = 1.5, [0.5, 2.0])
    where (contrast = contrast.clamp(0.0, 1.0)) |p, at| {
        let nearness = radius.square() / (p.r2() + TINY);
        let stays = at.random() > contrast * nearness.pow(pow * 0.5);
        let moved = if stays { p } else { Pair::new(nearness, nearness) };
        if p.r() < radius + thickness { Pair::zero() } else { moved }
    };

    // Half of the points outside the unit circle are inverted, and those inside go to the origin.
    Spher "spher" [] {EMBER} |p, at| {
        let moved = if at.random() < 0.5 { p.inverted() } else { p };
        if p.r2() > 1.0 { moved } else { Pair::zero() }
    };

    DSpherical "d_spherical" [] {
        EMBER, APO.named("d_spher").no_z(),
        JWF.params(&[("weight", "d_spher_weight")]),
    } (weight = 0.5, [0.2, 0.8])
    |p, at| if at.random() < weight { p.inverted() } else { p };
}

/// The coefficients are from the highest power down.
#[inline(always)]
fn cubic<M: Mode>(p: Pair<M>, [a, b, c, d]: [Lane<M>; 4]) -> Pair<M> {
    ((p * a + Pair::real(b)) * p + Pair::real(c)) * p + Pair::real(d)
}

/// The inversion in the circle of this radius that lies in this direction and meets the unit circle at
/// right angles.
#[inline(always)]
fn reflected<M: Mode>(p: Pair<M>, radius: Lane<M>, direction: Lane<M>) -> Pair<M> {
    let centre = Pair::at_angle(direction) * Pair::new(radius, 1.0).r();
    centre + (p - centre).inverted() * radius.square()
}
