//! Stratified assignment of xforms to walkers. In each round the walkers are regrouped into blocks, each
//! block gets an xform, and the blocks of one xform form one contiguous run.

use std::ops::Range;

use rand::Rng;
use rand::seq::SliceRandom;
use rand_pcg::Pcg64Mcg;

use super::points::Gather;
use super::sampler::{AliasTable, XformSampler};
use crate::simd::BLOCK;

/// The number of precomputed permutations of the blocks.
const PERMUTATIONS: usize = 16;

/// The walkers that one xform moves.
#[derive(Clone)]
pub struct Run {
    pub xform: usize,
    pub lanes: Range<usize>,
    first_gather: usize,
}

impl Run {
    /// A run whose walkers are in its lanes already.
    pub fn in_place(xform: usize, lanes: Range<usize>) -> Self {
        Self { xform, lanes, first_gather: 0 }
    }
}

#[derive(Clone)]
pub struct Assignment {
    pub runs: Vec<Run>,
    blocks: usize,
    /// Random permutations of all the blocks. Each is stored twice in a row, so that any rotation is a
    /// slice.
    permutations: Vec<Gather>,
    /// With xaos: one bucket for each xform, with room for every block.
    buckets: Vec<Gather>,
    /// The next free index of each bucket.
    cursors: Vec<u32>,
}

impl Assignment {
    pub fn new(walkers: usize, xforms: usize, rng: &mut Pcg64Mcg) -> Self {
        let blocks = walkers / BLOCK;
        let mut permutation: Vec<_> =
            (0..blocks as u16).map(|first| Gather { first, stride: blocks as u16 }).collect();
        let mut permutations = Vec::with_capacity(2 * PERMUTATIONS * blocks);
        for _ in 0..PERMUTATIONS {
            permutation.shuffle(rng);
            permutations.extend(permutation.iter().chain(&permutation));
        }
        let cursors = (0..xforms).map(|xform| (xform * blocks) as u32).collect();
        Self { runs: Vec::new(), blocks, permutations, buckets: Vec::new(), cursors }
    }

    pub fn xforms(&self) -> usize {
        self.cursors.len()
    }

    pub fn gathers(&self, run: &Run) -> &[Gather] {
        let gathers = if self.buckets.is_empty() { &self.permutations } else { &self.buckets };
        &gathers[run.first_gather..][..run.lanes.len() / BLOCK]
    }

    pub fn reassign(&mut self, sampler: &XformSampler, rng: &mut Pcg64Mcg) {
        if sampler.groups() == 0 { self.stratify(sampler, rng) } else { self.sample_by_xaos(sampler, rng) }
    }

    /// Systematic sampling: splits a permutation into a run for each xform, in proportion to the
    /// weights. A random rotation and a random offset make each walker's probabilities exact.
    fn stratify(&mut self, sampler: &XformSampler, rng: &mut Pcg64Mcg) {
        let (bits, blocks) = (rng.next_u64(), self.blocks as u64);
        let (permutation, turn, offset) =
            (bits as usize % PERMUTATIONS, (bits as u32 as u64 * blocks) >> 32, bits >> 32);
        let (cursor, mut start) = (2 * permutation * self.blocks + turn as usize, 0);
        self.buckets.clear();
        self.runs.clear();
        for (xform, share) in sampler.cumulative.iter().enumerate() {
            let end = ((share * blocks + offset) >> 32) as usize;
            if end > start {
                self.runs.push(Run {
                    xform,
                    lanes: start * BLOCK..end * BLOCK,
                    first_gather: cursor + start,
                });
            }
            start = end;
        }
    }

    /// With xaos, each block holds walkers that share a xaos row, and samples its xform from that row.
    fn sample_by_xaos(&mut self, sampler: &XformSampler, rng: &mut Pcg64Mcg) {
        self.buckets.resize(self.xforms() * self.blocks, Gather::default());
        let mut runs = std::mem::take(&mut self.runs);
        let mut left = self.blocks;
        // Walkers whose xaos row is all zero restart as copies of other walkers, which need no warm-up.
        while left > 0 {
            let before = left;
            for group in runs.chunk_by(|one, other| sampler.share_a_row(one.xform, other.xform)) {
                if let Some(table) = sampler.after(group[0].xform) {
                    left -=
                        self.sample(table, group[0].lanes.start..group[group.len() - 1].lanes.end, left, rng);
                }
            }
            if left == before {
                left -= self.sample(&sampler.plain, 0..left * BLOCK, left, rng);
            }
        }
        runs.clear();
        let mut start = 0;
        for &xform in &sampler.order {
            let bottom = (xform * self.blocks) as u32;
            let end = start + (std::mem::replace(&mut self.cursors[xform], bottom) - bottom) as usize * BLOCK;
            if end > start {
                runs.push(Run { xform, lanes: start..end, first_gather: bottom as usize });
            }
            start = end;
        }
        self.runs = runs;
    }

    /// Groups `lanes` into at most `max` blocks, samples an xform for each, and returns their count.
    #[inline(always)]
    fn sample(&mut self, table: &AliasTable, lanes: Range<usize>, max: usize, rng: &mut Pcg64Mcg) -> usize {
        let (first, stride) = ((lanes.start / 4) as u16, (lanes.len() / BLOCK) as u16);
        let (buckets, cursors) = (self.buckets.as_mut_slice(), self.cursors.as_mut_slice());
        let (blocks, mut bits) = (max.min(stride.into()), rng.next_u64() | 1);
        for first in first..first + blocks as u16 {
            // The high half of a multiplicative congruential generator is random enough for so short a
            // stream.
            bits = bits.wrapping_mul(0xF135_7AEA_2E62_A9C5);
            let cursor = &mut cursors[table.sample((bits >> 32) as u32) as usize];
            let at = std::mem::replace(cursor, cursor.wrapping_add(1));
            buckets[at as usize] = Gather { first, stride };
        }
        blocks
    }
}
