//! One round's deal: the walkers go into blocks, each block gets an xform, and each xform's blocks
//! make one run.

use std::ops::Range;

use rand::Rng;
use rand::seq::SliceRandom;
use rand_pcg::Pcg64Mcg;

use super::choice::{Choice, Odds};
use super::points::Hand;
use crate::simd::BLOCK;

/// How many orders of the blocks are kept to cut from.
const DECKS: usize = 16;

/// The walkers that one xform moves.
#[derive(Clone)]
pub struct Run {
    pub xform: usize,
    pub lanes: Range<usize>,
    first_hand: usize,
}

#[derive(Clone)]
pub struct Deal {
    pub runs: Vec<Run>,
    blocks: usize,
    /// Shuffled decks of all the blocks, each laid out twice so that it can start anywhere.
    decks: Vec<Hand>,
    /// With xaos: for each xform, room for every block. First come those that drew it.
    piles: Vec<Hand>,
    /// Where each xform's next block goes.
    tops: Vec<u32>,
}

impl Deal {
    pub fn new(walkers: usize, xforms: usize, rng: &mut Pcg64Mcg) -> Self {
        let blocks = walkers / BLOCK;
        let mut deck: Vec<_> =
            (0..blocks as u16).map(|first| Hand { first, stride: blocks as u16 }).collect();
        let mut decks = Vec::with_capacity(2 * DECKS * blocks);
        for _ in 0..DECKS {
            deck.shuffle(rng);
            decks.extend(deck.iter().chain(&deck));
        }
        let tops = (0..xforms).map(|xform| (xform * blocks) as u32).collect();
        Self { runs: Vec::new(), blocks, decks, piles: Vec::new(), tops }
    }

    pub fn xforms(&self) -> usize {
        self.tops.len()
    }

    pub fn hands(&self, run: &Run) -> &[Hand] {
        let hands = if self.piles.is_empty() { &self.decks } else { &self.piles };
        &hands[run.first_hand..][..run.lanes.len() / BLOCK]
    }

    pub fn again(&mut self, choice: &Choice, rng: &mut Pcg64Mcg) {
        if choice.groups() == 0 { self.cut(choice, rng) } else { self.draw_by_rows(choice, rng) }
    }

    /// Cuts a deck into a run for each xform, in proportion to the weights. The deck starts
    /// anywhere and the cuts move by a random part of a block, so every walker's odds are exact.
    fn cut(&mut self, choice: &Choice, rng: &mut Pcg64Mcg) {
        let (bits, blocks) = (rng.next_u64(), self.blocks as u64);
        let (deck, turn, offset) = (bits as usize % DECKS, (bits as u32 as u64 * blocks) >> 32, bits >> 32);
        let (top, mut start) = (2 * deck * self.blocks + turn as usize, 0);
        self.piles.clear();
        self.runs.clear();
        for (xform, share) in choice.shares_so_far.iter().enumerate() {
            let end = ((share * blocks + offset) >> 32) as usize;
            if end > start {
                self.runs.push(Run { xform, lanes: start * BLOCK..end * BLOCK, first_hand: top + start });
            }
            start = end;
        }
    }

    /// Each block holds only walkers whose last xforms have the same row of xaos, and draws by it.
    fn draw_by_rows(&mut self, choice: &Choice, rng: &mut Pcg64Mcg) {
        self.piles.resize(self.xforms() * self.blocks, Hand::default());
        let mut runs = std::mem::take(&mut self.runs);
        let mut left = self.blocks;
        // Where nothing may follow an xform, its walkers start again as copies of the others,
        // which are settled already.
        while left > 0 {
            let before = left;
            for group in runs.chunk_by(|one, other| choice.share_a_row(one.xform, other.xform)) {
                if let Some(odds) = choice.after(group[0].xform) {
                    left -=
                        self.draw(odds, group[0].lanes.start..group[group.len() - 1].lanes.end, left, rng);
                }
            }
            if left == before {
                left -= self.draw(&choice.plain, 0..left * BLOCK, left, rng);
            }
        }
        runs.clear();
        let mut start = 0;
        for &xform in &choice.order {
            let bottom = (xform * self.blocks) as u32;
            let end = start + (std::mem::replace(&mut self.tops[xform], bottom) - bottom) as usize * BLOCK;
            if end > start {
                runs.push(Run { xform, lanes: start..end, first_hand: bottom as usize });
            }
            start = end;
        }
        self.runs = runs;
    }

    /// Deals these lanes into at most so many blocks, and says how many.
    #[inline(always)]
    fn draw(&mut self, odds: &Odds, lanes: Range<usize>, most: usize, rng: &mut Pcg64Mcg) -> usize {
        let (first, stride) = ((lanes.start / 4) as u16, (lanes.len() / BLOCK) as u16);
        let (piles, tops) = (self.piles.as_mut_slice(), self.tops.as_mut_slice());
        let (blocks, mut bits) = (most.min(stride.into()), rng.next_u64() | 1);
        for first in first..first + blocks as u16 {
            // The top half of a bare multiplicative generator is enough for so short a stream.
            bits = bits.wrapping_mul(0xF135_7AEA_2E62_A9C5);
            let top = &mut tops[odds.draw((bits >> 32) as u32) as usize];
            let at = std::mem::replace(top, top.wrapping_add(1));
            piles[at as usize] = Hand { first, stride };
        }
        blocks
    }
}
