//! The player: loops and transitions at full screen, without end, which can be rated as they play.

mod feeder;
mod playlist;

use std::sync::Arc;
use std::time::{Duration, Instant};

use anyhow::Context;
use breed::animate::Clip;
use crossterm::event::KeyCode::*;
use crossterm::event::KeyEvent;
use feeder::{BREEDING_SHARE, Feeder};
use playlist::{Playlist, is_rejected};
use ratatui::layout::Rect;
use ratatui::style::{Color, Style};
use ratatui::text::Line;

use super::{Behaviour, Next};
use crate::tui::app::{App, PlayOptions, change};
use crate::tui::graphics::Placed;
use crate::tui::keys::{self, Binding, Group, bind};
use crate::tui::layout::{Panes, centred, in_shape_of};
use crate::tui::view::theme::{COOL, DIM, ERROR, GOLD, TEXT, stars, strong, tinted};
use crate::tui::view::words::cut_end;
use crate::tui::view::{Hints, Scene, Title};
use crate::tui::work::{Frame, Player, Surface};

/// With no frame due, the screen still looks this often for a new window size and for news to clear.
const IDLE_TICK: Duration = Duration::from_millis(250);
/// Nobody may be there to press the key that clears news.
const NEWS_TIME: Duration = Duration::from_secs(6);
/// The shares of the CPU, in percent, that the keys step through.
const CPU_STEPS: [u8; 6] = [5, 10, 25, 50, 75, 100];

#[derive(Clone, Copy)]
enum Action {
    Rate(u8),
    Skip,
    Pause,
    MoreCpu(bool),
    Export,
    Leave,
}

#[rustfmt::skip]
const KEYS: &[Binding<Action>] = &[
    bind("1-5  0", "rate (3+ breed) / clear", &[
        (Char('0'), Action::Rate(0)), (Char('1'), Action::Rate(1)), (Char('2'), Action::Rate(2)),
        (Char('3'), Action::Rate(3)), (Char('4'), Action::Rate(4)), (Char('5'), Action::Rate(5)),
    ]),
    bind("Space  ↑", "love (5)", &[(Char(' '), Action::Rate(5)), (Up, Action::Rate(5))]),
    bind("x  ↓", "reject (1), and move on", &[(Char('x'), Action::Rate(1)), (Down, Action::Rate(1))]),
    bind("→  n", "the next flame", &[(Right, Action::Skip), (Char('n'), Action::Skip), (Char('l'), Action::Skip)]),
    bind("p", "pause", &[(Char('p'), Action::Pause)]),
    bind("-  +", "use less / more CPU", &[
        (Char('-'), Action::MoreCpu(false)), (Char('+'), Action::MoreCpu(true)), (Char('='), Action::MoreCpu(true)),
    ]),
    bind("e", "export this flame", &[(Char('e'), Action::Export)]),
    bind("Esc", "leave", &[(Esc, Action::Leave), (Backspace, Action::Leave), (Char('w'), Action::Leave)]),
    bind("?  q", "help / quit", &[]),
];

pub struct Play {
    player: Player,
    feeder: Feeder,
    size: Option<[u32; 2]>,
    cpu_percent: u8,
    /// The machine's cores.
    cores: f64,
    frame: Option<Frame>,
    /// When the next frame is due; `None` while it is awaited.
    due: Option<Instant>,
    /// The time spent waiting for the terminal to accept the frame on show.
    sending: Duration,
    is_paused: bool,
    meter: Meter,
    news_since: Option<Instant>,
}

/// What was delivered in the last second.
struct Meter {
    since: Instant,
    frames: u32,
    summary: String,
}

impl Meter {
    fn count(&mut self, frame: &Frame) {
        self.frames += 1;
        let seconds = self.since.elapsed().as_secs_f64();
        if seconds >= 1.0 {
            let ([width, height], rate) = (frame.level.size, f64::from(self.frames) / seconds);
            self.summary = format!("{width}x{height} · quality {:.0} · {rate:.0} fps", frame.quality);
            (self.since, self.frames) = (Instant::now(), 0);
        }
    }
}

impl Play {
    /// Starts with the flame `first`, if there is one.
    pub fn new(options: PlayOptions, first: Option<String>, app: &App) -> anyhow::Result<Self> {
        let mut play = Self {
            player: Player::start(options.seconds, options.size, &app.events)?,
            feeder: Feeder::new(Playlist::new(options.flames, first, app.setup.seed)),
            size: options.size,
            cpu_percent: 100,
            cores: std::thread::available_parallelism().map_or(1.0, |count| count.get() as f64),
            frame: None,
            due: Some(Instant::now()),
            sending: Duration::ZERO,
            is_paused: false,
            meter: Meter { since: Instant::now(), frames: 0, summary: String::new() },
            news_since: None,
        };
        play.limit(options.cpu_percent);
        Ok(play)
    }

    fn allowed_cores(&self) -> f64 {
        self.cores * f64::from(self.cpu_percent) / 100.0
    }

    fn limit(&mut self, percent: u8) {
        self.cpu_percent = percent;
        // Preparing clips and drawing the screen together take about as much as breeding does.
        let share = if percent < 100 { 1.0 - 2.0 * BREEDING_SHARE } else { 1.0 };
        self.player.limit(self.allowed_cores() * share);
    }

    fn surface(&self, app: &App) -> Surface {
        let room = Panes::of(app.window).body.as_size();
        let cells = self.size.map_or(room, |size| in_shape_of(size, room, app.graphics.cell_shape()));
        Surface { graphics: app.graphics, cells }
    }

    /// The frame on show, unless the window has changed under it.
    fn shown(&self, app: &App) -> Option<&Frame> {
        self.frame.as_ref().filter(|frame| frame.surface == self.surface(app))
    }

    fn clip(&self) -> anyhow::Result<Arc<Clip>> {
        self.frame.as_ref().map(|frame| frame.clip.clone()).context("No flame is playing yet.")
    }

    /// The id of the flame on show, which is saved if it was not.
    fn saved(&self, app: &mut App) -> anyhow::Result<String> {
        let clip = self.clip()?;
        if app.population.genome(&clip.id).is_err() {
            app.population.add(std::slice::from_ref(&clip.genome))?;
        }
        Ok(clip.id.clone())
    }

    fn skip(&mut self) -> anyhow::Result<()> {
        self.player.skip(&self.clip()?);
        self.is_paused = false;
        Ok(())
    }

    fn show_next_frame(&mut self, app: &App) {
        let now = Instant::now();
        if self.due.is_some_and(|due| now < due) || (self.is_paused && self.shown(app).is_some()) {
            return;
        }
        let Some(frame) = self.player.take() else { return self.due = None };
        let sending = std::mem::take(&mut self.sending);
        if let Some(last) = &self.frame {
            self.player.sent(last.level, sending);
        }
        // After a delay the film goes on from where it is: hurrying to catch up would be a second jerk.
        let length = Duration::from_secs_f64(frame.level.seconds());
        self.due = Some(self.due.filter(|&due| now < due + length).unwrap_or(now) + length);
        self.meter.count(&frame);
        // It may have been rejected since it was queued.
        if frame.image.is_err()
            || is_rejected(&app.population, &frame.clip.id) && self.has_moved_on_to(&frame)
        {
            self.player.skip(&frame.clip);
        }
        self.frame = Some(frame);
    }

    fn has_moved_on_to(&self, frame: &Frame) -> bool {
        self.frame.as_ref().is_some_and(|last| !Arc::ptr_eq(&last.clip, &frame.clip))
    }
}

impl Behaviour for Play {
    fn press(&mut self, key: KeyEvent, app: &mut App) -> anyhow::Result<Next> {
        self.news_since = None;
        match keys::find(KEYS, key) {
            Some(Action::Rate(rating)) => {
                let id = self.saved(app).context("The rating was not saved")?;
                app.population.rate(&id, rating).context("The rating was not saved")?;
                self.feeder.rated(&id, rating);
                if is_rejected(&app.population, &id) {
                    self.skip()?;
                }
            }
            Some(Action::Skip) => self.skip()?,
            Some(Action::Pause) => self.is_paused = !self.is_paused,
            Some(Action::MoreCpu(more)) => {
                let (now, mut steps) = (self.cpu_percent, CPU_STEPS.into_iter());
                let step =
                    if more { steps.find(|&step| step > now) } else { steps.rfind(|&step| step < now) };
                self.limit(step.unwrap_or(now));
                app.say(format!("Using up to {}% of the CPU.", self.cpu_percent));
            }
            Some(Action::Export) => {
                let id = self.saved(app)?;
                app.export_flame(&id)?;
            }
            Some(Action::Leave) => {
                if self.feeder.has_saved {
                    app.show_generation();
                }
                app.plan_ahead();
                return Ok(Next::Close);
            }
            None => {}
        }
        Ok(Next::Stay)
    }

    fn tick(&mut self, app: &mut App) {
        self.player.show_on(self.surface(app));
        self.show_next_frame(app);
        let supplied = self.feeder.supply(&self.player, app);
        let bred = self.feeder.breed(self.allowed_cores(), app);
        app.report(supplied.and(bred));
        self.news_since = app.notice.as_ref().map(|_| self.news_since.unwrap_or_else(Instant::now));
        app.notice.take_if(|notice| {
            !notice.is_error && self.news_since.is_some_and(|since| since.elapsed() > NEWS_TIME)
        });
    }

    fn sent(&mut self, time: Duration) {
        self.sending += time;
    }

    fn next_tick(&self) -> Option<Duration> {
        let due = self.due.filter(|_| !self.is_paused);
        Some(due.map_or(IDLE_TICK, |due| due.saturating_duration_since(Instant::now())))
    }

    fn title(&self, _: &App) -> Title {
        let mut title = Title::named(if self.is_paused { "Paused" } else { "Playing" });
        title.left.extend(self.feeder.is_breeding().then(|| tinted("  breeding", GOLD)));
        title
            .right
            .extend((self.cpu_percent < 100).then(|| tinted(format!("CPU {}%  ", self.cpu_percent), COOL)));
        title.right.push_span(tinted(self.meter.summary.clone(), DIM));
        title
    }

    fn view(&self, app: &App, body: Rect, scene: &mut Scene) {
        scene.text.set_style(body, Style::new().bg(Color::Rgb(0, 0, 0)));
        match self.shown(app).map(|frame| (&frame.image, frame.cells)) {
            Some((Ok(image), cells)) => {
                scene.ready.push(Placed { area: centred(body, cells), image: image.clone() })
            }
            Some((Err(cause), _)) => scene.write_centred(body, cause, ERROR),
            None => scene.write_centred(body, "drawing…", DIM),
        }
    }

    fn status(&self, app: &App, room: usize) -> Line<'static> {
        let Ok(clip) = self.clip() else { return Line::default() };
        let mut line = Line::from_iter(stars(app.population.rating(&clip.id)));
        let name =
            cut_end(&app.population.name(&clip.id, &clip.genome), room.saturating_sub(line.width() + 2));
        line.push_span(strong(format!("  {name}"), TEXT));
        let facts =
            [change(&clip.genome).unwrap_or_default(), clip.genome.lineage.family.clone(), clip.id.clone()];
        let details: String =
            facts.iter().filter(|fact| !fact.is_empty()).map(|fact| format!(" · {fact}")).collect();
        let room = room.saturating_sub(line.width());
        line + tinted(cut_end(&details, room), DIM)
    }

    fn hints(&self, _: &App) -> Hints {
        let pause = if self.is_paused { "go on" } else { "pause" };
        Hints::with_help(vec![
            ("1-5", "rate"),
            ("x", "reject"),
            ("→", "next"),
            ("p", pause),
            ("-+", "CPU"),
            ("e", "export"),
        ])
    }

    fn help(&self) -> Vec<Group> {
        vec![Group::of("While it plays", KEYS)]
    }
}
