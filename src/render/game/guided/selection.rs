//! Splitting and Russian roulette: chooses which walkers take which xforms in one round.
//!
//! Every pair of a walker and an xform is a candidate, whose weight is the walker's times the xform's
//! chance. One that is lighter than the guide's weight survives with their ratio as its probability, and
//! then has the guide's weight. So every candidate's expected weight is unchanged.

use std::ops::Range;

use rand::{Rng, RngExt};
use rand_pcg::Pcg64Mcg;

use super::guide::{Decoder, GROUP, Guide};
use super::transitions::Transitions;
use crate::render::bin::{MAX_BATCH, MAX_WEIGHT};
use crate::render::game::assignment::Run;
use crate::simd::{BLOCK, Indices, Mode, gather, indices, no_revectorise, vectorised};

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
    pub cells: &'a [Indices],
    pub weights: &'a [f32],
}

#[derive(Default)]
pub struct Selection {
    /// Each is padded to whole blocks with walkers of no weight.
    pub runs: Vec<Run>,
    /// For each survivor, its parent's lane and the bits of its weight.
    parents: Vec<u32>,
    weights: Vec<u32>,
    len: usize,
    /// For each block of parents, the guide's words for one group of xforms.
    words: Vec<Indices>,
    /// For each span, the blocks that are tried with that group, and the stride between them.
    tried: Vec<(Range<usize>, usize)>,
}

impl Selection {
    pub fn parents(&self) -> &[u32] {
        &self.parents[..self.len]
    }

    pub fn weights(&self) -> &[f32] {
        bytemuck::cast_slice(&self.weights[..self.len])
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
        self.len = 0;
        self.words.resize(parents.cells.len(), Indices::default());
        let mut phase = rng.next_u32();
        for (xform, &branches) in guide.branches.iter().enumerate() {
            if xform % GROUP == 0 {
                self.look_up(mode, parents, guide.words(xform / GROUP), rng, |row| {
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
            self.len = 0;
            self.pad_to(BLOCK);
            self.runs.push(Run::in_place(0, 0..BLOCK));
        }
        self.pad(4 * BLOCK);
        self.runs.last_mut().into_iter().for_each(|run| run.lanes.end = self.len);
        true
    }

    /// Chooses the blocks to try with one group of xforms, and fetches their words.
    fn look_up<M: Mode>(
        &mut self,
        mode: M,
        parents: &Parents,
        words: &[u32],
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
            vectorised!(mode, {
                for block in blocks.clone().step_by(stride) {
                    self.words[block] = gather(words, &parents.cells[block]);
                }
            });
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
        self.reserve(self.len + (blocks.len() + 1) * BLOCK);
        vectorised!(mode, {
            let (chance, decoder, stride, mut len) = (chance * stride as f32, decoder, stride, self.len);
            let words = &self.words[..blocks.end];
            let weights = &weights.as_chunks::<BLOCK>().0[..words.len()];
            let kept_lanes = self.parents.as_mut_slice();
            let kept_weights = &mut self.weights[..kept_lanes.len()];
            let (mut block, step) = (blocks.start, (stride * BLOCK) as u32);
            let mut lanes = indices(|lane| (block * BLOCK + lane) as u32);
            let mut draws = indices(|lane| lanes[lane].wrapping_mul(GOLDEN_STEP).wrapping_add(phase));
            while block < words.len() {
                no_revectorise();
                let (words, weights) = (words[block], weights[block]);
                let mut pairs = [Indices::default(); 2];
                for lane in 0..BLOCK {
                    let (own, wanted) = (weights[lane] * chance, decoder.weight(words[lane]));
                    let wanted = if wanted < MAX_WEIGHT { wanted } else { MAX_WEIGHT };
                    let draw = (draws[lane] >> 8) as i32 as f32 * (1.0 / 16_777_216.0);
                    pairs[0][lane] = lanes[lane] | if own > draw * wanted { 0 } else { DROPPED };
                    pairs[1][lane] = (if own > wanted { own } else { wanted }).to_bits();
                }
                let room = len..len.wrapping_add(BLOCK);
                let kept = [&mut kept_lanes[room.clone()], &mut kept_weights[room]]
                    .map(|room| &mut room.as_chunks_mut().0[0]);
                len = len.wrapping_add(mode.drop_misses(pairs, DROPPED, kept));
                lanes = indices(|lane| lanes[lane].wrapping_add(step));
                draws = indices(|lane| draws[lane].wrapping_add(step.wrapping_mul(GOLDEN_STEP)));
                block = block.wrapping_add(stride);
            }
            self.len = len;
        });
    }

    fn reserve(&mut self, len: usize) {
        if self.parents.len() < len {
            self.parents.resize(len, 0);
            self.weights.resize(len, 0);
        }
    }

    fn pad(&mut self, multiple: usize) {
        self.pad_to(self.len.next_multiple_of(multiple));
    }

    /// The padding repeats the last survivor, so it is no likelier to diverge than that is.
    fn pad_to(&mut self, len: usize) {
        self.reserve(len);
        let last = self.parents().last().copied().unwrap_or(0);
        self.parents[self.len..len].fill(last);
        self.weights[self.len..len].fill(0);
        self.len = len;
    }
}
