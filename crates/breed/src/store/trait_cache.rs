//! A cache of flames' traits, so that taste can learn from every rating without rendering every flame
//! again. It can be deleted at any time, and failing to write it is no error.

use std::collections::HashMap;
use std::fs::{self, File};
use std::io::{self, BufRead, BufReader, Write};
use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard, PoisonError};

use engine::genome::{Genome, Lineage};
use rayon::prelude::*;
use serde::{Deserialize, Serialize};

use super::history::distinct;
use crate::judge::{self, Traits};

/// After a large merge the cache catches up over several generations, instead of stalling one.
pub const MEASURED_AT_ONCE: usize = 500;

#[derive(Serialize, Deserialize)]
struct Record {
    id: String,
    operator: String,
    family: String,
    style: String,
    traits: Traits,
}

pub struct TraitCache {
    path: PathBuf,
    loaded: bool,
    known: HashMap<String, (Traits, Lineage)>,
}

impl TraitCache {
    pub fn at(folder: &Path) -> Self {
        // Another version may measure differently.
        let path = folder.join(format!("traits-{}-{}.jsonl", env!("CARGO_PKG_VERSION"), Traits::VERSION));
        Self { path, loaded: false, known: HashMap::new() }
    }

    pub fn get(&self, id: &str) -> Option<&(Traits, Lineage)> {
        self.known.get(id)
    }

    /// Locks the cache, once the first of these flames that it lacks have been measured.
    pub fn holding<'a, 'c>(
        cache: &'c Mutex<Self>,
        ids: impl Iterator<Item = &'a String>,
        genome: impl Fn(&str) -> Option<Genome> + Sync,
    ) -> MutexGuard<'c, Self> {
        // The lock is not held while measuring, since a thread that waits in rayon runs other jobs.
        let lock = || cache.lock().unwrap_or_else(PoisonError::into_inner);
        let missing = lock().missing(ids);
        let measured = Self::measure(missing, genome);
        let mut cache = lock();
        cache.add(measured);
        cache
    }

    /// The first of these flames that are not known yet.
    fn missing<'a>(&mut self, ids: impl Iterator<Item = &'a String>) -> Vec<String> {
        if !std::mem::replace(&mut self.loaded, true)
            && let Ok(file) = File::open(&self.path)
        {
            let lines = BufReader::new(file).split(b'\n').map_while(Result::ok);
            self.remember(lines.filter_map(|line| serde_json::from_slice(&line).ok()));
        }
        distinct(ids.filter(|id| !self.known.contains_key(*id)).take(MEASURED_AT_ONCE))
    }

    fn measure(ids: Vec<String>, genome: impl Fn(&str) -> Option<Genome> + Sync) -> Vec<Record> {
        let measure = |id: String| {
            let genome = genome(&id)?;
            let traits = judge::traits(&genome)?;
            let Lineage { operator, family, style, .. } = genome.lineage;
            Some(Record { id, operator, family, style, traits })
        };
        ids.into_par_iter().filter_map(measure).collect()
    }

    fn add(&mut self, records: Vec<Record>) {
        if !records.is_empty() {
            let _ = self.append(&records);
        }
        self.remember(records);
    }

    fn remember(&mut self, records: impl IntoIterator<Item = Record>) {
        self.known.extend(records.into_iter().map(|Record { id, operator, family, style, traits }| {
            (id, (traits, Lineage { operator, family, style, parents: Vec::new() }))
        }));
    }

    fn append(&self, records: &[Record]) -> io::Result<()> {
        let mut text = Vec::new();
        for record in records {
            // The break comes first, to end any line that a crash left open.
            text.push(b'\n');
            serde_json::to_writer(&mut text, record)?;
        }
        fs::create_dir_all(self.path.parent().unwrap_or(&self.path))?;
        File::options().create(true).append(true).open(&self.path)?.write_all(&text)
    }
}
