//! Many pictures on one, each above its label.

use font8x8::{BASIC_FONTS, LATIN_FONTS, UnicodeFonts};
use image::{DynamicImage, Rgb, RgbImage, imageops};

use crate::render::Picture;

const GAP: u32 = 4;
const GLYPH: u32 = 8;
const PAPER: Rgb<u8> = Rgb([30, 30, 34]);
const INK: Rgb<u8> = Rgb([215, 215, 215]);

/// Lays them out in rows, in cells as large as the largest, on a sheet of about 3:2.
pub fn contact_sheet(tiles: &[(Picture, String)]) -> Picture {
    let largest = |axis: usize| tiles.iter().map(|(picture, _)| picture.size()[axis]).max().unwrap_or(1);
    let (width, height) = (largest(0), largest(1));
    let zoom = 1 + width / 500;
    let (across, down) = (width + GAP, height + GLYPH * zoom + 3 * GAP);
    let count = tiles.len().max(1) as u32;
    let columns = (1.5 * f64::from(count) * f64::from(down) / f64::from(across)).sqrt().round() as u32;
    let rows = count.div_ceil(columns.clamp(1, count));
    let columns = count.div_ceil(rows);
    let mut sheet = RgbImage::from_pixel(columns * across + GAP, rows * down + GAP, PAPER);
    for (index, (picture, label)) in (0..).zip(tiles) {
        let (left, top) = (GAP + index % columns * across, GAP + index / columns * down);
        let [own_width, own_height] = picture.size();
        let (x, y) = (left + (width - own_width) / 2, top + (height - own_height) / 2);
        imageops::replace(&mut sheet, &picture.image().to_rgb8(), x.into(), y.into());
        for (column, letter) in (0..width / (GLYPH * zoom)).zip(label.chars()) {
            draw(&mut sheet, letter, [left + column * GLYPH * zoom, top + height + GAP], zoom);
        }
    }
    DynamicImage::from(sheet).into()
}

fn draw(sheet: &mut RgbImage, letter: char, [left, top]: [u32; 2], zoom: u32) {
    let glyph = BASIC_FONTS.get(letter).or_else(|| LATIN_FONTS.get(letter)).or_else(|| BASIC_FONTS.get('?'));
    let rows = glyph.unwrap_or_default();
    for y in 0..GLYPH * zoom {
        for x in (0..GLYPH * zoom).filter(|x| rows[(y / zoom) as usize] >> (x / zoom) & 1 == 1) {
            sheet.put_pixel(left + x, top + y, INK);
        }
    }
}
