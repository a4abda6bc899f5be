//! Input on Windows, whose console delivers events rather than bytes. Nothing is asked of it, so
//! the environment and `--graphics` decide how pictures are drawn.

use std::io;
use std::process::{Command, ExitStatus};
use std::time::Duration;

use crossterm::event::{self, Event};

use super::{Capabilities, Input};

/// The console's input.
pub struct Source(());

impl Source {
    pub fn open() -> io::Result<Self> {
        Ok(Self(()))
    }

    pub fn is_ready(&self, time: Option<Duration>) -> io::Result<bool> {
        event::poll(time.unwrap_or(Duration::from_secs(3600)))
    }

    pub fn read(&mut self) -> io::Result<Vec<Input>> {
        Ok(match event::read()? {
            Event::Key(key) if !key.is_release() => vec![Input::Key(key)],
            Event::Mouse(mouse) => vec![Input::Mouse(mouse)],
            Event::Resize(..) => vec![Input::Resized],
            _ => Vec::new(),
        })
    }

    pub fn patience(&self) -> Option<Duration> {
        None
    }

    pub fn give_up(&mut self) -> Option<Input> {
        None
    }
}

pub fn send_queries(_: &Capabilities) -> io::Result<bool> {
    Ok(false)
}

pub fn is_in_foreground() -> bool {
    true
}

pub fn run(command: &mut Command) -> io::Result<ExitStatus> {
    command.status()
}

pub fn watch_signals(_: impl Fn(Input) + Send + 'static) -> io::Result<()> {
    Ok(())
}

pub fn can_stop() -> bool {
    false
}

pub fn stop() -> io::Result<()> {
    Ok(())
}
