//! Affine maps in any number of dimensions.

/// `p -> A p + b`. Axes past its own pass through unchanged, so a plane map is also a map of
/// space, and equal maps compare equal whatever size they were built at.
#[derive(Clone, Debug, PartialEq)]
pub struct Affine {
    dimensions: usize,
    /// Rows of `A`, each followed by its part of `b`.
    values: Vec<f64>,
}

/// What an affine does to the first two axes, in the terms that artists and mutation use.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Parts {
    /// Where the x axis points, in degrees anticlockwise.
    pub rotation: f64,
    /// The stretch of each axis. The second is negative for a mirror.
    pub scale: [f64; 2],
    /// How far the y axis leans along the x axis.
    pub shear: f64,
    pub offset: [f64; 2],
}

impl Default for Affine {
    fn default() -> Self {
        Self::from_coefs([1.0, 0.0, 0.0, 1.0, 0.0, 0.0])
    }
}

impl Affine {
    /// From flam3's order: the image of the x axis, of the y axis, then the offset.
    pub fn from_coefs([xx, xy, yx, yy, x, y]: [f64; 6]) -> Self {
        Self { dimensions: 2, values: vec![xx, yx, x, xy, yy, y] }
    }

    /// From `matrix(row, column)` and `offset(row)`.
    pub fn from_fn(
        dimensions: usize,
        matrix: impl Fn(usize, usize) -> f64,
        offset: impl Fn(usize) -> f64,
    ) -> Self {
        let unit = |row, column| f64::from(row == column);
        let passes_through = |axis: usize| {
            offset(axis) == 0.0
                && (0..dimensions).all(|other| {
                    matrix(axis, other) == unit(axis, other) && matrix(other, axis) == unit(other, axis)
                })
        };
        let kept = (2..dimensions).rfind(|&axis| !passes_through(axis)).map_or(2, |axis| axis + 1);
        let mut values = Vec::with_capacity(kept * (kept + 1));
        for row in 0..kept {
            values.extend((0..kept).map(|column| {
                if row.max(column) < dimensions { matrix(row, column) } else { unit(row, column) }
            }));
            values.push(if row < dimensions { offset(row) } else { 0.0 });
        }
        Self { dimensions: kept, values }
    }

    /// A turn from the first of `axes` towards the second. Right angles are exact.
    pub fn turn(degrees: f64, [from, to]: [usize; 2]) -> Self {
        let (sin, cos) = sin_cos_degrees(degrees);
        let matrix = |row, column| match (row, column) {
            _ if row == column && (row == from || row == to) => cos,
            _ if (row, column) == (to, from) => sin,
            _ if (row, column) == (from, to) => 0.0 - sin,
            _ => f64::from(row == column),
        };
        Self::from_fn(from.max(to) + 1, matrix, |_| 0.0)
    }

    /// Turns and scales the plane, then moves it.
    pub fn similarity(degrees: f64, scale: f64, offset: [f64; 2]) -> Self {
        Self::default().with_parts(Parts { rotation: degrees, scale: [scale; 2], shear: 0.0, offset })
    }

    /// How many axes it touches; at least 2.
    pub fn dimensions(&self) -> usize {
        self.dimensions
    }

    pub fn at(&self, row: usize, column: usize) -> f64 {
        if row.max(column) < self.dimensions {
            self.values[row * (self.dimensions + 1) + column]
        } else {
            f64::from(row == column)
        }
    }

    pub fn offset(&self, row: usize) -> f64 {
        let stride = self.dimensions + 1;
        self.values.get(row * stride + self.dimensions).copied().unwrap_or(0.0)
    }

    /// The first two axes, in the order of [`Self::from_coefs`].
    pub fn coefs(&self) -> [f64; 6] {
        [self.at(0, 0), self.at(1, 0), self.at(0, 1), self.at(1, 1), self.offset(0), self.offset(1)]
    }

    pub fn is_identity(&self) -> bool {
        self.dimensions == 2 && self.coefs() == [1.0, 0.0, 0.0, 1.0, 0.0, 0.0]
    }

    pub fn is_finite(&self) -> bool {
        self.values.iter().all(|value| value.is_finite())
    }

    /// This map, followed by `next`.
    pub fn then(&self, next: &Self) -> Self {
        let n = self.dimensions.max(next.dimensions);
        Self::from_fn(
            n,
            |row, column| (0..n).map(|k| next.at(row, k) * self.at(k, column)).sum(),
            |row| next.offset(row) + (0..n).map(|k| next.at(row, k) * self.offset(k)).sum::<f64>(),
        )
    }

    pub fn parts(&self) -> Parts {
        let [xx, xy, yx, yy, x, y] = self.coefs();
        let rotation = xy.atan2(xx).to_degrees();
        let (sin, cos) = sin_cos_degrees(rotation);
        Parts {
            rotation,
            scale: [xx.hypot(xy), cos * yy - sin * yx],
            shear: cos * yx + sin * yy,
            offset: [x, y],
        }
    }

    /// Replaces what it does within the first two axes, and keeps the rest.
    pub fn with_parts(&self, parts: Parts) -> Self {
        let Parts { rotation, scale: [x, y], shear, offset } = parts;
        let (sin, cos) = sin_cos_degrees(rotation);
        let plane = [[cos * x, cos * shear - sin * y], [sin * x, sin * shear + cos * y]];
        Self::from_fn(
            self.dimensions,
            // Adding zero turns -0 into 0, which reads better in a file.
            |row, column| if row.max(column) < 2 { plane[row][column] + 0.0 } else { self.at(row, column) },
            |row| offset.get(row).copied().unwrap_or_else(|| self.offset(row)),
        )
    }
}

fn sin_cos_degrees(degrees: f64) -> (f64, f64) {
    let (sin, cos) = degrees.to_radians().sin_cos();
    if degrees % 90.0 == 0.0 { (sin.round() + 0.0, cos.round() + 0.0) } else { (sin, cos) }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_right_angle_is_exact() {
        assert_eq!(Affine::turn(90.0, [0, 1]).coefs(), [0.0, 1.0, -1.0, 0.0, 0.0, 0.0]);
    }

    #[test]
    fn opposite_turns_in_space_leave_the_plane_identity() {
        assert!(Affine::turn(90.0, [0, 3]).then(&Affine::turn(-90.0, [0, 3])).is_identity());
    }

    #[test]
    fn then_applies_the_first_map_first() {
        let moved = Affine::similarity(0.0, 1.0, [1.0, 0.0]).then(&Affine::turn(90.0, [0, 1]));
        assert_eq!([moved.offset(0), moved.offset(1)], [0.0, 1.0]);
    }

    proptest::proptest! {
        #![proptest_config(crate::testing::seeded(256))]
        #[test]
        fn parts_rebuild_the_affine(coefs in proptest::array::uniform6(-3.0..3.0f64)) {
            let affine = Affine::from_coefs(coefs);
            for (rebuilt, original) in affine.with_parts(affine.parts()).coefs().iter().zip(coefs) {
                assert!((rebuilt - original).abs() < 1e-12);
            }
        }
    }
}
