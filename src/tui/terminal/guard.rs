//! Takes the terminal over, and gives it back however the program ends.

use std::io::{self, Write};
use std::sync::{Mutex, MutexGuard, PoisonError};

use crossterm::cursor::{Hide, Show};
use crossterm::event::{DisableMouseCapture, EnableMouseCapture};
use crossterm::execute;
use crossterm::style::{Print, ResetColor};
use crossterm::terminal::{
    DisableLineWrap, EnableLineWrap, EnterAlternateScreen, LeaveAlternateScreen, disable_raw_mode,
    enable_raw_mode,
};

use super::{Abilities, Input, system};

/// While the terminal is ours, what to send before giving it back. It is global because a panic
/// on any thread must reach it, and it is held during writes so that none follows the last.
static FAREWELL: Mutex<Option<String>> = Mutex::new(None);

fn farewell() -> MutexGuard<'static, Option<String>> {
    FAREWELL.lock().unwrap_or_else(PoisonError::into_inner)
}

/// The terminal in raw mode, on its alternate screen, until this is dropped.
pub struct Terminal(());

impl Terminal {
    /// Takes over, asks what the terminal can do, and from then on passes input to `deliver`,
    /// beginning with any keys typed while we asked.
    pub fn open(deliver: impl Fn(Input) + Clone + Send + 'static) -> io::Result<(Self, Abilities)> {
        let report = std::panic::take_hook();
        std::panic::set_hook(Box::new(move |panic| {
            give_back();
            report(panic);
            // A worker's panic would otherwise leave the other threads running unseen.
            std::process::exit(101);
        }));
        system::watch_signals(deliver.clone())?;
        let terminal = Self(());
        terminal.take()?;

        let (mut reader, mut abilities) = (system::Reader::default(), Abilities::from_environment());
        reader.ask(&mut abilities)?.into_iter().for_each(&deliver);
        std::thread::spawn(move || {
            while let Ok(inputs) = reader.read() {
                inputs.into_iter().for_each(&deliver);
            }
            deliver(Input::End);
        });
        Ok((terminal, abilities))
    }

    /// Sets the terminal's modes, whatever a shell has done to them since.
    pub fn take(&self) -> io::Result<()> {
        give_back();
        enable_raw_mode()?;
        *farewell() = Some(String::new());
        // Movement with no button held would only wake us for nothing.
        const DRAGS_ONLY: &str = "\x1b[?1003l\x1b[?1002h";
        execute!(
            io::stdout(),
            EnterAlternateScreen,
            Hide,
            DisableLineWrap,
            EnableMouseCapture,
            Print(DRAGS_ONLY)
        )
    }

    /// Sends a frame. `clean_up` frees what the terminal then holds for us.
    pub fn send(&self, frame: &[u8], clean_up: String) -> io::Result<()> {
        let Some(farewell) = &mut *farewell() else { return Ok(()) };
        *farewell = clean_up;
        let mut output = io::stdout().lock();
        output.write_all(frame)?;
        output.flush()
    }

    /// Returns to the shell until it continues us, which arrives as [`Input::Continued`].
    pub fn suspend(&self) -> io::Result<()> {
        if system::can_stop() {
            give_back();
            system::stop()?;
        }
        Ok(())
    }
}

impl Drop for Terminal {
    fn drop(&mut self) {
        give_back();
    }
}

fn give_back() {
    let mut farewell = farewell();
    let Some(clean_up) = farewell.take() else { return };
    // If these fail the terminal has gone, and there is nobody to tell.
    let _ = execute!(
        io::stdout(),
        Print(clean_up),
        ResetColor,
        DisableMouseCapture,
        EnableLineWrap,
        LeaveAlternateScreen,
        Show
    );
    let _ = disable_raw_mode();
}

#[cfg(all(test, unix))]
mod tests {
    use std::io::Read;

    use portable_pty::{CommandBuilder, PtySize, native_pty_system};

    use super::*;

    /// Runs itself again inside a pseudo-terminal, where it panics.
    #[test]
    fn a_panic_on_any_thread_restores_the_terminal_and_is_readable() {
        const INSIDE: &str = "FLAMEBREED_TEST_PANIC";
        if std::env::var_os(INSIDE).is_some() {
            let (terminal, _) = Terminal::open(|_| {}).unwrap();
            terminal.send(b"the grid", String::new()).unwrap();
            std::thread::spawn(|| panic!("a worker failed")).join().unwrap();
        }
        let pty = native_pty_system().openpty(PtySize::default()).unwrap();
        let before = pty.master.get_termios();
        let mut command = CommandBuilder::new(std::env::current_exe().unwrap());
        command.args([std::thread::current().name().unwrap(), "--exact", "--nocapture"]);
        command.env(INSIDE, "1");
        let mut child = pty.slave.spawn_command(command).unwrap();
        drop(pty.slave);
        let mut output = Vec::new();
        pty.master.try_clone_reader().unwrap().read_to_end(&mut output).unwrap();
        assert_eq!(child.wait().unwrap().exit_code(), 101);

        let mut terminal = vt100::Parser::default();
        terminal.process(&output);
        let screen = terminal.screen();
        assert!(String::from_utf8_lossy(&output).contains("the grid"));
        assert!(!screen.alternate_screen() && !screen.hide_cursor());
        assert!(screen.contents().contains("a worker failed"));
        assert_eq!(pty.master.get_termios(), before);
    }
}
