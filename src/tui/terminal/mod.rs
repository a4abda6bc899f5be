//! The terminal as a device: taking it over and giving it back, reading from it, and finding out
//! what it can do. Nothing here draws.

#[cfg(unix)]
mod decode;
mod detect;
mod guard;
#[cfg(unix)]
mod unix;
#[cfg(windows)]
mod windows;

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
    let mut capabilities = Capabilities::from_environment();
    crossterm::terminal::enable_raw_mode()?;
    let asked = system::Reader::default().ask(&mut capabilities);
    crossterm::terminal::disable_raw_mode()?;
    asked.map(|_| capabilities)
}
