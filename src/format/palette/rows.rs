//! Fractint's `.map` and GIMP's `.gpl`: one colour a line, then any remark.

use super::{expected, lines, named};
use crate::format::ReadError;
use crate::genome::Palette;

pub fn read(text: &str) -> Result<Palette, ReadError> {
    let mut name = "";
    let mut colours = Vec::new();
    for (number, line) in lines(text) {
        if let Some(given) = line.strip_prefix("Name:") {
            name = given;
        } else if !["#", ";", "GIMP Palette", "Columns:", "Channels:"]
            .iter()
            .any(|start| line.starts_with(start))
        {
            colours.push(
                colour(line).ok_or_else(|| expected(number, "red, green and blue from 0 to 255", line))?,
            );
        }
    }
    if colours.is_empty() {
        return Err(ReadError::new("there are no colours in it"));
    }
    Ok(named(Palette::even(&colours), name))
}

fn colour(line: &str) -> Option<[f32; 3]> {
    let mut words = line.split([' ', '\t', ',', ';', '#']).filter(|word| !word.is_empty());
    // Some programs count to 256.
    let mut channel = || words.next()?.parse().ok().filter(|value| (0.0..=256.0).contains(value));
    Some([channel()?, channel()?, channel()?].map(|value: f32| value.min(255.0)))
}
