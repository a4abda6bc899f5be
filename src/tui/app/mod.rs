//! The state that all screens share, and what can be done to it. Nothing here touches the terminal.

mod action;
mod autosave;
mod breeding;
mod family;
mod labels;
mod library;
mod list;
mod paste;
mod renders;
mod saving;
mod selection;

use std::collections::HashMap;
use std::path::PathBuf;
use std::sync::Arc;
use std::sync::mpsc::Sender;
use std::time::Duration;

use breed::animate::LOOP_SECONDS;
use breed::evolve::{MAX_PARENTS, Settings};
use breed::plan::Parents;
use breed::store::Population;
use breeding::Breeding;
use engine::genome::Genome;
use ratatui::layout::{Position, Rect, Size};

use super::Event;
use super::graphics::{Graphics, Protocol};
use super::layout::{Panes, SMALLEST, Tile, Tiling, centred, common_shape, in_shape_of};
use super::work::Queue;
pub use action::{Action, Ingredient};
pub use autosave::Autosave;
pub use breeding::Part;
pub use labels::change;
pub use list::{Branch, Jump, List, Source};

/// The first flames of a list decide the shape of its tiles.
const SHAPE_SAMPLE: usize = 12;
const PROGRESS_TIME: Duration = Duration::from_millis(150);

/// The first screen.
#[derive(Clone, Default, PartialEq)]
pub enum Opening {
    #[default]
    Grid,
    /// The editor, on a stored flame. If it `exports`, the result is also written as files.
    Editor {
        id: String,
        exports: bool,
    },
    Play(PlayOptions),
}

/// How the player was asked to work.
#[derive(Clone, PartialEq)]
pub struct PlayOptions {
    /// With none, it plays the favourites and the finds.
    pub flames: Vec<Genome>,
    /// The share of all the cores that it may use.
    pub cpu_percent: u8,
    /// The length of a loop, and of a transition.
    pub seconds: f64,
    /// With none, the frames' size is fitted to the machine.
    pub size: Option<[u32; 2]>,
}

impl Default for PlayOptions {
    fn default() -> Self {
        Self { flames: Vec::new(), cpu_percent: 100, seconds: LOOP_SECONDS, size: None }
    }
}

/// How the grid was asked to work.
pub struct Setup {
    /// Closing any first screen but the grid quits.
    pub opening: Opening,
    pub settings: Settings,
    /// Flames in a generation.
    pub count: usize,
    pub seed: u64,
    /// Where renders and exports go.
    pub out: PathBuf,
    /// Gives a flame the size and quality of a full render.
    pub finish: Box<dyn Fn(Genome) -> Genome>,
    /// Begins with a generation of new founders.
    pub start_afresh: bool,
    /// Those not yet shown.
    pub warnings: Vec<String>,
}

impl Default for Setup {
    fn default() -> Self {
        Self {
            opening: Opening::Grid,
            settings: Settings::default(),
            count: 12,
            seed: 1,
            out: PathBuf::new(),
            finish: Box::new(|genome| genome),
            start_afresh: false,
            warnings: Vec::new(),
        }
    }
}

/// What is worth repeating once the grid has left the screen.
#[derive(Default)]
pub struct Summary {
    pub written: Vec<PathBuf>,
    /// The ids of the edited flames.
    pub kept: Vec<String>,
    pub warnings: Vec<String>,
}

/// What only the owner of the terminal can do.
pub enum WindowCommand {
    /// Puts text on the clipboard.
    Copy(String),
    /// Gives the terminal to a program until it ends.
    Run(Box<std::process::Command>),
    Quit,
    Suspend,
    Redraw,
}

/// A line for the user, which stays until the next key.
pub struct Notice {
    pub text: String,
    pub is_error: bool,
}

/// What outlives a screen, or is shared by several.
pub struct App {
    pub population: Population,
    pub setup: Setup,
    pub list: List,
    /// The number of the generation on show. Another program may have gone on from it.
    pub generation: u64,
    /// The set that was chosen in this run for flames to be kept in.
    set: Option<String>,
    /// The flame whose look was copied.
    pub look: Option<Arc<Genome>>,
    pub notice: Option<Notice>,
    /// The first of two flames to cross.
    pub mate: Option<String>,
    pub breeding: Breeding,
    pub queue: Queue,
    pub autosave: Autosave,
    /// The cells that screens are laid out in: never fewer than the least that they need.
    pub window: Size,
    /// The monitor's pixels, or else the window's, if the terminal tells.
    pub display: Option<[u32; 2]>,
    pub graphics: Graphics,
    /// Wakes the UI thread from another.
    pub events: Sender<Event>,
    /// The genomes of this page and the next, or why they cannot be read.
    genomes: HashMap<String, Result<Arc<Genome>, String>>,
    summary: Summary,
}

impl App {
    pub(super) fn new(population: Population, setup: Setup, events: &Sender<Event>) -> anyhow::Result<Self> {
        let mut app = Self {
            list: List::of_generation(&population),
            generation: population.generation().number,
            set: None,
            look: None,
            notice: None,
            population,
            setup,
            mate: None,
            breeding: Breeding::new(events.clone())?,
            queue: Queue::new(events.clone())?,
            autosave: Autosave::default(),
            window: Size::new(80, 24),
            graphics: Graphics::choose(&Default::default(), Protocol::Blocks),
            display: None,
            events: events.clone(),
            genomes: HashMap::new(),
            summary: Summary::default(),
        };
        app.resume_renders();
        if app.setup.opening == Opening::Grid {
            if app.list.ids.is_empty() || app.setup.start_afresh {
                app.breed_from(Parents::Fresh, None);
            }
            app.plan_ahead();
        }
        app.report(Ok(()));
        Ok(app)
    }

    /// Scrolls the selection into a window of this size, and reads the genomes that it shows.
    pub fn fit(&mut self, window: Size, graphics: Graphics) {
        self.window = Size::new(window.width.max(SMALLEST.width), window.height.max(SMALLEST.height));
        self.graphics = graphics;
        let tiling = self.tiling();
        self.list.scroll_to_selection(&tiling);
        let mut known = std::mem::take(&mut self.genomes);
        let listed = self.list.ids.iter().skip(self.list.first).take(2 * tiling.page());
        for id in listed.chain(self.list.parents.iter().take(MAX_PARENTS)) {
            let genome = known.remove(id).unwrap_or_else(|| self.read(id));
            self.genomes.insert(id.clone(), genome);
        }
    }

    pub fn tiling(&self) -> Tiling {
        let area = match self.list.source {
            Source::Family(_) => Panes::of(self.window).family()[1],
            _ => self.areas(!self.list.parents.is_empty())[1],
        };
        let shape = self.list.tile_shape.get_or_init(|| {
            let genomes = self.list.ids.iter().take(SHAPE_SAMPLE).flat_map(|id| self.genome(id));
            common_shape(genomes.map(|genome| genome.size()))
        });
        Tiling::fit(area, self.list.ids.len().min(self.setup.count), *shape, &self.graphics)
    }

    /// The index in the list and the tile of the flame at this place on the screen.
    pub fn tile_at(&self, place: Position) -> Option<(usize, Tile)> {
        let tiling = self.tiling();
        let tiles = (0..tiling.page()).map(|place| tiling.tile(place));
        (self.list.first..self.list.ids.len()).zip(tiles).find(|(_, tile)| tile.whole.contains(place))
    }

    /// The parents' column, which may be empty, and the room for the grid.
    pub fn areas(&self, with_parents: bool) -> [Rect; 2] {
        Panes::of(self.window).parents(with_parents && self.graphics.max_pictures().is_none())
    }

    /// The tiling that the generation bred ahead will have.
    pub fn upcoming_tiling(&self) -> Tiling {
        let upcoming = self.breeding.upcoming();
        let with_parents = upcoming.iter().any(|(_, genome)| !genome.lineage.parents.is_empty());
        Tiling::fit(
            self.areas(with_parents)[1],
            upcoming.len(),
            common_shape(upcoming.iter().map(|(_, genome)| genome.size())),
            &self.graphics,
        )
    }

    /// The flame keeps its own shape, so this is just what a render will show.
    pub fn full_screen_area(&self, genome: &Genome) -> Rect {
        let body = Panes::of(self.window).body;
        centred(body, in_shape_of(genome.size(), body.as_size(), self.graphics.cell_shape()))
    }

    pub fn genome(&self, id: &str) -> Result<Arc<Genome>, String> {
        self.genomes.get(id).cloned().unwrap_or_else(|| self.read(id))
    }

    fn read(&self, id: &str) -> Result<Arc<Genome>, String> {
        self.population.genome(id).map(Arc::new).map_err(|error| error.to_string())
    }

    pub fn selected_genome(&self) -> Option<Arc<Genome>> {
        self.genome(self.list.selected()?).ok()
    }

    /// How long until something changes by itself, if anything will.
    pub fn next_tick(&self) -> Option<Duration> {
        let progress = (!self.queue.is_empty() || self.breeding.awaited().is_some()).then_some(PROGRESS_TIME);
        [progress, self.breeding.next_tick(), self.autosave.next_tick()].into_iter().flatten().min()
    }

    pub fn say(&mut self, text: impl Into<String>) {
        self.notice = Some(Notice { text: text.into(), is_error: false });
    }

    /// Shows what went wrong, if anything did.
    pub fn report<T>(&mut self, outcome: anyhow::Result<T>) -> Option<T> {
        let mut warnings = std::mem::take(&mut self.setup.warnings);
        warnings.extend(self.population.take_warnings());
        let error = outcome.as_ref().err().map(|error| format!("{error:#}"));
        let errors: Vec<&String> = error.iter().chain(&warnings).collect();
        if let [first, rest @ ..] = &errors[..] {
            let more = if rest.is_empty() {
                String::new()
            } else {
                format!(" (and {} more, listed when you quit)", rest.len())
            };
            self.notice = Some(Notice { text: format!("{first}{more}"), is_error: true });
        }
        self.summary.warnings.extend(warnings);
        outcome.ok()
    }
}

fn file_name<'a>(id: &'a str, genome: &'a Genome) -> &'a str {
    if genome.name.is_empty() { id } else { &genome.name }
}
