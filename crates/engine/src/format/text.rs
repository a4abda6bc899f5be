//! Text as people's files have it, and as a terminal can safely show it.

use std::borrow::Cow;

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

/// Goes by a byte-order mark, then UTF-16's zero bytes, then valid UTF-8, then an XML
/// declaration. What is left is Windows-1252, which Apophysis writes.
pub fn decode(bytes: &[u8]) -> Cow<'_, str> {
    let encoding = match bytes {
        _ if Encoding::for_bom(bytes).is_some() => UTF_8,
        [1..=255, 0, _, 0, ..] => UTF_16LE,
        [0, 1..=255, 0, ..] => UTF_16BE,
        _ => match str::from_utf8(bytes) {
            Ok(text) => return with_line_feeds(text.into()),
            // Only cut off, within its last character.
            Err(error) if error.error_len().is_none() => UTF_8,
            Err(_) => declared(bytes).unwrap_or(WINDOWS_1252),
        },
    };
    with_line_feeds(encoding.decode(bytes).0)
}

fn declared(bytes: &[u8]) -> Option<&'static Encoding> {
    let head = String::from_utf8_lossy(&bytes[..bytes.len().min(100)]);
    let label = head.strip_prefix("<?xml")?.split_once("encoding")?.1.split(['"', '\'']).nth(1)?;
    Encoding::for_label(label.as_bytes()).filter(|encoding| encoding.output_encoding() != UTF_8)
}

/// Also drops the end-of-file mark that DOS editors left.
fn with_line_feeds(text: Cow<'_, str>) -> Cow<'_, str> {
    if text.contains('\r') || text.ends_with('\x1a') {
        text.trim_end_matches('\x1a').replace("\r\n", "\n").replace('\r', "\n").into()
    } else {
        text
    }
}

/// With a space for each character that could steer a terminal or reorder its text.
pub fn plain(text: &str) -> String {
    text.replace(
        |c: char| {
            c.is_control()
                || matches!(c, '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}' | '\u{fffe}' | '\u{ffff}')
        },
        " ",
    )
}

/// Safe between the tags of XML or HTML, and within double quotes.
pub fn escape(text: &str) -> String {
    plain(text).replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;").replace('"', "&quot;")
}

/// Whether a character is a sign of binary data: text has none of these.
fn is_noise(c: char) -> bool {
    c == char::REPLACEMENT_CHARACTER || (c.is_control() && !c.is_ascii_whitespace() && c != '\x1b')
}

/// Whether the start of a decoded file is binary data, and not text with a few bad bytes.
pub fn is_binary(text: &str) -> bool {
    let (count, noisy) =
        text.chars().take(4096).fold((0, 0), |(all, bad), c| (all + 1, bad + usize::from(is_noise(c))));
    noisy * 50 > count
}

/// Like [`plain`], with a question mark for each word that holds binary data.
pub fn printable(text: &str) -> String {
    let words = text.split(' ').map(|word| if word.contains(is_noise) { "?" } else { word });
    plain(&Vec::from_iter(words).join(" "))
}

/// Short enough to quote in a message, and cut where any binary data begins.
pub fn excerpt(text: &str) -> String {
    match text.char_indices().enumerate().find(|&(count, (_, c))| count == 60 || is_noise(c)) {
        Some((_, (end, _))) => format!("{}...", &text[..end]),
        None => text.to_owned(),
    }
}

/// The characters that take no room, which web pages put into long words.
pub fn is_invisible(c: char) -> bool {
    matches!(c, '\u{ad}' | '\u{200b}'..='\u{200f}' | '\u{202a}'..='\u{202e}' | '\u{2060}' | '\u{2066}'..='\u{2069}' | '\u{feff}')
}

/// The straight quote that a typographic one stands for.
pub fn straight_quote(c: char) -> Option<char> {
    match c {
        '“' | '”' | '„' | '‟' | '″' | '«' | '»' | '＂' => Some('"'),
        '‘' | '’' | '‚' | '′' => Some('\''),
        _ => None,
    }
}

/// "; did you mean `x`?", or nothing if no known name is close.
pub fn suggestion<'a>(name: &str, known: impl IntoIterator<Item = &'a str>) -> String {
    let name = excerpt(name).to_lowercase();
    let distances =
        known.into_iter().map(|known| (strsim::osa_distance(&name, &known.to_lowercase()), known));
    match distances.min() {
        Some((distance, nearest)) if distance <= 1 + name.len() / 4 => format!("; did you mean `{nearest}`?"),
        _ => String::new(),
    }
}

/// Line numbers for offsets that only grow, so that a whole file is counted once.
pub struct Lines<'a> {
    text: &'a str,
    offset: usize,
    line: usize,
}

impl<'a> Lines<'a> {
    pub fn new(text: &'a str) -> Self {
        Self { text, offset: 0, line: 1 }
    }

    pub fn at(&mut self, offset: usize) -> usize {
        let offset = offset.clamp(self.offset, self.text.len());
        self.line += self.text.as_bytes()[self.offset..offset].iter().filter(|&&byte| byte == b'\n').count();
        self.offset = offset;
        self.line
    }
}

/// The length of the string or comment that `code` starts with, in RON or commented JSON.
pub fn string_or_comment(code: &[u8]) -> Option<usize> {
    let end = match code {
        [b'/', b'/', ..] => code.iter().position(|&byte| byte == b'\n'),
        [b'/', b'*', rest @ ..] => rest.windows(2).position(|pair| pair == b"*/").map(|at| at + 4),
        [b'"', rest @ ..] => {
            let mut escaped = false;
            let closes = |&byte: &u8| {
                let closes = byte == b'"' && !escaped;
                escaped = byte == b'\\' && !escaped;
                closes
            };
            rest.iter().position(closes).map(|at| at + 2)
        }
        _ => return None,
    };
    Some(end.unwrap_or(code.len()))
}

/// The shortest text that reads back as the same number.
pub fn number(value: f64) -> String {
    // Adding zero turns -0 into 0.
    if value == 0.0 || (1e-5..1e15).contains(&value.abs()) {
        (value + 0.0).to_string()
    } else {
        format!("{value:e}")
    }
}

/// `text` after any white space and comments, as RON and commented JSON have them.
pub fn after_comments(text: &str) -> &str {
    let mut rest = text.trim_start();
    while let Some(length) = string_or_comment(rest.as_bytes()).filter(|_| rest.starts_with('/')) {
        rest = rest[length..].trim_start();
    }
    rest
}
