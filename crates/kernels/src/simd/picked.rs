//! Copies chosen lanes of some columns.

use super::{BLOCK, Block, Column, Lane, Mode, indices, no_revectorise, vectorised};

/// With fewer lanes in the average pick, gathering them is quicker than packing.
const MIN_PACKED: usize = 4;

/// Some consecutive chosen lanes, which all lie in one block.
#[derive(Clone, Copy, Default)]
pub struct Pick {
    block: u16,
    /// Where in the list of lanes they start. They end where the next pick's start.
    start: u16,
    /// Which of the block's lanes they are, if the mode packs.
    mask: u16,
}

impl Pick {
    #[inline(always)]
    pub fn new(block: usize, start: usize, mask: u16) -> Self {
        debug_assert!(block.max(start) <= u16::MAX.into());
        Self { block: block as u16, start: start as u16, mask }
    }
}

#[derive(Clone, Copy)]
pub struct Picked<'a> {
    /// Whole blocks of them.
    pub lanes: &'a [u32],
    /// In order, and covering all the lanes with at most a block of them in each. Empty if they are not known.
    pub picks: &'a [Pick],
}

impl<'a> Picked<'a> {
    pub fn listed(lanes: &'a [u32]) -> Self {
        Self { lanes, picks: &[] }
    }

    /// Makes each column of `to` the chosen lanes of its column of `from`.
    pub fn copy<M: Mode, const COLUMNS: usize>(
        self,
        mode: M,
        from: [&Column<Lane<M>>; COLUMNS],
        mut to: [&mut Column<Lane<M>>; COLUMNS],
    ) {
        let Self { lanes, picks } = self;
        to.iter_mut().for_each(|column| column.resize(lanes.len()));
        let (from, mut to) = (from.map(|column| &**column), to.map(|column| &mut **column));
        // A pick costs the same however few lanes it has.
        let packs = M::PACKS && picks.len() * MIN_PACKED <= lanes.len();
        if !(M::PERMUTES || packs) || picks.is_empty() {
            return gather(from, lanes, to);
        }
        // Each pick writes a whole block, and the next overwrites the surplus. The last would write past the end.
        let last = lanes.len() - BLOCK;
        let picks = &picks[..picks.partition_point(|pick| usize::from(pick.start) <= last)];
        vectorised!(mode, {
            let blocks = from[0].len() / BLOCK;
            let from: [_; COLUMNS] = std::array::from_fn(|column| &from[column].as_chunks().0[..blocks]);
            let to = to.each_mut().map(|column| &mut column[..lanes.len()]);
            for &Pick { block, start, mask } in picks {
                no_revectorise();
                if M::PACKS {
                    let values = from.map(|column| Block(column[usize::from(block)]));
                    for column in 0..COLUMNS {
                        let room = &mut to[column][start.into()..][..BLOCK].as_chunks_mut().0[0];
                        mode.left_pack(values[column], mask, room);
                    }
                    continue;
                }
                let chosen = &lanes[start.into()..][..BLOCK];
                let (chosen, mut values) = (indices(|lane| chosen[lane]), [Block::splat(0.0); COLUMNS]);
                for column in 0..COLUMNS {
                    values[column] = mode.permute(Block(from[column][usize::from(block)]), chosen);
                }
                for column in 0..COLUMNS {
                    values[column].store(to[column], start.into());
                }
            }
        });
        gather(from, &lanes[last..], to.map(|column| &mut column[last..]));
    }
}

/// Copies the values at `places` of each column of `from` to its column of `to`.
///
/// Gather instructions take twice as long as this on some processors. It is never inlined, so that the compiler
/// does not have them.
#[inline(never)]
fn gather<T: Copy, const COLUMNS: usize>(from: [&[T]; COLUMNS], places: &[u32], to: [&mut [T]; COLUMNS]) {
    const UNROLL: usize = 8;
    debug_assert!(places.len().is_multiple_of(UNROLL));
    let (places, len) = (places.as_chunks::<UNROLL>().0, from[0].len());
    let from = from.map(|column| &column[..len]);
    let to = to.map(|column| &mut column.as_chunks_mut::<UNROLL>().0[..places.len()]);
    for (chunk, &places) in places.iter().enumerate() {
        for (lane, place) in places.into_iter().enumerate() {
            for column in 0..COLUMNS {
                to[column][chunk][lane] = from[column][place as usize];
            }
        }
    }
}
