//! What went wrong with a file, and where.

use std::fmt;
use std::path::{Path, PathBuf};

use super::text::{plain, printable};

pub(super) const NO_FLAME: &str =
    "there is no flame in it; flames are RON, flam3 XML, JSON, or a PNG with its genome";

/// Why a file, or one flame in it, could not be read.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ReadError {
    path: Option<PathBuf>,
    /// The file within the archive at `path`, or nothing.
    member: String,
    line: Option<usize>,
    cause: String,
}

impl ReadError {
    pub(crate) fn new(cause: impl fmt::Display) -> Self {
        Self { path: None, member: String::new(), line: None, cause: cause.to_string() }
    }

    pub(crate) fn at(line: usize, cause: impl fmt::Display) -> Self {
        Self { line: Some(line), ..Self::new(cause) }
    }

    #[must_use]
    #[doc(hidden)]
    pub fn in_file(self, path: &Path) -> Self {
        Self { path: Some(path.to_owned()), ..self }
    }

    /// Whether the file holds something other than flames, as against damaged ones.
    #[doc(hidden)]
    pub fn is_other_content(&self) -> bool {
        self.cause == NO_FLAME
    }

    #[must_use]
    pub(crate) fn in_member(self, name: &str) -> Self {
        Self { member: printable(name), ..self }
    }

    #[must_use]
    pub(crate) fn on_line(self, line: usize) -> Self {
        Self { line: Some(line), ..self }
    }
}

impl fmt::Display for ReadError {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        let path = self.path.as_ref().map(|path| path.display().to_string());
        let member = Some(self.member.clone()).filter(|member| !member.is_empty());
        let line = self.line.map(|line| format!("line {line}"));
        let place = Vec::from_iter([path, member, line].into_iter().flatten()).join(", ");
        let colon = if place.is_empty() { "" } else { ": " };
        write!(formatter, "{}{colon}{}", plain(&place), printable(&self.cause))
    }
}

impl std::error::Error for ReadError {}
