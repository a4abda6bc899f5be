//! One piece of work on one thread, whose result is collected later.

use std::sync::mpsc::{Receiver, Sender, channel};
use std::time::{Duration, Instant};

use crate::tui::Event;

pub struct BackgroundTask<T>(Receiver<(T, Duration)>);

impl<T: Send + 'static> BackgroundTask<T> {
    /// Sends [`Event::Drawn`] when it is done.
    pub fn start(events: &Sender<Event>, work: impl FnOnce() -> T + Send + 'static) -> anyhow::Result<Self> {
        let ((sender, receiver), events) = (channel(), events.clone());
        // In a pool of one, so that parallel iterators inside it take no more threads.
        rayon::ThreadPoolBuilder::new().num_threads(1).build()?.spawn(move || {
            let start = Instant::now();
            let result = work();
            if sender.send((result, start.elapsed())).is_ok() {
                // Nobody is listening once the grid has closed.
                let _ = events.send(Event::Drawn);
            }
        });
        Ok(Self(receiver))
    }

    /// If the task in `slot` is done, takes it out, and returns its result and how long it took.
    pub fn collect(slot: &mut Option<Self>) -> Option<(T, Duration)> {
        let result = slot.as_ref()?.0.try_recv().ok()?;
        *slot = None;
        Some(result)
    }
}
