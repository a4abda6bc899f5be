//! An element that is built instead of read.

use std::borrow::Cow;

use crate::format::xml::node::Node;
use crate::format::xml::scan::Element;

/// An element of the `<flame>`, which owns the names of its attributes.
pub struct Restated<'a> {
    line: usize,
    name: &'static str,
    attributes: Vec<(Cow<'a, str>, Cow<'a, str>)>,
    pub children: Vec<Self>,
}

impl<'a> Restated<'a> {
    pub fn new(line: usize, name: &'static str) -> Self {
        Self { line, name, attributes: Vec::new(), children: Vec::new() }
    }

    pub fn set(&mut self, name: impl Into<Cow<'a, str>>, value: impl Into<Cow<'a, str>>) {
        self.attributes.push((name.into(), value.into()));
    }

    pub fn node(&self) -> Node<'_> {
        let attributes = self.attributes.iter().map(|(name, value)| (&**name, Cow::Borrowed(&**value)));
        let mut node = Node::new(self.line, Element { name: self.name, attributes: attributes.collect() });
        node.children = self.children.iter().map(Self::node).collect();
        node
    }
}
