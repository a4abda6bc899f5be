//! One round's deal: the walkers go into blocks, each block draws an xform, and each xform's
//! blocks make one run.

use std::ops::Range;

use rand::Rng;
use rand_pcg::Pcg64Mcg;

use super::choice::{Choice, Odds};
use super::points::Hand;
use crate::simd::BLOCK;

/// The walkers that one xform moves.
#[derive(Clone)]
pub struct Run {
    pub xform: usize,
    pub lanes: Range<usize>,
}

#[derive(Clone)]
pub struct Deal {
    pub runs: Vec<Run>,
    blocks: usize,
    /// For each xform, room for every block: first come those that drew it.
    piles: Vec<Hand>,
    /// Where each xform's next block goes.
    tops: Vec<u32>,
}

impl Deal {
    pub fn new(walkers: usize, xforms: usize) -> Self {
        let blocks = walkers / BLOCK;
        let tops = (0..xforms).map(|xform| (xform * blocks) as u32).collect();
        Self { runs: Vec::new(), blocks, piles: vec![Hand::default(); xforms * blocks], tops }
    }

    pub fn xforms(&self) -> usize {
        self.tops.len()
    }

    pub fn hands(&self, run: &Run) -> &[Hand] {
        &self.piles[run.xform * self.blocks..][..run.lanes.len() / BLOCK]
    }

    /// With xaos, a block holds only walkers whose last xforms have the same row.
    pub fn again(&mut self, choice: &Choice, rng: &mut Pcg64Mcg) {
        let mut runs = std::mem::take(&mut self.runs);
        let mut left = self.blocks;
        // Where nothing may follow an xform, its walkers start again as copies of the others,
        // which are settled already.
        while left > 0 {
            let (before, parted) = (left, if choice.groups() > 0 { runs.as_slice() } else { &[] });
            for group in parted.chunk_by(|one, other| choice.share_a_row(one.xform, other.xform)) {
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
                runs.push(Run { xform, lanes: start..end });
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
