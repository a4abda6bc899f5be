//! The selected flame's loop, playing in its place in the grid or the close-up; and a whole grid of loops.

use std::collections::HashMap;
use std::sync::Arc;
use std::time::{Duration, Instant};

use breed::animate::{LOOP_SECONDS, Movement};
use engine::genome::Genome;

use crate::tui::app::App;

const FRAME_TIME: Duration = Duration::from_millis(40);

pub struct Loop {
    id: String,
    movement: Movement,
    since: Instant,
    /// The moment on show, and when it was made.
    pub frame: Arc<Genome>,
    made: Instant,
}

impl Loop {
    pub fn of_selection(app: &App) -> Option<Self> {
        let id = app.list.selected()?.clone();
        let frame = app.selected_genome()?;
        let now = Instant::now();
        Some(Self { id, movement: Movement::suited_to(&frame), since: now, frame, made: now })
    }

    pub fn next_tick(&self) -> Duration {
        FRAME_TIME.saturating_sub(self.made.elapsed())
    }

    /// Moves on the loop of the `adjusted` flame, or else of the stored one. It ends when another is selected.
    pub fn advanced(mut self, adjusted: Option<Arc<Genome>>, app: &App) -> Option<Self> {
        let genome = adjusted.or_else(|| app.selected_genome());
        if let Some(genome) = genome.filter(|_| self.next_tick().is_zero()) {
            // By the clock, so that a slow terminal drops frames rather than slowing the loop.
            let phase = (self.since.elapsed().as_secs_f64() / LOOP_SECONDS).fract();
            self.frame = Arc::new(self.movement.frame(&genome, phase));
            self.made = Instant::now();
        }
        (app.list.selected() == Some(&self.id)).then_some(self)
    }
}

/// The loops of all the flames on show, while they are one flame in different motions.
#[derive(Default)]
pub struct Motions {
    /// When they began, and when `frames` were made.
    clock: Option<[Instant; 2]>,
    /// By id.
    pub frames: HashMap<String, Arc<Genome>>,
}

impl Motions {
    pub fn next_tick(&self) -> Option<Duration> {
        self.clock.map(|[_, made]| FRAME_TIME.saturating_sub(made.elapsed()))
    }

    pub fn advance(&mut self, app: &App) {
        if !app.shows_motions() {
            *self = Self::default();
        } else if self.next_tick().is_none_or(|wait| wait.is_zero()) {
            let since = self.clock.map_or_else(Instant::now, |[since, _]| since);
            let phase = (since.elapsed().as_secs_f64() / LOOP_SECONDS).fract();
            let frame = |id: &String| {
                let genome = app.genome(id).ok()?;
                Some((id.clone(), Arc::new(Movement::Chosen(genome.animation.motion?).frame(&genome, phase))))
            };
            self.frames = app
                .list
                .ids
                .iter()
                .skip(app.list.first)
                .take(app.tiling().page())
                .filter_map(frame)
                .collect();
            self.clock = Some([since, Instant::now()]);
        }
    }
}
