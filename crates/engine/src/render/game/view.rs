//! Takes points from the flame's space to the camera's plane: post symmetry, the camera's turns, its
//! lens, and the jitter that antialiases.

use std::f64::consts::TAU;

use rand::{Rng, RngExt};
use rand_pcg::Pcg64Mcg;

use super::affine::CompiledAffine;
use super::lens::Lens;
use super::points::{Values, blocks, pair_mut};
use crate::genome::{Affine, Genome, Jitter};
use crate::render::BinGrid;
use crate::simd::{BLOCK, Block, CounterRng, Lane, Mode, Pair, vectorised};

pub struct Projection<M: Mode> {
    /// The maps of the post symmetry.
    copies: Vec<CompiledAffine<M>>,
    view: View<M>,
    jitter: Jitter,
    /// The side of a bin, in the flame's units.
    bin: f64,
}

enum View<M: Mode> {
    /// The flame lies in the camera's plane already.
    Plane,
    /// A line is drawn as upright stripes: each point goes to a random height in this range.
    Stripes { middle: Lane<M>, span: Lane<M> },
    /// `rows` give x, y and the depth, each as an offset and then a factor for every axis. The depth is
    /// measured from the pivot.
    Turned { rows: [Vec<Lane<M>>; 3], lens: Lens<M> },
}

impl<M: Mode> Projection<M> {
    /// `None` if points need no change.
    pub fn new(genome: &Genome) -> Option<Self> {
        let maps = genome.post_symmetry.map(|symmetry| symmetry.maps()).unwrap_or_default();
        let bin = 1.0 / (genome.camera.scale * f64::from(genome.sampling.supersample));
        let jitter = Some(genome.sampling.jitter).filter(|jitter| jitter.radius > 0.0).unwrap_or_default();
        let view = View::new(genome);
        (!maps.is_empty() || jitter.share > 0.0 || !matches!(view, View::Plane)).then(|| Self {
            copies: maps.iter().map(|map| CompiledAffine::new(map, 2)).collect(),
            view,
            jitter,
            bin,
        })
    }

    /// Replaces the first two of `axes` with the place on the camera's plane. `depths` stays as it is if
    /// the flame lies in that plane.
    pub fn apply(&self, mode: M, rng: &mut Pcg64Mcg, axes: &mut [Values<M>], depths: &mut [Lane<M>]) {
        let everyone = 0..axes[0].len();
        for at in blocks(if self.copies.is_empty() { 0 } else { everyone.len() }) {
            let map = &self.copies[rng.random_range(0..self.copies.len())];
            map.apply(mode, &mut axes[..2], &(at..at + BLOCK));
        }
        match self.view {
            View::Plane => {}
            View::Stripes { middle, span } => {
                let seed = rng.next_u64();
                vectorised!(mode, {
                    for (lane, y) in axes[1].iter_mut().enumerate() {
                        *y = (CounterRng::new(seed, lane).uniform::<M>() - 0.5).mul_add(span, middle);
                    }
                });
            }
            View::Turned { ref rows, ref lens } => {
                turn(mode, rows, axes, depths);
                lens.apply(mode, rng, pair_mut(axes, [0, 1], &everyone), depths);
            }
        }
        if self.jitter.share > 0.0 {
            self.add_jitter(mode, rng, pair_mut(axes, [0, 1], &everyone));
        }
    }

    /// Whole blocks are chosen to move, so that the others cost nothing.
    fn add_jitter(&self, mode: M, rng: &mut Pcg64Mcg, [xs, ys]: [&mut [Lane<M>]; 2]) {
        let seed = rng.next_u64();
        vectorised!(mode, {
            let [radius, bin] = [self.jitter.radius, self.bin].map(Lane::<M>::new);
            for at in blocks(xs.len()) {
                if rng.random::<f64>() >= self.jitter.share {
                    continue;
                }
                let (mut x, mut y) = (Block::load(xs, at), Block::load(ys, at));
                for lane in 0..BLOCK {
                    let mut random = CounterRng::new(seed, at.wrapping_add(lane));
                    let spread = (-(1.0 - random.uniform::<M>()).ln()).max(0.0).sqrt();
                    let length = ((spread * radius).exp() - 1.0) * bin;
                    let step = Pair::at_angle(random.uniform::<M>() * TAU) * length;
                    (x[lane], y[lane]) = (x[lane] + step.x, y[lane] + step.y);
                }
                x.store(xs, at);
                y.store(ys, at);
            }
        });
    }
}

impl<M: Mode> View<M> {
    fn new(genome: &Genome) -> Self {
        let (camera, dimensions) = (&genome.camera, genome.dimensions);
        if dimensions == 1 {
            let gutters = 2.0 * BinGrid::new(genome).gutter as f64 / f64::from(genome.sampling.supersample);
            let span = (f64::from(camera.size[1]) + gutters) / camera.scale;
            return Self::Stripes { middle: camera.centre[1].into(), span: span.into() };
        }
        let has_depth = dimensions > 2 || camera.lifts_plane();
        if !has_depth && camera.turns.is_empty() {
            return Self::Plane;
        }
        let axes = if has_depth { dimensions.max(camera.orientation().dimensions()).max(3) } else { 2 };
        let shift =
            |by: &dyn Fn(usize) -> f64| Affine::from_fn(axes, |row, column| f64::from(row == column), by);
        let turns = camera.turns.iter().map(|turn| Affine::turn(turn.degrees, turn.axes));
        let turned = turns.fold(shift(&|axis| -camera.pivot_at(axis)), |so_far, turn| so_far.then(&turn));
        let map = turned.then(&shift(&|axis| if axis < 2 { camera.pivot_at(axis) } else { 0.0 }));
        let row = |row| {
            let factors = (0..dimensions).map(|column| map.at(row, column));
            [map.offset(row)].into_iter().chain(factors).map(Lane::new).collect()
        };
        Self::Turned { rows: [0, 1, 2].map(row), lens: Lens::new(camera) }
    }
}

fn turn<M: Mode>(mode: M, rows: &[Vec<Lane<M>>; 3], axes: &mut [Values<M>], depths: &mut [Lane<M>]) {
    vectorised!(mode, {
        for at in blocks(depths.len()) {
            let mut sums = [Block::splat(rows[0][0]), Block::splat(rows[1][0]), Block::splat(rows[2][0])];
            for (axis, column) in (1..rows[0].len()).zip(&*axes) {
                let values = Block::load(column, at);
                for row in 0..3 {
                    sums[row] = values.mul_add(rows[row][axis], sums[row]);
                }
            }
            sums[0].store(&mut axes[0], at);
            sums[1].store(&mut axes[1], at);
            sums[2].store(depths, at);
        }
    });
}
