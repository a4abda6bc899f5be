//! What the old formats share: entries of the form `name { … }`, and their translation to XML.

use std::fmt::Write;

use crate::format::ReadError;
use crate::format::parsed::{Finding, Parsed};
use crate::format::text::{Lines, excerpt};
use crate::format::xml;

pub struct BracedEntry<'a> {
    pub line: usize,
    pub name: &'a str,
    pub body: &'a str,
    pub is_closed: bool,
}

/// The entries whose opening brace is not in a comment, which runs from `;` to the end of its line.
pub fn entries(text: &str) -> impl Iterator<Item = BracedEntry<'_>> {
    let (mut lines, mut rest) = (Lines::new(text), text);
    std::iter::from_fn(move || {
        loop {
            let stop = rest.find(['{', ';'])?;
            let (before, after) = (&rest[..stop], &rest[stop + 1..]);
            if rest[stop..].starts_with(';') {
                rest = after.split_once('\n')?.1;
                continue;
            }
            let line = lines.at(text.len() - after.len());
            let name = before.trim_end().rsplit('\n').next().unwrap_or_default().trim();
            let closed = after.split_once('}');
            let body;
            (body, rest) = closed.unwrap_or((after, ""));
            return Some(BracedEntry { line, name, body, is_closed: closed.is_some() });
        }
    })
}

/// Adds the flame that `translate` makes of each entry. `program` is the one whose format this is.
pub fn read_entries(
    text: &str,
    program: &str,
    flames: &mut Parsed,
    translate: fn(&BracedEntry) -> Result<Draft, String>,
) {
    for entry in entries(text).filter(|entry| !entry.name.eq_ignore_ascii_case("comment")) {
        if flames.is_hopeless() {
            break;
        }
        entry.add(program, flames, || translate(&entry));
    }
}

impl BracedEntry<'_> {
    /// Adds the flame that `translate` makes of it, or the reason why there is none.
    pub fn add(&self, program: &str, flames: &mut Parsed, translate: impl FnOnce() -> Result<Draft, String>) {
        let draft = if self.is_closed { translate() } else { Err("is cut off".into()) };
        let title =
            if self.name.is_empty() { "the entry".into() } else { format!("\"{}\"", excerpt(self.name)) };
        let error = |cause| ReadError::at(self.line, format!("{title}, in {program}'s format, {cause}"));
        let draft = match draft {
            Ok(draft) => draft,
            Err(cause) => return flames.fail(error(cause)),
        };
        let mut read = Parsed::default();
        xml::read(&format!("<flame{}>{}</flame>", draft.settings.0, draft.children), &mut read);
        for finding in read.findings {
            match finding {
                Finding::Flame { mut genome, remarks, .. } => {
                    genome.name = self.name.replace('_', " ");
                    flames.add(self.line, *genome, if draft.is_bare { Vec::new() } else { remarks });
                }
                Finding::Damaged(error) => flames.fail(error.on_line(self.line)),
            }
        }
    }
}

/// A `<flame>` element in the making.
#[derive(Default)]
pub struct Draft {
    pub settings: Attributes,
    children: String,
    /// Whether its format has no camera or palette, so that their lack is no cause for a warning.
    pub is_bare: bool,
}

impl Draft {
    pub fn child(&mut self, name: &str, attributes: &Attributes) {
        self.children.extend(["<", name, &attributes.0, "/>"]);
    }

    pub fn colour(&mut self, index: usize, rgb: &[f64]) {
        self.child("color", Attributes::default().set("index", &[index as f64]).set("rgb", rgb));
    }
}

#[derive(Default)]
pub struct Attributes(String);

impl Attributes {
    /// Leaves out of `name` whatever would end it in XML.
    pub fn set(&mut self, name: &str, numbers: &[f64]) -> &mut Self {
        let name = name.replace(|c: char| !c.is_ascii_alphanumeric() && c != '_', "");
        let numbers = Vec::from_iter(numbers.iter().map(|number| format!("{number:?}"))).join(" ");
        if !name.is_empty() {
            // Writing to a string cannot fail.
            let _ = write!(self.0, " {name}=\"{numbers}\"");
        }
        self
    }
}
