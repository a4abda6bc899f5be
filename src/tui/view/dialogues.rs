//! The help and the list of operators. Each takes the whole body, since text cannot be laid over a
//! picture in the same way in every terminal.

use ratatui::buffer::Buffer;
use ratatui::layout::{Rect, Size};
use ratatui::text::Line;
use ratatui::widgets::{Paragraph, Widget};

use super::theme::{BRIGHT, DIM, EMBER, GOLD, TEXT, strong, tinted};
use super::words::cut_end;
use crate::evolve::Operator;
use crate::tui::keys::{Binding, Group, HELP_COLUMN, help_columns};
use crate::tui::layout::centred;

pub fn help(scroll: usize, body: Rect, text: &mut Buffer) {
    let columns: Vec<Vec<Line>> =
        help_columns(body).map(|groups| groups.iter().flat_map(group).skip(1).collect()).collect();
    let height = columns.iter().map(Vec::len).max().unwrap_or(0) as u16;
    let pitch = HELP_COLUMN + if body.width > 100 { 8 } else { 1 };
    let area = centred(body, Size::new(pitch * (columns.len() as u16 - 1) + HELP_COLUMN, height));
    let scroll = (scroll as u16).min(height - area.height);
    for (lines, x) in columns.into_iter().zip((area.x..).step_by(pitch.into())) {
        Paragraph::new(lines).scroll((scroll, 0)).render(Rect { x, width: HELP_COLUMN, ..area }, text);
    }
}

fn group(&(title, bindings): &Group) -> impl Iterator<Item = Line<'static>> {
    let line = |binding: &Binding| {
        Line::from(vec![strong(format!(" {:<12}", binding.keys), GOLD), tinted(binding.does, TEXT)])
    };
    let heading = Line::from(strong(format!(" {title}"), EMBER));
    [Line::default(), heading].into_iter().chain(bindings.iter().map(line))
}

pub fn operators(operators: &[Operator], chosen: usize, body: Rect, text: &mut Buffer) {
    let line = |(index, operator): (usize, &Operator)| {
        let name = format!("{:<18}", operator.name());
        let (mark, name) =
            if index == chosen { (" ▸ ", strong(name, BRIGHT)) } else { ("   ", tinted(name, TEXT)) };
        Line::from(vec![
            strong(mark, GOLD),
            name,
            tinted(cut_end(operator.about().unwrap_or_default(), usize::from(body.width) - 22), DIM),
        ])
    };
    let lines: Vec<Line> = operators.iter().enumerate().map(line).collect();
    let width = lines.iter().map(Line::width).max().unwrap_or(0);
    let area = centred(body, Size::new(width as u16, lines.len() as u16));
    let scroll = (chosen as u16 + 1).saturating_sub(area.height);
    Paragraph::new(lines).scroll((scroll, 0)).render(area, text);
}
