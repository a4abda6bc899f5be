//! Variations that ignore the point and draw a shape at random.

use std::f64::consts::{PI, TAU};

variations! {
    34 Blur "blur" Scatter [BLUR SUMS] |_, input| input.direction() * input.random();

    35 GaussianBlur "gaussian_blur" Scatter [BLUR SUMS] |_, input| input.direction() * input.rng.gaussian();

    // It differs from the last only in when it runs.
    67 PreBlur "pre_blur" Scatter [BLUR SUMS] |_, input| input.direction() * input.rng.gaussian();

    43 Square "square" PerAxis [BLUR SUMS] |_, input| Pair::new(input.random() - 0.5, input.random() - 0.5);

    37 Pie "pie" Planar [BLUR SUMS] (slices = 6.0, [3.0, 12.0] whole; rotation = 0.0, [-PI, PI]; thickness = 0.5, [0.1, 0.8]) |_, input| {
        let slice = input.random().mul_add(slices, 0.5).trunc();
        Pair::at_angle(input.random().mul_add(thickness, slice).mul_add(TAU / slices, rotation)) * input.random()
    };

    41 Arch "arch" Planar [BLUR SUMS] |_, input| {
        let (sin, cos) = (input.random() * (input.weight * PI)).sin_cos();
        Pair::new(sin, sin.square() / cos)
    };
}
