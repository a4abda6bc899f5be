//! A content-addressed store: each genome is an immutable file named by a hash of its text.

use std::collections::BTreeSet;
use std::fs::{self, File};
use std::io::Write;
use std::path::{Path, PathBuf};

use engine::format::{from_ron, genome_id, sync, to_ron, write_atomic, write_with};
use engine::genome::Genome;
use rayon::prelude::*;

use super::error::{Naming, Result, StoreError};

/// Files are spread over folders named by this many characters of the id, to keep each listable.
const PREFIX: usize = 2;

/// Flushes that wait together share one commit of the file system's journal.
const FLUSHING_THREADS: usize = 32;

#[derive(Clone, Debug)]
pub struct ContentStore(PathBuf);

impl ContentStore {
    pub fn at(folder: PathBuf) -> Self {
        Self(folder)
    }

    /// Ids come from files and command lines, so anything that could leave the folder is refused.
    fn path(&self, id: &str) -> Result<PathBuf> {
        if !is_id(id) {
            return Err(StoreError::Unknown(id.to_owned()));
        }
        Ok(self.0.join(&id[..PREFIX]).join(format!("{id}.ron")))
    }

    pub fn has(&self, id: &str) -> bool {
        self.path(id).is_ok_and(|path| path.exists())
    }

    pub fn metadata(&self, id: &str) -> Option<fs::Metadata> {
        self.path(id).ok()?.metadata().ok()
    }

    pub fn get(&self, id: &str) -> Result<Genome> {
        let path = self.path(id)?;
        let bytes = fs::read(&path).reading_if_there(&path)?.ok_or_else(|| StoreError::Unknown(id.into()))?;
        from_ron(&String::from_utf8_lossy(&bytes))
            .map_err(|cause| StoreError::Damaged { path, cause: cause.to_string() })
    }

    /// Returns the id. A damaged file of the same flame is mended.
    pub fn put(&self, genome: &Genome) -> Result<String> {
        let id = genome_id(genome);
        self.put_as(&id, genome)?;
        Ok(id)
    }

    /// Stores a flame under an id that it already has. Returns whether it was new here.
    ///
    /// The write is atomic, but not durable until [`Self::flush`]. Syncing twelve unrated flames would
    /// slow every generation.
    pub fn put_as(&self, id: &str, genome: &Genome) -> Result<bool> {
        if self.get(id).is_ok() {
            return Ok(false);
        }
        let text = to_ron(genome);
        write_with(&self.path(id)?, |file| file.write_all(text.as_bytes())).map_err(StoreError::Save)?;
        Ok(true)
    }

    /// Makes a genome's file durable.
    pub fn flush(&self, id: &str) -> Result<()> {
        let path = self.path(id)?;
        flush_file(&path)?;
        // The file, its prefix's folder and the store's own folder may each be new.
        flush_names(&path, 3);
        Ok(())
    }

    /// Makes many files durable, with one flush for each and one for each folder. Calls `flushed` after each file.
    pub fn flush_all(&self, ids: &[String], flushed: impl Fn() + Sync) -> Result<()> {
        let paths = ids.iter().map(|id| self.path(id)).collect::<Result<Vec<_>>>()?;
        let flush = |path: &PathBuf| flush_file(path).map(|()| flushed());
        // The threads only wait for the disk, so there are more of them than cores.
        match rayon::ThreadPoolBuilder::new().num_threads(FLUSHING_THREADS.min(paths.len()).max(1)).build() {
            Ok(pool) => pool.install(|| paths.par_iter().try_for_each(flush))?,
            Err(_) => paths.iter().try_for_each(flush)?,
        }
        let folders: BTreeSet<_> = paths.iter().flat_map(|path| path.ancestors().skip(1).take(3)).collect();
        for folder in folders.into_iter().flat_map(File::open) {
            let _ = sync(&folder);
        }
        Ok(())
    }

    pub fn remove(&self, id: &str) -> Result<()> {
        let path = self.path(id)?;
        if self.has(id) { fs::remove_file(&path).writing(&path) } else { Ok(()) }
    }

    /// Every id, in order.
    pub fn ids(&self) -> Result<Vec<String>> {
        Ok(ids_of(&self.files()?))
    }

    pub fn starting_with(&self, start: &str) -> Result<Vec<String>> {
        let mut ids =
            if is_id(start) { ids_of(&entries(&self.0.join(&start[..PREFIX]))?) } else { Vec::new() };
        ids.retain(|id| id.starts_with(start));
        Ok(ids)
    }

    pub fn files(&self) -> Result<Vec<PathBuf>> {
        let mut files = Vec::new();
        for folder in entries(&self.0)?.iter().filter(|entry| entry.is_dir()) {
            files.extend(entries(folder)?);
        }
        Ok(files)
    }
}

fn flush_file(path: &Path) -> Result<()> {
    // Only Windows needs the right to write, which another user's file may not give.
    let file = File::options().read(true).write(cfg!(windows)).open(path);
    file.and_then(|file| sync(&file)).writing(path)
}

fn ids_of(files: &[PathBuf]) -> Vec<String> {
    let names = files.iter().filter_map(|file| file.file_name()?.to_str()?.strip_suffix(".ron"));
    let mut ids: Vec<_> = names.filter(|id| is_id(id)).map(str::to_owned).collect();
    ids.sort_unstable();
    ids
}

/// Whether it has the form of an id or of an id's start.
pub fn is_id(text: &str) -> bool {
    (PREFIX..=64).contains(&text.len()) && text.bytes().all(|byte| byte.is_ascii_alphanumeric())
}

/// What a folder holds; nothing if it is not there.
pub fn entries(folder: &Path) -> Result<Vec<PathBuf>> {
    let listing = fs::read_dir(folder).reading_if_there(folder)?;
    listing.into_iter().flatten().map(|entry| Ok(entry.reading(folder)?.path())).collect()
}

/// Writes all of a file or none of it, making its folder if need be.
pub fn write_file(path: &Path, bytes: &[u8]) -> Result<()> {
    write_atomic(path, bytes).map_err(StoreError::Save)
}

/// Puts a file's entry in its folder on the disk, and that folder's in its own, up to `levels` folders,
/// where the platform has a way to.
pub fn flush_names(path: &Path, levels: usize) {
    let path = std::path::absolute(path).unwrap_or_else(|_| path.to_owned());
    for folder in path.ancestors().skip(1).take(levels).flat_map(File::open) {
        let _ = sync(&folder);
    }
}
