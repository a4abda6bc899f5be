//! The editor's panel: a heading for each section, and under the open one its fields.

use engine::genome::Genome;
use ratatui::buffer::Buffer;
use ratatui::layout::{Constraint, Layout, Rect};
use ratatui::style::{Color, Style};
use ratatui::text::{Line, Span};
use ratatui::widgets::Widget;

use super::place::Section;
use super::search::Search;
use super::xform_fields::variation_name;
use super::{Editor, gradient};
use crate::tui::app::App;
use crate::tui::layout::{Panes, centred, in_shape_of};
use crate::tui::view::theme::{BAR, BRIGHT, COOL, DIM, EMBER, GOLD, TEXT, strong, tinted};
use crate::tui::view::words::{cut_end, padded};

pub struct Panel {
    /// Each with its section and field.
    rows: Vec<((usize, Option<usize>), Line<'static>)>,
    cursor: usize,
}

impl Editor {
    /// The panel and the picture.
    pub(super) fn areas(&self, app: &App) -> [Rect; 2] {
        let body = Panes::of(app.window).body;
        let width = Constraint::Length((body.width * 3 / 8).clamp(22, 40));
        let [panel, room] = Layout::horizontal([width, Constraint::Fill(1)]).spacing(1).areas(body);
        [panel, centred(room, in_shape_of(self.genome().size(), room.as_size(), app.graphics.cell_shape()))]
    }

    pub(super) fn panel(&self, app: &App) -> Panel {
        // After the cursor's mark, and with a column to spare.
        let width = usize::from(self.areas(app)[0].width).saturating_sub(3);
        let mut rows = Vec::new();
        let stops = gradient::stops(&self.genome().palette);
        for (index, section) in Section::all(self.genome()).into_iter().enumerate() {
            rows.push(((index, None), heading(section, self.genome(), index == self.section, width)));
            let fields = if index == self.section { self.fields(app) } else { Vec::new() };
            rows.extend(fields.iter().enumerate().map(|(at, field)| {
                let value = tinted(cut_end(&field.show(field.value), width / 2), BRIGHT);
                let label = padded(&format!(" {}", field.label), width.saturating_sub(value.width() + 1));
                let colour = if field.variation.is_some() { COOL } else { TEXT };
                let mut line = Line::from(vec![tinted(label + " ", colour), value]);
                if section == Section::Gradient {
                    let [red, green, blue] = stops[at / gradient::FIELDS_EACH].rgb.map(|level| level as u8);
                    line.push_span(tinted("█", Color::Rgb(red, green, blue)));
                }
                ((index, Some(at)), line)
            }));
        }
        let cursor = rows.iter().position(|(row, _)| *row == (self.section, self.field)).unwrap_or(0);
        Panel { rows, cursor }
    }
}

fn heading(section: Section, genome: &Genome, open: bool, width: usize) -> Line<'static> {
    let name = strong(cut_end(&section.name(), width) + " ", if open { GOLD } else { EMBER });
    let room = width.saturating_sub(name.width());
    let mut line = Line::from(name);
    match section {
        Section::Flame | Section::Gradient => {
            let table = genome.palette.table();
            line.extend((0..room).map(|column| {
                let [red, green, blue, _] = table[column * 256 / room].map(|level| level as u8);
                tinted("▬", Color::Rgb(red, green, blue))
            }));
        }
        Section::Xform(place) => {
            let xform = place.get(genome);
            let hidden = (xform.opacity == 0.0).then(|| "(hidden)".to_owned());
            let words: Vec<_> =
                hidden.into_iter().chain(xform.variations.iter().map(variation_name)).collect();
            line.extend((room > 1).then(|| tinted(cut_end(&words.join(" "), room), DIM)));
        }
        _ => {}
    }
    line
}

impl Panel {
    /// The cursor stays near the middle, so that a section's fields show below its heading.
    fn first(&self, area: Rect) -> usize {
        let height = usize::from(area.height);
        self.cursor.saturating_sub(height / 2).min(self.rows.len().saturating_sub(height))
    }

    /// The section and field at this row of the screen.
    pub fn row_at(&self, y: u16, area: Rect) -> Option<(usize, Option<usize>)> {
        Some(self.rows.get(self.first(area) + usize::from(y.checked_sub(area.y)?))?.0)
    }

    pub fn draw(self, area: Rect, text: &mut Buffer) {
        let first = self.first(area);
        for (row, (index, (_, line))) in area.rows().zip(self.rows.into_iter().enumerate().skip(first)) {
            let mark = if index == self.cursor { strong("▸ ", GOLD) } else { Span::raw("  ") };
            if index == self.cursor {
                text.set_style(row, Style::new().bg(BAR));
            }
            Line::from_iter([mark].into_iter().chain(line.spans)).render(row, text);
        }
    }
}

pub fn draw_search(search: &Search, area: Rect, text: &mut Buffer) {
    let row = |variation| ((0, None), Line::from(tinted(variation_name(variation), TEXT)));
    let rows: Vec<_> = search.matches().iter().map(row).collect();
    if rows.is_empty() {
        Line::from(tinted("  No such variation", DIM)).render(area, text);
    }
    Panel { rows, cursor: search.cursor }.draw(area, text);
}
