//! Taking one population into another: in any order, and twice without harm.

use std::collections::{BTreeSet, HashMap, HashSet};
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use super::error::{Result, StoreError};
use super::event::Event;
use super::finds::Index;
use super::history::{TimedFlag, TimedRating};
use super::population::Population;

/// How much was new.
#[derive(Debug, Default, PartialEq)]
pub struct Merged {
    pub genomes: usize,
    pub ratings: usize,
    pub finds: usize,
}

/// Their flags that are later than ours, the oldest first: each one's time, its flame, and whether it is on.
fn later_flags(
    ours: Option<&HashMap<String, TimedFlag>>,
    theirs: &HashMap<String, TimedFlag>,
) -> impl Iterator<Item = (u64, String, bool)> + use<> {
    let later = theirs.iter().filter(|&(id, flag)| ours.and_then(|ours| ours.get(id)) < Some(flag));
    later.map(|(id, flag)| (flag.at, id.clone(), flag.is_on)).collect::<BTreeSet<_>>().into_iter()
}

impl Population {
    /// Copies the other's genomes, ratings, names, sets, removals, finds and palettes, and leaves it as it is. Of two
    /// ratings or names of a flame the later stands. Generations are each population's own.
    /// `progress` is told the share done.
    pub fn merge(&mut self, mut other: Population, progress: impl Fn(f64) + Sync) -> Result<Merged> {
        if !other.journal.exists() {
            return Err(StoreError::NoPopulation(other.folder().to_owned()));
        }
        self.journal.warnings.extend(other.take_warnings());
        // Read first, so that a newer format is refused before anything is copied.
        let theirs = other.finds.read(&mut self.journal.warnings)?;
        let ours = self.finds.read(&mut Vec::new())?.archive;
        self.prepare_to_write()?;

        // Copy the genomes.
        let mut merged = Merged::default();
        let ids = other.genomes.ids()?;
        let kept: HashSet<_> = other.kept().into_iter().collect();
        let is_marked = |id: &&String| other.rating(id) > 0 || kept.contains(*id);
        let steps = ids.len() + ids.iter().filter(is_marked).count();
        let done = AtomicUsize::new(0);
        let step = || progress((done.fetch_add(1, Relaxed) + 1) as f64 / steps as f64);
        for id in &ids {
            match other.genomes.get(id) {
                Ok(genome) => merged.genomes += usize::from(self.genomes.put_as(id, &genome)?),
                Err(damage) => self.journal.warnings.push(damage.to_string()),
            }
            step();
        }

        // Flush those that the journal will name, including any that an interrupted merge copied.
        let marked: Vec<_> =
            ids.iter().filter(is_marked).filter(|id| self.genomes.has(id)).cloned().collect();
        self.genomes.flush_all(&marked, step)?;

        // Take the later ratings, names, sets and removals.
        self.journal.append(|history| {
            let mut later: Vec<_> = (other.history().ratings.iter())
                .filter(|&(id, mark)| history.ratings.get(id) < Some(mark))
                .map(|(id, mark)| (mark, id))
                .collect();
            later.sort_unstable();
            merged.ratings = later.len();
            let event = |(mark, id): (&TimedRating, &String)| Event::Merge {
                id: id.clone(),
                rating: mark.rating,
                at: mark.at,
            };
            let mut names: Vec<_> = other.history().names.iter().collect();
            names.retain(|&(id, named)| history.names.get(id) < Some(named));
            names.sort_unstable();
            let names = names.into_iter().map(|(id, named)| Event::Name {
                id: id.clone(),
                name: named.name.clone(),
                at: named.at,
            });
            let mut marks: Vec<_> = names.collect();
            for (set, flags) in &other.history().sets {
                let joined = later_flags(history.sets.get(set), flags);
                marks.extend(joined.map(|(at, id, member)| Event::Set { set: set.clone(), id, member, at }));
            }
            let removed = later_flags(Some(&history.removed), &other.history().removed);
            marks.extend(removed.map(|(at, id, removed)| Event::Remove { id, removed, at }));
            later
                .into_iter()
                .map(event)
                .chain(marks.into_iter().map(|mark| Event::Copied(mark.into())))
                .collect()
        })?;

        // Join the archives.
        let warnings = &mut self.journal.warnings;
        let mut finds = theirs.archive.finds().to_vec();
        let mut genomes = HashMap::new();
        finds.retain(|find| {
            other
                .finds
                .genome(&find.id, warnings)
                .map(|genome| genomes.insert(find.id.clone(), genome))
                .is_some()
        });
        if !finds.is_empty() {
            let change = |index: &mut Index| {
                index.runs = index.runs.max(theirs.runs);
                index.archive.merge(finds.into());
            };
            let joined = self.update_finds(change, |id| genomes.get(id).cloned())?.archive;
            let held: HashSet<_> = ours.finds().iter().map(|find| &find.id).collect();
            merged.finds = joined.finds().iter().filter(|find| !held.contains(&find.id)).count();
        }

        self.merge_palettes(&other)?;
        Ok(merged)
    }
}
