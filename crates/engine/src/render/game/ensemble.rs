//! The ensemble of walkers, and one round of the chaos game.

use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64Mcg;

use super::assignment::{Assignment, Run};
use super::points::{InPlace, Points, Values, blocks, columns, copy};
use super::system::System;
use super::variation::Scratch;
use super::xform::Workspace;
use crate::render::bin::MAX_BATCH;
use crate::render::stream::Stream;
use crate::simd::{BLOCK, Block, Lane, Mode, Picked, no_revectorise, vectorised};

/// A walker further out than this has diverged, as in flam3.
const BOUND: f64 = 1e10;
/// flam3 starts its point again after this many steps.
pub const LIFETIME: usize = 10_000;

#[derive(Clone)]
pub struct Ensemble<M: Mode> {
    now: Points<M>,
    spare: Points<M>,
    /// After the final xforms.
    shown: Points<M>,
    /// Along the camera's line of sight.
    depths: Values<M>,
    work: Workspace<M>,
    assignment: Assignment,
    /// The lanes whose walkers diverged in the last round, and have been put back.
    diverged: Vec<usize>,
}

/// The walkers' points after the final xforms and the camera's projection.
pub struct Projected<'a, M: Mode> {
    /// The first two are across and down. A hidden point's first is NaN.
    pub axes: &'a [Values<M>],
    /// Along the line of sight, from the camera's pivot.
    pub depths: &'a [Lane<M>],
    pub colours: &'a [Values<M>],
    pub runs: &'a [Run],
    /// The lanes that diverged in the last round. Their x is NaN, so they fall in no bin.
    pub diverged: &'a [usize],
    /// In guided sampling, how many plain samples each is worth. Those of no weight are padding.
    pub weights: Option<&'a [f32]>,
}

impl<M: Mode> Ensemble<M> {
    /// The ensemble's size: large enough to give each xform a long run, and small enough that the
    /// warm-up is a small part of the `samples`.
    pub fn size_for(system: &System<M>, samples: u64) -> usize {
        let usual = if samples < 2_000_000 { 512 } else { 1024 };
        let wanted = (system.xforms.len() * 8 * BLOCK).clamp(usual, MAX_BATCH);
        // With fewer blocks in a xaos group, walkers stay correlated and the samples clump.
        let mixed = (system.sampler.groups() * 8 * BLOCK).min((samples / 60) as usize).clamp(128, wanted);
        ((samples / 400) as usize).clamp(mixed, wanted).next_multiple_of(4 * BLOCK)
    }

    pub fn new(mode: M, system: &System<M>, walkers: usize, stream: Stream) -> Self {
        debug_assert!(walkers.is_multiple_of(4 * BLOCK) && (1..=MAX_BATCH).contains(&walkers));
        let mut rng = stream.rng();
        let assignment = Assignment::new(walkers, system.xforms.len(), &mut rng);
        let points = Points::new(walkers, system.dimensions, system.channels.columns());
        let axes = || columns(points.axes.len(), walkers);
        let scratch = Scratch::new(mode, rng, walkers, system.dimensions);
        let mut ensemble = Self {
            work: Workspace {
                scratch,
                inner: axes(),
                copy: axes(),
                blended: Values::<M>::new(walkers),
                supplies: Vec::new(),
                stop: system.stop.clone(),
            },
            now: points.clone(),
            spare: points.clone(),
            shown: points,
            depths: Values::<M>::new(walkers),
            assignment,
            diverged: Vec::new(),
        };
        (0..walkers).for_each(|lane| ensemble.restart(system, lane));
        ensemble
    }

    pub fn len(&self) -> usize {
        self.now.len()
    }

    /// True if the ensemble has the right shape to continue in `system`.
    pub fn is_compatible(&self, system: &System<M>) -> bool {
        (self.assignment.xforms(), self.now.axes.len(), self.now.colours.len())
            == (system.xforms.len(), system.dimensions.max(2), system.channels.columns())
    }

    /// The coordinates, before any final xform.
    pub fn axes_mut(&mut self) -> &mut [Values<M>] {
        &mut self.now.axes
    }

    pub fn axes(&self) -> &[Values<M>] {
        &self.now.axes
    }

    /// The coordinates that [`Self::step_from`] last moved from, until a final xform is applied.
    pub fn parent_axes(&self) -> &[Values<M>] {
        &self.spare.axes
    }

    /// Which xform each walker took last.
    pub fn runs(&self) -> &[Run] {
        &self.assignment.runs
    }

    /// A generator for a stream of its own.
    pub fn fork_rng(&mut self) -> Pcg64Mcg {
        Pcg64Mcg::from_rng(&mut self.work.scratch.rng)
    }

    /// Copies `leader`'s positions and RNG state.
    pub fn copy_state(&mut self, leader: &Self) {
        self.now.copy_from(&leader.now, &(0..leader.len()));
        self.work.scratch.rng = leader.work.scratch.rng.clone();
    }

    pub fn diverged(&self) -> &[usize] {
        &self.diverged
    }

    /// The warm-up (flam3's "fuse"): iterations that are not plotted, before `rounds` that are.
    ///
    /// In a slowly contracting flame, flam3's freshly restarted points leave a faint haze that is part
    /// of the expected picture. Walkers here live for fewer iterations, so all of them warm up for
    /// longer, and then the fraction that gives the same haze is restarted.
    pub fn warm_up(&mut self, system: &System<M>, rounds: usize) {
        // Some flames mix far more slowly than their weights suggest, so every flame gets a minimum.
        let steps =
            ((8.0 * system.mixing_time) as usize).max((rounds / 12).min(100)).min(rounds / 2).min(600);
        self.age(system, steps, rounds);
    }

    /// A warm-up of `steps` iterations.
    pub fn age(&mut self, system: &System<M>, steps: usize, rounds: usize) {
        if steps > system.fuse && rounds < LIFETIME {
            self.skip(system, steps - system.fuse);
            for lane in 0..self.len() {
                if self.work.scratch.rng.random_range(0..LIFETIME) < rounds {
                    self.restart(system, lane);
                }
            }
        }
        self.skip(system, system.fuse);
    }

    /// Starts every walker again, and iterates as often as flam3 does before it plots.
    pub fn restart_all(&mut self, system: &System<M>) {
        (0..self.len()).for_each(|lane| self.restart(system, lane));
        self.skip(system, system.fuse);
    }

    /// Takes steps that are not plotted, or fewer if time is short.
    pub fn skip(&mut self, system: &System<M>, steps: usize) {
        system.stop.warm_up(steps).for_each(|_| self.step(system));
    }

    fn restart(&mut self, system: &System<M>, lane: usize) {
        let rng = &mut self.work.scratch.rng;
        randomise(&mut self.now.axes, system.random_axes, lane, rng);
        for column in &mut self.now.colours[..system.channels.components] {
            column[lane] = system.first_colour.unwrap_or_else(|| rng.random()).into();
        }
    }

    /// Moves every walker once.
    pub fn step(&mut self, system: &System<M>) {
        self.assignment.reassign(&system.sampler, &mut self.work.scratch.rng);
        debug_assert!(self.is_compatible(system));
        debug_assert_eq!(
            self.assignment
                .runs
                .iter()
                .try_fold(0, |end, run| (run.lanes.start == end).then_some(run.lanes.end)),
            Some(self.len()),
            "the runs cover every walker once, in order"
        );
        for run in &self.assignment.runs {
            system.xforms[run.xform].apply(
                &mut self.work,
                &self.now,
                self.assignment.gathers(run),
                &mut self.spare,
                &run.lanes,
            );
        }
        std::mem::swap(&mut self.now, &mut self.spare);
        self.recover(system);
    }

    /// Changes the number of walkers, after which only [`Self::step_from`] can move them.
    pub fn resize(&mut self, walkers: usize) {
        let Workspace { scratch, inner, copy, blended, .. } = &mut self.work;
        let points =
            [&mut self.now, &mut self.spare, &mut self.shown].into_iter().flat_map(Points::columns_mut);
        let buffers =
            inner.iter_mut().chain(copy).chain(scratch.buffers()).chain([blended, &mut self.depths]);
        points.chain(buffers).for_each(|column| column.resize(walkers));
    }

    /// Adds copies of `other`'s walkers, for [`Self::step_from`] to choose from.
    pub fn append(&mut self, other: &Self) {
        for (column, added) in self.now.columns_mut().zip(other.now.columns()) {
            let len = column.len();
            column.resize(len + added.len());
            column[len..].copy_from_slice(added);
        }
    }

    /// Replaces the walkers with copies of those in the lanes `parents`, each moved by the xform of its run.
    pub fn step_from(&mut self, system: &System<M>, parents: Picked, runs: &[Run]) {
        let (mode, len) = (self.work.scratch.mode, parents.lanes.len());
        debug_assert!(len.is_multiple_of(4 * BLOCK));
        if let ([xs, ys], [colours], [new_xs, new_ys], [new_colours]) =
            (&*self.now.axes, &*self.now.colours, &mut *self.spare.axes, &mut *self.spare.colours)
        {
            parents.copy(mode, [xs, ys, colours], [new_xs, new_ys, new_colours]);
        } else {
            let columns = self.now.columns().zip(self.spare.columns_mut());
            columns.for_each(|(from, to)| parents.copy(mode, [from], [to]));
        }
        self.resize(len);
        for Run { xform, lanes, .. } in runs {
            system.xforms[*xform].apply(
                &mut self.work,
                &self.spare,
                InPlace(lanes.start),
                &mut self.now,
                lanes,
            );
        }
        runs.clone_into(&mut self.assignment.runs);
        self.recover(system);
    }

    fn recover(&mut self, system: &System<M>) {
        self.diverged.clear();
        recover(&mut self.now, system.random_axes, &mut self.work.scratch, |lane| self.diverged.push(lane));
    }

    /// Applies the final xforms to a copy of the walkers.
    pub fn apply_finals(&mut self, system: &System<M>) -> &[Values<M>] {
        let all_lanes = 0..self.len();
        for (index, (xform, chance)) in system.finals.iter().enumerate() {
            let from = if index == 0 { &self.now } else { &self.shown };
            xform.apply(&mut self.work, from, InPlace(0), &mut self.spare, &all_lanes);
            for at in blocks(if *chance < 1.0 { all_lanes.len() } else { 0 }) {
                if self.work.scratch.rng.random::<f64>() >= *chance {
                    self.spare.copy_from(from, &(at..at + BLOCK));
                }
            }
            std::mem::swap(&mut self.shown, &mut self.spare);
            recover(&mut self.shown, system.random_axes, &mut self.work.scratch, |_| ());
        }
        &self.shown(system).axes
    }

    /// The walkers as [`Self::apply_finals`] left them.
    pub fn shown(&self, system: &System<M>) -> &Points<M> {
        if system.finals.is_empty() { &self.now } else { &self.shown }
    }

    /// The walkers, after [`Self::apply_finals`], projected onto the camera's plane.
    pub fn project(&mut self, system: &System<M>) -> Projected<'_, M> {
        let points = if system.finals.is_empty() { &self.now } else { &self.shown };
        let mut axes = &points.axes;
        let hidden = system.channels.hidden.map(|column| &points.colours[column]);
        if system.projection.is_some() || !self.diverged.is_empty() || hidden.is_some() {
            copy(axes, &mut self.work.inner, &(0..points.len()));
            if let Some(projection) = &system.projection {
                let Workspace { scratch, inner, .. } = &mut self.work;
                projection.apply(scratch.mode, &mut scratch.rng, inner, &mut self.depths);
            }
            self.diverged.iter().for_each(|&lane| self.work.inner[0][lane] = f64::NAN.into());
            if let Some(hidden) = hidden {
                vectorised!(self.work.scratch.mode, {
                    for (x, &hidden) in self.work.inner[0].iter_mut().zip(hidden.iter()) {
                        *x = if hidden > 0.0 { f64::NAN.into() } else { *x };
                    }
                });
            }
            axes = &self.work.inner;
        }
        Projected {
            axes,
            depths: &self.depths,
            colours: &points.colours[system.channels.shown()],
            runs: &self.assignment.runs,
            diverged: &self.diverged,
            weights: None,
        }
    }
}

/// Puts a walker between -1 and 1 on the first `count` axes, and at 0 on the others.
fn randomise<M: Mode>(axes: &mut [Values<M>], count: usize, lane: usize, rng: &mut Pcg64Mcg) {
    for (axis, column) in axes.iter_mut().enumerate() {
        column[lane] = if axis < count { 2.0 * rng.random::<f64>() - 1.0 } else { 0.0 }.into();
    }
}

/// Restarts diverged points near the origin, and reports their lanes.
fn recover<M: Mode>(
    points: &mut Points<M>,
    random_axes: usize,
    scratch: &mut Scratch<M>,
    mut report: impl FnMut(usize),
) {
    #[inline(always)]
    #[allow(clippy::neg_cmp_op_on_partial_ord, reason = "what is not a number has diverged too")]
    fn has_diverged<M: Mode>(value: Lane<M>) -> bool {
        !(value.abs() <= BOUND)
    }
    vectorised!(scratch.mode, {
        // One sum of squares rules out divergence in nearly every round. The size is a multiple of 4
        // blocks.
        let mut squares = [Block::splat(0.0); 2];
        for values in &points.axes {
            for [a, b, c, d] in values.as_chunks().0.as_chunks().0 {
                no_revectorise();
                let [a, b, c, d] = [Block(*a), Block(*b), Block(*c), Block(*d)];
                squares = [squares[0] + a.mul_add(a, b * b), squares[1] + c.mul_add(c, d * d)];
            }
        }
        if !(squares[0] + squares[1]).any(|sum| has_diverged(sum * (2.0 / BOUND))) {
            return;
        }
        for axis in 0..points.axes.len() {
            for at in blocks(points.len()) {
                if !Block::load(&points.axes[axis], at).any(has_diverged) {
                    continue;
                }
                for lane in at..at + BLOCK {
                    if has_diverged(points.axes[axis][lane]) {
                        randomise(&mut points.axes, random_axes, lane, &mut scratch.rng);
                        report(lane);
                    }
                }
            }
        }
    });
}
