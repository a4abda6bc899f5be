//! The search proper: where candidates come from, and how one becomes a find. Touches no file.

use std::collections::{BTreeMap, HashMap, VecDeque};

use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64;
use rayon::prelude::*;
use sha2::{Digest, Sha256};

use super::Brief;
use super::tally::{Rejection, Tally};
use crate::evolve::{self, Candidate, Parent, Settings, Strength, Taste};
use crate::format::genome_id;
use crate::genome::Genome;
use crate::judge::{self, Reason};
use crate::store::{Archive, Find, Line};

/// The share of candidates drawn afresh, or from the given flames, once there are finds to breed.
const FRESH: f64 = 0.5;
/// Until there are this many finds, more are drawn afresh, so that the first few do not found all.
const ENOUGH_PARENTS: f64 = 300.0;
/// The share of children that have two parents.
const CROSSES: f64 = 0.15;
/// Small steps polish a find, and large ones leave its cell.
const STRENGTHS: [Strength; 4] = [Strength::Gentle, Strength::Normal, Strength::Normal, Strength::Bold];
/// What each step of breeding must earn, in merit. Free steps let a long search wander off into
/// whatever the score overrates, and shut out new founders, which have had no such polish.
const STEP_COST: f32 = 0.01;
/// A candidate that is worse than this share of the latest founders gets no second look, even for
/// an empty cell.
const BAR: f64 = 0.85;
/// How many founders that is of; with under a tenth as many there is no bar yet.
const LATEST: usize = 500;

/// The finds to breed from, by line, each line's best first.
type Stock<'a> = Vec<Vec<(&'a Find, &'a Parent)>>;

pub struct Explorer<'a> {
    brief: &'a Brief,
    pub taste: Taste,
    /// The brief's settings at each of `STRENGTHS`.
    settings: [Settings; STRENGTHS.len()],
    stream: Sha256,
    archive: Archive,
    /// The archive's flames, by id.
    flames: HashMap<String, Parent>,
    unsaved: Vec<Find>,
    /// The merits of the latest founders, at a glance.
    founders: VecDeque<f32>,
    pub tally: Tally,
}

impl<'a> Explorer<'a> {
    pub fn new(brief: &'a Brief, run: u64) -> Self {
        Self {
            brief,
            taste: Taste::default(),
            settings: STRENGTHS.map(|strength| Settings { strength, ..brief.settings.clone() }),
            stream: Sha256::new_with_prefix(
                [brief.seed, brief.shard, run].map(u64::to_le_bytes).as_flattened(),
            ),
            archive: Archive::default(),
            flames: HashMap::new(),
            unsaved: Vec::new(),
            founders: VecDeque::new(),
            tally: Tally::default(),
        }
    }

    /// Carries on from this archive, fetching the flames that others have put in it.
    pub fn adopt(&mut self, archive: Archive, fetch: impl Fn(&str) -> Option<Genome>) {
        let mut old = std::mem::take(&mut self.flames);
        for Find { id, traits, .. } in archive.finds() {
            if let Some(genome) = old.remove(id).map(|flame| flame.genome).or_else(|| fetch(id)) {
                self.flames
                    .insert(id.clone(), Parent { id: id.clone(), genome, traits: Some(traits.clone()) });
            }
        }
        self.tally.held = archive.finds().len();
        self.archive = archive;
    }

    pub fn genome(&self, id: &str) -> Option<&Genome> {
        self.flames.get(id).map(|flame| &flame.genome)
    }

    pub fn merit(&self, find: &Find, genome: &Genome) -> f32 {
        self.taste.merit(&find.traits, &genome.lineage) as f32 - STEP_COST * find.steps as f32
    }

    /// The finds since the last call, in the order in which they were made.
    pub fn take_unsaved(&mut self) -> Vec<Find> {
        std::mem::take(&mut self.unsaved)
    }

    /// Tries the next `count` candidates.
    pub fn explore(&mut self, count: u64) {
        let (stock, bar, first) = (self.stock(), self.bar(), self.tally.tried);
        let trial = |number: u64| {
            let mut rng =
                Pcg64::from_seed(self.stream.clone().chain_update(number.to_le_bytes()).finalize().into());
            match self.draw(&stock, &mut rng) {
                Ok((find, genome)) => {
                    ((find.steps == 0).then_some(find.merit), self.recheck(find, genome, bar, rng.random()))
                }
                Err(reason) => (None, Err(Rejection::Bad(reason))),
            }
        };
        let trials: Vec<_> = (first..first + count).into_par_iter().map(trial).collect();
        for (founder, trial) in trials {
            self.founders.extend(founder);
            match trial.and_then(|(find, genome)| self.keep(find, genome)) {
                Ok(()) => self.tally.kept += 1,
                Err(rejection) => *self.tally.rejected.entry(rejection).or_default() += 1,
            }
        }
        self.founders.drain(..self.founders.len().saturating_sub(LATEST));
        self.tally.tried += count;
        self.tally.held = self.archive.finds().len();
    }

    fn stock(&self) -> Stock<'_> {
        let mut lines: BTreeMap<_, Vec<_>> = BTreeMap::new();
        for find in self.archive.finds() {
            if let Some(flame) = self.flames.get(&find.id) {
                lines.entry(&find.line).or_default().push((find, flame));
            }
        }
        lines.retain(|line, _| !self.brief.random_only && self.brief.covers(line));
        lines.into_values().collect()
    }

    fn bar(&self) -> f32 {
        let mut merits = Vec::from(self.founders.clone());
        merits.sort_by(f32::total_cmp);
        if merits.len() < LATEST / 10 { f32::MIN } else { merits[(BAR * merits.len() as f64) as usize] }
    }

    /// A candidate that passes the badness tests. It has no id yet, and a founder no clan.
    fn draw(&self, stock: &Stock, rng: &mut Pcg64) -> Result<(Find, Genome), Reason> {
        let settings = &self.settings[rng.random_range(0..STRENGTHS.len())];
        let parents: usize = stock.iter().map(Vec::len).sum();
        let breeds = rng.random_bool((1.0 - FRESH) * (parents as f64 / ENOUGH_PARENTS).min(1.0));
        // Every line has an equal turn, and within it the better flames have more.
        let mut pick =
            || stock.choose(rng).map(|line| line[(rng.random::<f64>().powi(2) * line.len() as f64) as usize]);
        let (pair, seed) = (pick().zip(pick()).filter(|_| breeds), rng.random());
        let given = self.brief.from.choose(rng);
        let Candidate { genome, traits } = match (pair, given) {
            (Some(((_, first), (_, second))), _) if first.id != second.id && rng.random_bool(CROSSES) => {
                evolve::cross([first, second], settings, seed)
            }
            (Some(((_, parent), _)), _) | (None, Some(parent)) => evolve::mutant(parent, settings, seed),
            (None, None) => evolve::random(settings, seed),
        }?;
        let (line, clan, steps) = match pair {
            Some(((parent, _), _)) => {
                (parent.line.clone(), parent.clan.clone(), parent.steps.saturating_add(1))
            }
            None => {
                let origin = given.map_or(&genome.lineage.family, |given| &given.id).clone();
                (Line { origin, scope: self.brief.scope() }, String::new(), 0)
            }
        };
        let find = Find { id: String::new(), line, clan, steps, merit: 0.0, traits };
        Ok((Find { merit: self.merit(&find, &genome), ..find }, genome))
    }

    /// The best of many noisy measurements is partly luck, so only a second, closer one counts.
    fn recheck(
        &self,
        mut find: Find,
        genome: Genome,
        bar: f32,
        seed: u64,
    ) -> Result<(Find, Genome), Rejection> {
        if find.merit < bar || !self.archive.wants(&find) {
            return Err(Rejection::Outdone);
        }
        let closer = judge::assess_closely(&genome, &self.brief.settings.thresholds, seed);
        find.traits = closer.verdict().map_err(|_| Rejection::Recheck)?;
        find.merit = self.merit(&find, &genome);
        if !self.archive.wants(&find) {
            return Err(Rejection::Recheck);
        }
        find.id = genome_id(&genome);
        if find.steps == 0 {
            find.clan.clone_from(&find.id);
        }
        Ok((find, genome))
    }

    fn keep(&mut self, find: Find, genome: Genome) -> Result<(), Rejection> {
        if !self.archive.offer(find.clone()) {
            return Err(Rejection::Outdone);
        }
        let flame = Parent { id: find.id.clone(), genome, traits: Some(find.traits.clone()) };
        self.flames.insert(find.id.clone(), flame);
        self.unsaved.push(find);
        Ok(())
    }
}
