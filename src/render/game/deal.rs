//! One round's deal: the walkers go into blocks, each block draws an xform, and the blocks are
//! sorted so that each xform has one run.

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
    /// Each block's walkers, in the order of the runs.
    hands: Vec<Hand>,
    /// Each block's xform and walkers, as they were drawn.
    drawn: Vec<(u32, Hand)>,
    /// For each xform, how many blocks drew it; then where its next block goes.
    places: Vec<u32>,
}

impl Deal {
    pub fn new(walkers: usize, xforms: usize) -> Self {
        let blocks = walkers / BLOCK;
        Self {
            runs: Vec::new(),
            hands: vec![Hand::default(); blocks],
            drawn: vec![Default::default(); blocks],
            places: vec![0; xforms],
        }
    }

    pub fn xforms(&self) -> usize {
        self.places.len()
    }

    pub fn hands(&self, run: &Run) -> &[Hand] {
        &self.hands[run.lanes.start / BLOCK..run.lanes.end / BLOCK]
    }

    pub fn again(&mut self, choice: &Choice, rng: &mut Pcg64Mcg) {
        self.draw(choice, rng);
        self.sort(choice);
    }

    /// With xaos, a block holds only walkers whose last xforms have the same row.
    fn draw(&mut self, choice: &Choice, rng: &mut Pcg64Mcg) {
        self.places.fill(0);
        let mut left = self.drawn.as_mut_slice();
        // Where nothing may follow an xform, its walkers start again as copies of the others,
        // which are settled already.
        while !left.is_empty() {
            let before = left.len();
            let runs = if choice.groups() > 0 { self.runs.as_slice() } else { &[] };
            for group in runs.chunk_by(|one, other| choice.share_a_row(one.xform, other.xform)) {
                let Some(odds) = choice.after(group[0].xform) else { continue };
                let lanes = group[0].lanes.start..group[group.len() - 1].lanes.end;
                let drawn;
                (drawn, left) = left.split_at_mut((lanes.len() / BLOCK).min(left.len()));
                draw_group(odds, lanes, rng, drawn, &mut self.places);
            }
            if left.len() == before {
                return draw_group(&choice.plain, 0..before * BLOCK, rng, left, &mut self.places);
            }
        }
    }

    /// A counting sort of the blocks by their xform.
    fn sort(&mut self, choice: &Choice) {
        self.runs.clear();
        let mut start = 0;
        for &xform in &choice.order {
            let end = start + std::mem::replace(&mut self.places[xform], start as u32) as usize;
            if end > start {
                self.runs.push(Run { xform, lanes: start * BLOCK..end * BLOCK });
            }
            start = end;
        }
        let (places, hands) = (self.places.as_mut_slice(), self.hands.as_mut_slice());
        for &(xform, hand) in &self.drawn {
            let place = &mut places[xform as usize];
            hands[*place as usize] = hand;
            *place = place.wrapping_add(1);
        }
    }
}

fn draw_group(
    odds: &Odds,
    lanes: Range<usize>,
    rng: &mut Pcg64Mcg,
    drawn: &mut [(u32, Hand)],
    counts: &mut [u32],
) {
    let (first, stride) = ((lanes.start / 4) as u16, (lanes.len() / BLOCK) as u16);
    for (first, drawn) in (first..first + stride).zip(drawn) {
        let next = odds.draw(rng.next_u64());
        counts[next] = counts[next].wrapping_add(1);
        *drawn = (next as u32, Hand { first, stride });
    }
}
