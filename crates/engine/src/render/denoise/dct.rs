//! The orthonormal discrete cosine transform (DCT-II) of 8 by 8 values, for a block of patches at once.

use crate::simd::{BLOCK, Block, Lane, Mode, no_revectorise};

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
fn transform<M: Mode, const INVERSE: bool>(values: [Lane<M>; SIDE]) -> [Lane<M>; SIDE] {
    if INVERSE { synthesise(values) } else { analyse(values) }
}

#[inline(always)]
fn separably<M: Mode, const INVERSE: bool>(patch: &mut Patch<M>) {
    for row in patch.iter_mut() {
        no_revectorise();
        along::<M, INVERSE>(row.each_mut());
    }
    let [a, b, c, d, e, f, g, h] = patch;
    for at in 0..SIDE {
        no_revectorise();
        along::<M, INVERSE>([
            &mut a[at], &mut b[at], &mut c[at], &mut d[at], &mut e[at], &mut f[at], &mut g[at], &mut h[at],
        ]);
    }
}

/// The loop is over lanes, because the compiler fills whole-block arithmetic of this length with shuffles.
#[inline(always)]
fn along<M: Mode, const INVERSE: bool>([a, b, c, d, e, f, g, h]: [&mut Block<M>; SIDE]) {
    for at in 0..BLOCK {
        [a[at], b[at], c[at], d[at], e[at], f[at], g[at], h[at]] =
            transform::<M, INVERSE>([a[at], b[at], c[at], d[at], e[at], f[at], g[at], h[at]]);
    }
}

#[inline(always)]
fn cosine<M: Mode>(k: usize) -> Lane<M> {
    Lane::new(COSINES[k])
}

/// The odd frequencies from the differences of mirrored values. The matrix is its own transpose.
#[inline(always)]
fn odd<M: Mode>([a, b, c, d]: [Lane<M>; 4]) -> [Lane<M>; 4] {
    let [one, three, five, seven]: [Lane<M>; 4] = [cosine(1), cosine(3), cosine(5), cosine(7)];
    [
        a.mul_add(one, b.mul_add(three, c.mul_add(five, d * seven))),
        a.mul_add(three, b.mul_add(-seven, c.mul_add(-one, d * -five))),
        a.mul_add(five, b.mul_add(-one, c.mul_add(seven, d * three))),
        a.mul_add(seven, b.mul_add(-five, c.mul_add(three, d * -one))),
    ]
}

/// Frequencies 2 and 6. This matrix is its own transpose too.
#[inline(always)]
fn middle<M: Mode>(a: Lane<M>, b: Lane<M>) -> [Lane<M>; 2] {
    let [two, six]: [Lane<M>; 2] = [cosine(2), cosine(6)];
    [a.mul_add(two, b * six), a.mul_add(six, b * -two)]
}

#[inline(always)]
fn analyse<M: Mode>([a, b, c, d, e, f, g, h]: [Lane<M>; SIDE]) -> [Lane<M>; SIDE] {
    let [one, three, five, seven] = odd([a - h, b - g, c - f, d - e]);
    let ([a, b, c, d], scale) = ([a + h, b + g, c + f, d + e], cosine::<M>(4));
    let ([two, six], outer, inner) = (middle(a - d, b - c), a + d, b + c);
    [(outer + inner) * scale, one, two, three, (outer - inner) * scale, five, six, seven]
}

#[inline(always)]
fn synthesise<M: Mode>([zero, one, two, three, four, five, six, seven]: [Lane<M>; SIDE]) -> [Lane<M>; SIDE] {
    let ([e, f, g, h], scale) = (odd([one, three, five, seven]), cosine::<M>(4));
    let ([wide, narrow], outer, inner) = (middle(two, six), (zero + four) * scale, (zero - four) * scale);
    let [a, b, c, d] = [outer + wide, inner + narrow, inner - narrow, outer - wide];
    [a + e, b + f, c + g, d + h, d - h, c - g, b - f, a - e]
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
