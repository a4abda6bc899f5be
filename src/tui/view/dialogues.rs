//! The help and the list of operators. Each takes the whole body, since text cannot be laid over a
//! picture in the same way in every terminal.

use ratatui::buffer::Buffer;
use ratatui::layout::{Rect, Size};
use ratatui::text::Line;
use ratatui::widgets::{Paragraph, Widget};

use super::theme::{BRIGHT, DIM, EMBER, GOLD, TEXT, strong, tinted};
use crate::evolve::Operator;
use crate::tui::keys::{Binding, GROUPS};
use crate::tui::layout::centred;

const COLUMN: u16 = 39;

pub fn help(scroll: usize, body: Rect, text: &mut Buffer) {
    let per_column = if body.width >= 2 * COLUMN { GROUPS.len().div_ceil(2) } else { GROUPS.len() };
    let columns: Vec<Vec<Line>> =
        GROUPS.chunks(per_column).map(|groups| groups.iter().flat_map(group).skip(1).collect()).collect();
    let height = columns.iter().map(Vec::len).max().unwrap_or(0) as u16;
    let pitch = COLUMN + if body.width > 100 { 8 } else { 1 };
    let area = centred(body, Size::new(pitch * (columns.len() as u16 - 1) + COLUMN, height));
    let scroll = (scroll as u16).min(height - area.height);
    for (lines, x) in columns.into_iter().zip((area.x..).step_by(pitch.into())) {
        Paragraph::new(lines).scroll((scroll, 0)).render(Rect { x, width: COLUMN, ..area }, text);
    }
}

fn group(&(title, bindings): &(&'static str, &'static [Binding])) -> impl Iterator<Item = Line<'static>> {
    let line = |binding: &Binding| {
        Line::from(vec![strong(format!(" {:<12}", binding.keys), GOLD), tinted(binding.does, TEXT)])
    };
    let heading = Line::from(strong(format!(" {title}"), EMBER));
    [Line::default(), heading].into_iter().chain(bindings.iter().map(line))
}

pub fn operators(operators: &[Operator], chosen: usize, body: Rect, text: &mut Buffer) {
    let line = |(index, operator): (usize, &Operator)| {
        let name = format!("{:<20}", operator.name());
        let (mark, name) =
            if index == chosen { ("▶ ", strong(name, BRIGHT)) } else { ("  ", tinted(name, TEXT)) };
        Line::from(vec![strong(mark, GOLD), name, tinted(operator.about().unwrap_or_default(), DIM)])
    };
    let lines: Vec<Line> = operators.iter().enumerate().map(line).collect();
    let width = lines.iter().map(Line::width).max().unwrap_or(0);
    let area = centred(body, Size::new(width as u16, lines.len() as u16));
    let scroll = (chosen as u16 + 1).saturating_sub(area.height);
    Paragraph::new(lines).scroll((scroll, 0)).render(area, text);
}
