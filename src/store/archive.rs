//! The search's archive: the best flame of each kind of look (MAP-Elites). Touches no file.
//!
//! With one grid of looks for all, whichever family scores most easily takes every cell overnight.
//! So each line of descent has its own grid, and when the archive is full the lines keep equally
//! many. Within a line, one lucky founder would do the same with its turned and recoloured
//! children, which no measure of looks tells from strangers; so each clan keeps only a few.

use std::cmp::Ordering;
use std::collections::{HashMap, HashSet};

use serde::{Deserialize, Serialize};

use crate::judge::{SAME_LOOK, Traits};

/// The most finds kept.
pub const CAPACITY: usize = 1000;
/// The most finds kept that descend from one founder.
pub const CLAN_SIZE: usize = 3;
/// Closer in shape than this, one find of a clan is a variant of the other.
const SAME_SHAPE: f64 = 2.0 * SAME_LOOK;
/// From this far apart in shape, two finds no longer remind one of each other.
const UNLIKE: f64 = 4.5 * SAME_LOOK;
/// What it costs a find, in merit, to have the shape of one listed earlier.
const LIKENESS_COST: f64 = 0.4;
/// What it costs a find to come of a line that makes up all of the list so far.
const LINE_COST: f64 = 1.0;
/// What it costs a find for each of its clan that is listed earlier.
const CLAN_COST: f64 = 0.3;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Find {
    pub id: String,
    pub line: Line,
    /// The id of the founder that it takes after, and how many steps of breeding it is from there.
    pub clan: String,
    pub steps: u32,
    /// What it is ranked by.
    pub merit: f32,
    pub traits: Traits,
}

/// A line of descent.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord, Serialize, Deserialize)]
pub struct Line {
    /// Its founder's family, or the id of the flame that the search began from.
    pub origin: String,
    /// How the search was narrowed; empty if it was not.
    pub scope: String,
}

impl Find {
    fn best_first(&self, other: &Self) -> Ordering {
        other.merit.total_cmp(&self.merit).then_with(|| (&self.id, &self.line).cmp(&(&other.id, &other.line)))
    }

    fn competes_with(&self, other: &Self) -> bool {
        (self.line == other.line && self.traits.cell() == other.traits.cell())
            || (self.clan == other.clan && self.traits.shape_distance(&other.traits) < SAME_SHAPE)
            || self.traits.distance(&other.traits) < SAME_LOOK
    }
}

/// Always in order of merit.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(from = "Vec<Find>")]
pub struct Archive(Vec<Find>);

impl From<Vec<Find>> for Archive {
    fn from(mut finds: Vec<Find>) -> Self {
        finds.sort_by(Find::best_first);
        let mut cells = HashSet::new();
        let mut lengths = HashMap::new();
        // Each cell's best, as its rank within its line and its place among all.
        let mut elites: Vec<(usize, usize)> = Vec::new();
        for (place, find) in finds.iter().enumerate() {
            if cells.insert((&find.line, find.traits.cell())) {
                let length = lengths.entry(&find.line).or_insert(0);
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

    /// Whether a find beats the holder of its cell and all like it, and there is room for it.
    pub fn wants(&self, find: &Find) -> bool {
        let better = &self.0[..self.0.partition_point(|held| held.merit >= find.merit)];
        better.iter().filter(|held| held.clan == find.clan).count() < CLAN_SIZE
            && !better.iter().any(|held| held.competes_with(find))
            && self.has_room(find, better)
    }

    /// In a full archive, the last of the longest line is the one to go.
    fn has_room(&self, find: &Find, better: &[Find]) -> bool {
        if self.0.len() < CAPACITY {
            return true;
        }
        let mut lengths = HashMap::new();
        let ranks = self.0.iter().enumerate().map(|(place, held)| {
            (*lengths.entry(&held.line).and_modify(|length| *length += 1).or_insert(0), place)
        });
        let rank = better.iter().filter(|held| held.line == find.line).count();
        ranks.max() >= Some((rank, better.len()))
    }

    /// Takes a find in place of those that it beats, if it is wanted.
    pub fn offer(&mut self, find: Find) -> bool {
        let wanted = self.wants(&find);
        if wanted {
            let mut finds = std::mem::take(&mut self.0);
            finds.retain(|held| !held.competes_with(&find));
            let mut kin = 0;
            finds.retain(|held| {
                kin += usize::from(held.clan == find.clan);
                held.clan != find.clan || kin < CLAN_SIZE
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
            .map(|find| Unlisted { find, nearest: UNLIKE, of_line: 0.0, of_clan: 0.0 })
            .collect();
        (1..).map_while(move |place| {
            let worth = |index: &usize| waiting[*index].worth(place);
            let best = (0..waiting.len()).rev().max_by(|a, b| worth(a).total_cmp(&worth(b)))?;
            let chosen = waiting.remove(best).find;
            for Unlisted { find, nearest, of_line, of_clan } in &mut waiting {
                *nearest = nearest.min(find.traits.shape_distance(&chosen.traits));
                *of_line += f64::from(find.line == chosen.line);
                *of_clan += f64::from(find.clan == chosen.clan);
            }
            Some(chosen)
        })
    }
}

/// How a find stands against those listed so far.
struct Unlisted<'a> {
    find: &'a Find,
    nearest: f64,
    of_line: f64,
    of_clan: f64,
}

impl Unlisted<'_> {
    fn worth(&self, place: u32) -> f64 {
        f64::from(self.find.merit)
            - LIKENESS_COST * (1.0 - self.nearest / UNLIKE)
            - LINE_COST * self.of_line / f64::from(place)
            - CLAN_COST * self.of_clan
    }
}
