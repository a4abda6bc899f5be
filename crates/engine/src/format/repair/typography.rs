//! The characters that editors and web pages put in place of plain ones.

use super::if_changed;
use crate::format::text::{is_invisible, straight_quote};

/// With plain spaces and minus signs, and no invisible characters.
pub fn plain_spaces(text: &str) -> Option<String> {
    replaced(text, |c| match c {
        '\u{2010}'..='\u{2015}' | '\u{2212}' | '\u{fe63}' | '\u{ff0d}' => Some('-'),
        '\u{85}' | '\u{2028}' | '\u{2029}' => Some('\n'),
        _ if is_invisible(c) => None,
        _ if c.is_whitespace() && !c.is_ascii() => Some(' '),
        _ => Some(c),
    })
}

/// An apostrophe between letters is part of a name, and stays.
pub fn straight_quotes(text: &str) -> Option<String> {
    let mut following = text.chars().skip(1);
    let mut previous = ' ';
    replaced(text, |c| {
        let neighbours = [std::mem::replace(&mut previous, c), following.next().unwrap_or(' ')];
        Some(straight_quote(c).filter(|_| !neighbours.into_iter().all(char::is_alphabetic)).unwrap_or(c))
    })
}

fn replaced(text: &str, replace: impl FnMut(char) -> Option<char>) -> Option<String> {
    if text.is_ascii() { None } else { if_changed(text, text.chars().filter_map(replace).collect()) }
}
