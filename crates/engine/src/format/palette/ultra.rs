//! Ultra Fractal's `.ugr`, which Apophysis calls `.gradient`: many gradients of 400 places.

use super::{expected, lines, named};
use crate::format::ReadError;
use crate::genome::{Palette, Stop};

const PLACES: i64 = 400;

struct Gradient<'a> {
    line: usize,
    name: &'a str,
    stops: Vec<Stop>,
    /// Where the next colour goes.
    place: Option<i64>,
    in_opacity: bool,
}

pub fn read(text: &str) -> Result<Vec<Palette>, ReadError> {
    let mut palettes = Vec::new();
    let mut open: Option<Gradient> = None;
    for (number, line) in lines(text).filter(|(_, line)| !line.starts_with(';')) {
        let mut rest = line;
        while !rest.is_empty() {
            let Some(gradient) = &mut open else {
                let Some((name, after)) = rest.split_once('{') else { break };
                open =
                    Some(Gradient { line: number, name, stops: Vec::new(), place: None, in_opacity: false });
                rest = after.trim_start();
                continue;
            };
            let word;
            (word, rest) = next_word(rest);
            if word == "}" {
                let stops = std::mem::take(&mut gradient.stops);
                palettes.extend((!stops.is_empty()).then(|| named(Palette::new(stops), gradient.name)));
                open = None;
            } else {
                gradient.take(word).ok_or_else(|| expected(number, "index=N color=N", word))?;
            }
        }
    }
    match open {
        Some(gradient) => Err(ReadError::at(gradient.line, "this gradient is cut off: it has no closing }")),
        None => Ok(palettes),
    }
}

/// A closing brace, or all up to one or to a space that is outside quotes.
fn next_word(text: &str) -> (&str, &str) {
    let mut quoted = false;
    let end = text.find(|c: char| {
        quoted ^= c == '"';
        !quoted && (c == '}' || c.is_whitespace())
    });
    let (word, rest) = text.split_at(end.map_or(text.len(), |end| end.max(1)));
    (word, rest.trim_start())
}

impl<'a> Gradient<'a> {
    fn take(&mut self, word: &'a str) -> Option<()> {
        match word.split_once('=') {
            None if word.ends_with(':') => self.in_opacity = word != "gradient:",
            _ if self.in_opacity => {}
            Some(("title", title)) if title != "\"\"" => self.name = title.trim_matches('"'),
            Some(("index", place)) => self.place = Some(place.parse().ok()?),
            Some(("color", colour)) => {
                let [red, green, blue, ..] = colour.parse::<i64>().ok()?.to_le_bytes();
                // To the nearest place: Apophysis spread its 256 colours over the 400 that way.
                let index = (self.place.take()?.rem_euclid(PLACES) * 255 + (PLACES - 1) / 2) / (PLACES - 1);
                self.stops.push(Stop::new(index as u8, [red, green, blue].map(f32::from)));
            }
            _ => {}
        }
        Some(())
    }
}
