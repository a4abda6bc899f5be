//! The operations of `special`, in AVX2.

use std::arch::x86_64::{__m256, __m256i};

use pulp::cast;
use pulp::x86::V3;

use super::BLOCK;
use super::batch::Indices;

const HALF: usize = BLOCK / 2;

/// For each lane mask, the permutation that moves the selected lanes to the front (left packing).
static LEFT_PACK: [[u32; HALF]; 1 << HALF] = {
    let (mut table, mut at) = ([[0; HALF]; 1 << HALF], 0);
    while at < HALF << HALF {
        let (set, lane) = (at / HALF, at % HALF);
        table[set][(set & ((1 << lane) - 1)).count_ones() as usize] = lane as u32;
        at += 1;
    }
    table
};

/// An optimisation barrier. Without it the compiler traces each lane back through the shuffles and
/// scalarises the code that follows.
#[inline(always)]
fn opaque(_: V3, vector: __m256) -> __m256 {
    #[inline]
    #[target_feature(enable = "avx")]
    fn hide(mut vector: __m256) -> __m256 {
        // SAFETY: the assembly is empty.
        unsafe {
            std::arch::asm!("/* {} */", inout(ymm_reg) vector, options(pure, nomem, nostack, preserves_flags));
        }
        vector
    }
    // SAFETY: a `V3` proves that this processor has AVX.
    unsafe { hide(vector) }
}

#[inline(always)]
pub fn interleave(set: V3, [a, b, c, d]: [[f32; 4]; 4]) -> [f32; BLOCK] {
    let avx = set.avx;
    // Broadcasting each quarter to both 128-bit halves is free, and avoids slow cross-lane shuffles.
    let [a, b, c, d] = [
        opaque(set, cast([a, a])),
        opaque(set, cast([b, b])),
        opaque(set, cast([c, c])),
        opaque(set, cast([d, d])),
    ];
    let low = avx
        ._mm256_shuffle_pd::<0b1100>(cast(avx._mm256_unpacklo_ps(a, b)), cast(avx._mm256_unpacklo_ps(c, d)));
    let high = avx
        ._mm256_shuffle_pd::<0b1100>(cast(avx._mm256_unpackhi_ps(a, b)), cast(avx._mm256_unpackhi_ps(c, d)));
    cast([opaque(set, cast(low)), opaque(set, cast(high))])
}

#[inline(always)]
pub fn floor_indices(set: V3, values: [f32; BLOCK]) -> Indices {
    let (avx, [low, high]): (_, [__m256; 2]) = (set.avx, cast(values));
    cast([
        avx._mm256_cvttps_epi32(avx._mm256_floor_ps(low)),
        avx._mm256_cvttps_epi32(avx._mm256_floor_ps(high)),
    ])
}

#[inline(always)]
pub fn drop_misses(
    set: V3,
    [bin_indices, lut_indices]: [Indices; 2],
    cells: u32,
    kept: [&mut Indices; 2],
) -> usize {
    let (avx, avx2, [kept_bins, kept_luts]) = (set.avx, set.avx2, kept);
    let [bin_indices, lut_indices]: [[__m256i; 2]; 2] = cast([bin_indices, lut_indices]);
    let mut hits = 0;
    for half in 0..2 {
        let beyond = avx2._mm256_max_epu32(bin_indices[half], avx._mm256_set1_epi32(cells as i32));
        let misses = avx._mm256_movemask_ps(cast(avx2._mm256_cmpeq_epi32(beyond, bin_indices[half]))) as u8;
        let order = cast(LEFT_PACK[usize::from(!misses)]);
        for (from, to) in [(bin_indices[half], &mut *kept_bins), (lut_indices[half], &mut *kept_luts)] {
            let moved: [u32; HALF] = cast(avx2._mm256_permutevar8x32_epi32(from, order));
            to[hits..][..HALF].copy_from_slice(&moved);
        }
        hits += misses.count_zeros() as usize;
    }
    hits
}

#[inline(always)]
pub fn low_lanes(set: V3, indices: Indices) -> u16 {
    let [low, high]: [__m256; 2] = cast(indices);
    !(set.avx._mm256_movemask_ps(low) | set.avx._mm256_movemask_ps(high) << HALF) as u16
}

/// `from_bits` gives the type that is stored.
#[inline(always)]
pub fn left_pack<T>(set: V3, values: Indices, mask: u16, to: &mut [T; BLOCK], from_bits: impl Fn(u32) -> T) {
    let (halves, masks): ([__m256i; 2], _) = (cast(values), mask.to_le_bytes());
    for (half, start) in [(0, 0), (1, masks[0].count_ones() as usize)] {
        let order = cast(LEFT_PACK[usize::from(masks[half])]);
        let moved: [u32; HALF] = cast(set.avx2._mm256_permutevar8x32_epi32(halves[half], order));
        for lane in 0..HALF {
            to[start + lane] = from_bits(moved[lane]);
        }
    }
}
