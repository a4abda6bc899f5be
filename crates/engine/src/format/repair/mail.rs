//! What mail does to text: it encodes, quotes and wraps it.

use super::if_changed;
use crate::format::text::decode;

/// Nothing wraps text narrower than this.
const MIN_WIDTH: usize = 30;

/// Decodes quoted-printable (RFC 2045, section 6.7), as a saved message has it.
pub fn unescaped(text: &str) -> Option<String> {
    if !text.contains("=3D") {
        return None;
    }
    let joined = text.replace("=\n", "");
    let mut pieces = joined.split('=');
    let mut bytes = pieces.next()?.as_bytes().to_vec();
    for piece in pieces {
        let code = piece.get(..2).and_then(|digits| u8::from_str_radix(digits, 16).ok());
        bytes.push(code.unwrap_or(b'='));
        bytes.extend(&piece.as_bytes()[if code.is_some() { 2 } else { 0 }..]);
    }
    Some(decode(&bytes).into_owned())
}

/// Without the `>` that each reply puts before a line.
pub fn unquoted(text: &str) -> Option<String> {
    fn bare(mut line: &str) -> &str {
        while let Some(rest) = line.trim_start_matches(' ').strip_prefix('>') {
            line = rest.strip_prefix(' ').unwrap_or(rest);
        }
        line
    }
    // A lone `>` after a line that is not quoted is the end of a tag that was wrapped.
    let mut follows_quote = false;
    let lines = text.split_inclusive('\n').map(|line| {
        let kept = if line.trim() == ">" && !follows_quote { line } else { bare(line) };
        follows_quote = kept.len() < line.len();
        kept
    });
    if_changed(text, lines.collect())
}

/// Joins each line of the greatest width to the next, since it may have been cut inside a word.
pub fn unwrapped(text: &str) -> Option<String> {
    let width = |line: &str| line.chars().count();
    // The prose around a flame may have been added after it was wrapped.
    let of_markup = text.lines().filter(|line| line.contains("=\"")).map(width).max();
    let full = of_markup.or_else(|| text.lines().map(width).max()).filter(|&full| full >= MIN_WIDTH)?;
    // A line that is joined to a comment would be lost in it.
    let has_comment = |line: &str| of_markup.is_none() && (line.contains(';') || line.contains("//"));
    let is_full = |line: &&str| width(line) == full && !has_comment(line);
    let lines =
        text.split_inclusive('\n').map(|line| line.strip_suffix('\n').filter(is_full).unwrap_or(line));
    if_changed(text, lines.collect())
}
