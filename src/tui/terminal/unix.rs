//! Input, queries and signals on Linux and macOS.

use std::fs::File;
use std::io::{self, IsTerminal, Write};
use std::os::fd::{AsFd, AsRawFd};
use std::os::unix::ffi::OsStrExt;
use std::process::{Command, ExitStatus};
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::time::Duration;

use rustix::event::{FdSetElement, Timespec, fd_set_insert, fd_set_num_elements, select};
use rustix::io::Errno;
use rustix::process::{self, Signal};
use rustix::termios::{self, OptionalActions};
use signal_hook::consts::{SIGABRT, SIGCONT, SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGTSTP, SIGWINCH};
use signal_hook::iterator::Signals;

use super::decode::Decoder;
use super::{Capabilities, Input};

/// Whether another program has the terminal, so that the keyboard's signals are meant for it.
static LENT: AtomicBool = AtomicBool::new(false);

/// The terminal's input.
pub struct Source {
    terminal: File,
    decoder: Decoder,
}

impl Source {
    /// Standard input, or if that is something else, as under `xargs`, the terminal that we print to.
    pub fn open(capabilities: &Capabilities) -> io::Result<Self> {
        let terminal = if io::stdin().is_terminal() {
            io::stdin().as_fd().try_clone_to_owned()?.into()
        } else {
            // Its own name may not be open to us, as after `su`.
            let name = termios::ttyname(io::stdout(), Vec::new())?;
            File::open(std::ffi::OsStr::from_bytes(name.as_bytes())).or_else(|_| File::open("/dev/tty"))?
        };
        Ok(Self { terminal, decoder: Decoder::new(capabilities.multiplexed) })
    }

    /// False if the time runs out first.
    pub fn is_ready(&self, time: Option<Duration>) -> io::Result<bool> {
        let time = time.and_then(|time| Timespec::try_from(time).ok());
        let descriptor = self.terminal.as_raw_fd();
        // Not `poll`, which macOS answers with POLLNVAL for /dev/tty.
        let wait = || {
            let mut set = vec![FdSetElement::default(); fd_set_num_elements(1, descriptor + 1)];
            fd_set_insert(&mut set, descriptor);
            // SAFETY: the set's one descriptor is open for as long as `self` lives.
            unsafe { select(descriptor + 1, Some(&mut set), None, None, time.as_ref()) }
        };
        Ok(rustix::io::retry_on_intr(wait)? > 0)
    }

    pub fn read(&mut self) -> io::Result<Vec<Input>> {
        let mut bytes = [0; 4096];
        match rustix::io::read(&self.terminal, &mut bytes) {
            Ok(0) => Err(io::ErrorKind::UnexpectedEof.into()),
            Ok(count) => Ok(self.decoder.feed(&bytes[..count])),
            Err(Errno::INTR | Errno::AGAIN) => Ok(Vec::new()),
            Err(error) => Err(error.into()),
        }
    }

    /// How long to wait for the rest of a sequence, if one has begun.
    pub fn patience(&self) -> Option<Duration> {
        self.decoder.patience()
    }

    pub fn give_up(&mut self) -> Vec<Input> {
        self.decoder.give_up()
    }
}

/// Returns whether answers are to be expected.
pub fn send_queries(capabilities: &Capabilities) -> io::Result<bool> {
    let mut output = io::stdout();
    output.write_all(capabilities.queries().as_bytes())?;
    output.flush().map(|()| true)
}

/// A job in the background is stopped if it sets the terminal's modes.
pub fn is_in_foreground() -> bool {
    termios::tcgetpgrp(io::stdout()).is_ok_and(|group| group == process::getpgrp())
}

/// Turns the signals that concern a full-screen program into input.
pub fn watch_signals(deliver: impl Fn(Input) + Send + 'static) -> io::Result<()> {
    let mut signals = Signals::new([SIGWINCH, SIGTSTP, SIGCONT, SIGINT, SIGTERM, SIGHUP, SIGQUIT])?;
    std::thread::spawn(move || {
        for signal in &mut signals {
            match (signal, LENT.load(Relaxed)) {
                (SIGINT | SIGQUIT | SIGCONT, true) => {}
                // The shell waits for the whole job to stop.
                (SIGTSTP, true) => _ = process::kill_process(process::getpid(), Signal::STOP),
                (SIGWINCH, _) => deliver(Input::Resized),
                (SIGTSTP, _) => deliver(Input::Suspend),
                (SIGCONT, _) => deliver(Input::Continued),
                _ => deliver(Input::End),
            }
        }
    });
    Ok(())
}

/// Runs a program that uses the terminal.
pub fn run(command: &mut Command) -> io::Result<ExitStatus> {
    LENT.store(true, Relaxed);
    let status = command.status();
    LENT.store(false, Relaxed);
    status
}

/// A failed allocation aborts, and runs no panic hook. This sends `farewell` then, and restores the
/// modes that the terminal has now.
pub fn restore_on_abort(farewell: Vec<u8>) -> io::Result<()> {
    let terminal = io::stdout().as_fd().try_clone_to_owned()?;
    let modes = termios::tcgetattr(&terminal)?;
    let restore = move || {
        let _ = termios::tcsetattr(&terminal, OptionalActions::Now, &modes);
        let _ = rustix::io::write(&terminal, &farewell);
        let cause: &[u8] = if crate::allocator::has_failed() {
            b"flamebreed ran out of memory. All ratings are saved.\n"
        } else {
            b"flamebreed was aborted. All ratings are saved.\n"
        };
        let _ = rustix::io::write(&terminal, cause);
        let _ = signal_hook::low_level::emulate_default_handler(SIGABRT);
    };
    // SAFETY: the handler takes no lock and allocates nothing, and all of its calls are
    // async-signal-safe.
    unsafe { signal_hook::low_level::register(SIGABRT, restore) }.map(drop)
}

/// Whether a shell with job control started us, and so could continue us.
pub fn can_stop() -> bool {
    process::getsid(None).is_ok_and(|session| session != process::getpgrp())
}

/// Stops the whole job, as Ctrl-Z does outside raw mode, and returns when it is continued.
pub fn stop() -> io::Result<()> {
    Ok(process::kill_current_process_group(Signal::STOP)?)
}
