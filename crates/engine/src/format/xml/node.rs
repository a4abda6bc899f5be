//! The element tree of one flame, and typed access to its attributes.

use std::borrow::Cow;
use std::ops::Deref;

use super::scan::{Element, MAX_DEPTH, Scanner, Token};
use crate::format::ReadError;
use crate::format::text::{excerpt, suggestion};

pub struct Node<'a> {
    pub line: usize,
    pub element: Element<'a>,
    pub children: Vec<Node<'a>>,
    pub text: Cow<'a, str>,
}

impl<'a> Deref for Node<'a> {
    type Target = Element<'a>;

    fn deref(&self) -> &Element<'a> {
        &self.element
    }
}

/// The element that `text` starts with, if that is whole.
pub fn single(text: &str) -> Option<Node<'_>> {
    let mut tokens = Scanner::new(text);
    match tokens.next()? {
        (line, Token::Open(element, true)) => Some(Node::new(line, element)),
        (line, Token::Open(element, false)) => Node::new(line, element).fill(tokens).ok(),
        _ => None,
    }
}

pub fn too_deep(line: usize) -> ReadError {
    ReadError::at(line, format!("elements nest over {MAX_DEPTH} deep; remove the innermost ones"))
}

impl<'a> Node<'a> {
    pub fn new(line: usize, element: Element<'a>) -> Self {
        Self { line, element, children: Vec::new(), text: Cow::Borrowed("") }
    }

    /// Takes tokens up to its closing tag.
    pub fn fill(self, tokens: impl Iterator<Item = (usize, Token<'a>)>) -> Result<Self, ReadError> {
        let (root_name, mut last_line) = (self.name, self.line);
        let (mut open, mut around) = (self, Vec::new());
        for (line, token) in tokens {
            last_line = line;
            match token {
                Token::Broken(cause) => return Err(ReadError::at(line, cause)),
                Token::Text(text) if open.text.is_empty() => open.text = text,
                Token::Text(text) => open.text.to_mut().push_str(&text),
                Token::Open(element, true) => open.children.push(Self::new(line, element)),
                Token::Open(..) if around.len() >= MAX_DEPTH => return Err(too_deep(line)),
                Token::Open(element, _) => {
                    around.push(std::mem::replace(&mut open, Self::new(line, element)))
                }
                Token::Close(name) if open.is(name) => match around.pop() {
                    Some(parent) => {
                        let child = std::mem::replace(&mut open, parent);
                        open.children.push(child);
                    }
                    None => return Ok(open),
                },
                Token::Close(name) if name.eq_ignore_ascii_case(root_name) => {
                    return Err(open.error(format!("<{}> is never closed", excerpt(open.name))));
                }
                Token::Close(_) => {}
            }
        }
        let start = around.first().unwrap_or(&open).line;
        Err(ReadError::at(last_line, format!("the flame from line {start} is cut off: it has no </flame>")))
    }

    pub fn error(&self, cause: impl std::fmt::Display) -> ReadError {
        ReadError::at(self.line, cause)
    }

    /// Its attributes, in order.
    pub fn values(&self) -> impl Iterator<Item = Value<'_>> {
        self.attributes.iter().map(|(name, text)| Value { line: self.line, name, text })
    }

    pub fn value(&self, name: &str) -> Option<Value<'_>> {
        self.values().filter(|value| value.name == name).last()
    }
}

/// An attribute, which can say what is wrong with it.
#[derive(Clone, Copy)]
pub struct Value<'a> {
    line: usize,
    pub name: &'a str,
    pub text: &'a str,
}

impl Value<'_> {
    pub fn error(self, wanted: &str) -> ReadError {
        let (name, text) = (excerpt(self.name), excerpt(self.text));
        let hint =
            if self.text.trim().contains('\n') { "; a line break may have split a number" } else { "" };
        ReadError::at(self.line, format!("{name}=\"{text}\" is not {wanted}{hint}"))
    }

    pub fn number(self) -> Result<f64, ReadError> {
        parse_number(self.text.trim()).ok_or_else(|| self.error("a number"))
    }

    /// Written as `1` or `1.0`.
    pub fn whole<T: TryFrom<i64>>(self) -> Result<T, ReadError> {
        let whole = Some(self.number()?).filter(|number| number.fract() == 0.0);
        whole
            .and_then(|number| T::try_from(number as i64).ok())
            .ok_or_else(|| self.error("a whole number in range"))
    }

    pub fn list(self) -> Result<Vec<f64>, ReadError> {
        let numbers = self.text.split_ascii_whitespace().map(parse_number);
        numbers.collect::<Option<_>>().ok_or_else(|| self.error("a list of numbers"))
    }

    pub fn numbers<const N: usize>(self) -> Result<[f64; N], ReadError> {
        let mut words = self.text.split_ascii_whitespace();
        let mut numbers = [0.0; N];
        let read =
            numbers.iter_mut().try_for_each(|slot| parse_number(words.next()?).map(|number| *slot = number));
        read.filter(|()| words.next().is_none())
            .map(|()| numbers)
            .ok_or_else(|| self.error(&format!("{N} numbers")))
    }

    /// As in flam3, an unknown choice is only remarked on.
    pub fn choice<T: Copy>(self, named: &[(&str, T)], remarks: &mut Vec<String>) -> T {
        let found = named.iter().find(|(name, _)| name.eq_ignore_ascii_case(self.text.trim()));
        found.map_or_else(
            || {
                let hint = suggestion(self.text, named.iter().map(|(name, _)| *name));
                let (text, instead) = (excerpt(self.text), named[0].0);
                remarks.push(format!("{} `{text}` is unknown, so {instead} is used{hint}", self.name));
                named[0].1
            },
            |(_, choice)| *choice,
        )
    }

    pub fn kept(self) -> (String, String) {
        (self.name.to_owned(), self.text.to_owned())
    }
}

fn parse_number(word: &str) -> Option<f64> {
    // Windows prints `-1.#IND` and `-nan(ind)`.
    word.parse().ok().or_else(|| (word.contains("1.#") || word.contains("nan(")).then_some(f64::NAN))
}
