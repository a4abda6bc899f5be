//! The prompt for words that new flames should look like, or by which to find flames.

use breed::judge::Phrase;
use breed::judge::words::completions;
use crossterm::event::{KeyCode, KeyEvent};
use ratatui::text::Line;

use super::line::TextLine;
use super::{Behaviour, Next};
use crate::tui::app::App;
use crate::tui::view::Hints;
use crate::tui::view::theme::{DIM, ERROR, tinted};
use crate::tui::view::words::cut_end;

pub struct Ask {
    /// Whether it looks among the flames that the user has.
    finds: bool,
    line: TextLine,
    /// Why Enter did nothing, or what it would leave out.
    complaint: Option<String>,
}

impl Ask {
    pub fn new(finds: bool) -> Self {
        Self { finds, line: TextLine::default(), complaint: None }
    }

    /// The letters that Tab adds.
    fn completion(&self) -> &'static str {
        completions(self.line.text()).next().map_or("", |(_, rest)| rest)
    }
}

impl Behaviour for Ask {
    fn press(&mut self, key: KeyEvent, app: &mut App) -> anyhow::Result<Next> {
        match key.code {
            KeyCode::Esc => return Ok(Next::Close),
            KeyCode::Enter => {
                let phrase = Phrase::new(self.line.text());
                self.complaint = phrase.complaint();
                if phrase.text.is_empty() {
                    return Ok(Next::Close);
                } else if self.finds {
                    let found = app.find(&phrase.text);
                    app.report(found);
                    return Ok(Next::Close);
                } else if !phrase.is_empty() {
                    app.ask_for(phrase)?;
                    return Ok(Next::Close);
                }
            }
            KeyCode::Up => {
                let last = app.setup.settings.wish.words.as_ref();
                self.line = TextLine::new(last.map_or(self.line.text(), |words| &words.text));
            }
            _ => {
                if matches!(key.code, KeyCode::Tab | KeyCode::Right) {
                    self.line = TextLine::new(format!("{}{}", self.line.text(), self.completion()));
                }
                self.line.press(key);
                // A word is not unknown while it may still be finished.
                let is_finished = self.line.text().ends_with([' ', ',']) && !self.finds;
                self.complaint = is_finished.then(|| Phrase::new(self.line.text()).unknown_words()).flatten();
            }
        }
        Ok(Next::Stay)
    }

    fn takes_text(&self) -> bool {
        true
    }

    fn is_prompt(&self) -> bool {
        true
    }

    fn status(&self, _: &App, room: usize) -> Line<'static> {
        let mut line = self.line.prompt(if self.finds { "Find:" } else { "Ask for:" }, room);
        let example = if self.finds {
            " a name, a family, 2026-12, today, or words"
        } else {
            " stained glass, calm, spider web, not red"
        };
        let left = room.saturating_sub(line.width() + 1);
        line.push_span(match &self.complaint {
            Some(complaint) => tinted(cut_end(&format!(" {complaint}"), left), ERROR),
            None if self.line.text().is_empty() => tinted(cut_end(example, left), DIM),
            None => tinted(cut_end(self.completion(), left), DIM),
        });
        line
    }

    fn hints(&self, app: &App) -> Hints {
        let offered = completions(self.line.text()).take(6).enumerate();
        let mut keys: Vec<_> =
            offered.map(|(rank, (word, _))| (if rank == 0 { "Tab" } else { "·" }, word)).collect();
        if self.line.text().is_empty() && app.setup.settings.wish.words.is_some() {
            keys.push(("↑", "the last words"));
        }
        Hints {
            keys,
            always: if self.finds {
                &[("Enter", "find"), ("Esc", "cancel")]
            } else {
                &[("Enter", "breed"), ("Esc", "cancel")]
            },
        }
    }
}
