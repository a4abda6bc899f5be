//! The plane's variations carried over to space.

use std::f64::consts::PI;

use crate::variation::kind::Placement::{Post, Pre};
use crate::variation::kind::{APO, EMBER, JWF};
use crate::variation::maths::TINY;

variations! {
    family 3;

    Spherical3D "Spherical3D" [READS_Z WRITES_Z] {EMBER, JWF.named("spherical3D")}
    |p, at| p.with_z(at.z) / (p.with_z(at.z).r2() + TINY);

    Spherical3DWf "spherical3D_wf" [READS_Z WRITES_Z] {JWF}
    (invert = 0.0, [0.0, 1.0] whole; exponent = 2.0, [1.2, 3.0])
    |p, at| p.with_z(at.z) * p.with_z(at.z).r2().pow(exponent * -0.5).negated_if(invert.is_on());

    // JWildfire scales z by `x`, and does not use `z`.
    Sph3D "sph3D" [READS_Z WRITES_Z] {JWF} (x = 0.75, [0.5, 1.5]; y = 1.0, [0.5, 1.5]; z = 0.5, [0.5, 1.5])
    |p, at| p.with_z(at.z) / (p.with_z(at.z).scaled(Triple::new(x, y, x)).r2() + TINY);

    Hemisphere "hemisphere" [WRITES_Z] {EMBER, JWF} |p, _| p.with_z(1.0) / (p.r2() + 1.0).sqrt();

    Bubble3D "bubble3D" [WRITES_Z] {JWF.named("bubble"), APO.named("bubble")} |p, _| bubble(p);

    // Fractorium's has its 1 inside the divisor of z.
    BubbleFractorium "bubble_fr" [WRITES_Z] {EMBER.named("bubble")}
    |p, _| bubble(p).xy.with_z(8.0 / (p.r2() + 1e-15));

    BubbleWf "bubble_wf" [WRITES_Z] {JWF} |p, at| bubble(p).scaled(Triple::new(1.0, 1.0, at.coin()));

    Bubble2 "bubble2" [READS_Z WRITES_Z] {EMBER, JWF}
    (x = 1.0, [0.5, 1.5]; y = 1.0, [0.5, 1.5]; z = 0.0, [-0.5, 0.5]) |p, at| {
        let point = p.with_z(at.z);
        point.scaled(Triple::new(x, y, z)) / point.r2().mul_add(0.25, 1.0)
            + Pair::zero().with_z(parted(at.z, z))
    };

    Cylinder3D "cylinder3D" [WRITES_Z] {
        EMBER.named("cylinder"),
        APO.named("cylinder"),
        JWF.named("cylinder_apo"),
    } |p, _| {
        let (sin, cos) = p.x.sin_cos();
        Triple::new(sin, p.y, cos)
    };

    Curl3D "curl3D" [READS_Z WRITES_Z] {EMBER, JWF.defaults(&[("cy", 0.05), ("cz", 0.05)])}
    (cx = 0.0, [-0.6, 0.6]; cy = 0.0, [-0.6, 0.6]; cz = 0.0, [-0.6, 0.6])
    |p, at| curl(p.with_z(at.z), Triple::new(cx, -cy, cz), Triple::new(cx, -cy, cz));

    // Its weight scales the parameters instead of the result.
    Curl3DScaled "curl3D_scaled" [READS_Z WRITES_Z] {JWF.named("post_curl3D").at(Post)}
    (cx = 0.0, [-0.6, 0.6]; cy = 0.0, [-0.6, 0.6]; cz = 0.0, [-0.6, 0.6]) |p, at| {
        curl(p.with_z(at.z), Triple::new(cx, cy, cz) * at.weight, Triple::new(cx, -cy, cz) * at.weight)
            / at.weight
    };

    Blob3D "blob3D" [WRITES_Z] {JWF, EMBER.defaults(&[("low", 0.0), ("high", 1.0), ("waves", 1.0)])}
    (low = 0.3, [0.2, 0.8]; high = 1.2, [0.8, 1.3]; waves = 6.0, [2.0, 9.0] whole) |p, _| {
        let wave = (waves * p.theta()).sin();
        p.with_z(wave * p.r()) * wave.mul_add(0.5, 0.5).mul_add(high - low, low)
    };

    Butterfly3D "butterfly3D" [WRITES_Z] {JWF} |p, _| {
        let stretched = p.scaled(1.0, 2.0);
        let gain = ((p.x * p.y).abs() / (stretched.r2() + TINY)).sqrt() * (4.0 / (3.0 * PI).sqrt());
        stretched.with_z(p.y.abs() * p.r() * 0.5) * gain
    };

    Blade3D "blade3D" [WRITES_Z] {JWF} |p, at| {
        let (sin, cos) = (at.random() * at.weight * p.r()).sin_cos();
        (Pair::new(cos + sin, cos - sin) * p.x).with_z(p.y * (sin - cos))
    };

    // In the plane z = 0 the point's angle stands in for z.
    Foci3D "foci_3D" [READS_Z WRITES_Z] {EMBER, JWF} |p, at| {
        let (sinh, cosh) = p.x.sinh_cosh();
        let (y, z) = (Pair::at_angle(p.y), if at.z == 0.0 { p.unit() } else { Pair::at_angle(at.z) });
        Triple::new(sinh, y.y, z.y) / (cosh - y.x * z.x)
    };

    Disc3D "disc3d" [WRITES_Z] {EMBER, JWF.named("pre_disc3d").at(Pre), JWF} (pi = PI, [2.0, 5.0])
    |p, at| Pair::at_angle(pi * p.r()).swapped().with_z(p.r() * at.z.cos()) * (p.theta() / pi);

    LinearT3D "linearT3D" [WRITES_Z] {EMBER, JWF.defaults(&[("powX", 1.35), ("powY", 0.85), ("powZ", 1.15)])}
    (x as "powX" = 1.0, [0.6, 1.5]; y as "powY" = 1.0, [0.6, 1.5]; z as "powZ" = 1.0, [0.6, 1.5])
    |p, at| Triple::new(p.x.signed_pow(x), p.y.signed_pow(y), at.z.signed_pow(z));

    Splits3D "splits3D" [WRITES_Z] {EMBER, JWF.defaults(&[("x", 0.1), ("y", 0.3), ("z", 0.2)])}
    (x = 0.0, [0.0, 1.0]; y = 0.0, [0.0, 1.0]; z = 0.0, [0.0, 0.6])
    |p, at| Triple::new(parted(p.x, x), parted(p.y, y), parted(at.z, z));

    // The mode chooses which of two norms divides the point, near the origin and away from it.
    Octagon "octagon" [READS_Z WRITES_Z] {JWF, APO.defaults(&[("mode", 0.0)]).lacks(&["mode"])}
    (x = 0.0, [-0.5, 0.5]; y = 0.0, [-0.5, 0.5]; z = 0.0, [-0.5, 0.5]; mode = 1.0, [2.0, 6.0] whole)
    where (mode = mode.round()) |p, at| {
        let quartic = p.scaled(p.x, p.y).r2() + at.z.square() * 2.0 + TINY;
        let taxicab =
            p.x.abs() + p.y.abs() + (if mode > 1.0 { at.z.abs() } else { at.z }).sqrt() * 2.0 + TINY;
        let near = (if mode >= 5.0 { taxicab } else { quartic }) <= at.weight * 0.5;
        let inner = 1.0 / (if mode == 4.0 { quartic } else { taxicab })
            + Lane::select(mode < 3.0 || mode == 6.0, 1.0, 0.0);
        let extra = if mode == 1.0 && at.weight >= 0.0 { 1.0 / taxicab } else { 1.0.into() };
        let outer = 1.0 / quartic + Lane::select(mode == 1.0 || mode == 2.0 || mode == 6.0, extra, 0.0);
        let split = Triple::new(parted(p.x, x), parted(p.y, y), parted(at.z, z));
        p.with_z(at.z) * (if near { inner } else { outer })
            + split * Lane::select(near || mode == 1.0, 1.0, 0.0)
    };

    // Both programs divide by the point's squared length, where the true functions would not.
    Tanhq "tanhq" [READS_Z WRITES_Z] {EMBER, JWF} |p, at| {
        let vector = Pair::new(p.y, at.z);
        let ((sin, cos), (sinh, cosh)) = (vector.r().sin_cos(), p.x.sinh_cosh());
        let across = vector.unit() * (sin * cos);
        Triple::new(sinh * cosh, across.x, across.y) / p.with_z(at.z).r2()
    };

    Secq "secq" [READS_Z WRITES_Z] {EMBER, JWF} |p, at| {
        let vector = Pair::new(p.y, at.z);
        let ((sin, cos), (sinh, cosh)) = (p.x.sin_cos(), vector.r().sinh_cosh());
        let across = vector.unit() * (sin * sinh);
        Triple::new(cos * cosh, across.x, across.y) / p.with_z(at.z).r2()
    };
}

/// The stereographic projection onto a sphere.
#[inline(always)]
fn bubble<M: Mode>(p: Pair<M>) -> Triple<M> {
    let shrink = 1.0 / p.r2().mul_add(0.25, 1.0);
    (p * shrink).with_z(shrink.mul_add(2.0, -1.0))
}

/// With `pull` equal to `pole`, the special conformal transformation.
#[inline(always)]
fn curl<M: Mode>(point: Triple<M>, pull: Triple<M>, pole: Triple<M>) -> Triple<M> {
    (point + pull * point.r2()) / (point.r2() * pole.r2() + point.dot(pole) * 2.0 + 1.0)
}

#[inline(always)]
pub fn parted<M: Mode>(value: Lane<M>, gap: Lane<M>) -> Lane<M> {
    value + gap * value.sign()
}
