//! Palette files of other programs, and palettes from photographs.

mod flam3;
mod gimp;
mod photograph;
mod rows;
#[cfg(test)]
mod tests;
mod ultra;

use std::path::Path;

pub use flam3::{hex_colours, numbered};

use super::text::{decode, excerpt};
use super::{ReadError, disk};
use crate::genome::{Palette, Stop};

const TEXT_EXTENSIONS: [&str; 6] = ["ugr", "gradient", "map", "ggr", "gpl", "xml"];
const PHOTOGRAPH_EXTENSIONS: [&str; 4] = ["png", "jpg", "jpeg", "gif"];

/// Reads a palette file, a photograph, or all those in a folder and its folders, in order of name.
/// Only a folder can give none.
pub fn read_palettes(path: &Path) -> Result<Vec<Palette>, ReadError> {
    let mut palettes = Vec::new();
    for file in disk::files(path, &[&TEXT_EXTENSIONS[..], &PHOTOGRAPH_EXTENSIONS].concat())? {
        palettes.extend(read_file(&file).map_err(|error| error.in_file(&file))?);
    }
    Ok(palettes)
}

fn read_file(path: &Path) -> Result<Vec<Palette>, ReadError> {
    let (file, length) = disk::open(path)?;
    let bytes = disk::read_limited(file, length)?;
    if PHOTOGRAPH_EXTENSIONS.contains(&disk::extension(path).as_str()) {
        return Ok(vec![named(photograph::read(&bytes)?, &stem(path))]);
    }
    parse(path, &decode(&bytes))
}

/// Recognises the format by its content. Palettes with no name of their own take the file's.
pub fn parse(path: &Path, text: &str) -> Result<Vec<Palette>, ReadError> {
    let start = text.trim_start();
    let mut palettes = if start.starts_with("GIMP Gradient") {
        vec![gimp::read(text)?]
    } else if start.starts_with('<') {
        flam3::read(text)?.iter().map(flam3::Entry::palette).collect::<Result<_, _>>()?
    } else if !start.starts_with("GIMP Palette") && text.contains('{') && text.contains("index") {
        ultra::read(text)?
    } else {
        vec![rows::read(text)?]
    };
    if palettes.is_empty() {
        return Err(ReadError::new("there is no palette in it"));
    }
    for palette in palettes.iter_mut().filter(|palette| palette.name.is_empty()) {
        palette.name = stem(path);
    }
    Ok(palettes)
}

fn stem(path: &Path) -> String {
    path.file_stem().unwrap_or_default().to_string_lossy().into_owned()
}

fn named(mut palette: Palette, name: &str) -> Palette {
    palette.name = name.trim().to_owned();
    palette
}

/// The lines that are not blank, trimmed, with their numbers.
fn lines(text: &str) -> impl Iterator<Item = (usize, &str)> {
    (1..).zip(text.lines().map(str::trim)).filter(|(_, line)| !line.is_empty())
}

fn expected(line: usize, what: &str, found: &str) -> ReadError {
    ReadError::at(line, format!("expected {what}, not `{}`", excerpt(found)))
}

/// A stop at every place, from a function of the place.
pub fn sampled(colour: impl Fn(u8) -> [f32; 3]) -> Palette {
    Palette::new((0..=255).map(|index| Stop::new(index, colour(index))))
}

/// Two hex digits for each channel.
pub fn hex(channels: &[f32]) -> String {
    let digits = channels
        .iter()
        .map(|channel| channel.round() as u32)
        .flat_map(|byte| [byte.min(255) >> 4, byte.min(255) & 15]);
    digits.filter_map(|digit| char::from_digit(digit, 16)).collect()
}

/// Whether [`hex`] loses nothing.
pub fn is_whole(channels: &[f32]) -> bool {
    channels.iter().all(|&channel| channel == f32::from(channel as u8))
}

pub fn blend(from: [f32; 3], to: [f32; 3], share: f32) -> [f32; 3] {
    std::array::from_fn(|channel| from[channel] + (to[channel] - from[channel]) * share)
}
