//! What breeding needs of a population, in a form that another thread can use.

use std::collections::HashMap;
use std::sync::{Arc, Mutex};

use engine::genome::{Genome, Lineage};

use super::content::ContentStore;
use super::error::Result;
use super::history::{BREEDS, TimedRating};
use super::population::Population;
use super::trait_cache::TraitCache;
use crate::judge::Traits;

/// How many of the flames shown last are remembered.
const REMEMBERED: usize = 300;

/// The user's ratings and the flames shown, at one moment.
#[derive(Clone)]
pub struct Snapshot {
    /// Equal revisions of one population have equal ratings and generations.
    pub revision: u64,
    shown: Vec<String>,
    ratings: Arc<[(TimedRating, String)]>,
    /// Finds that have no file among the genomes.
    pinned: HashMap<String, Genome>,
    genomes: ContentStore,
    trait_cache: Arc<Mutex<TraitCache>>,
}

/// A snapshot's flames, measured.
pub struct Measured {
    /// Oldest first. A rating of 0 is a flame that was passed over.
    pub rated: Vec<(Traits, Lineage, u8)>,
    /// Ids and traits, the latest generation first.
    pub shown: Vec<(String, Traits)>,
}

impl Population {
    /// Reads no file. The genomes of `needed` stay available even if a search evicts them.
    pub fn snapshot(&self, needed: &[String]) -> Snapshot {
        let history = self.history();
        let shown = history.line().flat_map(|generation| &generation.flames);
        Snapshot {
            revision: history.revision,
            shown: shown.take(REMEMBERED).cloned().collect(),
            ratings: history.training_ratings().into(),
            pinned: needed.iter().filter_map(|id| Some((id.clone(), self.pinned.get(id)?.clone()))).collect(),
            genomes: self.genomes.clone(),
            trait_cache: self.trait_cache.clone(),
        }
    }
}

impl Snapshot {
    pub fn genome(&self, id: &str) -> Result<Genome> {
        self.pinned.get(id).cloned().map_or_else(|| self.genomes.get(id), Ok)
    }

    pub fn dislikes(&self, id: &str) -> bool {
        self.ratings.iter().any(|(given, rated)| rated == id && (1..BREEDS).contains(&given.rating))
    }

    /// Probes the flames that are not in the cache yet.
    pub fn measure(&self) -> Measured {
        let mut ratings: Vec<_> = self.ratings.iter().collect();
        ratings.sort_unstable();
        let ids = self.shown.iter().chain(ratings.iter().rev().map(|(_, id)| id));
        let cache = TraitCache::holding(&self.trait_cache, ids, |id| self.genomes.get(id).ok());
        let rated = ratings.iter().filter_map(|(given, id)| {
            cache.get(id).cloned().map(|(traits, lineage)| (traits, lineage, given.rating))
        });
        Measured {
            rated: rated.collect(),
            shown: self.shown.iter().filter_map(|id| Some((id.clone(), cache.get(id)?.0.clone()))).collect(),
        }
    }
}
