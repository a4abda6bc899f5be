//! What each of the editor's keys does.

use anyhow::{Context, ensure};
use breed::judge;
use engine::genome::{Genome, Lineage};

use super::external::TextFile;
use super::keys::Command;
use super::place::{Place, Section};
use super::search::Search;
use super::{Editor, Mode, STEPS, gradient, structure, triangle};
use crate::tui::app::{App, WindowCommand};
use crate::tui::screens::adjust::pan;
use crate::tui::screens::line::TextLine;
use crate::tui::screens::{Behaviour, Next};

/// One normal step of the triangle.
const MOVE: f64 = 0.05;
const DEGREES: f64 = 5.0;
const GROWTH: f64 = 1.05;

impl Editor {
    pub(super) fn perform(&mut self, command: Command, app: &mut App) -> anyhow::Result<Next> {
        match command {
            Command::Rows(by) => self.go(by, app),
            Command::Sections(by) => {
                let count = Section::all(self.genome()).len().cast_signed();
                (self.section, self.field) =
                    ((self.section.cast_signed() + by).rem_euclid(count).cast_unsigned(), None);
            }
            Command::Step(steps) if self.field.is_none() => {
                return self.perform(Command::Sections(steps as isize), app);
            }
            Command::Step(steps) => {
                let field = self.field(app)?;
                let value = field.stepped(steps * self.gain());
                self.change(|genome| field.set(genome, value))?;
            }
            Command::Coarser(by) => self.step = self.step.saturating_add_signed(by).min(STEPS.len() - 1),
            Command::Type => self.mode = self.field(app).map(|_| Mode::Typing(TextLine::default()))?,
            Command::Spread => return self.spread(app),
            Command::Move(steps) => self.transform(steps, 0.0, 0.0)?,
            Command::Turn(steps) => self.transform([0.0; 2], steps, 0.0)?,
            Command::Grow(steps) => self.transform([0.0; 2], 0.0, steps)?,
            Command::SwitchAffine => {
                self.post ^= true;
                app.say(if self.post {
                    "The triangle is the post affine's."
                } else {
                    "The triangle is the affine's."
                });
            }
            Command::SwitchPicking => self.picks_out ^= true,
            Command::Reframe => self.change(|genome| judge::frame(genome, 0))?,
            Command::Add { is_final: false } if self.section() == Section::Gradient => {
                let after = self.field.unwrap_or(0) / gradient::FIELDS_EACH;
                self.field =
                    Some(gradient::FIELDS_EACH * self.change(|genome| gradient::add(genome, after))??);
            }
            Command::Remove if self.section() == Section::Gradient => {
                let stop = self.field.context("Choose a stop first, with ↓.")? / gradient::FIELDS_EACH;
                self.change(|genome| gradient::remove(genome, stop))??;
            }
            Command::SavePalette => {
                let name = app.name(&self.id);
                let (path, palette) = app.population.save_palette(&self.genome().palette, &name)?;
                app.say(format!("Saved the palette {} as {}", palette.name, path.display()));
                app.setup.settings.palettes.push(palette);
            }
            Command::Add { is_final } => {
                let place = Place { is_final, ..self.section().place().unwrap_or_default() };
                self.open_new(|genome| Ok(structure::add(genome, place)))?;
            }
            Command::Duplicate => {
                self.place().and_then(|place| self.open_new(|genome| Ok(structure::copy(genome, place))))?
            }
            Command::Link => {
                self.place().and_then(|place| self.open_new(|genome| structure::link(genome, place)))?
            }
            Command::Hide => {
                let place = self.place()?;
                self.change(|genome| {
                    place.get_mut(genome).opacity = f64::from(place.get(genome).opacity == 0.0)
                })?;
            }
            Command::Remove => self.remove(app)?,
            Command::Find { replace } => {
                let place = self.place()?;
                let replaces = replace.then(|| self.variation(app).unwrap_or(0));
                let replaces = replaces.filter(|&index| index < place.get(self.genome()).variations.len());
                self.mode = Mode::Searching(Search { place, replaces, line: TextLine::default(), cursor: 0 });
            }
            Command::Undo if self.has_faulty_text() => {
                self.text = None;
                app.say("Dropped the text that could not be read.")
            }
            Command::Undo => ensure!(self.history.step(-1), "There is nothing to undo."),
            Command::Redo => ensure!(self.history.step(1), "There is nothing to redo."),
            Command::OpenText => {
                let text = self.text.take().map_or_else(|| TextFile::new(self.genome(), None), Ok)?;
                return Ok(Next::Ask(WindowCommand::Run(Box::new(self.text.insert(text).command()?))));
            }
            Command::Keep => return self.keep(app),
            Command::Leave if self.changes(app).is_some() => self.mode = Mode::Leaving,
            Command::Leave => return Ok(Next::Close),
        }
        Ok(Next::Stay)
    }

    pub(super) fn gain(&self) -> f64 {
        STEPS[self.step].1
    }

    fn place(&self) -> anyhow::Result<Place> {
        self.section().place().context("Choose an xform first, with Tab.")
    }

    /// The variation that the cursor is on.
    fn variation(&self, app: &App) -> Option<usize> {
        self.field(app).ok()?.variation
    }

    /// Down from a section's last field is the next heading, and up from a heading the one before.
    fn go(&mut self, by: isize, app: &App) {
        let (fields, sections) = (self.fields(app).len(), Section::all(self.genome()).len());
        let next = self.field.map_or(0, |field| field + 1);
        match (by > 0, self.field) {
            (true, _) if next < fields => self.field = Some(next),
            (true, _) if self.section + 1 < sections => (self.section, self.field) = (self.section + 1, None),
            (true, _) => {}
            (false, Some(field)) => self.field = field.checked_sub(1),
            (false, None) => self.section = self.section.saturating_sub(1),
        }
    }

    /// Moves, turns and scales the triangle, or with no xform open the picture, by so many steps.
    fn transform(&mut self, moves: [f64; 2], turns: f64, growths: f64) -> anyhow::Result<()> {
        let (gain, post, target) = (self.gain(), self.post, self.section().place().zip(self.plane()));
        let (moves, degrees, factor) =
            (moves.map(|steps| steps * gain), turns * gain * DEGREES, GROWTH.powf(growths * gain));
        self.change(|genome| match target {
            Some((place, plane)) => {
                let affine = place.affine_mut(genome, post);
                *affine = triangle::transformed(
                    affine,
                    plane.along(moves.map(|steps| steps * MOVE)),
                    degrees,
                    factor,
                );
            }
            None => {
                pan(&mut genome.camera, moves);
                genome.camera.rotation = (genome.camera.rotation + degrees) % 360.0;
                genome.camera.scale *= factor;
            }
        })
    }

    /// Adds an xform, and opens its section.
    fn open_new(&mut self, add: impl FnOnce(&mut Genome) -> anyhow::Result<Place>) -> anyhow::Result<()> {
        let added = Section::Xform(self.change(add)??);
        self.section =
            Section::all(self.genome()).into_iter().position(|section| section == added).unwrap_or(0);
        self.field = None;
        Ok(())
    }

    fn remove(&mut self, app: &App) -> anyhow::Result<()> {
        let place = self.place()?;
        match (self.variation(app), self.field) {
            (Some(index), _) => {
                ensure!(
                    place.get(self.genome()).variations.len() > 1,
                    "An xform needs a variation: V swaps this one."
                );
                self.change(|genome| drop(place.get_mut(genome).variations.remove(index)))
            }
            (None, Some(_)) => anyhow::bail!("x removes a variation, or on its heading an xform."),
            (None, None) => self.change(|genome| structure::remove(genome, place)),
        }
    }

    /// Makes a generation of the flame as it stands, with one field at a range of values.
    fn spread(&mut self, app: &mut App) -> anyhow::Result<Next> {
        let (field, base) = (self.field(app)?, self.genome());
        let child = |value: f64| {
            let mut genome = Genome { name: String::new(), ..base.clone() };
            if value.to_bits() != field.value.to_bits() {
                field.set(&mut genome, value);
            }
            let operator = format!("{} = {}", field.label.trim(), field.show(value));
            genome.lineage = Lineage { parents: vec![self.id.clone()], operator, ..genome.lineage };
            genome.check().is_ok().then_some(genome)
        };
        let children: Vec<_> =
            field.spread(app.setup.count, self.gain()).into_iter().filter_map(child).collect();
        app.population.begin_generation(&children, vec![self.id.clone()])?;
        app.show_generation();
        Ok(Next::Home)
    }

    fn keep(&mut self, app: &mut App) -> anyhow::Result<Next> {
        ensure!(!self.has_faulty_text(), "Your text could not be read: E opens it again, and u drops it.");
        if self.history.is_changed() {
            let kept = app.keep(&self.id, self.genome(), "edited")?;
            if self.exports {
                // If this fails the flame still counts as changed, so Enter tries again and leaving asks.
                app.export_flame(&kept)?;
            }
        }
        Ok(Next::Close)
    }
}
