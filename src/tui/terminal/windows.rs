//! Input on Windows, whose console delivers events rather than bytes. Nothing is asked of it, so
//! the environment and `--graphics` decide how pictures are drawn.

use std::io;

use crossterm::event::{self, Event};

use super::{Capabilities, Input};

/// Reads the console.
#[derive(Default)]
pub struct Reader(());

impl Reader {
    pub fn ask(&mut self, _: &mut Capabilities) -> io::Result<Vec<Input>> {
        Ok(Vec::new())
    }

    pub fn read(&mut self) -> io::Result<Vec<Input>> {
        Ok(match event::read()? {
            Event::Key(key) if !key.is_release() => vec![Input::Key(key)],
            Event::Mouse(mouse) => vec![Input::Mouse(mouse)],
            Event::Resize(..) => vec![Input::Resized],
            _ => Vec::new(),
        })
    }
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
