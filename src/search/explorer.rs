//! The search proper: where candidates come from, and how one becomes a find. Touches no file.

use std::collections::{BTreeMap, HashMap};

use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64;
use rayon::prelude::*;
use sha2::{Digest, Sha256};

use super::tally::{Rejection, Tally};
use crate::evolve::{self, Candidate, Parent, Settings, Strength, Taste};
use crate::format::genome_id;
use crate::genome::Genome;
use crate::judge::{self, Reason, Traits};
use crate::store::{Archive, Find, Line};

/// The share of candidates drawn afresh, or from the given flames, once there are finds to breed.
const FRESH: f64 = 0.4;
/// Until there are this many finds, more are drawn afresh, so that the first few do not found all.
const ENOUGH_PARENTS: f64 = 300.0;
/// The share of children that have two parents.
const CROSSES: f64 = 0.15;
/// Small steps polish a find, and large ones leave its cell.
const STRENGTHS: [Strength; 4] = [Strength::Gentle, Strength::Normal, Strength::Normal, Strength::Bold];

/// What to search for.
#[derive(Default)]
pub struct Brief {
    pub settings: Settings,
    /// Search around these flames, and not from recipes.
    pub from: Vec<Parent>,
    /// Never breed from finds.
    pub random_only: bool,
    pub seed: u64,
    /// Jobs with different numbers draw different candidates from one seed.
    pub shard: u64,
}

impl Brief {
    /// Narrowed searches keep their finds apart, so as to breed from nothing that was ruled out.
    fn scope(&self) -> String {
        let (ours, usual) = (&self.settings, Settings::default());
        let mut words: Vec<_> = ours.variations.iter().map(|kind| kind.name().to_owned()).collect();
        words.sort();
        words.extend((ours.dimensions != usual.dimensions).then(|| format!("{}d", ours.dimensions)));
        words.extend((ours.colour_model != usual.colour_model).then(|| format!("{:?}", ours.colour_model)));
        words.extend(ours.only_palettes.iter().map(|palette| format!("palette:{}", palette.name)));
        words.extend((!self.from.is_empty()).then(|| "from".to_owned()));
        words.join(" ")
    }

    /// Whether this search could have found flames of a line.
    pub fn covers(&self, line: &Line) -> bool {
        line.scope == self.scope()
            && match (&self.from[..], self.settings.family) {
                ([], family) => family.is_none_or(|family| family.name() == line.origin),
                (from, _) => from.iter().any(|parent| parent.id == line.origin),
            }
    }
}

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

    pub fn merit(&self, traits: &Traits, genome: &Genome) -> f32 {
        self.taste.merit(traits, &genome.lineage) as f32
    }

    /// The finds since the last call, in the order in which they were made.
    pub fn take_unsaved(&mut self) -> Vec<Find> {
        std::mem::take(&mut self.unsaved)
    }

    /// Tries the next `count` candidates.
    pub fn explore(&mut self, count: u64) {
        let stock = self.stock();
        let first = self.tally.tried;
        let trials: Vec<_> = (first..first + count).into_par_iter().map(|n| self.trial(n, &stock)).collect();
        for trial in trials {
            match trial.and_then(|(find, genome)| self.keep(find, genome)) {
                Ok(()) => self.tally.kept += 1,
                Err(rejection) => *self.tally.rejected.entry(rejection).or_default() += 1,
            }
        }
        self.tally.tried += count;
        self.tally.held = self.archive.finds().len();
    }

    /// The finds to breed from, by line, each line's best first.
    fn stock(&self) -> Vec<(&Line, Vec<&Parent>)> {
        let mut lines: BTreeMap<_, Vec<_>> = BTreeMap::new();
        for find in self.archive.finds() {
            lines.entry(&find.line).or_default().extend(self.flames.get(&find.id));
        }
        lines.retain(|line, flames| !self.brief.random_only && !flames.is_empty() && self.brief.covers(line));
        lines.into_iter().collect()
    }

    fn trial(&self, number: u64, stock: &[(&Line, Vec<&Parent>)]) -> Result<(Find, Genome), Rejection> {
        let mut rng =
            Pcg64::from_seed(self.stream.clone().chain_update(number.to_le_bytes()).finalize().into());
        let (line, Candidate { genome, traits }) = self.draw(stock, &mut rng).map_err(Rejection::Bad)?;
        let glance = Find { id: String::new(), line, merit: self.merit(&traits, &genome), traits };
        if !self.archive.wants(&glance) {
            return Err(Rejection::Outdone);
        }
        // The best of many noisy measurements is partly luck, so only a second one counts.
        let closer = judge::assess_closely(&genome, &self.brief.settings.thresholds, rng.random());
        let traits = closer.verdict().map_err(|_| Rejection::Recheck)?;
        let find = Find { merit: self.merit(&traits, &genome), traits, ..glance };
        if !self.archive.wants(&find) {
            return Err(Rejection::Recheck);
        }
        Ok((Find { id: genome_id(&genome), ..find }, genome))
    }

    fn draw(&self, stock: &[(&Line, Vec<&Parent>)], rng: &mut Pcg64) -> Result<(Line, Candidate), Reason> {
        let settings = &self.settings[rng.random_range(0..STRENGTHS.len())];
        let parents: usize = stock.iter().map(|(_, flames)| flames.len()).sum();
        let breeds = rng.random_bool((1.0 - FRESH) * (parents as f64 / ENOUGH_PARENTS).min(1.0));
        // Every line has an equal turn, and within it the better flames have more.
        let mut pick = || {
            let (line, flames) = stock.choose(rng)?;
            Some((*line, flames[(rng.random::<f64>().powi(2) * flames.len() as f64) as usize]))
        };
        let (pair, seed) = (pick().zip(pick()).filter(|_| breeds), rng.random());
        let line = |origin: &str| Line { origin: origin.to_owned(), scope: self.brief.scope() };
        Ok(match (pair, self.brief.from.choose(rng)) {
            (Some(((line, first), (_, second))), _) if first.id != second.id && rng.random_bool(CROSSES) => {
                (line.clone(), evolve::cross([first, second], settings, seed)?)
            }
            (Some(((line, parent), _)), _) => (line.clone(), evolve::mutant(parent, settings, seed)?),
            (None, Some(given)) => (line(&given.id), evolve::mutant(given, settings, seed)?),
            (None, None) => {
                let candidate = evolve::random(settings, seed)?;
                (line(&candidate.genome.lineage.family), candidate)
            }
        })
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
