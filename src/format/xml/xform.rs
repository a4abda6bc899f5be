//! `<xform>` and `<motion>` elements.

use super::node::Node;
use super::{tag, variations, write_xform};
use crate::format::ReadError;
use crate::genome::{Affine, Motion, Variation, Wave, Xform};

/// `index` is its place in the flame, which gives flam3's default colour.
pub fn read(node: &Node, index: usize, remarks: &mut Vec<String>) -> Result<Xform, ReadError> {
    let mut xform = Xform { weight: 0.0, colour: vec![(index % 2) as f64], ..Xform::default() };
    let mut rest = Vec::new();
    for value in node.values() {
        match value.name {
            "weight" => xform.weight = value.number()?,
            // Old files have a second number, which was never drawn.
            "color" => match value.list()?[..] {
                [colour] | [colour, _] => xform.colour[0] = colour,
                _ => return Err(value.error("a number")),
            },
            "color_speed" => xform.colour_speed = value.number()?,
            "symmetry" => {
                xform.colour_speed = (1.0 - value.number()?) / 2.0;
                xform.animate = value.number()? <= 0.0;
            }
            "animate" => xform.animate = value.number()? != 0.0,
            "opacity" => xform.opacity = value.number()?,
            "plotmode" if value.text == "off" => xform.opacity = 0.0,
            "plotmode" | "enabled" => {}
            "coefs" => xform.affine = Affine::from_coefs(value.numbers()?),
            "post" => xform.post = Affine::from_coefs(value.numbers()?),
            "chaos" => xform.xaos = value.list()?,
            _ => rest.push(value),
        }
    }
    if xform.xaos.iter().all(|&factor| factor == 1.0) {
        xform.xaos = Vec::new();
    }
    for child in &node.children {
        if child.is("motion") {
            xform.motions.push(motion(child, &mut xform.foreign.elements, remarks)?);
        } else if child.is("xform") {
            return Err(node.error("<xform> is not closed before the next one"));
        } else {
            xform.foreign.elements.push(tag::element(child));
        }
    }
    let found = variations::read(&rest, |kind| Variation::new(kind, 0.0))?;
    // One of no weight still holds the parameters that a motion starts from.
    let moved: Vec<_> = xform.motions.iter().flat_map(|motion| &motion.variations).map(|v| v.kind).collect();
    let used = found.uses.into_iter().filter(|(v, _)| v.weight != 0.0 || moved.contains(&v.kind));
    let (used, spellings): (Vec<_>, Vec<_>) = used.unzip();
    let stems = variations::stems(&used).into_iter().zip(spellings);
    xform.foreign.spellings = stems.filter_map(|(stem, spelling)| Some((stem, spelling?))).collect();
    (xform.variations, xform.foreign.attributes) = (used, found.unknown);
    Ok(xform)
}

/// What cannot be moved here goes to `kept`, as a motion of its own.
fn motion(node: &Node, kept: &mut Vec<String>, remarks: &mut Vec<String>) -> Result<Motion, ReadError> {
    let mut motion = Motion::default();
    let mut rest = Vec::new();
    for value in node.values() {
        match value.name {
            "motion_frequency" => motion.frequency = value.whole()?,
            "motion_function" => motion.wave = value.choice(&Wave::NAMED, remarks),
            "weight" => motion.weight = value.number()?,
            "color" => motion.colour = value.number()?,
            "color_speed" => motion.colour_speed = value.number()?,
            "symmetry" => motion.colour_speed = (1.0 - value.number()?) / 2.0,
            "opacity" => motion.opacity = value.number()?,
            "coefs" => motion.affine = value.numbers()?,
            "post" => motion.post = value.numbers()?,
            "animate" => {}
            _ => rest.push(value),
        }
    }
    let found = variations::read(&rest, Motion::still)?;
    motion.variations = found.uses.into_iter().map(|(variation, _)| variation).collect();
    if !found.unknown.is_empty() {
        kept.push(write_xform::unused_motion(&motion, &found.unknown));
    }
    Ok(motion)
}
