//! Keeps the player supplied: prepares each clip one ahead, and breeds while it plays.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

use anyhow::Context;
use breed::animate::Clip;
use breed::plan::{Offspring, Parents, Plan};
use breed::store::BREEDS;

use super::playlist::Playlist;
use crate::tui::app::App;
use crate::tui::work::{BackgroundTask, Player};

/// The share of the allowed CPU time that breeding may take, on average.
pub const BREEDING_SHARE: f64 = 0.08;
/// Breeding waits this long after a rating, in case it is corrected.
const PAUSE: Duration = Duration::from_secs(1);

pub struct Feeder {
    playlist: Playlist,
    /// The latest clip given to the player, which the next one must follow.
    last: Option<Arc<Clip>>,
    preparing: Option<BackgroundTask<Clip>>,
    /// With whether it answers new ratings.
    breeding: Option<BackgroundTask<(Offspring, bool)>>,
    cancel: Arc<AtomicBool>,
    /// No breeding starts before this.
    resting_until: Instant,
    has_new_ratings: bool,
    /// How many times it has bred.
    rounds: u64,
    /// Whether it has saved a generation, which the grid should then show.
    pub has_saved: bool,
}

impl Feeder {
    pub fn new(playlist: Playlist) -> Self {
        Self {
            playlist,
            last: None,
            preparing: None,
            breeding: None,
            cancel: Arc::default(),
            // The player's queue fills first.
            resting_until: Instant::now() + 2 * PAUSE,
            has_new_ratings: false,
            rounds: 0,
            has_saved: false,
        }
    }

    pub fn is_breeding(&self) -> bool {
        self.breeding.is_some()
    }

    pub fn rated(&mut self, id: &str, rating: u8) {
        self.playlist.rated(id, rating);
        if rating >= BREEDS {
            self.has_new_ratings = true;
            self.resting_until = self.resting_until.max(Instant::now() + PAUSE);
        }
    }

    pub fn supply(&mut self, player: &Player, app: &mut App) -> anyhow::Result<()> {
        if let Some((clip, _)) = BackgroundTask::collect(&mut self.preparing) {
            player.follow_with(self.last.insert(Arc::new(clip)).clone());
        }
        if self.preparing.is_none() && player.wants_a_clip() {
            let ((id, genome), last) = (self.playlist.next(&mut app.population), self.last.clone());
            let prepare = move || Clip::new(id, genome, last.as_deref());
            self.preparing = Some(BackgroundTask::start(&app.events, prepare)?);
        }
        Ok(())
    }

    /// Breeds after new ratings, or when the last flames bred have all played. `cores` may be used.
    pub fn breed(&mut self, cores: f64, app: &mut App) -> anyhow::Result<()> {
        if let Some(((offspring, is_wanted), time)) = BackgroundTask::collect(&mut self.breeding) {
            self.resting_until = Instant::now() + time.div_f64(BREEDING_SHARE * cores).saturating_sub(time);
            self.playlist.add_bred(offspring.genomes());
            if is_wanted {
                offspring.save(&mut app.population).context("No new generation")?;
                self.has_saved = true;
                let number = app.population.generation().number;
                app.say(format!("Bred generation {number} from your ratings."));
            }
        }
        let is_due = self.has_new_ratings || !self.playlist.has_bred_flames();
        if !is_due || self.is_breeding() || Instant::now() < self.resting_until {
            return Ok(());
        }
        let (parents, is_wanted) =
            (self.playlist.parents(&app.population), std::mem::take(&mut self.has_new_ratings));
        if parents.is_empty() {
            self.resting_until = Instant::now() + PAUSE;
            return Ok(());
        }
        self.rounds += 1;
        let plan = Plan::new(&app.population, &app.setup.settings, app.setup.count, Parents::Chosen(parents));
        let (seed, cancel) = (app.setup.seed.wrapping_sub(self.rounds), self.cancel.clone());
        self.breeding =
            Some(BackgroundTask::start(&app.events, move || (plan.breed(seed, &cancel), is_wanted))?);
        Ok(())
    }
}

impl Drop for Feeder {
    fn drop(&mut self) {
        self.cancel.store(true, Ordering::Relaxed);
    }
}
