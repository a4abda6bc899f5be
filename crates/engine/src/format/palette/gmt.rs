//! GMT's colour tables (`.cpt`): each row is a segment, as a value and a colour for each of its ends.

use std::path::Path;

use super::{expected, hex_list, lines, placed};
use crate::format::{ReadError, disk};
use crate::genome::{Palette, from_hsv};

type End = (f32, [f32; 3]);

/// Goes by the name, the header, or else by segments that each begin where the last one ended.
pub fn is_table(path: &Path, text: &str) -> bool {
    let is_chain = || {
        let segments = rows(text).map(|(_, row)| segment(row, false).filter(|_| words(row).len() >= 8));
        segments.collect::<Option<Vec<_>>>().is_some_and(|segments| {
            segments.len() > 1
                && segments.iter().all(|[start, end]| start.0 < end.0)
                && segments.windows(2).all(|pair| pair[0][1].0 == pair[1][0].0)
        })
    };
    disk::extension(path) == "cpt" || text.contains("COLOR_MODEL") || is_chain()
}

pub fn read(text: &str) -> Result<Palette, ReadError> {
    let model = text.lines().find(|line| line.contains("COLOR_MODEL")).unwrap_or_default().to_uppercase();
    if model.contains("CMYK") {
        return Err(ReadError::new("its colours are CMYK, and only RGB and HSV tables are read"));
    }
    let mut ends: Vec<End> = Vec::new();
    for (number, row) in rows(text) {
        let follows =
            |[start, end]: &[End; 2]| start.0 < end.0 && ends.last().is_none_or(|last| last.0 <= start.0);
        let segment = segment(row, model.contains("HSV")).filter(follows);
        ends.extend(segment.ok_or_else(|| expected(number, "two rising values, each with its colour", row))?);
    }
    if ends.is_empty() { Err(ReadError::new("there are no colours in it")) } else { Ok(placed(&ends)) }
}

/// Without comments, labels, and the colours for values below, above and missing (B, F and N).
fn rows(text: &str) -> impl Iterator<Item = (usize, &str)> {
    let rows = lines(text).filter(|(_, line)| !line.starts_with(['#', 'B', 'F', 'N']));
    rows.map(|(number, line)| {
        (number, line.split(';').next().unwrap_or(line).trim_end_matches([' ', '\t', 'L', 'U']))
    })
}

fn words(row: &str) -> Vec<&str> {
    row.split([' ', '\t', '/', ',']).filter(|word| !word.is_empty() && *word != "B").collect()
}

fn segment(row: &str, is_hsv: bool) -> Option<[End; 2]> {
    let words = words(row);
    let (start, end) = words.split_at(words.len() / 2);
    Some([self::end(start, is_hsv)?, self::end(end, is_hsv)?]).filter(|_| start.len() == end.len())
}

fn end(words: &[&str], is_hsv: bool) -> Option<End> {
    let number = |word: &str| word.parse().ok().filter(|number: &f32| number.abs() < 1e30);
    let three = |words: &[&str]| {
        <[f32; 3]>::try_from(words.iter().map(|word| number(word)).collect::<Option<Vec<_>>>()?).ok()
    };
    let hsv = |[hue, saturation, value]: [f32; 3]| {
        from_hsv([hue / 360.0, saturation, value * 255.0]).map(f32::round)
    };
    let (value, colour) = words.split_first()?;
    let rgb = match colour {
        ["black"] => [0.0; 3],
        ["white"] => [255.0; 3],
        [hex] if hex.starts_with('#') => *hex_list::colours_of(hex)?.first()?,
        [dashed] if dashed.contains('-') => hsv(three(&dashed.split('-').collect::<Vec<_>>())?),
        [grey] => [number(grey)?; 3],
        _ if is_hsv => hsv(three(colour)?),
        _ => three(colour)?,
    };
    rgb.iter().all(|channel| (0.0..=255.0).contains(channel)).then_some((number(value)?, rgb))
}
