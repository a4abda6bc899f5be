//! Renders and encodes the pictures that the screen wants, the roughest first.
//!
//! The UI sends no jobs and cancels none. With every frame it says what it wants, and takes the
//! best there is so far; the workers choose their own next step from that list. So nothing stale
//! can wait in a queue, however fast the user moves.

use std::collections::HashMap;
use std::sync::mpsc::Sender;
use std::sync::{Arc, Condvar, Mutex, MutexGuard, PoisonError};

use ratatui::layout::Size;

use super::stages::{Effort, Samples};
use crate::genome::Genome;
use crate::render::Progress;
use crate::tui::Event;
use crate::tui::graphics::{Graphics, Image};

/// Pictures that have left the screen are kept up to this many pixels, for going back.
const KEPT_PIXELS: u32 = 8_000_000;

/// A picture that is on screen, or soon may be.
#[derive(Clone)]
pub struct Want {
    pub id: String,
    /// If `live`, a changing variant of the flame with that id.
    pub genome: Arc<Genome>,
    pub live: bool,
    pub cells: Size,
    pub effort: Effort,
}

/// The best that there is for a [`Want`].
#[derive(Clone, Default)]
pub enum Showing {
    #[default]
    Nothing,
    Image(Arc<Image>),
    Failure(String),
}

type Key = (String, Size, bool);

impl Want {
    fn key(&self) -> Key {
        (self.id.clone(), self.cells, self.live)
    }
}

struct Slot {
    want: Want,
    /// The last frame that wanted it, and its place in that frame's list.
    frame: u64,
    place: usize,
    on_screen: bool,
    /// How many stages are done.
    stage: usize,
    samples: Samples,
    /// The stage being worked on.
    busy: Option<(usize, Arc<Progress>)>,
    showing: Showing,
}

struct Board {
    graphics: Graphics,
    frame: u64,
    slots: HashMap<Key, Slot>,
    closed: bool,
}

struct Shared {
    board: Mutex<Board>,
    changed: Condvar,
}

/// The workers, which end when this is dropped.
pub struct Painter(Arc<Shared>);

impl Painter {
    pub fn start(graphics: Graphics, events: &Sender<Event>) -> anyhow::Result<Self> {
        let board = Board { graphics, frame: 0, slots: HashMap::new(), closed: false };
        let shared = Arc::new(Shared { board: Mutex::new(board), changed: Condvar::new() });
        let pool = Arc::new(super::pool(|| {})?);
        for _ in 0..pool.current_num_threads() {
            let (shared, pool, events) = (shared.clone(), pool.clone(), events.clone());
            // Each worker is a pool of one, in which its thumbnails neither wait for nor hold up another's.
            rayon::ThreadPoolBuilder::new()
                .num_threads(1)
                .build()?
                .spawn(move || while shared.work(&pool).is_some() && events.send(Event::Painted).is_ok() {});
        }
        Ok(Self(shared))
    }

    /// Says what is wanted now and what may be next, and returns what there is for `now`.
    pub fn show(&self, now: &[Want], next: &[Want], graphics: Graphics) -> Vec<Showing> {
        let mut board = self.0.lock();
        if board.graphics != graphics {
            board.graphics = graphics;
            board.slots.drain().for_each(|(_, slot)| slot.cancel());
        }
        board.frame += 1;
        for (place, want) in now.iter().chain(next).enumerate() {
            board.ask(want, place, place < now.len());
        }
        board.retire();
        self.0.changed.notify_all();
        now.iter().map(|want| board.best(want)).collect()
    }
}

impl Drop for Painter {
    fn drop(&mut self) {
        let mut board = self.0.lock();
        board.closed = true;
        board.slots.values().for_each(Slot::cancel);
        self.0.changed.notify_all();
    }
}

impl Slot {
    fn cancel(&self) {
        self.busy.iter().for_each(|(_, progress)| progress.cancel());
    }
}

impl Board {
    fn ask(&mut self, want: &Want, place: usize, on_screen: bool) {
        let frame = self.frame;
        let slot = self.slots.entry(want.key()).or_insert_with(|| Slot {
            want: want.clone(),
            frame: 0,
            place,
            on_screen,
            stage: 0,
            samples: Samples::default(),
            busy: None,
            showing: Showing::Nothing,
        });
        if slot.frame == frame {
            return;
        }
        let changed = want.live && !Arc::ptr_eq(&slot.want.genome, &want.genome);
        if changed {
            (slot.stage, slot.samples) = (0, Samples::default());
        }
        // A first stage may finish, or a held key would cancel every picture before it was seen.
        if slot.busy.as_ref().is_some_and(|(stage, _)| *stage > 0 && changed) {
            slot.cancel();
        }
        (slot.want, slot.frame, slot.place, slot.on_screen) = (want.clone(), frame, place, on_screen);
    }

    /// Stops work on what is no longer wanted, and forgets the oldest of it.
    fn retire(&mut self) {
        let mut idle: Vec<_> = self.slots.iter_mut().filter(|(_, slot)| slot.frame != self.frame).collect();
        idle.sort_by_key(|(_, slot)| std::cmp::Reverse(slot.frame));
        let (mut pixels, mut forgotten) = (0u32, Vec::new());
        for (key, slot) in idle {
            slot.cancel();
            slot.samples = Samples::default();
            pixels = pixels.saturating_add(self.graphics.pixels(slot.want.cells).iter().product());
            if slot.want.live || pixels > KEPT_PIXELS {
                forgotten.push(key.clone());
            }
        }
        forgotten.iter().for_each(|key| drop(self.slots.remove(key)));
    }

    /// Until a live picture has its first frame, the still one stands in.
    fn best(&self, want: &Want) -> Showing {
        let slots = [want.live, false].map(|live| self.slots.get(&(want.id.clone(), want.cells, live)));
        let mut showing = slots.into_iter().flatten().map(|slot| &slot.showing);
        showing.find(|showing| !matches!(showing, Showing::Nothing)).cloned().unwrap_or_default()
    }

    fn most_urgent(&mut self) -> Option<&mut Slot> {
        let frame = self.frame;
        let unfinished = |slot: &&mut Slot| {
            slot.frame == frame && slot.busy.is_none() && slot.stage < slot.want.effort.stages()
        };
        // What comes next is roughed out once what is on screen is good, and before it is perfect.
        let urgency = |slot: &&mut Slot| (2 * slot.stage + if slot.on_screen { 0 } else { 3 }, slot.place);
        self.slots.values_mut().filter(unfinished).min_by_key(urgency)
    }
}

impl Shared {
    fn lock(&self) -> MutexGuard<'_, Board> {
        self.board.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Waits for a picture that can be better, and takes it one stage further.
    fn work(&self, pool: &rayon::ThreadPool) -> Option<()> {
        let idle = |board: &mut Board| !board.closed && board.most_urgent().is_none();
        let mut board = self.changed.wait_while(self.lock(), idle).ok().filter(|board| !board.closed)?;
        let graphics = board.graphics;
        let few = board.slots.values().filter(|slot| slot.frame == board.frame && slot.on_screen).count() < 4;
        let slot = board.most_urgent()?;
        let takes_every_core = slot.on_screen && (few || slot.want.live);
        let (want, stage, mut samples) = (slot.want.clone(), slot.stage, std::mem::take(&mut slot.samples));
        let progress = Arc::new(Progress::default());
        slot.busy = Some((stage, progress.clone()));
        drop(board);

        let mut paint = || {
            let picture = samples.paint(&want.genome, graphics.pixels(want.cells), stage, &progress)?;
            // A rough stage can miss a faint flame.
            if let Some(cause) = picture.blank().filter(|_| stage > 0) {
                anyhow::bail!("Blank: {cause}");
            }
            anyhow::Ok(graphics.encode(picture.into_image().into_rgb8(), want.cells)?)
        };
        let image = if takes_every_core { pool.install(paint) } else { paint() };

        let mut board = self.lock();
        let ours = |slot: &&mut Slot| slot.busy.as_ref().is_some_and(|busy| Arc::ptr_eq(&busy.1, &progress));
        if let Some(slot) = board.slots.get_mut(&want.key()).filter(ours) {
            slot.busy = None;
            let current = !want.live || Arc::ptr_eq(&slot.want.genome, &want.genome);
            let (showing, done) = match image {
                Ok(image) => (Showing::Image(Arc::new(image)), stage + 1),
                Err(_) if progress.is_cancelled() => return Some(()),
                Err(error) => (Showing::Failure(error.to_string()), Effort::FullScreen.stages()),
            };
            slot.showing = showing;
            if current {
                (slot.stage, slot.samples) = (done, samples);
            }
        }
        Some(())
    }
}
