//! Takes the terminal over, and gives it back however the program ends.

use std::io::{self, Write};
use std::process::{Command, ExitStatus};
use std::sync::atomic::Ordering;
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use crossterm::cursor::{Hide, Show};
use crossterm::event::{DisableMouseCapture, EnableMouseCapture};
use crossterm::execute;
use crossterm::style::{Print, ResetColor};
use crossterm::terminal::{
    DisableLineWrap, EnableLineWrap, EnterAlternateScreen, LeaveAlternateScreen, disable_raw_mode,
    enable_raw_mode,
};

use super::reader::{self, Reader};
use super::{Capabilities, Input, system};

/// How long a terminal that answers nothing can delay the start.
const QUERY_TIME: Duration = Duration::from_millis(300);

// crossterm's own commands for these fail on Windows' older consoles.
const BRACKET_PASTES: &str = "\x1b[?2004h";
const PLAIN_PASTES: &str = "\x1b[?2004l";

/// While the terminal is in raw mode, the bytes to send before restoring it. It is global so that a
/// panic on any thread can reach it, and locked during writes so that none follows the restore.
static RESTORE: Mutex<Option<String>> = Mutex::new(None);

fn restore_bytes() -> MutexGuard<'static, Option<String>> {
    RESTORE.lock().unwrap_or_else(PoisonError::into_inner)
}

/// The terminal in raw mode, on its alternate screen, until this is dropped.
pub struct Terminal(());

impl Terminal {
    /// Takes over, asks what the terminal can do, and from then on passes input to `deliver`,
    /// beginning with any keys typed while we asked.
    pub fn open(deliver: impl Fn(Input) + Clone + Send + 'static) -> io::Result<(Self, Capabilities)> {
        let report = std::panic::take_hook();
        std::panic::set_hook(Box::new(move |panic| {
            restore();
            report(panic);
            // A worker's panic would otherwise leave the other threads running unseen.
            std::process::exit(101);
        }));
        system::watch_signals(deliver.clone())?;
        #[cfg(unix)]
        {
            let mut farewell = Vec::new();
            give_back(&mut farewell)?;
            system::restore_on_abort(farewell)?;
        }
        let terminal = Self(());
        terminal.take()?;

        let mut capabilities = Capabilities::from_environment();
        let mut reader = Reader::open(&capabilities)?;
        reader.ask(&mut capabilities, QUERY_TIME)?.into_iter().for_each(&deliver);
        std::thread::spawn(move || {
            while let Ok(inputs) = reader.read(None) {
                inputs.into_iter().for_each(&deliver);
            }
            deliver(Input::End);
        });
        Ok((terminal, capabilities))
    }

    /// Sets the terminal's modes, whatever a shell has done to them since.
    pub fn take(&self) -> io::Result<()> {
        restore();
        enable_raw_mode()?;
        *restore_bytes() = Some(String::new());
        // Movement with no button held would only wake us for nothing.
        const DRAGS_ONLY: &str = "\x1b[?1003l\x1b[?1002h";
        execute!(
            io::stdout(),
            EnterAlternateScreen,
            Hide,
            DisableLineWrap,
            EnableMouseCapture,
            Print(DRAGS_ONLY),
            Print(BRACKET_PASTES)
        )
    }

    /// Says whether the keys go to a text field, where a burst of them is not taken for a paste.
    pub fn expect_text(&self, takes_text: bool) {
        reader::TAKES_TEXT.store(takes_text, Ordering::Relaxed);
    }

    /// Sends a frame. `clean_up` frees what the terminal then holds for us.
    pub fn send(&self, frame: &[u8], clean_up: String) -> io::Result<()> {
        let Some(restore_bytes) = &mut *restore_bytes() else { return Ok(()) };
        *restore_bytes = clean_up;
        let mut output = io::stdout().lock();
        output.write_all(frame)?;
        output.flush()
    }

    /// Gives the terminal to another program until it ends. The inner result is that program's.
    pub fn lend(&self, command: &mut Command) -> io::Result<io::Result<ExitStatus>> {
        let _paused = reader::pause();
        restore();
        let status = system::run(command);
        self.take().map(|()| status)
    }

    /// Returns to the shell until it continues us, which arrives as [`Input::Continued`].
    pub fn suspend(&self) -> io::Result<()> {
        if system::can_stop() {
            restore();
            system::stop()?;
        }
        Ok(())
    }
}

impl Drop for Terminal {
    fn drop(&mut self) {
        restore();
    }
}

fn restore() {
    let mut restore_bytes = restore_bytes();
    let Some(clean_up) = restore_bytes.take() else { return };
    // If these fail the terminal has gone, and there is nobody to tell.
    let _ = execute!(io::stdout(), Print(clean_up)).and_then(|()| give_back(&mut io::stdout()));
    let _ = disable_raw_mode();
}

fn give_back(output: &mut impl Write) -> io::Result<()> {
    execute!(
        output,
        ResetColor,
        Print(PLAIN_PASTES),
        DisableMouseCapture,
        EnableLineWrap,
        LeaveAlternateScreen,
        Show
    )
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
        let mut command = CommandBuilder::from_argv(crate::testing::own_command());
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
