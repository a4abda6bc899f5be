//! JWildfire's affine map of space, which is three plane maps: of x and y, of y and z, and of x and z.
//! Their matrices apply in that order, and all their offsets are added at the end.

use crate::genome::Affine;

/// Each plane's coefs, in flam3's order.
pub type Planes = [[f64; 6]; 3];

pub const IDENTITY: [f64; 6] = [1.0, 0.0, 0.0, 1.0, 0.0, 0.0];
const AXES: [[usize; 2]; 3] = [[0, 1], [1, 2], [0, 2]];

pub fn joined(planes: Planes) -> Affine {
    if planes[1..] == [IDENTITY; 2] {
        return Affine::from_coefs(planes[0]);
    }
    let (mut linear, mut offset) = (Affine::default(), [0.0; 3]);
    for (coefs, axes) in planes.into_iter().zip(AXES) {
        let place = |axis| axes.iter().position(|&own| own == axis);
        let entry = |row, column| match (place(row), place(column)) {
            (Some(row), Some(column)) => coefs[2 * column + row],
            _ => f64::from(row == column),
        };
        linear = linear.then(&Affine::from_fn(3, entry, |_| 0.0));
        (offset[axes[0]], offset[axes[1]]) = (offset[axes[0]] + coefs[4], offset[axes[1]] + coefs[5]);
    }
    Affine::from_fn(3, |row, column| linear.at(row, column) + 0.0, |row| offset[row])
}

/// The planes that join to the first three axes of `affine`, to about five digits at worst.
pub fn split(affine: &Affine) -> Planes {
    let [_, _, _, _, x, y] = affine.coefs();
    let rows = [0, 1, 2].map(|row| [0, 1, 2].map(|column| affine.at(row, column)));
    let [[.., xz], [.., yz], [zx, zy, zz]] = rows;
    let mut planes = if [xz, yz, zx, zy] == [0.0; 4] {
        [affine.coefs(), [1.0, 0.0, 0.0, zz, 0.0, 0.0], IDENTITY]
    } else {
        // Some matrices have no such factors, but nearly every one near them has.
        let nudged = |size: f64| {
            [0, 1, 2].map(|row| {
                [0, 1, 2].map(|column| {
                    rows[row][column] + size * f64::cos((1 + row * row + 3 * column * (row + 1)) as f64)
                })
            })
        };
        let error = |planes: &Planes| {
            let joined = joined(*planes);
            let gaps = (0..9).map(|at| (joined.at(at / 3, at % 3) - rows[at / 3][at % 3]).abs());
            Some(gaps.sum::<f64>()).filter(|sum| sum.is_finite()).unwrap_or(f64::MAX)
        };
        let [exact, near] = [0.0, 1e-6].map(|size| factors(nudged(size)));
        if error(&exact) <= error(&near) { exact } else { near }
    };
    (planes[0][4], planes[0][5], planes[1][5]) = (x, y, affine.offset(2));
    planes
}

/// The last plane leaves y alone, so the first two must make the row of y. It then mixes two rows that
/// span those of x and z: one with no z, and one whose x and y are a multiple of the row of y's.
fn factors([x, y, z]: [[f64; 3]; 3]) -> Planes {
    let across = |row: [f64; 3]| row[0] * y[1] - row[1] * y[0];
    let mix = |of_x: f64, of_z: f64| [0, 1, 2].map(|column| of_x * x[column] + of_z * z[column]);
    let [a, b, c, d] = [z[2], -x[2], across(z), -across(x)];
    let (without_z, along_y) = (mix(a, b), mix(c, d));
    let multiple = (along_y[0] * y[0] + along_y[1] * y[1]) / (y[0] * y[0] + y[1] * y[1]);
    let determinant = a * d - b * c;
    let [a, b, c, d] = [d, -b, -c, a].map(|entry| entry / determinant);
    [
        [without_z[0], y[0], without_z[1], y[1], 0.0, 0.0],
        [1.0, multiple, y[2], along_y[2], 0.0, 0.0],
        [a, c, b, d, 0.0, 0.0],
    ]
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    #[test]
    fn the_planes_apply_in_turn_and_the_offsets_last() {
        let turn = [0.0, 1.0, -1.0, 0.0, 0.0, 0.0];
        let map = joined([[0.0, 1.0, -1.0, 0.0, 5.0, 0.0], turn, [1.0, 0.0, 0.0, 2.0, 1.0, 3.0]]);
        // The x axis turns to y, then to z, and is doubled.
        assert_eq!([0, 1, 2].map(|row| map.at(row, 0)), [0.0, 0.0, 2.0]);
        assert_eq!([0, 1, 2].map(|row| map.offset(row)), [6.0, 0.0, 3.0]);
    }

    proptest! {
        #![proptest_config(crate::testing::seeded(500))]
        #[test]
        fn any_map_of_space_splits(values in prop::array::uniform12(prop_oneof![Just(0.0), Just(1.0), -2.0..2.0f64])) {
            let map = Affine::from_fn(3, |row, column| values[3 * row + column], |row| values[9 + row]);
            let again = joined(split(&map));
            for (at, value) in values[..9].iter().enumerate() {
                assert!((again.at(at / 3, at % 3) - value).abs() < 1e-3, "{again:?}");
            }
            assert_eq!([0, 1, 2].map(|row| again.offset(row)), values[9..]);
        }
    }
}
