//! The unattended search: draw candidates, judge them, and keep what is both good and new.
//!
//! Candidates are judged in batches, each from a random stream addressed by its number, so the
//! result does not depend on the threads. Finds are saved every few seconds into the archive as it
//! then is on disk, which lets several searches and the grid share one population.

mod champions;
mod explorer;
mod settings;
mod tally;
#[cfg(test)]
mod tests;

use std::collections::HashSet;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

use explorer::Explorer;
pub use settings::SearchSettings;
pub use tally::Tally;

use crate::evolve::archive::Find;
use crate::store::{Index, Population, StoreError};

/// The most work that a crash can lose. At first, when finds come fastest, saves are closer.
const SAVE_EVERY: Duration = Duration::from_secs(3);
/// The fewest candidates judged between one change of the archive and the next. A change compares every two finds,
/// so a large archive gets more.
const BATCH: u64 = 128;

/// The search ends at whichever comes first; with neither, only when it is stopped.
#[derive(Clone, Copy, Debug, Default)]
pub struct Budget {
    pub time: Option<Duration>,
    pub candidates: Option<u64>,
}

impl Budget {
    /// The share of it that is used, if it has an end.
    pub fn spent(&self, tally: &Tally) -> Option<f64> {
        let time = self.time.map(|time| tally.elapsed.div_duration_f64(time));
        let candidates = self.candidates.map(|count| tally.tried as f64 / count as f64);
        // `min` also makes a budget of nothing, 0 over 0, a spent one.
        time.into_iter().chain(candidates).map(|share| share.min(1.0)).reduce(f64::max)
    }
}

/// Searches until the budget is spent or `stop` is set, reporting after each batch.
pub fn search(
    population: &mut Population,
    search_settings: &SearchSettings,
    budget: Budget,
    stop: &AtomicBool,
    mut report: impl FnMut(&Tally),
) -> Result<Tally, StoreError> {
    let start = Instant::now();
    let mut explorer =
        Explorer::new(search_settings, population.update_finds(Index::begin_run, |_| None)?.runs);
    let mut taught = None;
    let mut saved: Option<Instant> = None;
    // The ids of the finds that it has taken from the disk, or saved there.
    let mut shared = HashSet::new();
    let is_over = || stop.load(Ordering::Relaxed) || budget.time.is_some_and(|time| start.elapsed() >= time);
    loop {
        explorer.tally.elapsed = start.elapsed();
        let done = stop.load(Ordering::Relaxed) || budget.spent(&explorer.tally) == Some(1.0);
        if done || saved.is_none_or(|time| time.elapsed() >= SAVE_EVERY.min(time - start)) {
            save(&mut explorer, &shared, population)?;
            population.refresh()?;
            if taught.replace(population.revision()) != Some(population.revision()) {
                learn(&mut explorer, population)?;
            }
            shared = explorer.finds().iter().map(|find| find.id.clone()).collect();
            saved = Some(Instant::now());
        }
        report(&explorer.tally);
        if done {
            return Ok(explorer.tally);
        }
        let batch = BATCH.max(explorer.finds().len() as u64 / 5);
        explorer.explore(
            budget.candidates.map_or(batch, |count| batch.min(count - explorer.tally.tried)),
            is_over,
        );
    }
}

/// A three-way merge: the archive keeps what this search and any other have added since `shared`, and loses what
/// either has dropped.
fn save(
    explorer: &mut Explorer,
    shared: &HashSet<String>,
    population: &mut Population,
) -> Result<(), StoreError> {
    if shared.is_empty() && explorer.finds().is_empty() {
        return Ok(());
    }
    let merge = |index: &mut Index| {
        let (ours, mut finds): (Vec<_>, Vec<_>) =
            (std::mem::take(&mut index.archive).into_finds().into_iter())
                .partition(|find| shared.contains(&find.id) && explorer.covers(find));
        let stored: HashSet<_> = ours.iter().map(|find| &find.id).collect();
        let is_wanted = |find: &&Find| stored.contains(&find.id) || !shared.contains(&find.id);
        finds.extend(explorer.finds().iter().filter(is_wanted).cloned());
        index.archive = finds.into();
    };
    let index = population.update_finds(merge, |id| explorer.genome(id).cloned())?;
    explorer.adopt(index.archive, |id| population.genome(id).ok());
    Ok(())
}

/// Reloads the user's taste, and recomputes the finds' fitness with it.
fn learn(explorer: &mut Explorer, population: &mut Population) -> Result<(), StoreError> {
    explorer.adopt_taste(&crate::plan::taste(population));
    let archive = population.rescore_finds(|find, genome| explorer.fitness(&find.traits, genome))?;
    explorer.adopt(archive, |id| population.genome(id).ok());
    Ok(())
}
