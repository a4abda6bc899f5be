//! All that the user types, with pastes gathered up.

use std::io;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

use super::paste::PasteGuard;
use super::{Capabilities, Input, Reply, system};

/// Held for each read, and for as long as another program has the terminal.
static KEYBOARD: Mutex<()> = Mutex::new(());

/// Whether the keys go to a text field.
pub static TAKES_TEXT: AtomicBool = AtomicBool::new(false);

/// Nothing is read until this is dropped.
pub fn pause() -> MutexGuard<'static, ()> {
    KEYBOARD.lock().unwrap_or_else(PoisonError::into_inner)
}

pub struct Reader {
    source: system::Source,
    guard: PasteGuard,
}

impl Reader {
    pub fn open(capabilities: &Capabilities) -> io::Result<Self> {
        let mut guard = PasteGuard::default();
        guard.brackets_pastes = capabilities.brackets_pastes;
        Ok(Self { source: system::Source::open(capabilities)?, guard })
    }

    /// Sends the queries and learns from the answers, for at most `time`. Returns what else arrived.
    pub fn ask(&mut self, capabilities: &mut Capabilities, time: Duration) -> io::Result<Vec<Input>> {
        let start = Instant::now();
        let mut typed = Vec::new();
        let mut answered = !system::send_queries(capabilities)?;
        while let Some(left) = time.checked_sub(start.elapsed()).filter(|_| !answered) {
            for input in self.read(Some(left))? {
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

    /// Waits for input, no longer than `limit`. Fails once the terminal has gone.
    pub fn read(&mut self, limit: Option<Duration>) -> io::Result<Vec<Input>> {
        let patience = self.source.patience().or(self.guard.patience());
        let wait = patience.into_iter().chain(limit).min();
        if self.source.is_ready(wait)? {
            let _keyboard = pause();
            self.guard.is_in_text_field = TAKES_TEXT.load(Relaxed);
            // Another program may have taken the input meanwhile.
            let ready = self.source.is_ready(Some(Duration::ZERO))?;
            return Ok(if ready { self.guard.feed(self.source.read()?) } else { Vec::new() });
        }
        Ok(match self.source.patience() {
            _ if wait != patience => Vec::new(),
            Some(_) => self.guard.feed(self.source.give_up()),
            None => self.guard.flush(),
        })
    }
}
