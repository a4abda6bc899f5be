//! The screens. Each is one value, in a file of its own, with its keys, its update and its view.
//!
//! They form a [`Stack`] with the grid at the bottom. The top one gets the input, and answers with
//! the [`Next`] screen. What outlives a screen is in the [`App`].

mod actions;
mod adjust;
mod ask;
mod chooser;
mod close_up;
mod editor;
mod grid;
mod help;
mod line;
mod looping;
mod menu;
mod name;
mod offer;
mod play;
mod queue;
mod quit;
mod render;
mod stack;

use std::time::Duration;

use breed::store::Draft;
use crossterm::event::{KeyEvent, MouseEvent};
use ratatui::layout::Rect;
use ratatui::text::Line;

use super::app::{Action, App, WindowCommand};
use super::keys::Group;
use super::view::{Hints, Scene, Title};
pub use stack::Stack;

macro_rules! screens {
    ($($name:ident($state:ty),)*) => {
        /// A screen and its state.
        #[allow(clippy::large_enum_variant, reason = "only a few are ever open")]
        pub enum Screen {
            $($name($state),)*
        }

        impl Screen {
            fn get(&self) -> &dyn Behaviour {
                match self {
                    $(Self::$name(screen) => screen,)*
                }
            }

            fn get_mut(&mut self) -> &mut dyn Behaviour {
                match self {
                    $(Self::$name(screen) => screen,)*
                }
            }
        }
    };
}

screens! {
    Grid(grid::Grid),
    Ask(ask::Ask),
    Chooser(chooser::Chooser),
    CloseUp(close_up::CloseUp),
    Editor(editor::Editor),
    Help(help::Help),
    Menu(menu::Menu),
    Name(name::Name),
    Offer(offer::Offer),
    Play(play::Play),
    Queue(queue::Queue),
    Quit(quit::Quit),
    Render(render::Render),
}

/// What follows an input.
pub enum Next {
    Stay,
    /// Back to the screen below.
    Close,
    /// Every screen closes, and the grid shows.
    Home,
    /// Another screen goes on top.
    Open(Box<Screen>),
    /// Another screen takes its place.
    Replace(Box<Screen>),
    /// It closes, and the screen below does this.
    Act(Action),
    /// The screen stays, and the terminal does something for it.
    Ask(WindowCommand),
    /// The program ends, and drops any changes.
    Exit,
}

impl Next {
    fn open(screen: Screen) -> Self {
        Self::Open(Box::new(screen))
    }

    fn replace(screen: Screen) -> Self {
        Self::Replace(Box::new(screen))
    }
}

/// What a screen does. An error that it returns is shown in the status line.
trait Behaviour {
    /// Gets every key but Ctrl-C, Ctrl-L and Ctrl-Z; and `?` and `q` only if it is a prompt or takes text.
    fn press(&mut self, key: KeyEvent, app: &mut App) -> anyhow::Result<Next>;

    /// Does what was chosen in a menu above it.
    fn act(&mut self, _: Action, _: &mut App) -> anyhow::Result<Next> {
        Ok(Next::Stay)
    }

    fn point(&mut self, _: MouseEvent, _: &mut App) -> anyhow::Result<Next> {
        Ok(Next::Stay)
    }

    /// While this is true, a paste arrives as keys.
    fn takes_text(&self) -> bool {
        false
    }

    fn paste(&mut self, _text: &str, app: &mut App) -> anyhow::Result<Next> {
        app.say("The paste did nothing: flames are pasted into the grid.");
        Ok(Next::Stay)
    }

    /// The program that it asked to run has ended.
    fn resume(&mut self, _: std::io::Result<std::process::ExitStatus>, _: &mut App) -> anyhow::Result<Next> {
        Ok(Next::Stay)
    }

    /// Its changes that are not kept. `q` asks before dropping them, and any other way out saves a draft.
    fn changes(&self, _: &App) -> Option<Draft> {
        None
    }

    /// Runs after every batch of events, and when `next_tick` is up.
    fn tick(&mut self, _: &mut App) {}

    /// The terminal took this long to accept a frame.
    fn sent(&mut self, _: Duration) {}

    /// Where it keeps a playing loop, if it can show one. A loop goes on from one such screen to the next.
    fn playing(&mut self) -> Option<&mut Option<looping::Loop>> {
        None
    }

    fn next_tick(&self) -> Option<Duration> {
        None
    }

    /// True once what it shows has been replaced, which closes it.
    fn is_stale(&self, _: &App) -> bool {
        false
    }

    /// A prompt has only a status line and hints, over the title and view of the screen below.
    fn is_prompt(&self) -> bool {
        false
    }

    fn title(&self, _: &App) -> Title {
        Title::named("")
    }

    fn view(&self, _: &App, _body: Rect, _: &mut Scene) {}

    /// The line below the body, in at most `room` columns. News takes its place.
    fn status(&self, _: &App, _room: usize) -> Line<'static> {
        Line::default()
    }

    fn hints(&self, app: &App) -> Hints;

    /// What `?` lists.
    fn help(&self) -> Vec<Group> {
        let mut groups = actions::help();
        groups.insert(groups.len() - 1, close_up::help());
        groups
    }
}
