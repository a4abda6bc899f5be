//! The search's archive on disk: an index, and a genome file for each find.
//!
//! Finds are replaced all the time, so they stay out of the append-only journal. An update writes the
//! new genomes, replaces the index atomically, and then deletes what the index does not name. A crash at
//! any point leaves a complete archive.

use std::collections::HashSet;
use std::fs;
use std::path::PathBuf;

use engine::genome::Genome;
use rayon::prelude::*;
use serde::{Deserialize, Serialize};

use super::FORMAT;
use super::content::{ContentStore, entries, write_file};
use super::error::{Naming, Result, StoreError};
use super::lock::Lock;
use crate::evolve::archive::{Archive, Find, Niche};
use crate::judge::{self, Traits};

#[derive(Clone, Debug)]
pub struct Finds {
    folder: PathBuf,
    pub genomes: ContentStore,
}

#[derive(Default, Serialize, Deserialize)]
pub struct Index {
    format: u32,
    /// The version of the measurements that the finds' traits come from.
    #[serde(default)]
    measures: u32,
    /// How many searches have begun here. Each draws other candidates, whatever its seed.
    pub runs: u64,
    #[serde(rename = "finds")]
    pub archive: Archive,
}

/// What an index says of itself.
#[derive(Deserialize)]
struct Header {
    format: u32,
    #[serde(default)]
    measures: u32,
}

impl Index {
    pub fn begin_run(&mut self) {
        self.runs = self.runs.wrapping_add(1);
    }
}

impl Finds {
    pub fn at(folder: PathBuf) -> Self {
        Self { genomes: ContentStore::at(folder.clone()), folder }
    }

    fn index_path(&self) -> PathBuf {
        self.folder.join("archive.json")
    }

    /// Needs no lock, but a search may have evicted a find by the time its genome is asked for.
    pub fn read(&self, warnings: &mut Vec<String>) -> Result<Index> {
        let path = self.index_path();
        let Some(text) = fs::read(&path).reading_if_there(&path)? else { return self.rebuild() };
        if let Ok(Header { format, .. }) = serde_json::from_slice(&text)
            && format > FORMAT
        {
            return Err(StoreError::Newer { path, format });
        }
        match serde_json::from_slice::<Index>(&text) {
            Ok(index) if index.measures == Traits::VERSION => Ok(index),
            Ok(index) => {
                let measure = |find: &Find| judge::traits(&self.genomes.get(&find.id).ok()?);
                Ok(Index { archive: index.archive.measured_again(measure), ..index })
            }
            Err(cause) => {
                warnings
                    .push(format!("{} is damaged ({cause}), so the finds were judged again", path.display()));
                self.rebuild()
            }
        }
    }

    /// Whether [`Self::read`] has to measure the finds again, which it does until they are next saved.
    pub fn is_outdated(&self) -> bool {
        let header =
            fs::read(self.index_path()).ok().and_then(|text| serde_json::from_slice::<Header>(&text).ok());
        header.is_some_and(|header| header.measures != Traits::VERSION)
    }

    fn rebuild(&self) -> Result<Index> {
        let judge_again = |id: String| {
            let genome = self.genomes.get(&id).ok()?;
            let traits = judge::traits(&genome)?;
            let niche = Niche { origin: genome.lineage.family, scope: String::new() };
            Some(Find {
                root: id.clone(),
                id,
                niche,
                fitness: traits.quality() as f32,
                traits,
                ..Find::default()
            })
        };
        let finds: Vec<_> = self.genomes.ids()?.into_par_iter().filter_map(judge_again).collect();
        Ok(Index { archive: finds.into(), ..Index::default() })
    }

    /// Changes the index as it now is on disk. `genome` supplies the finds that have no file yet;
    /// one that it cannot supply is dropped.
    pub fn update(
        &self,
        change: impl FnOnce(&mut Index),
        genome: impl Fn(&str) -> Option<Genome>,
        warnings: &mut Vec<String>,
    ) -> Result<Index> {
        let lock = self.folder.join("archive.lock");
        let _lock = Lock::to_write(&lock)?;
        let mut index = Index { format: FORMAT, measures: Traits::VERSION, ..self.read(warnings)? };
        change(&mut index);
        let mut stored = Vec::new();
        for find in index.archive.finds() {
            if !self.genomes.has(&find.id) {
                let Some(genome) = genome(&find.id) else { continue };
                self.genomes.put_as(&find.id, &genome)?;
            }
            stored.push(find.clone());
        }
        index.archive = stored.into();
        let path = self.index_path();
        write_file(&path, &serde_json::to_vec(&index).map_err(Into::into).writing(&path)?)?;

        let named: HashSet<_> = index.archive.finds().iter().map(|find| find.id.as_str()).collect();
        for evicted in self.genomes.ids()?.iter().filter(|id| !named.contains(id.as_str())) {
            self.genomes.remove(evicted)?;
        }
        // Under the lock, a temporary file can only be a dead writer's.
        for file in [entries(&self.folder)?, self.genomes.files()?].concat() {
            if file.extension().is_some_and(|extension| extension == "part") {
                fs::remove_file(&file).writing(&file)?;
            }
        }
        Ok(index)
    }

    /// A find's genome, with a warning if it is damaged and none if it has just been evicted.
    pub fn genome(&self, id: &str, warnings: &mut Vec<String>) -> Option<Genome> {
        match self.genomes.get(id) {
            Ok(genome) => return Some(genome),
            Err(StoreError::Unknown(_)) => {}
            Err(damage) => warnings.push(damage.to_string()),
        }
        None
    }
}
