//! The last line: as many of the keys as fit.

use ratatui::text::{Line, Span};

use super::theme::{GOLD, TEXT, strong, tinted};
use crate::tui::keys::Hint;

pub struct Hints {
    /// The most useful first. The last are dropped until the line fits.
    pub keys: Vec<Hint>,
    pub always: &'static [Hint],
}

impl Hints {
    pub fn with_help(keys: Vec<Hint>) -> Self {
        Self { keys, always: &[("Esc", "back"), ("?", "help")] }
    }

    pub fn line(mut self, room: usize) -> Line<'static> {
        let spans = |&(key, does): &Hint| [strong(key, GOLD), tinted(format!(" {does}  "), TEXT)];
        loop {
            let line: Line =
                self.keys.iter().chain(self.always).flat_map(spans).collect::<Vec<Span>>().into();
            if line.width() <= room + 2 || self.keys.pop().is_none() {
                return line;
            }
        }
    }
}
