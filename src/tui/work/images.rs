//! Schedules, renders and encodes the images that the screen requests, the roughest stage first.
//!
//! The UI submits and cancels no jobs. With every frame it lists its requests and takes the best images
//! so far; the workers choose their next step from that list. So no stale job can wait in a queue.

use std::collections::HashMap;
use std::sync::mpsc::Sender;
use std::sync::{Arc, Condvar, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

use engine::genome::Genome;
use engine::render::Progress;
use ratatui::layout::Size;

use super::marks::{Mark, over_chequers};
use super::stages::{Detail, Samples};
use crate::tui::Event;
use crate::tui::graphics::{Graphics, Image};

/// Pictures that have left the screen are kept up to this many pixels, for going back.
const KEPT_PIXELS: u32 = 8_000_000;

/// A first stage whose flame has changed may take this long. If none could finish, a held key would cancel
/// every picture before it was seen.
const GRACE: Duration = Duration::from_millis(250);

/// A picture that is on screen, or soon may be.
#[derive(Clone)]
pub struct ImageRequest {
    pub id: String,
    /// If `live`, a changing variant of the flame with that id.
    pub genome: Arc<Genome>,
    pub live: bool,
    pub cells: Size,
    pub detail: Detail,
    /// These two are for live pictures, and may change only along with the genome.
    pub marks: Vec<Mark>,
    pub transparent: bool,
}

/// The best result so far for an [`ImageRequest`].
#[derive(Clone, Default)]
pub enum ImageState {
    #[default]
    Nothing,
    Image(Arc<Image>),
    Failure(String),
}

type Key = (String, Size, bool);

impl ImageRequest {
    pub fn new(id: &str, genome: &Arc<Genome>, cells: Size, detail: Detail) -> Self {
        Self {
            id: id.into(),
            genome: genome.clone(),
            live: false,
            cells,
            detail,
            marks: Vec::new(),
            transparent: false,
        }
    }
    fn key(&self) -> Key {
        (self.id.clone(), self.cells, self.live)
    }
}

struct Slot {
    request: ImageRequest,
    /// The last frame that wanted it, and its place in that frame's list.
    frame: u64,
    place: usize,
    on_screen: bool,
    /// How many stages are done.
    stage: usize,
    samples: Samples,
    /// The stage being worked on.
    busy: Option<(usize, Arc<Progress>)>,
    /// When that stage began, and whether the flame has changed since.
    began: Instant,
    is_outdated: bool,
    showing: ImageState,
}

struct Scheduler {
    graphics: Graphics,
    frame: u64,
    slots: HashMap<Key, Slot>,
    closed: bool,
}

struct Shared {
    scheduler: Mutex<Scheduler>,
    changed: Condvar,
}

/// The workers, which end when this is dropped.
pub struct ImageRenderer(Arc<Shared>);

impl ImageRenderer {
    pub fn start(graphics: Graphics, events: &Sender<Event>) -> anyhow::Result<Self> {
        let scheduler = Scheduler { graphics, frame: 0, slots: HashMap::new(), closed: false };
        let shared = Arc::new(Shared { scheduler: Mutex::new(scheduler), changed: Condvar::new() });
        let pool = Arc::new(super::pool(|| {})?);
        for _ in 0..pool.current_num_threads() {
            let (shared, pool, events) = (shared.clone(), pool.clone(), events.clone());
            // Each worker is a pool of one, in which its thumbnails neither wait for nor hold up another's.
            rayon::ThreadPoolBuilder::new()
                .num_threads(1)
                .build()?
                .spawn(move || while shared.work(&pool).is_some() && events.send(Event::Drawn).is_ok() {});
        }
        Ok(Self(shared))
    }

    /// Records the requests for this frame and the likely next ones, and returns the results for `now`.
    pub fn show(&self, now: &[ImageRequest], next: &[ImageRequest], graphics: Graphics) -> Vec<ImageState> {
        let mut scheduler = self.0.lock();
        if scheduler.graphics != graphics {
            scheduler.graphics = graphics;
            scheduler.slots.drain().for_each(|(_, slot)| slot.cancel());
        }
        scheduler.frame += 1;
        for (place, request) in now.iter().chain(next).enumerate() {
            scheduler.ask(request, place, place < now.len());
        }
        scheduler.retire();
        self.0.changed.notify_all();
        now.iter().map(|request| scheduler.best(request)).collect()
    }

    /// How long until `show` has an outdated stage to cancel.
    pub fn next_tick(&self) -> Option<Duration> {
        self.0.lock().slots.values().filter_map(Slot::grace_left).min()
    }
}

impl Drop for ImageRenderer {
    fn drop(&mut self) {
        let mut scheduler = self.0.lock();
        scheduler.closed = true;
        scheduler.slots.values().for_each(Slot::cancel);
        self.0.changed.notify_all();
    }
}

impl Slot {
    /// How long an outdated stage may go on. A playing loop's frames are always outdated, and always finish.
    fn grace_left(&self) -> Option<Duration> {
        let (stage, _) = self.busy.as_ref().filter(|_| self.is_outdated)?;
        match (stage, self.request.detail) {
            (0, Detail::Moving) => None,
            (0, _) => Some(GRACE.saturating_sub(self.began.elapsed())),
            _ => Some(Duration::ZERO),
        }
    }

    fn cancel(&self) {
        self.busy.iter().for_each(|(_, progress)| progress.cancel());
    }
}

impl Scheduler {
    fn ask(&mut self, request: &ImageRequest, place: usize, on_screen: bool) {
        let frame = self.frame;
        let slot = self.slots.entry(request.key()).or_insert_with(|| Slot {
            request: request.clone(),
            frame: 0,
            place,
            on_screen,
            stage: 0,
            samples: Samples::default(),
            busy: None,
            began: Instant::now(),
            is_outdated: false,
            showing: ImageState::Nothing,
        });
        if slot.frame == frame {
            return;
        }
        if request.live && !Arc::ptr_eq(&slot.request.genome, &request.genome) {
            slot.stage = 0;
            slot.samples = Samples::default();
            slot.is_outdated = true;
        }
        slot.request = request.clone();
        slot.frame = frame;
        slot.place = place;
        slot.on_screen = on_screen;
        if slot.grace_left() == Some(Duration::ZERO) {
            // It is disowned, so that another worker need not wait for it to stop.
            slot.cancel();
            slot.busy = None;
        }
    }

    /// Stops work on what is no longer wanted, and forgets the oldest of it.
    fn retire(&mut self) {
        let mut idle: Vec<_> = self.slots.iter_mut().filter(|(_, slot)| slot.frame != self.frame).collect();
        idle.sort_by_key(|(_, slot)| std::cmp::Reverse(slot.frame));
        let (mut pixels, mut forgotten) = (0u32, Vec::new());
        for (key, slot) in idle {
            slot.cancel();
            slot.samples = Samples::default();
            pixels = pixels.saturating_add(self.graphics.pixels(slot.request.cells).iter().product());
            if slot.request.live || pixels > KEPT_PIXELS {
                forgotten.push(key.clone());
            }
        }
        forgotten.iter().for_each(|key| drop(self.slots.remove(key)));
    }

    /// Until a live picture has its first frame, the still one stands in.
    fn best(&self, request: &ImageRequest) -> ImageState {
        let slots =
            [request.live, false].map(|live| self.slots.get(&(request.id.clone(), request.cells, live)));
        let mut showing = slots.into_iter().flatten().map(|slot| &slot.showing);
        showing.find(|showing| !matches!(showing, ImageState::Nothing)).cloned().unwrap_or_default()
    }

    fn most_urgent(&mut self) -> Option<&mut Slot> {
        let frame = self.frame;
        let unfinished = |slot: &&mut Slot| {
            slot.frame == frame && slot.busy.is_none() && slot.stage < slot.request.detail.stages()
        };
        // Off-screen images get their first stage after on-screen ones have had their second.
        // Playing loops take turns, or the first would have every frame.
        let urgency = |slot: &&mut Slot| {
            let waited = (slot.request.detail == Detail::Moving).then_some(slot.began);
            (2 * slot.stage + if slot.on_screen { 0 } else { 3 }, waited, slot.place)
        };
        self.slots.values_mut().filter(unfinished).min_by_key(urgency)
    }
}

impl Shared {
    fn lock(&self) -> MutexGuard<'_, Scheduler> {
        self.scheduler.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Waits for an unfinished image, and renders its next stage.
    fn work(&self, pool: &rayon::ThreadPool) -> Option<()> {
        let idle = |scheduler: &mut Scheduler| !scheduler.closed && scheduler.most_urgent().is_none();
        let mut scheduler =
            self.changed.wait_while(self.lock(), idle).ok().filter(|scheduler| !scheduler.closed)?;
        let graphics = scheduler.graphics;
        let few =
            scheduler.slots.values().filter(|slot| slot.frame == scheduler.frame && slot.on_screen).count()
                < 4;
        let slot = scheduler.most_urgent()?;
        let takes_every_core = slot.on_screen && (few || slot.request.live);
        let (request, stage, mut samples) =
            (slot.request.clone(), slot.stage, std::mem::take(&mut slot.samples));
        let progress = Arc::new(Progress::default());
        slot.busy = Some((stage, progress.clone()));
        slot.began = Instant::now();
        slot.is_outdated = false;
        drop(scheduler);

        let mut render_stage = || {
            let pixels = graphics.pixels(request.cells);
            let picture = samples.render_stage(
                &request.genome,
                pixels,
                (request.detail, stage),
                request.transparent,
                &progress,
            )?;
            // A rough stage can miss a faint flame, and marks are worth showing on their own.
            if let Some(cause) = picture.blank().filter(|_| stage > 0 && request.marks.is_empty()) {
                anyhow::bail!("Blank: {cause}");
            }
            let image = picture.into_image();
            let mut image =
                if request.transparent { over_chequers(&image.into_rgba8()) } else { image.into_rgb8() };
            let hairline = (graphics.hairline() * f64::from(image.width()) / f64::from(pixels[0])).max(1.0);
            request.marks.iter().for_each(|mark| mark.draw(&mut image, hairline));
            anyhow::Ok(graphics.encode(image, request.cells)?)
        };
        let image = if takes_every_core { pool.install(render_stage) } else { render_stage() };

        let mut scheduler = self.lock();
        let ours = |slot: &&mut Slot| slot.busy.as_ref().is_some_and(|busy| Arc::ptr_eq(&busy.1, &progress));
        if let Some(slot) = scheduler.slots.get_mut(&request.key()).filter(ours) {
            slot.busy = None;
            let current = !request.live || Arc::ptr_eq(&slot.request.genome, &request.genome);
            let (showing, done) = match image {
                Ok(image) => (ImageState::Image(Arc::new(image)), stage + 1),
                Err(_) if progress.is_cancelled() => return Some(()),
                Err(error) => (ImageState::Failure(error.to_string()), Detail::FullScreen.stages()),
            };
            slot.showing = showing;
            if current {
                (slot.stage, slot.samples) = (done, samples);
            }
        }
        Some(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::tui::graphics::Protocol;

    #[test]
    fn a_slow_first_stage_is_cancelled_once_its_flame_has_changed_unless_a_loop_plays() {
        for (detail, cancels) in
            [(Detail::Editing, true), (Detail::FullScreen, true), (Detail::Moving, false)]
        {
            let graphics = Graphics::choose(&Default::default(), Protocol::Blocks);
            let mut scheduler = Scheduler { graphics, frame: 1, slots: HashMap::new(), closed: false };
            let request = || {
                let genome = Arc::new(Genome::new(Vec::new()));
                ImageRequest { live: true, ..ImageRequest::new("id", &genome, Size::new(4, 2), detail) }
            };
            let (slow, undone) = (request(), request());
            scheduler.ask(&slow, 0, true);
            let progress = Arc::new(Progress::default());
            let slot = scheduler.most_urgent().unwrap();
            slot.busy = Some((0, progress.clone()));
            slot.began -= GRACE;

            for (request, is_cancelled) in [(&slow, false), (&undone, cancels)] {
                scheduler.frame += 1;
                scheduler.ask(request, 0, true);
                assert_eq!(progress.is_cancelled(), is_cancelled, "{detail:?}");
                assert_eq!(scheduler.most_urgent().is_some(), is_cancelled);
            }
        }
    }
}
