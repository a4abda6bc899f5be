//! The search's finds, as the population offers them.

use engine::genome::Genome;

use super::error::Result;
use super::finds::Index;
use super::population::Population;
use crate::evolve::archive::{Archive, Find, varied};
use crate::evolve::groups::{Group, grouped};

impl Population {
    /// Up to `count` of the search's finds, the best first and unlike each other. Those rated 1
    /// or 2 are left out.
    pub fn found(&mut self, count: usize) -> Result<Vec<String>> {
        self.found_where(count, |_| true)
    }

    /// As [`Self::found`], among some of the finds.
    pub fn found_where(&mut self, count: usize, allowed: impl Fn(&Find) -> bool) -> Result<Vec<String>> {
        let finds = self.offered()?;
        self.pinned.clear();
        Ok(self.pin(varied(finds.iter().filter(|find| allowed(find))).map(|find| &find.id), count))
    }

    /// All the finds, in groups. Their genomes are not read.
    pub fn map(&mut self) -> Result<Vec<Group>> {
        self.map_where(|_| true)
    }

    /// These finds, in groups.
    pub fn map_of(&mut self, ids: &[String]) -> Result<Vec<Group>> {
        self.map_where(|id| ids.contains(id))
    }

    fn map_where(&mut self, is_shown: impl Fn(&String) -> bool) -> Result<Vec<Group>> {
        let finds = self.offered()?;
        let runs = || finds.iter().map(|find| find.run);
        let latest_run = runs().max().filter(|_| runs().max() > runs().min());
        Ok(grouped(&Vec::from_iter(finds.iter().filter(|find| is_shown(&find.id))), latest_run))
    }

    /// All the finds but those rated 1 or 2, the fittest first.
    pub fn offered(&mut self) -> Result<Vec<Find>> {
        if self.finds.is_outdated() {
            // Saving the new measurements only spares time later, so a folder that cannot be written is fine.
            self.update_finds(|_| (), |_| None).ok();
        }
        let mut finds = self.finds.read(&mut self.journal.warnings)?.archive.into_finds();
        finds.retain(|find| !self.history().dislikes(&find.id));
        Ok(finds)
    }

    /// The first `count` of these finds that can be read. They stay readable even if a search evicts them.
    pub fn pin<'a>(&mut self, ids: impl Iterator<Item = &'a String>, count: usize) -> Vec<String> {
        let mut pinned = |id: &&String| {
            let genome = self.finds.genome(id, &mut self.journal.warnings);
            self.pinned.extend(genome.map(|genome| ((*id).clone(), genome)));
            self.pinned.contains_key(*id)
        };
        ids.filter(&mut pinned).take(count).cloned().collect()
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
