//! The prompt for a flame's name, or for the name of a set to keep it in.

use crossterm::event::{KeyCode, KeyEvent};
use ratatui::text::Line;

use super::line::TextLine;
use super::{Behaviour, Next};
use crate::tui::app::App;
use crate::tui::view::Hints;

pub struct Name {
    id: String,
    is_of_set: bool,
    line: TextLine,
}

impl Name {
    pub fn new(app: &App) -> anyhow::Result<Self> {
        let id = app.selected()?;
        Ok(Self {
            line: TextLine::new(app.population.given_name(&id).unwrap_or_default()),
            id,
            is_of_set: false,
        })
    }

    pub fn of_set(app: &App) -> anyhow::Result<Self> {
        Ok(Self { line: TextLine::default(), id: app.selected()?, is_of_set: true })
    }
}

impl Behaviour for Name {
    fn press(&mut self, key: KeyEvent, app: &mut App) -> anyhow::Result<Next> {
        match key.code {
            KeyCode::Enter if self.is_of_set => {
                let kept = app.keep_in(self.line.text());
                app.report(kept);
            }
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
        self.line.prompt(if self.is_of_set { "Keep it in the set:" } else { "Name:" }, room)
    }

    fn hints(&self, _: &App) -> Hints {
        Hints { keys: vec![("Ctrl-U", "clear")], always: &[("Enter", "done"), ("Esc", "cancel")] }
    }
}
