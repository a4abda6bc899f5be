//! An affine as Apophysis shows it: the image of the triangle O, X, Y at (0, 0), (1, 0) and (0, 1).

use breed::judge::rounded;
use engine::genome::{Affine, Camera};

use crate::tui::work::Mark;

type Point = [f64; 2];

/// A corner is grabbed within this share of the picture's width.
const GRIP: f64 = 0.04;
/// The corners are kept this far inside the picture.
const MARGIN: f64 = 0.03;

/// O, X and Y.
fn corners(affine: &Affine) -> [Point; 3] {
    let [xx, xy, yx, yy, x, y] = affine.coefs();
    [[x, y], [x + xx, y + xy], [x + yx, y + yy]]
}

fn turned([x, y]: Point, degrees: f64) -> Point {
    let (sin, cos) = degrees.to_radians().sin_cos();
    [cos * x - sin * y, sin * x + cos * y]
}

/// Moves the triangle by `offset`, and turns and scales it about its corner O.
pub fn transformed(affine: &Affine, offset: Point, degrees: f64, factor: f64) -> Affine {
    let mut parts = affine.parts();
    parts.offset = [0, 1].map(|axis| rounded(parts.offset[axis] + offset[axis], 9));
    parts.rotation += degrees;
    (parts.scale, parts.shear) = (parts.scale.map(|scale| scale * factor), parts.shear * factor);
    affine.with_parts(parts)
}

/// Where the flame's plane lies in the picture, whose places run from 0 to 1 across and down.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Plane {
    centre: Point,
    rotation: f64,
    /// The picture's width and height in the plane's units.
    extent: Point,
}

impl Plane {
    /// The camera's own view, or a wider one about the origin if the triangle is not all in that.
    pub fn showing(affine: &Affine, camera: &Camera) -> Self {
        let extent = camera.size.map(|side| f64::from(side) / camera.scale);
        let own = Self { centre: camera.centre, rotation: camera.rotation, extent };
        let inside = |corner| own.place(corner).iter().all(|at| (MARGIN..1.0 - MARGIN).contains(at));
        if corners(affine).into_iter().all(inside) {
            return own;
        }
        // In whole steps, so that the view holds still while the triangle moves.
        let reach = corners(affine).into_iter().map(|[x, y]| x.hypot(y)).fold(1.0, f64::max).ceil();
        let growth = 2.2 * reach / extent[0].min(extent[1]);
        Self { centre: [0.0; 2], extent: extent.map(|side| side * growth), ..own }
    }

    fn place(&self, [x, y]: Point) -> Point {
        let seen = turned([x - self.centre[0], y - self.centre[1]], self.rotation);
        [0, 1].map(|axis| 0.5 + seen[axis] / self.extent[axis])
    }

    fn point(&self, place: Point) -> Point {
        let [x, y] = self.along([0, 1].map(|axis| (place[axis] - 0.5) * self.extent[axis]));
        [self.centre[0] + x, self.centre[1] + y]
    }

    /// A step along the screen's axes, as one along the plane's.
    pub fn along(&self, step: Point) -> Point {
        turned(step, -self.rotation)
    }

    /// The triangle, over the identity's for comparison.
    pub fn marks(&self, affine: &Affine) -> Vec<Mark> {
        const GREY: [u8; 3] = [110, 110, 125];
        let triangle = |affine: &Affine, colours: [[u8; 3]; 3]| {
            let [o, x, y] = corners(affine).map(|corner| self.place(corner));
            [[x, y], [o, x], [o, y]].into_iter().zip(colours).map(|(ends, colour)| Mark {
                ends,
                colour,
                width: 1.0,
            })
        };
        let colours = [[255, 255, 255], [255, 96, 80], [96, 220, 120]];
        let handles = corners(affine).into_iter().zip(colours).map(|(corner, colour)| Mark {
            ends: [self.place(corner); 2],
            colour,
            width: 4.0,
        });
        triangle(&Affine::default(), [GREY; 3]).chain(triangle(affine, colours)).chain(handles).collect()
    }
}

/// A drag of the triangle: by its corner X or Y to turn and scale it, or anywhere else to move it.
pub struct Drag {
    pub plane: Plane,
    affine: Affine,
    from: Point,
    by_corner: bool,
}

impl Drag {
    pub fn begin(plane: Plane, affine: &Affine, place: Point) -> Self {
        let from = plane.point(place);
        let [o, x, y] = corners(affine).map(|[x, y]| (x - from[0]).hypot(y - from[1]));
        Self { plane, affine: affine.clone(), from, by_corner: x.min(y) < o.min(GRIP * plane.extent[0]) }
    }

    /// The affine with the pointer at `place`. A `gain` below 1 makes it follow less far.
    pub fn to(&self, place: Point, gain: f64) -> Affine {
        let (to, [origin, ..]) = (self.plane.point(place), corners(&self.affine));
        if !self.by_corner {
            return transformed(
                &self.affine,
                [0, 1].map(|axis| gain * (to[axis] - self.from[axis])),
                0.0,
                1.0,
            );
        }
        let [[ax, ay], [bx, by]] = [self.from, to].map(|[x, y]| [x - origin[0], y - origin[1]]);
        let degrees = (ax * by - ay * bx).atan2(ax * bx + ay * by).to_degrees();
        transformed(&self.affine, [0.0; 2], gain * degrees, (bx.hypot(by) / ax.hypot(ay)).powf(gain))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_dragged_corner_lands_under_the_pointer() {
        // Four units square, turned a quarter: the flame's x runs down the picture, and its y to the left.
        let camera = Camera { size: [100, 100], scale: 25.0, rotation: 90.0, ..Camera::default() };
        let (identity, plane) = (Affine::default(), Plane::showing(&Affine::default(), &camera));
        let near = |affine: Affine, coefs: [f64; 6]| {
            affine.coefs().iter().zip(coefs).all(|(a, b)| (a - b).abs() < 1e-9)
        };
        assert!(near(
            Drag::begin(plane, &identity, [0.5, 0.75]).to([0.375, 0.5], 1.0),
            [0.0, 0.5, -0.5, 0.0, 0.0, 0.0]
        ));
        assert!(near(
            Drag::begin(plane, &identity, [0.5, 0.5]).to([0.5, 0.75], 1.0),
            [1.0, 0.0, 0.0, 1.0, 1.0, 0.0]
        ));
    }
}
