//! The screens, as a pure function of the state: text, and a list of the pictures wanted in it.

mod bars;
mod dialogues;
mod family;
mod theme;
mod tiles;

use std::sync::Arc;

use ratatui::buffer::Buffer;
use ratatui::layout::{Position, Rect, Size};
use ratatui::style::{Color, Style};
use ratatui::text::{Line, Text};
use ratatui::widgets::{Paragraph, Widget, Wrap};
use unicode_width::{UnicodeWidthChar, UnicodeWidthStr};

use super::app::{App, Dialogue, Source};
use super::graphics::Placed;
use super::layout::{Panes, SMALLEST, centred};
use super::work::{Effort, Showing, Want};
use crate::format::plain;
use crate::genome::Genome;
use theme::{DIM, TEXT, TROUBLE, WALL, tinted};

/// One frame.
pub struct Scene {
    pub text: Buffer,
    /// The pictures on screen, the most important first, and the area of each.
    now: Vec<Want>,
    areas: Vec<Rect>,
    /// The pictures that the next key may need.
    next: Vec<Want>,
}

pub fn draw(app: &App) -> Scene {
    let window = Rect::from((Position::ORIGIN, app.window));
    let mut scene =
        Scene { text: Buffer::empty(window), now: Vec::new(), areas: Vec::new(), next: Vec::new() };
    scene.text.set_style(window, Style::new().fg(TEXT).bg(WALL));
    if window.width < SMALLEST.width || window.height < SMALLEST.height {
        let text = format!("Too little room: flamebreed needs {SMALLEST}, and this is {}.", app.window);
        scene.write_centred(window, &text, TEXT);
        return scene;
    }

    let panes = Panes::of(app.window);
    bars::draw(app, &panes, &mut scene.text);
    match (app.dialogue, app.list.selected()) {
        (Some(Dialogue::Help { scroll }), _) => dialogues::help(scroll, panes.body, &mut scene.text),
        (Some(Dialogue::Operators { chosen }), _) => {
            dialogues::operators(&app.operators(), chosen, panes.body, &mut scene.text)
        }
        (_, None) if app.breeding.awaited().is_some() => {
            scene.write_centred(panes.body, "Breeding the first flames", DIM);
        }
        (_, None) => scene.write_centred(panes.body, "No flames yet. Press n for some.", DIM),
        (_, Some(_)) if app.close_up.is_some() => scene.full_screen(app, panes.body),
        (_, Some(_)) => {
            if let Source::Family(branches) = &app.list.source {
                family::draw(app, branches, panes.family()[0], &mut scene.text);
            }
            tiles::draw(app, &mut scene);
        }
    }
    scene
}

impl Scene {
    /// Asks `painter` for the pictures, and says in the text why any cannot be made.
    pub fn develop(&mut self, painter: impl FnOnce(&[Want], &[Want]) -> Vec<Showing>) -> Vec<Placed> {
        let mut pictures = Vec::new();
        for (showing, area) in painter(&self.now, &self.next).into_iter().zip(std::mem::take(&mut self.areas))
        {
            match showing {
                Showing::Image(image) => pictures.push(Placed { area, image }),
                Showing::Failure(cause) => self.write_centred(area, &cause, TROUBLE),
                Showing::Nothing => {}
            }
        }
        pictures
    }

    fn full_screen(&mut self, app: &App, body: Rect) {
        let cursor = app.list.cursor;
        let area = app.selected_genome().map_or(body, |genome| app.full_screen_area(&genome));
        self.flame(app, cursor, area, Effort::FullScreen);
        for neighbour in
            [cursor + 1, cursor.wrapping_sub(1)].iter().filter_map(|&index| app.list.ids.get(index))
        {
            if let Ok(genome) = app.genome(neighbour) {
                self.expect(neighbour, &genome, app.full_screen_area(&genome).as_size());
            }
        }
    }

    /// Shows the list's flame at `index`: as it plays, or as adjusted, if it is the selected one.
    fn flame(&mut self, app: &App, index: usize, area: Rect, effort: Effort) {
        self.text.set_style(area, Style::new().bg(Color::Rgb(0, 0, 0)));
        let id = &app.list.ids[index];
        let still = match app.genome(id) {
            Ok(genome) => genome,
            Err(cause) => return self.write_centred(area, &cause, TROUBLE),
        };
        let playing = app.playing.as_ref().map(|playing| (&playing.frame, Effort::Moving));
        let live =
            playing.or(app.adjusted().map(|genome| (genome, effort))).filter(|_| index == app.list.cursor);
        let effort = if app.breeding.is_busy() || app.playing.is_some() { Effort::Glance } else { effort };
        let (genome, effort) = live.unwrap_or((&still, effort));
        let want = Want {
            id: id.clone(),
            genome: genome.clone(),
            live: live.is_some(),
            cells: area.as_size(),
            effort,
        };
        self.now.push(want);
        self.areas.push(area);
    }

    fn expect(&mut self, id: &str, genome: &Arc<Genome>, cells: Size) {
        self.next.push(Want {
            id: id.into(),
            genome: genome.clone(),
            live: false,
            cells,
            effort: Effort::Glance,
        });
    }

    fn write_centred(&mut self, area: Rect, text: &str, colour: Color) {
        let line = Line::from(tinted(plain(text), colour));
        // Wrapping at words takes more lines than the bare width suggests.
        let lines = (line.width() * 4 / 3 / usize::from(area.width.max(1)) + 1) as u16;
        let top = centred(area, Size::new(area.width, lines)).y;
        let paragraph = Paragraph::new(Text::from(line)).centered().wrap(Wrap { trim: true });
        paragraph.render(Rect { y: top, height: area.bottom() - top, ..area }, &mut self.text);
    }
}

/// At most `room` columns of `text`. The middle goes, as both ends of a path or a name matter.
fn shorten(text: &str, room: usize) -> String {
    let text = plain(text);
    if text.width() <= room {
        return text;
    }
    let within = |room: usize| {
        let mut used = 0;
        move |letter: &char| {
            used += letter.width().unwrap_or(0);
            used <= room
        }
    };
    let head: String = text.chars().take_while(within(room / 2)).collect();
    let tail: Vec<char> = text.chars().rev().take_while(within(room.saturating_sub(1 + room / 2))).collect();
    head.chars().chain(['…']).chain(tail.into_iter().rev()).collect()
}
