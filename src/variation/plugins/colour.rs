//! Direct colour: variations that set the palette index from the position, or read it.

use std::f64::consts::PI;

use crate::variation::kind::{EMBER, JWF};

plugins! {
    family 2;

    DcLinear "dc_linear" [WRITES_COLOUR READS_SUM] {EMBER.z(), JWF.defaults(&[("angle", 0.3), ("scale", 0.8)])}
    (offset = 0.0, [-1.0, 1.0]; angle = 0.0, [-PI, PI]; scale = 1.0, [0.5, 3.0])
    where (cos = angle.cos(); sin = angle.sin(); rate = 1.0 / if scale == 0.0 { 1e-5 } else { scale })
    |p, at| {
        let along = (at.sum + p * at.weight).dot(Pair::new(cos, sin)) + offset;
        at.colour = (along.mul_add(rate, 1.0) * 0.5).abs().fract();
        p
    };
}
