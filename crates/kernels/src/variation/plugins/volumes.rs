//! Variations that bend space, or lift the plane into it.

use std::f64::consts::{FRAC_2_PI, FRAC_PI_2, PI, TAU};

use super::space::parted;
use crate::variation::kind::Placement::{Post, Pre};
use crate::variation::kind::{EMBER, JWF};
use crate::variation::maths::{TINY, nonzero};

variations! {
    family 32;

    Helix "helix" [READS_Z WRITES_Z] {EMBER, JWF} (frequency = 1.0, [0.2, 2.0]; width = 0.5, [0.1, 0.7])
    |p, at| (p + Pair::at_angle(at.z * frequency * TAU) * width).with_z(at.z);

    Helicoid "helicoid" [READS_Z WRITES_Z] {EMBER, JWF} (frequency = 1.0, [0.1, 1.5])
    |p, at| p.turned(at.z * frequency * TAU).with_z(at.z);

    Ovoid3D "ovoid3d" [READS_Z WRITES_Z] {EMBER, JWF.defaults(&[("x", 0.92), ("y", 0.92), ("z", 0.92)])}
    (x = 1.0, [0.5, 1.5]; y = 1.0, [0.5, 1.5]; z = 1.0, [0.5, 1.5])
    |p, at| p.with_z(at.z).scaled(Triple::new(x, y, z)) / (p.with_z(at.z).r2() + TINY);

    // An inversion with a power of its own for each axis.
    Sphyp3D "sphyp3D" [READS_Z WRITES_Z] {EMBER} (
        x as "stretchX" = 1.0, [0.5, 1.3]; y as "stretchY" = 1.0, [0.5, 1.3];
        z as "stretchZ" = 1.0, [0.5, 1.3]; z_on as "zOn" = 1.0, [0.0, 1.0] whole
    ) |p, at| {
        let level = -(p.with_z(at.z).r2() + TINY).ln();
        let height = Lane::select(z_on >= 0.5, at.z * (level * z).exp(), 0.0);
        p.scaled((level * x).exp(), (level * y).exp()).with_z(height)
    };

    Spherivoid "spherivoid" [READS_Z WRITES_Z] {EMBER} (radius = 0.0, [0.1, 0.8])
    |p, at| p.with_z(at.z) * (1.0 + radius / p.with_z(at.z).r().off_zero());

    // A cosine stands in for a z of zero, in the point and in the sum. It is weighted twice.
    Roundspher3D "roundspher3D" [READS_Z WRITES_Z READS_SUM] {
        EMBER.lacks(&["staged"]),
        EMBER.staged("pre_roundspher3D", Pre),
        EMBER.staged("post_roundspher3D", Post),
        JWF.lacks(&["staged"]),
    } (staged = 0.0, [0.0, 1.0] whole) |p, at| {
        let point = p.with_z(if at.z == 0.0 { p.r().cos() } else { at.z });
        let base = if staged.is_on() { at.z } else { at.sum_z };
        at.sum_z = if base == 0.0 { p.r().cos() } else { base };
        point * (at.weight / point.r2().mul_add(FRAC_2_PI * FRAC_2_PI, 1.0))
    };

    // In this and the next, the point's angle stands in for a z of zero.
    Loonie3D "loonie_3D" [READS_Z WRITES_Z] {EMBER, JWF} |p, at| {
        let z = if at.z == 0.0 { p.phi() } else { at.z };
        let ratio = at.weight.square() / (p.with_z(z).r2() + TINY);
        p.with_z(z * 0.5) * Lane::select(ratio > 1.0, (ratio - 1.0).sqrt(), 1.0)
    };

    Scry3D "scry_3D" [READS_Z WRITES_Z] {EMBER, JWF} |p, at| {
        let point = p.with_z(at.z);
        let z = if at.z == 0.0 { p.phi() } else { at.z };
        p.with_z(z) / (point.r() * point.r2().mul_add(at.weight, 1.0)).off_zero()
    };

    Sinusoidal3D "sinusoidal3D" [WRITES_Z] {EMBER, JWF.named("sinusoidal3d")}
    |p, at| Triple::new(p.x.sin(), p.y.sin(), p.x.square().atan2(p.y.square()) * at.z.cos());

    Blade3DFractorium "blade3D_fr" [WRITES_Z] {EMBER.named("blade3D")} |p, at| {
        let (sin, cos) = (at.random() * at.weight * p.r()).sin_cos();
        (Pair::new(cos + sin, cos - sin) * p.x).with_z(at.z * (sin - cos))
    };

    // `splits3D` near the origin, and an inversion in a quartic norm away from it.
    OctagonFractorium "octagon_fr" [READS_Z WRITES_Z] {EMBER.named("octagon")}
    (x = 0.0, [-0.5, 0.5]; y = 0.0, [-0.5, 0.5]; z = 0.0, [-0.5, 0.5]) |p, at| {
        let quartic = p.scaled(p.x, p.y).r2() + at.z.square() * 2.0 + TINY;
        let split = Triple::new(parted(p.x, x), parted(p.y, y), parted(at.z, z));
        if at.weight < quartic * 2.0 { p.with_z(at.z) / quartic } else { split }
    };

    // The weight scales the point instead of the result.
    Psphere "psphere" [WRITES_Z] {EMBER} (zscale = 0.0, [0.0, 1.0]) |p, at| {
        let around = Pair::at_angle(p.x * at.weight * PI);
        let (sin, cos) = (p.y * at.weight * PI).sin_cos();
        around.scaled(-sin, cos).with_z(cos * zscale) / at.weight
    };

    Svf "svf" [WRITES_Z] {EMBER, JWF} (n = 2.0, [1.0, 6.0] whole)
    |p, _| Triple::on_sphere(p.x, p.y) * (n * p.y).cos();

    // A hyperbolic octahedron. With `signed`, a negative number has only whole powers, with their signs.
    Ho "ho" [READS_Z WRITES_Z] {
        EMBER.lacks(&["signed"]),
        JWF.lacks(&["signed"]).defaults(&[("signed", 1.0)]),
    } (
        xpow = 3.0, [1.0, 3.0] whole; ypow = 3.0, [1.0, 3.0] whole; zpow = 3.0, [1.0, 3.0] whole;
        signed = 0.0, [0.0, 1.0] whole
    ) |p, at| {
        let Triple { xy: Pair { x, y }, z } = Triple::on_sphere(p.x, p.y);
        Triple::new(
            x.pow_with_sign_if(signed.is_on(), xpow) + x * xpow + p.y.square().atan2(at.z.square()) * 0.25,
            y.pow_with_sign_if(signed.is_on(), ypow) + y * ypow + p.x.square().atan2(at.z.square()) * 0.25,
            z.pow_with_sign_if(signed.is_on(), zpow) + z * zpow,
        )
    };

    // Waves in spherical coordinates. The weight scales the waves alone.
    Heat "heat" [READS_Z WRITES_Z] {EMBER} (
        theta_period = 1.0, [0.5, 3.0]; theta_phase = 0.0, [-PI, PI]; theta_amp = 1.0, [0.0, 0.8];
        phi_period = 1.0, [0.5, 3.0]; phi_phase = 0.0, [-PI, PI]; phi_amp = 0.0, [0.0, 0.5];
        r_period = 1.0, [0.5, 3.0]; r_phase = 0.0, [-PI, PI]; r_amp = 0.0, [0.0, 0.2]
    ) |p, at| {
        let radius = (p.r2() + at.z).abs().sqrt();
        let radius = (r_amp * at.weight).mul_add(wave(radius, r_period, r_phase), radius).off_zero();
        let longitude = (theta_amp * at.weight).mul_add(wave(radius, theta_period, theta_phase), p.phi());
        let tilt = phi_amp * at.weight * wave(radius, phi_period, phi_phase);
        let latitude = (at.z / radius).within(1.0).asin() - tilt;
        Triple::on_sphere(longitude, latitude) * (radius / at.weight)
    };

    // Wraps a rectangle onto the strip, turns it and lays it flat.
    MobiusStrip "mobius_strip" [] {EMBER} (
        radius = 2.0, [0.5, 1.5]; width = 1.0, [0.2, 0.8]; rect_x = TAU, [0.5, 2.0]; rect_y = 1.0, [0.5, 2.0];
        rotate_x = 0.0, [-0.2, 0.2]; rotate_y = 0.0, [-0.2, 0.2]
    ) |p, _| {
        let along = Lane::<M>::select(rect_x == 0.0, 0.0, (p.x / rect_x).mul_add(0.5, 0.5).fract() * TAU);
        let across = Lane::select(rect_y == 0.0, 0.0, (p.y / rect_y).mul_add(0.5, 0.5).fract() - 0.5);
        let section = Pair::real(radius) + Pair::at_angle(along * 0.5) * (across * width * 2.0);
        on_band(along, section, [rotate_x, rotate_y]).xy
    };

    // Outside the rectangle, the modes wrap a point, clamp it, hide it, or leave it unweighted where it is.
    MobiusStripJwf "mobius_strip_jwf" [WRITES_Z HIDES READS_SUM] {
        JWF.named("mobius_strip").params(&[
            ("range_x", "range x"), ("range_y", "range y"), ("rotate_x", "rotate x"),
            ("rotate_y", "rotate y"), ("modify_z", "modify z"), ("width_mode", "width mode"),
            ("radial_mode", "radial mode"),
        ]),
    } (
        radius = 1.0, [0.5, 1.5]; width = 1.0, [0.3, 1.2]; twists = 1.0, [1.0, 5.0] whole;
        range_x = 1.0, [1.0, 3.0]; range_y = 1.0, [1.0, 3.0]; rotate_x = 0.0, [-0.2, 0.2];
        rotate_y = 0.0, [-0.2, 0.2]; modify_z = 1.0, [0.5, 1.0]; width_mode = 0.0, [0.0, 1.0] whole;
        radial_mode = 0.0, [0.0, 1.0] whole
    ) |p, at| {
        let x = limited(p.x * 2.0 / range_x, radial_mode);
        let y = limited(p.y * 2.0 / range_y, width_mode);
        let along = Lane::<M>::select(range_x == 0.0, 0.0, (x + 1.0) * PI);
        let across = Lane::select(range_y == 0.0, 0.0, y * width * 0.5);
        let section = Pair::real(radius) + Pair::at_angle(along * twists * 0.5) * across;
        let point = on_band(along, section, [rotate_x, rotate_y]);
        let point = point.xy.with_z(if modify_z == 0.0 { at.sum_z } else { point.z * modify_z });

        let x_mode = Lane::<M>::select(p.x.abs() * 2.0 > range_x, radial_mode, 0.0);
        let y_mode = Lane::<M>::select(p.y.abs() * 2.0 > range_y, width_mode, 0.0);
        at.hidden = (x_mode == 2.0) | (y_mode == 2.0);
        let left = p * Lane::select(at.hidden, 0.0, 1.0 / at.weight);
        if x_mode.max(y_mode) >= 2.0 { left.into() } else { point }
    };

    // A rose whose petals curve and ripple in z. With a negative `opt` or `opt3`, some points are
    // mirrored below it.
    PRose3D "pRose3D" [WRITES_Z] {EMBER, JWF.params(&[("crvsc", "srvsc")]).defaults(&[("k", 9.0)])} (
        l = 1.0, [0.8, 2.0]; k = 3.0, [2.0, 7.0] whole; c = 0.0, [-PI, PI]; z1 = 1.0, [0.3, 1.0];
        z2 = 1.0, [0.3, 1.0]; mirror_scale as "refSc" = 1.0, [0.6, 1.2]; opt = 1.0, [-2.0, 2.0];
        rate as "optSc" = 1.0, [0.3, 1.5]; opt3 = 0.0, [0.0, 1.0]; transp = 0.5, [0.3, 1.0];
        dist = 1.0, [0.0, 1.0]; wagsc = 0.0, [0.0, 1.0]; crvsc = 0.0, [0.0, 1.0]; f = 3.0, [1.0, 4.0];
        wigsc = 0.0, [0.0, 0.6]; offset = 0.0, [0.0, 1.0]
    ) where (
        l = nonzero(l);
        cycle = TAU / nonzero(k);
        reversed = f64::from(opt.is_sign_negative() || opt3 < 0.0);
        second_share = (opt.abs() - 1.0).clamp(0.0, 1.0);
        third_share = opt3.abs().min(1.0)
    ) |p, at| {
        // Blend three profiles, of the first, second and fourth power of the distance.
        let reach = p.r() / l;
        let arch = (reach * PI).sin() * crvsc * 0.5;
        let steep_arch = (reach.square() * PI).sin() * crvsc * 0.5;
        let [near, far] = if reversed.is_on() { [steep_arch, arch] } else { [arch, steep_arch] };
        let slope = wagsc * 0.4 * p.r();
        let first = (reach * PI * rate.abs()).sin() + slope + near;
        let second = (reach.square() * PI * rate.abs()).sin() + slope + arch;
        let third = (reach.square().square() * PI * rate.abs()).sin() + slope * p.r() + far;
        let profile = first.towards(second, second_share).towards(third, third_share);

        let ripple = (p.phi() * f * PI / cycle + offset * cycle).sin() * p.r2() * wigsc * 0.125 + dist;
        let petal = p.unit() * (l * k.mul_add(p.phi(), c).cos());
        let is_mirrored = at.random() < transp.square().min(1.0) * reversed * 0.5;
        let mirrored = (petal * mirror_scale).with_z(-z2.mul_add(profile, ripple));
        (if is_mirrored { mirrored } else { petal.with_z(z1.mul_add(profile, ripple)) }) * Lane::new(0.5)
    };

    // `bubble`, with stripes and a cap cut out of it. With `modusBlur` their points are moved to the rest,
    // by a rule that Fractorium garbles and JWildfire has `mended`.
    BubbleT3D "bubbleT3D" [WRITES_Z] {
        EMBER.lacks(&["mended"]),
        JWF.params(&[
            ("exponentZ", "exponent_z"), ("symmetryZ", "symmetry_z"), ("modusBlur", "modus_blur"),
        ]).lacks(&["mended"]).defaults(&[("mended", 1.0)]),
    } (
        stripes as "number_of_stripes" = 0.0, [-8.0, 8.0] whole;
        ratio as "ratio_of_stripes" = 1.0, [0.6, 1.4]; hole as "angle_of_hole" = 0.0, [0.0, 120.0];
        exponent as "exponentZ" = 1.0, [0.6, 1.0]; symmetric as "symmetryZ" = 0.0, [0.0, 1.0] whole;
        blur as "modusBlur" = 0.0, [0.0, 1.0] whole; mended = 0.0, [0.0, 1.0] whole
    ) where (
        stripes = stripes.round();
        period = TAU / nonzero(stripes.abs());
        ratio = ratio.clamp(0.01, 1.99);
        hole = if symmetric < 0.5 { hole } else if hole < 0.0 { -hole } else { hole.min(179.9) };
        limit = (hole.clamp(-360.0, 360.0) / 2.0).to_radians();
        limit = if hole < 0.0 { -limit } else { PI - limit }
    ) |p, _| {
        // Cut the stripes.
        let place = (p.theta() * (1.0 / TAU)).fract() * TAU / period;
        let [place, edge] = [place.fract(), ratio * 0.5];
        let is_cut = ((stripes > 0.0) & (place > edge)) | ((stripes < 0.0) & (place < edge));
        let gain = if stripes > 0.0 { edge / (1.0 - edge) } else { (1.0 - edge) / edge };
        let is_even = if stripes > 0.0 || mended.is_on() { ratio == 1.0 } else { stripes == -1.0 };
        let turned = p.turned(Lane::select(is_even, 0.5, place - (place - edge) * gain) * period);
        let is_gone = is_cut & (blur < 0.5);

        // Project onto the sphere.
        let divisor = p.r2().mul_add(0.25, 1.0);
        let flat = (if is_cut { turned } else { p }) / divisor;
        let point = flat.with_z(divisor.pow(-exponent).mul_add(2.0, -1.0));
        let cos = point.z / point.r2();
        let angle = PI - if exponent <= 2.0 { cos.acos() } else { flat.r2().square().atan2(point.z) };

        // Cut the cap, or both.
        let cap = PI - limit;
        let is_both = symmetric >= 0.5;
        let in_cap = if hole < 0.0 { angle < limit } else { (angle > limit) | (is_both & (angle < cap)) };
        let in_cap = in_cap & ((cos.abs() <= 1.0) | (exponent > 2.0));
        let garbled = 1.0 / (cap * limit - FRAC_PI_2).off_zero();
        let rate = if mended.is_on() { limit / cap.off_zero() } else { garbled };
        let from_one = if hole < 0.0 { PI - angle * rate } else { (PI - angle) * rate };
        let from_one = from_one - Lane::select(mended.is_on(), FRAC_PI_2, 0.0);
        let from_two = ((PI - angle).min(angle) / cap.off_zero()).mul_add(PI - cap * 2.0, cap - FRAC_PI_2);
        let to = Pair::at_angle(if is_both { from_two.negated_if(angle <= limit) } else { from_one });
        let moved = (flat * (to.x / angle.sin())).with_z(-point.z * to.y / angle.cos());
        let is_gone = is_gone | (in_cap & ((blur < 0.5) | (exponent != 1.0)));
        if is_gone { Pair::zero().into() } else if in_cap { moved } else { point }
    };
}

/// Brings a value to within 1 of zero. The modes wrap it, clamp it, or else leave it.
#[inline(always)]
fn limited<M: Mode>(value: Lane<M>, mode: Lane<M>) -> Lane<M> {
    if mode < 0.5 { value.signed_fract() } else { Lane::select(mode < 1.5, value.within(1.0), value) }
}

/// A point of a twisted band, turned about x and then y by these shares of a turn.
#[inline(always)]
fn on_band<M: Mode>(along: Lane<M>, section: Pair<M>, [about_y, about_x]: [Lane<M>; 2]) -> Triple<M> {
    let flat = Pair::at_angle(along) * section.x;
    let Pair { x: y, y: z } = Pair::new(flat.y, section.y).turned(about_x * -TAU);
    let Pair { x, y: z } = Pair::new(flat.x, z).turned(about_y * TAU);
    Triple::new(x, y, z)
}

#[inline(always)]
fn wave<M: Mode>(place: Lane<M>, period: Lane<M>, phase: Lane<M>) -> Lane<M> {
    (place.mul_add(TAU, phase) * Lane::select(period == 0.0, 0.0, 1.0 / period)).sin()
}
