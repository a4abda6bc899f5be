//! One xform, ready to run over a run of walkers.

use std::ops::Range;

use super::bend::{Bend, Tools};
use super::map::Map;
use super::points::{InPlace, Pick, Points, Values, blocks_in_mut, copy};
use crate::genome::{Affine, Stage, Xform};
use crate::simd::{BLOCK, Lane, Mode, block_by_block, vectorised};
use crate::variation::Kind;

/// Keeps a colour that decays towards zero out of the denormal numbers, which are slow.
const TRACE_OF_COLOUR: f64 = 1e-20;

pub struct Step<M: Mode> {
    affine: Map<M>,
    before: Vec<Bend<M>>,
    /// The weight of `linear`, which starts the sum and so needs no loop of its own.
    linear: Lane<M>,
    main: Vec<Bend<M>>,
    after: Vec<Bend<M>>,
    post: Option<Map<M>>,
    /// For each component of the colour: the share that is kept, and what is added.
    colour: Vec<[Lane<M>; 2]>,
}

/// The points that an xform's variations see, and room for a copy of them.
#[derive(Clone)]
pub struct Workspace<M: Mode> {
    pub tools: Tools<M>,
    pub inner: Vec<Values<M>>,
    pub copy: Vec<Values<M>>,
}

impl<M: Mode> Step<M> {
    /// `colour` is where it pulls each component; `None` leaves that one alone.
    pub fn new(xform: &Xform, dimensions: usize, colour: impl Iterator<Item = Option<f64>>) -> Self {
        let used = || xform.variations.iter().filter(|variation| variation.weight != 0.0);
        let bend = |variation| Bend::new(variation, xform.affine.coefs(), dimensions);
        let staged = |stages: [Stage; 2]| used().filter(|v| stages.contains(&v.stage)).map(bend).collect();
        let before: Vec<_> = staged([Stage::Pre, Stage::PreAdd]);
        let (linear, main): (Vec<_>, Vec<_>) = used()
            .filter(|variation| variation.stage == Stage::Main)
            .partition(|variation| variation.kind == Kind::Linear && before.is_empty());
        let weight: f64 = linear.iter().map(|variation| variation.weight).sum();
        let speed = xform.colour_speed;
        let pull = |target: f64| [(1.0 - speed).into(), (speed * target + TRACE_OF_COLOUR).into()];
        let mut step = Self {
            affine: Map::new(&xform.affine, dimensions),
            before,
            linear: weight.into(),
            main: main.into_iter().map(bend).collect(),
            after: staged([Stage::Post, Stage::PostAdd]),
            post: (!xform.post.is_identity() || dimensions == 1).then(|| Map::new(&xform.post, dimensions)),
            colour: colour.map(|target| target.map_or([1.0.into(), 0.0.into()], pull)).collect(),
        };
        // An xform with only `linear` is one affine.
        if dimensions > 1 && linear.len() == used().count() {
            let scale = Affine::from_fn(dimensions, |row, column| weight * f64::from(row == column), |_| 0.0);
            step.affine = Map::new(&xform.affine.then(&scale).then(&xform.post), dimensions);
            (step.linear, step.post) = (1.0.into(), None);
        }
        step
    }

    /// Moves the walkers that `pick` takes from `from` into these lanes of `to`.
    pub fn apply(
        &self,
        work: &mut Workspace<M>,
        from: &Points<M>,
        pick: impl Pick,
        to: &mut Points<M>,
        lanes: &Range<usize>,
    ) {
        self.begin(work, from, pick, to, lanes);
        let Workspace { tools, inner, copy } = work;
        for bend in &self.before {
            restage(bend, tools, inner, copy, lanes);
        }
        for bend in &self.main {
            bend.add(tools, inner, &mut to.axes, lanes);
        }
        for bend in &self.after {
            restage(bend, tools, &mut to.axes, copy, lanes);
        }
        if let Some(post) = &self.post {
            post.apply(tools.mode, &mut to.axes, lanes);
        }
    }

    /// The colour, the affine and `linear`.
    #[inline(always)]
    fn begin(
        &self,
        work: &mut Workspace<M>,
        from: &Points<M>,
        pick: impl Pick,
        to: &mut Points<M>,
        lanes: &Range<usize>,
    ) {
        let mode = work.tools.mode;
        vectorised!(mode, {
            let (linear, pick) = (self.linear, pick);
            if let ([xs, ys], [colours], Some(plane), [inner_x, inner_y], [sum_x, sum_y]) =
                (&*from.axes, &*from.colours, self.affine.plane(), &mut *work.inner, &mut *to.axes)
            {
                let (xs, ys, colours) = (&**xs, &ys[..xs.len()], &colours[..xs.len()]);
                let (inner_x, inner_y) = (blocks_in_mut(inner_x, lanes), blocks_in_mut(inner_y, lanes));
                let (sum_x, sum_y) = (blocks_in_mut(sum_x, lanes), blocks_in_mut(sum_y, lanes));
                let (shades, [kept, added]) = (blocks_in_mut(&mut to.colours[0], lanes), self.colour[0]);
                for block in 0..shades.len() {
                    block_by_block();
                    let [x, y] = plane.of_block(pick.block(mode, xs, block), pick.block(mode, ys, block));
                    shades[block] = pick.block(mode, colours, block).mul_add(kept, added).0;
                    (sum_x[block], sum_y[block]) = ((x * linear).0, (y * linear).0);
                    (inner_x[block], inner_y[block]) = (x.0, y.0);
                }
                return;
            }
            for ((from, to), &[kept, added]) in from.colours.iter().zip(&mut to.colours).zip(&self.colour) {
                scale_picked(mode, from, pick, [kept, added], blocks_in_mut(to, lanes));
            }
            for (from, inner) in from.axes.iter().zip(&mut work.inner) {
                scale_picked(mode, from, pick, [1.0.into(), 0.0.into()], blocks_in_mut(inner, lanes));
            }
            self.affine.apply(mode, &mut work.inner, lanes);
            for (inner, sum) in work.inner.iter().zip(&mut to.axes) {
                scale_picked(
                    mode,
                    inner,
                    InPlace(lanes.start),
                    [linear, 0.0.into()],
                    blocks_in_mut(sum, lanes),
                );
            }
        });
    }
}

#[inline(always)]
fn scale_picked<M: Mode>(
    mode: M,
    from: &[Lane<M>],
    pick: impl Pick,
    [factor, term]: [Lane<M>; 2],
    to: &mut [[Lane<M>; BLOCK]],
) {
    for (block, to) in to.iter_mut().enumerate() {
        block_by_block();
        *to = pick.block(mode, from, block).mul_add(factor, term).0;
    }
}

/// Runs a variation that replaces `points`, or adds to them.
fn restage<M: Mode>(
    bend: &Bend<M>,
    tools: &mut Tools<M>,
    points: &mut [Values<M>],
    spare: &mut [Values<M>],
    lanes: &Range<usize>,
) {
    copy(points, spare, lanes);
    if matches!(bend.stage, Stage::Pre | Stage::Post) {
        points.iter_mut().for_each(|column| column[lanes.clone()].fill(0.0.into()));
    }
    bend.add(tools, spare, points, lanes);
}
