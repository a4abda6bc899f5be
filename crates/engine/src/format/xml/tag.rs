//! Builds well-formed XML elements.

use std::collections::HashSet;

use super::node::{Node, single};
use crate::format::text::{escape, number};

/// An element that is only kept, made well-formed.
pub fn element(node: &Node) -> String {
    let mut text = String::new();
    append(node, &mut text);
    text
}

/// RON is edited by hand, so this may no longer be XML. Then it is kept as a note.
pub fn kept_element(text: &str) -> String {
    single(text).map_or_else(|| Tag::new("edit").around(&escape(text)), |node| element(&node))
}

fn append(node: &Node, text: &mut String) {
    let mut tag = Tag::new(node.name);
    for value in node.values() {
        tag.text(value.name, value.text);
    }
    if node.children.is_empty() && node.text.is_empty() {
        return text.push_str(&tag.around(""));
    }
    text.extend(["<", &tag.name, &tag.attributes, ">"]);
    text.push_str(&node.text.trim().lines().map(escape).collect::<Vec<_>>().join("\n"));
    node.children.iter().for_each(|child| append(child, text));
    text.extend(["</", &tag.name, ">"]);
}

pub struct Tag {
    name: String,
    attributes: String,
    /// XML allows each name once; the first counts.
    used: HashSet<String>,
}

impl Tag {
    pub fn new(name: &str) -> Self {
        Self { name: legal_name(name), attributes: String::new(), used: HashSet::new() }
    }

    pub fn text(&mut self, name: &str, value: &str) -> &mut Self {
        let name = legal_name(name);
        if !self.used.contains(&name) {
            self.attributes.extend([" ", &name, "=\"", &escape(value), "\""]);
            self.used.insert(name);
        }
        self
    }

    pub fn text_if_any(&mut self, name: &str, value: &str) -> &mut Self {
        if value.is_empty() { self } else { self.text(name, value) }
    }

    pub fn numbers(&mut self, name: &str, values: &[f64]) -> &mut Self {
        // flam3 takes a number too small to be normal for an error.
        let word = |&value: &f64| number(if value.is_subnormal() { 0.0 } else { value });
        self.text(name, &values.iter().map(word).collect::<Vec<_>>().join(" "))
    }

    /// One attribute for each number.
    pub fn each<const N: usize>(&mut self, names: [&str; N], values: [f64; N]) -> &mut Self {
        names.into_iter().zip(values).fold(self, |tag, (name, value)| tag.numbers(name, &[value]))
    }

    pub fn numbers_if_any(&mut self, name: &str, values: &[f64]) -> &mut Self {
        if values.iter().all(|&value| value == 0.0) { self } else { self.numbers(name, values) }
    }

    pub fn choice<T: PartialEq>(&mut self, name: &str, named: &[(&str, T)], chosen: T) -> &mut Self {
        self.text(name, named.iter().find(|(_, choice)| *choice == chosen).map_or("", |(name, _)| name))
    }

    pub fn kept(&mut self, attributes: &[(String, String)]) -> &mut Self {
        attributes.iter().fold(self, |tag, (name, value)| tag.text(name, value))
    }

    pub fn around(&self, inside: &str) -> String {
        let Self { name, attributes, .. } = self;
        if inside.is_empty() {
            format!("<{name}{attributes}/>")
        } else {
            format!("<{name}{attributes}>{inside}</{name}>")
        }
    }
}

/// JWildfire's `bubble#1#` becomes `bubble.1`; anything else that XML forbids, an underscore.
fn legal_name(name: &str) -> String {
    let name = name.replacen('#', ".", 1).replace('#', "");
    let name = name.replace(|c: char| !c.is_ascii_alphanumeric() && !"-._".contains(c), "_");
    if name.starts_with(|c: char| c.is_ascii_alphabetic() || c == '_') { name } else { format!("_{name}") }
}
