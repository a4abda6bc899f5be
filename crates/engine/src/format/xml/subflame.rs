//! JWildfire's `subflame_wf`, whose inner flame is XML in an attribute, in hex.

use super::node::{Node, single};
use super::programs::HasDialect;
use crate::format::ReadError;
use crate::format::text::{decode, number};
use crate::genome::{Camera, Genome, Layer, Subflame, SubflameColouring, Turn, Xform};
use crate::variation::Program;

const NAME: &str = "subflame_wf";

/// In the order of `color_mode`, which starts at -2.
const COLOUR_MODES: [SubflameColouring; 7] = {
    use SubflameColouring::*;
    [Flame, Off, Direct, Red, Green, Blue, Brightness]
};

/// An inner flame's z may show in the flame around it, so it is read and written as if its camera saw depth.
pub fn tilted_camera() -> Camera {
    Camera { turns: vec![Turn { axes: [1, 2], degrees: 30.0 }], ..Camera::default() }
}

/// Moves the subflames of `node` from the xform's kept attributes into it. One that cannot be drawn stays there.
pub fn read(
    xform: &mut Xform,
    node: &Node,
    remarks: &mut Vec<String>,
    mut read_inner: impl FnMut(&Node, &mut Vec<String>) -> Result<Layer, ReadError>,
) {
    let is_stem =
        |name: &&str| name.trim_end_matches(|c: char| c.is_ascii_digit() || "#.".contains(c)) == NAME;
    for stem in node.values().map(|value| value.name).filter(is_stem) {
        let start = format!("{stem}_");
        let is_unread = xform.foreign.attributes.iter().any(|(name, _)| name == stem);
        match is_unread.then(|| one(node, &start, |inner| read_inner(inner, remarks))) {
            Some(Ok(Some(subflame))) => {
                xform.subflames.push(subflame);
                xform.foreign.attributes.retain(|(name, _)| name != stem && !name.starts_with(&start));
            }
            Some(Err(error)) => remarks.push(format!("the flame in {NAME} cannot be read ({error})")),
            _ => {}
        }
    }
}

/// `None` if its flame is elsewhere, or it is moved to another stage. JWildfire does not use its weight.
fn one(
    node: &Node,
    start: &str,
    read_inner: impl FnOnce(&Node) -> Result<Layer, ReadError>,
) -> Result<Option<Subflame>, ReadError> {
    let value = |name: &str| node.value(&format!("{start}{name}"));
    let number = |name, default| value(name).map_or(Ok(default), |it| it.number());
    let Some(hex) = value("flame") else { return Ok(None) };
    if number("fx_priority", 0.0)? != 0.0 || number("flame_is_sequence", 0.0)? == 1.0 {
        return Ok(None);
    }

    // Find the first flame in the text.
    let digits = hex.text.chars().filter(|c| !c.is_whitespace()).map(|digit| digit.to_digit(16));
    let digits: Vec<u32> = digits.collect::<Option<_>>().ok_or_else(|| hex.error("hex"))?;
    let bytes = Vec::from_iter(digits.as_chunks().0.iter().map(|[high, low]| (high * 16 + low) as u8));
    let text = decode(&bytes);
    let first = ["<flame ", "<jwf-flame "].iter().filter_map(|tag| text.find(tag)).min();
    let mut flame = first.and_then(|at| single(&text[at..])).ok_or_else(|| hex.error("a whole flame"))?;
    as_jwildfire_reads_it(&mut flame);

    let mode = number("color_mode", -1.0)?.round() + 2.0;
    // A final xform with no colour type does not show the index that it is given.
    let is_unseen =
        !node.is("xform") && matches!(node.get("color_type"), None | Some("NONE" | "UNSET")) && mode > 0.0;
    Ok(Some(Subflame {
        scale: number("scale", 1.0)?,
        angle: number("angle", 0.0)?,
        offset: [number("offset_x", 0.0)?, number("offset_y", 0.0)?, number("offset_z", 0.0)?],
        colour_to_z: number("colorscale_z", 0.0)?,
        colouring: if is_unseen { SubflameColouring::Off } else { COLOUR_MODES[(mode as usize).min(6)] },
        ..Subflame::of(read_inner(&flame)?)
    }))
}

/// An inner flame follows JWildfire's rules whoever saved it, but its final xforms blend colour by default.
fn as_jwildfire_reads_it(node: &mut Node) {
    if node.is("finalxform") && matches!(node.get("color_type"), None | Some("UNSET")) {
        node.element.attributes.push(("color_type", "DIFFUSION".into()));
    } else if node.is("flame") {
        node.element.attributes.push(("version", Program::JWildfire.dialect().version.into()));
    }
    for child in node.children.iter_mut().filter(|child| child.is("layer") || child.is("finalxform")) {
        as_jwildfire_reads_it(child);
    }
}

/// The flame with its subflames as kept attributes. `write` gives a flame's XML.
pub fn embedded(mut genome: Genome, write: impl Fn(&Genome) -> String) -> Genome {
    let model = genome.colour_model;
    for xform in genome.xforms.iter_mut().chain(&mut genome.finals) {
        let subflames = std::mem::take(&mut xform.subflames);
        for (index, subflame) in subflames.iter().filter(|it| it.weight != 0.0).enumerate() {
            let stem = if index == 0 { NAME.into() } else { format!("{NAME}.{index}") };
            let inner = write(&Genome { camera: tilted_camera(), ..subflame.genome(model) });
            let [x, y, z] = subflame.offset.map(|part| subflame.weight * part);
            let is_coloured = subflame.colour_speed * xform.direct_colour >= 0.5;
            let colouring = if is_coloured { subflame.colouring } else { SubflameColouring::Off };
            let mode = COLOUR_MODES.iter().position(|&mode| mode == colouring).unwrap_or(0);
            let numbers = [
                ("", 1.0),
                ("_scale", subflame.weight * subflame.scale),
                ("_angle", subflame.angle),
                ("_offset_x", x),
                ("_offset_y", y),
                ("_offset_z", z),
                ("_colorscale_z", subflame.weight * subflame.colour_to_z),
                ("_color_mode", mode as f64 - 2.0),
            ];
            let kept = &mut xform.foreign.attributes;
            kept.extend(numbers.map(|(name, value)| (format!("{stem}{name}"), number(value))));
            kept.push((format!("{stem}_flame"), inner.bytes().map(|byte| format!("{byte:02X}")).collect()));
        }
    }
    genome
}
