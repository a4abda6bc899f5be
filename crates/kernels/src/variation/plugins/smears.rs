//! Variations that blur the point, mostly by more the farther out it is.

use std::f64::consts::{E, PI, TAU};

use super::shapes::star;
use crate::variation::kind::Placement::PostAdd;
use crate::variation::kind::{EMBER, JWF};
use crate::variation::maths::nonzero;

variations! {
    family 8;

    // Its weight is the strength of the blur: the point itself is not weighted.
    Gaussian "gaussian" [] {EMBER} |p, at| p / at.weight + at.direction() * at.rng.gaussian();

    BlurZoom "blur_zoom" [] {EMBER.z(), JWF.defaults(&[("length", 0.24), ("x", 0.2), ("y", -0.1)])}
    (length = 0.0, [0.02, 0.4]; x = 0.0, [-0.5, 0.5]; y = 0.0, [-0.5, 0.5])
    |p, at| p + (p - Pair::new(x, -y)) * (length * at.random());

    BlurLinear "blur_linear" [] {EMBER, JWF.defaults(&[("length", 1.0), ("angle", 0.5)])}
    (length = 0.0, [0.02, 0.5]; angle = 0.0, [0.0, TAU])
    |p, at| p + Pair::at_angle(angle) * (length * at.random());

    Rblur "rblur" [] {EMBER} (
        strength = 1.0, [0.02, 0.3]; offset = 1.0, [0.3, 1.5]; center_x = 0.0, [-0.5, 0.5];
        center_y = 0.0, [-0.5, 0.5]
    ) |p, at| {
        let amount = ((p - Pair::new(center_x, center_y)).r() - offset).max(0.0) * strength * 2.0;
        p + Pair::new(at.centred(), at.centred()) * amount
    };

    Farblur "farblur" [READS_Z WRITES_Z] {JWF.at(PostAdd), EMBER} (
        x = 1.0, [0.0, 0.1]; y = 1.0, [0.0, 0.1]; z = 1.0, [0.0, 0.1]; x_origin = 0.0, [-0.5, 0.5];
        y_origin = 0.0, [-0.5, 0.5]; z_origin = 0.0, [-0.5, 0.5]
    ) |p, at| {
        let amount = (p.with_z(at.z) - Triple::new(x_origin, y_origin, z_origin)).r2() * at.rng.gaussian();
        Triple::on_sphere(at.random() * TAU, at.random() * TAU).scaled(Triple::new(x, y, z)) * amount
    };

    // Outside an ellipse, it blurs each point into a star.
    DepthBlur2 "depth_blur2" [] {EMBER} (
        power = 5.0, [3.0, 8.0] whole; range = 0.401_623, [0.3, 0.9]; blur = 1.0, [0.2, 2.0];
        radius = 1.0, [0.3, 1.5]; x0 = 0.0, [-0.5, 0.5]; y0 = 0.0, [-0.5, 0.5]; mulx = 1.0, [0.6, 2.0];
        muly = 1.0, [0.6, 2.0]; exp = 1.0, [0.7, 2.0]
    ) where (power = nonzero(power); x_rate = 1.0 / nonzero(mulx); y_rate = 1.0 / nonzero(muly)) |p, at| {
        let beyond = (p - Pair::new(x0, y0)).scaled(x_rate, y_rate).r() - radius;
        p + star(power, range, at) * Lane::select(beyond > 0.0, beyond.pow(exp) * blur * 0.1, 0.0)
    };

    // The types are a box, polar coordinates, and a grid.
    Falloff "falloff" [READS_Z WRITES_Z] {EMBER} (
        scatter = 1.0, [0.3, 4.0]; mindist = 0.5, [0.2, 1.2]; mul_x = 1.0, [0.3, 1.0];
        mul_y = 1.0, [0.3, 1.0]; mul_z = 0.0, [0.0, 1.0]; x0 = 0.0, [-0.5, 0.5]; y0 = 0.0, [-0.5, 0.5];
        z0 = 0.0, [-0.5, 0.5]; invert = 0.0, [0.0, 1.0] whole; kind as "type" = 0.0, [0.0, 1.0] whole;
        boxpow = 2.0, [2.0, 6.0] whole
    ) where (kind = kind.round(); boxpow = boxpow.round().clamp(2.0, 32.0)) scalar_if (kind >= 1.0) |p, at| {
        let (point, strengths) = (p.with_z(at.z), Triple::new(mul_x, mul_y, mul_z));
        let distance = (point - Triple::new(x0, y0, z0)).r();
        let (amount, noise) = (falloff(distance, invert, mindist, scatter), centred_triple(at));
        if !M::SCALAR || kind < 1.0 {
            point + noise.scaled(strengths) * amount
        } else if kind == 1.0 {
            let shift = noise.scaled(strengths) * amount;
            let latitude = Lane::<M>::select(distance == 0.0, 0.0, at.z / distance).asin();
            Triple::on_sphere(p.phi() + shift.xy.y, latitude + shift.z) * (distance + shift.xy.x)
        } else {
            let cell = amount.min(0.9) + 0.1;
            let snapped = |value: Lane<M>, noise: Lane<M>, strength: Lane<M>| {
                let spike =
                    noise.abs().pow(boxpow).negated_if(noise < 0.0 && boxpow.is_odd()) / (cell * at.weight);
                value + ((value / cell).floor() + cell * noise - value + spike) * strength * amount
            };
            Triple::new(
                snapped(p.x, noise.xy.x, mul_x),
                snapped(p.y, noise.xy.y, mul_y),
                snapped(at.z, noise.z, mul_z),
            )
        }
    };

    // The types are a box, polar coordinates, and a ball. JWildfire's noise is not centred, and its polar z
    // is not scaled by the radius.
    Falloff2 "falloff2" [READS_Z WRITES_Z WRITES_COLOUR] {
        EMBER.lacks(&["one_sided"]),
        JWF.lacks(&["one_sided"]).defaults(&[("one_sided", 1.0)]),
    } (
        scatter = 1.0, [0.3, 4.0]; mindist = 0.5, [0.2, 1.2]; mul_x = 1.0, [0.3, 1.0];
        mul_y = 1.0, [0.3, 1.0]; mul_z = 0.0, [0.0, 1.0]; mul_c = 0.0, [0.0, 0.3]; x0 = 0.0, [-0.5, 0.5];
        y0 = 0.0, [-0.5, 0.5]; z0 = 0.0, [-0.5, 0.5]; invert = 0.0, [0.0, 1.0] whole;
        kind as "type" = 0.0, [0.0, 2.0] whole; one_sided = 0.0, [0.0, 1.0] whole
    ) where (kind = kind.trunc(); bias = if one_sided < 0.5 { 0.0 } else { 0.5 }) |p, at| {
        let (point, strengths) = (p.with_z(at.z), Triple::new(mul_x, mul_y, mul_z));
        let amount = falloff((point - Triple::new(x0, y0, z0)).r(), invert, mindist, scatter);
        let noise = (centred_triple(at) + Triple::new(bias, bias, bias)) * amount;
        at.colour = (mul_c * amount).mul_add(at.centred() + bias, at.colour).abs().fract();
        let (direction, radius) = scattered(point, noise, strengths, kind == 1.0);
        if kind < 1.0 {
            point + noise.scaled(strengths)
        } else if kind == 1.0 {
            (direction.xy * radius).with_z(if one_sided.is_on() { direction.z } else { direction.z * radius })
        } else {
            point + direction.scaled(strengths) * radius
        }
    };

    // The types are a ball, polar coordinates, and a box on a logarithmic scale.
    Falloff3 "falloff3" [READS_Z WRITES_Z WRITES_COLOUR] {EMBER, JWF} (
        blur_type = 0.0, [0.0, 2.0] whole; blur_shape = 0.0, [0.0, 1.0] whole;
        blur_strength = 1.0, [0.3, 4.0]; min_distance = 0.5, [0.2, 1.2];
        invert_distance = 0.0, [0.0, 1.0] whole; mul_x = 1.0, [0.3, 1.0]; mul_y = 1.0, [0.3, 1.0];
        mul_z = 0.0, [0.0, 1.0]; mul_c = 0.0, [0.0, 0.3]; center_x = 0.0, [-0.5, 0.5];
        center_y = 0.0, [-0.5, 0.5]; center_z = 0.0, [-0.5, 0.5]; alpha = 0.0, [0.0, 0.2]
    ) where (kind = blur_type.round()) scalar_if (kind >= 2.0) |p, at| {
        let (point, strengths) = (p.with_z(at.z), Triple::new(mul_x, mul_y, mul_z));
        let arm = point - Triple::new(center_x, center_y, center_z);
        let distance =
            if blur_shape.is_on() { arm.xy.x.abs().max(arm.xy.y.abs()).max(arm.z.abs()) } else { arm.r() };
        let amount = falloff(distance, invert_distance, min_distance, blur_strength);
        let (noise, tint) = (centred_triple(at), at.centred());
        if M::SCALAR && kind >= 2.0 {
            let amount = amount + alpha * (log_strength(amount) - amount);
            let step = |strength, noise: Lane<M>| {
                log_strength(strength) * (noise.abs().ln_1p() + 1.0) * noise.sign() * amount / E
            };
            at.colour = (at.colour + step(mul_c, tint)).abs().fract();
            point + Triple::new(step(mul_x, noise.xy.x), step(mul_y, noise.xy.y), step(mul_z, noise.z))
        } else {
            at.colour = (mul_c * amount).mul_add(tint, at.colour).abs().fract();
            let (direction, radius) = scattered(point, noise * amount, strengths, kind == 1.0);
            if kind == 1.0 { direction * radius } else { point + direction.scaled(strengths) * radius }
        }
    };
}

/// How far a point at this distance is scattered.
#[inline(always)]
fn falloff<M: Mode>(distance: Lane<M>, invert: Lane<M>, start: Lane<M>, strength: Lane<M>) -> Lane<M> {
    let distance = if invert == 0.0 { distance } else { (1.0 - distance).max(0.0) };
    ((distance - start) * strength * 0.04).max(0.0)
}

#[inline(always)]
fn centred_triple<M: Mode>(at: &mut Context<M>) -> Triple<M> {
    Triple::new(at.centred(), at.centred(), at.centred())
}

/// A direction and a radius: the point's own with `noise` added if `polar`, or else a step from it.
#[inline(always)]
fn scattered<M: Mode>(
    point: Triple<M>,
    noise: Triple<M>,
    strengths: Triple<M>,
    polar: bool,
) -> (Triple<M>, Lane<M>) {
    let own = Triple::new(point.r(), point.xy.phi(), point.z.atan2(point.xy.r())) + noise.scaled(strengths);
    let Triple { xy, z } = if polar { own } else { Triple::new(noise.xy.x, noise.z * PI, noise.xy.y * TAU) };
    (Triple::on_sphere(xy.y, z), xy.x)
}

fn log_strength<M: Mode>(value: Lane<M>) -> Lane<M> {
    Lane::select(value > 0.0, (value.ln() + (1.0 + E)) * 0.25, 0.0)
}
