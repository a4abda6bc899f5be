//! The open screens: passes input to the top one, and draws it between the bars.

use std::time::Duration;

use breed::plan::Offspring;
use breed::store::Draft;
use crossterm::event::{KeyCode, KeyEvent, KeyModifiers, MouseEvent, MouseEventKind};
use ratatui::layout::{Margin, Size};
use ratatui::widgets::Widget;

use super::offer::Offer;
use super::{Behaviour, Next, Screen, editor, help, play, quit};
use crate::tui::app::{App, Opening, WindowCommand};
use crate::tui::layout::{Panes, SMALLEST};
use crate::tui::view::theme::TEXT;
use crate::tui::view::{Scene, status};

pub struct Stack {
    /// Never empty: closing the first one quits.
    screens: Vec<Screen>,
    /// Keys pressed before there were any flames for them to act on.
    typed_ahead: Vec<KeyEvent>,
    /// The user has left, having kept or dropped any changes.
    is_finished: bool,
}

impl Stack {
    pub fn new(app: &mut App) -> anyhow::Result<Self> {
        let screens = match app.setup.opening.clone() {
            Opening::Grid => {
                let offers = app.population.abandoned_drafts(None).into_iter().map(Offer::screen);
                [Screen::Grid(Default::default())].into_iter().chain(offers).collect()
            }
            Opening::Play(options) => vec![Screen::Play(play::Play::new(options, None, app)?)],
            Opening::Editor { id, exports } => match app.population.abandoned_drafts(Some(&id)).pop() {
                Some(newest) => vec![Offer::screen(newest)],
                None => vec![Screen::Editor(editor::Editor::new(id, exports, app)?)],
            },
        };
        app.report(Ok(()));
        Ok(Self { screens, typed_ahead: Vec::new(), is_finished: false })
    }

    /// At most one screen has any: each keeps its own before it opens another that can.
    pub fn changes(&self, app: &App) -> Option<Draft> {
        self.screens.iter().find_map(|screen| screen.get().changes(app)).filter(|_| !self.is_finished)
    }

    fn top(&self) -> &dyn Behaviour {
        self.screens[self.screens.len() - 1].get()
    }

    fn top_mut(&mut self) -> &mut dyn Behaviour {
        let last = self.screens.len() - 1;
        self.screens[last].get_mut()
    }

    pub fn takes_text(&self) -> bool {
        self.top().takes_text()
    }

    pub fn press(&mut self, key: KeyEvent, app: &mut App) -> Option<WindowCommand> {
        let takes_all = self.top().is_prompt() || self.top().takes_text();
        let next = match (key.code, key.modifiers == KeyModifiers::CONTROL) {
            (KeyCode::Char('c'), true) => return Some(WindowCommand::Quit),
            (KeyCode::Char('z'), true) => return Some(WindowCommand::Suspend),
            (KeyCode::Char('l'), true) => return Some(WindowCommand::Redraw),
            _ if self.is_too_early_for(key, app) => {
                self.typed_ahead.push(key);
                return None;
            }
            (KeyCode::Char('q'), false) if !takes_all => Ok(quit::ask(self.changes(app).is_some(), app)),
            (KeyCode::Char('?'), false) if !takes_all => Ok(match self.screens.last() {
                Some(Screen::Help(_)) => Next::Close,
                _ => Next::open(Screen::Help(help::Help::new(self.top().help()))),
            }),
            _ => {
                app.notice = None;
                self.top_mut().press(key, app)
            }
        };
        self.follow(next, app)
    }

    fn is_too_early_for(&self, key: KeyEvent, app: &App) -> bool {
        let needs_no_flames = self.screens.len() > 1 || matches!(key.code, KeyCode::Char('q' | '?'));
        let waiting = app.list.ids.is_empty() && app.breeding.awaited().is_some();
        waiting && !(needs_no_flames && self.typed_ahead.is_empty())
    }

    pub fn point(&mut self, mouse: MouseEvent, app: &mut App) -> Option<WindowCommand> {
        if !matches!(mouse.kind, MouseEventKind::Up(_) | MouseEventKind::Moved) {
            app.notice = None;
        }
        let next = self.top_mut().point(mouse, app);
        self.follow(next, app)
    }

    pub fn paste(&mut self, text: &str, app: &mut App) -> Option<WindowCommand> {
        /// No field holds more.
        const MAX_TYPED: usize = 1000;
        app.notice = None;
        // They were not meant for the pasted flames.
        self.typed_ahead.clear();
        if !self.top().takes_text() {
            let next = self.top_mut().paste(text, app);
            return self.follow(next, app);
        }
        // Only the first line, so that nothing is left to act as commands once the field has closed.
        let (line, rest) = text.split_at(text.find(['\r', '\n']).unwrap_or(text.len()));
        let keys = line.chars().filter(|letter| !letter.is_control()).take(MAX_TYPED).map(KeyCode::Char);
        keys.chain((!rest.is_empty()).then_some(KeyCode::Enter)).find_map(|key| self.press(key.into(), app))
    }

    pub fn resume(
        &mut self,
        status: std::io::Result<std::process::ExitStatus>,
        app: &mut App,
    ) -> Option<WindowCommand> {
        let next = self.top_mut().resume(status, app);
        self.follow(next, app)
    }

    /// A generation is ready. Returns what the keys typed ahead of the first one ask for.
    pub fn bred(&mut self, number: u64, offspring: Offspring, app: &mut App) -> Option<WindowCommand> {
        app.bred(number, offspring);
        self.follow(Ok(Next::Stay), app);
        std::mem::take(&mut self.typed_ahead).into_iter().find_map(|key| self.press(key, app))
    }

    fn follow(&mut self, next: anyhow::Result<Next>, app: &mut App) -> Option<WindowCommand> {
        let playing = self.top_mut().playing().and_then(Option::take);
        let mut command = None;
        match app.report(next) {
            Some(Next::Close) if self.screens.len() > 1 => drop(self.screens.pop()),
            Some(Next::Exit | Next::Close) => {
                self.is_finished = true;
                command = Some(WindowCommand::Quit);
            }
            Some(Next::Act(action)) => {
                self.screens.pop();
                let next = self.top_mut().act(action, app);
                return self.follow(next, app);
            }
            Some(Next::Home) => self.screens = vec![Screen::Grid(Default::default())],
            Some(Next::Ask(asked)) => command = Some(asked),
            Some(Next::Open(screen)) => self.screens.push(*screen),
            Some(Next::Replace(screen)) => {
                self.screens.pop();
                self.screens.push(*screen);
            }
            _ => {}
        }
        self.screens.retain(|screen| !screen.get().is_stale(app));
        debug_assert!(!self.screens.is_empty(), "the first screen is never stale");
        if let Some(own) = self.top_mut().playing() {
            *own = playing;
        }
        command
    }

    /// How long until something changes by itself, if anything will.
    pub fn next_tick(&mut self, app: &App) -> Option<Duration> {
        let frame = self.top_mut().playing().and_then(|playing| Some(playing.as_ref()?.next_tick()));
        [app.next_tick(), self.top().next_tick(), frame].into_iter().flatten().min()
    }

    pub fn tick(&mut self, app: &mut App) {
        app.breed_ahead();
        self.top_mut().tick(app);
        app.save_draft(self.changes(app), false);
    }

    pub fn sent(&mut self, time: Duration) {
        self.top_mut().sent(time);
    }

    pub fn draw(&self, app: &App, window: Size) -> Scene {
        let mut scene = Scene::new(window);
        if window.width < SMALLEST.width || window.height < SMALLEST.height {
            let text = format!("Too little room: flamebreed needs {SMALLEST}, and this is {window}.");
            scene.write_centred(scene.text.area, &text, TEXT);
            return scene;
        }
        let (top, panes) = (self.top(), Panes::of(app.window));
        let shown = self.screens.iter().map(Screen::get).rfind(|screen| !screen.is_prompt()).unwrap_or(top);
        scene.paint_bars(&panes);
        let [title, status, hints] =
            [panes.title, panes.status, panes.hints].map(|bar| bar.inner(Margin::new(1, 0)));
        shown.title(app).draw(title, &mut scene.text);
        let overflow = if top.is_prompt() {
            top.status(app, status.width.into()).render(status, &mut scene.text);
            None
        } else {
            status::draw(app, |room| top.status(app, room), status, &mut scene.text)
        };
        // A path or a cause matters more than the keys, until the next key.
        overflow.unwrap_or_else(|| top.hints(app).line(hints.width.into())).render(hints, &mut scene.text);
        shown.view(app, panes.body, &mut scene);
        scene
    }
}
