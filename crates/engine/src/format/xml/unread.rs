//! The attributes of an element that no part of the reader has taken yet.

use super::node::{Node, Value};
use crate::format::ReadError;

pub struct Unread<'a>(Vec<Value<'a>>);

impl<'a> Unread<'a> {
    pub fn new(node: &'a Node) -> Self {
        Self(node.values().collect())
    }

    /// The last attribute with one of these names, which stays unread.
    pub fn peek(&self, names: &[&str]) -> Option<Value<'a>> {
        self.0.iter().rfind(|value| names.contains(&value.name)).copied()
    }

    /// Takes all the attributes with these names, and returns the last.
    pub fn take_any(&mut self, names: &[&str]) -> Option<Value<'a>> {
        let last = self.peek(names)?;
        self.0.retain(|value| !names.contains(&value.name));
        Some(last)
    }

    pub fn take(&mut self, name: &str) -> Option<Value<'a>> {
        self.take_any(&[name])
    }

    pub fn number(&mut self, name: &str, default: f64) -> Result<f64, ReadError> {
        self.take(name).map_or(Ok(default), Value::number)
    }

    /// The numbers of several attributes with one default.
    pub fn each<const N: usize>(&mut self, names: [&str; N], default: f64) -> Result<[f64; N], ReadError> {
        let mut numbers = [default; N];
        for (number, name) in numbers.iter_mut().zip(names) {
            *number = self.number(name, default)?;
        }
        Ok(numbers)
    }

    /// Red, green and blue from 0 to 1; black if it is missing.
    pub fn colour(&mut self, name: &str) -> Result<[f64; 3], ReadError> {
        Ok(self.take(name).map_or(Ok([0.0; 3]), Value::numbers)?.map(|part| part.clamp(0.0, 1.0)))
    }

    pub fn rest(self) -> Vec<Value<'a>> {
        self.0
    }
}
