//! What the mouse does in the editor.

use crossterm::event::{MouseButton, MouseEvent, MouseEventKind};
use engine::genome::Camera;
use ratatui::layout::{Position, Rect};

use super::Editor;
use super::keys::Command;
use super::triangle::{Drag, Plane};
use crate::tui::app::App;
use crate::tui::screens::adjust::{PAN_STEP, pan};

pub struct Dragging {
    /// How many versions there were before it, so that the whole drag is one step to undo.
    versions: usize,
    held: Held,
}

enum Held {
    Triangle(Drag),
    /// The camera as it was, and the place in the picture where the drag began.
    Picture(Box<Camera>, [f64; 2]),
}

impl Dragging {
    /// The triangle's plane, which must not change under the pointer.
    pub fn plane(&self) -> Option<Plane> {
        if let Held::Triangle(drag) = &self.held { Some(drag.plane) } else { None }
    }
}

/// The middle of a cell, from 0 to 1 across and down the picture.
fn place_in(picture: Rect, cell: Position) -> [f64; 2] {
    let share =
        |at: u16, start: u16, length: u16| (f64::from(at) - f64::from(start) + 0.5) / f64::from(length);
    [share(cell.x, picture.x, picture.width), share(cell.y, picture.y, picture.height)]
}

impl Editor {
    pub(super) fn follow_mouse(&mut self, mouse: MouseEvent, app: &mut App) -> anyhow::Result<()> {
        let ([panel, picture], cell) = (self.areas(app), Position::new(mouse.column, mouse.row));
        let (place, in_panel) = (place_in(picture, cell), panel.contains(cell));
        let wheel =
            |down: i8| if in_panel { Command::Rows(down.into()) } else { Command::Grow(-f64::from(down)) };
        if mouse.kind == MouseEventKind::Drag(MouseButton::Left) {
            return self.drag_to(place);
        }
        self.drag = None;
        match mouse.kind {
            MouseEventKind::ScrollUp => drop(self.perform(wheel(-1), app)?),
            MouseEventKind::ScrollDown => drop(self.perform(wheel(1), app)?),
            MouseEventKind::Down(MouseButton::Left) if in_panel => {
                (self.section, self.field) =
                    self.panel(app).row_at(cell.y, panel).unwrap_or((self.section, self.field));
            }
            MouseEventKind::Down(MouseButton::Left) if picture.contains(cell) => {
                let held = match self.section().place().zip(self.plane()) {
                    Some((xform, plane)) => {
                        Held::Triangle(Drag::begin(plane, xform.affine(self.genome(), self.post), place))
                    }
                    None => Held::Picture(Box::new(self.genome().camera.clone()), place),
                };
                self.drag = Some(Dragging { versions: self.history.len(), held });
            }
            _ => {}
        }
        Ok(())
    }

    fn drag_to(&mut self, place: [f64; 2]) -> anyhow::Result<()> {
        let Some(Dragging { versions, held }) = &self.drag else { return Ok(()) };
        let (mut genome, gain) = (self.genome().clone(), self.gain().min(1.0));
        match (held, self.section().place()) {
            (Held::Triangle(drag), Some(xform)) => {
                *xform.affine_mut(&mut genome, self.post) = drag.to(place, gain)
            }
            (Held::Triangle(_), None) => {}
            (Held::Picture(camera, from), _) => {
                // The flame follows the pointer, so the camera goes the other way.
                let widths = |axis: usize| {
                    (from[axis] - place[axis]) * f64::from(camera.size[axis]) / f64::from(camera.size[0])
                };
                genome.camera = Camera::clone(camera);
                pan(&mut genome.camera, [0, 1].map(|axis| gain * widths(axis) / PAN_STEP));
            }
        }
        self.history.push_after(*versions, genome)
    }
}
