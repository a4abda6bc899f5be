//! The search's finds, as the population offers them.

use engine::genome::Genome;

use super::error::Result;
use super::finds::Index;
use super::journal::Journal;
use super::population::Population;
use crate::evolve::archive::{Archive, Find};

impl Population {
    /// Up to `count` of the search's finds, the best first and unlike each other. Those rated 1
    /// or 2 are left out.
    pub fn found(&mut self, count: usize) -> Result<Vec<String>> {
        self.found_where(count, |_| true)
    }

    /// As [`Self::found`], among some of the finds.
    pub fn found_where(&mut self, count: usize, allowed: impl Fn(&Find) -> bool) -> Result<Vec<String>> {
        if self.finds.is_outdated() {
            // Saving the new measurements only spares time later, so a folder that cannot be written is fine.
            self.update_finds(|_| (), |_| None).ok();
        }
        let Journal { history, warnings, .. } = &mut self.journal;
        let archive = self.finds.read(warnings)?.archive;
        let found: Vec<_> = (archive.varied(|find| allowed(find) && !history.dislikes(&find.id)))
            .filter_map(|find| Some((find.id.clone(), self.finds.genome(&find.id, warnings)?)))
            .take(count)
            .collect();
        let ids = found.iter().map(|(id, _)| id.clone()).collect();
        self.pinned = found.into_iter().collect();
        Ok(ids)
    }

    /// Recomputes every find's fitness, and drops those whose files are damaged.
    pub fn rescore_finds(&mut self, fitness: impl Fn(&Find, &Genome) -> f32) -> Result<Archive> {
        let (finds, mut warnings) = (self.finds.clone(), Vec::new());
        let revalue = |index: &mut Index| {
            let revalued = index.archive.finds().iter().filter_map(|find| {
                Some(Find { fitness: fitness(find, &finds.genome(&find.id, &mut warnings)?), ..find.clone() })
            });
            index.archive = revalued.collect::<Vec<_>>().into();
        };
        let index = self.update_finds(revalue, |_| None)?;
        self.journal.warnings.extend(warnings);
        Ok(index.archive)
    }

    /// Changes the search's archive, which other programs may be changing too, and returns the
    /// result. `genome` supplies the new finds.
    pub fn update_finds(
        &mut self,
        change: impl FnOnce(&mut Index),
        genome: impl Fn(&str) -> Option<Genome>,
    ) -> Result<Index> {
        self.prepare_to_write()?;
        self.finds.update(change, genome, &mut self.journal.warnings)
    }
}
