//! A picture of a gradient, whose colours are wanted in their own order.

use image::{DynamicImage, GenericImageView};

use crate::genome::Palette;

/// A picture this many times longer than it is wide is a strip, however few its colours.
const STRIP_SHAPE: u32 = 4;
/// A picture of any shape is a gradient if its colour changes this often along it.
const MIN_SHADES: usize = 32;
/// The mean difference between two lines, in levels, that compression and dithering may cause.
const MAX_DIFFERENCE: f32 = 4.0;

/// The colours from left to right, or from top to bottom; `None` if the picture varies both ways.
pub fn read(picture: &DynamicImage) -> Option<Palette> {
    let (width, height) = picture.dimensions();
    let across = gradient([width, height], |along, across| picture.get_pixel(along, across).0);
    across.or_else(|| gradient([height, width], |along, across| picture.get_pixel(across, along).0))
}

fn gradient([length, breadth]: [u32; 2], pixel: impl Fn(u32, u32) -> [u8; 4]) -> Option<Palette> {
    if length < 2 || breadth == 0 {
        return None;
    }
    let count = u64::from(length.min(256));
    let line = |eighths: u64| -> Option<Vec<[f32; 3]>> {
        let colour = |index: u64| {
            let along = (index * u64::from(length - 1) + (count - 1) / 2) / (count - 1);
            let [rgb @ .., alpha] = pixel(along as u32, (u64::from(breadth) * eighths / 8) as u32);
            (alpha >= 128).then(|| rgb.map(f32::from))
        };
        (0..count).map(colour).collect()
    };
    let middle = line(4)?;
    let is_alike = |other: Vec<[f32; 3]>| {
        let differences = middle.as_flattened().iter().zip(other.as_flattened()).map(|(a, b)| (a - b).abs());
        differences.sum::<f32>() <= MAX_DIFFERENCE * 3.0 * count as f32
    };
    let shades = middle.chunk_by(|a, b| a == b).count();
    let is_strip = shades > 1 && (length / STRIP_SHAPE >= breadth || shades >= MIN_SHADES);
    (is_strip && [1, 3, 5, 7].into_iter().all(|eighths| line(eighths).is_some_and(is_alike)))
        .then(|| Palette::even(&middle))
}
