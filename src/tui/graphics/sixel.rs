//! Sixel (DEC STD 070), with a palette chosen for each picture.

use engine::format::{Indexed, quantise};
use image::RgbImage;
use image::imageops::crop_imm;
use rayon::prelude::*;

use crate::tui::terminal::Capabilities;

/// tmux drops a longer sixel, and forgets the oldest beyond this count.
const TMUX_MAX_BYTES: usize = (1 << 20) - 16;
const TMUX_MAX_SIXELS: u32 = 9;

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

/// Cuts `picture` along cells into as many pieces as the limits need, since xterm crops the rest.
/// Each comes with its column and row.
pub fn encode(picture: &RgbImage, cell: [u32; 2], limits: Limits) -> Vec<([u16; 2], String)> {
    let cells = [picture.width().div_ceil(cell[0]), picture.height().div_ceil(cell[1])];
    let (piece, max_bytes) = match limits.multiplexed {
        None => ([0, 1].map(|axis| limits.size[axis] / cell[axis]), usize::MAX),
        Some(window) => {
            // A picture has its share of the sixels, by area.
            let strips = (TMUX_MAX_SIXELS * cells[0] * cells[1]).checked_div(window).unwrap_or(1);
            ([cells[0], cells[1].div_ceil(strips.clamp(1, TMUX_MAX_SIXELS))], TMUX_MAX_BYTES)
        }
    };
    let [width, height] = [0, 1].map(|axis| piece[axis].max(1) * cell[axis]);
    let rows = (0..picture.height()).step_by(height as usize);
    let corners =
        Vec::from_iter(rows.flat_map(|y| (0..picture.width()).step_by(width as usize).map(move |x| (x, y))));
    let piece = |(x, y)| {
        let piece = crop_imm(picture, x, y, width, height).to_image();
        ([(x / cell[0]) as u16, (y / cell[1]) as u16], within(piece, limits.colours, max_bytes))
    };
    corners.into_par_iter().map(piece).collect()
}

/// Gives up colours, and then detail along the rows, until the sequence is short enough.
fn within(mut picture: RgbImage, mut colours: u16, max_bytes: usize) -> String {
    const MIN_COLOURS: u16 = 32;
    let mut run = 1;
    loop {
        let text = sequence(&picture, colours);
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

fn sequence(picture: &RgbImage, colours: u16) -> String {
    // Not dithered: a flame's own noise hides banding, and black stays one run.
    let Indexed { palette, pixels } = quantise(picture.as_chunks().0, colours);
    let width = picture.width() as usize;
    // Transparent, so that the unused part of the last band of six leaves the next row alone.
    let mut text = format!("\x1bP9;1q\"1;1;{width};{}", picture.height());
    for (index, colour) in palette.iter().enumerate() {
        let [red, green, blue] = colour.map(|value| (value / 2.55).round());
        text += &format!("#{index};2;{red};{green};{blue}");
    }

    // For each colour, a six-bit mask of the band's rows in each column.
    let mut masks = vec![Vec::<u8>::new(); palette.len()];
    for band in pixels.chunks(6 * width) {
        for (row, pixels) in band.chunks(width).enumerate() {
            for (column, &index) in pixels.iter().enumerate() {
                let mask = &mut masks[usize::from(index)];
                mask.resize(mask.len().max(column + 1), 0);
                mask[column] |= 1 << row;
            }
        }
        for (index, mask) in masks.iter_mut().enumerate().filter(|(_, mask)| !mask.is_empty()) {
            text += &format!("#{index}");
            mask.chunk_by(PartialEq::eq).for_each(|run| push_run(&mut text, run));
            text.push('$');
            mask.clear();
        }
        text.pop();
        text.push('-');
    }
    // A new line after the last band could scroll the screen.
    text.pop();
    text + "\x1b\\"
}

fn push_run(text: &mut String, run: &[u8]) {
    let letter = char::from(b'?' + run[0]);
    match run.len() {
        short @ ..4 => text.extend(std::iter::repeat_n(letter, short)),
        long => text.extend(["!", &long.to_string(), letter.encode_utf8(&mut [0])]),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_top_row_is_the_lowest_bit_and_runs_are_counted() {
        let picture = RgbImage::from_fn(5, 7, |x, y| [if (x, y) == (1, 0) { 255 } else { 0 }, 0, 51].into());
        let expected = "\x1bP9;1q\"1;1;5;7#0;2;0;0;20#1;2;100;0;20#0~}~~~$#1?@-#0!5@\x1b\\";
        assert_eq!(sequence(&picture, 256), expected);
    }

    #[test]
    fn in_tmux_noise_that_fills_the_window_takes_nine_sixels_or_fewer_of_under_a_mebibyte() {
        use rand::{RngExt, SeedableRng};
        let mut rng = rand_pcg::Pcg64::seed_from_u64(1);
        let noise = RgbImage::from_fn(1200, 1080, |_, _| image::Rgb(rng.random()));
        let pieces =
            encode(&noise, [10, 20], Limits { colours: 256, size: [1000; 2], multiplexed: Some(120 * 57) });
        assert!(pieces.len() <= 9 && pieces.iter().all(|(_, text)| text.len() < 1 << 20));
        assert!(pieces.iter().all(|(_, text)| text.contains("\"1;1;1200;")));
    }

    #[test]
    fn a_picture_over_the_limit_is_cut_along_cells() {
        let pieces = encode(
            &RgbImage::new(50, 36),
            [10, 18],
            Limits { colours: 16, size: [35, 100], multiplexed: None },
        );
        let [([0, 0], left), ([3, 0], right)] = &pieces[..] else { panic!("{pieces:?}") };
        assert!(left.contains("\"1;1;30;36#") && right.contains("\"1;1;20;36#"));
    }
}
