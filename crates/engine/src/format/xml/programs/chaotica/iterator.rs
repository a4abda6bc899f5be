//! One of Chaotica's iterators as an `<xform>`.

use super::tree::{child, named, numbers, text_of};
use crate::format::ReadError;
use crate::format::xml::names::abbreviated;
use crate::format::xml::node::Node;
use crate::format::xml::tag::Tag;
use crate::genome::Affine;

/// Chaotica's names for variations, and ours.
const RENAMED: [(&str, &str); 2] = [("poincare", "poincare2"), ("fisheye", "eyefish")];

/// Variations whose formula in Chaotica differs from ours.
const DIFFERENT: [&str; 2] = ["asteria", "npolar"];

/// `holder` is an `<iterator>`, or the `<camera>` for the final xform. What `xform` already says counts.
pub fn as_xform<'a>(
    holder: &'a Node<'a>,
    mut xform: Tag,
    remarks: &mut Vec<String>,
) -> Result<String, ReadError> {
    let shader = |name| child(holder, "flam3_shader").and_then(|shader| named(shader, name));
    xform.numbers("color", &numbers(shader("palette_index"), [0.0])?);
    xform.numbers("color_speed", &numbers(shader("blend_speed"), [0.5])?);
    xform.numbers("opacity", &numbers(shader("opacity"), [1.0])?);
    let selector = |name| child(holder, "weights_selector").and_then(|selector| named(selector, name));
    xform.numbers("weight", &numbers(selector("base_weight").or(selector("Base weight")), [1.0])?);
    let factors = selector("per_iterator_weights")
        .iter()
        .flat_map(|it| &it.children)
        .map(|it| numbers(Some(it), [1.0]))
        .collect::<Result<Vec<_>, _>>()?;
    xform.numbers("chaos", factors.as_flattened());

    let transform = child(holder, "flam3_transform").unwrap_or(holder);
    let mut stems = Vec::new();
    for prefix in ["pre_", "", "post_"] {
        for (name, node) in uses(transform, &format!("{prefix}transforms")) {
            if DIFFERENT.contains(&name.as_str()) {
                let remark = format!("{name} is drawn by Apophysis's formula, not Chaotica's");
                remarks.extend((!remarks.contains(&remark)).then_some(remark));
            }
            add(&mut xform, prefix, &name, node, &mut stems)?;
        }
    }
    xform.numbers("coefs", &affine(named(transform, "Pre affine"))?.coefs());
    xform.numbers("post", &affine(named(transform, "Post affine"))?.coefs());
    Ok(xform.around(""))
}

/// The variations of one group, each with its name in lower case.
fn uses<'a>(transform: &'a Node<'a>, group: &str) -> Vec<(String, &'a Node<'a>)> {
    let name = |node: &'a Node<'a>| {
        let name = named(node, "variation_name").or(named(node, "type_name"))?;
        Some((text_of(name).to_ascii_lowercase(), node))
    };
    named(transform, group).iter().flat_map(|group| &group.children).filter_map(name).collect()
}

fn add(
    xform: &mut Tag,
    prefix: &str,
    name: &str,
    node: &Node,
    stems: &mut Vec<String>,
) -> Result<(), ReadError> {
    let bare = name.strip_prefix(prefix).unwrap_or(name);
    let ours = RENAMED.iter().find(|(theirs, _)| *theirs == bare).map_or(bare, |(_, ours)| ours);
    let stem = unique(format!("{prefix}{ours}"), stems);
    let params = child(node, "params");
    xform.numbers(&stem, &numbers(params.and_then(|params| named(params, name)), [1.0])?);
    for param in params.iter().flat_map(|params| &params.children) {
        let full = param.get("name").unwrap_or(name).to_ascii_lowercase();
        if full != name {
            let short = [name, bare]
                .iter()
                .find_map(|own| full.strip_prefix(own)?.strip_prefix('_'))
                .or_else(|| unabbreviated(&full))
                .or_else(|| unabbreviated(full.strip_prefix(prefix)?))
                .unwrap_or(&full);
            let [value] = numbers(Some(param), [0.0])?;
            // Chaotica's variations set no colour.
            let value = if short == "mul_c" { 0.0 } else { value };
            xform.numbers(&format!("{stem}_{short}"), &[value]);
        }
    }
    Ok(())
}

/// `power`, for a parameter such as `post_scrop_power` that starts with a plugin's short name.
fn unabbreviated(name: &str) -> Option<&str> {
    name.match_indices('_').take(3).find_map(|(at, _)| abbreviated(&name[..at]).map(|_| &name[at + 1..]))
}

/// A second use of a name gets a number.
fn unique(name: String, used: &mut Vec<String>) -> String {
    let repeats = used.iter().filter(|&earlier| *earlier == name).count();
    used.push(name.clone());
    if repeats == 0 { name } else { format!("{name}.{repeats}") }
}

/// Each axis is given by its angle in degrees and its length.
fn affine(node: Option<&Node>) -> Result<Affine, ReadError> {
    let part = |name| node.and_then(|node| named(node, name));
    let axis = |angle, length, default| {
        let ([degrees], [length]) = (numbers(part(angle), [default])?, numbers(part(length), [1.0])?);
        let [cos, sin, ..] = Affine::turn(degrees, [0, 1]).coefs();
        Ok::<_, ReadError>([length * cos, length * sin])
    };
    let ([xx, xy], [yx, yy]) =
        (axis("x_axis_angle", "x_axis_length", 0.0)?, axis("y_axis_angle", "y_axis_length", 90.0)?);
    let [x, y] = numbers(part("offset"), [0.0; 2])?;
    Ok(Affine::from_coefs([xx, xy, yx, yy, x, y]))
}
