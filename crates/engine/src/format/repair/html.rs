//! Flames in web pages, and in the XML of word processors' documents.

use super::if_changed;
use crate::format::xml::scan::{MAX_DEPTH, VOID_TAGS, unescape};

/// The tags that end a line. Those with a colon are Word's and OpenDocument's.
const BREAKS: [&str; 12] =
    ["br", "p", "div", "li", "tr", "pre", "blockquote", "body", "w:p", "w:br", "text:p", "text:line-break"];
const SPACES: [&str; 3] = ["w:tab", "text:s", "text:tab"];
const OTHERS: [&str; 14] =
    ["html", "span", "code", "font", "wbr", "a", "b", "i", "u", "em", "strong", "tt", "td", "img"];

/// HTML's names for the characters that a flame can turn into.
const ENTITIES: [(&str, &str); 10] = [
    ("&nbsp;", " "),
    ("&shy;", ""),
    ("&minus;", "-"),
    ("&ndash;", "-"),
    ("&ldquo;", "“"),
    ("&rdquo;", "”"),
    ("&lsquo;", "‘"),
    ("&rsquo;", "’"),
    ("&Prime;", "″"),
    ("&#160;", " "),
];

/// The text that a browser would show. A flame's own tags stay, if the page did not escape them.
pub fn plain_text(page: &str) -> Option<String> {
    let is_escaped = !page.contains("<xform");
    let mut text = without_tags(page, is_escaped)?;
    // Forums often escape twice.
    for _ in 0..2 {
        for (entity, character) in ENTITIES {
            if text.contains(entity) {
                text = text.replace(entity, character);
            }
        }
        if text.contains("=&quot;") || (is_escaped && !text.contains("<xform")) {
            text = unescape(&text).into_owned();
        }
    }
    if_changed(page, text)
}

/// Removes `all` tags, or only HTML's. `None` if they nest deeper than XML may.
fn without_tags(page: &str, all: bool) -> Option<String> {
    let mut pieces = page.split('<');
    let (mut text, mut depth) = (pieces.next()?.to_owned(), 0usize);
    for piece in pieces {
        let (tag, after) = piece.split_once('>').unwrap_or_default();
        let name = tag.trim_start_matches('/').split([' ', '\n', '/']).next().unwrap_or_default();
        let among = |names: &[&str]| names.iter().any(|known| known.eq_ignore_ascii_case(name));
        let is_tag = name.starts_with(|c: char| c.is_ascii_alphabetic());
        if !(among(&BREAKS) || among(&OTHERS) || (all && is_tag)) {
            text.extend(["<", piece]);
            continue;
        }
        if !among(&VOID_TAGS) && !tag.ends_with('/') {
            depth = if tag.starts_with('/') { depth.saturating_sub(1) } else { depth + 1 };
        }
        if depth > MAX_DEPTH {
            return None;
        } else if among(&BREAKS) && !after.starts_with('\n') && !text.ends_with('\n') {
            text.push('\n');
        } else if among(&SPACES) {
            text.push(' ');
        }
        text.push_str(after);
    }
    Some(text)
}
