//! Picks the best varied few: each pick lowers the worth of the candidates that are like it.

use super::{Candidate, Parent, Request};
use crate::genome::{Genome, Xform};
use crate::judge::{Assessment, SAME_LOOK, Traits};

/// Flames further apart than this do not crowd each other.
const ELBOW_ROOM: f64 = 0.45;
/// How many of the latest picks a new one is compared with.
const MEMORY: usize = 500;

/// What is weighed against a candidate's merit.
struct Restraint {
    /// What it gains for looking like nothing else.
    novelty: f64,
    /// What it loses for each sibling picked, if its parent were the only one.
    sibling: f64,
    /// What it loses for each variation more than its parent has.
    growth: f64,
    /// It loses steeply for an interest below this.
    dull: f64,
}

const WITHOUT_TASTE: Restraint = Restraint { novelty: 0.35, sibling: 0.03, growth: 0.04, dull: 0.3 };
/// A taste spreads merits several times as wide, and would otherwise fill the grid with one picture.
const WITH_TASTE: Restraint = Restraint { novelty: 1.4, sibling: 0.15, growth: 0.12, dull: 0.45 };

pub struct Entry {
    pub candidate: Candidate,
    /// The index of the parent that it takes after.
    pub parent: Option<usize>,
}

pub struct Selection<'a> {
    request: &'a Request<'a>,
    /// Each with its share of the children.
    parents: &'a [(Parent, f64)],
    restraint: Restraint,
    picked: Vec<Entry>,
}

/// A candidate's standing against the flames picked so far.
struct Standing {
    entry: Entry,
    worth: f64,
    nearest: f64,
}

/// How many variations the flame has, beyond the few that any may have for nothing.
fn parts(genome: &Genome) -> f64 {
    genome.xforms.iter().map(|xform| xform.variations.len()).sum::<usize>().saturating_sub(4) as f64
}

impl<'a> Selection<'a> {
    pub fn new(request: &'a Request, parents: &'a [(Parent, f64)]) -> Self {
        let restraint = if request.taste.is_learnt() { WITH_TASTE } else { WITHOUT_TASTE };
        Self { request, parents, restraint, picked: Vec::new() }
    }

    pub fn len(&self) -> usize {
        self.picked.len()
    }

    pub fn into_genomes(self) -> Vec<Genome> {
        self.picked.into_iter().map(|entry| entry.candidate.genome).collect()
    }

    /// Picks up to `wanted`. A `strictness` under 1 lets in flames that look more alike.
    pub fn take(&mut self, entries: Vec<Entry>, wanted: usize, strictness: f64) {
        let [least, most] = self.request.settings.strength.reach();
        let too_near = least.min(1.8 * SAME_LOOK) * strictness;
        let mut field: Vec<Standing> = entries.into_iter().map(|entry| self.standing(entry)).collect();
        let room = most.min(ELBOW_ROOM);
        let enough = self.picked.len() + wanted;
        while self.picked.len() < enough {
            field.retain(|standing| standing.nearest >= too_near);
            let score = |standing: &Standing| {
                standing.worth + self.restraint.novelty * (standing.nearest / room).min(1.0)
            };
            let best = (0..field.len()).max_by(|&a, &b| score(&field[a]).total_cmp(&score(&field[b])));
            let Some(pick) = best.map(|index| field.swap_remove(index).entry) else { return };
            if self.drifts(&pick) {
                continue;
            }
            for rival in &mut field {
                rival.nearest =
                    rival.nearest.min(rival.entry.candidate.traits.distance(&pick.candidate.traits));
                rival.worth -= self.kinship(&rival.entry, &pick) * 12.0 / wanted.max(12) as f64;
            }
            self.picked.push(pick);
        }
    }

    /// A parent that drifts, as an imported one may, would otherwise have no children.
    fn drifts(&self, entry: &Entry) -> bool {
        let Request { settings, seed, .. } = self.request;
        let drifts = |genome| !Assessment::default().test_drift(genome, &settings.thresholds, *seed);
        drifts(&entry.candidate.genome)
            && !entry.parent.is_some_and(|index| drifts(&self.parents[index].0.genome))
    }

    /// The few entries that are most worth taking further, as varied as picks would be.
    pub fn most_promising<'e>(&self, entries: &'e [Entry], count: usize) -> Vec<&'e Entry> {
        let mut field: Vec<(f64, &Entry)> = entries.iter().map(|entry| (self.worth(entry), entry)).collect();
        let next = || {
            let best = (0..field.len()).max_by(|&a, &b| field[a].0.total_cmp(&field[b].0))?;
            let (_, pick) = field.swap_remove(best);
            for (worth, rival) in &mut field {
                let distance = rival.candidate.traits.distance(&pick.candidate.traits);
                *worth -= self.kinship(rival, pick) + (1.0 - distance / ELBOW_ROOM).max(0.0);
            }
            Some(pick)
        };
        std::iter::from_fn(next).take(count).collect()
    }

    fn worth(&self, entry: &Entry) -> f64 {
        let Candidate { genome, traits } = &entry.candidate;
        let mut worth = self.request.taste.merit(traits, &genome.lineage);
        // Neither novelty nor taste should buy a place for murk.
        worth -= 3.0 * (self.restraint.dull - traits.interest()).max(0.0);
        if let Some(parent) = entry.parent.and_then(|index| self.parents[index].0.traits.as_ref()) {
            let [least, most] = self.request.settings.strength.reach();
            let distance = traits.distance(parent);
            // Another palette on the same shape still takes after its parent.
            let strayed = (traits.shape_distance(parent) + distance) / 2.0;
            // Near copies of a fine parent are fine too, and would otherwise fill the grid.
            worth -= (strayed - most).max(0.0) + 1.5 * ((least + most.min(0.7)) / 2.0 - strayed).max(0.0);
        }
        if let Some(parent) = entry.parent.map(|index| &self.parents[index].0.genome) {
            // Additions that change little would otherwise pile up.
            worth -= self.restraint.growth * (parts(genome) - parts(parent)).clamp(-2.0, 3.0);
        }
        // Another view or other colours can look new to the traits, and seldom do to a person.
        worth - 0.08 * f64::from(self.keeps_shape(entry))
    }

    fn standing(&self, entry: Entry) -> Standing {
        let (worth, traits) = (self.worth(&entry), &entry.candidate.traits);
        let parents = self.parents.iter().filter_map(|(parent, _)| parent.traits.as_ref());
        let picked = self.picked.iter().rev().take(MEMORY).map(|pick| &pick.candidate.traits);
        let known = parents.chain(picked).chain(self.request.seen);
        let nearest = known.map(|other: &Traits| traits.distance(other)).fold(f64::MAX, f64::min);
        Standing { entry, worth, nearest }
    }

    /// Whether it has its parent's attractor, whatever final xform or camera that is seen through.
    fn keeps_shape(&self, entry: &Entry) -> bool {
        let Some(parent) = entry.parent.map(|index| &self.parents[index].0.genome) else { return false };
        let child = &entry.candidate.genome;
        let same = |(a, b): (&Xform, &Xform)| {
            (&a.affine, &a.variations, &a.post) == (&b.affine, &b.variations, &b.post)
        };
        (child.symmetry, child.xforms.len()) == (parent.symmetry, parent.xforms.len())
            && child.xforms.iter().zip(&parent.xforms).all(same)
    }

    /// What a rival loses for repeating the pick's family, parent, operator or colours.
    fn kinship(&self, rival: &Entry, pick: &Entry) -> f64 {
        let [a, b] = [rival, pick].map(|entry| &entry.candidate.genome);
        let [tint_a, tint_b] = [rival, pick].map(|entry| &entry.candidate.traits);
        let same_tint = (tint_a.red - tint_b.red).hypot(tint_a.yellow - tint_b.yellow) < 0.25;
        let Some(parent) = rival.parent else {
            let same_palette = !a.palette.name.is_empty() && a.palette.name == b.palette.name;
            return 0.13 * f64::from(a.lineage.family == b.lineage.family)
                + 0.12 * f64::from(same_palette)
                + 0.02 * f64::from(same_tint);
        };
        // A parent's children grow dearer at a rate that leaves each parent about its share.
        let share = self.parents[parent].1 / self.parents.iter().map(|(_, share)| share).sum::<f64>();
        let first_step = |genome: &'_ Genome| genome.lineage.operator.split('+').next().map(str::to_owned);
        self.restraint.sibling / share * f64::from(rival.parent == pick.parent)
            + 0.05 * f64::from(self.keeps_shape(rival) && self.keeps_shape(pick))
            + 0.04 * f64::from(first_step(a) == first_step(b))
    }
}
