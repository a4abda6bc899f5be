//! From ratings to the next generation, in three steps so that the slow one can run on any thread:
//! plan it, breed it, begin it.

use std::collections::{HashMap, HashSet};
use std::sync::atomic::AtomicBool;
use std::sync::{Arc, Mutex, PoisonError};

use rand::SeedableRng;
use rand::seq::SliceRandom;
use rand_pcg::Pcg64;

use super::error::{Result, StoreError};
use super::event::{Event, Generation};
use super::history::{BREEDS, Mark, distinct};
use super::looks::Looks;
use super::population::Population;
use super::shelf::Shelf;
use crate::evolve::{self, Rated, Request, Settings, Taste};
use crate::format::founders;
use crate::genome::Genome;
use crate::judge::{self, Traits};

/// How many of the flames shown last a child must differ from.
const REMEMBERED: usize = 300;
/// Of more parents than this, as from a large pack, each generation draws a sample.
const MOST_PARENTS: usize = 64;

/// Whom to breed from.
#[derive(Clone, Debug, PartialEq)]
pub enum Parents {
    /// The flames liked in or during this generation, or else its own parents again.
    Rated,
    /// Nobody: new random flames.
    Fresh,
    Chosen(Vec<String>),
}

/// All that breeding needs of a population at one moment.
#[derive(Clone)]
pub struct Plan {
    settings: Settings,
    count: usize,
    /// Ratings and ids.
    parents: Vec<(u8, String)>,
    /// Those of the parents that are only among the search's finds.
    held: HashMap<String, Genome>,
    /// The generation that it follows.
    after: u64,
    /// The number that it expects to get.
    number: u64,
    memory: Memory,
}

/// What the user has seen and said.
#[derive(Clone)]
struct Memory {
    shown: Vec<String>,
    opinions: Arc<[(Mark, String)]>,
    revision: u64,
    genomes: Shelf,
    looks: Arc<Mutex<Looks>>,
}

/// A generation that is bred and not yet saved.
pub struct Brood {
    genomes: Vec<Genome>,
    parents: Vec<String>,
    warnings: Vec<String>,
}

impl Brood {
    pub fn genomes(&self) -> &[Genome] {
        &self.genomes
    }

    /// Puts other flames in front of those bred.
    pub fn lead_with(&mut self, genomes: Vec<Genome>) {
        self.genomes.splice(0..0, genomes);
    }
}

impl Population {
    /// Reads no file.
    pub fn plan(&self, settings: &Settings, count: usize, parents: Parents) -> Plan {
        let history = self.history();
        let parents = match parents {
            Parents::Rated => history.parents(),
            Parents::Fresh => Vec::new(),
            Parents::Chosen(ids) => distinct(&ids),
        };
        Plan {
            settings: settings.clone(),
            count,
            held: parents.iter().filter_map(|id| Some((id.clone(), self.on_show.get(id)?.clone()))).collect(),
            parents: parents.into_iter().map(|id| (self.rating(&id).max(BREEDS), id)).collect(),
            after: history.current,
            number: history.next_number(),
            memory: self.memory(),
        }
    }

    /// The flames that have been liked in or during this generation.
    pub fn liked(&self) -> Vec<String> {
        self.history().liked()
    }

    /// What all the ratings teach.
    pub fn taste(&self) -> Taste {
        self.memory().recall().0
    }

    fn memory(&self) -> Memory {
        let history = self.history();
        Memory {
            shown: history
                .line()
                .flat_map(|generation| &generation.flames)
                .take(REMEMBERED)
                .cloned()
                .collect(),
            opinions: history.opinions().into(),
            revision: history.revision,
            genomes: self.genomes.clone(),
            looks: self.looks.clone(),
        }
    }

    /// Saves a brood and makes it the current generation.
    pub fn begin_generation(&mut self, brood: Brood) -> Result<()> {
        self.journal.warnings.extend(brood.warnings);
        if brood.genomes.is_empty() {
            return Err(StoreError::Barren);
        }
        let flames = distinct(&self.add(&brood.genomes)?);
        for id in &brood.parents {
            if self.on_show.contains_key(id) {
                self.keep(id)?;
            }
        }
        self.journal.append(|history| {
            let (number, after) = (history.next_number(), history.current);
            vec![Event::Generation(Generation { number, after, parents: brood.parents, flames })]
        })?;
        Ok(())
    }
}

impl Memory {
    /// The user's taste, and the looks of the flames shown last.
    fn recall(&self) -> (Taste, Vec<Traits>) {
        let mut opinions: Vec<_> = self.opinions.iter().collect();
        opinions.sort_unstable();
        // Not held while measuring: a thread that waits for the pool takes up its other jobs.
        let lock = || self.looks.lock().unwrap_or_else(PoisonError::into_inner);
        let missing = lock().missing(self.shown.iter().chain(opinions.iter().rev().map(|(_, id)| id)));
        let measured = Looks::measure(missing, &self.genomes);
        let mut looks = lock();
        looks.add(measured);
        let lessons = (opinions.iter())
            .filter_map(|(mark, id)| looks.get(id).map(|(traits, lineage)| (traits, lineage, mark.rating)));
        (Taste::learn(lessons), self.shown.iter().filter_map(|id| Some(looks.get(id)?.0.clone())).collect())
    }
}

impl Plan {
    /// Whether a brood of one will do for the other, given equal settings.
    pub fn same_as(&self, other: &Self) -> bool {
        (self.count, &self.parents, self.memory.revision)
            == (other.count, &other.parents, other.memory.revision)
    }

    /// Does the slow work. If it is cancelled, the brood is short.
    pub fn breed(&self, seed: u64, cancel: &AtomicBool) -> Brood {
        // The same seed must not give the same flames generation after generation.
        let mut rng = Pcg64::seed_from_u64(seed ^ self.number.wrapping_mul(0x9e37_79b9_7f4a_7c15));
        let mut warnings = Vec::new();
        let mut candidates = self.parents.clone();
        candidates.shuffle(&mut rng);
        let load = |(rating, id): (u8, String)| {
            let genome = self.held.get(&id).cloned().map_or_else(|| self.memory.genomes.get(&id), Ok);
            let genome = genome.map_err(|error| warnings.push(format!("{error}; bred without it"))).ok()?;
            Some(Rated { id, genome, rating })
        };
        let parents: Vec<_> = candidates.into_iter().filter_map(load).take(MOST_PARENTS).collect();

        let (taste, mut seen) = self.memory.recall();
        let mut genomes =
            if self.after == 0 && parents.is_empty() { self.founders(&mut rng) } else { Vec::new() };
        seen.extend(genomes.iter().filter_map(judge::traits));
        let request = Request {
            parents: &parents,
            seen: &seen,
            taste: &taste,
            count: self.count - genomes.len(),
            settings: &self.settings,
            seed: rand::RngExt::random(&mut rng),
        };
        let mixed = !genomes.is_empty();
        genomes.extend(evolve::next_generation(&request, cancel));
        if mixed {
            genomes.shuffle(&mut rng);
        }
        Brood { genomes, parents: self.parents.iter().map(|(_, id)| id.clone()).collect(), warnings }
    }

    /// Half of a first grid, each of another family, unless the user has asked for something else.
    fn founders(&self, rng: &mut Pcg64) -> Vec<Genome> {
        let settings = &self.settings;
        if settings.family.is_some() || !settings.variations.is_empty() {
            return Vec::new();
        }
        let mut founders = founders();
        founders.shuffle(rng);
        let mut families = HashSet::new();
        founders.retain(|founder| {
            (founder.dimensions, founder.colour_model) == (settings.dimensions, settings.colour_model)
                && families.insert(founder.lineage.family.clone())
        });
        founders.truncate(self.count / 2);
        founders
    }
}
