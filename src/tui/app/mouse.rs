//! What the mouse does.

use crossterm::event::{MouseButton, MouseEvent, MouseEventKind};
use ratatui::layout::Position;

use super::App;
use super::close_up::PAN_STEP;
use crate::store::TOP_RATING;
use crate::tui::keys::{Action, Adjustment, Step};

impl App {
    pub fn point(&mut self, mouse: MouseEvent) {
        let place = Position::new(mouse.column, mouse.row);
        let wheel = |rows: i8| match self.close_up {
            Some(_) if self.dialogue.is_none() => Action::Adjust(Adjustment::Zoom(-f64::from(rows))),
            _ => Action::Go(Step::Rows(rows.into())),
        };
        let action = match mouse.kind {
            MouseEventKind::ScrollUp => Some(wheel(-1)),
            MouseEventKind::ScrollDown => Some(wheel(1)),
            MouseEventKind::Down(MouseButton::Left) if self.dialogue.is_some() => Some(Action::Cancel),
            MouseEventKind::Down(MouseButton::Left) => self.click(place),
            MouseEventKind::Drag(MouseButton::Left) => self.drag(place),
            _ => {
                self.dragged_from = None;
                None
            }
        };
        match (action, self.dialogue) {
            (Some(_), Some(dialogue)) => self.answer(dialogue, action),
            (Some(action), None) => self.act(action),
            (None, _) => {}
        }
    }

    /// Selects a flame. A click on a star rates it, and a second click on the picture enlarges it.
    fn click(&mut self, place: Position) -> Option<Action> {
        if self.close_up.is_some() {
            self.dragged_from = Some(place);
            return None;
        }
        let grid = self.grid();
        let tiles =
            (self.list.first..self.list.ids.len()).zip((0..grid.page()).map(|place| grid.tile(place)));
        let (index, tile) = tiles.into_iter().find(|(_, tile)| tile.whole.contains(place))?;
        let again = std::mem::replace(&mut self.list.cursor, index) == index;
        match (1..=TOP_RATING).zip(tile.stars().x..).find(|&(_, x)| place == Position::new(x, tile.stars().y))
        {
            Some((rating, _)) => Some(Action::Toggle(rating)),
            None => again.then_some(Action::FullScreen),
        }
    }

    /// The flame follows the pointer, so the camera goes the other way.
    fn drag(&mut self, to: Position) -> Option<Action> {
        let from = std::mem::replace(self.dragged_from.as_mut()?, to);
        let step = PAN_STEP * f64::from(self.full_screen_area(&*self.selected_genome()?).width);
        let across = (f64::from(from.x) - f64::from(to.x)) / step;
        let down = (f64::from(from.y) - f64::from(to.y)) / self.cell_shape / step;
        Some(Action::Adjust(Adjustment::Shift([across, down])))
    }
}
