//! Blurs that grow with the distance from a sharp disc, as if the rest were out of focus.

use std::f64::consts::TAU;

use super::shapes::{sine_radius, star};
use crate::variation::kind::{CHAOTICA, EMBER};
use crate::variation::maths::nonzero;

variations! {
    family 31;

    DepthBlur "depth_blur" [] {EMBER} (
        power = 5.0, [3.0, 8.0] whole; range = 0.401_623, [0.3, 0.9]; blur = 1.0, [0.2, 2.0];
        radius = 1.0, [0.3, 1.5]
    ) where (power = nonzero(power)) |p, at| p + star(power, range, at) * spread(p, radius, blur);

    DepthGaussian "depth_gaussian" [] {EMBER} (blur = 1.0, [0.2, 2.0]; radius = 1.0, [0.3, 1.5])
    |p, at| p + normal(at) * spread(p, radius, blur);

    // Unlike the others, it stretches the disc by the squares of the reciprocals.
    DepthGaussian2 "depth_gaussian2" [] {EMBER} (
        blur = 1.0, [0.2, 2.0]; radius = 1.0, [0.3, 1.5]; x0 = 0.0, [-0.5, 0.5]; y0 = 0.0, [-0.5, 0.5];
        mulx = 1.0, [0.7, 1.4]; muly = 1.0, [0.7, 1.4]; exp = 1.0, [0.7, 2.0]
    ) |p, at| {
        let arm = (p - Pair::new(x0, y0)).scaled(mulx.square(), muly.square());
        p + normal(at) * curved_spread(arm, radius, blur, exp)
    };

    DepthNgon "depth_ngon" [] {EMBER}
    (power = 5.0, [3.0, 8.0] whole; blur = 1.0, [0.2, 2.0]; radius = 1.0, [0.3, 1.5])
    where (sector = TAU / nonzero(power)) |p, at| p + on_polygon(sector, at) * spread(p, radius, blur);

    // Fractorium's takes no notice of the five parameters after `radius`.
    DepthNgon2 "depth_ngon2" [] {
        EMBER.lacks(&["shaped"]).defaults(&[("shaped", 0.0)]),
        CHAOTICA.lacks(&["shaped"]),
    } (
        power = 5.0, [3.0, 8.0] whole; blur = 1.0, [0.2, 2.0]; radius = 1.0, [0.3, 1.5];
        x0 = 0.0, [-0.5, 0.5]; y0 = 0.0, [-0.5, 0.5]; mulx = 1.0, [0.6, 2.0]; muly = 1.0, [0.6, 2.0];
        exp = 1.0, [0.7, 2.0]; shaped = 1.0, [0.0, 1.0] whole
    ) where (sector = TAU / nonzero(power); x_rate = 1.0 / nonzero(mulx); y_rate = 1.0 / nonzero(muly))
    |p, at| {
        let curved = curved_spread((p - Pair::new(x0, y0)).scaled(x_rate, y_rate), radius, blur, exp);
        p + on_polygon(sector, at) * if shaped.is_on() { curved } else { spread(p, radius, blur) }
    };

    DepthSine "depth_sine" [] {EMBER}
    (power = 1.0, [0.3, 8.0]; blur = 1.0, [0.3, 3.0]; radius = 1.0, [0.3, 1.5])
    |p, at| p + at.direction() * (sine_radius(at.random(), power.max(0.0)) * spread(p, radius, blur));

    DepthSine2 "depth_sine2" [] {EMBER} (
        power = 1.0, [0.3, 8.0]; blur = 1.0, [0.3, 3.0]; radius = 1.0, [0.3, 1.5]; x0 = 0.0, [-0.5, 0.5];
        y0 = 0.0, [-0.5, 0.5]; mulx = 1.0, [0.6, 2.0]; muly = 1.0, [0.6, 2.0]; exp = 1.0, [0.7, 2.0]
    ) where (x_rate = 1.0 / nonzero(mulx); y_rate = 1.0 / nonzero(muly)) |p, at| {
        let arm = (p - Pair::new(x0, y0)).scaled(x_rate, y_rate);
        let reach = sine_radius(at.random(), power.max(0.0)) * curved_spread(arm, radius, blur, exp);
        p + at.direction() * reach
    };

    // Beyond the disc, more and more points go to the origin. Negative radii turn each part inside out.
    Vignette "vignette" [] {EMBER} (
        posx = 0.0, [-0.4, 0.4]; posy = 0.0, [-0.4, 0.4]; inner_radius = 0.5, [0.4, 1.2];
        fade_radius = 0.5, [0.4, 1.5]; power = 4.0, [0.3, 4.0]; blur = 1.0, [0.0, 1.0]
    ) where (fade_radius = nonzero(fade_radius); root = 1.0 / nonzero(power).abs()) |p, at| {
        let depth = ((p - Pair::new(posx, posy)).r() - inner_radius.abs()) / fade_radius.abs();
        let chance = at.random().pow(root);
        let margin = if fade_radius > 0.0 { 1.0 - chance - depth } else { depth - chance };
        let blurred = p + at.direction() * (blur * (depth.max(0.0) * at.random()).square());
        blurred * Lane::select(depth < 0.0, inner_radius, margin).sign().max(0.0)
    };
}

#[inline(always)]
fn spread<M: Mode>(arm: Pair<M>, radius: Lane<M>, blur: Lane<M>) -> Lane<M> {
    (arm.r() - radius).max(0.0) * blur * 0.1
}

#[inline(always)]
fn curved_spread<M: Mode>(arm: Pair<M>, radius: Lane<M>, blur: Lane<M>, exponent: Lane<M>) -> Lane<M> {
    let beyond = arm.r() - radius;
    Lane::select(beyond > 0.0, beyond.pow(exponent) * blur * 0.1, 0.0)
}

/// Two normal variates, by the Box-Muller transform.
#[inline(always)]
fn normal<M: Mode>(at: &mut Context<M>) -> Pair<M> {
    at.direction() * ((1.0 - at.random()).ln() * -2.0).sqrt()
}

/// A point on the outline of a polygon whose sides are 1 away.
#[inline(always)]
fn on_polygon<M: Mode>(sector: Lane<M>, at: &mut Context<M>) -> Pair<M> {
    let angle = at.random() * TAU;
    Pair::at_angle(angle) / angle.wrapped(sector).cos().off_zero()
}
