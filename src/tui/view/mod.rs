//! The screens, as a pure function of the state: text, and a list of the pictures wanted in it.

mod dialogues;
mod family;
mod hints;
mod status;
mod theme;
mod tiles;
mod title;
mod words;

use std::sync::Arc;

use ratatui::buffer::Buffer;
use ratatui::layout::{Margin, Position, Rect, Size};
use ratatui::style::{Color, Style};
use ratatui::text::{Line, Text};
use ratatui::widgets::{Paragraph, Widget, Wrap};

use super::app::{App, Dialogue, Source};
use super::graphics::Placed;
use super::layout::{Panes, SMALLEST, centred};
use super::work::{Detail, ImageRequest, ImageState};
use crate::format::plain;
use crate::genome::Genome;
use theme::{BACKGROUND, BAR, DIM, ERROR, TEXT, tinted};

/// One frame.
pub struct Scene {
    pub text: Buffer,
    /// The pictures on screen, the most important first, and the area of each.
    now: Vec<ImageRequest>,
    areas: Vec<Rect>,
    /// The pictures that the next key may need.
    next: Vec<ImageRequest>,
}

pub fn draw(app: &App) -> Scene {
    let window = Rect::from((Position::ORIGIN, app.window));
    let mut scene =
        Scene { text: Buffer::empty(window), now: Vec::new(), areas: Vec::new(), next: Vec::new() };
    scene.text.set_style(window, Style::new().fg(TEXT).bg(BACKGROUND));
    if window.width < SMALLEST.width || window.height < SMALLEST.height {
        let text = format!("Too little room: flamebreed needs {SMALLEST}, and this is {}.", app.window);
        scene.write_centred(window, &text, TEXT);
        return scene;
    }

    let panes = Panes::of(app.window);
    for bar in [panes.title, panes.hints] {
        scene.text.set_style(bar, Style::new().bg(BAR));
    }
    let [title, status, hints] =
        [panes.title, panes.status, panes.hints].map(|bar| bar.inner(Margin::new(1, 0)));
    title::draw(app, title, &mut scene.text);
    // A path or a cause matters more than the keys, until the next key.
    let overflow = status::draw(app, status, &mut scene.text);
    overflow.unwrap_or_else(|| hints::line(app, hints.width.into())).render(hints, &mut scene.text);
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
    /// Asks `images` for the pictures, and says in the text why any cannot be made.
    pub fn place_pictures(
        &mut self,
        images: impl FnOnce(&[ImageRequest], &[ImageRequest]) -> Vec<ImageState>,
    ) -> Vec<Placed> {
        let mut pictures = Vec::new();
        for (showing, area) in images(&self.now, &self.next).into_iter().zip(std::mem::take(&mut self.areas))
        {
            match showing {
                ImageState::Image(image) => pictures.push(Placed { area, image }),
                ImageState::Failure(cause) => self.write_centred(area, &cause, ERROR),
                ImageState::Nothing => {}
            }
        }
        pictures
    }

    fn full_screen(&mut self, app: &App, body: Rect) {
        let cursor = app.list.cursor;
        let area = app.selected_genome().map_or(body, |genome| app.full_screen_area(&genome));
        self.flame(app, cursor, area, Detail::FullScreen);
        for neighbour in
            [cursor + 1, cursor.wrapping_sub(1)].iter().filter_map(|&index| app.list.ids.get(index))
        {
            if let Ok(genome) = app.genome(neighbour) {
                self.expect(neighbour, &genome, app.full_screen_area(&genome).as_size());
            }
        }
    }

    /// Shows the list's flame at `index`: as it plays, or as adjusted, if it is the selected one.
    fn flame(&mut self, app: &App, index: usize, area: Rect, detail: Detail) {
        self.text.set_style(area, Style::new().bg(Color::Rgb(0, 0, 0)));
        let id = &app.list.ids[index];
        let Ok(still) = app.genome(id) else { return self.write_centred(area, "Cannot be read", ERROR) };
        let playing = app.playing.as_ref().map(|playing| (&playing.frame, Detail::Moving));
        let live =
            playing.or(app.adjusted().map(|genome| (genome, detail))).filter(|_| index == app.list.cursor);
        let detail = if app.breeding.is_busy() || app.playing.is_some() { Detail::Preview } else { detail };
        let (genome, detail) = live.unwrap_or((&still, detail));
        let request = ImageRequest {
            id: id.clone(),
            genome: genome.clone(),
            live: live.is_some(),
            cells: area.as_size(),
            detail,
        };
        self.now.push(request);
        self.areas.push(area);
    }

    fn expect(&mut self, id: &str, genome: &Arc<Genome>, cells: Size) {
        self.next.push(ImageRequest {
            id: id.into(),
            genome: genome.clone(),
            live: false,
            cells,
            detail: Detail::Preview,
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
