//! Palette files of other programs, and palettes from photographs.

mod flam3;
mod gimp;
mod gmt;
mod hex_list;
mod library;
mod photograph;
mod rows;
mod strip;
#[cfg(test)]
mod tests;
mod ultra;

use std::path::Path;

pub use flam3::{HexLayout, numbered};
pub use ultra::read as read_gradients;

use super::picture::{on_black, parse_picture};
use super::text::{decode, excerpt, is_binary};
use super::{ReadError, archive, disk, repair, xml};
use crate::genome::{Palette, Stop};

/// Files with these extensions are meant to hold palettes, so one that does not is worth a warning.
const OF_PALETTES: [&str; 8] = ["ugr", "gradient", "map", "ggr", "gpl", "cpt", "pal", "hex"];
const OF_PICTURES: [&str; 6] = ["png", "jpg", "jpeg", "gif", "bmp", "webp"];
/// Files with these may hold anything. In a folder or an archive, they are passed over if it is no palette.
const OF_ANYTHING: [&str; 5] = ["xml", "txt", "csv", "tsv", "json"];

/// Reads a palette file, a picture or an archive, or all those in a folder and its folders, in order of
/// name. One that is damaged among others costs a warning. Only a folder can give none.
pub fn read_palettes(path: &Path, warnings: &mut Vec<String>) -> Result<Vec<Palette>, ReadError> {
    if !path.is_dir() {
        let bytes = disk::open(path).and_then(|(file, length)| disk::read_limited(file, length));
        return parse_palettes(path, &bytes.map_err(|error| error.in_file(path))?, warnings);
    }
    let mut palettes = Vec::new();
    for file in disk::files(path, &known_extensions())? {
        palettes.extend(among_others(&file, read_palettes(&file, warnings), warnings));
    }
    Ok(palettes)
}

/// Reads a picture, and gives it on black, with a palette of its main colours, which has the file's name.
pub fn read_photograph(path: &Path) -> Result<(image::DynamicImage, Palette), ReadError> {
    let read = || {
        let bytes = disk::open(path).and_then(|(file, length)| disk::read_limited(file, length))?;
        let unknown = || ReadError::new("it is not a PNG, JPEG, GIF, BMP or WebP picture");
        let picture = parse_picture(&bytes).ok_or_else(unknown)??;
        let palette = named(photograph::read(&picture)?, &stem(path));
        Ok((on_black(picture), palette))
    };
    read().map_err(|error: ReadError| error.in_file(path))
}

/// Like [`read_palettes`], for the content of the file `path`.
pub fn parse_palettes(
    path: &Path,
    bytes: &[u8],
    warnings: &mut Vec<String>,
) -> Result<Vec<Palette>, ReadError> {
    let known = known_extensions();
    let Some(members) = archive::unpack(bytes, |name| known.contains(&disk::extension(name).as_str())) else {
        return parse_file(path, bytes).map_err(|error| error.in_file(path));
    };
    let mut members = members.map_err(|error| error.in_file(path))?;
    let is_picture =
        |member: &archive::Member| OF_PICTURES.contains(&disk::extension(Path::new(&member.name)).as_str());
    // Beside palette files, a pack's pictures are its previews.
    members.sort_by_key(is_picture);
    let (mut palettes, mut has_files) = (Vec::new(), false);
    for member in members {
        if is_picture(&member) && has_files {
            break;
        }
        let is_file = !is_picture(&member);
        let name = if member.name.is_empty() { path.with_extension("") } else { member.name.clone().into() };
        let is_whole = member.name.is_empty();
        let read = member.content.and_then(|bytes| parse_file(&name, &bytes));
        let read = read.map_err(|error| error.in_member(&member.name).in_file(path));
        palettes.extend(if is_whole { read? } else { among_others(&name, read, warnings) });
        has_files |= is_file && !palettes.is_empty();
    }
    if palettes.is_empty() { Err(ReadError::new(NO_PALETTE).in_file(path)) } else { Ok(palettes) }
}

const NO_PALETTE: &str = "there is no palette in it";

fn known_extensions() -> Vec<&'static str> {
    [&OF_PALETTES[..], &OF_PICTURES, &OF_ANYTHING, &archive::EXTENSIONS].concat()
}

fn among_others(
    path: &Path,
    read: Result<Vec<Palette>, ReadError>,
    warnings: &mut Vec<String>,
) -> Vec<Palette> {
    let is_meant = [&OF_PALETTES[..], &OF_PICTURES].concat().contains(&disk::extension(path).as_str());
    read.unwrap_or_else(|error| {
        warnings.extend(is_meant.then(|| format!("{error}; it is left out")));
        Vec::new()
    })
}

fn parse_file(path: &Path, bytes: &[u8]) -> Result<Vec<Palette>, ReadError> {
    let text = decode(bytes);
    if !is_binary(&text) {
        let plain = repair::plain_spaces(&text);
        let plain = plain.as_deref().unwrap_or(&text);
        return parse(path, &text)
            .or_else(|_| parse(path, plain))
            .or_else(|error| parse(path, &unpasted(plain).ok_or(error)?));
    }
    let unknown = || ReadError::new("it is neither a palette file nor a PNG, JPEG, GIF, BMP or WebP picture");
    let picture = parse_picture(bytes).ok_or_else(unknown)??;
    let palette = strip::read(&picture).map_or_else(|| photograph::read(&picture), Ok)?;
    Ok(vec![named(palette, &stem(path))])
}

/// The text inside a Markdown fence, or else without the sentences at its end. Line numbers stay the same.
fn unpasted(text: &str) -> Option<String> {
    let mut lines = Vec::from_iter(text.lines());
    let is_fence = |line: &&str| line.trim_start().starts_with("```") || line.trim_start().starts_with("~~~");
    if let Some(open) = lines.iter().position(is_fence) {
        lines[..=open].fill("");
        lines.truncate(lines.iter().position(is_fence).unwrap_or(lines.len()));
        return Some(lines.join("\n"));
    }
    let is_word = |word: &&str| word.starts_with(char::is_alphabetic) && !word.contains(char::is_numeric);
    let is_prose = |line: &&str| {
        let words = line.split_whitespace().filter(is_word).count();
        words >= 3 || (words > 0 && !line.contains(char::is_numeric))
    };
    let end = lines.iter().rposition(|line| !is_prose(line) && !line.trim().is_empty())? + 1;
    lines[end..].iter().any(is_prose).then(|| lines[..end].join("\n"))
}

/// Recognises the format by its content. Palettes with no name of their own take the file's.
pub fn parse(path: &Path, text: &str) -> Result<Vec<Palette>, ReadError> {
    let start = text.trim_start();
    let mut palettes = if start.starts_with("GIMP Gradient") {
        vec![gimp::read(text)?]
    } else if start.starts_with("GIMP Palette") {
        vec![rows::read(text)?]
    } else if start.starts_with('<') && text.contains("<color ") && !text.contains("</flame>") {
        vec![xml::read_colours(text)?]
    } else if start.starts_with('<') {
        flam3::read(text)?.iter().map(flam3::ListedPalette::palette).collect::<Result<_, _>>()?
    } else if let Some(palettes) = library::read(text) {
        palettes?
    } else if text.contains('{') && text.contains("index") {
        ultra::read(text)?
    } else if gmt::is_table(path, text) {
        vec![gmt::read(text)?]
    } else {
        vec![hex_list::read(text).map_or_else(|| rows::read(text), Ok)?]
    };
    if palettes.is_empty() {
        return Err(ReadError::new(NO_PALETTE));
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

/// Colours at rising places, scaled so that the first and the last are the palette's ends. Where two
/// share a place, the earlier moves one entry back, which keeps the hard edge between them.
fn placed(colours: &[(f32, [f32; 3])]) -> Palette {
    let [first, last] = [colours.first(), colours.last()].map(|end| end.map_or(0.0, |(place, _)| *place));
    let mut stops: Vec<Stop> = Vec::new();
    for &(place, rgb) in colours {
        let index = ((place - first) / (last - first) * 255.0).round() as u8;
        let earlier_is_free =
            stops.iter().rev().nth(1).is_none_or(|stop| stop.index.saturating_add(1) < index);
        if let Some(before) =
            stops.last_mut().filter(|stop| stop.index == index && stop.rgb != rgb && earlier_is_free)
        {
            before.index = index.saturating_sub(1);
        }
        stops.push(Stop::new(index, rgb));
    }
    Palette::new(stops)
}

/// A stop at every place, from a function of the place.
pub fn sampled(colour: impl Fn(u8) -> [f32; 3]) -> Palette {
    Palette::new((0..=255).map(|index| Stop::new(index, colour(index))))
}

/// Two hex digits for each channel.
pub fn hex(channels: &[f32]) -> String {
    channels.iter().map(|channel| format!("{:02x}", channel.round() as u8)).collect()
}

/// Whether [`hex`] loses nothing.
pub fn is_whole(channels: &[f32]) -> bool {
    channels.iter().all(|&channel| channel == f32::from(channel as u8))
}

pub fn blend(from: [f32; 3], to: [f32; 3], share: f32) -> [f32; 3] {
    std::array::from_fn(|channel| from[channel] + (to[channel] - from[channel]) * share)
}
