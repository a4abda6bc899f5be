//! Drafts: changes to a flame that were neither kept nor dropped.
//!
//! A draft is replaced many times, so it is a file and not a line of the journal. Each write is atomic.
//! Its writer holds a lock, by which a draft in use is told from one that was left behind.

use std::fs;
use std::path::PathBuf;
use std::sync::Arc;

use engine::format::{decode_text, from_ron, to_ron};
use engine::genome::Genome;

use super::content::{entries, write_file};
use super::error::{Naming, Result, StoreError};
use super::lock::Lock;
use super::population::{Population, now};

#[derive(Clone, Debug, PartialEq)]
pub struct Draft {
    /// The id of the flame that was changed.
    pub original: String,
    pub genome: Arc<Genome>,
    /// What was written in a text editor and is not in the genome.
    pub text: Option<String>,
}

/// A draft's place on the disk. Dropping this leaves the draft for a later run.
pub struct DraftFile {
    /// `drafts/TIME-PROCESS-ORIGINAL.ron`. The text and the lock differ only in their extensions.
    path: PathBuf,
    _lock: Lock,
}

impl DraftFile {
    pub fn save(&self, draft: &Draft) -> Result<()> {
        match &draft.text {
            Some(text) => write_file(&self.path.with_extension("txt"), text.as_bytes())?,
            None => self.remove("txt")?,
        }
        write_file(&self.path, to_ron(&draft.genome).as_bytes())
    }

    pub fn discard(self) -> Result<()> {
        ["ron", "txt", "lock"].into_iter().try_for_each(|extension| self.remove(extension))
    }

    fn remove(&self, extension: &str) -> Result<()> {
        let path = self.path.with_extension(extension);
        if path.exists() { fs::remove_file(&path).writing(&path) } else { Ok(()) }
    }

    /// Nothing if it has just been discarded.
    fn read(&self, original: &str) -> Result<Option<Draft>> {
        let read = |path: &PathBuf| {
            Ok(fs::read(path).reading_if_there(path)?.map(|bytes| decode_text(&bytes).to_string()))
        };
        let Some(ron) = read(&self.path)? else { return Ok(None) };
        let genome = from_ron(&ron)
            .map_err(|cause| StoreError::Damaged { path: self.path.clone(), cause: cause.to_string() })?;
        Ok(Some(Draft {
            original: original.into(),
            genome: genome.into(),
            text: read(&self.path.with_extension("txt"))?,
        }))
    }
}

impl Population {
    /// A place for a new draft of this flame.
    pub fn draft_file(&mut self, original: &str) -> Result<DraftFile> {
        self.keep(original)?;
        let folder = self.folder().join("drafts");
        let mut time = now();
        loop {
            let path = folder.join(format!("{time}-{}-{original}.ron", std::process::id()));
            if !path.with_extension("lock").exists() {
                return Ok(DraftFile { _lock: Lock::to_write(&path.with_extension("lock"))?, path });
            }
            time += 1;
        }
    }

    /// The ids of the flames that have a draft, open or not.
    pub(super) fn drafted(&self) -> Result<Vec<String>> {
        let original = |path: PathBuf| Some(path.file_stem()?.to_str()?.rsplit_once('-')?.1.to_owned());
        Ok(entries(&self.folder().join("drafts"))?.into_iter().filter_map(original).collect())
    }

    /// The drafts that no running program has open, the oldest first: all, or those of one flame.
    /// One that cannot be read costs a warning.
    pub fn abandoned_drafts(&mut self, of: Option<&str>) -> Vec<(DraftFile, Draft)> {
        let mut paths = entries(&self.folder().join("drafts")).unwrap_or_default();
        paths.sort();
        let open = |path: PathBuf| {
            let (_, original) = path.file_name()?.to_str()?.strip_suffix(".ron")?.rsplit_once('-')?;
            if of.is_some_and(|id| id != original) {
                return None;
            }
            let file = DraftFile { _lock: Lock::if_free(&path.with_extension("lock"))?, path: path.clone() };
            let draft = file.read(original).map_err(|error| self.journal.warnings.push(error.to_string()));
            Some((file, draft.ok()??))
        };
        paths.into_iter().filter_map(open).collect()
    }
}
