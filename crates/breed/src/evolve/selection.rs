//! Greedy selection with fitness sharing: each pick lowers the score of the candidates that are like it.

use engine::genome::{Genome, Xform};
use rayon::prelude::*;

use super::layers::systems;
use super::taste::NOVELTY;
use super::{Candidate, Family, Operator, Parent, Request, Settings, Strength};
use crate::judge::{Assessment, SAME_LOOK, Traits};

/// Flames further apart than this do not lower each other's score.
const SHARING_RADIUS: f64 = 0.45;
/// Two children whose shapes are nearer than this look like twins, whatever their colours.
const TWIN_RADIUS: f64 = 0.27;
/// The distance between unrelated flames.
const UNRELATED: f64 = 0.6;
/// The weight of a cross's likeness to both of its parents.
const BOTH_PARENTS: f64 = 0.6;
/// A cross with this likeness competes evenly with the mutants. Among crosses alone, it is ahead.
const TYPICAL_LIKENESS: f64 = 0.3;
/// The penalty for each share of the picture that a child fills or empties.
const EMPTINESS: f64 = 6.0;
/// The penalty for each sibling already picked, if its parent were the only one.
const SIBLING: f64 = 0.06;
/// The penalty for each variation more than its parent has.
const GROWTH: f64 = 0.04;
/// The quality below which a child is penalised, however well it suits the taste.
const DULL: f64 = 0.6;
/// How many of the latest picks a new one is compared with.
const COMPARED_PICKS: usize = 500;

pub struct Contender {
    pub candidate: Candidate,
    /// The index of its main parent.
    pub parent: Option<usize>,
}

pub struct Selection<'a> {
    request: &'a Request<'a>,
    /// Each with its share of the children.
    parents: &'a [(Parent, f64)],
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

/// The penalty for a child's loss of quality. Most mutations lose a little, which would add up over the generations.
fn decay(parent: &Traits, child: &Traits) -> f64 {
    let loss = parent.quality() - child.quality();
    2.0 * loss + 5.0 * loss.max(0.0) + 3.0 * (DULL - child.quality()).max(0.0)
}

/// The penalty for two flames of one grid that a person would take for the same.
fn twins(a: &Genome, b: &Genome, [seen_a, seen_b]: [&Traits; 2]) -> f64 {
    let same_view = (&a.camera, &a.finals) == (&b.camera, &b.finals);
    f64::from(same_attractor(a, b)) * if same_view { 0.5 } else { 0.1 }
        + 4.0 * (TWIN_RADIUS - seen_a.shape_distance(seen_b)).max(0.0)
}

impl<'a> Selection<'a> {
    pub fn new(request: &'a Request, parents: &'a [(Parent, f64)]) -> Self {
        Self { request, parents, picked: Vec::new() }
    }

    pub fn len(&self) -> usize {
        self.picked.len()
    }

    pub fn into_genomes(self) -> Vec<Genome> {
        self.picked.into_iter().map(|entry| entry.candidate.genome).collect()
    }

    /// Picks up to `wanted`. A `strictness` under 1 lets in flames that look more alike.
    pub fn take(&mut self, entries: Vec<Contender>, wanted: usize, strictness: f64) {
        let mut field: Vec<Scored> = entries.into_par_iter().map(|entry| self.scored(entry)).collect();
        let enough = self.picked.len() + wanted;
        // The test of drift is slow and few fail it, so the picks take it together, and those that fail are replaced.
        while self.picked.len() < enough && !field.is_empty() {
            let picks = std::iter::from_fn(|| self.pick(&mut field, wanted, strictness));
            let picks: Vec<_> = picks.take(enough - self.picked.len()).collect();
            let sound: Vec<_> =
                picks.into_par_iter().with_max_len(1).filter(|pick| !self.drifts(pick)).collect();
            self.picked.extend(sound);
        }
    }

    /// Takes the best of the field, and lowers the scores of those like it.
    fn pick(&self, field: &mut Vec<Scored>, wanted: usize, strictness: f64) -> Option<Contender> {
        let [min, max] = self.request.settings.strength.reach();
        let too_near = min.min(1.8 * SAME_LOOK) * strictness;
        field.retain(|scored| scored.nearest >= too_near);
        let room = max.min(SHARING_RADIUS);
        let score = |scored: &Scored| scored.base_score + NOVELTY * (scored.nearest / room).min(1.0);
        let best = (0..field.len()).max_by(|&a, &b| score(&field[a]).total_cmp(&score(&field[b])))?;
        let pick = field.swap_remove(best).entry;
        for rival in field {
            rival.nearest = rival.nearest.min(rival.entry.candidate.traits.distance(&pick.candidate.traits));
            rival.base_score -= self.sharing_penalty(&rival.entry, &pick) * 12.0 / wanted.max(12) as f64;
        }
        Some(pick)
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

    /// Its fitness, less what it loses of its parent.
    fn base_score(&self, entry: &Contender) -> f64 {
        let Candidate { genome, traits } = &entry.candidate;
        let Request { taste, settings, .. } = self.request;
        let fitness = taste.fitness(traits, &genome.lineage);
        let Some((parent, _)) = entry.parent.map(|index| &self.parents[index]) else {
            // A founder among children is there as an alternative, which one of their own family is not.
            let is_kin = |(parent, _): &(Parent, f64)| parent.genome.lineage.family == genome.lineage.family;
            return fitness - 3.0 * f64::from(settings.wish.is_empty() && self.parents.iter().any(is_kin));
        };
        let Some(before) = &parent.traits else { return fitness };

        // What was wished for may be plain.
        let score = fitness - if settings.wish.is_empty() { decay(before, traits) } else { 0.0 };
        if let Some(likeness) = self.likeness_to_both(entry) {
            // It is not meant to be near either parent, so the penalties for straying do not apply.
            let par = if settings.operator.is_none() { TYPICAL_LIKENESS } else { 0.0 };
            return score + BOTH_PARENTS * (likeness - par);
        }

        // Colour counts half in how far it strays. Near copies of a fit parent would otherwise fill the grid.
        let [min, max] = settings.strength.reach();
        let strayed = (traits.shape_distance(before) + traits.distance(before)) / 2.0;
        let off_reach = (strayed - max).max(0.0) + ((min + max.min(0.7)) / 2.0 - strayed).max(0.0);
        let growth = (parts(genome) - parts(&parent.genome)).clamp(-2.0, 3.0);
        // Another view or other colours can look new to the traits, and seldom do to a person.
        let sameness = 0.15 * f64::from(same_attractor(genome, &parent.genome));
        score - off_reach - GROWTH * growth - sameness - self.emptiness_penalty(before, traits)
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

    /// The penalty for sharing the pick's family, parent, shape, style or palette.
    fn sharing_penalty(&self, rival: &Contender, pick: &Contender) -> f64 {
        let [a, b] = [rival, pick].map(|entry| &entry.candidate.genome);
        let [seen_a, seen_b] = [rival, pick].map(|entry| &entry.candidate.traits);
        let Some(parent) = rival.parent else {
            // The founders of a preset resemble one another far more than those that are composed freely.
            let kin = if a.lineage.family.parse().is_ok_and(Family::is_composed) { 0.05 } else { 0.2 };
            let penalty = kin * f64::from(a.lineage.family == b.lineage.family)
                + seen_a.similarity(seen_b).map_or(0.0, |similarity| 2.0 * (similarity - 0.6).max(0.0))
                + 0.035 * f64::from(a.lineage.style == b.lineage.style)
                + 0.12 * f64::from(!a.palette.name.is_empty() && a.palette.name == b.palette.name);
            // Flames that meet one wish are bound to be alike.
            return if self.request.settings.wish.is_empty() {
                penalty
            } else {
                twins(a, b, [seen_a, seen_b])
            };
        };
        // The penalty is inverse to the parent's share, so each parent gets about that share of the
        // picks.
        let share = self.parents[parent].1 / self.parents.iter().map(|(_, share)| share).sum::<f64>();
        SIBLING / share * f64::from(rival.parent == pick.parent)
            + twins(a, b, [seen_a, seen_b])
            + f64::from(
                self.request.settings.operator == Some(Operator::STYLE) && a.lineage.style == b.lineage.style,
            )
    }
}
