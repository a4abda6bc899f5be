//! The grid: the full-screen program in which flames are rated and bred.
//!
//! One thread owns the state (`app`) and sleeps on one channel. Keys, signals and finished work all
//! arrive there as events; after each batch `view` lays out the next frame and says which pictures
//! it wants, `work` supplies the best it has, and `graphics` sends only what changed. Nothing polls,
//! so an idle grid uses no CPU.

mod app;
mod graphics;
mod keys;
mod layout;
mod print;
mod terminal;
#[cfg(test)]
mod tests;
mod view;
mod work;

use std::path::PathBuf;
use std::sync::mpsc::{Receiver, channel};
use std::time::Duration;

use ratatui::layout::Size;

pub use app::{Account, Setup};
use app::{App, Request};
pub use graphics::Protocol;
use graphics::{Graphics, Screen};
pub use print::Printer;
use terminal::{Abilities, Input, Terminal};
use work::Painter;

use crate::store::{Brood, Population, Render};

/// Everything that can wake the grid.
enum Event {
    Input(Input),
    /// A picture got better.
    Painted,
    /// The order of this number is ready.
    Bred(u64, Brood),
    Rendered(Render, anyhow::Result<PathBuf>),
}

/// Runs the grid until the user quits.
pub fn run(population: Population, setup: Setup, protocol: Protocol) -> anyhow::Result<Account> {
    let (events, inbox) = channel();
    // First, so that breeding starts while the terminal is being asked about.
    let mut app = App::new(population, setup, &events)?;
    let sender = events.clone();
    let (terminal, abilities) = Terminal::open(move |input| drop(sender.send(Event::Input(input))))?;
    let painter = Painter::start(Graphics::choose(&abilities, protocol), &events)?;
    let outcome =
        Window { terminal, abilities, protocol, painter, screen: Screen::default() }.run(&mut app, &inbox);
    let account = app.close(&inbox);
    match outcome {
        // There is nowhere to report that the terminal has gone.
        Err(_) if !std::io::IsTerminal::is_terminal(&std::io::stdout()) => Ok(account),
        outcome => Ok(outcome.map(|()| account)?),
    }
}

/// The terminal, and what draws on it.
struct Window {
    terminal: Terminal,
    abilities: Abilities,
    protocol: Protocol,
    painter: Painter,
    screen: Screen,
}

impl Window {
    fn run(mut self, app: &mut App, inbox: &Receiver<Event>) -> std::io::Result<()> {
        loop {
            let unfinished = self.draw(app)?;
            let first = match if unfinished { Some(Duration::ZERO) } else { app.next_tick() } {
                Some(wait) => inbox.recv_timeout(wait).ok(),
                None => inbox.recv().ok(),
            };
            for event in first.into_iter().chain(inbox.try_iter()) {
                match self.handle(event, app)? {
                    Some(Request::Quit) => return Ok(()),
                    Some(Request::Suspend) => self.terminal.suspend()?,
                    Some(Request::Redraw) => self.screen.forget(),
                    None => {}
                }
            }
            app.tick();
        }
    }

    fn handle(&mut self, event: Event, app: &mut App) -> std::io::Result<Option<Request>> {
        match event {
            Event::Input(Input::Key(key)) => return Ok(app.press(key)),
            Event::Input(Input::Mouse(mouse)) => app.point(mouse),
            Event::Input(Input::Reply(reply)) => self.abilities.learn(&reply),
            Event::Input(Input::Resized) => {
                self.abilities.measure_cell();
                return Ok(Some(Request::Redraw));
            }
            Event::Input(Input::Continued) => {
                self.terminal.take()?;
                return Ok(Some(Request::Redraw));
            }
            Event::Input(Input::Suspend) => return Ok(Some(Request::Suspend)),
            Event::Input(Input::End) => return Ok(Some(Request::Quit)),
            Event::Painted => {}
            Event::Bred(order, brood) => return Ok(app.bred(order, brood)),
            Event::Rendered(render, outcome) => app.rendered(&render, outcome),
        }
        Ok(None)
    }

    /// Returns whether there is more to send.
    fn draw(&mut self, app: &mut App) -> std::io::Result<bool> {
        let (width, height) = crossterm::terminal::size()?;
        let graphics = Graphics::choose(&self.abilities, self.protocol);
        app.fit(Size::new(width, height), graphics.cell_shape());
        let mut scene = view::draw(app);
        let pictures = scene.develop(|now, next| self.painter.show(now, next, graphics));
        let frame = self.screen.frame(scene.text, &pictures, &graphics)?;
        self.terminal.send(&frame.bytes, self.screen.clean_up())?;
        Ok(frame.unfinished)
    }
}
