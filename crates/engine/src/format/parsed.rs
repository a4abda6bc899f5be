//! What a reader found in a text, before any flame is checked.

use super::error::ReadError;
use crate::genome::Genome;

/// Past this many errors, more would only fill the memory.
const MAX_ERRORS: usize = 10_000;

#[derive(Default)]
pub struct Parsed {
    /// In the order of the text.
    pub findings: Vec<Finding>,
    /// Remarks on the text as a whole.
    pub warnings: Vec<String>,
    errors: usize,
}

pub enum Finding {
    /// A flame, the line that it starts on, and the reader's remarks on it.
    Flame {
        line: usize,
        genome: Box<Genome>,
        remarks: Vec<String>,
    },
    Damaged(ReadError),
}

impl Parsed {
    pub fn add(&mut self, line: usize, genome: Genome, remarks: Vec<String>) {
        self.findings.push(Finding::Flame { line, genome: Box::new(genome), remarks });
    }

    pub fn fail(&mut self, error: ReadError) {
        self.errors += 1;
        self.findings.push(Finding::Damaged(error));
    }

    pub fn warn(&mut self, text: String) {
        self.warnings.push(text);
    }

    pub fn has_errors(&self) -> bool {
        self.errors > 0
    }

    /// Whether the reader should stop.
    pub fn is_hopeless(&self) -> bool {
        self.errors > MAX_ERRORS
    }
}
