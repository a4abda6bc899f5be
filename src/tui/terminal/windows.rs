//! Input on Windows, whose console delivers events rather than bytes. Nothing is asked of it, so
//! the environment and `--graphics` decide how pictures are drawn.

use std::io;
use std::process::{Command, ExitStatus};
use std::time::Duration;

use crossterm::event::{self, Event, KeyEvent, KeyModifiers};

use super::{Capabilities, Input};

/// The console's input.
pub struct Source(());

impl Source {
    pub fn open(_: &Capabilities) -> io::Result<Self> {
        Ok(Self(()))
    }

    pub fn is_ready(&self, time: Option<Duration>) -> io::Result<bool> {
        event::poll(time.unwrap_or(Duration::from_secs(3600)))
    }

    pub fn read(&mut self) -> io::Result<Vec<Input>> {
        Ok(match event::read()? {
            Event::Key(key) => typed(key).map(Input::Key).into_iter().collect(),
            Event::Mouse(mouse) => vec![Input::Mouse(mouse)],
            Event::Resize(..) => vec![Input::Resized],
            _ => Vec::new(),
        })
    }

    pub fn patience(&self) -> Option<Duration> {
        None
    }

    pub fn give_up(&mut self) -> Vec<Input> {
        Vec::new()
    }
}

/// Nothing is bound to Alt with a key. But AltGr, which types characters such as `\` and `[` on many
/// keyboards, comes as Ctrl with Alt.
fn typed(key: KeyEvent) -> Option<KeyEvent> {
    let alt_gr = KeyModifiers::CONTROL | KeyModifiers::ALT;
    let modifiers = match key.code.as_char() {
        Some(letter) if key.modifiers.contains(alt_gr) && !letter.is_ascii_alphanumeric() => {
            key.modifiers - alt_gr
        }
        _ => key.modifiers,
    };
    (!key.is_release() && !modifiers.contains(KeyModifiers::ALT)).then(|| KeyEvent::new(key.code, modifiers))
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

#[cfg(test)]
mod tests {
    use crossterm::event::KeyCode::Char;

    use super::*;

    #[test]
    fn alt_with_a_key_does_nothing_and_alt_gr_types() {
        let press = |letter, modifiers| typed(KeyEvent::new(Char(letter), modifiers));
        assert_eq!(press('x', KeyModifiers::ALT), None);
        assert_eq!(press('x', KeyModifiers::ALT | KeyModifiers::CONTROL), None);
        assert_eq!(press('[', KeyModifiers::ALT | KeyModifiers::CONTROL), Some(Char('[').into()));
        assert_eq!(press('c', KeyModifiers::CONTROL), Some(KeyEvent::new(Char('c'), KeyModifiers::CONTROL)));
    }
}
