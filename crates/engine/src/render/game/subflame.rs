//! A compiled subflame, and the ensemble that supplies its points.
//!
//! The inner flame plays a round whenever the points of its last one are used up. Each point is used
//! once, so a point costs one inner step.

use std::ops::Range;

use rand::seq::SliceRandom;
use rand::{Rng, RngExt};
use rand_pcg::Pcg64Mcg;

use super::colouring::{Channels, Gradient};
use super::ensemble::Ensemble;
use super::points::Points;
use super::system::System;
use crate::genome::{ColourModel, Subflame, SubflameColouring};
use crate::render::stop::Stop;
use crate::render::stream::Stream;
use crate::simd::{BLOCK, Block, Lane, Mode, no_revectorise, vectorised};

/// After this many rounds that show no point, the points that were asked for count as diverged.
const MAX_EMPTY_ROUNDS: usize = 64;

pub struct CompiledSubflame<M: Mode> {
    /// Which of an ensemble's supplies is its own.
    slot: usize,
    system: System<M>,
    /// For each inner xform, the chance that its point is used.
    opacities: Vec<f64>,
    /// The weighted scale, and that times the cosine and the sine of the angle.
    scale: Lane<M>,
    turn: [Lane<M>; 2],
    offset: [Lane<M>; 3],
    colour_to_z: Lane<M>,
    colouring: SubflameColouring,
    colour_speed: Lane<M>,
    /// The inner palette, if `colouring` reads it.
    gradient: Option<Gradient>,
    outer: Channels,
}

/// An inner flame's walkers.
#[derive(Clone)]
pub struct Supply<M: Mode> {
    ensemble: Ensemble<M>,
    /// For each block that has not been used yet, the lane that it is read from. See [`rotated`].
    unused: Vec<usize>,
}

impl<M: Mode> CompiledSubflame<M> {
    pub fn new(
        subflame: &Subflame,
        slot: usize,
        model: ColourModel,
        outer: Channels,
        direct_colour: f64,
        stop: &Stop,
    ) -> Self {
        use SubflameColouring::{Direct, Off};
        let genome = subflame.genome(model);
        let colouring =
            if outer.has_index || subflame.colouring == Off { subflame.colouring } else { Direct };
        let scale = subflame.weight * subflame.scale;
        let (sin, cos) = subflame.angle.to_radians().sin_cos();
        Self {
            slot,
            system: System::new(&genome, stop),
            opacities: genome.all_xforms().iter().map(|xform| xform.opacity).collect(),
            scale: scale.into(),
            turn: [scale * cos, scale * sin].map(Lane::new),
            offset: subflame.offset.map(|part| Lane::new(subflame.weight * part)),
            colour_to_z: (subflame.weight * subflame.colour_to_z).into(),
            colouring,
            colour_speed: (subflame.colour_speed * direct_colour).into(),
            gradient: (!matches!(colouring, Off | Direct)).then(|| Gradient::new(&genome)),
            outer,
        }
    }

    /// Adds a point of the inner flame to each of these lanes of `to`.
    pub fn add(
        &self,
        mode: M,
        supplies: &mut Vec<Option<Supply<M>>>,
        rng: &mut Pcg64Mcg,
        to: &mut Points<M>,
        lanes: &Range<usize>,
    ) {
        // Start the walkers at first use, and again if a subframe has changed the inner flame's shape.
        supplies.resize_with(supplies.len().max(self.slot + 1), || None);
        supplies[self.slot].take_if(|supply| !supply.ensemble.is_compatible(&self.system));
        let supply = supplies[self.slot].get_or_insert_with(|| self.start(mode, rng));

        let mut blocks = lanes.clone().step_by(BLOCK);
        while blocks.len() > 0 {
            if supply.unused.is_empty() && !self.refill(supply) {
                blocks.for_each(|at| to.axes[0][at..at + BLOCK].fill(f64::NAN.into()));
                return;
            }
            let from = supply.ensemble.shown(&self.system);
            let diverged = supply.ensemble.diverged();
            let first = supply.unused.len().saturating_sub(blocks.len());
            vectorised!(mode, {
                for (&source, at) in supply.unused[first..].iter().zip(&mut blocks) {
                    no_revectorise();
                    self.place(from, source, to, at);
                    self.colour(from, source, to, at);
                    for lane in diverged.iter().filter(|&&lane| lane / BLOCK == source / BLOCK) {
                        to.axes[0][at + (lane + BLOCK - source) % BLOCK] = f64::NAN.into();
                    }
                }
            });
            supply.unused.truncate(first);
        }
    }

    /// Few walkers, since their warm-up is paid for in every probe.
    fn start(&self, mode: M, rng: &mut Pcg64Mcg) -> Supply<M> {
        let system = &self.system;
        let walkers = (system.xforms.len() + 2 * system.sampler.groups()) * 2 * BLOCK;
        let walkers = walkers.clamp(256, 1024).next_multiple_of(4 * BLOCK);
        let mut ensemble = Ensemble::new(mode, system, walkers, Stream::new(rng.next_u64()));
        let steps = ((8.0 * system.mixing_time) as usize).clamp(24, 200);
        ensemble.skip(system, steps);
        Supply { ensemble, unused: Vec::new() }
    }

    /// Plays until a round shows some points, and returns false if none does.
    fn refill(&self, Supply { ensemble, unused }: &mut Supply<M>) -> bool {
        for _ in (0..MAX_EMPTY_ROUNDS).take_while(|_| !self.system.stop.is_due()) {
            ensemble.step(&self.system);
            let mut rng = ensemble.fork_rng();
            for run in ensemble.runs() {
                let opacity = self.opacities[run.xform];
                for at in run.lanes.clone().step_by(BLOCK) {
                    if opacity >= 1.0 || rng.random::<f64>() < opacity {
                        unused.push(at + rng.random_range(0..BLOCK));
                    }
                }
            }
            if !unused.is_empty() {
                // Both flames' lanes are sorted by xform, so in lane order their points would be correlated.
                unused.shuffle(&mut rng);
                ensemble.apply_finals(&self.system);
                return true;
            }
        }
        false
    }

    /// Scales, turns and moves the block at `source`, and adds it to the block at `at`.
    #[inline(always)]
    fn place(&self, from: &Points<M>, source: usize, to: &mut Points<M>, at: usize) {
        let [cos, sin] = self.turn;
        let x = rotated(&from.axes[0], source);
        let y = rotated(&from.axes[1], source);
        x.mul_add(cos, y.mul_add(-sin, self.offset[0])).add_to(&mut to.axes[0], at);
        x.mul_add(sin, y.mul_add(cos, self.offset[1])).add_to(&mut to.axes[1], at);
        for (from, to) in from.axes[2..].iter().zip(&mut to.axes[2..]) {
            (rotated(from, source) * self.scale).add_to(to, at);
        }
        if let Some(z) = to.axes.get_mut(2) {
            let index = match self.system.channels.components {
                0 => Block::splat(0.0),
                _ => rotated(&from.colours[0], source),
            };
            index.mul_add(self.colour_to_z, self.offset[2]).add_to(z, at);
        }
    }

    /// Passes on the colours of the block at `source`, and which of its points are hidden.
    #[inline(always)]
    fn colour(&self, from: &Points<M>, source: usize, to: &mut Points<M>, at: usize) {
        let inner = self.system.channels;
        if let (Some(inner), Some(outer)) = (inner.hidden, self.outer.hidden) {
            rotated(&from.colours[inner], source).store(&mut to.colours[outer], at);
        }
        if matches!(self.colouring, SubflameColouring::Direct | SubflameColouring::Flame) {
            for (from, to) in from.colours[..inner.components].iter().zip(&mut to.colours) {
                let kept = Block::load(to, at) * (1.0 - self.colour_speed);
                rotated(from, source).mul_add(self.colour_speed, kept).store(to, at);
            }
        }
        if let Some(gradient) = &self.gradient {
            self.colour_from_palette(gradient, from, source, to, at);
        }
    }

    /// The colour modes that read the colour which an inner point shows.
    #[inline(never)]
    fn colour_from_palette(
        &self,
        gradient: &Gradient,
        from: &Points<M>,
        source: usize,
        to: &mut Points<M>,
        at: usize,
    ) {
        let speed = self.colour_speed.to_f64();
        let sources = (source..source + BLOCK).map(|lane| source / BLOCK * BLOCK + lane % BLOCK);
        for (source, lane) in sources.zip(at..) {
            let rgb @ [red, green, blue] = match self.system.channels.rgb {
                Some(first) => std::array::from_fn(|part| from.colours[first + part][source].to_f64()),
                None => gradient.of_index(from.colours[0][source].to_f64()),
            };
            let index = match self.colouring {
                SubflameColouring::Red => red,
                SubflameColouring::Green => green,
                SubflameColouring::Blue => blue,
                SubflameColouring::Brightness => 0.299 * red + 0.588 * green + 0.113 * blue,
                _ => {
                    let shown = to.colours[self.outer.shown()].iter_mut();
                    shown.zip(rgb).for_each(|(column, part)| column[lane] = part.into());
                    continue;
                }
            };
            let old = to.colours[0][lane].to_f64();
            to.colours[0][lane] = (old + (index - old) * speed).into();
        }
    }
}

/// The block that holds lane `first`, rotated to start there. In both flames, a walker's place in its block
/// correlates with its xform history, so without a random rotation their points would be correlated.
#[inline(always)]
fn rotated<M: Mode>(values: &[Lane<M>], first: usize) -> Block<M> {
    let Block(block) = Block::load(values, first / BLOCK * BLOCK);
    Block::load([block; 2].as_flattened(), first % BLOCK)
}
