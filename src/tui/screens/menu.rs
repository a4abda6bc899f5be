//! A list of actions that is searched by typing: all of them, or the operators.

use crossterm::event::{KeyCode, KeyEvent, MouseEvent, MouseEventKind};
use ratatui::layout::{Rect, Size};
use ratatui::text::Line;
use ratatui::widgets::{Paragraph, Widget};

use super::line::TextLine;
use super::{Behaviour, Next};
use crate::tui::app::{Action, App};
use crate::tui::layout::centred;
use crate::tui::view::theme::{DIM, choice, tinted};
use crate::tui::view::words::{cut_end, padded};
use crate::tui::view::{Hints, Scene, Title};

pub struct Item {
    pub name: String,
    /// Its key, or what it does.
    pub note: String,
    pub action: Action,
}

pub struct Menu {
    title: &'static str,
    items: Vec<Item>,
    line: TextLine,
    /// Steps down the items that match, which wrap round.
    steps: isize,
}

impl Menu {
    pub fn new(title: &'static str, items: Vec<Item>) -> Self {
        Self { title, items, line: TextLine::default(), steps: 0 }
    }

    /// The items that hold every typed word, and the index of the chosen one among them.
    fn matches(&self) -> (Vec<&Item>, usize) {
        let typed = self.line.text().to_lowercase();
        let holds = |item: &&Item| {
            let text = format!("{} {}", item.name, item.note).to_lowercase();
            typed.split_whitespace().all(|word| text.contains(word))
        };
        let items: Vec<_> = self.items.iter().filter(holds).collect();
        let chosen = self.steps.rem_euclid(items.len().max(1).cast_signed()).cast_unsigned();
        (items, chosen)
    }
}

impl Behaviour for Menu {
    fn press(&mut self, key: KeyEvent, _: &mut App) -> anyhow::Result<Next> {
        match key.code {
            KeyCode::Esc => return Ok(Next::Close),
            KeyCode::Enter => {
                let (items, chosen) = self.matches();
                return Ok(items.get(chosen).map_or(Next::Stay, |item| Next::Act(item.action)));
            }
            KeyCode::Up | KeyCode::BackTab => self.steps -= 1,
            KeyCode::Down | KeyCode::Tab => self.steps += 1,
            _ if self.line.press(key) => self.steps = 0,
            _ => {}
        }
        Ok(Next::Stay)
    }

    fn point(&mut self, mouse: MouseEvent, _: &mut App) -> anyhow::Result<Next> {
        match mouse.kind {
            MouseEventKind::ScrollUp => self.steps -= 1,
            MouseEventKind::ScrollDown => self.steps += 1,
            MouseEventKind::Down(_) => return Ok(Next::Close),
            _ => {}
        }
        Ok(Next::Stay)
    }

    fn takes_text(&self) -> bool {
        true
    }

    fn title(&self, app: &App) -> Title {
        Title::named(self.title).with_controls(app)
    }

    fn view(&self, _: &App, body: Rect, scene: &mut Scene) {
        // The columns are those of the whole list, so that they stay still while it is narrowed.
        let room = usize::from(body.width) - 4;
        let widest = |text: fn(&Item) -> &String| {
            self.items.iter().map(|item| text(item).chars().count()).max().unwrap_or(0)
        };
        let names = (widest(|item| &item.name) + 2).min(room - 8);
        let width = (names + widest(|item| &item.note)).min(room);
        let (items, chosen) = self.matches();
        let line = |(index, item): (usize, &&Item)| {
            let [mark, name] = choice(padded(&item.name, names), index == chosen);
            Line::from(vec![" ".into(), mark, name, tinted(cut_end(&item.note, width - names), DIM)])
        };
        let lines: Vec<Line> = items.iter().enumerate().map(line).collect();
        let area = centred(body, Size::new(width as u16 + 4, self.items.len() as u16));
        let scroll = (chosen as u16 + 1).saturating_sub(area.height);
        Paragraph::new(lines).scroll((scroll, 0)).render(area, &mut scene.text);
        if items.is_empty() {
            scene.write_centred(body, "Nothing has those words", DIM);
        }
    }

    fn status(&self, _: &App, room: usize) -> Line<'static> {
        self.line.prompt("Type to search:", room)
    }

    fn hints(&self, _: &App) -> Hints {
        Hints { keys: vec![("↑↓", "choose"), ("Enter", "do it")], always: &[("Esc", "back")] }
    }
}
