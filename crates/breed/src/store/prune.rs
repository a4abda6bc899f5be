//! Frees the disk of flames that nothing needs.

use std::collections::{BTreeSet, HashSet};

use super::error::Result;
use super::event::Event;
use super::population::Population;

/// The flames of so many generations are kept, from the current one back.
const RECENT: usize = 3;

impl Population {
    /// The stored flames that nothing needs, each with the size of its file.
    ///
    /// A flame is needed if it is rated, named, imported, in a set or in a recent generation, unless it was
    /// removed; if it has a draft or a render; or if it is an ancestor of one that is needed. One that the journal
    /// does not name is left alone too, since another program may be about to name it.
    pub fn unneeded(&self) -> Result<Vec<(String, u64)>> {
        let history = self.history();
        let recent = history
            .line()
            .take(RECENT)
            .flat_map(|generation| generation.flames.iter().chain(&generation.parents));
        let rated = history.ratings.keys().filter(|id| history.rating(id) > 0);
        let mut waiting: Vec<String> =
            recent.chain(rated).chain(&history.imported).cloned().chain(self.kept()).collect();
        waiting.retain(|id| !history.is_removed(id));
        waiting.extend(
            history
                .renders
                .iter()
                .chain(history.failures.iter().map(|(render, _)| render))
                .map(|it| it.id.clone()),
        );
        waiting.extend(self.drafted()?);

        // Add the ancestors.
        let mut needed = HashSet::new();
        while let Some(id) = waiting.pop() {
            if !needed.contains(&id) {
                waiting.extend(self.genomes.get(&id).into_iter().flat_map(|genome| genome.lineage.parents));
                needed.insert(id);
            }
        }
        let shown = history.generations.values().flat_map(|generation| &generation.flames);
        let known: BTreeSet<_> =
            shown.chain(history.removed.keys().filter(|id| history.is_removed(id))).collect();
        let unneeded = known.into_iter().filter(|id| !needed.contains(*id));
        Ok(unneeded.filter_map(|id| Some((id.clone(), self.genomes.metadata(id)?.len()))).collect())
    }

    /// Deletes those of these flames that are still unneeded, and returns how many that was.
    pub fn prune(&mut self, ids: &[String]) -> Result<usize> {
        self.refresh()?;
        let asked: HashSet<_> = ids.iter().collect();
        let ids: Vec<_> =
            self.unneeded()?.into_iter().map(|(id, _)| id).filter(|id| asked.contains(id)).collect();
        // The journal first, so that no generation names a flame that has gone.
        self.journal.append(|_| Vec::from_iter((!ids.is_empty()).then(|| Event::Prune(ids.clone()))))?;
        ids.iter().try_for_each(|id| self.genomes.remove(id))?;
        Ok(ids.len())
    }
}
