//! Errors of a population, worded for the user.

use std::io;
use std::path::{Path, PathBuf};

use engine::format::WriteError;

use super::FORMAT;

#[derive(Debug, thiserror::Error)]
pub enum StoreError {
    #[error("there is no home folder to keep the population in")]
    NoHome,
    #[error(
        "{} is in format {format}, and this flamebreed reads up to format {FORMAT}; \
         nothing was changed: upgrade flamebreed to open it",
        path.display()
    )]
    Newer { path: PathBuf, format: u32 },
    #[error("cannot read {}: {cause}", path.display())]
    Read { path: PathBuf, cause: io::Error },
    #[error("cannot write {}: {cause}; what was saved before is safe", path.display())]
    Write { path: PathBuf, cause: io::Error },
    #[error("{0}; what was saved before is safe")]
    Save(WriteError),
    #[error("{} is damaged: {cause}", path.display())]
    Damaged { path: PathBuf, cause: String },
    #[error("another program has held {} for too long; is one suspended?", .0.display())]
    Busy(PathBuf),
    #[error("the population has no flame {0}")]
    Unknown(String),
    #[error("several flames have an id that starts with {0}; give more of it")]
    Ambiguous(String),
    #[error("several flames are called {name}: {}; give one of those ids", ids.join(", "))]
    SharedName { name: String, ids: Vec<String> },
    #[error("the population has no set {name}; {}", if known.is_empty() { "it has none".into() } else { format!("it has {}", known.join(", ")) })]
    UnknownSet { name: String, known: Vec<String> },
    #[error("a set needs a name")]
    NoSetName,
    #[error("{} holds no population", .0.display())]
    NoPopulation(PathBuf),
    #[error("no new flame passed the screening: {0}")]
    NothingPassed(String),
    #[error("a rating is from 1 to 5, or 0 to clear it, not {0}")]
    Rating(u8),
    #[error("a name can have at most {0} characters")]
    LongName(usize),
    #[error("the program has died twice while rendering {0}, so it is not tried again; try a smaller size")]
    RenderKeepsDying(String),
}

pub type Result<T> = std::result::Result<T, StoreError>;

/// Names the file in an error of the operating system.
pub(super) trait Naming<T> {
    fn reading(self, path: &Path) -> Result<T>;
    /// A file that is not there is `None`.
    fn reading_if_there(self, path: &Path) -> Result<Option<T>>;
    fn writing(self, path: &Path) -> Result<T>;
}

impl<T> Naming<T> for io::Result<T> {
    fn reading(self, path: &Path) -> Result<T> {
        self.map_err(|cause| StoreError::Read { path: path.to_owned(), cause })
    }

    fn reading_if_there(self, path: &Path) -> Result<Option<T>> {
        match self {
            Err(cause) if cause.kind() == io::ErrorKind::NotFound => Ok(None),
            result => result.map(Some).reading(path),
        }
    }

    fn writing(self, path: &Path) -> Result<T> {
        self.map_err(|cause| StoreError::Write { path: path.to_owned(), cause })
    }
}
