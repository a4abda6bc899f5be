//! Colours in hex, as web pages and pixel editors list them: on a line each, or many to a line.

use super::lines;
use crate::genome::Palette;

/// `None` unless every line holds hex colours, but for comments and a title.
pub fn read(text: &str) -> Option<Palette> {
    let mut colours = Vec::new();
    for (_, line) in lines(text).filter(|(_, line)| !line.starts_with(';') && !line.starts_with("//")) {
        let words =
            line.split(|c: char| !c.is_alphanumeric() && !"#.".contains(c)).filter(|word| !word.is_empty());
        let (found, others): (Vec<_>, Vec<_>) = words.partition(|word| colours_of(word).is_some());
        // Three numbers are the colour, and any hex after them is a remark.
        if others.iter().filter(|word| word.parse::<f32>().is_ok()).count() >= 3 {
            return None;
        }
        // In a sentence, a word such as "decade" or a number is no colour.
        let is_colour = |word: &&str| others.len() <= 2 || word.starts_with('#');
        let count = colours.len();
        colours.extend(found.into_iter().filter(is_colour).filter_map(colours_of).flatten());
        if colours.len() == count && count > 0 && !line.starts_with('#') && !others.is_empty() {
            return None;
        }
    }
    (!colours.is_empty()).then(|| Palette::even(&colours))
}

/// The colours in `#rgb`, `rrggbb`, CSS's `#rrggbbaa`, Paint.NET's `aarrggbb`, or many `rrggbb` in a run.
pub fn colours_of(word: &str) -> Option<Vec<[f32; 3]>> {
    let is_css = word.starts_with('#');
    let digits = word.strip_prefix('#').or_else(|| word.strip_prefix("0x")).unwrap_or(word);
    let digits: Vec<u32> = digits.chars().map(|digit| digit.to_digit(16)).collect::<Option<_>>()?;
    let digits = match digits.len() {
        3 if is_css => return Some(vec![[0, 1, 2].map(|channel| (digits[channel] * 17) as f32)]),
        8 if is_css => &digits[..6],
        8 => &digits[2..],
        length if length > 0 && length % 6 == 0 => &digits[..],
        _ => return None,
    };
    let colour = |six: &[u32]| [0, 2, 4].map(|at| (six[at] * 16 + six[at + 1]) as f32);
    Some(digits.chunks(6).map(colour).collect())
}
