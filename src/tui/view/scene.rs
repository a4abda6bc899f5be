//! One frame: its text, and the pictures to go in it.

use std::sync::Arc;

use engine::format::plain;
use engine::genome::Genome;
use ratatui::buffer::Buffer;
use ratatui::layout::{Position, Rect, Size};
use ratatui::style::{Color, Style};
use ratatui::text::{Line, Text};
use ratatui::widgets::{Paragraph, Widget, Wrap};

use super::theme::{BACKGROUND, BAR, DIM, ERROR, TEXT, tinted};
use crate::tui::app::App;
use crate::tui::graphics::Placed;
use crate::tui::layout::{Panes, centred};
use crate::tui::work::{Detail, ImageRequest, ImageState};

pub struct Scene {
    pub text: Buffer,
    /// Pictures that the screen has rendered and encoded itself.
    pub ready: Vec<Placed>,
    /// The pictures on screen, the most important first, and the area of each.
    now: Vec<ImageRequest>,
    areas: Vec<Rect>,
    /// The pictures that the next key may need.
    next: Vec<ImageRequest>,
}

impl Scene {
    pub fn new(window: Size) -> Self {
        let mut text = Buffer::empty(Rect::from((Position::ORIGIN, window)));
        text.set_style(text.area, Style::new().fg(TEXT).bg(BACKGROUND));
        Self { text, ready: Vec::new(), now: Vec::new(), areas: Vec::new(), next: Vec::new() }
    }

    pub fn paint_bars(&mut self, panes: &Panes) {
        for bar in [panes.title, panes.hints] {
            self.text.set_style(bar, Style::new().bg(BAR));
        }
    }

    /// Asks `images` for the pictures, and says in the text why any cannot be made.
    pub fn place_pictures(
        &mut self,
        images: impl FnOnce(&[ImageRequest], &[ImageRequest]) -> Vec<ImageState>,
    ) -> Vec<Placed> {
        let mut pictures = std::mem::take(&mut self.ready);
        for (showing, area) in images(&self.now, &self.next).into_iter().zip(std::mem::take(&mut self.areas))
        {
            match showing {
                ImageState::Image(image) => pictures.push(Placed { area, image }),
                ImageState::Failure(cause) => self.write_centred(area, &cause, ERROR),
                ImageState::Nothing => self.wait_in(area),
            }
        }
        pictures
    }

    /// Marks a picture's place, so that it is not taken for a black flame.
    fn wait_in(&mut self, area: Rect) {
        self.text.set_style(area, Style::new().bg(BAR));
        self.write_centred(area, "drawing…", DIM);
    }

    pub fn show(&mut self, request: ImageRequest, area: Rect) {
        self.text.set_style(area, Style::new().bg(Color::Rgb(0, 0, 0)));
        self.now.push(request);
        self.areas.push(area);
    }

    /// Shows the list's flame at `index`: as it plays, or as `adjusted`, if it is the selected one.
    pub fn listed_flame(
        &mut self,
        app: &App,
        index: usize,
        playing: Option<&Arc<Genome>>,
        adjusted: Option<&Arc<Genome>>,
        area: Rect,
        detail: Detail,
    ) {
        let id = &app.list.ids[index];
        let Ok(still) = app.genome(id) else { return self.write_centred(area, "Cannot be read", ERROR) };
        let moving = playing.map(|frame| (frame, Detail::Moving));
        let live = moving.or(adjusted.map(|genome| (genome, detail))).filter(|_| index == app.list.cursor);
        let detail = if app.breeding.is_busy() || playing.is_some() { Detail::Preview } else { detail };
        let (genome, detail) = live.unwrap_or((&still, detail));
        self.show(
            ImageRequest { live: live.is_some(), ..ImageRequest::new(id, genome, area.as_size(), detail) },
            area,
        );
    }

    /// Has a picture made that the next key may need.
    pub fn expect(&mut self, id: &str, genome: &Arc<Genome>, cells: Size) {
        self.next.push(ImageRequest::new(id, genome, cells, Detail::Preview));
    }

    pub fn write_centred(&mut self, area: Rect, text: &str, colour: Color) {
        let line = Line::from(tinted(plain(text), colour));
        // Wrapping at words takes more lines than the bare width suggests.
        let lines = (line.width() * 4 / 3 / usize::from(area.width.max(1)) + 1) as u16;
        let top = centred(area, Size::new(area.width, lines)).y;
        let paragraph = Paragraph::new(Text::from(line)).centered().wrap(Wrap { trim: true });
        paragraph.render(Rect { y: top, height: area.bottom() - top, ..area }, &mut self.text);
    }
}
