//! The grid of flames. The selection has a heavy frame and a reversed label, and a liked flame a
//! light frame, so that neither rests on colour.

use std::collections::HashMap;
use std::sync::Arc;

use engine::format::unsupported;
use engine::genome::Genome;
use ratatui::buffer::Buffer;
use ratatui::layout::Rect;
use ratatui::style::{Style, Stylize};
use ratatui::text::Line;
use ratatui::widgets::{Block, BorderType, Borders, Widget};

use super::Scene;
use super::theme::{BRIGHT, COOL, DIM, ERROR, GOLD, liked, stars, strong, tinted};
use super::words::cut_label;
use crate::tui::app::{App, Source};
use crate::tui::layout::Tile;
use crate::tui::work::{Detail, ImageRequest};

/// `playing` is the frame on show of the selected flame's loop, and `moving` has those of any others, by id.
pub fn draw(
    app: &App,
    playing: Option<&Arc<Genome>>,
    moving: &HashMap<String, Arc<Genome>>,
    scene: &mut Scene,
) {
    let tiling = app.tiling();
    let list = &app.list;
    let below = list.ids.len().min(list.first + tiling.page());
    // The selected picture is the first to sharpen.
    let others = (list.first..below).filter(|&index| index != list.cursor);
    for index in std::iter::once(list.cursor).chain(others) {
        let tile = tiling.tile(index - list.first);
        frame(app, index, playing.is_some(), &tile, &mut scene.text);
        match moving.get_key_value(&list.ids[index]) {
            Some((id, frame)) => {
                let request = ImageRequest::new(id, frame, tile.picture.as_size(), Detail::Moving);
                scene.show(ImageRequest { live: true, ..request }, tile.picture);
            }
            None => scene.listed_flame(app, index, playing, None, tile.picture, Detail::Thumbnail),
        }
    }

    for id in list.ids.iter().skip(below).take(tiling.page()) {
        app.genome(id).iter().for_each(|genome| scene.expect(id, genome, tiling.picture));
    }
    let upcoming = app.breeding.upcoming();
    let next_tiling = app.upcoming_tiling();
    for (id, genome) in upcoming.iter().take(next_tiling.page()) {
        scene.expect(id, genome, next_tiling.picture);
    }
}

fn frame(app: &App, index: usize, is_playing: bool, tile: &Tile, text: &mut Buffer) {
    let id = &app.list.ids[index];
    let (rating, selected) = (app.population.rating(id), index == app.list.cursor);
    let to_cross = app.mate.as_ref() == Some(id);
    let border = match () {
        () if selected => Some((BorderType::Thick, BRIGHT)),
        () if to_cross => Some((BorderType::Double, COOL)),
        () => liked(rating).then_some((BorderType::Rounded, GOLD)),
    };
    if let Some((kind, colour)) = border {
        let top = if tile.whole.y < tile.picture.y { Borders::TOP } else { Borders::NONE };
        let block = Block::new().borders(Borders::LEFT | Borders::RIGHT | Borders::BOTTOM | top);
        block.border_type(kind).border_style(Style::new().fg(colour)).render(tile.whole, text);
    }

    let caption = Rect { x: tile.stars().x - 1, y: tile.stars().y, height: 1, ..tile.picture };
    let [given, missing] = stars(rating);
    let genome = app.genome(id);
    let mut rated = Line::from(vec![" ".into(), given, missing, " ".into()]);
    if matches!(app.list.source, Source::Samples(_)) {
        rated = Line::default();
    }
    let set = if let Source::Set(set) = &app.list.source { set.clone() } else { app.current_set() };
    rated.extend(app.population.is_in_set(&set, id).then(|| strong("◆ ", COOL)));
    // The status line says what is not drawn.
    rated.extend(genome.iter().filter(|genome| !unsupported(genome).is_empty()).map(|_| strong("! ", ERROR)));
    let room = usize::from(caption.width).saturating_sub(rated.width() + 2);
    rated.render(caption, text);

    let (words, colour) = match () {
        () if to_cross => ("to cross".into(), COOL),
        () if selected && is_playing => ("playing".into(), COOL),
        () => (
            genome.map_or_else(|_| id.clone(), |genome| app.label(id, &genome)),
            if selected { BRIGHT } else { DIM },
        ),
    };
    let words = format!(" {} ", cut_label(&words, room));
    let words = if selected { strong(words, colour).reversed() } else { tinted(words, colour) };
    Line::from(words).right_aligned().render(caption, text);
}
