//! The flames of a population that look most like one of them.

use super::error::Result;
use super::history::distinct;
use super::population::Population;
use super::trait_cache::TraitCache;
use crate::judge;

impl Population {
    /// The flame itself and then its nearest neighbours, `count` at most. The search's finds are among them.
    pub fn likest(&mut self, id: &str, count: usize) -> Result<Vec<String>> {
        let Some(own) = judge::traits(&self.genome(id)?) else { return Ok(vec![id.to_owned()]) };
        let (archive, ids) = (self.finds.read(&mut self.journal.warnings)?.archive, self.ids()?);
        let cache = TraitCache::holding(&self.trait_cache, ids.iter(), |id| self.genomes.get(id).ok());
        let stored = ids.iter().filter_map(|id| Some((id, &cache.get(id)?.0)));
        let found = archive
            .finds()
            .iter()
            .filter(|find| !self.is_removed(&find.id))
            .map(|find| (&find.id, &find.traits));
        let mut near: Vec<_> =
            stored.chain(found).map(|(id, traits)| (own.shape_distance(traits), id)).collect();
        near.sort_by(|a, b| a.0.total_cmp(&b.0));
        let mut likest = distinct([&id.to_owned()].into_iter().chain(near.iter().map(|(_, id)| *id)));
        likest.truncate(count);
        Ok(likest)
    }
}
