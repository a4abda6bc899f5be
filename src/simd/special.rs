//! The few operations on a block for which the compiler does not find the instructions by itself.

#[cfg(target_arch = "x86_64")]
use pulp::{cast, x86::V4};

use super::BLOCK;
use super::batch::{Indices, Sifted};

/// Lane by lane, one of each quarter in turn.
#[inline(always)]
pub fn interleave<T: Copy>(quarters: [[T; 4]; 4]) -> [T; BLOCK] {
    let mut block = [quarters[0][0]; BLOCK];
    for lane in 0..BLOCK {
        block[lane] = quarters[lane % 4][lane / 4];
    }
    block
}

/// Sends each miss to its lane's spare cell. With only one, each would wait for the last.
#[inline(always)]
pub fn spare_misses([mut places, picks]: [Indices; 2], cells: u32) -> Sifted {
    let mut hits = 0u32;
    for (lane, place) in places.iter_mut().enumerate() {
        hits = hits.wrapping_add((*place < cells).into());
        *place = if *place < cells { *place } else { cells.wrapping_add(lane as u32) };
    }
    Sifted { pairs: [places, picks], len: BLOCK, hits: hits as usize }
}

#[cfg(target_arch = "x86_64")]
#[inline(always)]
pub fn interleave_avx512(set: V4, [a, b, c, d]: [[f32; 4]; 4]) -> [f32; BLOCK] {
    const ORDER: Indices = [0, 4, 8, 12, 1, 5, 9, 13, 2, 6, 10, 14, 3, 7, 11, 15];
    let set = set.avx512f;
    let block = set._mm512_insertf32x4::<1>(set._mm512_castps128_ps512(cast(a)), cast(b));
    let block = set._mm512_insertf32x4::<3>(set._mm512_insertf32x4::<2>(block, cast(c)), cast(d));
    cast(set._mm512_permutexvar_ps(cast(ORDER), block))
}

#[cfg(target_arch = "x86_64")]
#[inline(always)]
pub fn floor_indices_avx512(set: V4, values: [f32; BLOCK]) -> Indices {
    use std::arch::x86_64::{_MM_FROUND_NO_EXC, _MM_FROUND_TO_NEG_INF};
    cast(set.avx512f._mm512_cvt_roundps_epi32::<{ _MM_FROUND_TO_NEG_INF | _MM_FROUND_NO_EXC }>(cast(values)))
}

#[cfg(target_arch = "x86_64")]
#[inline(always)]
pub fn drop_misses_avx512(set: V4, [places, picks]: [Indices; 2], cells: u32) -> Sifted {
    let (set, places, picks) = (set.avx512f, cast(places), cast(picks));
    let is_hit = set._mm512_cmplt_epu32_mask(places, set._mm512_set1_epi32(cells as i32));
    let places = set._mm512_mask_compress_epi32(places, is_hit, places);
    let picks = set._mm512_mask_compress_epi32(picks, is_hit, picks);
    let hits = is_hit.count_ones() as usize;
    Sifted { pairs: [cast(places), cast(picks)], len: hits, hits }
}
