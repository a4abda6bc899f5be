//! The outline of a family tree, beside its pictures.

use ratatui::buffer::Buffer;
use ratatui::layout::{Constraint, Layout, Margin, Rect};
use ratatui::style::Style;
use ratatui::text::Line;
use ratatui::widgets::Widget;

use super::theme::{BAR, BRIGHT, DIM, GOLD, TEXT, stars, strong, tinted};
use super::words::cut_label;
use crate::tui::app::{App, Branch};

pub fn draw(app: &App, branches: &[Branch], area: Rect, text: &mut Buffer) {
    let rows = Layout::vertical([Constraint::Length(2), Constraint::Fill(1)]);
    let [heading, area] = rows.areas(area.inner(Margin::new(1, 1)));
    Line::from(tinted("Each is above its parents", DIM)).render(heading, text);
    let height = usize::from(area.height);
    let first = app.list.cursor.saturating_sub(height / 2).min(branches.len().saturating_sub(height));
    for (row, (index, branch)) in area.rows().zip(branches.iter().enumerate().skip(first)) {
        // A deep tree loses its leftmost lines rather than its labels.
        let hidden = branch.stem.chars().count().saturating_sub(usize::from(area.width / 3));
        let stem = tinted(branch.stem.chars().skip(hidden).collect::<String>(), DIM);
        let label = cut_label(&branch.label, usize::from(area.width).saturating_sub(stem.width() + 8));
        let [node, label] = if index == app.list.cursor {
            text.set_style(row, Style::new().bg(BAR));
            [strong("● ", GOLD), strong(label, BRIGHT)]
        } else {
            [tinted("○ ", DIM), tinted(label, TEXT)]
        };
        Line::from(vec![stem, node, label]).render(row, text);
        Line::from_iter(stars(app.population.rating(&app.list.ids[index]))).right_aligned().render(row, text);
    }
}
