//! The dialogue for a render: its size, with a preview of that shape and an estimate of the time.

use std::path::PathBuf;
use std::sync::Arc;
use std::sync::mpsc::{Receiver, channel};
use std::time::Duration;

use anyhow::Context;
use breed::store;
use crossterm::event::{KeyCode, KeyEvent, MouseButton, MouseEvent, MouseEventKind};
use engine::format::{PICTURE_SIZES, write_atomic};
use engine::genome::Genome;
use ratatui::layout::{Constraint, Layout, Position, Rect};
use ratatui::text::Line;
use ratatui::widgets::{Paragraph, Widget};
use serde::{Deserialize, Serialize};

use super::line::TextLine;
use super::{Behaviour, Next};
use crate::tui::Event;
use crate::tui::app::App;
use crate::tui::layout::{Panes, centred, in_shape_of};
use crate::tui::view::theme::{DIM, GOLD, TEXT, choice, strong, tinted};
use crate::tui::view::words::roughly;
use crate::tui::view::{Hints, Scene, Title, status};
use crate::tui::work::sizing::{estimate, sized};
use crate::tui::work::{Detail, ImageRequest};

/// What the user chose, which is remembered from one run to the next.
#[derive(Clone, Copy, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
struct Choice {
    /// `None` is the configured size, or else the flame's own.
    size: Option<[u32; 2]>,
    /// Whether all of the flame's view is kept, rather than a view that fills the shape.
    whole: bool,
    transparent: bool,
}

fn memory(app: &App) -> PathBuf {
    app.population.folder().join("cache").join("render.json")
}

struct Preview {
    choice: Choice,
    genome: Arc<Genome>,
    time: Option<Duration>,
}

pub struct Render {
    id: String,
    genome: Genome,
    /// Each with its name. The last is the custom one.
    sizes: Vec<(&'static str, Option<[u32; 2]>)>,
    cursor: usize,
    whole: bool,
    transparent: bool,
    typing: Option<TextLine>,
    preview: Option<Preview>,
    /// One preview is worked out at a time, so that a held key starts no more.
    coming: Option<Receiver<Preview>>,
}

impl Render {
    pub fn new(app: &App) -> anyhow::Result<Self> {
        let id = app.selected()?;
        let genome = (app.setup.finish)(app.population.genome(&id)?);
        let last =
            std::fs::read(memory(app)).ok().and_then(|text| serde_json::from_slice::<Choice>(&text).ok());
        let last =
            last.filter(|last| last.size.is_none_or(|size| check(&genome, size).is_ok())).unwrap_or_default();
        let mut sizes = vec![("its own", None)];
        sizes.extend(app.display.map(|size| ("this screen", Some(size))));
        sizes.extend(PICTURE_SIZES.map(|(name, size)| (name, Some(size))));
        let cursor = sizes.iter().position(|(_, size)| *size == last.size).unwrap_or(sizes.len());
        sizes.push(("custom", last.size.filter(|_| cursor == sizes.len())));
        let Choice { whole, transparent, .. } = last;
        Ok(Self { id, genome, sizes, cursor, whole, transparent, typing: None, preview: None, coming: None })
    }

    fn choice(&self) -> Choice {
        Choice { size: self.sizes[self.cursor].1, whole: self.whole, transparent: self.transparent }
    }

    fn current(&self) -> Option<&Preview> {
        self.preview.as_ref().filter(|preview| preview.choice == self.choice())
    }

    fn go(&mut self, by: isize) {
        self.cursor =
            (self.cursor.cast_signed() + by).rem_euclid(self.sizes.len().cast_signed()).cast_unsigned();
    }

    fn set_custom(&mut self, text: &str) -> anyhow::Result<()> {
        let sides = text.split(['x', 'X', '×', ' ', ',']).filter(|side| !side.is_empty());
        let sides: Option<Vec<u32>> = sides.map(|side| side.parse().ok()).collect();
        let size = sides
            .and_then(|sides| sides.try_into().ok())
            .context("Type the width and the height, as in 3000x2000.")?;
        check(&self.genome, size)?;
        self.cursor = self.sizes.len() - 1;
        self.sizes[self.cursor].1 = Some(size);
        Ok(())
    }

    fn queue(&self, app: &mut App) -> anyhow::Result<()> {
        let choice @ Choice { size, whole, transparent } = self.choice();
        let render = store::Render {
            id: self.id.clone(),
            looped: false,
            size,
            fill: size.is_some() && !whole,
            transparent,
        };
        app.queue_render(render, self.current().and_then(|preview| preview.time))?;
        // If this fails, the next dialogue only starts from the default.
        let (path, text) = (memory(app), serde_json::to_vec(&choice)?);
        let _ = path.parent().map(std::fs::create_dir_all);
        let _ = write_atomic(&path, &text);
        Ok(())
    }

    /// The list, the preview's room, and how many of the list's lines are scrolled away.
    fn areas(&self, app: &App) -> (Rect, Rect, u16) {
        let body = Panes::of(app.window).body;
        let [list, room] = Layout::horizontal([Constraint::Length(29), Constraint::Fill(1)]).areas(body);
        let list = centred(list, (list.width, self.sizes.len() as u16 + 3).into());
        (list, room, (self.cursor as u16 + 1).saturating_sub(list.height))
    }
}

fn check(genome: &Genome, [width, height]: [u32; 2]) -> anyhow::Result<()> {
    Ok(genome.clone().with_size(width, height).check()?)
}

impl Behaviour for Render {
    fn press(&mut self, key: KeyEvent, app: &mut App) -> anyhow::Result<Next> {
        match (self.typing.take(), key.code) {
            (Some(line), KeyCode::Enter) => self.set_custom(line.text())?,
            (Some(_), KeyCode::Esc) => {}
            (Some(mut line), _) => {
                line.press(key);
                self.typing = Some(line);
            }
            (_, KeyCode::Up | KeyCode::BackTab | KeyCode::Char('k')) => self.go(-1),
            (_, KeyCode::Down | KeyCode::Tab | KeyCode::Char('j')) => self.go(1),
            (_, KeyCode::Char('f')) => self.whole ^= true,
            (_, KeyCode::Char('t')) => self.transparent ^= true,
            (_, KeyCode::Char(digit @ '1'..='9')) => self.typing = Some(TextLine::new(digit)),
            (_, KeyCode::Enter) if self.cursor > 0 && self.choice().size.is_none() => {
                self.typing = Some(TextLine::default())
            }
            (_, KeyCode::Enter) => {
                let queued = self.queue(app);
                app.report(queued);
                return Ok(Next::Close);
            }
            (_, KeyCode::Esc | KeyCode::Backspace) => return Ok(Next::Close),
            _ => {}
        }
        Ok(Next::Stay)
    }

    fn point(&mut self, mouse: MouseEvent, app: &mut App) -> anyhow::Result<Next> {
        let (list, _, scroll) = self.areas(app);
        match mouse.kind {
            MouseEventKind::ScrollUp => self.go(-1),
            MouseEventKind::ScrollDown => self.go(1),
            MouseEventKind::Down(MouseButton::Left)
                if list.contains(Position::new(mouse.column, mouse.row)) =>
            {
                let row = usize::from(mouse.row - list.y + scroll);
                match row.checked_sub(self.sizes.len()) {
                    None => self.cursor = row,
                    Some(1) => self.whole ^= true,
                    Some(2) => self.transparent ^= true,
                    Some(_) => {}
                }
            }
            _ => {}
        }
        Ok(Next::Stay)
    }

    fn takes_text(&self) -> bool {
        self.typing.is_some()
    }

    fn paste(&mut self, text: &str, _: &mut App) -> anyhow::Result<Next> {
        self.set_custom(text.trim()).map(|()| Next::Stay)
    }

    fn tick(&mut self, app: &mut App) {
        if let Some(preview) = self.coming.as_ref().and_then(|coming| coming.try_recv().ok()) {
            (self.preview, self.coming) = (Some(preview), None);
        }
        if self.coming.is_none() && self.current().is_none() {
            let (choice, genome, events, (done, coming)) =
                (self.choice(), self.genome.clone(), app.events.clone(), channel());
            self.coming = Some(coming);
            rayon::spawn(move || {
                let size = choice.size.unwrap_or(genome.size());
                let genome = Arc::new(sized(genome, size, !choice.whole));
                // Nobody is listening once the dialogue has closed.
                let _ = done.send(Preview { choice, time: estimate(&genome), genome });
                let _ = events.send(Event::Drawn);
            });
        }
    }

    fn title(&self, app: &App) -> Title {
        let mut title = Title::named("Render");
        title.left.push_span(tinted(format!("  {}", app.name(&self.id)), DIM));
        title
    }

    fn view(&self, app: &App, _: Rect, scene: &mut Scene) {
        let size = |(index, &(name, size)): (usize, &(&str, Option<[u32; 2]>))| {
            let size = size.or((index == 0).then(|| self.genome.size()));
            let size = size.map_or("type a size".into(), |[width, height]| format!("{width}x{height}"));
            let name = format!("{:<12}", if name == "a4" { "a4 print" } else { name });
            let [mark, name] = choice(name, index == self.cursor);
            Line::from(vec![" ".into(), mark, name, tinted(size, DIM)])
        };
        let switch = |key, on, words| {
            Line::from(vec![
                strong(key, GOLD),
                tinted(if on { "[x] " } else { "[ ] " }, TEXT),
                tinted(words, TEXT),
            ])
        };
        let switches = [
            Line::default(),
            switch(" f ", !self.whole, "fill the shape"),
            switch(" t ", self.transparent, "transparent"),
        ];
        let (list, room, scroll) = self.areas(app);
        let lines: Vec<_> = self.sizes.iter().enumerate().map(size).chain(switches).collect();
        Paragraph::new(lines).scroll((scroll, 0)).render(list, &mut scene.text);

        if let Some(Preview { choice, genome, .. }) = &self.preview {
            let area = centred(room, in_shape_of(genome.size(), room.as_size(), app.graphics.cell_shape()));
            let request = ImageRequest::new(&self.id, genome, area.as_size(), Detail::Thumbnail);
            scene.show(ImageRequest { live: true, transparent: choice.transparent, ..request }, area);
        }
    }

    fn status(&self, app: &App, room: usize) -> Line<'static> {
        match (&self.typing, self.current().and_then(|preview| preview.time)) {
            (Some(line), _) => line.prompt("Width x height:", room),
            (None, Some(time)) => {
                let (quality, folder) = (self.genome.sampling.quality, app.setup.out.display());
                status::say(
                    &format!("About {} at quality {quality:.0}, as a PNG in {folder}", roughly(time)),
                    TEXT,
                    room,
                )
            }
            (None, None) => Line::default(),
        }
    }

    fn hints(&self, _: &App) -> Hints {
        match self.typing {
            Some(_) => Hints { keys: Vec::new(), always: &[("Enter", "set"), ("Esc", "cancel")] },
            None => Hints {
                keys: vec![("↑↓", "size"), ("1-9", "type one")],
                always: &[("Enter", "render"), ("Esc", "back")],
            },
        }
    }
}
