//! Input, queries and signals on Linux and macOS.

use std::io::{self, Write};
use std::time::{Duration, Instant};

use rustix::event::{PollFd, PollFlags, Timespec, poll};
use rustix::io::Errno;
use rustix::process::{self, Signal};
use signal_hook::consts::{SIGCONT, SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGTSTP, SIGWINCH};
use signal_hook::iterator::Signals;

use super::decode::Decoder;
use super::{Capabilities, Input, Reply};

/// How long a terminal that answers nothing can delay the start.
const QUERY_TIME: Duration = Duration::from_millis(300);

/// Reads standard input.
#[derive(Default)]
pub struct Reader(Decoder);

impl Reader {
    /// Sends the queries and learns from the answers. Returns what else arrived meanwhile.
    pub fn ask(&mut self, capabilities: &mut Capabilities) -> io::Result<Vec<Input>> {
        let mut output = io::stdout();
        output.write_all(capabilities.queries().as_bytes())?;
        output.flush()?;
        let (start, mut typed, mut answered) = (Instant::now(), Vec::new(), false);
        while let Some(left) = QUERY_TIME.checked_sub(start.elapsed()).filter(|_| !answered) {
            for input in self.read_within(Some(left))?.unwrap_or_default() {
                if let Input::Reply(reply) = &input {
                    answered |= matches!(reply, Reply::Attributes { .. });
                    capabilities.learn(reply);
                } else {
                    typed.push(input);
                }
            }
        }
        Ok(typed)
    }

    /// Waits for input. Fails once the terminal has gone.
    pub fn read(&mut self) -> io::Result<Vec<Input>> {
        let inputs = self.read_within(self.0.patience())?;
        Ok(inputs.unwrap_or_else(|| self.0.give_up().into_iter().collect()))
    }

    /// Nothing if the time runs out.
    fn read_within(&mut self, time: Option<Duration>) -> io::Result<Option<Vec<Input>>> {
        let (input, mut bytes) = (io::stdin(), [0; 1024]);
        let time = time.and_then(|time| Timespec::try_from(time).ok());
        let outcome = match poll(&mut [PollFd::new(&input, PollFlags::IN)], time.as_ref()) {
            Ok(0) => return Ok(None),
            Ok(_) => rustix::io::read(&input, &mut bytes),
            Err(error) => Err(error),
        };
        match outcome {
            Ok(0) => Err(io::ErrorKind::UnexpectedEof.into()),
            Ok(count) => Ok(Some(self.0.feed(&bytes[..count]))),
            Err(Errno::INTR | Errno::AGAIN) => Ok(Some(Vec::new())),
            Err(error) => Err(error.into()),
        }
    }
}

/// Turns the signals that concern a full-screen program into input.
pub fn watch_signals(deliver: impl Fn(Input) + Send + 'static) -> io::Result<()> {
    let mut signals = Signals::new([SIGWINCH, SIGTSTP, SIGCONT, SIGINT, SIGTERM, SIGHUP, SIGQUIT])?;
    std::thread::spawn(move || {
        for signal in &mut signals {
            deliver(match signal {
                SIGWINCH => Input::Resized,
                SIGTSTP => Input::Suspend,
                SIGCONT => Input::Continued,
                _ => Input::End,
            });
        }
    });
    Ok(())
}

/// Whether a shell with job control started us, and so could continue us.
pub fn can_stop() -> bool {
    process::getsid(None).is_ok_and(|session| session != process::getpgrp())
}

/// Stops the whole job, as Ctrl-Z does outside raw mode, and returns when it is continued.
pub fn stop() -> io::Result<()> {
    Ok(process::kill_current_process_group(Signal::STOP)?)
}
