//! The operations of `special`, in AVX-512.

use pulp::cast;
use pulp::x86::V4;

use super::BLOCK;
use super::batch::Indices;

#[inline(always)]
pub fn interleave(set: V4, [a, b, c, d]: [[f32; 4]; 4]) -> [f32; BLOCK] {
    const ORDER: Indices = [0, 4, 8, 12, 1, 5, 9, 13, 2, 6, 10, 14, 3, 7, 11, 15];
    let set = set.avx512f;
    let block = set._mm512_insertf32x4::<1>(set._mm512_castps128_ps512(cast(a)), cast(b));
    let block = set._mm512_insertf32x4::<3>(set._mm512_insertf32x4::<2>(block, cast(c)), cast(d));
    cast(set._mm512_permutexvar_ps(cast(ORDER), block))
}

#[inline(always)]
pub fn permute(set: V4, values: [f32; BLOCK], lanes: Indices) -> [f32; BLOCK] {
    cast(set.avx512f._mm512_permutexvar_ps(cast(lanes), cast(values)))
}

#[inline(always)]
pub fn floor_indices(set: V4, values: [f32; BLOCK]) -> Indices {
    use std::arch::x86_64::{_MM_FROUND_NO_EXC, _MM_FROUND_TO_NEG_INF};
    cast(set.avx512f._mm512_cvt_roundps_epi32::<{ _MM_FROUND_TO_NEG_INF | _MM_FROUND_NO_EXC }>(cast(values)))
}

#[inline(always)]
pub fn drop_misses(
    set: V4,
    [bin_indices, lut_indices]: [Indices; 2],
    cells: u32,
    kept: [&mut Indices; 2],
) -> usize {
    let (set, bin_indices, lut_indices) = (set.avx512f, cast(bin_indices), cast(lut_indices));
    let is_hit = set._mm512_cmplt_epu32_mask(bin_indices, set._mm512_set1_epi32(cells as i32));
    *kept[0] = cast(set._mm512_mask_compress_epi32(bin_indices, is_hit, bin_indices));
    *kept[1] = cast(set._mm512_mask_compress_epi32(lut_indices, is_hit, lut_indices));
    is_hit.count_ones() as usize
}
