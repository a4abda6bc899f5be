//! The selected flame's loop, playing in its place in the grid or the close-up.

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
