//! The list of operators, from which one is chosen to fill the grid.

use breed::evolve::Operator;
use crossterm::event::{KeyEvent, MouseEvent, MouseEventKind};
use ratatui::layout::{Rect, Size};
use ratatui::text::Line;
use ratatui::widgets::{Paragraph, Widget};

use super::actions::Action;
use super::{Behaviour, Next};
use crate::tui::app::{App, Jump};
use crate::tui::layout::centred;
use crate::tui::view::theme::{DIM, TEXT, choice, tinted};
use crate::tui::view::words::cut_end;
use crate::tui::view::{Hints, Scene, Title, status};

#[derive(Default)]
pub struct Operators {
    /// Steps down the list, which wraps round.
    steps: isize,
}

impl Operators {
    fn chosen(&self, operators: &[Operator]) -> usize {
        self.steps.rem_euclid(operators.len().cast_signed()).cast_unsigned()
    }
}

impl Behaviour for Operators {
    fn press(&mut self, key: KeyEvent, app: &mut App) -> anyhow::Result<Next> {
        match Action::of(key) {
            Some(Action::Go(Jump::Rows(by) | Jump::Flames(by))) => {
                self.steps += by;
                return Ok(Next::Stay);
            }
            Some(Action::Confirm) => {
                let operators = app.operators();
                let varied = app.vary(operators[self.chosen(&operators)]);
                app.report(varied);
            }
            _ => {}
        }
        Ok(Next::Close)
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

    fn title(&self, app: &App) -> Title {
        Title::named("Fill the grid from one operator").with_controls(app)
    }

    fn view(&self, app: &App, body: Rect, scene: &mut Scene) {
        let operators = app.operators();
        let chosen = self.chosen(&operators);
        let line = |(index, operator): (usize, &Operator)| {
            let [mark, name] = choice(format!("{:<18}", operator.name()), index == chosen);
            let about = cut_end(operator.about().unwrap_or_default(), usize::from(body.width) - 22);
            Line::from(vec![" ".into(), mark, name, tinted(about, DIM)])
        };
        let lines: Vec<Line> = operators.iter().enumerate().map(line).collect();
        let width = lines.iter().map(Line::width).max().unwrap_or(0);
        let area = centred(body, Size::new(width as u16, lines.len() as u16));
        let scroll = (chosen as u16 + 1).saturating_sub(area.height);
        Paragraph::new(lines).scroll((scroll, 0)).render(area, &mut scene.text);
    }

    fn status(&self, app: &App, room: usize) -> Line<'static> {
        let operators = app.operators();
        status::say(operators[self.chosen(&operators)].about().unwrap_or_default(), TEXT, room)
    }

    fn hints(&self, _: &App) -> Hints {
        Hints { keys: vec![("↑↓", "choose"), ("Enter", "vary this flame")], always: &[("Esc", "back")] }
    }
}
