//! The terminal as a device: taking it over and giving it back, reading from it, and finding out
//! what it can do. Nothing here draws.

#[cfg(unix)]
mod decode;
mod detect;
mod guard;
mod paste;
mod reader;
#[cfg(all(test, unix))]
pub mod tests;
#[cfg(unix)]
mod unix;
#[cfg(windows)]
mod windows;

use std::time::Duration;

use crossterm::event::{KeyEvent, MouseEvent};

pub use detect::{Capabilities, Reply};
pub use guard::Terminal;
#[cfg(unix)]
use unix as system;
#[cfg(windows)]
use windows as system;

/// Something that came from the terminal or the operating system.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(windows, expect(dead_code, reason = "Windows sends no replies and no signals"))]
pub enum Input {
    Key(KeyEvent),
    Mouse(MouseEvent),
    Paste(String),
    /// An answer to one of our queries, however late.
    Reply(Reply),
    /// The window changed size.
    Resized,
    /// We were stopped and continued, so anything may be on the screen.
    Continued,
    Suspend,
    /// We were told to end, or the terminal has gone.
    End,
}

/// Asks the terminal what it can do, for a command that prints and returns.
pub fn ask() -> std::io::Result<Capabilities> {
    /// Much longer than the grid waits: an answer that comes after we end lands on the shell's command line.
    const PATIENCE: Duration = Duration::from_secs(2);
    let mut capabilities = Capabilities::from_environment();
    let can_answer = system::is_in_foreground() && std::env::var_os("TERM").is_none_or(|term| term != "dumb");
    let Some(mut reader) = reader::Reader::open(&capabilities).ok().filter(|_| can_answer) else {
        return Ok(capabilities);
    };
    crossterm::terminal::enable_raw_mode()?;
    let asked = reader.ask(&mut capabilities, PATIENCE);
    crossterm::terminal::disable_raw_mode()?;
    asked.map(|_| capabilities)
}
