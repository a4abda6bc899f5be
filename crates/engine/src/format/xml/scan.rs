//! Tags and text, one at a time.

use std::borrow::Cow;

use crate::format::text::{Lines, excerpt, is_invisible, straight_quote};

/// A sheep's `<edit>` nests once for each ancestor.
pub const MAX_DEPTH: usize = 1_000;

/// The tags of HTML that need no closing, and so do not nest.
pub const VOID_TAGS: [&str; 12] =
    ["br", "wbr", "hr", "img", "meta", "link", "input", "p", "li", "td", "tr", "option"];

/// A value that runs into one of these has lost its closing quote.
const TAGS: [&str; 6] = ["<flame ", "<jwf-flame ", "</flame", "<xform ", "<finalxform ", "<palette "];

pub enum Token<'a> {
    /// With whether it closes itself.
    Open(Element<'a>, bool),
    Close(&'a str),
    Text(Cow<'a, str>),
    /// Scanning goes on at the next tag.
    Broken(String),
}

pub struct Element<'a> {
    pub name: &'a str,
    pub attributes: Vec<(&'a str, Cow<'a, str>)>,
}

impl Element<'_> {
    pub fn is(&self, name: &str) -> bool {
        self.name.eq_ignore_ascii_case(name)
    }

    pub fn get(&self, name: &str) -> Option<&str> {
        self.attributes.iter().rfind(|(own, _)| *own == name).map(|(_, value)| &**value)
    }
}

/// Gives each token with the line that it starts on.
pub struct Scanner<'a> {
    rest: &'a str,
    length: usize,
    lines: Lines<'a>,
}

impl<'a> Iterator for Scanner<'a> {
    type Item = (usize, Token<'a>);

    fn next(&mut self) -> Option<Self::Item> {
        while !self.rest.is_empty() {
            let line = self.lines.at(self.length - self.rest.len());
            if let Some(token) = self.token().unwrap_or_else(|cause| Some(Token::Broken(cause))) {
                return Some((line, token));
            }
        }
        None
    }
}

impl<'a> Scanner<'a> {
    pub fn new(text: &'a str) -> Self {
        Self { rest: text, length: text.len(), lines: Lines::new(text) }
    }

    /// `None` for what says nothing: comments, declarations and blank space.
    fn token(&mut self) -> Result<Option<Token<'a>>, String> {
        if !self.eat("<") {
            let text = self.until(|byte| byte == b'<');
            Ok((!text.trim_ascii().is_empty()).then(|| Token::Text(unescape(text))))
        } else if self.eat("!--") {
            self.through("-->", "a comment").map(|_| None)
        } else if self.eat("![CDATA[") {
            self.through("]]>", "a CDATA section").map(|text| Some(Token::Text(text.into())))
        } else if self.eat("!") || self.eat("?") {
            self.declaration();
            Ok(None)
        } else if self.eat("/") {
            let name = self.until(|byte| matches!(byte, b'<' | b'>')).trim_end_matches('/').trim();
            if self.eat(">") { Ok(Some(Token::Close(name))) } else { Err(cut_off(&format!("/{name}"))) }
        } else {
            self.open().map(Some)
        }
    }

    fn open(&mut self) -> Result<Token<'a>, String> {
        let name = self.until(|byte| byte.is_ascii_whitespace() || matches!(byte, b'<' | b'>' | b'/'));
        check_name(name)?;
        let mut element = Element { name, attributes: Vec::new() };
        loop {
            self.rest = self.rest.trim_ascii_start();
            let closed = self.eat("/>");
            if closed || self.eat(">") {
                return Ok(Token::Open(element, closed));
            }
            // All up to the `=`, since JWildfire has names with spaces in them.
            let key = self.until(|byte| matches!(byte, b'=' | b'<' | b'>' | b'"')).trim_ascii_end();
            if self.rest.is_empty() || self.rest.starts_with('<') {
                return Err(cut_off(name));
            } else if key.is_empty() || !self.eat("=") {
                let (name, key) = (excerpt(name), excerpt(key));
                return Err(format!("<{name}> is damaged: expected name=\"value\" at `{key}`"));
            }
            check_name(key)?;
            if self.rest.trim_ascii_start().starts_with(|c| straight_quote(c).is_some()) {
                return Err(format!("{} is in curly quotes; use straight ones", excerpt(key)));
            }
            element.attributes.push((key, unescape(self.value().ok_or_else(|| cut_off(name))?)));
        }
    }

    fn value(&mut self) -> Option<&'a str> {
        self.rest = self.rest.trim_ascii_start();
        let Some(quote) = self.rest.bytes().next().filter(|byte| matches!(byte, b'"' | b'\'')) else {
            let start = self.rest;
            let value = self.until(|byte| byte.is_ascii_whitespace() || matches!(byte, b'<' | b'>'));
            let value = value.strip_suffix('/').filter(|_| self.rest.starts_with('>')).unwrap_or(value);
            self.rest = &start[value.len()..];
            return Some(value);
        };
        let start = &self.rest[1..];
        self.rest = start;
        loop {
            self.until(|byte| byte == quote || byte == b'<');
            if self.rest.is_empty() || TAGS.iter().any(|tag| self.rest.starts_with(tag)) {
                return None;
            } else if !self.eat("<") {
                let value = &start[..start.len() - self.rest.len()];
                self.rest = &self.rest[1..];
                return Some(value);
            }
        }
    }

    /// Skips to its end, or to the declarations inside a `DOCTYPE`, which are skipped in turn.
    fn declaration(&mut self) {
        let mut quoted = false;
        self.until(|byte| {
            quoted ^= byte == b'"';
            !quoted && matches!(byte, b'>' | b'<')
        });
        self.eat(">");
    }

    fn eat(&mut self, start: &str) -> bool {
        self.rest.strip_prefix(start).map(|rest| self.rest = rest).is_some()
    }

    /// `ends` must pick ASCII bytes only.
    fn until(&mut self, ends: impl FnMut(u8) -> bool) -> &'a str {
        let taken;
        (taken, self.rest) = self.rest.split_at(self.rest.bytes().position(ends).unwrap_or(self.rest.len()));
        taken
    }

    fn through(&mut self, end: &str, what: &str) -> Result<&'a str, String> {
        let parts = self.rest.split_once(end);
        self.rest = parts.map_or("", |(_, after)| after);
        parts.map(|(inside, _)| inside).ok_or_else(|| format!("{what} is never closed"))
    }
}

/// A name with one of these in it would pass for an unknown one, and its setting would be lost unseen.
fn check_name(name: &str) -> Result<(), String> {
    let is_odd = |c: char| !c.is_ascii() && (c.is_whitespace() || is_invisible(c));
    match name.chars().find(|&c| c == '\n' || is_odd(c)) {
        None => Ok(()),
        Some('\n') => Err(format!("a line break splits the name `{}`", excerpt(name))),
        Some(odd) => {
            Err(format!("the name `{}` holds the character U+{:04X}", excerpt(name), u32::from(odd)))
        }
    }
}

fn cut_off(name: &str) -> String {
    format!("<{}> is cut off, or lacks a quote or its >", excerpt(name))
}

/// Any other `&` stays as it is.
pub fn unescape(text: &str) -> Cow<'_, str> {
    if !text.contains('&') {
        return text.into();
    }
    let mut pieces = text.split('&');
    let mut plain = pieces.next().unwrap_or_default().to_owned();
    for piece in pieces {
        let (first, rest) = piece
            .split_once(';')
            .and_then(|(name, rest)| Some((entity(name)?, rest)))
            .unwrap_or(('&', piece));
        plain.push(first);
        plain.push_str(rest);
    }
    plain.into()
}

fn entity(name: &str) -> Option<char> {
    match name {
        "amp" => Some('&'),
        "lt" => Some('<'),
        "gt" => Some('>'),
        "quot" => Some('"'),
        "apos" => Some('\''),
        _ => char::from_u32(match name.strip_prefix("#x") {
            Some(digits) => u32::from_str_radix(digits, 16).ok()?,
            None => name.strip_prefix('#')?.parse().ok()?,
        }),
    }
}
