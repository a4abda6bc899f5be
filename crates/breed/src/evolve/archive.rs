//! The search's archive: the fittest flame in each cell of trait space (MAP-Elites; Mouret and Clune,
//! 2015).
//!
//! With one grid of cells, the family that scores most easily would take them all. So each niche has its
//! own grid, and in a full archive the niches keep equally many. Within a niche, the rotated and
//! recoloured children of one founder would do the same, since the traits see them as unrelated; so each
//! root ancestor keeps only a few descendants.

use std::cmp::Ordering;
use std::collections::{HashMap, HashSet};

use rayon::prelude::*;
use serde::{Deserialize, Serialize};

use crate::judge::{SAME_LOOK, Traits};

/// The most finds kept.
pub const CAPACITY: usize = 1000;
/// The most finds kept that descend from one founder.
pub const MAX_PER_ROOT: usize = 3;
/// Two finds with one root ancestor and a smaller shape distance than this are duplicates.
const SAME_SHAPE: f64 = 2.0 * SAME_LOOK;
/// The shape distance beyond which two finds are unrelated.
const UNLIKE: f64 = 4.5 * SAME_LOOK;
/// The fitness penalty for having the shape of a find listed earlier.
const SIMILARITY_COST: f64 = 0.4;
/// The penalty if the find's niche makes up all of the list so far.
const NICHE_COST: f64 = 1.0;
/// The penalty for each earlier find with the same root ancestor.
const ROOT_COST: f64 = 0.3;

/// A flame in the archive. The serde names are the stored format.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Find {
    pub id: String,
    #[serde(rename = "line")]
    pub niche: Niche,
    /// The id of its root ancestor.
    #[serde(rename = "clan")]
    pub root: String,
    /// The number of mutations since the root ancestor.
    pub steps: u32,
    #[serde(rename = "merit")]
    pub fitness: f32,
    pub traits: Traits,
    /// Tells apart finds that came to share a cell when they were measured again, so that none is lost.
    #[serde(default, skip_serializing_if = "is_zero")]
    pub slot: u32,
}

fn is_zero(slot: &u32) -> bool {
    *slot == 0
}

/// A part of the archive that has its own cells.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord, Serialize, Deserialize)]
pub struct Niche {
    /// Its founder's family, or the id of the flame that the search began from.
    pub origin: String,
    /// How the search was narrowed; empty if it was not.
    pub scope: String,
}

impl Find {
    fn best_first(&self, other: &Self) -> Ordering {
        other
            .fitness
            .total_cmp(&self.fitness)
            .then_with(|| (&self.id, &self.niche).cmp(&(&other.id, &other.niche)))
    }

    fn competes_with(&self, other: &Self) -> bool {
        (self.niche == other.niche && cell(&self.traits) == cell(&other.traits))
            || (self.root == other.root && self.traits.shape_distance(&other.traits) < SAME_SHAPE)
            || self.traits.distance(&other.traits) < SAME_LOOK
    }
}

/// Always sorted by fitness, the best first.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(from = "Vec<Find>")]
pub struct Archive(Vec<Find>);

impl From<Vec<Find>> for Archive {
    fn from(mut finds: Vec<Find>) -> Self {
        finds.sort_by(Find::best_first);
        let mut cells = HashSet::new();
        let mut lengths = HashMap::new();
        // Each cell's elite, as its rank within its niche and its rank overall.
        let mut elites: Vec<(usize, usize)> = Vec::new();
        for (place, find) in finds.iter().enumerate() {
            if cells.insert((&find.niche, cell(&find.traits), find.slot)) {
                let length = lengths.entry(&find.niche).or_insert(0);
                elites.push((*length, place));
                *length += 1;
            }
        }
        elites.sort_unstable();
        let kept: HashSet<_> = elites.iter().take(CAPACITY).map(|&(_, place)| place).collect();
        Self((0..).zip(finds).filter(|(place, _)| kept.contains(place)).map(|(_, find)| find).collect())
    }
}

impl Archive {
    pub fn finds(&self) -> &[Find] {
        &self.0
    }

    /// The same finds with new traits. `measure` gives `None` for one that should keep its old ones.
    #[must_use]
    pub fn measured_again(self, measure: impl Fn(&Find) -> Option<Traits> + Sync) -> Self {
        let remeasured = self.0.into_par_iter().map(|find| match measure(&find) {
            Some(traits) => Find { fitness: traits.prior() as f32, traits, ..find },
            None => find,
        });
        let mut finds: Vec<Find> = remeasured.collect();
        let mut held = HashMap::new();
        for find in &mut finds {
            find.slot = *held
                .entry((find.niche.clone(), cell(&find.traits)))
                .and_modify(|slot| *slot += 1)
                .or_insert(0);
        }
        finds.into()
    }

    /// Whether a find beats the holder of its cell and all like it, and there is room for it.
    pub fn wants(&self, find: &Find) -> bool {
        let better = &self.0[..self.0.partition_point(|held| held.fitness >= find.fitness)];
        better.iter().filter(|held| held.root == find.root).count() < MAX_PER_ROOT
            && !better.iter().any(|held| held.competes_with(find))
            && self.has_room(find, better)
    }

    /// A full archive evicts the worst find of the largest niche.
    fn has_room(&self, find: &Find, better: &[Find]) -> bool {
        if self.0.len() < CAPACITY {
            return true;
        }
        let mut lengths = HashMap::new();
        let ranks = self.0.iter().enumerate().map(|(place, held)| {
            (*lengths.entry(&held.niche).and_modify(|length| *length += 1).or_insert(0), place)
        });
        let rank = better.iter().filter(|held| held.niche == find.niche).count();
        ranks.max() >= Some((rank, better.len()))
    }

    /// Takes a find in place of those that it beats, if it is wanted.
    pub fn offer(&mut self, find: Find) -> bool {
        let wanted = self.wants(&find);
        if wanted {
            let mut finds = std::mem::take(&mut self.0);
            finds.retain(|held| !held.competes_with(&find));
            let mut related = 0;
            finds.retain(|held| {
                related += usize::from(held.root == find.root);
                held.root != find.root || related < MAX_PER_ROOT
            });
            finds.push(find);
            *self = finds.into();
        }
        wanted
    }

    /// Keeps the best of both. Any order of merging gives the same archive.
    pub fn merge(&mut self, other: Self) {
        *self = [std::mem::take(&mut self.0), other.0].concat().into();
    }

    /// The allowed finds: the best, and then each time the best after a cost for being like those
    /// before it.
    pub fn varied(&self, allowed: impl Fn(&Find) -> bool) -> impl Iterator<Item = &Find> {
        let mut ids = HashSet::new();
        let mut waiting: Vec<_> = (self.0.iter())
            .filter(|find| allowed(find) && ids.insert(&find.id))
            .map(|find| Unlisted { find, nearest: UNLIKE, same_niche: 0.0, same_root: 0.0 })
            .collect();
        (1..).map_while(move |place| {
            let worth = |index: &usize| waiting[*index].worth(place);
            let best = (0..waiting.len()).rev().max_by(|a, b| worth(a).total_cmp(&worth(b)))?;
            let chosen = waiting.remove(best).find;
            for Unlisted { find, nearest, same_niche, same_root } in &mut waiting {
                *nearest = nearest.min(find.traits.shape_distance(&chosen.traits));
                *same_niche += f64::from(find.niche == chosen.niche);
                *same_root += f64::from(find.root == chosen.root);
            }
            Some(chosen)
        })
    }
}

/// A find's similarity to those listed so far.
struct Unlisted<'a> {
    find: &'a Find,
    nearest: f64,
    same_niche: f64,
    same_root: f64,
}

impl Unlisted<'_> {
    fn worth(&self, place: u32) -> f64 {
        f64::from(self.find.fitness)
            - SIMILARITY_COST * (1.0 - self.nearest / UNLIKE)
            - NICHE_COST * self.same_niche / f64::from(place)
            - ROOT_COST * self.same_root
    }
}

/// The MAP-Elites cell of a flame, out of 10,206.
fn cell(traits: &Traits) -> u32 {
    let level = |value: f32, [low, high]: [f32; 2]| u32::from(value > low) + u32::from(value > high);
    let hue = (traits.yellow.atan2(traits.red) / std::f32::consts::TAU + 0.5) * 6.0;
    let tint = if traits.red.hypot(traits.yellow) < 0.2 { 6 } else { hue as u32 % 6 };
    let levels = [
        level(traits.key, [0.3, 0.55]),
        level(traits.black, [0.03, 0.25]),
        level(traits.coverage, [0.5, 0.75]),
        level(traits.detail, [0.26, 0.36]),
        level(traits.flow, [0.35, 0.47]),
        level(traits.radial, [0.28, 0.55]),
    ];
    levels.into_iter().fold(tint * 2 + u32::from(traits.mirror > 0.75), |cell, level| cell * 3 + level)
}
