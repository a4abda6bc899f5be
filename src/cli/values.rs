//! Reads the flags' values.

use std::ops::Range;

use clap::builder::{PossibleValuesParser, TypedValueParser};
use engine::format::PICTURE_SIZES;

/// One of a list of choices, by its name.
pub fn named<T: Copy + Send + Sync>(choices: &'static [(&str, T)]) -> impl TypedValueParser<Value = T> {
    let choose = |given: String| choices.iter().find(|(name, _)| *name == given).map(|&(_, choice)| choice);
    PossibleValuesParser::new(choices.iter().map(|&(name, _)| name))
        .try_map(move |given| choose(given).ok_or("no such choice"))
}

fn number(text: &str, allowed: impl Fn(f64) -> bool, wanted: &'static str) -> Result<f64, &'static str> {
    text.parse().ok().filter(|&number: &f64| number.is_finite() && allowed(number)).ok_or(wanted)
}

pub fn positive(text: &str) -> Result<f64, &'static str> {
    number(text, |number| number > 0.0, "use a number above 0")
}

pub fn finite(text: &str) -> Result<f64, &'static str> {
    number(text, |_| true, "use a number")
}

pub fn not_negative(text: &str) -> Result<f64, &'static str> {
    number(text, |number| number >= 0.0, "use a number, 0 or more")
}

pub fn fps(text: &str) -> Result<f64, &'static str> {
    number(text, |fps| (0.1..=1000.0).contains(&fps), "use a number from 0.1 to 1000")
}

pub fn frames(text: &str) -> Result<Range<u32>, &'static str> {
    let frame = |text: &str| text.parse::<u32>().map_err(|_| "use frame numbers, as in 100..200");
    let (first, rest) = text.split_once("..").unwrap_or((text, ""));
    let start = if first.is_empty() && !text.is_empty() { 0 } else { frame(first)? };
    let end = match rest.strip_prefix('=') {
        Some(last) => frame(last)?.saturating_add(1),
        None if first == text => start.saturating_add(1),
        None if rest.is_empty() => u32::MAX,
        None => frame(rest)?,
    };
    if start < end { Ok(start..end) } else { Err("that is no frames: A..B stops just before B") }
}

/// `WIDTHxHEIGHT` in pixels, or the name of a size.
pub fn size(text: &str) -> Result<[u32; 2], String> {
    let named = PICTURE_SIZES.iter().find(|(name, _)| name.eq_ignore_ascii_case(text.trim()));
    let side = |text: &str| text.trim().parse().ok().filter(|&side| side > 0);
    let sides =
        text.split_once(['x', 'X', '×']).and_then(|(width, height)| Some([side(width)?, side(height)?]));
    let names = || PICTURE_SIZES.map(|(name, _)| name).join(", ");
    let size = sides.or(named.map(|&(_, size)| size));
    size.ok_or_else(|| format!("use WIDTHxHEIGHT, such as 1920x1080, or one of {}", names()))
}

pub fn bytes(text: &str) -> Result<u64, &'static str> {
    const HELP: &str = "use a number with a unit, such as 512MiB or 2GiB";
    let (number, unit) = text.split_at(text.find(char::is_alphabetic).unwrap_or(text.len()));
    let unit = match unit.to_ascii_lowercase().as_str() {
        "" | "b" => 1,
        "k" | "kib" => 1 << 10,
        "m" | "mib" => 1 << 20,
        "g" | "gib" => 1 << 30,
        "t" | "tib" => 1 << 40,
        "kb" => 1_000,
        "mb" => 1_000_000,
        "gb" => 1_000_000_000,
        "tb" => 1_000_000_000_000u64,
        _ => return Err(HELP),
    };
    let number = number.trim().parse::<f64>().ok().filter(|number| *number > 0.0).ok_or(HELP)?;
    Ok((number * unit as f64) as u64)
}

pub fn colour(text: &str) -> Result<[f64; 3], &'static str> {
    let parsed = text.is_ascii().then(|| text.parse::<palette::Srgb<u8>>().ok()).flatten();
    parsed.map(|colour| colour.into_format().into()).ok_or("use six hexadecimal digits, such as ff8800")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn ranges_read_as_in_rust() {
        for (text, range) in
            [("3..7", 3..7), ("3..=7", 3..8), ("..7", 0..7), ("3..", 3..u32::MAX), ("3", 3..4)]
        {
            assert_eq!(frames(text), Ok(range));
        }
        for text in ["", "7..3", "3..3", "-1..3", "3..=", "a..b", "1..2..3", "1-5"] {
            assert!(frames(text).is_err(), "{text}");
        }
    }
}
