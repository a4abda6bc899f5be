//! Portable versions of the block operations that the compiler does not vectorise well. `avx2` and
//! `avx512` implement them with intrinsics.

use super::BLOCK;
use super::batch::Indices;

/// See [`super::Mode::interleave`].
#[inline(always)]
pub fn interleave<T: Copy>(quarters: [[T; 4]; 4]) -> [T; BLOCK] {
    let mut block = [quarters[0][0]; BLOCK];
    for lane in 0..BLOCK {
        block[lane] = quarters[lane % 4][lane / 4];
    }
    block
}

#[inline(always)]
pub fn drop_misses([bin_indices, lut_indices]: [Indices; 2], cells: u32, kept: [&mut Indices; 2]) -> usize {
    let mut hits = 0;
    for lane in 0..BLOCK {
        (kept[0][hits], kept[1][hits]) = (bin_indices[lane], lut_indices[lane]);
        hits += usize::from(bin_indices[lane] < cells);
    }
    hits
}

/// See [`super::Mode::left_pack`].
#[inline(always)]
pub fn left_pack<T: Copy>(values: &[T; BLOCK], mask: u16, to: &mut [T; BLOCK]) {
    let kept = (0..BLOCK).filter(|lane| mask >> lane & 1 == 1);
    to.iter_mut().zip(kept).for_each(|(to, lane)| *to = values[lane]);
}
