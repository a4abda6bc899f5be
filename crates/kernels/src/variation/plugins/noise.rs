//! Hashes and noise. For `crackle` and `dc_perlin`, other programs take theirs from tables of their own,
//! so the pattern here has the same character but not the same detail.

use crate::simd::{Lane, Mode, On, Pair, Triple};

/// Wellons's `lowbias32` integer hash.
#[inline(always)]
fn hash(mut bits: u32) -> u32 {
    bits = (bits ^ (bits >> 16)).wrapping_mul(0x7FEB_352D);
    bits = (bits ^ (bits >> 15)).wrapping_mul(0x846C_A68B);
    bits ^ (bits >> 16)
}

#[inline(always)]
fn hash_of_cell(x: u32, y: u32, z: u32) -> u32 {
    let key = x.wrapping_mul(0x9E37_79B1) ^ y.wrapping_mul(0x85EB_CA77) ^ z.wrapping_mul(0xC2B2_AE3D);
    hash(key.wrapping_add(0x27D4_EB2F))
}

/// One of the four bytes, from -1 to 1.
#[inline(always)]
fn byte<M: Mode>(bits: u32, which: u32) -> Lane<M> {
    Lane::from_i32(((bits >> (8 * which)) & 0xFF) as i32).mul_add(2.0 / 255.0, -1.0)
}

/// The standard deviation of [`simplex`], over that of a [`byte`].
pub const SIMPLEX_PER_BYTE: f64 = 0.52;

/// A random offset for the cell with these whole coordinates. It is a blend of two offsets by `mix`,
/// so that it moves smoothly as that turns.
#[inline(always)]
pub fn cell_offset<M: Mode>(cell: Pair<M>, mix: Pair<M>) -> Pair<M> {
    // The index of a negative number is its two's complement, which serves a hash as well.
    let bits = hash_of_cell(cell.x.to_index(), cell.y.to_index(), 0);
    Pair::new(
        mix.dot(Pair::new(byte(bits, 0), byte(bits, 1))),
        mix.dot(Pair::new(byte(bits, 2), byte(bits, 3))),
    )
}

/// Perlin's simplex noise in three dimensions, with gradients of unit length.
pub fn simplex<M: Mode>(point: Triple<M>) -> Lane<M> {
    let diagonal = Triple::new(1.0, 1.0, 1.0);
    let skewed = point + diagonal * (point.dot(diagonal) * (1.0 / 3.0));
    let first = skewed.xy.floor().with_z(skewed.z.floor());
    let Triple { xy: Pair { x, y }, z } = skewed - first;
    // The simplex leads along the axes in order of the point's coordinates, the largest first.
    let ranks = [
        u8::from(x < y) + u8::from(x < z),
        u8::from(y <= x) + u8::from(y < z),
        u8::from(z <= x) + u8::from(z <= y),
    ];
    let mut sum = Lane::new(0.0);
    for steps in 0..4 {
        let [i, j, k] = ranks.map(|rank| f64::from(rank < steps));
        let corner = first + Triple::new(i, j, k);
        let arm = point - corner + diagonal * (corner.dot(diagonal) * (1.0 / 6.0));
        let bits = hash_of_cell(corner.xy.x.to_index(), corner.xy.y.to_index(), corner.z.to_index());
        let gradient = Triple::new(byte(bits, 0), byte(bits, 1), byte(bits, 2));
        sum += (0.6 - arm.r2()).max(0.0).square().square() * arm.dot(gradient) / gradient.r();
    }
    sum * 32.0
}

/// The sine hash of shader programs, before its whole part is dropped. Its digits come from the sine's
/// last ones, so it is worked out in `f64` in every mode.
#[inline(always)]
pub fn sine_noise(x: f64, y: f64, seed: f64) -> f64 {
    Lane::<On<f64, ()>>::new(x * 12.9898 + y * 78.233 + seed).sin().to_f64() * 43_758.545_3
}

/// The same, from 0 to 1.
#[inline(always)]
pub fn sine_hash<M: Mode>(x: f64, y: f64, seed: f64) -> Lane<M> {
    let noise = sine_noise(x, y, seed);
    Lane::new(noise - noise.floor())
}

/// Wang's integer hash with signed shifts, from 0 to 1.
#[inline(always)]
pub fn wang_hash<M: Mode>(key: i32) -> Lane<M> {
    let bits = (key ^ 61 ^ (key >> 16)).wrapping_mul(9);
    let bits = (bits ^ (bits >> 4)).wrapping_mul(0x27D4_EB2D);
    Lane::from_i32(bits ^ (bits >> 15)) * (1.0 / f64::from(i32::MAX))
}
