//! Greedy selection with fitness sharing: each pick lowers the score of the candidates that are like it.

use engine::genome::{Genome, Xform};

use super::layers::systems;
use super::parts::covers::is_tiling;
use super::{Candidate, Family, Operator, Parent, Request, Settings, Strength};
use crate::judge::{Assessment, SAME_LOOK, Traits};

/// Flames further apart than this do not lower each other's score.
const SHARING_RADIUS: f64 = 0.45;
/// Two children whose shapes are nearer than this look like twins, whatever their colours.
const TWIN_RADIUS: f64 = 0.27;
/// The distance between unrelated flames.
const UNRELATED: f64 = 0.6;
/// The weight of a cross's likeness to both of its parents.
const BOTH_PARENTS: f64 = 1.0;
/// A cross with this likeness competes evenly with the mutants. Among crosses alone, it is ahead.
const TYPICAL_LIKENESS: f64 = 0.3;
/// The penalty for each share of the picture that a child fills or empties.
const EMPTINESS: f64 = 9.0;
/// How many of the latest picks a new one is compared with.
const COMPARED_PICKS: usize = 500;

/// The terms that are added to a candidate's fitness.
struct Penalties {
    /// The weight of the distance to its nearest neighbour.
    novelty: f64,
    /// The penalty for each sibling already picked, if its parent were the only one.
    sibling: f64,
    /// The penalty for each variation more than its parent has.
    growth: f64,
    /// The prior below which it is penalised steeply.
    dull: f64,
    /// How many times more the prior counts than it does in the fitness.
    prior: f64,
}

const WITHOUT_TASTE: Penalties =
    Penalties { novelty: 0.35, sibling: 0.06, growth: 0.04, dull: 0.45, prior: 0.0 };
/// A learnt taste widens the range of fitness several times, so diversity and finish need larger weights.
const WITH_TASTE: Penalties = Penalties { novelty: 1.4, sibling: 0.15, growth: 0.12, dull: 0.6, prior: 1.5 };

pub struct Contender {
    pub candidate: Candidate,
    /// The index of its main parent.
    pub parent: Option<usize>,
}

pub struct Selection<'a> {
    request: &'a Request<'a>,
    /// Each with its share of the children.
    parents: &'a [(Parent, f64)],
    penalties: Penalties,
    picked: Vec<Contender>,
}

/// A candidate's score, given the flames picked so far.
struct Scored {
    entry: Contender,
    base_score: f64,
    nearest: f64,
}

/// The flame's variation count, beyond the few that are not penalised. A further system counts as three.
fn parts(genome: &Genome) -> f64 {
    let variations: usize =
        genome.xforms.iter().chain(&genome.finals).map(|xform| xform.variations.len()).sum();
    (variations + 3 * (systems(genome) - 1)).saturating_sub(4) as f64
}

/// Whether the two differ at most in their colours, weights, final xforms and cameras.
fn same_attractor(a: &Genome, b: &Genome) -> bool {
    let same = |(a, b): (&Xform, &Xform)| {
        (&a.affine, &a.variations, &a.subflames, &a.post) == (&b.affine, &b.variations, &b.subflames, &b.post)
    };
    (a.symmetry, a.xforms.len()) == (b.symmetry, b.xforms.len()) && a.xforms.iter().zip(&b.xforms).all(same)
}

/// How much a child has lost of what makes a flame look finished. Most mutations add overlaps, scratches and
/// gaps, and unless each step is charged for, they add up over the generations.
fn decay(parent: &Traits, child: &Traits) -> f64 {
    // Any gap in a field shows, so these have no allowance.
    let gaps = (parent.evenness - child.evenness).max(0.0) + (parent.coverage - child.coverage).max(0.0);
    let gaps = if parent.is_field() { 2.0 * f64::from(gaps) } else { 0.0 };
    let losses = [
        0.6 * (parent.clarity - child.clarity),
        1.0 * (child.wiriness - parent.wiriness.max(0.05)),
        0.8 * (child.noise - parent.noise.max(0.25)),
    ];
    let measured: f32 = losses.iter().map(|loss| (loss - 0.03).max(0.0)).sum();
    f64::from(measured) + gaps + 1.5 * (parent.prior() - child.prior()).max(0.0)
}

impl<'a> Selection<'a> {
    pub fn new(request: &'a Request, parents: &'a [(Parent, f64)]) -> Self {
        let penalties = if request.taste.is_learnt() { WITH_TASTE } else { WITHOUT_TASTE };
        Self { request, parents, penalties, picked: Vec::new() }
    }

    pub fn len(&self) -> usize {
        self.picked.len()
    }

    pub fn into_genomes(self) -> Vec<Genome> {
        self.picked.into_iter().map(|entry| entry.candidate.genome).collect()
    }

    /// Picks up to `wanted`. A `strictness` under 1 lets in flames that look more alike.
    pub fn take(&mut self, entries: Vec<Contender>, wanted: usize, strictness: f64) {
        let [min, max] = self.request.settings.strength.reach();
        let too_near = min.min(1.8 * SAME_LOOK) * strictness;
        let mut field: Vec<Scored> = entries.into_iter().map(|entry| self.scored(entry)).collect();
        let room = max.min(SHARING_RADIUS);
        let enough = self.picked.len() + wanted;
        while self.picked.len() < enough {
            field.retain(|scored| scored.nearest >= too_near);
            let score = |scored: &Scored| {
                scored.base_score + self.penalties.novelty * (scored.nearest / room).min(1.0)
            };
            let best = (0..field.len()).max_by(|&a, &b| score(&field[a]).total_cmp(&score(&field[b])));
            let Some(pick) = best.map(|index| field.swap_remove(index).entry) else { return };
            if self.drifts(&pick) {
                continue;
            }
            for rival in &mut field {
                rival.nearest =
                    rival.nearest.min(rival.entry.candidate.traits.distance(&pick.candidate.traits));
                rival.base_score -= self.sharing_penalty(&rival.entry, &pick) * 12.0 / wanted.max(12) as f64;
            }
            self.picked.push(pick);
        }
    }

    /// A parent that drifts, as an imported one may, would otherwise have no children.
    fn drifts(&self, entry: &Contender) -> bool {
        let Request { settings, seed, .. } = self.request;
        let drifts = |genome| !Assessment::default().test_drift(genome, &settings.thresholds, *seed);
        drifts(&entry.candidate.genome)
            && !entry.parent.is_some_and(|index| drifts(&self.parents[index].0.genome))
    }

    /// The few entries that are most worth taking further, as varied as picks would be.
    pub fn most_promising<'e>(&self, entries: &'e [Contender], count: usize) -> Vec<&'e Contender> {
        let mut field: Vec<(f64, &Contender)> =
            entries.iter().map(|entry| (self.base_score(entry), entry)).collect();
        let next = || {
            let best = (0..field.len()).max_by(|&a, &b| field[a].0.total_cmp(&field[b].0))?;
            let (_, pick) = field.swap_remove(best);
            for (base_score, rival) in &mut field {
                let distance = rival.candidate.traits.distance(&pick.candidate.traits);
                *base_score -= self.sharing_penalty(rival, pick) + (1.0 - distance / SHARING_RADIUS).max(0.0);
            }
            Some(pick)
        };
        std::iter::from_fn(next).take(count).collect()
    }

    fn base_score(&self, entry: &Contender) -> f64 {
        let Candidate { genome, traits } = &entry.candidate;
        let mut base_score =
            self.request.taste.fitness(traits, &genome.lineage) + self.penalties.prior * traits.prior();
        // Penalise dull candidates, however novel or well predicted they are.
        base_score -= 3.0 * (self.penalties.dull - traits.prior()).max(0.0);
        // A founder among children is there as an alternative, which one of their own family is not.
        let is_kin = |(parent, _): &(Parent, f64)| parent.genome.lineage.family == genome.lineage.family;
        base_score -= 3.0 * f64::from(entry.parent.is_none() && self.parents.iter().any(is_kin));
        if let Some(likeness) = self.likeness_to_both(entry) {
            // It is not meant to be near either parent, so the penalties for straying do not apply.
            let parent = entry.parent.and_then(|index| self.parents[index].0.traits.as_ref());
            let lost = parent.map_or(0.0, |parent| (parent.prior() - traits.prior()).max(0.0));
            let par = if self.request.settings.operator.is_none() { TYPICAL_LIKENESS } else { 0.0 };
            return base_score + BOTH_PARENTS * (likeness - par) - 1.5 * lost;
        }
        if let Some(parent) = entry.parent.and_then(|index| self.parents[index].0.traits.as_ref()) {
            base_score -= self.emptiness_penalty(parent, traits);
            let [min, max] = self.request.settings.strength.reach();
            let distance = traits.distance(parent);
            base_score -= decay(parent, traits);
            // Colour counts half, since a recoloured shape still resembles its parent.
            let strayed = (traits.shape_distance(parent) + distance) / 2.0;
            // Penalise near copies too: those of a fit parent would otherwise fill the grid.
            base_score -= (strayed - max).max(0.0) + 1.5 * ((min + max.min(0.7)) / 2.0 - strayed).max(0.0);
        }
        if let Some(parent) = entry.parent.map(|index| &self.parents[index].0.genome) {
            // Additions that change little would otherwise pile up.
            base_score -= self.penalties.growth * (parts(genome) - parts(parent)).clamp(-2.0, 3.0);
            base_score -= 0.5 * f64::from(is_tiling(parent) && !is_tiling(genome));
        }
        // Another view or other colours can look new to the traits, and seldom do to a person.
        base_score
            - 0.3
                * f64::from(
                    entry.parent.is_some_and(|index| same_attractor(genome, &self.parents[index].0.genome)),
                )
    }

    /// For a cross that keeps both parents whole, how like the further of them it is: about 0 for one that is
    /// unrelated, and 1 for its double.
    fn likeness_to_both(&self, entry: &Contender) -> Option<f64> {
        let Candidate { genome, traits } = &entry.candidate;
        genome.lineage.operator.split('+').find(|&step| step.parse().is_ok_and(Operator::shows_both))?;
        let parents = self.parents.iter().filter(|(parent, _)| genome.lineage.parents.contains(&parent.id));
        let furthest = parents
            .filter_map(|(parent, _)| Some(traits.distance(parent.traits.as_ref()?)))
            .reduce(f64::max)?;
        Some(1.0 - furthest / UNRELATED)
    }

    /// Penalises a child for having more or less empty space than its parent, unless that was asked for.
    fn emptiness_penalty(&self, parent: &Traits, child: &Traits) -> f64 {
        let Settings { operator, framing, strength, .. } = *self.request.settings;
        let is_free = operator.is_some() || framing.is_some() || strength == Strength::Wild;
        let change = (parent.black - child.black).abs().max((parent.coverage - child.coverage).abs());
        if is_free { 0.0 } else { EMPTINESS * f64::from(change - 0.06).max(0.0) }
    }

    fn scored(&self, entry: Contender) -> Scored {
        let (base_score, traits) = (self.base_score(&entry), &entry.candidate.traits);
        let parents = self.parents.iter().filter_map(|(parent, _)| parent.traits.as_ref());
        let picked = self.picked.iter().rev().take(COMPARED_PICKS).map(|pick| &pick.candidate.traits);
        let known = parents.chain(picked).chain(self.request.seen);
        let nearest = known.map(|other: &Traits| traits.distance(other)).fold(f64::MAX, f64::min);
        Scored { entry, base_score, nearest }
    }

    /// The penalty for sharing the pick's family, parent, operator, shape or colours.
    fn sharing_penalty(&self, rival: &Contender, pick: &Contender) -> f64 {
        let [a, b] = [rival, pick].map(|entry| &entry.candidate.genome);
        let [seen_a, seen_b] = [rival, pick].map(|entry| &entry.candidate.traits);
        let same_tint = (seen_a.red - seen_b.red).hypot(seen_a.yellow - seen_b.yellow) < 0.25;
        let Some(parent) = rival.parent else {
            let same_palette = !a.palette.name.is_empty() && a.palette.name == b.palette.name;
            // The founders of a preset resemble one another far more than those that are composed freely.
            let kin = if a.lineage.family.parse().is_ok_and(Family::is_composed) { 0.05 } else { 0.2 };
            return kin * f64::from(a.lineage.family == b.lineage.family)
                + seen_a.similarity(seen_b).map_or(0.0, |similarity| (similarity - 0.25).max(0.0))
                + 0.035 * f64::from(a.lineage.style == b.lineage.style)
                + 0.12 * f64::from(same_palette)
                + 0.02 * f64::from(same_tint);
        };
        // The penalty is inverse to the parent's share, so each parent gets about that share of the
        // picks.
        let share = self.parents[parent].1 / self.parents.iter().map(|(_, share)| share).sum::<f64>();
        let first_step = |genome: &'_ Genome| genome.lineage.operator.split('+').next().map(str::to_owned);
        self.penalties.sibling / share * f64::from(rival.parent == pick.parent)
            + f64::from(same_attractor(a, b))
                * if (&a.camera, &a.finals) == (&b.camera, &b.finals) { 1.0 } else { 0.15 }
            + 8.0 * (TWIN_RADIUS - seen_a.shape_distance(seen_b)).max(0.0)
            + 0.04 * f64::from(first_step(a) == first_step(b))
            + f64::from(
                self.request.settings.operator == Some(Operator::STYLE) && a.lineage.style == b.lineage.style,
            )
    }
}
