//! Tells the chaos game when to stop: on cancelling, on finishing, or at a deadline.
//!
//! A sample can cost a nanosecond or a second, so no number of rounds is a safe gap between checks. The
//! game checks before each variation instead. That is affordable because a check only loads two flags: a
//! timer thread watches the clock.

use std::sync::atomic::Ordering::Relaxed;
use std::sync::atomic::{AtomicBool, AtomicU8};
use std::sync::{Arc, OnceLock, mpsc};
use std::thread;
use std::time::{Duration, Instant};

use super::Progress;
use super::progress::CANCEL;

/// How long one job may go on after a finish or a deadline, so that there are samples to show.
pub const GRACE: Duration = Duration::from_millis(200);

#[derive(Clone)]
pub struct Stop {
    requests: Arc<AtomicU8>,
    deadline: Option<Instant>,
    /// Set once the clock is worth reading.
    alarm: Arc<AtomicBool>,
    /// When the grace began.
    noticed: Arc<OnceLock<Instant>>,
    grace: Duration,
    /// The longest that one part of a warm-up may take, if there is a deadline.
    patience: Option<Duration>,
    /// The timer thread ends when the last of these is dropped.
    _timer: Option<mpsc::Sender<()>>,
}

impl Stop {
    pub fn new(progress: &Progress, deadline: Option<Instant>) -> Self {
        let alarm = Arc::new(AtomicBool::new(false));
        Self {
            requests: progress.requests.clone(),
            deadline,
            _timer: deadline.map(|deadline| start_timer(deadline, &alarm)),
            alarm,
            noticed: Arc::default(),
            grace: Duration::ZERO,
            patience: deadline.map(|end| (end.saturating_duration_since(Instant::now()) / 4).max(GRACE / 2)),
        }
    }

    /// The same stop, [`GRACE`] later. Cancelling has no grace.
    pub fn with_grace(&self) -> Self {
        Self { grace: GRACE, ..self.clone() }
    }

    /// True if work must end, and from then on. Variations are then skipped, so the current round is void.
    #[inline]
    pub fn is_due(&self) -> bool {
        self.is_flagged() && self.has_waited(self.grace)
    }

    /// The steps of a warm-up. They end early if they would leave no time, or no grace, for samples.
    pub fn warm_up(&self, steps: usize) -> impl Iterator<Item = usize> {
        let end = self.patience.and_then(|patience| Instant::now().checked_add(patience));
        (0..steps).take_while(move |_| {
            let is_near = self.is_flagged() && self.has_waited(self.grace / 2);
            !is_near && end.is_none_or(|end| Instant::now() < end)
        })
    }

    #[inline]
    fn is_flagged(&self) -> bool {
        (self.requests.load(Relaxed) != 0) | self.alarm.load(Relaxed)
    }

    #[cold]
    fn has_waited(&self, wait: Duration) -> bool {
        let requests = self.requests.load(Relaxed);
        let now = Instant::now();
        let is_asked = requests != 0 || self.deadline.is_some_and(|deadline| now >= deadline);
        requests & CANCEL != 0 || (is_asked && now >= *self.noticed.get_or_init(|| now) + wait)
    }
}

fn start_timer(deadline: Instant, alarm: &Arc<AtomicBool>) -> mpsc::Sender<()> {
    let (sender, receiver) = mpsc::channel();
    let left = deadline.saturating_duration_since(Instant::now());
    let timers_alarm = alarm.clone();
    let timer = move || {
        receiver.recv_timeout(left).ok();
        timers_alarm.store(true, Relaxed);
    };
    // With no thread to be had, every check reads the clock.
    if left.is_zero() || thread::Builder::new().spawn(timer).is_err() {
        alarm.store(true, Relaxed);
    }
    sender
}
