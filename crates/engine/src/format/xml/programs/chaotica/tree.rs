//! Chaotica's values: elements such as `<real name="brightness">4</real>`, and curves of them.

use crate::format::ReadError;
use crate::format::text::excerpt;
use crate::format::xml::node::Node;

/// The first child with this tag.
pub fn child<'a>(node: &'a Node<'a>, tag: &str) -> Option<&'a Node<'a>> {
    node.children.iter().find(|child| child.is(tag))
}

/// The first child with this `name` attribute.
pub fn named<'a>(node: &'a Node<'a>, name: &str) -> Option<&'a Node<'a>> {
    node.children.iter().find(|child| child.get("name").is_some_and(|own| own.eq_ignore_ascii_case(name)))
}

/// The text of a value or of a table. Of an animated value, that is all its keys.
pub fn text_of<'a>(node: &'a Node<'a>) -> &'a str {
    let holder = child(node, "curve").and_then(|curve| named(curve, "values")).unwrap_or(node);
    child(holder, "values").unwrap_or(holder).text.trim()
}

pub fn list(node: &Node) -> Result<Vec<f64>, ReadError> {
    let parse = |word: &str| word.parse().ok().filter(|value: &f64| value.is_finite());
    text_of(node).split_whitespace().map(parse).collect::<Option<_>>().ok_or_else(|| not_numbers(node))
}

/// The first `N` numbers, which of an animated value are its first key; `default` if there is no node.
pub fn numbers<const N: usize>(node: Option<&Node>, default: [f64; N]) -> Result<[f64; N], ReadError> {
    let Some(node) = node else { return Ok(default) };
    list(node)?.first_chunk().copied().ok_or_else(|| not_numbers(node))
}

fn not_numbers(node: &Node) -> ReadError {
    let name = node.get("name").unwrap_or(node.name);
    node.error(format!(
        "{} is \"{}\", which lacks the numbers it needs",
        excerpt(name),
        excerpt(text_of(node))
    ))
}

/// The knots of a curve, with x rising. Older files do not name its two tables.
pub fn curve(node: &Node) -> Result<Vec<[f64; 2]>, ReadError> {
    let table = |name, place| {
        let unnamed = || node.children.iter().filter(|child| child.is("table")).nth(place);
        named(node, name).or_else(unnamed).map_or(Ok(Vec::new()), list)
    };
    let mut knots: Vec<_> =
        table("knots", 0)?.into_iter().zip(table("values", 1)?).map(<[f64; 2]>::from).collect();
    knots.sort_by(|one, other| one[0].total_cmp(&other[0]));
    knots.dedup_by_key(|knot| knot[0]);
    Ok(knots)
}
