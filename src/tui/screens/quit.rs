//! The question asked before quitting with work unfinished.

use crossterm::event::{KeyCode, KeyEvent, MouseEvent, MouseEventKind};
use ratatui::text::Line;

use super::{Behaviour, Next, Screen};
use crate::tui::app::App;
use crate::tui::view::Hints;
use crate::tui::view::theme::{GOLD, strong};
use crate::tui::view::words::cut_end;

pub struct Quit {
    has_changes: bool,
}

/// Quits, or asks first.
pub fn ask(has_changes: bool, app: &App) -> Next {
    if !has_changes && app.queue.is_empty() {
        Next::Exit
    } else {
        Next::open(Screen::Quit(Quit { has_changes }))
    }
}

impl Behaviour for Quit {
    fn press(&mut self, key: KeyEvent, _: &mut App) -> anyhow::Result<Next> {
        let agreed = matches!(key.code, KeyCode::Char('y' | 'Y' | 'q') | KeyCode::Enter);
        Ok(if agreed { Next::Exit } else { Next::Close })
    }

    fn point(&mut self, mouse: MouseEvent, _: &mut App) -> anyhow::Result<Next> {
        Ok(if matches!(mouse.kind, MouseEventKind::Down(_)) { Next::Close } else { Next::Stay })
    }

    fn is_prompt(&self) -> bool {
        true
    }

    fn status(&self, app: &App, room: usize) -> Line<'static> {
        let question = match (self.has_changes, app.queue.jobs().len()) {
            (true, _) => "Your changes to this flame will be lost. Quit?".into(),
            (_, 1) => "1 render is unfinished and will resume next time. Quit?".into(),
            (_, count) => format!("{count} renders are unfinished and will resume next time. Quit?"),
        };
        Line::from(strong(cut_end(&question, room), GOLD))
    }

    fn hints(&self, _: &App) -> Hints {
        Hints { keys: vec![("y", "quit"), ("n", "stay")], always: &[] }
    }
}
