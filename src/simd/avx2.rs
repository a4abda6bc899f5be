//! The operations of `special`, in AVX2.

use std::arch::x86_64::{__m256, __m256i};

use pulp::cast;
use pulp::x86::V3;

use super::BLOCK;
use super::batch::Indices;

const HALF: usize = BLOCK / 2;

/// For each set of lanes, the order that brings them to the front.
static FRONTS: [[u32; HALF]; 1 << HALF] = {
    let (mut fronts, mut at) = ([[0; HALF]; 1 << HALF], 0);
    while at < HALF << HALF {
        let (set, lane) = (at / HALF, at % HALF);
        fronts[set][(set & ((1 << lane) - 1)).count_ones() as usize] = lane as u32;
        at += 1;
    }
    fronts
};

/// Hides where a vector's lanes came from. The compiler would otherwise trace each back through the
/// shuffles, and go on with them one by one.
#[inline(always)]
fn whole(_: V3, vector: __m256) -> __m256 {
    #[inline]
    #[target_feature(enable = "avx")]
    fn hide(mut vector: __m256) -> __m256 {
        // SAFETY: it is no instruction at all.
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
    // Loading each quarter into both halves is free, and spares the slow shuffles between halves.
    let [a, b, c, d] = [
        whole(set, cast([a, a])),
        whole(set, cast([b, b])),
        whole(set, cast([c, c])),
        whole(set, cast([d, d])),
    ];
    let low = avx
        ._mm256_shuffle_pd::<0b1100>(cast(avx._mm256_unpacklo_ps(a, b)), cast(avx._mm256_unpacklo_ps(c, d)));
    let high = avx
        ._mm256_shuffle_pd::<0b1100>(cast(avx._mm256_unpackhi_ps(a, b)), cast(avx._mm256_unpackhi_ps(c, d)));
    cast([whole(set, cast(low)), whole(set, cast(high))])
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
pub fn drop_misses(set: V3, [places, picks]: [Indices; 2], cells: u32, kept: [&mut Indices; 2]) -> usize {
    let (avx, avx2, [kept_places, kept_picks]) = (set.avx, set.avx2, kept);
    let [places, picks]: [[__m256i; 2]; 2] = cast([places, picks]);
    let mut hits = 0;
    for half in 0..2 {
        let beyond = avx2._mm256_max_epu32(places[half], avx._mm256_set1_epi32(cells as i32));
        let misses = avx._mm256_movemask_ps(cast(avx2._mm256_cmpeq_epi32(beyond, places[half]))) as u8;
        let order = cast(FRONTS[usize::from(!misses)]);
        for (from, to) in [(places[half], &mut *kept_places), (picks[half], &mut *kept_picks)] {
            let moved: [u32; HALF] = cast(avx2._mm256_permutevar8x32_epi32(from, order));
            to[hits..][..HALF].copy_from_slice(&moved);
        }
        hits += misses.count_zeros() as usize;
    }
    hits
}
