//! The grid: a page of the listed flames.

use breed::store::TOP_RATING;
use crossterm::event::{KeyEvent, MouseButton, MouseEvent, MouseEventKind};
use ratatui::layout::{Position, Rect};
use ratatui::text::Line;

use super::actions::action_of;
use super::chooser::Chooser;
use super::close_up::CloseUp;
use super::looping::{Loop, Motions};
use super::{Behaviour, Next, Screen, close_up};
use crate::tui::app::Action;
use crate::tui::app::{App, Jump, Source};
use crate::tui::keys::Hint;
use crate::tui::layout::Panes;
use crate::tui::view::theme::{COOL, DIM, TEXT, tinted};
use crate::tui::view::{Hints, Scene, Title, family, parents, status, tiles};

/// The list that it shows is the app's, since other screens act on its selection.
#[derive(Default)]
pub struct Grid {
    playing: Option<Loop>,
    motions: Motions,
}

impl Behaviour for Grid {
    fn act(&mut self, action: Action, app: &mut App) -> anyhow::Result<Next> {
        let next = action.perform(&mut self.playing, app)?;
        match action {
            Action::FullScreen => app.selected().map(|_| Next::open(Screen::CloseUp(CloseUp::new(app)))),
            Action::Choose(ingredient) => Ok(Next::open(Screen::Chooser(Chooser::new(ingredient, app)?))),
            _ => Ok(next),
        }
    }

    fn press(&mut self, key: KeyEvent, app: &mut App) -> anyhow::Result<Next> {
        if let Some(action) = action_of(key) {
            return self.act(action, app);
        }
        if close_up::adjustment(key).is_some() {
            app.say("That key works at full screen: press z.");
        }
        Ok(Next::Stay)
    }

    fn point(&mut self, mouse: MouseEvent, app: &mut App) -> anyhow::Result<Next> {
        let action = match mouse.kind {
            MouseEventKind::ScrollUp => Some(Action::Go(Jump::Rows(-1))),
            MouseEventKind::ScrollDown => Some(Action::Go(Jump::Rows(1))),
            MouseEventKind::Down(MouseButton::Left) => click(Position::new(mouse.column, mouse.row), app),
            _ => None,
        };
        action.map_or(Ok(Next::Stay), |action| self.act(action, app))
    }

    fn paste(&mut self, text: &str, app: &mut App) -> anyhow::Result<Next> {
        app.import_paste(text).map(|()| Next::Stay)
    }

    fn tick(&mut self, app: &mut App) {
        self.playing = self.playing.take().and_then(|playing| playing.advanced(None, app));
        self.motions.advance(app);
    }

    fn next_tick(&self) -> Option<std::time::Duration> {
        self.motions.next_tick()
    }

    fn playing(&mut self) -> Option<&mut Option<Loop>> {
        Some(&mut self.playing)
    }

    fn title(&self, app: &App) -> Title {
        let (list, page) = (&app.list, app.tiling().page());
        let mut title = Title::of_list(app, list.ids.len() > page);
        let below = list.ids.len().saturating_sub(list.first + page);
        title.left.extend((below > 0).then(|| tinted(format!("  ↓ {below} more"), COOL)));
        title
    }

    fn view(&self, app: &App, body: Rect, scene: &mut Scene) {
        if app.list.ids.is_empty() {
            let waiting = app.breeding.awaited().is_some();
            let text = if waiting { "Breeding the first flames" } else { "No flames yet. Press n for some." };
            return scene.write_centred(body, text, DIM);
        }
        if let Source::Family(branches) = &app.list.source {
            family::draw(app, branches, Panes::of(app.window).family()[0], &mut scene.text);
        }
        tiles::draw(app, self.playing.as_ref().map(|playing| &playing.frame), &self.motions.frames, scene);
        parents::draw(app, scene);
    }

    fn status(&self, app: &App, room: usize) -> Line<'static> {
        status::of_selection(app, room, |id, genome| {
            if is_new_here(app) {
                status::say("Rate the flames you like, then press Enter to breed them.", TEXT, room)
            } else {
                status::say(&status::details(app, id, genome), DIM, room)
            }
        })
    }

    fn hints(&self, app: &App) -> Hints {
        const LEAVE: &[Hint] = &[("?", "help"), ("q", "quit")];
        Hints::with_help(match app.list.source {
            Source::Family(_) => vec![("Enter", "go back to this one"), ("z", "zoom"), ("1-5", "rate")],
            Source::Map(_) => {
                vec![("Enter", "open the group"), ("s", "next page"), ("1-5", "rate"), ("z", "zoom")]
            }
            Source::Group(_) => vec![("s", "next page"), ("1-5", "rate"), ("Enter", "breed"), ("z", "zoom")],
            Source::Likest | Source::Samples(_) => {
                vec![("1-5", "rate"), ("Enter", "breed"), ("z", "zoom"), ("L", "like this one")]
            }
            Source::Matches(_) => {
                vec![("v", "keep in a set"), ("/", "find again"), ("z", "zoom"), ("1-5", "rate")]
            }
            Source::Set(_) => vec![
                ("f", "next set"),
                ("w", "play these"),
                ("v", "take out"),
                ("E", "export all"),
                ("/", "find"),
            ],
            Source::Favourites => {
                vec![
                    ("Enter", "breed these"),
                    ("f", "sets"),
                    ("/", "find"),
                    ("L", "its twins"),
                    ("z", "zoom"),
                    ("r", "render"),
                    ("E", "export all"),
                    ("c", "cross"),
                ]
            }
            Source::Generation if is_new_here(app) => {
                return Hints {
                    keys: vec![("←→", "choose"), ("Space", "love it"), ("Enter", "breed"), ("/", "ask")],
                    always: LEAVE,
                };
            }
            Source::Generation => {
                let main = [
                    ("1-5", "rate"),
                    ("Enter", "breed"),
                    ("/", "ask"),
                    ("z", "zoom"),
                    ("v", "keep"),
                    (":", "actions"),
                    ("m", "edit"),
                    ("r", "render"),
                    ("e", "export"),
                ];
                let more = [("u", "back"), ("n", "new"), ("f", "favourites"), ("s", "finds"), ("a", "play")];
                let control = [("p", "palettes"), ("c", "cross"), ("t", "tree"), ("[ ]", "mutation")];
                return Hints { keys: [&main[..], &more, &control].concat(), always: LEAVE };
            }
        })
    }
}

/// Selects a flame. A click on a star rates it, and a second click on the picture enlarges it, or opens its group.
fn click(place: Position, app: &mut App) -> Option<Action> {
    let (index, tile) = app.tile_at(place)?;
    let again = std::mem::replace(&mut app.list.cursor, index) == index;
    match (1..=TOP_RATING).zip(tile.stars().x..).find(|&(_, x)| place == Position::new(x, tile.stars().y)) {
        Some((rating, _)) => Some(Action::Toggle(rating)),
        None if matches!(app.list.source, Source::Map(_)) => again.then_some(Action::Confirm),
        None => again.then_some(Action::FullScreen),
    }
}

fn is_new_here(app: &App) -> bool {
    let unrated = || app.list.ids.iter().all(|id| app.population.rating(id) == 0);
    app.list.source == Source::Generation && app.generation <= 1 && unrated()
}
