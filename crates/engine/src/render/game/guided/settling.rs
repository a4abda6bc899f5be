//! What a short plain run shows about a flame: where its attractor is, whether it settles, and which of its
//! xforms are random.

use super::cells::Cells;
use crate::render::game::assignment::Run;
use crate::render::game::{Ensemble, System};
use crate::render::stream::Stream;
use crate::simd::{BLOCK, Column, Mode, Picked};

const WALKERS: usize = 256;
/// The walkers are looked at every few steps, in two spells of this many looks.
const LOOKS: (usize, usize) = (4, 24);
/// The steps before the first spell, and between the two.
const WAITS: [usize; 2] = [100, 400];
/// The spells are compared on a grid with this side.
const SIDE: usize = 4;
/// A flame has not settled if more than this share of its walkers has moved between the spells.
const MAX_DRIFT: f32 = 0.1;
/// A random xform that takes this share of the steps is tried twice. A rarer one splits walkers enough as it is.
const BRANCHED_SHARE: f32 = 0.5;

/// A grid that fits the attractor, and how many independent steps each xform may take from one point.
/// `None` if the flame's picture depends on how long its walkers live.
pub fn survey<M: Mode>(mode: M, system: &System<M>, stream: Stream) -> Option<(Cells, Vec<u32>)> {
    let mut ensemble = Ensemble::new(mode, system, WALKERS, stream);
    let mut taken = vec![0; system.xforms.len()];
    let spells = WAITS.map(|wait| {
        ensemble.skip(system, wait);
        let look = |_| {
            (0..LOOKS.0).for_each(|_| ensemble.step(system));
            ensemble.runs().iter().for_each(|run| taken[run.xform] += run.lanes.len());
            ensemble.axes()[..2].to_vec()
        };
        (0..LOOKS.1).map(look).collect::<Vec<_>>()
    });
    let cells = Cells::around([0, 1].map(|axis| {
        spells[1].iter().step_by(4).flat_map(|axes| axes[axis].iter().map(|value| value.to_f64())).collect()
    }));
    let (coarse, mut found, mut changes) = (cells.with_side(SIDE), Column::new(0), [0i32; SIDE * SIDE]);
    for (spell, sign) in spells.iter().zip([-1, 1]) {
        for axes in spell {
            coarse.locate(mode, axes, 1, &mut found);
            found.iter().for_each(|&cell| changes[cell as usize] += sign);
        }
    }
    let moved = changes.iter().map(|&change| change.max(0)).sum::<i32>() as f32 / (WALKERS * LOOKS.1) as f32;
    let is_likely =
        |xform: usize| taken[xform] as f32 >= BRANCHED_SHARE * (WALKERS * LOOKS.1 * WAITS.len()) as f32;
    let branches = |xform| if is_likely(xform) && is_random(&ensemble, system, xform) { 2 } else { 1 };
    (moved <= MAX_DRIFT).then(|| (cells, (0..system.xforms.len()).map(branches).collect()))
}

/// True if the xform often takes one point to different places.
fn is_random<M: Mode>(ensemble: &Ensemble<M>, system: &System<M>, xform: usize) -> bool {
    let (mut twins, lanes) = (ensemble.clone(), 4 * BLOCK);
    let parents: Vec<_> = (0..lanes as u32).map(|lane| lane / 2).collect();
    twins.step_from(system, Picked::listed(&parents), &[Run::in_place(xform, 0..lanes)]);
    let apart = twins.axes()[0].chunks(2).filter(|twins| twins[0].to_f64() != twins[1].to_f64());
    apart.count() > lanes / 8
}
