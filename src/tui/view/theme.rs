//! The UI's colours. They are dark and neutral, so that the flames stand out.

use breed::store::{BREEDS, TOP_RATING};
use ratatui::style::{Color, Style};
use ratatui::text::Span;

pub const BACKGROUND: Color = Color::Rgb(18, 18, 23);
pub const BAR: Color = Color::Rgb(30, 30, 38);
pub const LINE: Color = Color::Rgb(72, 72, 88);
pub const DIM: Color = Color::Rgb(138, 138, 156);
pub const TEXT: Color = Color::Rgb(222, 222, 230);
pub const BRIGHT: Color = Color::Rgb(255, 255, 255);
pub const GOLD: Color = Color::Rgb(255, 190, 84);
pub const EMBER: Color = Color::Rgb(255, 112, 72);
pub const COOL: Color = Color::Rgb(110, 200, 235);
pub const ERROR: Color = Color::Rgb(255, 128, 128);

pub fn tinted<'a>(text: impl Into<std::borrow::Cow<'a, str>>, colour: Color) -> Span<'a> {
    Span::styled(text, Style::new().fg(colour))
}

pub fn strong<'a>(text: impl Into<std::borrow::Cow<'a, str>>, colour: Color) -> Span<'a> {
    Span::styled(text, Style::new().fg(colour).bold())
}

/// Whether a flame with this rating breeds.
pub fn liked(rating: u8) -> bool {
    rating >= BREEDS
}

/// A star for each point and a dot for each that is missing, so that no colour is needed.
pub fn stars(rating: u8) -> [Span<'static>; 2] {
    let colour = if liked(rating) { GOLD } else { DIM };
    let missing = TOP_RATING.saturating_sub(rating);
    [tinted("★".repeat(rating.into()), colour), tinted("·".repeat(missing.into()), LINE)]
}

/// The start of a line of a list: the cursor's mark if it is the chosen one, and its name.
pub fn choice(name: String, is_chosen: bool) -> [Span<'static>; 2] {
    if is_chosen { [strong("▸ ", GOLD), strong(name, BRIGHT)] } else { ["  ".into(), tinted(name, TEXT)] }
}
