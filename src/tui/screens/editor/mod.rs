//! The editor: a panel of the flame's fields, beside its live picture.
//!
//! Every change goes through [`Editor::change`], which refuses a genome that cannot be rendered and
//! records the rest for undo. The panel's fields are derived from the genome whenever they are needed.

mod commands;
mod external;
mod field;
mod flame_fields;
mod gradient;
mod history;
mod keys;
mod mouse;
mod panel;
mod place;
mod search;
mod structure;
mod triangle;
mod xform_fields;

use std::process::ExitStatus;
use std::sync::Arc;

use anyhow::{Context, anyhow};
use breed::store::Draft;
use crossterm::event::{KeyCode, KeyEvent, MouseEvent};
use engine::format::unsupported;
use engine::genome::Genome;
use external::TextFile;
use field::Field;
use history::History;
use place::Section;
use ratatui::layout::Rect;
use ratatui::text::Line;
use search::Search;
use triangle::Plane;

use super::line::TextLine;
use super::{Behaviour, Next};
use crate::tui::app::App;
use crate::tui::keys::Group;
use crate::tui::view::theme::{COOL, DIM, ERROR, strong, tinted};
use crate::tui::view::{Hints, Scene, Title, status};
use crate::tui::work::{Detail, ImageRequest, Mark};

/// What multiplies each step, by name.
const STEPS: [(&str, f64); 4] = [("finest", 0.02), ("fine", 0.2), ("normal", 1.0), ("coarse", 4.0)];

/// What the keys go to.
enum Mode {
    Commands,
    Typing(TextLine),
    Searching(Search),
    /// Esc has been pressed once, with changes that are not kept.
    Leaving,
}

pub struct Editor {
    /// The original's id.
    id: String,
    /// Whether keeping also writes files, as it does for a flame that came from one.
    exports: bool,
    history: History,
    mode: Mode,
    /// An index into the sections, and one into the open section's fields. No field means its heading.
    section: usize,
    field: Option<usize>,
    step: usize,
    /// Whether the triangle is that of the post affine.
    post: bool,
    /// Whether the other xforms are dimmed while the cursor is on an xform's heading.
    picks_out: bool,
    drag: Option<mouse::Dragging>,
    /// Text that is not in the flame, kept for another try.
    text: Option<TextFile>,
    /// The picture that is asked for. It is rendered again whenever this is another `Arc`.
    shown: Arc<Genome>,
    marks: Vec<Mark>,
}

impl Editor {
    pub fn new(id: String, exports: bool, app: &App) -> anyhow::Result<Self> {
        let genome = app.genome(&id).map_err(|error| anyhow!(error))?;
        Ok(Self {
            id,
            exports,
            history: History::new(genome.clone()),
            mode: Mode::Commands,
            section: 0,
            field: None,
            step: 2,
            post: false,
            picks_out: true,
            drag: None,
            text: None,
            shown: genome,
            marks: Vec::new(),
        })
    }

    /// As it was left, with one step to undo.
    pub fn resuming(draft: &Draft, exports: bool, app: &mut App) -> anyhow::Result<Self> {
        let mut editor = Self::new(draft.original.clone(), exports, app)?;
        editor.change(|genome| genome.clone_from(&draft.genome))?;
        if let Some(text) = &draft.text {
            editor.text = Some(TextFile::new(&draft.genome, Some(text))?);
            app.report(editor.take_text());
        }
        editor.settle(app);
        Ok(editor)
    }

    /// Makes the text the next version, if it can be read.
    fn take_text(&mut self) -> anyhow::Result<()> {
        if let Some(read) = self.text.as_mut().map(TextFile::read).transpose()? {
            self.change(|genome| *genome = read)?;
            self.text = None;
        }
        Ok(())
    }

    fn has_faulty_text(&self) -> bool {
        self.text.as_ref().is_some_and(|text| text.is_faulty)
    }

    fn genome(&self) -> &Genome {
        self.history.genome()
    }

    fn section(&self) -> Section {
        let sections = Section::all(self.genome());
        sections[self.section.min(sections.len() - 1)]
    }

    fn fields(&self, app: &App) -> Vec<Field> {
        let genome = self.genome();
        match self.section() {
            Section::Flame => flame_fields::flame(genome, &app.setup.settings),
            Section::Xform(place) => xform_fields::fields(genome, place, self.post),
            Section::Camera => flame_fields::camera(genome),
            Section::Depth => flame_fields::depth(genome),
            Section::Tone => flame_fields::tone(genome),
            Section::Gradient => gradient::fields(genome),
        }
    }

    fn field(&self, app: &App) -> anyhow::Result<Field> {
        self.field
            .and_then(|index| self.fields(app).into_iter().nth(index))
            .context("Choose a field first, with ↓.")
    }

    /// Edits a copy of the flame, which becomes the next version.
    fn change<T>(&mut self, edit: impl FnOnce(&mut Genome) -> T) -> anyhow::Result<T> {
        let mut genome = self.genome().clone();
        let outcome = edit(&mut genome);
        self.history.push_after(self.history.len(), genome).context("Not changed")?;
        // Opening text from an editor that failed would take this change back.
        self.text.take_if(|text| !text.is_faulty);
        Ok(outcome)
    }

    fn type_value(&mut self, text: &str, app: &App) -> anyhow::Result<()> {
        let field = self.field(app)?;
        let value = field.parse(text)?;
        self.change(|genome| field.set(genome, value))
    }

    /// The plane that the open xform's triangle is drawn in.
    fn plane(&self) -> Option<Plane> {
        let affine = self.section().place()?.affine(self.genome(), self.post);
        Some(
            self.drag
                .as_ref()
                .and_then(mouse::Dragging::plane)
                .unwrap_or_else(|| Plane::showing(affine, &self.genome().camera)),
        )
    }

    /// Brings the cursor back into the panel, and works out the picture.
    fn settle(&mut self, app: &App) {
        self.section = self.section.min(Section::all(self.genome()).len() - 1);
        self.field = self.field.map(|field| field.min(self.fields(app).len().saturating_sub(1)));
        let (genome, place) = (self.genome(), self.section().place());
        let (shown, marks) = match (&self.mode, place.zip(self.plane())) {
            (Mode::Searching(search), _) => {
                (search.applied(genome).map_or_else(|| genome.clone(), |(genome, _)| genome), Vec::new())
            }
            (_, Some((place, plane))) => {
                let picked = self.picks_out && self.field.is_none();
                let shown = if picked { structure::picked_out(genome, place) } else { genome.clone() };
                (shown, plane.marks(place.affine(genome, self.post)))
            }
            (_, None) => (genome.clone(), Vec::new()),
        };
        if shown != *self.shown || marks != self.marks {
            (self.shown, self.marks) = (Arc::new(shown), marks);
        }
    }

    fn search(&mut self, mut search: Search, key: KeyEvent, app: &App) -> anyhow::Result<()> {
        match key.code {
            KeyCode::Esc => return Ok(()),
            KeyCode::Enter => {
                let (found, index) =
                    search.applied(self.genome()).context("No variation has such a name.")?;
                self.change(|genome| *genome = found)?;
                self.field = self.fields(app).iter().position(|field| field.variation == Some(index));
                return Ok(());
            }
            KeyCode::Up | KeyCode::BackTab => search.cursor = search.cursor.saturating_sub(1),
            KeyCode::Down | KeyCode::Tab => {
                search.cursor = (search.cursor + 1).min(search.matches().len().saturating_sub(1))
            }
            _ if search.line.press(key) => search.cursor = 0,
            _ => {}
        }
        self.mode = Mode::Searching(search);
        Ok(())
    }
}

impl Behaviour for Editor {
    fn press(&mut self, key: KeyEvent, app: &mut App) -> anyhow::Result<Next> {
        self.drag = None;
        match (std::mem::replace(&mut self.mode, Mode::Commands), key.code) {
            (Mode::Searching(search), _) => self.search(search, key, app)?,
            (Mode::Typing(line), KeyCode::Enter) if !line.text().is_empty() => {
                self.type_value(line.text(), app)?
            }
            (Mode::Typing(_), KeyCode::Enter | KeyCode::Esc) => {}
            (Mode::Typing(mut line), _) => {
                line.press(key);
                self.mode = Mode::Typing(line);
            }
            (Mode::Leaving, KeyCode::Esc) => return Ok(Next::Close),
            (_, KeyCode::Char(digit @ '0'..='9')) => {
                self.field(app)?;
                self.mode = Mode::Typing(TextLine::new(digit));
            }
            _ => return keys::command(key).map_or(Ok(Next::Stay), |command| self.perform(command, app)),
        }
        Ok(Next::Stay)
    }

    fn point(&mut self, mouse: MouseEvent, app: &mut App) -> anyhow::Result<Next> {
        if !self.takes_text() {
            self.follow_mouse(mouse, app)?;
        }
        Ok(Next::Stay)
    }

    fn takes_text(&self) -> bool {
        matches!(self.mode, Mode::Typing(_) | Mode::Searching(_))
    }

    fn paste(&mut self, text: &str, app: &mut App) -> anyhow::Result<Next> {
        let text = text.trim().trim_start_matches('=');
        anyhow::ensure!(
            text.parse::<f64>().is_ok(),
            "The paste did nothing: only a number can be pasted here."
        );
        self.type_value(text, app).map(|()| Next::Stay)
    }

    fn resume(&mut self, status: std::io::Result<ExitStatus>, _: &mut App) -> anyhow::Result<Next> {
        if let Err(error) = external::check(status) {
            // What it saved is there for another try, but does not stand in the way of Enter.
            self.text.take_if(|text| text.edited().is_none());
            self.text.iter_mut().for_each(|text| text.is_faulty = false);
            return Err(error);
        }
        self.take_text().map(|()| Next::Stay)
    }

    fn changes(&self, _: &App) -> Option<Draft> {
        let text = self.text.as_ref().and_then(TextFile::edited);
        let is_changed = self.history.is_changed() || text.is_some();
        is_changed.then(|| Draft { original: self.id.clone(), genome: self.history.genome().clone(), text })
    }

    fn tick(&mut self, app: &mut App) {
        self.settle(app);
    }

    fn title(&self, app: &App) -> Title {
        let mut title = Title::named("Editor");
        title.left.push_span(tinted(format!("  {}", app.name(&self.id)), DIM));
        title.left.extend(self.history.is_changed().then(|| strong("  changed", COOL)));
        title.right.push_span(tinted(format!("{} steps", STEPS[self.step].0), DIM));
        title
    }

    fn view(&self, app: &App, _: Rect, scene: &mut Scene) {
        let [panel, picture] = self.areas(app);
        match &self.mode {
            Mode::Searching(search) => panel::draw_search(search, panel, &mut scene.text),
            _ => self.panel(app).draw(panel, &mut scene.text),
        }
        let request = ImageRequest::new(&self.id, &self.shown, picture.as_size(), Detail::Editing);
        scene.show(ImageRequest { live: true, marks: self.marks.clone(), ..request }, picture);
    }

    fn status(&self, app: &App, room: usize) -> Line<'static> {
        let missing = unsupported(self.genome());
        let advice = match (&self.mode, self.section()) {
            (Mode::Typing(line), _) => {
                return line.prompt(
                    &format!("{} =", self.field(app).map(|field| field.label).unwrap_or_default().trim()),
                    room,
                );
            }
            (Mode::Searching(search), _) => return search.line.prompt("Variation:", room),
            (Mode::Leaving, _) => {
                return status::say("Esc again drops your changes. Enter keeps them.", ERROR, room);
            }
            (_, Section::Xform(_)) => {
                "Drag the triangle to move it, or a coloured corner to turn and scale it.".into()
            }
            (_, Section::Gradient) => {
                "a adds a stop, x removes one, and w saves the gradient as a palette of yours.".into()
            }
            _ if !missing.is_empty() => format!("Not drawn: {}", missing.join(", ")),
            _ => "Tab goes to each xform, and picks out its part of the picture.".into(),
        };
        status::say(&advice, DIM, room)
    }

    fn hints(&self, _: &App) -> Hints {
        let keys = match (&self.mode, self.field, self.section()) {
            (Mode::Typing(_), ..) => {
                return Hints { keys: Vec::new(), always: &[("Enter", "set"), ("Esc", "cancel")] };
            }
            (Mode::Searching(_), ..) => {
                return Hints {
                    keys: vec![("↑↓", "try")], always: &[("Enter", "take"), ("Esc", "cancel")]
                };
            }
            (_, Some(_), _) => vec![
                ("←→", "change"),
                ("0-9", "type"),
                ("s", "spread"),
                ("u", "undo"),
                ("[ ]", "step"),
                ("Tab", "next"),
            ],
            (_, None, Section::Xform(_)) => vec![
                ("↓", "fields"),
                ("HJKL", "move"),
                (",.", "turn"),
                ("+-", "scale"),
                ("v", "variation"),
                ("u", "undo"),
                ("c", "copy"),
                ("n", "link"),
                ("i", "hide"),
                ("x", "remove"),
            ],
            (_, None, _) => vec![
                ("↓", "fields"),
                ("Tab", "next"),
                ("a", "add xform"),
                ("u", "undo"),
                ("E", "as text"),
                ("HJKL", "pan"),
                ("+-", "zoom"),
            ],
        };
        Hints { keys, always: &[("Enter", "keep"), ("Esc", "back"), ("?", "help")] }
    }

    fn help(&self) -> Vec<Group> {
        keys::help()
    }
}
