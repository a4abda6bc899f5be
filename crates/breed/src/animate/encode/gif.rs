//! GIF, whose frames have at most 256 colours.
//!
//! Choosing colours for each frame, or diffusing the error, makes smooth areas crawl. So the frames
//! of a scene share one table, and the dither is a fixed pattern.

use std::borrow::Cow;
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicU8, Ordering::Relaxed};

use anyhow::{Result, bail, ensure};
use engine::format::quantise;
use rayon::prelude::*;

use super::{FrameList, write_file};

/// Browsers play a frame of under two hundredths of a second as a tenth.
const MAX_FPS: f64 = 50.0;
/// A longer film gets several tables, since its flames' palettes may have nothing in common.
const FRAMES_A_TABLE: usize = 150;
const FRAMES_STUDIED: usize = 12;
const PIXELS_STUDIED: usize = 20_000;
/// Bayer's pattern, in levels to add.
const DITHER: [[i8; 4]; 4] = [[-4, 0, -3, 1], [2, -2, 3, -1], [-2, 2, -3, 1], [4, 0, 3, -1]];
/// A pixel within this many levels of the background is the background, which so stays clean.
const FAINT: u8 = 3;

/// Colours that agree in this many bits of each channel get the same entry of a table.
const LOOKUP_BITS: u32 = 6;

type Rgb = [u8; 3];

/// Gives the size as a GIF holds it.
pub fn check([width, height]: [u32; 2], fps: f64) -> Result<[u16; 2]> {
    ensure!(fps <= MAX_FPS, crate::animate::FilmError::TooFastForGif(MAX_FPS));
    let (Ok(width), Ok(height)) = (width.try_into(), height.try_into()) else {
        bail!("a GIF is at most {} pixels a side", u16::MAX);
    };
    Ok([width, height])
}

pub fn write(list: &FrameList, path: &Path) -> Result<()> {
    let [width, height] = check(list.size, list.fps)?;
    let run = list.frames.len().div_ceil(list.frames.len().div_ceil(FRAMES_A_TABLE));
    let tables: Vec<Table> =
        list.frames.chunks(run).map(|run| Table::of(list, run)).collect::<Result<_>>()?;
    write_file(path, |file| {
        let mut encoder = gif::Encoder::new(file, width, height, &tables[0].colours())?;
        encoder.set_repeat(gif::Repeat::Infinite)?;
        list.play(|index, pixels| {
            let table = &tables[index / run];
            Ok(encoder.write_frame(&gif::Frame {
                width,
                height,
                delay: delay(index, list.fps),
                palette: (index >= run).then(|| table.colours()),
                buffer: Cow::Owned(table.indices(pixels.as_chunks().0, width.into())),
                ..gif::Frame::default()
            })?)
        })?;
        encoder.into_inner()?;
        Ok(())
    })
}

/// In hundredths of a second, rounded so that the errors do not add up.
fn delay(frame: usize, fps: f64) -> u16 {
    let start = |frame: usize| (100.0 * frame as f64 / fps).round();
    (start(frame + 1) - start(frame)) as u16
}

/// The background, exactly, and then up to 255 colours for the flame.
struct Table {
    background: Rgb,
    flame: Vec<Rgb>,
    /// The nearest entry to each colour, or 0 until it is first needed.
    nearest: Vec<AtomicU8>,
}

impl Table {
    fn of(list: &FrameList, frames: &[PathBuf]) -> Result<Self> {
        let mut pixels: Vec<Rgb> = Vec::new();
        for frame in frames.iter().step_by(frames.len().div_ceil(FRAMES_STUDIED)) {
            let picture = list.picture(frame)?.into_rgb8();
            // An odd step, so as not to keep to a few columns.
            let step = (picture.pixels().len() / PIXELS_STUDIED) | 1;
            pixels.extend(picture.pixels().step_by(step).map(|pixel| pixel.0));
        }
        let background = commonest(pixels.clone());
        pixels.retain(|&pixel| !is_near(pixel, background));
        pixels.push(background);
        let palette = quantise(&pixels, 255).palette;
        Ok(Self {
            background,
            flame: palette.into_iter().map(|colour| colour.map(|level| level.round() as u8)).collect(),
            nearest: (0..1 << (3 * LOOKUP_BITS)).map(|_| AtomicU8::new(0)).collect(),
        })
    }

    fn colours(&self) -> Vec<u8> {
        [&self.background, self.flame.as_flattened()].concat()
    }

    fn nearest(&self, pixel: Rgb) -> u8 {
        const DROPPED: u32 = 8 - LOOKUP_BITS;
        let cell = pixel.map(|level| level >> DROPPED);
        let known = &self.nearest[cell.iter().fold(0, |key, &level| key << LOOKUP_BITS | usize::from(level))];
        if known.load(Relaxed) == 0 {
            // From the cell's centre, so that the answer does not depend on which pixel asks first.
            let centre = cell.map(|level| level << DROPPED | 1 << (DROPPED - 1));
            let distance = |colour: &Rgb| -> u32 {
                colour.iter().zip(centre).map(|(one, other)| u32::from(one.abs_diff(other)).pow(2)).sum()
            };
            let best = self.flame.iter().zip(1..=u8::MAX).min_by_key(|(colour, _)| distance(colour));
            known.store(best.map_or(0, |(_, index)| index), Relaxed);
        }
        known.load(Relaxed)
    }

    fn indices(&self, pixels: &[Rgb], width: usize) -> Vec<u8> {
        let index = |(place, &pixel): (usize, &Rgb)| {
            if is_near(pixel, self.background) {
                return 0;
            }
            let nudge = DITHER[place / width % 4][place % width % 4];
            self.nearest(pixel.map(|level| level.saturating_add_signed(nudge)))
        };
        pixels.par_iter().enumerate().map(index).collect()
    }
}

fn commonest(mut pixels: Vec<Rgb>) -> Rgb {
    pixels.sort_unstable();
    pixels.chunk_by(|one, other| one == other).max_by_key(|run| run.len()).map_or([0; 3], |run| run[0])
}

fn is_near(pixel: Rgb, other: Rgb) -> bool {
    pixel.into_iter().zip(other).all(|(one, other)| one.abs_diff(other) <= FAINT)
}

#[cfg(test)]
mod tests {
    #[test]
    fn thirty_frames_at_thirty_a_second_last_a_second() {
        assert_eq!((0..30).map(|frame| super::delay(frame, 30.0)).sum::<u16>(), 100);
    }
}
