//! Complex roots, powers and logarithms. Each point takes one of the branches at random.

use std::f64::consts::{E, FRAC_1_PI, FRAC_2_PI, FRAC_PI_2, PI, TAU};

use crate::variation::kind::{CHAOTICA, EMBER, JWF};
use crate::variation::maths::{TINY, nonzero, period, whole_nonzero};

variations! {
    family 5;

    Julia3D "julia3D" [READS_Z WRITES_Z] {EMBER, JWF} (power = 2.0, [2.0, 8.0] whole)
    where (power = whole_nonzero(power)) |p, at| {
        let z = at.z / power.abs();
        (root_direction(p, power, at) * p.r()).with_z(z) * p.with_z(z).r2().pow((1.0 / power - 1.0) * 0.5)
    };

    Julia3Dz "julia3Dz" [WRITES_Z] {EMBER, JWF} (power = 2.0, [2.0, 8.0] whole)
    where (power = whole_nonzero(power)) |p, at| {
        root_direction(p, power, at).with_z(at.z / (p.r() * power.abs() + TINY)) * p.r2().pow(0.5 / power)
    };

    Julian2 "julian2" [] {JWF, EMBER} (
        power = 2.0, [2.0, 10.0] whole; dist = 1.0, [-2.0, 2.0]; a = 1.0, [0.6, 1.4]; b = 0.0, [-0.5, 0.5];
        c = 0.0, [-0.5, 0.5]; d = 1.0, [0.6, 1.4]; e = 0.0, [-0.5, 0.5]; f = 0.0, [-0.5, 0.5]
    ) where (power = nonzero(power)) |p, at| {
        let moved = Pair::new(a, c) * p.x + Pair::new(b, d) * p.y + Pair::new(e, f);
        root_direction(moved, power, at) * moved.r2().pow(dist / power * 0.5)
    };

    // JWildfire takes the height from x rather than from z.
    Julian3Dx "julian3Dx" [READS_Z WRITES_Z] {
        JWF.lacks(&["from_x"]).defaults(&[("from_x", 1.0)]),
        EMBER.lacks(&["from_x"]),
    } (
        power = 2.0, [2.0, 10.0] whole; dist = 1.0, [-2.0, 2.0]; a = 1.0, [0.6, 1.4]; b = 0.0, [-0.5, 0.5];
        c = 0.0, [-0.5, 0.5]; d = 1.0, [0.6, 1.4]; e = 0.0, [-0.5, 0.5]; f = 0.0, [-0.5, 0.5];
        from_x = 0.0, [0.0, 1.0] whole
    ) where (power = whole_nonzero(power)) |p, at| {
        let moved = Pair::new(a, c) * p.x + Pair::new(b, d) * p.y + Pair::new(e, f);
        let z = (if from_x.is_on() { p.x } else { at.z }) / power.abs();
        (root_direction(moved, power, at) * p.r()).with_z(z)
            * p.with_z(z).r2().pow((dist / power - 1.0) * 0.5)
    };

    Juliaq "juliaq" [] {EMBER, JWF} (power = 3.0, [2.0, 9.0] whole; divisor = 2.0, [1.0, 5.0] whole)
    where (power = nonzero(power); branches = period(power))
    |p, at| (p.ln() * (divisor / power) + Pair::new(0.0, at.pick(branches) * (TAU / power))).exp();

    // The branch is the remainder of a random whole number by `re`.
    Juliac "juliac" [] {JWF.defaults(&[("im", 0.5)]), EMBER.named("Juliac")}
    (re = 2.0, [2.0, 7.0] whole; im = 1.0, [-20.0, 20.0]; dist = 1.0, [-1.5, 1.5])
    where (re = nonzero(re); branches = period(re.abs())) |p, at| {
        let branch = at.pick(branches) * (re.abs() / branches);
        (Pair::new(p.ln().x * dist, branch.mul_add(TAU, p.phi())) * Pair::new(1.0 / re, im * 0.01)).exp()
    };

    SphericalN "sphericalN" [] {
        JWF.lacks(&["swap"]).defaults(&[("power", 3.0)]),
        EMBER.named("SphericalN").params(&[("power", "Power"), ("dist", "Dist")]).lacks(&["swap"]),
        CHAOTICA.lacks(&["swap"]).defaults(&[("swap", 1.0)]),
    } (power = 1.0, [1.0, 7.0] whole; dist = 1.0, [0.5, 2.0]; swap = 0.0, [0.0, 1.0] whole)
    where (step = TAU / nonzero(power.floor())) |p, at| {
        let turned = p.unit().turned(at.pick(power) * step) * p.r2().pow(dist * -0.5);
        if swap.is_on() { turned.swapped() } else { turned }
    };

    PowBlock "pow_block" [] {EMBER, JWF} (
        numerator = 3.0, [1.0, 5.0] whole; denominator = 2.0, [2.0, 7.0] whole; root = 1.0, [1.0, 2.0] whole;
        correctn = 1.0, [0.5, 2.0]; correctd = 1.0, [0.5, 2.0]
    ) where (
        power = numerator / nonzero(denominator * correctn / correctd);
        rate = numerator / nonzero(denominator)
    ) |p, at| {
        Pair::at_angle((at.pick(denominator) * root).mul_add(TAU, p.phi()) * rate) * p.r2().pow(power * 0.5)
    };

    // The angle is spread over `spread` turns either way, and thins out towards the ends.
    Cpow2 "cpow2" [] {EMBER, JWF.params(&[("spread", "range")])} (
        r = 1.0, [0.5, 3.0]; a = 0.0, [-0.3, 0.3]; divisor = 1.0, [1.0, 6.0] whole;
        spread = 1.0, [1.0, 4.0] whole
    ) where (divisor = nonzero(divisor); spread = nonzero(spread); branches = period(divisor)) |p, at| {
        let angle = tapered_angle(p, spread, at);
        let log = Pair::new(p.ln().x, angle) * (Pair::at_angle(a * FRAC_PI_2) * (r / divisor));
        Pair::new(log.x, at.pick(branches).mul_add(TAU / divisor, log.y)).exp()
    };

    // A spiral that grows by `d` in each turn.
    Cpow3 "cpow3" [] {EMBER, JWF}
    (r = 1.0, [1.0, 4.0]; d = 1.0, [1.1, 3.0]; divisor = 1.0, [1.0, 5.0] whole; spread = 1.0, [0.5, 3.0])
    where (
        divisor = nonzero(divisor);
        branches = period(divisor);
        pitch = (nonzero(d).abs().ln() * d.signum() * r).atan2(TAU);
        real = pitch.cos() * pitch.cos() * r / divisor;
        imaginary = pitch.cos() * pitch.sin() * r / divisor;
        turns = if imaginary == 0.0 { 0.0 } else { 0.095 * spread / imaginary }
    ) |p, at| {
        let angle = (at.laplace() * turns).round().mul_add(TAU, tapered_angle(p, 1.0.into(), at));
        let log = Pair::new(p.ln().x, angle) * Pair::new(real, imaginary);
        Pair::new(log.x, at.pick(branches).mul_add(TAU / divisor, log.y)).exp()
    };

    // With an even parity, a root between two of `polar2`.
    Npolar "npolar" [] {EMBER, JWF} (parity = 0.0, [0.0, 1.0] whole; n = 1.0, [1.0, 6.0] whole)
    where (n = if n == 0.0 { 1.0 } else { n }; odd = f64::from(parity % 2.0 != 0.0)) |p, at| {
        let from = if odd.is_on() { p } else { Pair::new(p.theta(), p.ln().x) * (at.weight * FRAC_1_PI) };
        let root = root_direction(from, n, at) * from.r2().pow(0.5 / n);
        if odd.is_on() { root * parity } else { (root * at.weight).swapped().ln() * FRAC_1_PI }
    };

    // It is weighted twice: before the waves and after them.
    Wavesn "wavesn" [] {EMBER} (
        freqx = 2.0, [1.0, 7.0]; freqy = 2.0, [1.0, 7.0]; scalex = 1.0, [-0.4, 0.4];
        scaley = 1.0, [-0.4, 0.4]; incx = 0.0, [-0.3, 0.3]; incy = 0.0, [-0.3, 0.3];
        power = 1.0, [1.0, 6.0] whole
    ) where (power = if power == 0.0 { 2.0 } else { power }) |p, at| {
        let root = root_direction(p, power, at) * (p.r2().pow(0.5 / power) * at.weight);
        let heights = root.abs().scaled(incx, incy) + Pair::new(scalex, scaley);
        root + heights.scaled((freqx * root.y).sin(), (freqy * root.x).sin()) * 0.5
    };

    // The branch is the sum of seven steps, each of -2 to 2 half the time and otherwise none.
    LogDb "log_db" [] {EMBER.z(), JWF} (base = 1.0, [0.5, 3.0]; fix_period = 1.0, [0.5, 2.0]) where (
        gain = if base > 0.0 { 1.0 / (E * base).ln() } else { 1.0 };
        step = PI * if fix_period > 0.0 { fix_period } else { 1.0 }
    ) |p, at| {
        let mut branch = Lane::new(0.0);
        unrolled!(for _ in [0, 1, 2, 3, 4, 5, 6] {
            let draw = at.pick(10.0.into()) - 5.0;
            branch += Lane::select(draw.abs() < 3.0, draw, 0.0);
        });
        Pair::new(p.ln().x * gain, branch.mul_add(step, p.phi()))
    };

    Acosh "acosh" [] {JWF} |p, at| acosh(p) * (at.coin() * FRAC_2_PI);

    Acosech "acosech" [] {JWF} |p, at| acosh(p.inverse()).swapped() * (at.coin() * FRAC_2_PI);

    Acoth "acoth" [] {JWF} |p, _| (p + Pair::real(1.0)).over(p - Pair::real(1.0)).ln().swapped() * FRAC_1_PI;

    // The square root or its inversion, mirrored one way inside the unit circle and the other outside.
    Glynnia "glynnia" [] {EMBER, JWF} |p, at| {
        let root = if at.random() < 0.5 { p.sqrt().conjugate() } else { p.sqrt().inverted() };
        Pair::new(root.x.negated_if(p.r2() <= 1.0), root.y)
    };

    // The inside of the circle becomes a small ring on its rim.
    GlynnSim1 "GlynnSim1" [] {
        EMBER,
        JWF.named("glynnSim1").defaults(&[("phi1", 110.0), ("pow", 1.5), ("contrast", 0.5)]),
    } (
        radius = 1.0, [0.6, 1.2]; radius1 = 0.1, [0.05, 0.4]; phi1 = 0.0, [-180.0, 180.0];
        thickness = 0.1, [0.0, 1.0]; contrast = 1.5, [0.3, 1.0]; pow = 0.5, [0.3, 1.5]
    ) where (phi1 = phi1.to_radians(); pow = pow.abs()) |p, at| {
        let centre = Pair::at_angle(phi1) * radius;
        let ring = centre + at.direction() * (at.random().mul_add(1.0 - thickness, thickness) * radius1);
        let moved = glynn(p, radius, contrast, pow, at);
        if p.r() < radius || (moved - centre).r2() < radius1.square() { ring } else { moved }
    };

    // The inside of the circle becomes an arc of its rim.
    GlynnSim2 "GlynnSim2" [] {
        EMBER.params(&[("phi1", "Phi1"), ("phi2", "Phi2")]),
        JWF.named("glynnSim2").defaults(&[("phi1", 110.0), ("phi2", 150.0)]),
    } (
        radius = 1.0, [0.6, 1.2]; thickness = 0.1, [0.01, 0.2]; contrast = 0.5, [0.3, 1.0];
        pow = 1.5, [0.5, 2.0]; phi1 = 0.0, [0.0, 120.0]; phi2 = 360.0, [150.0, 360.0]
    ) where (
        outer = radius + thickness;
        width = outer - radius * radius / nonzero(outer);
        start = phi1.to_radians();
        span = (phi2 - phi1).to_radians();
        pow = pow.abs()
    ) |p, at| {
        let arc = Pair::at_angle(at.random().mul_add(span, start)) * at.random().mul_add(-width, outer);
        let moved = glynn(p, radius, contrast, pow, at);
        if p.r() < radius { arc } else { moved }
    };

    // The inside of the circle becomes two circles, each the inversion of the other.
    GlynnSim3 "GlynnSim3" [] {EMBER, JWF.named("glynnSim3").lacks(&["thickness2"])} (
        radius = 1.0, [0.6, 1.2]; thickness = 0.1, [0.01, 0.3]; thickness2 = 0.1, [0.0, 0.2];
        contrast = 0.5, [0.3, 1.0]; pow = 1.5, [0.5, 2.0]
    ) where (outer = nonzero(radius + thickness); inner = radius * radius / outer) |p, at| {
        let circles = at.direction() * if at.random() < outer / (outer + inner) { outer } else { inner };
        let moved = glynn(p, radius, contrast, pow, at);
        if p.r() < outer { circles } else { moved }
    };
}

/// The direction of one of the `power`th roots.
#[inline(always)]
fn root_direction<M: Mode>(p: Pair<M>, power: Lane<M>, at: &mut Context<M>) -> Pair<M> {
    Pair::at_angle(at.pick(power.abs().floor()).mul_add(TAU, p.phi()) * (1.0 / power))
}

/// One of the point's angles within `turns` turns of zero, with a density that falls as a cosine.
#[inline(always)]
fn tapered_angle<M: Mode>(p: Pair<M>, turns: Lane<M>, at: &mut Context<M>) -> Lane<M> {
    let angle = (at.pick(turns.floor()) + Lane::select(p.phi() < 0.0, 1.0, 0.0)).mul_add(TAU, p.phi());
    if (angle * (0.5 / turns)).cos() < at.centred() * 2.0 { angle - turns * TAU } else { angle }
}

#[inline(always)]
fn acosh<M: Mode>(p: Pair<M>) -> Pair<M> {
    // On the left the sum cancels, so it is found from the other root: their product is 1.
    let root = (p * p - Pair::real(1.0)).sqrt();
    (if p.dot(root) < 0.0 { (p - root).inverse() } else { p + root }).ln()
}

/// The point, or by a chance that falls with its distance, its inversion in the circle.
#[inline(always)]
pub fn glynn<M: Mode>(
    p: Pair<M>,
    radius: Lane<M>,
    contrast: Lane<M>,
    power: Lane<M>,
    at: &mut Context<M>,
) -> Pair<M> {
    let nearness = radius.square() / (p.r2() + TINY);
    if at.random() > contrast * nearness.pow(power * 0.5) { p } else { p * nearness }
}
