//! The search's inner loop: makes candidates and decides which become finds. Touches no file.

use std::collections::{BTreeMap, HashMap, VecDeque};

use engine::format::genome_id;
use engine::genome::Genome;
use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64;
use rayon::prelude::*;
use sha2::{Digest, Sha256};

use super::SearchSettings;
use super::tally::{Rejection, Tally};
use crate::evolve::archive::{Archive, Find, Niche};
use crate::evolve::{self, Candidate, Parent, Settings, Strength, Taste};
use crate::judge::{self, Reason};

/// The share of candidates drawn afresh, or from the given flames, once there are finds to breed.
const FRESH: f64 = 0.5;
/// Below this many finds, more candidates are founders, so that a few early finds do not dominate.
const ENOUGH_PARENTS: f64 = 300.0;
/// The share of children that have two parents.
const CROSSES: f64 = 0.15;
/// Small mutations refine a find within its cell, and large ones reach other cells.
const STRENGTHS: [Strength; 4] = [Strength::Gentle, Strength::Normal, Strength::Normal, Strength::Bold];
/// The fitness penalty for each mutation since the founder. Without it a long search overfits the
/// fitness function, and new founders cannot compete.
const STEP_COST: f32 = 0.01;
/// A candidate below this quantile of the latest founders' fitness is rejected, even for an empty cell.
const BAR: f64 = 0.85;
/// The number of founders in that quantile. With under a tenth as many, nothing is rejected.
const LATEST: usize = 500;

/// The finds to breed from, by niche. The best niche comes first, and so does each niche's best find.
type ParentPool<'a> = Vec<Vec<(&'a Find, &'a Parent)>>;

pub struct Explorer<'a> {
    search_settings: &'a SearchSettings,
    taste: Taste,
    /// The breeding settings at each of `STRENGTHS`.
    settings: [Settings; STRENGTHS.len()],
    stream: Sha256,
    archive: Archive,
    /// The archive's flames, by id.
    flames: HashMap<String, Parent>,
    unsaved: Vec<Find>,
    /// The fitness of the latest founders, from one probe each.
    founders: VecDeque<f32>,
    pub tally: Tally,
}

impl<'a> Explorer<'a> {
    pub fn new(search_settings: &'a SearchSettings, run: u64) -> Self {
        Self {
            search_settings,
            taste: Taste::default(),
            settings: STRENGTHS.map(|strength| Settings { strength, ..search_settings.settings.clone() }),
            stream: Sha256::new_with_prefix(
                [search_settings.seed, search_settings.shard, run].map(u64::to_le_bytes).as_flattened(),
            ),
            archive: Archive::default(),
            flames: HashMap::new(),
            unsaved: Vec::new(),
            founders: VecDeque::new(),
            tally: Tally::default(),
        }
    }

    pub fn adopt_taste(&mut self, taste: &Taste) {
        self.taste = taste.toward(&self.search_settings.settings.targets);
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

    pub fn fitness(&self, find: &Find, genome: &Genome) -> f32 {
        self.taste.fitness(&find.traits, &genome.lineage) as f32 - STEP_COST * find.steps as f32
    }

    /// The finds since the last call, in the order in which they were made.
    pub fn take_unsaved(&mut self) -> Vec<Find> {
        std::mem::take(&mut self.unsaved)
    }

    /// Tries the next `count` candidates.
    pub fn explore(&mut self, count: u64) {
        let (pool, bar, first) = (self.pool(), self.bar(), self.tally.tried);
        let trial = |number: u64| {
            let mut rng =
                Pcg64::from_seed(self.stream.clone().chain_update(number.to_le_bytes()).finalize().into());
            match self.draw(&pool, &mut rng) {
                Ok((find, genome)) => {
                    ((find.steps == 0).then_some(find.fitness), self.recheck(find, genome, bar, rng.random()))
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

    fn pool(&self) -> ParentPool<'_> {
        let mut niches: BTreeMap<_, Vec<_>> = BTreeMap::new();
        for find in self.archive.finds() {
            if let Some(flame) = self.flames.get(&find.id) {
                niches.entry(&find.niche).or_default().push((find, flame));
            }
        }
        niches.retain(|niche, _| !self.search_settings.random_only && self.search_settings.covers(niche));
        let mut pool: ParentPool = niches.into_values().collect();
        pool.sort_by(|a, b| b[0].0.fitness.total_cmp(&a[0].0.fitness));
        pool
    }

    fn bar(&self) -> f32 {
        let mut fitnesses = Vec::from(self.founders.clone());
        fitnesses.sort_by(f32::total_cmp);
        if fitnesses.len() < LATEST / 10 {
            f32::MIN
        } else {
            fitnesses[(BAR * fitnesses.len() as f64) as usize]
        }
    }

    /// A candidate that passes the badness tests. It has no id yet, and a founder has no root ancestor.
    fn draw(&self, pool: &ParentPool, rng: &mut Pcg64) -> Result<(Find, Genome), Reason> {
        let settings = &self.settings[rng.random_range(0..STRENGTHS.len())];
        let parents: usize = pool.iter().map(Vec::len).sum();
        let breeds = rng.random_bool((1.0 - FRESH) * (parents as f64 / ENOUGH_PARENTS).min(1.0));
        // Niches are equally likely unless there is a picture to match, and within one the fitter flames are
        // more likely.
        let bias = if settings.targets.is_empty() { 1 } else { 3 };
        let mut rank = |power, count: usize| (rng.random::<f64>().powi(power) * count as f64) as usize;
        let mut pick = || pool.get(rank(bias, pool.len())).map(|niche| niche[rank(2, niche.len())]);
        let (pair, seed) = (pick().zip(pick()).filter(|_| breeds), rng.random());
        let given = self.search_settings.from.choose(rng);
        let Candidate { genome, traits } = match (pair, given) {
            (Some(((_, first), (_, second))), _) if first.id != second.id && rng.random_bool(CROSSES) => {
                evolve::cross([first, second], settings, seed)
            }
            (Some(((_, parent), _)), _) | (None, Some(parent)) => evolve::mutant(parent, settings, seed),
            (None, None) => evolve::random(settings, seed),
        }?;
        let (niche, root, steps) = match pair {
            Some(((parent, _), _)) => {
                (parent.niche.clone(), parent.root.clone(), parent.steps.saturating_add(1))
            }
            None => {
                let origin = given.map_or(&genome.lineage.family, |given| &given.id).clone();
                (Niche { origin, scope: self.search_settings.scope() }, String::new(), 0)
            }
        };
        let find = Find { id: String::new(), niche, root, steps, fitness: 0.0, traits, slot: 0 };
        Ok((Find { fitness: self.fitness(&find, &genome), ..find }, genome))
    }

    /// The maximum of many noisy measurements is biased, so a second, more precise one replaces it.
    fn recheck(
        &self,
        mut find: Find,
        genome: Genome,
        bar: f32,
        seed: u64,
    ) -> Result<(Find, Genome), Rejection> {
        if find.fitness < bar || !self.archive.wants(&find) {
            return Err(Rejection::Outdone);
        }
        let closer = judge::assess_closely(&genome, &self.search_settings.settings.thresholds, seed);
        find.traits = closer.verdict().map_err(|_| Rejection::Recheck)?;
        find.fitness = self.fitness(&find, &genome);
        if !self.archive.wants(&find) {
            return Err(Rejection::Recheck);
        }
        find.id = genome_id(&genome);
        if find.steps == 0 {
            find.root.clone_from(&find.id);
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
