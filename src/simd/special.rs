//! The few operations on a block for which the compiler does not find the instructions by itself,
//! as any processor can do them. `avx2` and `avx512` spell them out.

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
pub fn spare_misses([mut places, picks]: [Indices; 2], cells: u32, kept: [&mut Indices; 2]) -> Sifted {
    let mut hits = 0u32;
    for (lane, place) in places.iter_mut().enumerate() {
        hits = hits.wrapping_add((*place < cells).into());
        *place = if *place < cells { *place } else { cells.wrapping_add(lane as u32) };
    }
    (*kept[0], *kept[1]) = (places, picks);
    Sifted { len: BLOCK, hits: hits as usize }
}
