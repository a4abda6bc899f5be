//! `<xform>` and `<motion>` elements.

use super::node::{Node, Value};
use super::programs::{Feature, HasDialect};
use super::rules::Rules;
use super::{planes, stages, tag, variations, write_xform};
use crate::format::ReadError;
use crate::genome::{Colouring, Motion, Wave, Xform};
use crate::variation::Effects;

#[derive(Clone, Copy, PartialEq, Eq)]
enum ColourType {
    Unset,
    Diffusion,
    None,
    Cyclic,
    Distance,
    Target,
    PaletteTarget,
}

const COLOUR_TYPES: [(&str, ColourType); 7] = [
    ("UNSET", ColourType::Unset),
    ("DIFFUSION", ColourType::Diffusion),
    ("NONE", ColourType::None),
    ("CYCLIC", ColourType::Cyclic),
    ("DISTANCE", ColourType::Distance),
    ("TARGET", ColourType::Target),
    ("TARGETG", ColourType::PaletteTarget),
];

/// `index` is its place in the flame, which gives flam3's default colour.
pub fn read(node: &Node, index: usize, rules: Rules, remarks: &mut Vec<String>) -> Result<Xform, ReadError> {
    let is_final = !node.is("xform");
    let colour = if rules.has(Feature::ColourTypes) { 0.0 } else { (index % 2) as f64 };
    let mut xform = Xform { weight: 0.0, colour: vec![colour], ..Xform::default() };
    let (mut affine, mut post, mut rest) = ([planes::IDENTITY; 3], [planes::IDENTITY; 3], Vec::new());
    for value in node.values() {
        match value.name {
            "weight" => xform.weight = value.number()?,
            // Old files have a second number, which was never drawn.
            "color" => match value.list()?[..] {
                [colour] | [colour, _] => xform.colour[0] = colour,
                _ => return Err(value.error("a number")),
            },
            name if rules.program.dialect().ignores.contains(&name) => {}
            "color_speed" => xform.colour_speed = value.number()?,
            "symmetry" => {
                xform.colour_speed = (1.0 - symmetry(value, rules)?) / 2.0;
                xform.animate = value.number()? <= 0.0;
            }
            "var_color" => xform.direct_colour = value.number()?,
            "animate" => xform.animate = value.number()? != 0.0,
            "opacity" if is_final && !rules.has(Feature::FinalOpacity) => {}
            "opacity" if is_final => xform.opacity = value.number()?,
            "opacity" => xform.opacity = rules.opacity(value.number()?),
            "plotmode" if value.text == "off" => xform.opacity = 0.0,
            "plotmode" | "enabled" | "color_type" | "targetcolor" => {}
            "coefs" => affine[0] = value.numbers()?,
            "yzCoefs" => affine[1] = value.numbers()?,
            "zxCoefs" => affine[2] = value.numbers()?,
            "post" => post[0] = value.numbers()?,
            "yzPost" => post[1] = value.numbers()?,
            "zxPost" => post[2] = value.numbers()?,
            "chaos" => xform.xaos = value.list()?,
            _ => rest.push(value),
        }
    }
    (xform.affine, xform.post) = (planes::joined(affine), planes::joined(post));
    if xform.xaos.iter().all(|&factor| factor == 1.0) {
        xform.xaos = Vec::new();
    }
    for child in &node.children {
        if child.is("motion") {
            xform.motions.push(motion(child, rules, &mut xform.foreign.elements, remarks)?);
        } else if child.is("xform") {
            return Err(node.error("<xform> is not closed before the next one"));
        } else {
            xform.foreign.elements.push(tag::element(child));
        }
    }
    let mut found = variations::read(&rest, rules)?;
    // One of no weight still holds the parameters that a motion starts from.
    let moved: Vec<_> = xform.motions.iter().flat_map(|motion| &motion.variations).map(|v| v.kind).collect();
    found.uses.retain(|each| each.variation.weight != 0.0 || moved.contains(&each.variation.kind));
    (xform.variations, xform.foreign.attributes) = (stages::arranged(found.uses, rules), found.unknown);
    set_colouring(&mut xform, node, rules, remarks)?;
    Ok(xform)
}

fn symmetry(value: Value, rules: Rules) -> Result<f64, ReadError> {
    let number = value.number()?;
    Ok(if rules.has(Feature::ColourTypes) { number.clamp(-1.0, 1.0) } else { number })
}

/// JWildfire's `color_type`, in which `symmetry` has other meanings than the colour's speed.
fn set_colouring(
    xform: &mut Xform,
    node: &Node,
    rules: Rules,
    remarks: &mut Vec<String>,
) -> Result<(), ReadError> {
    let amount = node.value("symmetry").map_or(Ok(0.0), |value| symmetry(value, rules))?;
    let colour_type = match node.value("color_type").map(|value| value.choice(&COLOUR_TYPES, remarks)) {
        None | Some(ColourType::Unset) if rules.has(Feature::ColourTypes) && !node.is("xform") => {
            ColourType::None
        }
        chosen => chosen.unwrap_or(ColourType::Unset),
    };
    match colour_type {
        ColourType::Unset | ColourType::Diffusion => {}
        ColourType::None => {
            (xform.colour, xform.colour_speed) = (Vec::new(), 0.0);
            // The index that a variation sets is not looked up, and a final xform does not pass it on.
            if !node.is("xform") && xform.has_effect(Effects::WRITES_COLOUR) {
                xform.direct_colour = 0.0;
            }
        }
        ColourType::Cyclic => xform.colouring = Colouring::Cycle(amount),
        ColourType::Distance => xform.colouring = Colouring::Distance(1.0 + amount),
        ColourType::Target => {
            xform.colouring =
                Colouring::Target(node.value("targetcolor").map_or(Ok([0.0; 3]), Value::numbers)?);
        }
        ColourType::PaletteTarget => xform.colouring = Colouring::PaletteTarget,
    }
    Ok(())
}

/// What cannot be moved here goes to `kept`, as a motion of its own.
fn motion(
    node: &Node,
    rules: Rules,
    kept: &mut Vec<String>,
    remarks: &mut Vec<String>,
) -> Result<Motion, ReadError> {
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
    let found = variations::read_amounts(&rest, rules)?;
    motion.variations = found.uses.into_iter().map(|each| each.variation).collect();
    if !found.unknown.is_empty() {
        kept.push(write_xform::unused_motion(&motion, &found.unknown));
    }
    Ok(motion)
}
