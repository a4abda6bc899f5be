//! The outline of a family tree, beside its pictures.

use ratatui::buffer::Buffer;
use ratatui::layout::{Margin, Rect};
use ratatui::style::Style;
use ratatui::text::Line;
use ratatui::widgets::Widget;

use super::shorten;
use super::theme::{BAR, BRIGHT, DIM, GOLD, TEXT, stars, strong, tinted};
use crate::tui::app::{App, Branch};

pub fn draw(app: &App, branches: &[Branch], area: Rect, text: &mut Buffer) {
    let area = area.inner(Margin::new(1, 1));
    let height = usize::from(area.height);
    let first = app.list.cursor.saturating_sub(height / 2).min(branches.len().saturating_sub(height));
    for (row, (index, branch)) in area.rows().zip(branches.iter().enumerate().skip(first)) {
        // A deep tree loses its leftmost lines rather than its labels.
        let hidden = branch.stem.chars().count().saturating_sub(usize::from(area.width / 3));
        let stem = tinted(branch.stem.chars().skip(hidden).collect::<String>(), DIM);
        let label = shorten(&branch.label, usize::from(area.width).saturating_sub(stem.width() + 8));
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
