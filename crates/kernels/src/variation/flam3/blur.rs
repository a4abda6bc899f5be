//! Variations that ignore the point and draw a shape at random.

use std::f64::consts::{PI, TAU};

variations! {
    family 0;

    Blur = 34 "blur" Scatter [COMMON BLUR SUMS] |_, at| at.direction() * at.random();

    GaussianBlur = 35 "gaussian_blur" Scatter [COMMON BLUR SUMS] |_, at| at.direction() * at.rng.gaussian();

    // It differs from the last only in when it runs.
    PreBlur = 67 "pre_blur" Scatter [COMMON BLUR SUMS] |_, at| at.direction() * at.rng.gaussian();

    Square = 43 "square" PerAxis [COMMON BLUR SUMS] |_, at| Pair::new(at.random() - 0.5, at.random() - 0.5);

    Pie = 37 "pie" [COMMON BLUR SUMS] (slices = 6.0, [3.0, 12.0] whole; rotation = 0.0, [-PI, PI]; thickness = 0.5, [0.1, 0.8]) |_, at| {
        let slice = at.random().mul_add(slices, 0.5).trunc();
        Pair::at_angle(at.random().mul_add(thickness, slice).mul_add(TAU / slices, rotation)) * at.random()
    };

    Arch = 41 "arch" [COMMON BLUR SUMS] |_, at| {
        let (sin, cos) = (at.random() * (at.weight * PI)).sin_cos();
        Pair::new(sin, sin.square() / cos)
    };
}
