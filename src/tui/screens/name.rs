//! The prompt for a flame's name.

use crossterm::event::{KeyCode, KeyEvent};
use ratatui::text::Line;

use super::line::TextLine;
use super::{Behaviour, Next};
use crate::tui::app::App;
use crate::tui::view::Hints;

pub struct Name {
    id: String,
    line: TextLine,
}

impl Name {
    pub fn new(app: &App) -> anyhow::Result<Self> {
        let id = app.selected()?;
        Ok(Self { line: TextLine::new(app.population.given_name(&id).unwrap_or_default()), id })
    }
}

impl Behaviour for Name {
    fn press(&mut self, key: KeyEvent, app: &mut App) -> anyhow::Result<Next> {
        match key.code {
            KeyCode::Enter => {
                let named = app.population.set_name(&self.id, self.line.text());
                app.say(format!("It is called {}.", app.name(&self.id)));
                app.report(named.map_err(Into::into));
            }
            KeyCode::Esc => {}
            _ => {
                self.line.press(key);
                return Ok(Next::Stay);
            }
        }
        Ok(Next::Close)
    }

    fn takes_text(&self) -> bool {
        true
    }

    fn is_prompt(&self) -> bool {
        true
    }

    fn status(&self, _: &App, room: usize) -> Line<'static> {
        self.line.prompt("Name:", room)
    }

    fn hints(&self, _: &App) -> Hints {
        Hints { keys: vec![("Ctrl-U", "clear")], always: &[("Enter", "name it"), ("Esc", "cancel")] }
    }
}
