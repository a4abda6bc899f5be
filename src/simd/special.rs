//! The few operations on a block for which the compiler does not find the instructions by itself,
//! as any processor can do them. `avx2` and `avx512` spell them out.

use super::BLOCK;
use super::batch::Indices;

/// Lane by lane, one of each quarter in turn.
#[inline(always)]
pub fn interleave<T: Copy>(quarters: [[T; 4]; 4]) -> [T; BLOCK] {
    let mut block = [quarters[0][0]; BLOCK];
    for lane in 0..BLOCK {
        block[lane] = quarters[lane % 4][lane / 4];
    }
    block
}

#[inline(always)]
pub fn drop_misses([places, picks]: [Indices; 2], cells: u32, kept: [&mut Indices; 2]) -> usize {
    let mut hits = 0;
    for lane in 0..BLOCK {
        (kept[0][hits], kept[1][hits]) = (places[lane], picks[lane]);
        hits += usize::from(places[lane] < cells);
    }
    hits
}
