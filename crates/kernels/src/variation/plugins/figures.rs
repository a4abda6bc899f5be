//! Variations that ignore the point and draw a curve, a surface or a solid at random.

use std::f64::consts::{FRAC_2_PI, FRAC_PI_2, PI, TAU};

use super::shapes::star_rim;
use crate::variation::kind::Placement::{PostAdd, PreAdd};
use crate::variation::kind::{EMBER, JWF};
use crate::variation::maths::nonzero;

variations! {
    family 30;

    BlurSquare "blur_square" [BLUR SUMS] {EMBER} |_, at| Pair::new(at.centred(), at.centred()) * 2.0;

    Square3D "square3D" [WRITES_Z BLUR SUMS] {EMBER, JWF}
    |_, at| Triple::new(at.centred(), at.centred(), at.centred());

    // Points of a square outside the heart are moved straight to its outline.
    BlurHeart "blur_heart" [BLUR SUMS] {EMBER}
    (p = 0.5, [0.4, 1.0]; a = -0.6, [-0.7, -0.3]; b = 0.7, [0.6, 1.0])
    where (height = nonzero(a.abs() + b.abs())) |_, at| {
        let Pair { x, y } = Pair::new(at.centred(), at.centred()) * 2.0;
        let outline = (a * (x.abs().pow(p) - 1.0) + b * x.complement() * y.sign()) / height;
        Pair::new(x, if y < 0.0 { y.max(outline) } else { y.min(outline) })
    };

    // `starblur`, with a hole and radial stripes.
    Starblur2 "starblur2" [BLUR] {EMBER} (
        power = 5.0, [3.0, 9.0] whole; range = 0.401_622_831_8, [0.2, 0.7]; hole = 0.5, [0.0, 0.8];
        stripes = 5.0, [1.0, 6.0] whole; width = 0.2, [0.2, 1.0]
    ) where (power = nonzero(power); hole = hole.abs().min(1.0); stripes = stripes.abs().max(f64::EPSILON))
    |_, at| {
        let place = at.random() * power * 2.0;
        let is_second = place.floor().is_odd();
        let band = place.fract() * stripes;
        let within = if is_second { 1.0 - width * band.fract() } else { width * band.fract() };
        let Pair { x, y } = star_rim(power, range, (band.floor() + within) / stripes);
        let tip = (place * 0.5).floor().mul_add(TAU / power, -FRAC_PI_2);
        let rim = Pair::new(x, y.negated_if(is_second)).turned(tip);
        rim * hole.square().towards(1.0.into(), at.random()).sqrt()
    };

    Lissajous "Lissajous" [BLUR SUMS] {EMBER, JWF.named("lissajous")} (
        tmin = -PI, [-4.0, -PI]; tmax = PI, [PI, 4.0]; a = 3.0, [1.0, 7.0] whole; b = 2.0, [1.0, 7.0] whole;
        c = 0.0, [-0.05, 0.05]; d = 0.0, [0.0, PI]; e = 0.0, [0.0, 0.1]
    ) |_, at| {
        let time = tmin.towards(tmax, at.random());
        let drift = c * time + e * at.centred();
        Pair::new(a.mul_add(time, d).sin() + drift, (b * time).sin() + drift)
    };

    TanhSpiral "tanh_spiral" [BLUR] {EMBER} (a = 4.0, [1.0, 9.0]) |_, at| double_spiral(a, 1.0, at);

    CothSpiral "coth_spiral" [BLUR] {EMBER} (a = 4.0, [1.0, 9.0]) |_, at| double_spiral(a, -1.0, at);

    // Its direction is a longitude and a latitude, in half turns.
    Line "line" [WRITES_Z BLUR SUMS] {EMBER, JWF} (delta = 0.0, [-1.0, 1.0]; phi = 0.0, [-0.3, 0.3])
    |_, at| Triple::on_sphere(delta * PI, phi * PI) * at.random();

    // Its height is the sine of the weighted radius, and with `bowl` that times the radius.
    Pie3D "pie3D" [WRITES_Z BLUR SUMS] {
        EMBER.lacks(&["bowl"]),
        JWF.lacks(&["bowl"]).defaults(&[("slices", 7.0), ("rotation", 0.0), ("bowl", 1.0)]),
    } (
        slices = 6.0, [3.0, 12.0] whole; rotation = 0.5, [0.0, TAU]; thickness = 0.5, [0.1, 0.8];
        bowl = 0.0, [0.0, 1.0] whole
    ) where (slices = slices.round().max(1.0); thickness = thickness.clamp(0.0, 1.0)) |_, at| {
        let angle = at.pick(slices) + at.random() * thickness;
        let radius = at.random();
        let height = (radius * at.weight).sin() * Lane::select(bowl.is_on(), radius, 1.0);
        (Pair::at_angle(angle.mul_add(TAU / slices, rotation)) * radius).with_z(height)
    };

    // Circles, each lower than the one inside it.
    Concentric "concentric" [WRITES_Z READS_SUM BLUR SUMS] {
        EMBER.lacks(&["staged"]),
        EMBER.staged("pre_concentric", PreAdd),
        EMBER.staged("post_concentric", PostAdd),
    } (
        radius = 1.0, [0.6, 1.5]; density = 10.0, [3.0, 14.0] whole; r_blur as "R_blur" = 0.0, [0.0, 0.03];
        z_blur as "Z_blur" = 0.0, [0.0, 0.05]; staged = 0.0, [0.0, 1.0] whole
    ) where (density = nonzero(density)) |_, at| {
        let level = at.pick(density) / density;
        let reach = at.random().sqrt().mul_add(2.0, -1.0).mul_add(r_blur, level * radius);
        at.clear_sum_if(!staged.is_on());
        (at.direction() * reach).with_z(at.centred() * z_blur * 2.0 - level)
    };

    // The product of two of Gielis's curves, as a sphere or as a torus. Their sums are raised to `n1`,
    // or with `reciprocal` to its negative reciprocal, as Gielis has it.
    SuperShape3D "SuperShape3D" [WRITES_Z BLUR SUMS] {
        EMBER.lacks(&["reciprocal"]),
        JWF.named("superShape3d").lacks(&["reciprocal"]).defaults(&[("reciprocal", 1.0)]),
    } (
        rho = 9.9, [9.8, 10.0]; phi = 2.5, [1.5, 2.5]; m1 = 6.0, [2.0, 10.0] whole;
        m2 = 3.0, [2.0, 8.0] whole; a1 = 1.0, [0.9, 1.3]; a2 = 1.0, [0.9, 1.3]; b1 = 1.0, [0.9, 1.3];
        b2 = 1.0, [0.9, 1.3]; n1_1 = 1.0, [0.5, 2.0]; n1_2 = 1.0, [0.5, 2.0]; n2_1 = 1.0, [0.6, 3.0];
        n2_2 = 1.0, [0.6, 3.0]; n3_1 = 1.0, [0.6, 3.0]; n3_2 = 1.0, [0.6, 3.0]; spiral = 0.0, [0.0, 0.1];
        toroidmap = 0.0, [0.0, 1.0] whole; reciprocal = 0.0, [0.0, 1.0] whole
    ) where (
        n1_1 = if reciprocal < 0.5 { n1_1 } else { -1.0 / nonzero(n1_1) };
        n1_2 = if reciprocal < 0.5 { n1_2 } else { -1.0 / nonzero(n1_2) }
    ) |_, at| {
        let longitude = at.random() * rho * FRAC_2_PI;
        let latitude = at.centred() * phi * (2.0 * FRAC_2_PI);
        let around = superformula(longitude * m1, [a1, b1], [n1_1, n2_1, n3_1]) + spiral * longitude;
        let profile = Pair::at_angle(latitude) * superformula(latitude * m2, [a2, b2], [n1_2, n2_2, n3_2]);
        let reach = if toroidmap >= 0.5 { around + profile.x } else { around * profile.x };
        (Pair::at_angle(longitude) * reach).with_z(profile.y)
    };

    // The six faces of a box, each with a colour of its own.
    DcCube "dc_cube" [WRITES_Z WRITES_COLOUR BLUR SUMS] {
        EMBER,
        JWF.defaults(&[
            ("c1", 0.1), ("c2", 0.2), ("c3", 0.3), ("c4", 0.4), ("c5", 0.5), ("c6", 0.6),
        ]),
    } (
        c1 = 0.0, [0.0, 1.0]; c2 = 0.0, [0.0, 1.0]; c3 = 0.0, [0.0, 1.0]; c4 = 0.0, [0.0, 1.0];
        c5 = 0.0, [0.0, 1.0]; c6 = 0.0, [0.0, 1.0]; x = 1.0, [0.3, 1.0]; y = 1.0, [0.3, 1.0];
        z = 1.0, [0.3, 1.0]
    ) |_, at| {
        let axis = at.pick(3.0.into());
        let side = at.coin();
        let Pair { x: u, y: v } = Pair::new(at.centred(), at.centred()) * 2.0;
        let [first, second, third] = if side < 0.0 { [c1, c3, c5] } else { [c2, c4, c6] };
        let colour = Lane::select(axis == 0.0, first, Lane::select(axis == 1.0, second, third));
        at.colour = colour.max(0.0).min(1.0);
        let upright = if axis == 0.0 { Triple::new(side, u, v) } else { Triple::new(u, side, v) };
        if axis == 2.0 { Triple::new(u, v, side) } else { upright }.scaled(Triple::new(x, y, z))
    };
}

/// The image of a line through the origin under tanh, or with `sign` -1 under coth.
#[inline(always)]
fn double_spiral<M: Mode>(slope: Lane<M>, sign: f64, at: &mut Context<M>) -> Pair<M> {
    let time = at.centred() * PI;
    let (sinh, cosh) = time.sinh_cosh();
    let (sin, cos) = (slope * time).sin_cos();
    Pair::new(sinh * cosh, sin * cos * sign)
        / Pair::new(sinh, if sign > 0.0 { cos } else { sin }).r2().off_zero()
}

#[inline(always)]
fn superformula<M: Mode>(
    angle: Lane<M>,
    [a, b]: [Lane<M>; 2],
    [outer, first, second]: [Lane<M>; 3],
) -> Lane<M> {
    let (sin, cos) = (angle * 0.25).sin_cos();
    ((cos / a).abs().pow(first) + (sin / b).abs().pow(second)).pow(outer)
}
