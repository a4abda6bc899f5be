//! The help. It takes the whole body, since text cannot be laid over a picture in the same way in
//! every terminal.

use crossterm::event::{KeyCode, KeyEvent, MouseEvent, MouseEventKind};
use ratatui::layout::{Rect, Size};
use ratatui::text::Line;
use ratatui::widgets::{Paragraph, Widget};

use super::{Behaviour, Next};
use crate::tui::app::App;
use crate::tui::keys::{Group, Hint};
use crate::tui::layout::{Panes, centred};
use crate::tui::view::theme::{EMBER, GOLD, TEXT, strong, tinted};
use crate::tui::view::{Hints, Scene, Title};

const COLUMN_WIDTH: u16 = 39;

pub struct Help {
    groups: Vec<Group>,
    scroll: usize,
}

impl Help {
    pub fn new(groups: Vec<Group>) -> Self {
        Self { groups, scroll: 0 }
    }

    fn columns(&self, body: Rect) -> Vec<Vec<Line<'static>>> {
        let count = self.groups.len().div_ceil(if body.width >= 2 * COLUMN_WIDTH { 2 } else { 1 });
        self.groups
            .chunks(count.max(1))
            .map(|groups| groups.iter().flat_map(lines).skip(1).collect())
            .collect()
    }

    /// How many lines do not fit.
    fn overflow(&self, app: &App) -> usize {
        let body = Panes::of(app.window).body;
        self.columns(body).iter().map(Vec::len).max().unwrap_or(0).saturating_sub(body.height.into())
    }

    fn scroll(&mut self, rows: isize, app: &App) -> Next {
        self.scroll = self.scroll.saturating_add_signed(rows).min(self.overflow(app));
        Next::Stay
    }
}

fn lines(group: &Group) -> impl Iterator<Item = Line<'static>> {
    let line =
        |&(keys, does): &Hint| Line::from(vec![strong(format!(" {keys:<12}"), GOLD), tinted(does, TEXT)]);
    let heading = Line::from(strong(format!(" {}", group.title), EMBER));
    [Line::default(), heading].into_iter().chain(group.lines.iter().map(line))
}

impl Behaviour for Help {
    fn press(&mut self, key: KeyEvent, app: &mut App) -> anyhow::Result<Next> {
        Ok(match key.code {
            KeyCode::Up | KeyCode::Char('k') => self.scroll(-1, app),
            KeyCode::Down | KeyCode::Char('j') => self.scroll(1, app),
            _ => Next::Close,
        })
    }

    fn point(&mut self, mouse: MouseEvent, app: &mut App) -> anyhow::Result<Next> {
        Ok(match mouse.kind {
            MouseEventKind::ScrollUp => self.scroll(-1, app),
            MouseEventKind::ScrollDown => self.scroll(1, app),
            MouseEventKind::Down(_) => Next::Close,
            _ => Next::Stay,
        })
    }

    fn title(&self, app: &App) -> Title {
        Title::named("Keys").with_controls(app)
    }

    fn view(&self, _: &App, body: Rect, scene: &mut Scene) {
        let columns = self.columns(body);
        let height = columns.iter().map(Vec::len).max().unwrap_or(0) as u16;
        let pitch = COLUMN_WIDTH + if body.width > 100 { 8 } else { 1 };
        let area =
            centred(body, Size::new(pitch * (columns.len() as u16).saturating_sub(1) + COLUMN_WIDTH, height));
        let scroll = (self.scroll as u16).min(height - area.height);
        for (lines, x) in columns.into_iter().zip((area.x..).step_by(pitch.into())) {
            let column = Rect { x, width: COLUMN_WIDTH, ..area };
            Paragraph::new(lines).scroll((scroll, 0)).render(column, &mut scene.text);
        }
    }

    fn hints(&self, app: &App) -> Hints {
        let keys = Vec::from_iter((self.overflow(app) > 0).then_some(("↑↓", "scroll")));
        Hints { keys, always: &[("Esc", "back"), ("q", "quit")] }
    }
}
