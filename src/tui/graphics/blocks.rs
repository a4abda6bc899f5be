//! Pictures from block characters, for terminals with no graphics.
//!
//! Each cell shows two colours. Half blocks always split it the same way; here every cell takes
//! whichever half, quadrant or eighth block fits its pixels best, which follows a flame's thin
//! lines far more closely. Only characters that every terminal font has are used.

use image::RgbImage;
use ratatui::buffer::{Buffer, Cell};
use ratatui::layout::Rect;
use ratatui::style::Color;
use rayon::prelude::*;

use super::palette::{self, Rgb, difference};

/// The pixels that one cell is fitted to.
pub const CELL: [u32; 2] = [4, 8];
const PIXELS: usize = 32;

/// Each character with its foreground mask: a hex digit for each row, the top row last.
const SHAPES: [(char, u32); 15] = [
    ('▄', 0xffff_0000),
    ('▌', 0x3333_3333),
    ('▘', 0x0000_3333),
    ('▝', 0x0000_cccc),
    ('▖', 0x3333_0000),
    ('▗', 0xcccc_0000),
    ('▚', 0xcccc_3333),
    ('▁', 0xf000_0000),
    ('▂', 0xff00_0000),
    ('▃', 0xfff0_0000),
    ('▅', 0xffff_f000),
    ('▆', 0xffff_ff00),
    ('▇', 0xffff_fff0),
    ('▎', 0x1111_1111),
    ('▊', 0x7777_7777),
];

/// Each character with the share of the cell that it stipples.
const SHADES: [(char, f32); 2] = [('░', 0.25), ('▒', 0.5)];

type CellColours = [Rgb; PIXELS];

/// One way to draw a cell.
struct Fit {
    symbol: char,
    /// Foreground, then background.
    colours: [Rgb; 2],
    /// The squared error, less a constant that is the same for every fit of the cell.
    error: f32,
}

/// `picture` must have [`CELL`] pixels for each cell.
pub fn encode(picture: &RgbImage, true_colour: bool) -> Buffer {
    let area = Rect::new(0, 0, (picture.width() / CELL[0]) as u16, (picture.height() / CELL[1]) as u16);
    let mut buffer = Buffer::filled(area, Cell::EMPTY);
    buffer.content.par_iter_mut().enumerate().with_min_len(64).for_each(|(index, cell)| {
        let (index, columns) = (index as u32, u32::from(area.width));
        let (left, top) = (index % columns * CELL[0], index / columns * CELL[1]);
        let pixels: CellColours = std::array::from_fn(|i| {
            picture[(left + i as u32 % CELL[0], top + i as u32 / CELL[0])].0.map(f32::from)
        });
        let pixels = if true_colour { pixels } else { pixels.map(palette::vivid) };
        let total = sum(&pixels, u32::MAX);
        let shapes = SHAPES.iter().map(|&shape| fit_shape(&pixels, total, shape, true_colour));
        let shade = (!true_colour).then(|| fit_shade(total.map(|sum| sum / PIXELS as f32))).flatten();
        if let Some(Fit { symbol, colours, .. }) = best(shapes.chain(shade)) {
            let [foreground, background] = colours.map(|colour| match true_colour {
                true => Color::from(colour.map(|channel| (channel + 0.5) as u8)),
                false => Color::Indexed(palette::nearest(colour)),
            });
            cell.set_char(if foreground == background { ' ' } else { symbol })
                .set_fg(foreground)
                .set_bg(background);
        }
    });
    buffer
}

fn best(fits: impl Iterator<Item = Fit>) -> Option<Fit> {
    fits.min_by(|a, b| a.error.total_cmp(&b.error))
}

fn sum(pixels: &CellColours, mut mask: u32) -> Rgb {
    let mut sum = [0.0; 3];
    while mask != 0 {
        let pixel = pixels[mask.trailing_zeros() as usize % PIXELS];
        sum = [sum[0] + pixel[0], sum[1] + pixel[1], sum[2] + pixel[2]];
        mask &= mask - 1;
    }
    sum
}

/// The error of showing `count` pixels as one colour. [`difference`] is a quadratic form, so apart from a constant
/// that depends only on their mean.
fn error(count: f32, mean: Rgb, shown: Rgb) -> f32 {
    count * (difference(mean, shown) - difference(mean, [0.0; 3]))
}

fn fit_shape(pixels: &CellColours, total: Rgb, (symbol, mask): (char, u32), true_colour: bool) -> Fit {
    let part = |sum: Rgb, mask: u32| {
        let count = mask.count_ones() as f32;
        let mean = [sum[0] / count, sum[1] / count, sum[2] / count];
        let shown = if true_colour { mean } else { palette::colour(palette::nearest(mean)) };
        (shown, error(count, mean, shown))
    };
    let inked = sum(pixels, mask);
    let foreground = part(inked, mask);
    let background = part([total[0] - inked[0], total[1] - inked[1], total[2] - inked[2]], !mask);
    Fit { symbol, colours: [foreground.0, background.0], error: foreground.1 + background.1 }
}

/// Mixes two of the 256 colours, which have no dark hues of their own.
fn fit_shade(wanted: Rgb) -> Option<Fit> {
    /// How much the stipple's own pattern counts against it.
    const TEXTURE: f32 = 0.015;
    let near = palette::neighbours(wanted);
    let pairs = near.into_iter().flat_map(|foreground| near.map(|background| [foreground, background]));
    best(pairs.flat_map(|pair| {
        let [foreground, background] = pair.map(palette::colour);
        SHADES.map(|(symbol, share)| {
            let mixed = [0, 1, 2]
                .map(|channel| background[channel] + share * (foreground[channel] - background[channel]));
            let texture = PIXELS as f32 * TEXTURE * difference(foreground, background);
            Fit {
                symbol,
                colours: [foreground, background],
                error: error(PIXELS as f32, wanted, mixed) + texture,
            }
        })
    }))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn cell(true_colour: bool, pixel: impl Fn(u32, u32) -> [u8; 3]) -> (String, Color, Color) {
        let buffer = encode(&RgbImage::from_fn(4, 8, |x, y| pixel(x, y).into()), true_colour);
        let cell = &buffer[(0, 0)];
        (cell.symbol().into(), cell.fg, cell.bg)
    }

    #[test]
    fn an_edge_gets_the_block_with_its_shape() {
        let shape =
            |inked: fn(u32, u32) -> bool| cell(true, |x, y| [if inked(x, y) { 255 } else { 0 }, 0, 9]);
        let red_on_black = |symbol: &str| (symbol.into(), Color::Rgb(255, 0, 9), Color::Rgb(0, 0, 9));
        assert_eq!(shape(|x, y| x >= 2 && y < 4), red_on_black("▝"));
        assert_eq!(shape(|_, y| y >= 6), red_on_black("▂"));
        assert_eq!(shape(|x, _| x < 1), red_on_black("▎"));
    }

    #[test]
    fn a_dark_hue_is_mixed_rather_than_turned_grey() {
        let (symbol, foreground, background) = cell(false, |_, _| [38, 0, 0]);
        assert_eq!(symbol, "▒");
        assert!(
            [foreground, background].contains(&Color::Indexed(52))
                && [foreground, background].contains(&Color::Indexed(16))
        );
    }
}
