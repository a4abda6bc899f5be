//! Splitting and Russian roulette: chooses which walkers take which xforms in one round.
//!
//! Every pair of a walker and an xform is a candidate, whose weight is the walker's times the xform's
//! chance. One that is lighter than the guide's weight survives with their ratio as its probability, and
//! then has the guide's weight. So every candidate's expected weight is unchanged.

use std::ops::Range;

use rand::{Rng, RngExt};
use rand_pcg::Pcg64Mcg;

use super::guide::{Decoder, GROUP, Guide, LANE_MASK};
use super::transitions::Transitions;
use crate::render::bin::MAX_BATCH;
use crate::render::game::assignment::Run;
use crate::simd::{
    BLOCK, Column, Indices, Mode, Pick, Picked, gather_words, indices, no_revectorise, vectorised,
};

/// The golden ratio's fraction of 2^32. Its multiples spread the survivors evenly over the walkers.
const GOLDEN_STEP: u32 = 0x9E37_79B9;
/// Marks a candidate that does not survive.
const DROPPED: u32 = u32::MAX;

/// Blocks of walkers whose last xforms share a row of xaos.
pub struct Span {
    pub row: usize,
    pub blocks: Range<usize>,
}

/// The walkers that are chosen from.
pub struct Parents<'a> {
    pub spans: &'a [Span],
    /// Where the guide has the codes of each one's cell.
    pub offsets: &'a [u32],
    pub weights: &'a [f32],
}

#[derive(Default)]
pub struct Selection {
    /// Each is padded to whole blocks with walkers of no weight.
    pub runs: Vec<Run>,
    /// See [`LANE_MASK`].
    survivors: Column<u32>,
    len: usize,
    /// Where the survivors of each block begin. The first `picked` are in use.
    picks: Vec<Pick>,
    picked: usize,
    /// For each parent, the guide's word for one group of xforms.
    words: Column<u32>,
    /// For each span, the blocks that are tried with that group, and the stride between them.
    tried: Vec<(Range<usize>, usize)>,
}

impl Selection {
    /// Fills `weights` with the survivors', and returns their parents and their runs. Called once after each choice.
    pub fn unpack<M: Mode>(&mut self, mode: M, weights: &mut Column<f32>) -> (Picked<'_>, &[Run]) {
        weights.resize(self.len);
        vectorised!(mode, {
            for (survivor, weight) in self.survivors.iter_mut().zip(weights.iter_mut()) {
                (*survivor, *weight) = (*survivor & LANE_MASK, f32::from_bits(*survivor & !LANE_MASK));
            }
        });
        (Picked { lanes: &self.survivors[..self.len], picks: &self.picks[..self.picked] }, &self.runs)
    }

    /// The guide's weights are multiplied by `scale`. Returns false if the survivors would not fit in a
    /// batch.
    pub fn choose<M: Mode>(
        &mut self,
        mode: M,
        parents: &Parents,
        (guide, scale): (&Guide, f32),
        transitions: &Transitions,
        rng: &mut Pcg64Mcg,
    ) -> bool {
        self.runs.clear();
        (self.len, self.picked) = (0, 0);
        debug_assert!(parents.offsets.len() <= LANE_MASK as usize);
        self.words.resize(parents.offsets.len());
        let mut phase = rng.next_u32();
        for (xform, &branches) in guide.branches.iter().enumerate() {
            if xform % GROUP == 0 {
                self.look_up(parents, guide.codes(xform / GROUP), rng, |row| {
                    transitions.rows[row].strides[xform / GROUP]
                });
            }
            let start = self.len;
            for _ in 0..branches {
                let mut advance = 0.0;
                for (number, span) in parents.spans.iter().enumerate() {
                    let chance = transitions.rows[span.row].chances[xform] / branches as f32;
                    if chance > 0.0 {
                        self.try_span(
                            mode,
                            number,
                            parents.weights,
                            chance,
                            Decoder::new(xform, scale),
                            phase,
                        );
                        advance = chance;
                    }
                    if self.len > MAX_BATCH - 4 * BLOCK {
                        return false;
                    }
                }
                // As in systematic sampling, a walker that took this xform is then unlikely to take the next.
                phase = phase.wrapping_sub((advance * u32::MAX as f32) as u32);
            }
            if self.len > start {
                self.pad(BLOCK);
                self.runs.push(Run::in_place(xform, start..self.len));
            }
        }
        if self.runs.is_empty() {
            self.pad_to(BLOCK);
            self.runs.push(Run::in_place(0, 0..BLOCK));
        }
        self.pad(4 * BLOCK);
        self.runs.last_mut().into_iter().for_each(|run| run.lanes.end = self.len);
        true
    }

    /// Chooses the blocks to try with one group of xforms, and fetches their words.
    fn look_up(
        &mut self,
        parents: &Parents,
        codes: &[u8],
        rng: &mut Pcg64Mcg,
        stride_of: impl Fn(usize) -> usize,
    ) {
        self.tried.clear();
        for Span { row, blocks } in parents.spans {
            let (blocks, stride) = match stride_of(*row) {
                0 => (0..0, 1),
                1 => (blocks.clone(), 1),
                stride => (blocks.start + rng.random_range(0..stride)..blocks.end, stride),
            };
            // Consecutive blocks are fetched in one call.
            let (step, len) = if stride == 1 { (blocks.len().max(1), blocks.len()) } else { (stride, 1) };
            for block in blocks.clone().step_by(step) {
                let lanes = block * BLOCK..(block + len) * BLOCK;
                gather_words(codes, &parents.offsets[lanes.clone()], &mut self.words[lanes]);
            }
            self.tried.push((blocks, stride));
        }
    }

    /// Appends the survivors of one span for one xform.
    fn try_span<M: Mode>(
        &mut self,
        mode: M,
        span: usize,
        weights: &[f32],
        chance: f32,
        decoder: Decoder,
        phase: u32,
    ) {
        let (blocks, stride) = self.tried[span].clone();
        let count = blocks.len().div_ceil(stride);
        self.reserve(self.len + (count + 1) * BLOCK, count);
        vectorised!(mode, {
            let mut trial = Trial {
                words: &self.words.as_chunks().0[..blocks.end],
                weights: &weights.as_chunks().0[..blocks.end],
                chance: chance * stride as f32,
                decoder,
                draws: indices(|lane| (lane as u32).wrapping_mul(GOLDEN_STEP).wrapping_add(phase)),
                stride,
                block: blocks.start,
                survivors: &mut self.survivors,
                len: self.len,
            };
            // A load can wait for the address of an earlier store, which here is known late. So several blocks
            // are read before any is stored.
            let (groups, rest) = self.picks[self.picked..][..count].as_chunks_mut::<4>();
            for picks in groups {
                no_revectorise();
                let candidates = [trial.next(), trial.next(), trial.next(), trial.next()];
                for (pick, candidates) in picks.iter_mut().zip(candidates) {
                    *pick = trial.keep(mode, candidates);
                }
            }
            for pick in rest {
                no_revectorise();
                let candidates = trial.next();
                *pick = trial.keep(mode, candidates);
            }
            self.len = trial.len;
        });
        self.picked += count;
    }

    /// Makes room for `len` survivors in all, and for more picks.
    fn reserve(&mut self, len: usize, picks: usize) {
        if self.survivors.len() < len {
            self.survivors.resize(len);
        }
        if self.picks.len() < self.picked + picks {
            self.picks.resize(self.picked + picks, Pick::default());
        }
    }

    fn pad(&mut self, multiple: usize) {
        self.pad_to(self.len.next_multiple_of(multiple));
    }

    /// The padding repeats the last survivor or its block, so it is no likelier to diverge than they are.
    fn pad_to(&mut self, len: usize) {
        let starts = (self.len..len).step_by(BLOCK);
        self.reserve(len, starts.len());
        let last = self.survivors[..self.len].last().map_or(0, |survivor| survivor & LANE_MASK);
        self.survivors[self.len..len].fill(last);
        for start in starts {
            self.picks[self.picked] = Pick::new(last as usize / BLOCK, start, u16::MAX);
            self.picked += 1;
        }
        self.len = len;
    }
}

/// One xform, tried on blocks of parents.
struct Trial<'a> {
    words: &'a [Indices],
    weights: &'a [[f32; BLOCK]],
    chance: f32,
    decoder: Decoder,
    /// Those of block 0.
    draws: Indices,
    stride: usize,
    block: usize,
    survivors: &'a mut [u32],
    len: usize,
}

impl Trial<'_> {
    /// The next block's number and its candidates.
    #[inline(always)]
    fn next(&mut self) -> (usize, Indices) {
        let Self { chance, decoder, block, .. } = *self;
        let (words, weights, first) =
            (self.words[block], self.weights[block], block.wrapping_mul(BLOCK) as u32);
        self.block = block.wrapping_add(self.stride);
        let mut candidates = Indices::default();
        for lane in 0..BLOCK {
            let (own, wanted) = (weights[lane] * chance, decoder.weight(words[lane]));
            let draw = self.draws[lane].wrapping_add(first.wrapping_mul(GOLDEN_STEP));
            // The draw also rounds a weight that is kept, without bias.
            let rounded = own.to_bits().wrapping_add(draw >> LANE_MASK.leading_zeros());
            let survivor = rounded.max(wanted.to_bits()) & !LANE_MASK | first | lane as u32;
            let survives = own > (draw >> 8) as i32 as f32 * (1.0 / 16_777_216.0) * wanted;
            candidates[lane] = if survives { survivor } else { DROPPED };
        }
        (block, candidates)
    }

    #[inline(always)]
    fn keep<M: Mode>(&mut self, mode: M, (block, candidates): (usize, Indices)) -> Pick {
        let start = self.len;
        let room = &mut self.survivors[start..start.wrapping_add(BLOCK)].as_chunks_mut().0[0];
        let mask = if M::PACKS { mode.low_lanes(candidates) } else { 0 };
        self.len = start.wrapping_add(if M::PACKS {
            mode.left_pack_indices(candidates, mask, room);
            mask.count_ones() as usize
        } else {
            mode.drop_misses([candidates; 2], DROPPED, [room, &mut Indices::default()])
        });
        Pick::new(block, start, mask)
    }
}
