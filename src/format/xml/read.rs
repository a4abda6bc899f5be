//! Finds the flames in a file.

use super::flame;
use super::node::Node;
use super::scan::{Element, Scanner, Token};
use crate::format::ReadError;
use crate::format::parsed::Parsed;
use crate::format::text::excerpt;

pub fn read(text: &str, flames: &mut Parsed) {
    let mut tokens = Scanner::new(text).peekable();
    // A short tag stands for many xforms; this keeps them in proportion to the file.
    let mut symmetry_budget = 100_000 + text.len() / 8;
    let (mut skipping, mut has_flames, mut wrapper) = (false, false, None);
    while let Some((line, token)) = tokens.next().filter(|_| !flames.is_hopeless()) {
        let fault = match token {
            Token::Open(element, closed) if is_flame(&element) => {
                let root = Node::new(line, element);
                let inside = std::iter::from_fn(|| {
                    tokens.next_if(|(_, token)| !matches!(token, Token::Open(next, _) if is_flame(next)))
                });
                let root = if closed { Ok(root) } else { root.fill(inside) };
                (skipping, has_flames) = (root.is_err(), true);
                match root.and_then(|root| flame::read(&root, &mut symmetry_budget)) {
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

fn is_flame(element: &Element) -> bool {
    element.is("flame") || element.is("jwf-flame")
}
