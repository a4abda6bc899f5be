//! Sixel (DEC STD 070), with a palette chosen for each picture.

use engine::format::{Indexed, quantise};
use image::RgbImage;
use image::imageops::crop_imm;
use rayon::prelude::*;

use crate::tui::terminal::Capabilities;

/// tmux drops a longer sixel, and forgets the oldest beyond this count.
const TMUX_MAX_BYTES: usize = (1 << 20) - 16;
const TMUX_MAX_SIXELS: u32 = 9;
/// A picture in blocks is soon replaced, and fewer colours make longer runs.
const DRAFT_COLOURS: u16 = 64;

/// The most that the terminal takes in one sixel.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Limits {
    colours: u16,
    size: [u32; 2],
    /// Inside a multiplexer, the cells of the window.
    multiplexed: Option<u32>,
}

impl Limits {
    pub fn of(capabilities: &Capabilities) -> Self {
        Self {
            colours: capabilities.sixel_colours.map_or(256, |colours| colours.clamp(2, 256) as u16),
            size: capabilities.sixel_limit.unwrap_or([1000; 2]),
            multiplexed: capabilities.multiplexed.then_some(capabilities.window_cells),
        }
    }

    pub fn max_pictures(self) -> Option<usize> {
        self.multiplexed.map(|_| TMUX_MAX_SIXELS as usize)
    }
}

/// The side of the block that shows each pixel of a picture `from` pixels wide, at the width `to`. No terminal scales
/// a sixel, and blocks are far quicker to encode and to send than smoothly stretched pixels. It divides a band's six rows.
pub fn block_side(from: u32, to: u32) -> u32 {
    [6, 3, 2].into_iter().find(|side| 8 * side * from <= 9 * to).unwrap_or(1)
}

/// Shows each pixel of `picture` as a square of side `block`, cropped to `size`. That is cut along cells into as many
/// pieces as the limits need, since xterm crops the rest. Each comes with its column and row.
pub fn encode(
    picture: &RgbImage,
    block: u32,
    size: [u32; 2],
    cell: [u32; 2],
    limits: Limits,
) -> Vec<([u16; 2], String)> {
    let cells = [0, 1].map(|axis| size[axis].div_ceil(cell[axis]));
    let (piece, max_bytes) = match limits.multiplexed {
        None => ([0, 1].map(|axis| limits.size[axis] / cell[axis]), usize::MAX),
        Some(window) => {
            // A picture has its share of the sixels, by area.
            let strips = (TMUX_MAX_SIXELS * cells[0] * cells[1]).checked_div(window).unwrap_or(1);
            ([cells[0], cells[1].div_ceil(strips.clamp(1, TMUX_MAX_SIXELS))], TMUX_MAX_BYTES)
        }
    };
    let [width, height] = [0, 1].map(|axis| piece[axis].max(1) * cell[axis]);
    let rows = (0..size[1]).step_by(height as usize);
    let corners =
        Vec::from_iter(rows.flat_map(|y| (0..size[0]).step_by(width as usize).map(move |x| (x, y))));
    let colours = if block > 1 { limits.colours.min(DRAFT_COLOURS) } else { limits.colours };
    let piece = |(x, y): (u32, u32)| {
        let shown = [width.min(size[0] - x), height.min(size[1] - y)];
        let [columns, rows] = shown.map(|side| side.div_ceil(block));
        let piece = crop_imm(picture, x / block, y / block, columns, rows).to_image();
        ([(x / cell[0]) as u16, (y / cell[1]) as u16], within(piece, block, shown, colours, max_bytes))
    };
    corners.into_par_iter().map(piece).collect()
}

/// Gives up colours, and then detail along the rows, until the sequence is short enough.
fn within(mut picture: RgbImage, block: u32, size: [u32; 2], mut colours: u16, max_bytes: usize) -> String {
    const MIN_COLOURS: u16 = 32;
    let mut run = 1;
    loop {
        let text = sequence(&picture, block, size, colours);
        if text.len() <= max_bytes || run >= picture.width() {
            return text;
        } else if colours > MIN_COLOURS {
            colours /= 2;
        } else {
            run *= 2;
            picture = RgbImage::from_fn(picture.width(), picture.height(), |x, y| picture[(x - x % run, y)]);
        }
    }
}

fn sequence(picture: &RgbImage, block: u32, size: [u32; 2], colours: u16) -> String {
    // Not dithered: a flame's own noise hides banding, and black stays one run.
    let Indexed { palette, pixels } = quantise(picture.as_chunks().0, colours);
    let [width, height, block, columns] = [size[0], size[1], block, picture.width()].map(|it| it as usize);
    // Transparent, so that the unused part of the last band of six leaves the next row alone.
    let mut text = format!("\x1bP9;1q\"1;1;{width};{height}");
    for (index, colour) in palette.iter().enumerate() {
        let [red, green, blue] = colour.map(|value| (value / 2.55).round());
        text += &format!("#{index};2;{red};{green};{blue}");
    }
    let bands = pixels.par_chunks(6 / block * columns).enumerate().with_min_len(8);
    let bands = bands.map_init(
        || vec![Vec::new(); palette.len()],
        |masks, (number, pixels)| {
            find_masks(pixels, columns, block, height - 6 * number, masks);
            band(masks, block, width)
        },
    );
    // A new line after the last band could scroll the screen.
    text + &bands.collect::<Vec<_>>().join("-") + "\x1b\\"
}

/// The columns of a band in which one colour shows, each with a six-bit mask of its rows there.
type Masks = Vec<(u32, u8)>;

/// Fills each colour's masks. Only the first `rows_left` of the band's rows show.
fn find_masks(pixels: &[u8], columns: usize, block: usize, rows_left: usize, masks: &mut [Masks]) {
    let shown = (1u8 << rows_left.min(6)) - 1;
    let mut column_masks = [0u8; 256];
    for column in 0..columns {
        let indices = pixels[column..].iter().step_by(columns).map(|&index| usize::from(index));
        for (row, index) in indices.clone().enumerate() {
            column_masks[index] |= ((1 << block) - 1) << (row * block) & shown;
        }
        for index in indices {
            match std::mem::take(&mut column_masks[index]) {
                0 => {}
                mask => masks[index].push((column as u32, mask)),
            }
        }
    }
}

/// Empties the masks into one pass across the band for each colour.
fn band(masks: &mut [Masks], block: usize, width: usize) -> String {
    let mut text = String::with_capacity(8 * masks.iter().map(Vec::len).sum::<usize>());
    for (index, masks) in masks.iter_mut().enumerate().filter(|(_, masks)| !masks.is_empty()) {
        text.push('#');
        push_number(&mut text, index);
        let mut end = 0;
        for run in masks.chunk_by(|left, right| (left.0 + 1, left.1) == *right) {
            let (column, mask) = run[0];
            let start = column as usize * block;
            push_run(&mut text, 0, start - end);
            end = (start + run.len() * block).min(width);
            push_run(&mut text, mask, end - start);
        }
        text.push('$');
        masks.clear();
    }
    text.pop();
    text
}

#[inline]
fn push_run(text: &mut String, mask: u8, len: usize) {
    let letter = char::from(b'?' + (mask & 63));
    if len < 4 {
        (0..len).for_each(|_| text.push(letter));
    } else {
        text.push('!');
        push_number(text, len);
        text.push(letter);
    }
}

/// Formatting would take most of a picture's time.
#[inline]
fn push_number(text: &mut String, number: usize) {
    if number >= 10 {
        push_number(text, number / 10);
    }
    text.push(char::from(b'0' + (number % 10) as u8));
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_top_row_is_the_lowest_bit_and_runs_are_counted() {
        let picture = RgbImage::from_fn(5, 7, |x, y| [if (x, y) == (1, 0) { 255 } else { 0 }, 0, 51].into());
        let expected = "\x1bP9;1q\"1;1;5;7#0;2;0;0;20#1;2;100;0;20#0~}~~~$#1?@-#0!5@\x1b\\";
        assert_eq!(sequence(&picture, 1, [5, 7], 256), expected);
    }

    #[test]
    fn blocks_give_the_sequence_of_the_enlarged_picture() {
        let colour = |x: u32, y: u32| [(x * x / 5 + y * 3) % 4 * 80, 0, 0].map(|level| level as u8).into();
        for block in [2, 3, 6] {
            let size = [9 * block - 1, 7 * block - 1];
            let enlarged = RgbImage::from_fn(size[0], size[1], |x, y| colour(x / block, y / block));
            let small = RgbImage::from_fn(9, 7, colour);
            assert_eq!(sequence(&small, block, size, 256), sequence(&enlarged, 1, size, 256));
        }
    }

    #[test]
    fn in_tmux_noise_that_fills_the_window_takes_nine_sixels_or_fewer_of_under_a_mebibyte() {
        use rand::{RngExt, SeedableRng};
        let mut rng = rand_pcg::Pcg64::seed_from_u64(1);
        let noise = RgbImage::from_fn(1200, 1080, |_, _| image::Rgb(rng.random()));
        let pieces = encode(
            &noise,
            1,
            [1200, 1080],
            [10, 20],
            Limits { colours: 256, size: [1000; 2], multiplexed: Some(120 * 57) },
        );
        assert!(pieces.len() <= 9 && pieces.iter().all(|(_, text)| text.len() < 1 << 20));
        assert!(pieces.iter().all(|(_, text)| text.contains("\"1;1;1200;")));
    }

    #[test]
    fn a_picture_over_the_limit_is_cut_along_cells() {
        let pieces = encode(
            &RgbImage::new(50, 36),
            1,
            [50, 36],
            [10, 18],
            Limits { colours: 16, size: [35, 100], multiplexed: None },
        );
        let [([0, 0], left), ([3, 0], right)] = &pieces[..] else { panic!("{pieces:?}") };
        assert!(left.contains("\"1;1;30;36#") && right.contains("\"1;1;20;36#"));
    }
}
