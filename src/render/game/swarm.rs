//! The walkers, and one round of the game.

use rand::{Rng, RngExt, SeedableRng};
use rand_pcg::Pcg64Mcg;

use super::bend::Tools;
use super::deal::{Deal, Run};
use super::points::{InPlace, Points, Values, blocks, columns, copy};
use super::step::Workspace;
use super::system::System;
use crate::render::histogram::MOST_AT_ONCE;
use crate::simd::{BLOCK, Lane, Mode, Wide, block_by_block, vectorised};

/// A walker further out than this has diverged, as in flam3.
const BOUND: f64 = 1e10;
/// flam3 starts its point again after this many steps.
const LIFETIME: usize = 10_000;

#[derive(Clone)]
pub struct Swarm<M: Mode> {
    now: Points<M>,
    spare: Points<M>,
    /// After the final xforms.
    shown: Points<M>,
    work: Workspace<M>,
    deal: Deal,
    /// The lanes whose walkers diverged in the last round, and have been put back.
    lost: Vec<usize>,
}

/// The walkers as the camera sees them.
pub struct Seen<'a, M: Mode> {
    /// Across, down, and then along the line of sight.
    pub axes: &'a [Values<M>],
    pub colours: &'a [Values<M>],
    pub runs: &'a [Run],
    /// How many diverged in the last round. Those have no place across, and so land nowhere.
    pub lost: usize,
}

impl<M: Mode> Swarm<M> {
    /// Enough walkers to give each xform a long run, but few enough that each takes many of the
    /// `samples`, so that settling is a small part of the work.
    pub fn size_for(system: &System<M>, samples: u64) -> usize {
        let usual = if samples < 2_000_000 { 512 } else { 1024 };
        let wanted = (system.steps.len() * 8 * BLOCK).clamp(usual, MOST_AT_ONCE);
        // In a group of fewer blocks, walkers would keep company, and so land in clumps.
        let mixed = (system.choice.groups() * 8 * BLOCK).min((samples / 60) as usize).clamp(128, wanted);
        ((samples / 400) as usize).clamp(mixed, wanted).next_multiple_of(4 * BLOCK)
    }

    /// Streams are addressed by index, so that the result does not depend on which thread runs it.
    pub fn new(mode: M, system: &System<M>, walkers: usize, seed: u64, stream: u64) -> Self {
        let base = Pcg64Mcg::seed_from_u64(seed).next_u64();
        let mut rng = Pcg64Mcg::seed_from_u64(base.wrapping_add(stream));
        let deal = Deal::new(walkers, system.steps.len(), &mut rng);
        let points = Points::new(walkers, system.dimensions, system.colours);
        let axes = || columns(points.axes.len(), walkers);
        let tools = Tools::new(mode, rng, walkers, system.dimensions);
        let mut swarm = Self {
            work: Workspace { tools, inner: axes(), copy: axes() },
            now: points.clone(),
            spare: points.clone(),
            shown: points,
            deal,
            lost: Vec::new(),
        };
        (0..walkers).for_each(|lane| swarm.restart(system, lane));
        swarm
    }

    pub fn len(&self) -> usize {
        self.now.len()
    }

    /// Whether these walkers can carry on in another system.
    pub fn suits(&self, system: &System<M>) -> bool {
        (self.deal.xforms(), self.now.axes.len(), self.now.colours.len())
            == (system.steps.len(), system.dimensions.max(2), system.colours)
    }

    /// The coordinates, before any final xform.
    pub fn axes_mut(&mut self) -> &mut [Values<M>] {
        &mut self.now.axes
    }

    /// Stands where a swarm that began as its clone does, and will make the same next choices.
    pub fn follow(&mut self, leader: &Self) {
        self.now.copy_from(&leader.now, &(0..leader.len()));
        self.work.tools.rng = leader.work.tools.rng.clone();
    }

    pub fn lost(&self) -> &[usize] {
        &self.lost
    }

    /// Takes the steps that are not plotted, ahead of `rounds` that are.
    ///
    /// Where a flame contracts slowly, flam3's young points leave a faint haze, which is part of
    /// the picture that people know. A walker here lives for fewer steps, so all of them settle
    /// well, and then only as many start young as keep the haze the same.
    pub fn settle(&mut self, system: &System<M>, rounds: usize) {
        // Some flames forget far more slowly than their weights suggest, so all get a small share.
        let steps = ((8.0 * system.memory) as usize).max((rounds / 12).min(100)).min(rounds / 2).min(600);
        if steps > system.fuse && rounds < LIFETIME {
            (system.fuse..steps).for_each(|_| self.step(system));
            for lane in 0..self.len() {
                if self.work.tools.rng.random_range(0..LIFETIME) < rounds {
                    self.restart(system, lane);
                }
            }
        }
        (0..system.fuse).for_each(|_| self.step(system));
    }

    fn restart(&mut self, system: &System<M>, lane: usize) {
        let rng = &mut self.work.tools.rng;
        scatter(&mut self.now.axes[..system.dimensions], lane, rng);
        for column in &mut self.now.colours {
            column[lane] = system.first_colour.unwrap_or_else(|| rng.random()).into();
        }
    }

    /// Moves every walker once.
    pub fn step(&mut self, system: &System<M>) {
        self.deal.again(&system.choice, &mut self.work.tools.rng);
        for run in &self.deal.runs {
            system.steps[run.xform].apply(
                &mut self.work,
                &self.now,
                self.deal.hands(run),
                &mut self.spare,
                &run.lanes,
            );
        }
        std::mem::swap(&mut self.now, &mut self.spare);
        self.lost.clear();
        recover(&mut self.now, system.dimensions, &mut self.work.tools, |lane| self.lost.push(lane));
    }

    /// Applies the final xforms to a copy of the walkers.
    pub fn finished(&mut self, system: &System<M>) -> &[Values<M>] {
        let everyone = 0..self.len();
        for (index, (step, chance)) in system.finals.iter().enumerate() {
            let from = if index == 0 { &self.now } else { &self.shown };
            step.apply(&mut self.work, from, InPlace(0), &mut self.spare, &everyone);
            for at in blocks(if *chance < 1.0 { everyone.len() } else { 0 }) {
                if self.work.tools.rng.random::<f64>() >= *chance {
                    self.spare.copy_from(from, &(at..at + BLOCK));
                }
            }
            std::mem::swap(&mut self.shown, &mut self.spare);
            recover(&mut self.shown, system.dimensions, &mut self.work.tools, |_| ());
        }
        if system.finals.is_empty() { &self.now.axes } else { &self.shown.axes }
    }

    /// The walkers, after [`Self::finished`], projected onto the camera's plane.
    pub fn seen(&mut self, system: &System<M>) -> Seen<'_, M> {
        let points = if system.finals.is_empty() { &self.now } else { &self.shown };
        let mut axes = &points.axes;
        if system.projection.is_some() || !self.lost.is_empty() {
            copy(axes, &mut self.work.inner, &(0..points.len()));
            if let Some(projection) = &system.projection {
                projection.apply(&mut self.work.tools, &mut self.work.inner);
            }
            self.lost.iter().for_each(|&lane| self.work.inner[0][lane] = f64::NAN.into());
            axes = &self.work.inner;
        }
        Seen { axes, colours: &points.colours, runs: &self.deal.runs, lost: self.lost.len() }
    }
}

fn scatter<M: Mode>(axes: &mut [Values<M>], lane: usize, rng: &mut Pcg64Mcg) {
    for column in axes {
        column[lane] = (2.0 * rng.random::<f64>() - 1.0).into();
    }
}

/// Puts points that diverged back near the origin, and reports their lanes.
fn recover<M: Mode>(
    points: &mut Points<M>,
    dimensions: usize,
    tools: &mut Tools<M>,
    mut report: impl FnMut(usize),
) {
    #[inline(always)]
    #[allow(clippy::neg_cmp_op_on_partial_ord, reason = "what is not a number has diverged too")]
    fn is_lost<M: Mode>(value: Lane<M>) -> bool {
        !(value.abs() <= BOUND)
    }
    vectorised!(tools.mode, {
        // A sum of squares clears nearly every round. Walkers come in whole fours of blocks.
        let mut squares = [Wide::splat(0.0); 2];
        for values in &points.axes {
            for [a, b, c, d] in values.as_chunks().0.as_chunks().0 {
                block_by_block();
                let [a, b, c, d] = [Wide(*a), Wide(*b), Wide(*c), Wide(*d)];
                squares = [squares[0] + a.mul_add(a, b * b), squares[1] + c.mul_add(c, d * d)];
            }
        }
        if !(squares[0] + squares[1]).any(|sum| is_lost(sum * (2.0 / BOUND))) {
            return;
        }
        for axis in 0..points.axes.len() {
            for at in blocks(points.len()) {
                if !Wide::load(&points.axes[axis], at).any(is_lost) {
                    continue;
                }
                for lane in at..at + BLOCK {
                    if is_lost(points.axes[axis][lane]) {
                        points.axes[1][lane] = 0.0.into();
                        scatter(&mut points.axes[..dimensions], lane, &mut tools.rng);
                        report(lane);
                    }
                }
            }
        }
    });
}
