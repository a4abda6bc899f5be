//! Variations that set z, or move space rigidly.

use std::f64::consts::{FRAC_PI_2, PI};

use crate::variation::kind::Placement::{Post, PostAdd, Pre, PreAdd};
use crate::variation::kind::{APO, EMBER, JWF};

variations! {
    family 1;

    Flatten "flatten" [WRITES_Z READS_SUM SUMS] {EMBER, JWF.at(PostAdd), APO.at(PostAdd)} |_, at| {
        at.sum_z = 0.0.into();
        Pair::zero()
    };

    Zscale "zscale" [WRITES_Z] {EMBER, JWF} |_, at| Pair::zero().with_z(at.z);

    // It passes x and y through unweighted.
    ZscaleOnly "zscale_only" [WRITES_Z] {JWF.named("pre_zscale").at(Pre), APO.named("pre_zscale").at(Pre)}
    |p, at| (p / at.weight).with_z(at.z);

    // In spite of its name it runs among the main variations, and scales the z of those before it.
    PostZscaleWf "post_zscale_wf" [WRITES_Z READS_SUM] {JWF} (ztranslate = 0.0, [-0.5, 0.5])
    |_, at| Pair::zero().with_z(std::mem::take(&mut at.sum_z) + ztranslate / at.weight);

    Ztranslate "ztranslate" [WRITES_Z SUMS] {
        EMBER,
        JWF,
        JWF.named("pre_ztranslate").at(PreAdd),
        JWF.named("post_ztranslate_wf").at(PostAdd),
    } |_, _| Pair::zero().with_z(1.0);

    Zblur "zblur" [WRITES_Z BLUR SUMS] {EMBER, JWF} |_, at| Pair::zero().with_z(at.rng.gaussian());

    Zcone "zcone" [WRITES_Z] {EMBER, JWF} |p, _| Pair::zero().with_z(p.r());

    // It passes x and y through unweighted.
    ZconeLift "zcone_lift" [WRITES_Z] {EMBER.named("post_zcone").at(Post), EMBER.named("pre_zcone").at(Pre)}
    |p, at| (p / at.weight).with_z(p.r());

    InflateZ3 "inflateZ_3" [WRITES_Z] {JWF}
    |p, _| Pair::zero().with_z((PI - p.phi()) * p.phi().mul_add(3.0, p.y - p.x).cos() * 0.2);

    // The weight of a rotation is its angle, in quarter turns. It replaces the sum along its own axis.
    RotateX "rotate_x" [READS_Z WRITES_Z READS_SUM] {
        EMBER,
        JWF.named("pre_rotate_x").at(Pre),
        JWF.named("post_rotate_x").at(Post),
    } |p, at| {
        let turned = Pair::new(p.y, at.z).turned(at.weight * -FRAC_PI_2);
        at.sum.x = 0.0.into();
        Triple::new(p.x, turned.x, turned.y) / at.weight
    };

    RotateY "rotate_y" [READS_Z WRITES_Z READS_SUM] {
        EMBER,
        JWF.named("pre_rotate_y").at(Pre),
        JWF.named("post_rotate_y").at(Post),
    } |p, at| {
        let turned = Pair::new(p.x, at.z).turned(at.weight * FRAC_PI_2);
        at.sum.y = 0.0.into();
        Triple::new(turned.x, p.y, turned.y) / at.weight
    };

    RotateZ "rotate_z" [WRITES_Z READS_SUM] {
        EMBER,
        JWF.named("pre_spin_z").at(Pre),
        JWF.named("post_spin_z").at(Post),
    } |p, at| {
        at.sum_z = 0.0.into();
        p.turned(at.weight * -FRAC_PI_2).with_z(at.z) / at.weight
    };

    // Scales, shears, turns about x, y and z (in degrees), and moves.
    Affine3D "affine3D" [READS_Z WRITES_Z] {JWF} (
        move_x as "translateX" = 0.0, [-0.5, 0.5]; move_y as "translateY" = 0.0, [-0.5, 0.5];
        move_z as "translateZ" = 0.0, [-0.5, 0.5]; scale_x as "scaleX" = 1.0, [0.5, 1.2];
        scale_y as "scaleY" = 1.0, [0.5, 1.2]; scale_z as "scaleZ" = 1.0, [0.5, 1.2];
        turn_x as "rotateX" = 0.0, [-90.0, 90.0]; turn_y as "rotateY" = 0.0, [-90.0, 90.0];
        turn_z as "rotateZ" = 0.0, [-180.0, 180.0]; xy as "shearXY" = 0.0, [-0.2, 0.2];
        xz as "shearXZ" = 0.0, [-0.2, 0.2]; yx as "shearYX" = 0.0, [-0.2, 0.2];
        yz as "shearYZ" = 0.0, [-0.2, 0.2]; zx as "shearZX" = 0.0, [-0.2, 0.2];
        zy as "shearZY" = 0.0, [-0.2, 0.2]
    ) where (turn_x = turn_x.to_radians(); turn_y = turn_y.to_radians(); turn_z = turn_z.to_radians())
    |p, at| {
        let scaled = p.with_z(at.z).scaled(Triple::new(scale_x, scale_y, scale_z));
        let x = scaled.dot(Triple::new(1.0, xy, xz));
        let yz = Pair::new(scaled.dot(Triple::new(yx, 1.0, yz)), scaled.dot(Triple::new(zx, zy, 1.0)))
            .turned(turn_x);
        let zx = Pair::new(yz.y, x).turned(turn_y);
        Pair::new(zx.y, yz.x).turned(turn_z).with_z(zx.x) + Triple::new(move_x, move_y, move_z)
    };

    Depth "depth" [READS_Z WRITES_Z] {EMBER} (power = 1.0, [0.5, 2.0])
    |p, at| p.with_z(at.z) * (1.0 + depth(at.z, power));

    PostDepth "post_depth" [READS_Z WRITES_Z READS_SUM READS_INNER SUMS] {
        EMBER.at(PostAdd).lacks(&["replaces"]),
        JWF.at(PostAdd).lacks(&["replaces"]).defaults(&[("replaces", 0.0)]),
    } (power = 1.0, [0.5, 2.0]; replaces = 1.0, [0.0, 1.0] whole) |p, at| {
        let result = p.with_z(at.z) + at.sum.with_z(at.sum_z) * depth(at.sum_z, power);
        at.clear_sum_if(replaces.is_on());
        result
    };
}

#[inline(always)]
fn depth<M: Mode>(z: Lane<M>, power: Lane<M>) -> Lane<M> {
    Lane::select(z == 0.0, 0.0, z.abs().pow(power))
}
