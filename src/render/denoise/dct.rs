//! The orthonormal discrete cosine transform (DCT-II) of 8 by 8 values, for a block of patches at once.

use crate::simd::{Block, Lane, Mode, no_revectorise};

pub const SIDE: usize = 8;

/// Rows of values or of coefficients. Each lane is a patch of its own.
pub type Patch<M> = [[Block<M>; SIDE]; SIDE];

/// `cos(k pi / 16) / 2` for each k.
const COSINES: [f64; SIDE] = [
    0.5,
    0.490_392_640_201_615_2,
    0.461_939_766_255_643_4,
    0.415_734_806_151_272_6,
    0.353_553_390_593_273_8,
    0.277_785_116_509_801_1,
    0.191_341_716_182_544_9,
    0.097_545_161_008_064_2,
];

#[inline(always)]
pub fn forward<M: Mode>(patch: &mut Patch<M>) {
    separably::<M, false>(patch);
}

#[inline(always)]
pub fn inverse<M: Mode>(patch: &mut Patch<M>) {
    separably::<M, true>(patch);
}

/// A function passed as a value would be called out of line, without the vector instructions.
#[inline(always)]
fn transform<M: Mode, const INVERSE: bool>(values: [Block<M>; SIDE]) -> [Block<M>; SIDE] {
    if INVERSE { synthesise(values) } else { analyse(values) }
}

#[inline(always)]
fn separably<M: Mode, const INVERSE: bool>(patch: &mut Patch<M>) {
    for row in patch.iter_mut() {
        no_revectorise();
        *row = transform::<M, INVERSE>(*row);
    }
    for column in 0..SIDE {
        no_revectorise();
        let [a, b, c, d, e, f, g, h] = &mut *patch;
        [a[column], b[column], c[column], d[column], e[column], f[column], g[column], h[column]] =
            transform::<M, INVERSE>([
                a[column], b[column], c[column], d[column], e[column], f[column], g[column], h[column],
            ]);
    }
}

#[inline(always)]
fn minus<M: Mode>(one: Block<M>, other: Block<M>) -> Block<M> {
    one.zip(other, |one, other| one - other)
}

/// The odd frequencies from the differences of mirrored values. The matrix is its own transpose.
#[inline(always)]
fn odd<M: Mode>([a, b, c, d]: [Block<M>; 4]) -> [Block<M>; 4] {
    let [_, one, _, three, _, five, _, seven] = COSINES.map(Lane::<M>::new);
    [
        a.mul_add(one, b.mul_add(three, c.mul_add(five, d * seven))),
        a.mul_add(three, b.mul_add(-seven, c.mul_add(-one, d * -five))),
        a.mul_add(five, b.mul_add(-one, c.mul_add(seven, d * three))),
        a.mul_add(seven, b.mul_add(-five, c.mul_add(three, d * -one))),
    ]
}

/// Frequencies 2 and 6. This matrix is its own transpose too.
#[inline(always)]
fn middle<M: Mode>(a: Block<M>, b: Block<M>) -> [Block<M>; 2] {
    let (two, six) = (Lane::<M>::new(COSINES[2]), Lane::<M>::new(COSINES[6]));
    [a.mul_add(two, b * six), a.mul_add(six, b * -two)]
}

#[inline(always)]
fn analyse<M: Mode>([a, b, c, d, e, f, g, h]: [Block<M>; SIDE]) -> [Block<M>; SIDE] {
    let [one, three, five, seven] = odd([minus(a, h), minus(b, g), minus(c, f), minus(d, e)]);
    let ([a, b, c, d], scale) = ([a + h, b + g, c + f, d + e], Lane::<M>::new(COSINES[4]));
    let ([two, six], outer, inner) = (middle(minus(a, d), minus(b, c)), a + d, b + c);
    [(outer + inner) * scale, one, two, three, minus(outer, inner) * scale, five, six, seven]
}

#[inline(always)]
fn synthesise<M: Mode>(
    [zero, one, two, three, four, five, six, seven]: [Block<M>; SIDE],
) -> [Block<M>; SIDE] {
    let ([e, f, g, h], scale) = (odd([one, three, five, seven]), Lane::<M>::new(COSINES[4]));
    let ([wide, narrow], outer, inner) = (middle(two, six), (zero + four) * scale, minus(zero, four) * scale);
    let [a, b, c, d] = [outer + wide, inner + narrow, minus(inner, narrow), minus(outer, wide)];
    [a + e, b + f, c + g, d + h, minus(d, h), minus(c, g), minus(b, f), minus(a, e)]
}

#[cfg(test)]
mod tests {
    use std::f64::consts::PI;

    use proptest::prelude::*;

    use super::*;
    use crate::simd::Scalar;

    proptest! {
        #![proptest_config(crate::testing::seeded(16))]
        #[test]
        fn it_follows_the_definition_and_inverts(values in prop::array::uniform8(prop::array::uniform8(-1.0..1.0f64))) {
            let basis = |frequency: usize, at: usize| {
                (PI * (2 * at + 1) as f64 * frequency as f64 / 16.0).cos() / if frequency == 0 { 8f64.sqrt() } else { 2.0 }
            };
            let places = || (0..SIDE * SIDE).map(|at| (at / SIDE, at % SIDE));
            let mut patch: Patch<Scalar> = values.map(|row| row.map(Block::splat));
            forward(&mut patch);
            for (down, across) in places() {
                let expected: f64 = places().map(|(y, x)| values[y][x] * basis(down, y) * basis(across, x)).sum();
                assert!((patch[down][across][0].to_f64() - expected).abs() < 1e-9);
            }
            inverse(&mut patch);
            assert!(places().all(|(y, x)| (patch[y][x][0].to_f64() - values[y][x]).abs() < 1e-9));
        }
    }
}
