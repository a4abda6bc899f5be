//! Finds the flames in a file.

use super::node::{Node, too_deep};
use super::scan::{Element, MAX_DEPTH, Scanner, Token, VOID_TAGS};
use super::{colours, flame, spelling};
use crate::format::ReadError;
use crate::format::parsed::Parsed;
use crate::format::text::excerpt;
use crate::genome::{Genome, Palette};

pub fn read(text: &str, flames: &mut Parsed) {
    let mut tokens = Scanner::new(text).peekable();
    // A short tag stands for many xforms; this keeps them in proportion to the file.
    let mut symmetry_budget = 100_000 + text.len() / 8;
    let (mut skipping, mut has_flames, mut wrapper) = (false, false, None);
    let mut depth = 0usize;
    while let Some((line, token)) = tokens.next().filter(|_| !flames.is_hopeless()) {
        match &token {
            Token::Open(element, false) if !is_flame(element) && nests(element.name) => depth += 1,
            Token::Close(name) if nests(name) => depth = depth.saturating_sub(1),
            _ => {}
        }
        // The rest of a damaged flame has been reported already.
        if skipping {
            depth = 0;
        } else if depth > MAX_DEPTH {
            flames.fail(too_deep(line));
            break;
        }
        let fault = match token {
            Token::Open(element, closed) if is_flame(&element) => {
                let root = Node::new(line, element);
                let inside = std::iter::from_fn(|| {
                    tokens.next_if(|(_, token)| !matches!(token, Token::Open(next, _) if is_flame(next)))
                });
                let root = if closed { Ok(root) } else { root.fill(inside) };
                (skipping, has_flames) = (root.is_err(), true);
                match root.and_then(|root| genome(root, &mut symmetry_budget)) {
                    Ok((genome, remarks)) => flames.add(line, genome, remarks),
                    Err(error) => flames.fail(error),
                }
                continue;
            }
            Token::Open(element, _) if element.is("xform") => "an xform stands outside any flame".into(),
            Token::Broken(cause) => cause,
            Token::Open(element, false) if !has_flames => {
                wrapper.get_or_insert((line, element.name));
                continue;
            }
            Token::Close(_) if has_flames => {
                wrapper = None;
                continue;
            }
            _ => continue,
        };
        if !std::mem::replace(&mut skipping, true) {
            flames.fail(ReadError::at(line, fault));
        }
    }
    if !has_flames && !text.contains("<flame") {
        *flames = Parsed::default();
    } else if let Some((line, name)) = wrapper.filter(|_| !flames.has_errors()) {
        flames.warn(format!("line {line}: <{}> is never closed, so the file may be cut off", excerpt(name)));
    }
}

/// The palette of the `<color>` elements in a text that holds no flame.
pub fn read_colours(text: &str) -> Result<Palette, ReadError> {
    let mut holder = Node::new(1, Element { name: "palette", attributes: Vec::new() });
    for (line, token) in Scanner::new(text) {
        match token {
            Token::Broken(cause) => return Err(ReadError::at(line, cause)),
            Token::Open(element, _)
                if element.is("color") && element.get("rgb").or(element.get("rgba")).is_some() =>
            {
                holder.children.push(Node::new(line, element));
            }
            _ => {}
        }
    }
    if holder.children.is_empty() {
        return Err(ReadError::new("there is no palette in it: no <color> has an rgb"));
    }
    colours::read(&holder, &holder, &mut Vec::new())
}

fn genome(mut root: Node, symmetry_budget: &mut usize) -> Result<(Genome, Vec<String>), ReadError> {
    if root.text.contains("=\"") {
        return Err(root.error("a setting stands outside its tag; is there a stray `>` before it?"));
    }
    let mut remarks = spelling::correct(&mut root);
    let (genome, others) = flame::read(&root, symmetry_budget)?;
    remarks.extend(others);
    Ok((genome, remarks))
}

fn nests(name: &str) -> bool {
    !VOID_TAGS.iter().any(|void| void.eq_ignore_ascii_case(name))
}

fn is_flame(element: &Element) -> bool {
    element.is("flame") || element.is("jwf-flame")
}
