//! The grid: the full-screen program in which flames are rated and bred.
//!
//! One thread owns the state (`app` and `screens`) and sleeps on one channel. Keys, signals and finished
//! work all arrive there as events; after each batch the top screen lays out the next frame and says which
//! pictures it wants, `work` supplies the best it has, and `graphics` sends only what changed. Nothing
//! polls, so an idle grid uses no CPU.

mod app;
mod graphics;
mod keys;
mod layout;
mod print;
mod screens;
mod terminal;
#[cfg(test)]
mod tests;
mod view;
mod work;

use std::path::PathBuf;
use std::sync::mpsc::{Receiver, channel};
use std::time::Duration;

use base64::prelude::{BASE64_STANDARD, Engine};
use ratatui::layout::Size;

use app::{App, WindowCommand};
pub use app::{Opening, PlayOptions, Setup, Summary};
use breed::plan::Offspring;
use breed::store::Population;
use graphics::{Compositor, Graphics};
pub use graphics::{Protocol, nearest_of_256};
pub use print::Printer;
use screens::Stack;
use terminal::{Capabilities, Input, Terminal};
use work::ImageRenderer;

/// Everything that can wake the grid.
enum Event {
    Input(Input),
    /// A picture got better.
    Drawn,
    /// The order of this number is ready.
    Bred(u64, Offspring),
    /// The first job of the queue has ended.
    Rendered(anyhow::Result<PathBuf>),
}

/// Runs the grid until the user quits.
pub fn run(population: Population, setup: Setup, protocol: Protocol) -> anyhow::Result<Summary> {
    let (events, inbox) = channel();
    // First, so that breeding starts while the terminal is being asked about.
    let mut app = App::new(population, setup, &events)?;
    let screens = Stack::new(&mut app)?;
    // Under NO_COLOR crossterm would drop the colours of block pictures too. The compositor drops the text's.
    crossterm::style::force_color_output(true);
    let sender = events.clone();
    let (terminal, capabilities) = Terminal::open(move |input| drop(sender.send(Event::Input(input))))?;
    let images = ImageRenderer::start(Graphics::choose(&capabilities, protocol), &events)?;
    let mut window =
        Window { terminal, capabilities, protocol, images, compositor: Compositor::default(), screens };
    let outcome = window.run(&mut app, &inbox);
    app.leave_draft(window.screens.changes(&app));
    drop(window);
    let summary = app.close(&inbox);
    match outcome {
        // There is nowhere to report that the terminal has gone.
        Err(_) if !std::io::IsTerminal::is_terminal(&std::io::stdout()) => Ok(summary),
        outcome => Ok(outcome.map(|()| summary)?),
    }
}

/// The terminal, and what draws on it.
struct Window {
    terminal: Terminal,
    capabilities: Capabilities,
    protocol: Protocol,
    images: ImageRenderer,
    compositor: Compositor,
    screens: Stack,
}

impl Window {
    fn run(&mut self, app: &mut App, inbox: &Receiver<Event>) -> std::io::Result<()> {
        loop {
            let unfinished = self.draw(app)?;
            let waits =
                [unfinished.then_some(Duration::ZERO), self.screens.next_tick(app), self.images.next_tick()];
            let first = match waits.into_iter().flatten().min() {
                Some(wait) => inbox.recv_timeout(wait).ok(),
                None => inbox.recv().ok(),
            };
            for event in first.into_iter().chain(inbox.try_iter()) {
                let mut command = self.handle(event, app)?;
                while let Some(asked) = command.take() {
                    match asked {
                        WindowCommand::Quit => return Ok(()),
                        WindowCommand::Suspend => {
                            app.save_draft(self.screens.changes(app), true);
                            self.terminal.suspend()?;
                        }
                        WindowCommand::Redraw => self.compositor.forget(),
                        // OSC 52 travels in the terminal's own stream, and so works over ssh.
                        WindowCommand::Copy(text) => {
                            self.send(&format!("\x1b]52;c;{}\x07", BASE64_STANDARD.encode(text)))?
                        }
                        WindowCommand::Run(mut program) => {
                            app.save_draft(self.screens.changes(app), true);
                            let status = self.terminal.lend(&mut program)?;
                            self.compositor.forget();
                            command = self.screens.resume(status, app);
                        }
                    }
                }
            }
            self.screens.tick(app);
        }
    }

    fn send(&self, text: &str) -> std::io::Result<()> {
        self.terminal.send(text.as_bytes(), self.compositor.clean_up())
    }

    fn handle(&mut self, event: Event, app: &mut App) -> std::io::Result<Option<WindowCommand>> {
        match event {
            Event::Input(Input::Key(key)) => return Ok(self.screens.press(key, app)),
            Event::Input(Input::Mouse(mouse)) => return Ok(self.screens.point(mouse, app)),
            Event::Input(Input::Paste(text)) => return Ok(self.screens.paste(&text, app)),
            Event::Input(Input::Reply(reply)) => self.capabilities.learn(&reply),
            Event::Input(Input::Resized) => {
                let query = self.capabilities.resized();
                self.send(query)?;
                return Ok(Some(WindowCommand::Redraw));
            }
            Event::Input(Input::Continued) => {
                self.terminal.take()?;
                return Ok(Some(WindowCommand::Redraw));
            }
            Event::Input(Input::Suspend) => return Ok(Some(WindowCommand::Suspend)),
            Event::Input(Input::End) => return Ok(Some(WindowCommand::Quit)),
            Event::Drawn => {}
            Event::Bred(order, offspring) => return Ok(self.screens.bred(order, offspring, app)),
            Event::Rendered(outcome) => app.rendered(outcome),
        }
        Ok(None)
    }

    /// Returns whether there is more to send.
    fn draw(&mut self, app: &mut App) -> std::io::Result<bool> {
        let (width, height) = crossterm::terminal::size()?;
        let graphics = Graphics::choose(&self.capabilities, self.protocol);
        let window =
            self.capabilities.cell.map(|cell| [cell[0] * u32::from(width), cell[1] * u32::from(height)]);
        app.display = self.capabilities.screen.or(window).filter(|pixels| !pixels.contains(&0));
        app.fit(Size::new(width, height), graphics);
        let mut scene = self.screens.draw(app, Size::new(width, height));
        let pictures = scene.place_pictures(|now, next| self.images.show(now, next, graphics));
        let frame = self.compositor.frame(scene.text, &pictures, &graphics)?;
        self.terminal.expect_text(self.screens.takes_text());
        let start = std::time::Instant::now();
        self.terminal.send(&frame.bytes, self.compositor.clean_up())?;
        self.screens.sent(start.elapsed());
        Ok(frame.unfinished)
    }
}
