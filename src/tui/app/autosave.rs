//! Keeps a draft in the population of the changes that a screen has not kept yet.

use std::time::{Duration, Instant};

use anyhow::Context;
use breed::store::{Draft, DraftFile};

use super::App;

/// A change waits this long for more, so that a held key does not write a file each time.
const DELAY: Duration = Duration::from_millis(500);

#[derive(Default)]
pub struct Autosave {
    draft: Option<Draft>,
    file: Option<DraftFile>,
    /// When to write `draft`, if it is not on the disk.
    due: Option<Instant>,
    has_failed: bool,
}

impl Autosave {
    /// Goes on with a draft from an earlier run.
    pub fn resuming(file: DraftFile, draft: Draft) -> Self {
        Self { draft: Some(draft), file: Some(file), ..Self::default() }
    }

    pub fn next_tick(&self) -> Option<Duration> {
        self.due.map(|time| time.saturating_duration_since(Instant::now()))
    }
}

impl App {
    /// Takes the changes as they stand, and writes them when they are due or `at_once`. With none, the
    /// draft is discarded.
    pub fn save_draft(&mut self, changes: Option<Draft>, at_once: bool) {
        let original = |draft: &Option<Draft>| draft.as_ref().map(|draft| draft.original.clone());
        if original(&changes) != original(&self.autosave.draft) {
            let discarded = std::mem::take(&mut self.autosave).file.map_or(Ok(()), DraftFile::discard);
            self.report(discarded.map_err(Into::into));
        }
        if changes != self.autosave.draft {
            self.autosave.draft = changes;
            self.autosave.due.get_or_insert(Instant::now() + DELAY);
        }
        if self.autosave.due.take_if(|time| at_once || *time <= Instant::now()).is_some() {
            let written = self.write_draft();
            // Saying so after every key would hide the screen's own advice.
            if !std::mem::replace(&mut self.autosave.has_failed, written.is_err()) {
                self.report(written);
            }
        }
    }

    /// The program is ending. Says what has become of any changes.
    pub fn leave_draft(&mut self, changes: Option<Draft>) {
        self.save_draft(changes, false);
        if let Some(name) = self.autosave.draft.as_ref().map(|draft| self.name(&draft.original)) {
            let outcome = match self.write_draft() {
                Ok(()) => format!("your changes to {name} are in a draft, which the next start will offer"),
                Err(error) => format!("your changes to {name} are lost: {}", error.root_cause()),
            };
            self.summary.warnings.push(outcome);
        }
    }

    fn write_draft(&mut self) -> anyhow::Result<()> {
        const FAILURE: &str = "No draft of your changes is saved";
        let Autosave { draft: Some(draft), file, .. } = &mut self.autosave else { return Ok(()) };
        let file = match file {
            Some(file) => file,
            None => file.insert(self.population.draft_file(&draft.original).context(FAILURE)?),
        };
        file.save(draft).context(FAILURE)
    }
}
