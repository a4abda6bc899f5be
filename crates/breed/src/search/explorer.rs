//! The search's inner loop: makes candidates and decides which become finds. Touches no file.

use std::collections::{HashMap, VecDeque};

use engine::format::genome_id;
use engine::genome::Genome;
use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64;
use rayon::prelude::*;
use sha2::{Digest, Sha256};

use super::SearchSettings;
use super::champions::Champions;
use super::tally::{Rejection, Tally};
use crate::evolve::archive::{Archive, CAPACITY, Find, Niche};
use crate::evolve::{self, Candidate, Leanings, Parent, Settings, Strength, Taste, atlas};
use crate::judge::{self, Assessment, Reason, Traits};

/// The share of candidates drawn afresh, or from the given flames, once there are finds to breed.
const FRESH: f64 = 0.25;
/// Below this many finds, more candidates are founders, so that a few early finds do not dominate.
const ENOUGH_PARENTS: f64 = 100.0;
/// The share of children that have two parents.
const CROSSES: f64 = 0.2;
/// Small mutations refine a find, and large ones reach other kinds of picture.
const STRENGTHS: [Strength; 4] = [Strength::Gentle, Strength::Normal, Strength::Bold, Strength::Wild];
/// The fitness of being wholly unlike every founder.
const UNFAMILIAR: f64 = 0.6;
/// The worth of being the best find for some word.
const CHAMPION: f32 = 0.2;
/// A search starts with room for so many more finds, and earns room for one with each so many candidates.
const ROOM: [usize; 2] = [32, 30];
/// A search for a wish must climb and not spread. So it keeps few, and its fitness counts so many times against novelty.
const ROOM_FOR_A_WISH: usize = 200;
const FOCUS: f64 = 16.0;
/// How much more the fit to a wish counts here than in the grid.
const MORE_WISH: f64 = 0.55;
/// A find's promise starts at the first of these. Each child that gets in adds the second, and any other the third
/// (curiosity; Cully and Demiris, 2018).
const PROMISE: [f32; 3] = [0.0, 0.04, -0.01];
/// A find that is this far from all before it is of a new kind.
const NEW_KIND: f64 = 0.5;
/// The probes that a second look averages.
const RECHECK_PROBES: u64 = 2;
/// How many of the latest founders the grammar's leanings are learnt from.
const LATEST: usize = 4000;

pub struct Explorer<'a> {
    search_settings: &'a SearchSettings,
    taste: Taste,
    /// The breeding settings at each of `STRENGTHS`.
    settings: [Settings; STRENGTHS.len()],
    run: u64,
    stream: Sha256,
    /// The finds that this search could have made. It leaves the others alone.
    archive: Archive,
    /// How many of those there were when it began.
    inherited: Option<usize>,
    champions: Champions,
    /// The archive's flames by id, each with its promise.
    flames: HashMap<String, (Parent, f32)>,
    /// The latest founders' labels, and whether each got in.
    founders: VecDeque<(Vec<&'static str>, bool)>,
    pub tally: Tally,
}

/// What came of one candidate.
struct Trial {
    /// The find that it was bred from.
    parent: Option<String>,
    /// A founder's.
    labels: Vec<&'static str>,
    outcome: Result<(Find, Genome), Rejection>,
}

impl<'a> Explorer<'a> {
    pub fn new(search_settings: &'a SearchSettings, run: u64) -> Self {
        let SearchSettings { seed, shard, settings, .. } = search_settings;
        // Hardly any candidate expands and few are wanted, so that test is left to the second look.
        let mut settings = settings.clone();
        settings.thresholds.max_stretch = f64::INFINITY;
        Self {
            search_settings,
            taste: Taste::default(),
            settings: STRENGTHS.map(|strength| Settings { strength, ..settings.clone() }),
            run,
            stream: Sha256::new_with_prefix([*seed, *shard, run].map(u64::to_le_bytes).as_flattened()),
            archive: Archive::default(),
            inherited: None,
            champions: Champions::default(),
            flames: HashMap::new(),
            founders: VecDeque::new(),
            tally: Tally::default(),
        }
    }

    pub fn adopt_taste(&mut self, taste: &Taste) {
        self.taste = taste.toward(&self.search_settings.settings, &[], self.search_settings.seed);
    }

    /// Carries on from this archive, fetching the flames that others have put in it.
    pub fn adopt(&mut self, archive: Archive, fetch: impl Fn(&str) -> Option<Genome>) {
        self.tally.held = archive.finds().len();
        let mut finds = archive.into_finds();
        finds.retain(|find| self.covers(find));
        let mut old = std::mem::take(&mut self.flames);
        for Find { id, traits, .. } in &finds {
            let fetched = || {
                Some((
                    Parent { id: id.clone(), genome: fetch(id)?, traits: Some(traits.clone()) },
                    PROMISE[0],
                ))
            };
            self.flames.extend(old.remove(id).or_else(fetched).map(|flame| (id.clone(), flame)));
        }
        finds.retain(|find| self.flames.contains_key(&find.id));
        self.inherited.get_or_insert(finds.len());
        self.archive = finds.into();
        if !self.has_wish() {
            self.champions = Champions::among(self.archive.finds().iter());
        }
    }

    pub fn covers(&self, find: &Find) -> bool {
        self.search_settings.covers(&find.niche)
    }

    pub fn finds(&self) -> &[Find] {
        self.archive.finds()
    }

    pub fn genome(&self, id: &str) -> Option<&Genome> {
        self.flames.get(id).map(|(flame, _)| &flame.genome)
    }

    fn has_wish(&self) -> bool {
        !self.search_settings.settings.wish.is_empty()
    }

    pub fn fitness(&self, traits: &Traits, genome: &Genome) -> f32 {
        let fitness = self.taste.fitness(traits, &genome.lineage);
        if self.has_wish() {
            (FOCUS * (fitness + MORE_WISH * self.taste.fit(traits))) as f32
        } else {
            (fitness + UNFAMILIAR * atlas::unfamiliarity(traits)) as f32
        }
    }

    fn room(&self) -> usize {
        let inherited = self.inherited.unwrap_or(0);
        let most = if self.has_wish() { ROOM_FOR_A_WISH.max(inherited) } else { CAPACITY };
        most.min(inherited + ROOM[0] + self.tally.tried as usize / ROOM[1])
    }

    /// Tries the next `count` candidates, or as many as there is time for before `is_over`.
    pub fn explore(&mut self, count: u64, is_over: impl Fn() -> bool + Sync) {
        // Try the candidates, all against the archive as it now is.
        let is_full = self.finds().len() + ROOM[0] / 2 >= self.room();
        let bar = self
            .finds()
            .iter()
            .map(|find| find.worth)
            .reduce(f32::min)
            .filter(|_| is_full)
            .unwrap_or(f32::MIN);
        let trial = |number: u64| {
            let seed = self.stream.clone().chain_update(number.to_le_bytes()).finalize();
            (!is_over()).then(|| self.trial(bar, &mut Pcg64::from_seed(seed.into())))
        };
        let numbers =
            (0..count as usize).into_par_iter().with_max_len(1).map(|index| self.tally.tried + index as u64);
        let trials: Vec<Trial> = numbers.filter_map(trial).collect();

        // Let those that may be wanted compete.
        let before = self.archive.clone();
        let newcomers: Vec<Find> =
            trials.iter().filter_map(|trial| Some(trial.outcome.as_ref().ok()?.0.clone())).collect();
        newcomers.iter().for_each(|find| self.champions.challenge(find));
        let (room, champions) = (self.room(), self.champions.ids());
        self.archive.admit(newcomers, room, |find| CHAMPION * f32::from(champions.contains(&find.id)));

        // Learn from what got in.
        let mut held: HashMap<String, Option<(Parent, f32)>> =
            self.archive.finds().iter().map(|find| (find.id.clone(), self.flames.remove(&find.id))).collect();
        for Trial { parent, labels, outcome } in trials {
            let kept = outcome.and_then(|(Find { id, traits, .. }, genome)| {
                let place = held.get_mut(&id).filter(|place| place.is_none()).ok_or(Rejection::Outdone)?;
                let is_new_kind = traits.isolation(before.finds().iter().map(|find| &find.traits)) > NEW_KIND;
                *place = Some((Parent { id, genome, traits: Some(traits) }, PROMISE[0]));
                Ok(is_new_kind)
            });
            self.tally.count(kept);
            match parent.map(|id| held.get_mut(&id)) {
                Some(Some(Some((_, promise)))) => *promise += PROMISE[if kept.is_ok() { 1 } else { 2 }],
                Some(_) => {}
                None => self.founders.push_back((labels, kept.is_ok())),
            }
        }
        self.flames = held.into_iter().filter_map(|(id, flame)| Some((id, flame?))).collect();
        self.tally.held =
            (self.tally.held + self.finds().len()).saturating_sub(before.finds().len()).min(CAPACITY);
        self.founders.drain(..self.founders.len().saturating_sub(LATEST));
        if !self.has_wish() {
            self.champions = Champions::among(self.archive.finds().iter());
            self.taste.leanings =
                Leanings::learn(self.founders.iter().map(|(labels, kept)| (labels.iter().copied(), *kept)));
        }
    }

    /// The most promising of a few finds taken at random.
    fn tournament(&self, rng: &mut Pcg64) -> Option<(&Find, &Parent)> {
        let size = if self.has_wish() { 12 } else { 3 };
        let entrants = (0..size).filter_map(|_| self.finds().choose(rng));
        let promised = entrants.filter_map(|find| {
            self.flames.get(&find.id).map(|(flame, promise)| (find.worth + promise, find, flame))
        });
        promised.max_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, find, flame)| (find, flame))
    }

    /// A mutant of the parent, or a cross with the further of two other finds.
    fn child(&self, parent: &Parent, settings: &Settings, rng: &mut Pcg64) -> Result<Candidate, Reason> {
        let likeness = |mate: &&Parent| {
            parent.traits.as_ref().zip(mate.traits.as_ref()).and_then(|(a, b)| a.similarity(b))
        };
        let mates =
            (0..2 * usize::from(rng.random_bool(CROSSES))).filter_map(|_| Some(self.tournament(rng)?.1));
        let mate = mates
            .filter(|mate| mate.id != parent.id)
            .reduce(|a, b| if likeness(&a) < likeness(&b) { a } else { b });
        evolve::child(parent, mate, settings, &self.taste, rng.random())
    }

    fn trial(&self, bar: f32, rng: &mut Pcg64) -> Trial {
        let SearchSettings { from, random_only, .. } = self.search_settings;
        let settings = &self.settings[rng.random_range(0..STRENGTHS.len())];
        let readiness = if self.has_wish() { 1.0 } else { self.finds().len() as f64 / ENOUGH_PARENTS };
        let breeds = !random_only && rng.random_bool((1.0 - FRESH) * readiness.min(1.0));
        let parent = self.tournament(rng).filter(|_| breeds);
        let given = from.choose(rng);
        let mut labels = Vec::new();
        let candidate = match (parent, given) {
            (Some((_, parent)), _) => self.child(parent, settings, rng),
            (None, Some(given)) => evolve::child(given, None, settings, &self.taste, rng.random()),
            (None, None) => {
                let (candidate, choices) = evolve::trial(settings, &self.taste, rng.random());
                labels.extend(choices.iter().flat_map(|choice| [choice.contexts[1], choice.option]));
                labels.sort_unstable();
                labels.dedup();
                candidate
            }
        };
        let outcome = candidate.map_err(Rejection::Bad).and_then(|Candidate { genome, traits }| {
            let mut find =
                Find { fitness: self.fitness(&traits, &genome), traits, run: self.run, ..Find::default() };
            self.recheck(&mut find, &genome, bar, rng.random())?;
            find.id = genome_id(&genome);
            (find.niche, find.root, find.steps) = match parent {
                Some((parent, _)) => {
                    (parent.niche.clone(), parent.root.clone(), parent.steps.saturating_add(1))
                }
                None => {
                    let origin = given.map_or(&genome.lineage.family, |given| &given.id).clone();
                    (Niche { origin, scope: self.search_settings.scope() }, find.id.clone(), 0)
                }
            };
            if self.flames.contains_key(&find.id) { Err(Rejection::Outdone) } else { Ok((find, genome)) }
        });
        Trial { parent: parent.map(|(find, _)| find.id.clone()), labels, outcome }
    }

    /// The maximum of many noisy measurements is biased, so a second, more precise one replaces it.
    fn recheck(&self, find: &mut Find, genome: &Genome, bar: f32, seed: u64) -> Result<(), Rejection> {
        let is_wanted = |find: &Find| {
            self.archive.worth_of(find).is_some_and(|worth| worth > bar || self.champions.would_lose_to(find))
        };
        if !is_wanted(find) {
            return Err(Rejection::Outdone);
        }
        let thresholds = &self.search_settings.settings.thresholds;
        find.traits = match judge::assess_picture(genome, thresholds, RECHECK_PROBES, seed).verdict() {
            Ok(traits) => traits,
            Err(reason @ Reason::Expanding) => return Err(Rejection::Bad(reason)),
            Err(_) => return Err(Rejection::Recheck),
        };
        find.fitness = self.fitness(&find.traits, genome);
        let passes = is_wanted(find) && Assessment::default().test_drift(genome, thresholds, seed);
        passes.then_some(()).ok_or(Rejection::Recheck)
    }
}
