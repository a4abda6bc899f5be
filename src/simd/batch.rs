//! Samples that wait to be added to a histogram.
//!
//! Indices are brought within bounds as vectors, on their way in. Checking them one by one as they
//! are used would be a third of the innermost loop's instructions.

use super::scatter::fetching_ahead;
use super::{BLOCK, Column, Mode, block_by_block, prefetch};

/// Sums of no more bytes stay so near in the caches that fetching ahead costs more than it saves.
const CACHED_BYTES: usize = 1 << 20;

/// One whole number for each lane of a block.
pub type Indices = [u32; BLOCK];

#[inline(always)]
pub fn indices(of_lane: impl Fn(usize) -> u32) -> Indices {
    let mut block = [0; BLOCK];
    for (lane, index) in block.iter_mut().enumerate() {
        *index = of_lane(lane);
    }
    block
}

/// Pairs of a place in a histogram and a pick from a table.
pub struct Batch {
    /// Up to `len`, each is below `cells + BLOCK`.
    places: Column<u32>,
    /// Up to `len`, each is at most `last_pick`.
    picks: Column<u32>,
    len: usize,
    cells: u32,
    last_pick: u32,
    /// The share of the last blocks' places that were not cells.
    missed: f32,
}

impl Batch {
    /// For a histogram with a block of spare cells after its `cells`, and a table of `entries`.
    pub fn new(room: usize, cells: u32, entries: usize) -> Self {
        let last_pick = entries.saturating_sub(1) as u32;
        let cells = cells.min(u32::MAX - BLOCK as u32);
        Self { places: Column::new(room), picks: Column::new(room), len: 0, cells, last_pick, missed: 0.0 }
    }

    pub fn room(&self) -> usize {
        self.places.len() - self.len
    }

    /// Takes the places and picks of so many blocks, and says how many places were cells. The
    /// others are dropped or go to the spare cells, whichever `mode` does sooner.
    #[inline(always)]
    pub fn extend<M: Mode>(
        &mut self,
        mode: M,
        blocks: usize,
        block: impl Fn(usize) -> [Indices; 2],
    ) -> usize {
        let Self { mut len, cells, last_pick, missed, .. } = *self;
        let places = &mut *self.places;
        let picks = &mut self.picks[..places.len()];
        let hits = if missed < M::MISSES_WORTH_DROPPING {
            let places = &mut places[len..].as_chunks_mut().0[..blocks];
            let (picks, mut hits) = (&mut picks[len..].as_chunks_mut().0[..blocks], [0u32; BLOCK]);
            for index in 0..blocks {
                block_by_block();
                let [block_places, block_picks] = block(index);
                // With only one spare cell, each miss would wait for the last.
                places[index] = indices(|lane| block_places[lane].min(cells.wrapping_add(lane as u32)));
                picks[index] = indices(|lane| block_picks[lane].min(last_pick));
                hits = indices(|lane| hits[lane].wrapping_add((block_places[lane] < cells).into()));
            }
            len += blocks * BLOCK;
            hits.into_iter().fold(0, u32::wrapping_add) as usize
        } else {
            // Loads can wait for an earlier store's address, so each block is stored after the next is read.
            let mut ready = [[cells; BLOCK]; 2];
            for index in 0..blocks + 1 {
                block_by_block();
                let next = if index < blocks { block(index) } else { ready };
                let [block_places, block_picks] = std::mem::replace(&mut ready, next);
                let (block_picks, lanes) =
                    (indices(|lane| block_picks[lane].min(last_pick)), len..len.wrapping_add(BLOCK));
                let kept = [&mut places[lanes.clone()], &mut picks[lanes]]
                    .map(|room| &mut room.as_chunks_mut().0[0]);
                len = len.wrapping_add(mode.drop_misses([block_places, block_picks], cells, kept));
            }
            len - self.len
        };
        (self.len, self.missed) = (len, 1.0 - hits as f32 / (blocks * BLOCK).max(1) as f32);
        hits
    }

    /// Empties it, and lends what it held: the places, and the picks.
    pub fn drain(&mut self) -> [&mut [u32]; 2] {
        let len = std::mem::take(&mut self.len);
        [&mut self.places[..len], &mut self.picks[..len]]
    }

    /// Empties it, adding each pick of the `table` to the sum at its place. A sum that wraps
    /// around is given to `wrapped`, with its place.
    #[inline(always)]
    pub fn add_to(&mut self, sums: &mut [u64], table: &[u64], mut wrapped: impl FnMut(usize, &mut u64)) {
        assert!(sums.len() >= self.cells as usize + BLOCK && table.len() > self.last_pick as usize);
        let is_cached = size_of_val(sums) <= CACHED_BYTES;
        let ([places, picks], sums) = (self.drain(), sums.as_mut_ptr());
        let fetch = |place: u32| prefetch(sums.wrapping_add(place as usize));
        let add = |place: u32, pick: u32| {
            // SAFETY: `extend` kept both indices within the bounds that were just asserted, and the
            // sums stay borrowed exclusively.
            let (sum, term) =
                unsafe { (&mut *sums.add(place as usize), *table.get_unchecked(pick as usize)) };
            let has_wrapped;
            (*sum, has_wrapped) = sum.overflowing_add(term);
            if has_wrapped {
                std::hint::cold_path();
                wrapped(place as usize, sum);
            }
        };
        if is_cached {
            fetching_ahead(places, picks, |_| (), add)
        } else {
            fetching_ahead(places, picks, fetch, add)
        }
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::simd::{InstructionSet, WithMode, vectorised};

    const CELLS: usize = 10;
    const TABLE: [u64; 2] = [7, 1 << 62];

    struct Adding<'a>(&'a [[Indices; 2]]);

    impl WithMode for Adding<'_> {
        type Output = (Vec<u128>, usize);

        fn with<M: Mode>(self, mode: M) -> Self::Output {
            let mut batch = Batch::new(self.0.len() * BLOCK, CELLS as u32, TABLE.len());
            // What is done with misses depends on how many there were the time before.
            let extend = |blocks: &[[Indices; 2]]| {
                vectorised!(mode, batch.extend(mode, blocks.len(), |block| blocks[block]))
            };
            let hits = self.0.chunks(2).map(extend).sum();
            let (mut sums, mut wraps) = ([0; CELLS + BLOCK], [0u128; CELLS + BLOCK]);
            batch.add_to(&mut sums, &TABLE, |place, _| wraps[place] += 1 << 64);
            ((0..CELLS).map(|place| wraps[place] + u128::from(sums[place])).collect(), hits)
        }
    }

    proptest! {
        #![proptest_config(crate::testing::seeded(64))]
        #[test]
        fn it_adds_as_a_plain_loop_does(
            blocks in prop::collection::vec(prop::array::uniform2(prop::array::uniform16(
                prop_oneof![4 => 0u32..12, 1 => any::<u32>()]
            )), 0..30)
        ) {
            let pairs = blocks.iter().flat_map(|[places, picks]| places.iter().zip(picks));
            let (mut sums, mut hits) = (vec![0; CELLS], 0);
            for (&place, &pick) in pairs.filter(|&(&place, _)| place < CELLS as u32) {
                sums[place as usize] += u128::from(TABLE[pick.min(1) as usize]);
                hits += 1;
            }
            for set in InstructionSet::available() {
                assert_eq!(set.single(Adding(&blocks)), (sums.clone(), hits), "{}", set.name());
            }
        }
    }
}
