//! A system as a Markov chain over its xforms, in which a subflame can be spelt out with xaos.
//!
//! Xaos has only one point, so a subflame's must be found anew each time: the point takes hidden steps
//! of the inner flame until it has forgotten where it came from. A loop that is left by chance would
//! sometimes be left at once, and show a ghost of the outer flame. So the inner xforms are repeated in
//! stages, each of which the point must pass.

use crate::genome::{
    Affine, ColourModel, Colouring, Stage, Subflame, SubflameColouring, Variation, Xform, ZRule,
};
use crate::variation::{Effects, Kind};

/// The mean number of inner steps for each point of a subflame.
const HIDDEN_STEPS: f64 = 32.0;
const MAX_STAGES: usize = 24;
/// With fewer stages than this, ghosts may show.
const MIN_STAGES: usize = 8;
/// Where some inner points are not shown, the first that is would not be a fair sample. So a point that is
/// shown leaves the last stage with only this chance.
const CHOOSY_EXIT: f64 = 0.25;
/// The power iteration takes this many steps to settle, and then averages over as many.
const ITERATIONS: usize = 1_000;

#[derive(Default)]
pub struct Chain {
    pub states: Vec<State>,
    /// Whether some subflame has too few stages.
    pub is_coarse: bool,
}

#[derive(Clone)]
pub struct State {
    /// Its weight is its chance of being the first, and its xaos is not used.
    pub xform: Xform,
    /// The states that may follow, with their chances.
    pub next: Vec<(usize, f64)>,
    /// Whether it is a step of the flame itself, as against one on the way to a subflame's point.
    is_step: bool,
}

/// The subflame that is the whole of an xform's sum. No other can be spelt out.
pub fn sole_subflame(xform: &Xform) -> Option<&Subflame> {
    let is_summed = |it: &Variation| it.weight != 0.0 && (it.stage == Stage::Main || it.reads_inner());
    let mut used = xform.used_subflames();
    used.next().filter(|_| used.next().is_none() && !xform.variations.iter().any(is_summed))
}

/// The fewest states that these xforms can be spelt out in.
pub fn least_states(xforms: &[Xform]) -> usize {
    let inner =
        |it: &Subflame| least_states(&it.genome(ColourModel::Palette).all_xforms()) + it.flame.finals.len();
    xforms.len() + xforms.iter().filter_map(sole_subflame).map(inner).sum::<usize>()
}

/// Keeps a plane flame's xform in the plane, in a flame of space.
pub fn keep_flat(xform: &mut Xform) {
    let carries_z = |it: &&mut Variation| !it.kind.effects().has(Effects::WRITES_Z);
    xform.variations.iter_mut().filter(carries_z).for_each(|it| it.z_rule = ZRule::Untouched);
}

fn normalised(chances: impl Iterator<Item = f64>) -> Vec<(usize, f64)> {
    let chances = Vec::from_iter(chances.enumerate().filter(|&(_, chance)| chance > 0.0));
    let total: f64 = chances.iter().map(|(_, chance)| chance).sum();
    chances.into_iter().map(|(index, chance)| (index, chance / total)).collect()
}

impl Chain {
    /// Spells out the subflames of `xforms`, in at most `room` states if that is at least [`least_states`].
    pub fn new(xforms: &[Xform], model: ColourModel, dimensions: usize, room: usize) -> Self {
        let total: f64 = xforms.iter().map(|xform| xform.weight).sum();
        let state = |from: &Xform| {
            let next =
                normalised(xforms.iter().enumerate().map(|(index, to)| to.weight * from.xaos_to(index)));
            // After a dead end the point starts again.
            let next = if next.is_empty() { normalised(xforms.iter().map(|to| to.weight)) } else { next };
            let xform = Xform { weight: from.weight / total, subflames: Vec::new(), ..from.clone() };
            State { xform, next, is_step: true }
        };
        let mut chain = Self { states: xforms.iter().map(state).collect(), is_coarse: false };

        // Each subflame gets room in proportion to its size.
        let least = least_states(xforms) - xforms.len();
        for (exit, xform) in xforms.iter().enumerate() {
            if let Some(subflame) = sole_subflame(xform) {
                let own = least_states(std::slice::from_ref(xform)) - 1;
                chain.nest(
                    exit,
                    subflame,
                    model,
                    dimensions,
                    room.saturating_sub(xforms.len()) * own / least,
                );
            }
        }
        chain
    }

    /// Leads all that went to the state `exit` through the subflame first.
    fn nest(&mut self, exit: usize, subflame: &Subflame, model: ColourModel, dimensions: usize, room: usize) {
        let genome = subflame.genome(model);
        let room = room.saturating_sub(genome.finals.len());
        // Leave the inner flame's own subflames an equal part of the stages.
        let least = least_states(&genome.all_xforms());
        let inner =
            Self::new(&genome.all_xforms(), model, genome.dimensions, (room * least).isqrt().max(least));
        let shares = inner.stationary();
        let width = inner.states.len();
        let stages = (room / width).clamp(1, MAX_STAGES);
        let onwards = (stages as f64 * inner.share_of_steps(&shares) / HIDDEN_STEPS).min(1.0);
        self.is_coarse |= inner.is_coarse || stages < MIN_STAGES;

        // Enter the first stage in place of the exit.
        let first = self.states.len();
        for state in &mut self.states {
            let entering: f64 =
                state.next.extract_if(.., |(to, _)| *to == exit).map(|(_, chance)| chance).sum();
            let entries = shares.iter().enumerate().map(|(to, share)| (first + to, entering * share));
            state.next.extend(entries.filter(|&(_, chance)| chance > 0.0));
        }

        // Pass through the stages, and then through the inner final xforms.
        let hidden = |xform: &Xform, next| {
            let mut xform = Xform { weight: 0.0, opacity: 0.0, subflames: Vec::new(), ..xform.clone() };
            if subflame.colouring == SubflameColouring::Off {
                (xform.colour_speed, xform.direct_colour, xform.colouring) = (0.0, 0.0, Colouring::Blend);
            }
            if genome.dimensions < dimensions {
                keep_flat(&mut xform);
            }
            State { xform, next, is_step: false }
        };
        let leaving = |skipped: usize, mut chance: f64| {
            let mut next = Vec::new();
            for (index, last) in genome.finals.iter().enumerate().skip(skipped) {
                next.push((first + stages * width + index, chance * last.opacity.min(1.0)));
                chance *= 1.0 - last.opacity.min(1.0);
            }
            next.push((exit, chance));
            next
        };
        let is_choosy = inner.states.iter().any(|state| state.xform.opacity < 1.0);
        for stage in 0..stages {
            for state in &inner.states {
                let within = |stage: usize, share: f64| {
                    state.next.iter().map(move |(to, chance)| (first + stage * width + to, share * chance))
                };
                let next = if stage + 1 < stages {
                    within(stage, 1.0 - onwards).chain(within(stage + 1, onwards)).collect()
                } else {
                    let leaves = state.xform.opacity.min(1.0) * if is_choosy { CHOOSY_EXIT } else { onwards };
                    within(stage, 1.0 - leaves).chain(leaving(0, leaves)).collect()
                };
                self.states.push(hidden(&state.xform, next));
            }
        }
        self.states
            .extend(genome.finals.iter().zip(1..).map(|(last, after)| hidden(last, leaving(after, 1.0))));
        place(&mut self.states[exit].xform, subflame);
    }

    /// The share of its time that the chain spends in each state.
    pub fn stationary(&self) -> Vec<f64> {
        let mut now = Vec::from_iter(self.states.iter().map(|state| state.xform.weight));
        let mut mean = vec![0.0; now.len()];
        for iteration in 0..2 * ITERATIONS {
            let mut after = vec![0.0; now.len()];
            for (state, share) in self.states.iter().zip(&now) {
                state.next.iter().for_each(|&(to, chance)| after[to] += share * chance);
            }
            now = after;
            if iteration >= ITERATIONS {
                mean.iter_mut().zip(&now).for_each(|(mean, share)| *mean += share / ITERATIONS as f64);
            }
        }
        mean
    }

    /// How much of the time in `shares` goes to the flame's own steps.
    pub fn share_of_steps(&self, shares: &[f64]) -> f64 {
        self.states.iter().zip(shares).filter(|(state, _)| state.is_step).map(|(_, share)| share).sum()
    }
}

/// Makes the xform that held the subflame take the inner point, and do the rest of its work on that.
fn place(xform: &mut Xform, subflame: &Subflame) {
    let scale = subflame.weight * subflame.scale;
    let offset = subflame.offset.map(|part| subflame.weight * part);
    xform.affine = Affine::similarity(subflame.angle, scale, [offset[0], offset[1]]);
    xform.variations.retain(|it| !matches!(it.stage, Stage::Pre | Stage::PreAdd | Stage::Main));
    let mut sum = vec![Variation::new(Kind::Linear, 1.0)];
    if subflame.lifts() {
        // Plane affines are all that the programs have, so variations scale and move z.
        sum.extend([Variation::new(Kind::Zscale, scale - 1.0), Variation::new(Kind::Ztranslate, offset[2])]);
    }
    xform.variations.splice(..0, sum.into_iter().filter(|it| it.weight != 0.0));
    if subflame.colouring != SubflameColouring::Off {
        // The outer point's colour is lost by now, so the middle of the palette stands for it.
        let speed = xform.colour_speed;
        xform.colour.iter_mut().for_each(|colour| *colour = speed * *colour + (1.0 - speed) * 0.5);
        xform.colour_speed = 1.0 - subflame.colour_speed * xform.direct_colour;
    }
}
