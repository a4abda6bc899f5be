//! Renders an endless film a little ahead of the screen.
//!
//! Each worker makes whole frames, since encoding is a large part of one and cannot be shared out. They
//! stop when the queue is full, so a player that nobody takes frames from uses no CPU.

mod frame;
mod governor;

use std::collections::VecDeque;
use std::sync::mpsc::Sender;
use std::sync::{Arc, Condvar, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

use breed::animate::{Clip, Playhead};
pub use frame::{Frame, Surface};
use governor::Governor;
use governor::Level;

use crate::tui::Event;

/// How far ahead frames are made. A key's effect on the picture waits this long.
const QUEUE_SECONDS: f64 = 0.6;
const MAX_WORKERS: usize = 8;
/// The share of the threads' time that frames are planned to take. The rest is for the terminal.
const MAX_DUTY: f64 = 0.75;
/// A skipped transition runs this many times as fast.
const HURRY: f64 = 5.0;

struct State {
    playhead: Option<Playhead>,
    /// A skip that waits for a transition to end, with the clip to leave.
    skipping: Option<Arc<Clip>>,
    /// Where frames go, and what fits there.
    target: Option<(Surface, Governor)>,
    /// In order, with `None` for those being made. The first has the number `taken`.
    queue: VecDeque<Option<Frame>>,
    taken: u64,
    /// The cores' worth of time that may be used.
    cores: f64,
    /// The screen found no frame, and is to be woken for the next.
    is_awaited: bool,
    closed: bool,
}

struct Shared {
    state: Mutex<State>,
    changed: Condvar,
    workers: usize,
    threads: usize,
    loop_seconds: f64,
    /// The frames' size, if the user has chosen it.
    size: Option<[u32; 2]>,
}

/// The workers, which end when this is dropped.
pub struct Player(Arc<Shared>);

impl Player {
    pub fn start(loop_seconds: f64, size: Option<[u32; 2]>, events: &Sender<Event>) -> anyhow::Result<Self> {
        let workers = rayon::current_num_threads().min(MAX_WORKERS);
        let each = rayon::current_num_threads() / workers;
        let state = State {
            playhead: None,
            skipping: None,
            target: None,
            queue: VecDeque::new(),
            taken: 0,
            cores: f64::INFINITY,
            is_awaited: true,
            closed: false,
        };
        let (state, changed) = (Mutex::new(state), Condvar::new());
        let player =
            Self(Arc::new(Shared { state, changed, workers, threads: workers * each, loop_seconds, size }));
        for _ in 0..workers {
            let (shared, events) = (player.0.clone(), events.clone());
            let pool = rayon::ThreadPoolBuilder::new().num_threads(each).build()?;
            std::thread::Builder::new().spawn(move || while shared.work(&pool, &events).is_some() {})?;
        }
        Ok(player)
    }

    fn change<T>(&self, change: impl FnOnce(&mut State) -> T) -> T {
        let result = change(&mut self.0.lock());
        self.0.changed.notify_all();
        result
    }

    pub fn wants_a_clip(&self) -> bool {
        self.0.lock().playhead.as_ref().is_none_or(Playhead::wants_a_clip)
    }

    pub fn follow_with(&self, clip: Arc<Clip>) {
        self.change(|state| match &mut state.playhead {
            Some(playhead) => playhead.follow_with(clip),
            None => state.playhead = Some(Playhead::new(clip)),
        });
    }

    /// Moves on from this clip, unless the frames that are queued already have.
    pub fn skip(&self, clip: &Arc<Clip>) {
        self.change(|state| state.skipping = Some(clip.clone()));
    }

    /// Uses at most so many cores' worth of time.
    pub fn limit(&self, cores: f64) {
        self.change(|state| state.cores = cores);
    }

    /// Drops any frames that were made for another surface.
    pub fn show_on(&self, surface: Surface) {
        if self.0.lock().target.as_ref().is_none_or(|(old, _)| *old != surface) {
            let governor = Governor::new(self.0.size.unwrap_or(surface.pixels()), self.0.size.is_some());
            self.change(|state| {
                state.taken += state.queue.drain(..).len() as u64;
                state.target = Some((surface, governor));
            });
        }
    }

    /// The next frame. If it is not ready, [`Event::Drawn`] is sent when it is.
    pub fn take(&self) -> Option<Frame> {
        self.change(|state| {
            let frame = state.queue.pop_front_if(|frame| frame.is_some()).flatten();
            state.taken += u64::from(frame.is_some());
            state.is_awaited = frame.is_none();
            frame
        })
    }

    /// Records how long the terminal took to accept a frame.
    pub fn sent(&self, level: Level, time: Duration) {
        if let Some((_, governor)) = &mut self.0.lock().target {
            governor.sent(level, time.as_secs_f64());
        }
    }
}

impl Drop for Player {
    fn drop(&mut self) {
        self.change(|state| state.closed = true);
    }
}

impl State {
    /// The place of the frame to make, after which the playhead moves on by `loops`.
    fn step(&mut self, loops: f64) -> Option<Playhead> {
        let playhead = self.playhead.as_mut()?;
        self.skipping.take_if(|clip| !Arc::ptr_eq(clip, playhead.clip()) || playhead.leave());
        let place = playhead.clone();
        playhead.advance(if self.skipping.is_some() { HURRY * loops } else { loops });
        Some(place)
    }
}

impl Shared {
    fn lock(&self) -> MutexGuard<'_, State> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn capacity(&self, level: Level) -> usize {
        (QUEUE_SECONDS / level.seconds()) as usize + self.workers
    }

    /// Waits for room in the queue, and makes a frame.
    fn work(&self, pool: &rayon::ThreadPool, events: &Sender<Event>) -> Option<()> {
        let has_work = |state: &State| {
            let has_room =
                |(_, governor): &(_, Governor)| state.queue.len() < self.capacity(governor.level());
            state.playhead.is_some() && state.target.as_ref().is_some_and(has_room)
        };
        let waiting = self.changed.wait_while(self.lock(), |state| !state.closed && !has_work(state));
        let mut state = waiting.ok().filter(|state| !state.closed)?;
        let (surface, governor) = state.target.as_ref()?;
        let (surface, level) = (*surface, governor.level());
        let max_duty = (state.cores / self.threads as f64).min(1.0);
        // Planning for less than the limit leaves time to catch up in.
        let supply = self.workers as f64 * (0.9 * max_duty).min(MAX_DUTY);
        let quality = governor.quality(supply, (state.queue.len() + 1) as f64 / self.capacity(level) as f64);
        let playhead = state.step(level.seconds() / self.loop_seconds)?;
        let number = state.taken + state.queue.len() as u64;
        state.queue.push_back(None);
        drop(state);

        let start = Instant::now();
        let (frame, cost) = pool.install(|| frame::render(&playhead, surface, level, quality));
        let rest = start.elapsed().mul_f64(1.0 / max_duty - 1.0);

        let mut state = self.lock();
        if let Some(place) = number.checked_sub(state.taken) {
            state.queue[place as usize] = Some(frame);
            if let Some(((_, governor), cost)) = state.target.as_mut().zip(cost) {
                governor.rendered(level, cost, supply);
            }
            if place == 0 && std::mem::take(&mut state.is_awaited) {
                events.send(Event::Drawn).ok()?;
            }
        }
        self.changed.wait_timeout_while(state, rest, |state| !state.closed).ok().map(drop)
    }
}
