//! A few points that follow a part as it is built, so that any variation can be brought to a known size.

use engine::genome::{Affine, Stage, Xform};
use engine::render::apply;

pub type Point = [f64; 2];

/// Points spread evenly over a disc, on Vogel's spiral.
pub fn disc(count: usize, radius: f64) -> Vec<Point> {
    let point = |index: usize| {
        let (sin, cos) = (137.508 * index as f64 + 20.0).to_radians().sin_cos();
        let distance = radius * ((index as f64 + 0.5) / count as f64).sqrt();
        [distance * cos, distance * sin]
    };
    (0..count).map(point).collect()
}

/// Of the values that are finite; 0 if none is.
pub fn quantile(values: impl Iterator<Item = f64>, share: f64) -> f64 {
    let mut values: Vec<f64> = values.filter(|value| value.is_finite()).collect();
    let Some(last) = values.len().checked_sub(1) else { return 0.0 };
    *values.select_nth_unstable_by((last as f64 * share) as usize, f64::total_cmp).1
}

pub fn transformed(affine: &Affine, points: &[Point]) -> Vec<Point> {
    let [xx, xy, yx, yy, dx, dy] = affine.coefs();
    points.iter().map(|[x, y]| [xx * x + yx * y + dx, xy * x + yy * y + dy]).collect()
}

/// Where a plane xform takes the points. It knows only the stages up to the main one.
pub fn mapped(xform: &Xform, points: &[Point]) -> Vec<Point> {
    let mut points = transformed(&xform.affine, points);
    let mut sums = vec![[0.0; 2]; points.len()];
    for (seed, variation) in (0..).zip(&xform.variations) {
        let results = apply(variation, xform.affine.coefs(), &points, seed);
        let targets = if variation.stage == Stage::Main { &mut sums } else { &mut points };
        for (target, [x, y, _]) in targets.iter_mut().zip(results) {
            *target = if variation.stage.replaces() { [x, y] } else { [target[0] + x, target[1] + y] };
        }
    }
    transformed(&xform.post, &sums)
}

/// A circle about the body of some points, leaving out their outliers.
#[derive(Clone, Copy)]
pub struct Circle {
    pub centre: Point,
    pub radius: f64,
}

impl Circle {
    pub fn around(points: &[Point]) -> Self {
        let along = |axis: usize, share| quantile(points.iter().map(|point| point[axis]), share);
        let middle = [0, 1].map(|axis| (along(axis, 0.06) + along(axis, 0.94)) / 2.0);
        let radius = quantile(points.iter().map(|[x, y]| (x - middle[0]).hypot(y - middle[1])), 0.92);
        // A figure that is nearly centred on an axis is probably symmetric about it.
        let centre = middle.map(|place| if place.abs() < 0.15 * radius { 0.0 } else { place });
        Self { centre, radius: radius.clamp(1e-3, 1e3) }
    }

    /// The map onto the unit circle.
    pub fn to_unit(self) -> Affine {
        Affine::similarity(0.0, 1.0 / self.radius, self.centre.map(|place| -place / self.radius))
    }

    /// The map from the unit circle.
    pub fn placement(self) -> Affine {
        Affine::similarity(0.0, self.radius, self.centre)
    }
}

/// The xform with a post affine that fits its image of the unit disc into the unit disc.
pub fn normalised(xform: Xform) -> Xform {
    let image = Circle::around(&mapped(&xform, &disc(64, 1.0)));
    Xform { post: xform.post.then(&image.to_unit()), ..xform }
}
