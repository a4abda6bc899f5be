//! Chooses what founders are made of, from a grid with a picture of each choice.

use anyhow::Context;
use breed::evolve::{Family, Style, samples};
use breed::plan::Parents;
use crossterm::event::{KeyCode, KeyEvent, MouseButton, MouseEvent, MouseEventKind};
use engine::format::builtin_palettes;
use engine::genome::{Genome, Palette};
use engine::variation::Kind;
use ratatui::layout::{Position, Rect};
use ratatui::text::Line;
use rayon::prelude::*;

use super::actions::action_of;
use super::line::TextLine;
use super::{Behaviour, Next};
use crate::tui::app::{Action, App, Ingredient, Jump, Source};
use crate::tui::view::theme::DIM;
use crate::tui::view::{Hints, Scene, Title, tiles};

pub struct Chooser {
    ingredient: Ingredient,
    /// The id and the name of each sample flame.
    samples: Vec<(String, String)>,
    palettes: Vec<Palette>,
    line: TextLine,
}

impl Chooser {
    pub fn new(ingredient: Ingredient, app: &mut App) -> anyhow::Result<Self> {
        let flame = app.selected_genome().context("There is no flame here. Press n for some.")?;
        let settings = &app.setup.settings;
        let palettes: Vec<_> = settings
            .only_palettes
            .iter()
            .chain(&settings.palettes)
            .chain(builtin_palettes())
            .cloned()
            .collect();
        let genomes: Vec<Genome> = match ingredient {
            Ingredient::Family => Family::all().into_par_iter().filter_map(samples::of_family).collect(),
            Ingredient::Style => {
                Style::all().into_par_iter().map(|style| samples::of_style(style, &flame)).collect()
            }
            Ingredient::Palettes => {
                palettes.iter().map(|palette| samples::of_palette(palette, &flame)).collect()
            }
            Ingredient::Variations => Kind::ALL.iter().map(|&kind| samples::of_variation(kind)).collect(),
        };
        let samples = genomes.into_iter().map(|genome| (genome.name.clone(), app.population.hold(genome)));
        let samples: Vec<_> = samples.map(|(name, id)| (id, name)).collect();
        app.list.open(Source::Samples(Vec::new()), breed::store::distinct(samples.iter().map(|(id, _)| id)));
        Ok(Self { ingredient, samples, palettes, line: TextLine::default() })
    }

    fn takes_several(&self) -> bool {
        matches!(self.ingredient, Ingredient::Palettes | Ingredient::Variations)
    }

    /// Breeds founders of the marked samples, or else of the selected one.
    fn choose(&self, app: &mut App) -> Next {
        let ids = match &app.list.source {
            Source::Samples(marked) if !marked.is_empty() => marked.clone(),
            _ => app.list.selected().into_iter().cloned().collect(),
        };
        let chosen = ids.iter().filter_map(|id| self.samples.iter().position(|(own, _)| own == id));
        let mut names = chosen.clone().map(|index| self.samples[index].1.as_str());
        let settings = &mut app.setup.settings;
        match self.ingredient {
            _ if ids.is_empty() => return Next::Stay,
            Ingredient::Family => settings.family = names.find_map(|name| name.parse().ok()),
            Ingredient::Style => settings.style = names.find_map(|name| name.parse().ok()),
            Ingredient::Palettes => {
                settings.only_palettes = chosen.map(|index| self.palettes[index].clone()).collect()
            }
            Ingredient::Variations => settings.variations = names.filter_map(Kind::named).collect(),
        }
        app.list.close();
        app.breed_from(Parents::Fresh, None);
        app.say("New flames keep to that, until you choose \"any family\" among the actions.");
        Next::Home
    }
}

impl Behaviour for Chooser {
    fn press(&mut self, key: KeyEvent, app: &mut App) -> anyhow::Result<Next> {
        let selected = app.list.selected().cloned().filter(|_| self.takes_several());
        match (key.code, action_of(key), &mut app.list.source) {
            (KeyCode::Esc, ..) => {
                app.list.close();
                return Ok(Next::Close);
            }
            (KeyCode::Enter, ..) => return Ok(self.choose(app)),
            (KeyCode::Char(' '), _, Source::Samples(marked)) => {
                match marked.iter().position(|id| Some(id) == selected.as_ref()) {
                    Some(index) => drop(marked.remove(index)),
                    None => marked.extend(selected),
                }
            }
            _ if self.line.press(key) => {
                let typed = self.line.text().to_lowercase();
                let matching = self.samples.iter().filter(|(_, name)| name.to_lowercase().contains(&typed));
                (app.list.ids, app.list.cursor) = (breed::store::distinct(matching.map(|(id, _)| id)), 0);
            }
            (_, Some(Action::Go(jump)), _) => app.go(jump, false),
            _ => {}
        }
        Ok(Next::Stay)
    }

    fn point(&mut self, mouse: MouseEvent, app: &mut App) -> anyhow::Result<Next> {
        match mouse.kind {
            MouseEventKind::ScrollUp => app.go(Jump::Rows(-1), false),
            MouseEventKind::ScrollDown => app.go(Jump::Rows(1), false),
            MouseEventKind::Down(MouseButton::Left) => {
                let clicked = app.tile_at(Position::new(mouse.column, mouse.row));
                app.list.cursor = clicked.map_or(app.list.cursor, |(index, _)| index);
            }
            _ => {}
        }
        Ok(Next::Stay)
    }

    fn takes_text(&self) -> bool {
        true
    }

    fn is_stale(&self, app: &App) -> bool {
        !matches!(app.list.source, Source::Samples(_))
    }

    fn title(&self, app: &App) -> Title {
        let what = format!("{:?}", self.ingredient).to_lowercase();
        Title::named(format!("Choose the founders' {what}, of {}", app.list.ids.len())).with_controls(app)
    }

    fn view(&self, app: &App, body: Rect, scene: &mut Scene) {
        if app.list.ids.is_empty() {
            return scene.write_centred(body, "Nothing has such a name", DIM);
        }
        tiles::draw(app, None, &Default::default(), scene);
    }

    fn status(&self, _: &App, room: usize) -> Line<'static> {
        self.line.prompt("Type to search:", room)
    }

    fn hints(&self, _: &App) -> Hints {
        let keys =
            [("←↓↑→", "choose")].into_iter().chain(self.takes_several().then_some(("Space", "mark several")));
        Hints { keys: keys.collect(), always: &[("Enter", "breed with it"), ("Esc", "back")] }
    }
}
