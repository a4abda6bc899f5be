//! A line of text being typed.

use crossterm::event::{KeyCode, KeyEvent, KeyModifiers};
use ratatui::style::Stylize;
use ratatui::text::Line;

use crate::tui::view::theme::{BRIGHT, GOLD, strong, tinted};
use crate::tui::view::words::cut_start;

#[derive(Default)]
pub struct TextLine(String);

impl TextLine {
    pub fn new(text: impl Into<String>) -> Self {
        Self(text.into())
    }

    pub fn text(&self) -> &str {
        &self.0
    }

    /// Types or erases, and says whether the key was one that does.
    pub fn press(&mut self, key: KeyEvent) -> bool {
        match (key.code, key.modifiers == KeyModifiers::CONTROL) {
            (KeyCode::Char(letter), false) => self.0.push(letter),
            (KeyCode::Backspace, _) => _ = self.0.pop(),
            (KeyCode::Char('u'), true) => self.0.clear(),
            _ => return false,
        }
        true
    }

    /// The question, the end of the text and a cursor, in `room` columns.
    pub fn prompt(&self, question: &str, room: usize) -> Line<'static> {
        let question = strong(format!("{question} "), GOLD);
        let text = cut_start(&self.0, room.saturating_sub(question.width() + 1));
        Line::from(vec![question, tinted(text, BRIGHT), " ".reversed()])
    }
}
