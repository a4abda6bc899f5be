//! The search's archive, in which a flame competes only with those that look like it.
//!
//! A find's worth is its fitness plus its distance from the nearest fitter find, in the eye's space. That is
//! dominated novelty search (Bahlous-Boldi and others, 2025) with one neighbour. It needs no grid of cells, and
//! so has no list of the ways in which flames may differ.

use std::cmp::Ordering;
use std::collections::{HashMap, HashSet};

use rayon::prelude::*;
use serde::{Deserialize, Serialize};

use super::taste::NOVELTY;
use crate::judge::Traits;

/// The most finds kept.
pub const CAPACITY: usize = 5000;
/// In a full archive, the searches that were not narrowed keep this many times as many finds as each other kind.
const OPEN_SHARE: usize = 10;
/// A find that is nearer than this to a fitter one is its twin.
const TWIN: f64 = 0.3;
/// A find gains the worth of novelty for each such distance from the nearest fitter one. With much less to gain,
/// the whole archive becomes spirals.
const STRIDE: f64 = 0.45;
/// In a list, the penalty for a find's mean similarity to those before it.
const CROWDING: f64 = 5.0;
/// In a list, a find loses so much for its quality under this. Duds would otherwise be listed for being unlike the rest.
const DULL: (f64, f64) = (5.0, 0.55);

/// A flame in the archive. The serde names are the stored format.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Find {
    pub id: String,
    #[serde(rename = "line")]
    pub niche: Niche,
    /// The id of its root ancestor.
    #[serde(rename = "clan")]
    pub root: String,
    /// The number of mutations since the root ancestor.
    pub steps: u32,
    /// By the latest search's taste and wish.
    #[serde(rename = "merit")]
    pub fitness: f32,
    /// Its standing when it last competed. Unlike its fitness, a search of another scope leaves it alone.
    #[serde(default)]
    pub worth: f32,
    /// The number of the search that found it.
    #[serde(default)]
    pub run: u64,
    pub traits: Traits,
}

/// Where a find came from.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord, Serialize, Deserialize)]
pub struct Niche {
    /// Its founder's family, or the id of the flame that the search began from.
    pub origin: String,
    /// How the search was narrowed; empty if it was not.
    pub scope: String,
}

impl Find {
    fn best_first(&self, other: &Self) -> Ordering {
        (other.fitness.total_cmp(&self.fitness).then(other.worth.total_cmp(&self.worth)))
            .then_with(|| (&self.id, &self.niche, self.run).cmp(&(&other.id, &other.niche, other.run)))
    }

    /// Its worth beside these, which are sorted by fitness; `None` if it is the twin of one.
    pub fn worth_beside(&self, fitter: &[Self]) -> Option<f32> {
        let isolation = self.traits.isolation(fitter.iter().map(|find| &find.traits));
        (isolation >= TWIN).then_some(self.fitness + (NOVELTY * isolation / STRIDE) as f32)
    }
}

/// Always sorted by fitness, the best first.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(from = "Vec<Find>")]
pub struct Archive(Vec<Find>);

/// Of too many, each scope keeps its share. Joining archives in any order therefore gives the same one.
impl From<Vec<Find>> for Archive {
    fn from(mut finds: Vec<Find>) -> Self {
        finds.sort_by(Find::best_first);
        let mut met = HashSet::new();
        finds.retain(|find| met.insert((find.id.clone(), find.niche.clone())));
        Self(finds).truncated(CAPACITY)
    }
}

impl Archive {
    pub fn finds(&self) -> &[Find] {
        &self.0
    }

    pub fn into_finds(self) -> Vec<Find> {
        self.0
    }

    /// The same finds with new traits. `measure` gives `None` for one that should keep its old ones.
    #[must_use]
    pub fn measured_again(self, measure: impl Fn(&Find) -> Option<Traits> + Sync) -> Self {
        let remeasured = self.0.into_par_iter().map(|find| match measure(&find) {
            Some(traits) => Find { fitness: traits.quality() as f32, traits, ..find },
            None => find,
        });
        remeasured.collect::<Vec<_>>().into()
    }

    /// What a newcomer would be worth; `None` if it is the twin of a fitter find.
    pub fn worth_of(&self, find: &Find) -> Option<f32> {
        find.worth_beside(&self.0[..self.0.partition_point(|held| held.fitness >= find.fitness)])
    }

    /// Lets newcomers compete with the finds, and keeps the `room` of most worth. `bonus` adds to a find's worth.
    pub fn admit(&mut self, newcomers: Vec<Find>, room: usize, bonus: impl Fn(&Find) -> f32) {
        self.0.extend(newcomers);
        self.0.sort_by(Find::best_first);
        let mut met = HashSet::new();
        self.0.retain(|find| met.insert(find.id.clone()));
        let worth = |place: usize| self.0[place].worth_beside(&self.0[..place]);
        let worths: Vec<_> = (0..self.0.len()).into_par_iter().map(worth).collect();
        let valued = self
            .0
            .drain(..)
            .zip(worths)
            .filter_map(|(find, worth)| Some(Find { worth: worth? + bonus(&find), ..find }));
        *self = Self(valued.collect()).truncated(room);
    }

    fn truncated(self, room: usize) -> Self {
        let mut places: Vec<usize> = (0..self.0.len()).collect();
        places.sort_by(|&a, &b| self.0[b].worth.total_cmp(&self.0[a].worth));
        let mut lengths = HashMap::new();
        let rank = |place: usize| {
            let scope = &self.0[place].niche.scope;
            let length = lengths.entry(scope).or_insert(0);
            *length += if scope.is_empty() { 1 } else { OPEN_SHARE };
            (*length, place)
        };
        let mut ranks: Vec<_> = places.into_iter().map(rank).collect();
        ranks.sort_unstable();
        let kept: HashSet<_> = ranks.iter().take(room).map(|&(_, place)| place).collect();
        Self((0..).zip(self.0).filter(|(place, _)| kept.contains(place)).map(|(_, find)| find).collect())
    }

    pub fn merge(&mut self, other: Self) {
        *self = [std::mem::take(&mut self.0), other.0].concat().into();
    }
}

/// The fittest of these, and then each time the one of most worth beside those before it.
pub fn varied<'a>(finds: impl IntoIterator<Item = &'a Find>) -> impl Iterator<Item = &'a Find> {
    struct Unlisted<'a> {
        find: &'a Find,
        /// The distance to the nearest listed find, and the sum of the similarities to all of them.
        isolation: f64,
        similarities: f64,
    }
    let mut ids = HashSet::new();
    let distinct = finds.into_iter().filter(|find| ids.insert(&find.id));
    let mut waiting: Vec<_> =
        distinct.map(|find| Unlisted { find, isolation: 1.0, similarities: 0.0 }).collect();
    (0..).map_while(move |listed: u32| {
        let worth = |it: &Unlisted| {
            f64::from(it.find.fitness) + NOVELTY * it.isolation / STRIDE
                - CROWDING * it.similarities / f64::from(listed.max(1))
                - DULL.0 * (DULL.1 - it.find.traits.quality()).max(0.0)
        };
        let (best, _) = waiting.iter().map(worth).enumerate().rev().max_by(|a, b| a.1.total_cmp(&b.1))?;
        let chosen = waiting.swap_remove(best).find;
        for Unlisted { find, isolation, similarities } in &mut waiting {
            let similarity = find.traits.similarity(&chosen.traits).unwrap_or(0.0);
            *isolation = isolation.min((2.0 - 2.0 * similarity).max(0.0).sqrt());
            *similarities += similarity;
        }
        Some(chosen)
    })
}
