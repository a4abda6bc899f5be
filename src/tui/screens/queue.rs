//! The queue: the renders under way and waiting, and those that failed.

use breed::store::Render;
use crossterm::event::{KeyCode, KeyEvent};
use ratatui::layout::{Margin, Rect};
use ratatui::text::Line;
use ratatui::widgets::Widget;

use super::{Behaviour, Next};
use crate::tui::app::App;
use crate::tui::view::theme::{COOL, DIM, ERROR, choice, tinted};
use crate::tui::view::words::{cut_end, padded, roughly};
use crate::tui::view::{Hints, Scene, Title, status};

#[derive(Default)]
pub struct Queue {
    /// Counts the jobs, and then the failures.
    cursor: usize,
}

impl Queue {
    fn cursor(&self, app: &App) -> usize {
        self.cursor.min((app.queue.jobs().len() + app.population.failed_renders().len()).saturating_sub(1))
    }

    fn failure<'a>(&self, app: &'a App) -> Option<&'a (Render, String)> {
        app.population.failed_renders().get(self.cursor(app).checked_sub(app.queue.jobs().len())?)
    }
}

impl Behaviour for Queue {
    fn press(&mut self, key: KeyEvent, app: &mut App) -> anyhow::Result<Next> {
        let failed = self.failure(app).map(|(render, _)| render.clone());
        match (key.code, failed) {
            (KeyCode::Up | KeyCode::Char('k'), _) => self.cursor = self.cursor(app).saturating_sub(1),
            (KeyCode::Down | KeyCode::Char('j'), _) => self.cursor = self.cursor(app) + 1,
            (KeyCode::Char('x') | KeyCode::Delete, Some(render)) => app.population.cancel_render(&render)?,
            (KeyCode::Char('x') | KeyCode::Delete, None) => app.cancel_render(self.cursor(app))?,
            (KeyCode::Enter, Some(render)) => app.queue_render(render, None)?,
            (KeyCode::Esc | KeyCode::Backspace | KeyCode::Char('R'), _) => return Ok(Next::Close),
            _ => {}
        }
        Ok(Next::Stay)
    }

    fn title(&self, app: &App) -> Title {
        let mut title = Title::named("Renders");
        let left: Option<std::time::Duration> =
            (0..app.queue.jobs().len()).map(|index| app.queue.time_left(index)).sum();
        title.right.extend(
            left.filter(|left| !left.is_zero())
                .map(|left| tinted(format!("about {} in all", roughly(left)), DIM)),
        );
        title
    }

    fn view(&self, app: &App, body: Rect, scene: &mut Scene) {
        let jobs = app.queue.jobs().iter().enumerate().map(|(index, job)| {
            let left = app.queue.time_left(index).map(roughly);
            let state = match index {
                0 if app.queue.is_stopping() => tinted("stopping", DIM),
                0 => {
                    let left = left.map(|left| format!(", {left} left")).unwrap_or_default();
                    tinted(format!("{:.0}%{left}", (100.0 * app.queue.fraction()).floor()), COOL)
                }
                _ => tinted(left.map_or("waiting".into(), |left| format!("waiting, takes {left}")), DIM),
            };
            (&job.render, Some(job.size()), state)
        });
        let failures = app
            .population
            .failed_renders()
            .iter()
            .map(|(render, _)| (render, render.size, tinted("failed", ERROR)));
        let rows: Vec<_> = jobs.chain(failures).collect();
        if rows.is_empty() {
            return scene.write_centred(body, "No render is queued. Press r on a flame for one.", DIM);
        }
        let (area, cursor) = (body.inner(Margin::new(1, 1)), self.cursor(app));
        let first = (cursor + 1).saturating_sub(area.height.into());
        let name_width = (usize::from(area.width) / 3).min(32);
        for (place, (index, (render, size, state))) in
            area.rows().zip(rows.into_iter().enumerate().skip(first))
        {
            let [mark, name] = choice(padded(&app.name(&render.id), name_width), index == cursor);
            let kind = match size {
                _ if render.looped => "loop".into(),
                Some([width, height]) => format!("{width}x{height}"),
                None => "picture".into(),
            };
            Line::from(vec![mark, name, tinted(format!(" {kind:<12}"), DIM), state])
                .render(place, &mut scene.text);
        }
    }

    fn status(&self, app: &App, room: usize) -> Line<'static> {
        match self.failure(app) {
            Some((_, cause)) => Line::from(tinted(cut_end(cause, room), ERROR)),
            None => status::say(&format!("Renders go to {}", app.setup.out.display()), DIM, room),
        }
    }

    fn hints(&self, app: &App) -> Hints {
        let keys = match self.failure(app) {
            Some(_) => vec![("↑↓", "choose"), ("Enter", "try again"), ("x", "dismiss")],
            None => vec![("↑↓", "choose"), ("x", "cancel")],
        };
        Hints { keys, always: &[("Esc", "back")] }
    }
}
