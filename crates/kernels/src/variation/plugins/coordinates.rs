//! Maps in bipolar and in elliptic coordinates, both with foci at x = -1 and 1.

use std::f64::consts::{PI, TAU};

use super::complex::{from_bipolar, from_elliptic, to_elliptic};
use crate::variation::kind::{EMBER, JWF};
use crate::variation::maths::{cyclic, nonzero};

variations! {
    family 21;

    // Slides the band within `radius` of the y axis along itself.
    BMod "bMod" [] {EMBER, JWF} (radius = 1.0, [0.3, 2.0]; distance = 0.0, [0.0, 2.0])
    where (distance = cyclic(distance, 0.0, 2.0)) |p, _| {
        let Pair { x: tau, y: sigma } = to_bipolar(p);
        from_bipolar(slid(tau, radius, distance), sigma)
    };

    BSwirl "bSwirl" [] {EMBER, JWF} (inner as "in" = 0.0, [-1.0, 1.0]; outer as "out" = 0.0, [-1.5, 1.5])
    |p, _| {
        let Pair { x: tau, y: sigma } = to_bipolar(p);
        from_bipolar(tau, sigma + tau * outer + inner / tau.off_zero())
    };

    BCollide "bCollide" [] {EMBER, JWF} (a = 0.0, [0.0, 1.0]; num = 1.0, [1.0, 8.0] whole)
    where (a = cyclic(a, -1.0, 1.0); sector = PI / nonzero(num.max(0.0))) |p, _| {
        let Pair { x: tau, y: sigma } = to_bipolar(p);
        from_bipolar(tau, collided(sigma, sector, a))
    };

    ECollide "eCollide" [] {EMBER, JWF} (a = 0.0, [0.0, 1.0]; num = 1.0, [1.0, 8.0] whole)
    where (a = cyclic(a, 0.0, 1.0); sector = PI / num.round().max(1.0)) |p, _| {
        let Pair { x: mu, y: nu } = to_elliptic(p);
        from_elliptic(Pair::new(mu, collided(nu.abs(), sector, a) * nu.sign()))
    };

    // Slides the ellipses within `radius` through the line between the foci.
    EMod "eMod" [] {EMBER, JWF} (radius = 1.0, [0.3, 1.5]; distance = 0.0, [0.0, 2.0])
    where (distance = cyclic(distance, 0.0, 2.0)) |p, _| {
        let Pair { x: mu, y: nu } = to_elliptic(p);
        from_elliptic(Pair::new(slid(mu * nu.sign(), radius, distance), nu.abs()))
    };

    // Moves the upper half towards the line between the foci, and the lower half away from it.
    EMotion "eMotion" [] {EMBER, JWF} (shift as "move" = 0.0, [-0.8, 0.8]; rotate = 0.0, [0.0, TAU]) |p, _| {
        let Pair { x: mu, y: nu } = to_elliptic(p);
        let mu = mu - shift * nu.sign();
        from_elliptic(Pair::new(mu.abs(), nu * mu.sign() + rotate))
    };

    EPush "ePush" [] {EMBER, JWF} (push = 0.0, [0.0, 0.6]; dist = 1.0, [0.4, 1.2]; rotate = 0.0, [-PI, PI])
    |p, _| from_elliptic(to_elliptic(p).scaled(dist, 1.0) + Pair::new(push, rotate));

    ERotate "eRotate" [] {EMBER, JWF} (rotate = 0.0, [-PI, PI])
    |p, _| from_elliptic(to_elliptic(p) + Pair::new(0.0, rotate));

    ESwirl "eSwirl" [] {EMBER, JWF.defaults(&[("in", 1.2), ("out", 0.2)])}
    (inner as "in" = 0.0, [-0.8, 0.8]; outer as "out" = 0.0, [-1.5, 1.5]) |p, _| {
        let Pair { x: mu, y: nu } = to_elliptic(p);
        from_elliptic(Pair::new(mu, nu + mu * outer + inner / mu.off_zero()))
    };
}

/// tau, and sigma from 0 to a whole turn.
#[inline(always)]
fn to_bipolar<M: Mode>(p: Pair<M>) -> Pair<M> {
    let left = Pair::real(1.0) + p;
    let right = Pair::real(1.0) - p;
    Pair::new((left.r2() / right.r2()).ln() * 0.5, PI - (left * right.conjugate()).phi())
}

/// Moves a value within `radius` of zero on by `distance` radii, wrapping round.
#[inline(always)]
fn slid<M: Mode>(value: Lane<M>, radius: Lane<M>, distance: Lane<M>) -> Lane<M> {
    let moved = (distance + 1.0).mul_add(radius, value).fmod(radius + radius) - radius;
    if value.abs() < radius { moved } else { value }
}

/// Slides an angle within its sector by a `share` of it, one way and the other in turn.
#[inline(always)]
fn collided<M: Mode>(angle: Lane<M>, sector: Lane<M>, share: Lane<M>) -> Lane<M> {
    let place = angle / sector;
    (place.trunc() + (place + share.negated_if(place.trunc().is_odd())).signed_fract()) * sector
}
