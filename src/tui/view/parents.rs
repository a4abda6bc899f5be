//! The generation's parents, in a column beside it. Those of the selected flame are marked.

use ratatui::layout::{Rect, Size};
use ratatui::text::Line;
use ratatui::widgets::Widget;

use super::Scene;
use super::theme::{DIM, GOLD, strong, tinted};
use super::words::cut_label;
use crate::tui::app::App;
use crate::tui::layout::in_shape_of;
use crate::tui::work::{Detail, ImageRequest};

pub fn draw(app: &App, scene: &mut Scene) {
    let [column, _] = app.areas(!app.list.parents.is_empty());
    if column.is_empty() {
        return;
    }
    let size = in_shape_of([4, 3], Size::new(column.width - 2, column.height - 2), app.graphics.cell_shape());
    let page = usize::from((column.height - 1) / (size.height + 1)).max(1);
    let own = app.selected_genome().map(|genome| genome.lineage.parents.clone()).unwrap_or_default();
    let first = app.list.parents.iter().position(|id| own.first() == Some(id)).unwrap_or(0) / page * page;

    let count = app.list.parents.len();
    let heading = match count {
        1 => "Parent".into(),
        _ if count <= page => "Parents".into(),
        _ => format!("{count} parents"),
    };
    let row = |y| Rect::new(column.x + 1, y, column.width - 2, 1);
    Line::from(tinted(heading, DIM)).render(row(column.y), &mut scene.text);
    let tops = (column.y + 1..).step_by(usize::from(size.height) + 1);
    for (id, y) in app.list.parents.iter().skip(first).take(page).zip(tops) {
        let (picture, is_own) = (Rect::new(column.x + 1, y, size.width, size.height), own.contains(id));
        if let Ok(genome) = app.genome(id) {
            scene.show(ImageRequest::new(id, &genome, size, Detail::Preview), picture);
        }
        let name = cut_label(&app.name(id), (column.width - 2).into());
        Line::from(if is_own { strong(name, GOLD) } else { tinted(name, DIM) })
            .render(row(picture.bottom()), &mut scene.text);
        for y in (y..=picture.bottom()).filter(|_| is_own) {
            tinted("▐", GOLD).render(Rect::new(column.x, y, 1, 1), &mut scene.text);
        }
    }
}
