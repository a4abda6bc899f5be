//! Where things go: the bars, and the largest tiles that show a whole generation.

use ratatui::layout::{Constraint, Layout, Position, Rect, Size};

use super::graphics::Graphics;

/// Below this the grid says that there is too little room.
pub const SMALLEST: Size = Size::new(40, 12);

/// A picture's width over its height may stretch this far from the flames' own, to fill the window.
const SHAPES: [f64; 2] = [1.25, 1.65];
/// Smaller flames are hard to judge, so a small window shows fewer of them and scrolls.
const SMALLEST_PICTURE: Size = Size::new(20, 8);

/// The least width of a picture that has an unusual shape.
const NARROWEST: u16 = 16;

/// Below this many rows to a tile, a row above each picture costs too much of it.
const ROOMY: u16 = 11;

/// The parts of the window.
pub struct Panes {
    pub title: Rect,
    pub body: Rect,
    pub status: Rect,
    pub hints: Rect,
}

impl Panes {
    /// With text below every picture, a sixel never touches the last row and scrolls the screen.
    pub fn of(window: Size) -> Self {
        let line = Constraint::Length(1);
        let rows = Layout::vertical([line, Constraint::Fill(1), line, line]);
        let [title, body, status, hints] = rows.areas(Rect::from((Position::ORIGIN, window)));
        Self { title, body, status, hints }
    }

    /// The body, as a column of parents and the rest. A narrow window has no such column.
    pub fn parents(&self, shown: bool) -> [Rect; 2] {
        let width = if shown && self.body.width >= 72 { (self.body.width / 9).max(14) } else { 0 };
        Layout::horizontal([Constraint::Length(width), Constraint::Fill(1)]).areas(self.body)
    }

    /// The body, as the family tree's outline and its pictures.
    pub fn family(&self) -> [Rect; 2] {
        let outline = (self.body.width * 2 / 5).min(38);
        Layout::horizontal([Constraint::Length(outline), Constraint::Fill(1)]).areas(self.body)
    }
}

/// A page of equal tiles.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Tiling {
    pub columns: usize,
    pub rows: usize,
    pub picture: Size,
    /// Whether each tile has a row above its picture.
    roomy: bool,
    corner: Position,
}

/// A picture, with a column either side, a caption below, and perhaps a row above.
pub struct Tile {
    pub whole: Rect,
    pub picture: Rect,
}

impl Tile {
    /// The first of the caption's five stars.
    pub fn stars(&self) -> Position {
        Position::new(self.picture.x + 1, self.picture.bottom())
    }
}

impl Tiling {
    /// Shows `count` flames in `area`, or as many as can still be made out. Pictures have the usual
    /// shape, or else the one given.
    pub fn fit(area: Rect, count: usize, shape: Option<f64>, graphics: &Graphics) -> Self {
        let (cell_shape, max_pictures) =
            (graphics.cell_shape(), graphics.max_pictures().unwrap_or(usize::MAX));
        let unusual = |shape: f64| {
            Size::new(NARROWEST, (f64::from(NARROWEST) * cell_shape / shape).clamp(4.0, 99.0) as u16)
        };
        let (smallest, shapes) =
            shape.map_or((SMALLEST_PICTURE, SHAPES), |shape| (unusual(shape), [shape; 2]));
        let max_columns = usize::from(area.width / (smallest.width + 2)).max(1);
        let max_rows = usize::from(area.height / (smallest.height + 1)).max(1);
        let count = count.clamp(1, max_pictures.min(max_columns * max_rows));
        let arranged = |columns| Self::arrange(area, columns, count.div_ceil(columns), shapes, cell_shape);
        let larger = |a: Self, b: Self| if b.picture.area() > a.picture.area() { b } else { a };
        let fewest = count.div_ceil(max_rows);
        let tilings =
            (fewest..=max_columns.min(count)).map(arranged).filter(|tiling| tiling.page() <= max_pictures);
        tilings.reduce(larger).unwrap_or_else(|| Self::fit(area, count - 1, shape, graphics))
    }

    fn arrange(area: Rect, columns: usize, rows: usize, shapes: [f64; 2], cell_shape: f64) -> Self {
        let room = Size::new(area.width / columns as u16, area.height / rows as u16);
        let roomy = room.height >= ROOMY;
        let margin = Size::new(2, 1 + u16::from(roomy));
        let inside = Size::new(room.width.saturating_sub(2), room.height.saturating_sub(margin.height));
        let picture = largest(inside, shapes, cell_shape);
        let used = [(picture.width + 2) * columns as u16, (picture.height + margin.height) * rows as u16];
        let corner = centred(area, Size::new(used[0], used[1])).as_position();
        Self { columns, rows, picture, roomy, corner }
    }

    pub fn page(&self) -> usize {
        self.columns * self.rows
    }

    /// The tile at this place on the page.
    pub fn tile(&self, place: usize) -> Tile {
        let above = u16::from(self.roomy);
        let (width, height) = (self.picture.width + 2, self.picture.height + 1 + above);
        let x = self.corner.x + (place % self.columns) as u16 * width;
        let y = self.corner.y + (place / self.columns) as u16 * height;
        Tile {
            whole: Rect::new(x, y, width, height),
            picture: (Position::new(x + 1, y + above), self.picture).into(),
        }
    }
}

/// The shape of pictures of these sizes, if they share one that is far from a usual tile's.
pub fn common_shape(sizes: impl Iterator<Item = [u32; 2]>) -> Option<f64> {
    let mut shapes = sizes.map(|[width, height]| f64::from(width) / f64::from(height));
    let first = shapes.next().filter(|shape| !(1.1..2.0).contains(shape))?;
    shapes.all(|shape| (shape / first - 1.0).abs() < 0.02).then_some(first)
}

/// The most cells within `room` that look between `tallest` and `widest` times as wide as high.
fn largest(room: Size, [tallest, widest]: [f64; 2], cell_shape: f64) -> Size {
    let width = room.width.min((f64::from(room.height) * widest / cell_shape).round() as u16);
    let height = room.height.min((f64::from(width) * cell_shape / tallest).round() as u16);
    Size::new(width.max(1), height.max(1))
}

/// The most cells within `room` that have the shape of a picture of this size.
pub fn in_shape_of([width, height]: [u32; 2], room: Size, cell_shape: f64) -> Size {
    largest(room, [f64::from(width) / f64::from(height); 2], cell_shape)
}

pub fn centred(area: Rect, size: Size) -> Rect {
    let (width, height) = (size.width.min(area.width), size.height.min(area.height));
    Rect::new(area.x + (area.width - width) / 2, area.y + (area.height - height) / 2, width, height)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::tui::graphics::Protocol;
    use crate::tui::terminal::Capabilities;

    fn sixel(cell: [u32; 2], multiplexed: bool) -> Graphics {
        Graphics::choose(
            &Capabilities { cell: Some(cell), multiplexed, ..Capabilities::default() },
            Protocol::Sixel,
        )
    }

    #[test]
    fn the_classic_terminal_shows_six_flames_at_a_time() {
        let tiling = Tiling::fit(Panes::of(Size::new(80, 24)).body, 12, None, &sixel([10, 20], false));
        assert_eq!((tiling.columns, tiling.rows, tiling.picture), (3, 2, Size::new(24, 9)));
    }

    #[test]
    fn pictures_cover_most_of_a_large_window() {
        let tiling = Tiling::fit(Panes::of(Size::new(400, 112)).body, 12, None, &sixel([10, 20], false));
        assert!(12 * tiling.picture.area() > 400 * 112 * 4 / 5);
    }

    proptest::proptest! {
        #![proptest_config(crate::testing::seeded(256))]
        #[test]
        fn tiles_stay_inside_and_apart(width in 40..700u16, height in 12..200u16, count in 0..60usize, cell in 6..16u32, tmux: bool, shape in proptest::option::of(0.01..50.0)) {
            let body = Panes::of(Size::new(width, height)).body;
            let tiling = Tiling::fit(body, count, shape, &sixel([cell, 20], tmux));
            assert!(!tmux || tiling.page() <= 9);
            let tiles: Vec<Rect> = (0..tiling.page()).map(|place| tiling.tile(place).whole).collect();
            for (place, &tile) in tiles.iter().enumerate() {
                assert_eq!(body.union(tile), body);
                assert!(!tiles[..place].iter().any(|other| other.intersects(tile)));
            }
        }
    }
}
