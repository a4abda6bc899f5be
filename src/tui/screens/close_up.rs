//! The close-up: the selected flame at full screen, where its view and colours can be changed.

use std::sync::Arc;

use anyhow::{anyhow, ensure};
use breed::store::Draft;
use crossterm::event::KeyCode::Char;
use crossterm::event::{KeyEvent, MouseButton, MouseEvent, MouseEventKind};
use engine::genome::Genome;
use ratatui::layout::{Position, Rect};
use ratatui::text::Line;

use super::actions::action_of;
use super::adjust::Adjustment::{self, *};
use super::adjust::{Changes, PAN_STEP};
use super::looping::Loop;
use super::{Behaviour, Next};
use crate::tui::app::Action;
use crate::tui::app::App;
use crate::tui::keys::{self, Binding, Group, bind};
use crate::tui::view::theme::{COOL, DIM, stars, strong, tinted};
use crate::tui::view::words::cut_end;
use crate::tui::view::{Hints, Scene, Title, status};
use crate::tui::work::Detail;

/// These come before the keys that it shares with the grid.
#[rustfmt::skip]
const KEYS: &[Binding<Adjustment>] = &[
    bind("HJKL", "pan (Shift-arrows, drag)", &[
        (Char('H'), Shift([-1.0, 0.0])), (Char('L'), Shift([1.0, 0.0])),
        (Char('K'), Shift([0.0, -1.0])), (Char('J'), Shift([0.0, 1.0])),
    ]),
    bind("o", "in 3D, switch orbit / pan", &[(Char('o'), Orbit)]),
    bind("+  -", "zoom (mouse wheel)", &[(Char('+'), Zoom(1.0)), (Char('='), Zoom(1.0)), (Char('-'), Zoom(-1.0))]),
    bind(",  .", "turn", &[(Char(','), Turn(-1.0)), (Char('.'), Turn(1.0))]),
    bind("p  P", "next / previous palette", &[(Char('p'), Palette(1)), (Char('P'), Palette(-1))]),
    bind("b  B", "brighter / darker", &[(Char('b'), Brighten(1.0)), (Char('B'), Brighten(-1.0))]),
    bind("Enter  u", "keep / undo the changes", &[]),
];

pub fn adjustment(key: KeyEvent) -> Option<Adjustment> {
    keys::find(KEYS, key)
}

pub fn help() -> Group {
    Group::of("At full screen", KEYS)
}

pub struct CloseUp {
    /// The serial number of the list that it shows.
    list: u64,
    changes: Changes,
    dragged_from: Option<Position>,
    playing: Option<Loop>,
    /// The last key asked to leave, with changes that are not kept.
    is_leaving: bool,
}

impl CloseUp {
    pub fn new(app: &App) -> Self {
        Self {
            list: app.list.serial,
            changes: Changes::default(),
            dragged_from: None,
            playing: None,
            is_leaving: false,
        }
    }

    /// The selected flame as it stands, adjusted or not.
    fn genome(&self, app: &App) -> Option<Arc<Genome>> {
        self.changes.adjusted.clone().or_else(|| app.selected_genome())
    }

    fn adjust(&mut self, adjustment: Adjustment, app: &App) -> anyhow::Result<Next> {
        // It would close this screen, and the changes with it.
        ensure!(app.breeding.awaited().is_none(), "A generation is on its way. Esc stops it.");
        let original = app.genome(&app.selected()?).map_err(|error| anyhow!(error))?;
        self.changes.adjust(&original, adjustment, &app.setup.settings);
        Ok(Next::Stay)
    }

    fn keep(&mut self, app: &mut App) -> anyhow::Result<()> {
        if let Some(adjusted) = &self.changes.adjusted {
            app.keep(&app.selected()?, adjusted, "adjusted")?;
            *self = Self::new(app);
        }
        Ok(())
    }

    /// The flame follows the pointer, so the camera goes the other way.
    fn drag(&mut self, to: Position, app: &App) -> Option<Adjustment> {
        let from = std::mem::replace(self.dragged_from.as_mut()?, to);
        let step = PAN_STEP * f64::from(app.full_screen_area(&*self.genome(app)?).width);
        let across = (f64::from(from.x) - f64::from(to.x)) / step;
        let down = (f64::from(from.y) - f64::from(to.y)) / app.graphics.cell_shape() / step;
        Some(Shift([across, down]))
    }
}

impl Behaviour for CloseUp {
    fn press(&mut self, key: KeyEvent, app: &mut App) -> anyhow::Result<Next> {
        let Some(action) = action_of(key).filter(|_| adjustment(key).is_none()) else {
            self.is_leaving = false;
            return adjustment(key).map_or(Ok(Next::Stay), |adjustment| self.adjust(adjustment, app));
        };
        self.act(action, app)
    }

    fn act(&mut self, action: Action, app: &mut App) -> anyhow::Result<Next> {
        let was_leaving = std::mem::take(&mut self.is_leaving);
        let changed = self.changes.adjusted.is_some();
        match action {
            Action::Go(_)
            | Action::Fresh
            | Action::Ask
            | Action::Find
            | Action::OpenSet(_)
            | Action::Remove
            | Action::FillWithLook
            | Action::Favourites
            | Action::Finds
            | Action::Watch
                if changed =>
            {
                app.say("Enter keeps your changes, and u undoes them. Shift with an arrow pans.");
            }
            Action::Choose(_) => app.say("That works in the grid: press Esc."),
            Action::Go(step) => app.go(step, true),
            Action::Confirm if changed => self.keep(app)?,
            Action::Back if changed => self.changes = Changes::default(),
            Action::Cancel if app.breeding.abandon() => {}
            Action::Cancel | Action::FullScreen if changed && !was_leaving => {
                self.is_leaving = true;
                app.say("Esc again drops your changes. Enter keeps them.");
            }
            Action::Cancel | Action::FullScreen => return Ok(Next::Close),
            action => {
                if action.takes_the_selection() {
                    self.keep(app)?;
                }
                return action.perform(&mut self.playing, app);
            }
        }
        Ok(Next::Stay)
    }

    fn point(&mut self, mouse: MouseEvent, app: &mut App) -> anyhow::Result<Next> {
        self.is_leaving = false;
        let place = Position::new(mouse.column, mouse.row);
        let adjustment = match mouse.kind {
            MouseEventKind::ScrollUp => Some(Zoom(1.0)),
            MouseEventKind::ScrollDown => Some(Zoom(-1.0)),
            MouseEventKind::Drag(MouseButton::Left) => self.drag(place, app),
            kind => {
                self.dragged_from = (kind == MouseEventKind::Down(MouseButton::Left)).then_some(place);
                None
            }
        };
        adjustment.map_or(Ok(Next::Stay), |adjustment| self.adjust(adjustment, app))
    }

    fn paste(&mut self, text: &str, app: &mut App) -> anyhow::Result<Next> {
        ensure!(self.changes.adjusted.is_none(), "The paste did nothing: keep or undo your changes first.");
        app.import_paste(text).map(|()| Next::Stay)
    }

    fn changes(&self, app: &App) -> Option<Draft> {
        let genome = self.changes.adjusted.clone()?;
        Some(Draft { original: app.list.selected()?.clone(), genome, text: None })
    }

    fn tick(&mut self, app: &mut App) {
        let adjusted = self.changes.adjusted.clone();
        self.playing = self.playing.take().and_then(|playing| playing.advanced(adjusted, app));
    }

    fn playing(&mut self) -> Option<&mut Option<Loop>> {
        Some(&mut self.playing)
    }

    fn is_stale(&self, app: &App) -> bool {
        self.list != app.list.serial
    }

    fn title(&self, app: &App) -> Title {
        Title::of_list(app, true)
    }

    fn view(&self, app: &App, body: Rect, scene: &mut Scene) {
        let cursor = app.list.cursor;
        let area = self.genome(app).map_or(body, |genome| app.full_screen_area(&genome));
        let playing = self.playing.as_ref().map(|playing| &playing.frame);
        scene.listed_flame(app, cursor, playing, self.changes.adjusted.as_ref(), area, Detail::FullScreen);
        for neighbour in
            [cursor + 1, cursor.wrapping_sub(1)].iter().filter_map(|&index| app.list.ids.get(index))
        {
            if let Ok(genome) = app.genome(neighbour) {
                scene.expect(neighbour, &genome, app.full_screen_area(&genome).as_size());
            }
        }
    }

    fn status(&self, app: &App, room: usize) -> Line<'static> {
        status::of_selection(app, room, |id, genome| {
            let mut line = Line::from_iter(stars(app.population.rating(id)));
            line.extend(self.changes.adjusted.as_ref().map(|_| strong("  changed", COOL)));
            let details = cut_end(&status::details(app, id, genome), room.saturating_sub(line.width() + 2));
            line + tinted(format!("  {details}"), DIM)
        })
    }

    fn hints(&self, app: &App) -> Hints {
        let dimensions = self.genome(app).map_or(2, |genome| genome.dimensions);
        let mut keys = match self.changes.adjusted {
            Some(_) => vec![("Enter", "keep"), ("u", "undo")],
            None => vec![("←→", "browse"), ("1-5", "rate")],
        };
        keys.push(("HJKL", if self.changes.orbit_axis(dimensions).is_some() { "orbit" } else { "pan" }));
        keys.extend((dimensions > 2).then_some(("o", "switch")));
        keys.extend([("+-", "zoom"), ("p", "palette"), (",.", "turn"), ("bB", "brightness")]);
        keys.extend([("m", "edit"), ("a", "play"), ("r", "render")]);
        Hints::with_help(keys)
    }
}
