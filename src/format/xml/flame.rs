//! A `<flame>` element as a genome.

use super::node::{Node, Value};
use super::{colours, ours, support, tag, xform};
use crate::format::ReadError;
use crate::genome::limits::{MAX_SYMMETRY, MAX_XFORMS};
use crate::genome::*;

/// Read once the rest is known, since they change or depend on other settings.
const LATER: [&str; 11] = [
    "cam_zoom",
    "angle",
    "enable_de",
    "soloxform",
    "palette",
    "hue",
    "palette_mode",
    ours::PALETTE_NAME,
    ours::STOPS,
    ours::COLOURLESS,
    ours::SYMMETRY,
];

/// The genome, with remarks on what had to be guessed.
pub fn read(flame: &Node, symmetry_budget: &mut usize) -> Result<(Genome, Vec<String>), ReadError> {
    let mut genome = Genome { sampling: Sampling::presentable(), ..Genome::new(Vec::new()) };
    let mut remarks = Vec::new();
    for value in flame.values() {
        set(&mut genome, value, &mut remarks)?;
    }
    let body = drawn_layer(flame).unwrap_or(flame);
    for child in &body.children {
        add(&mut genome, child, symmetry_budget, &mut remarks)?;
    }
    if !std::ptr::eq(body, flame) {
        let others = flame.children.iter().filter(|&child| !std::ptr::eq(child, body));
        genome.foreign.elements.extend(others.map(tag::element));
    }
    genome.palette = colours::read(flame, body, &mut remarks)?;
    adjust(&mut genome, flame)?;
    if !genome.camera.is_framed() {
        remarks.push("its center or scale is not a number, so it is framed automatically".into());
    }
    support::prune_spellings(&mut genome);
    support::fill_empty_xforms(&mut genome);
    Ok((genome, remarks))
}

/// JWildfire's layers are flames of their own, drawn over each other. The first visible one is taken.
fn drawn_layer<'a>(flame: &'a Node<'a>) -> Option<&'a Node<'a>> {
    let has_xforms = flame.children.iter().any(|child| child.is("xform"));
    let layers = flame.children.iter().filter(|child| !has_xforms && child.is("layer"));
    layers.min_by_key(|layer| layer.get("visible") == Some("0"))
}

fn set(genome: &mut Genome, value: Value, remarks: &mut Vec<String>) -> Result<(), ReadError> {
    let Genome { camera, tone, sampling, animation, lineage, .. } = genome;
    match value.name {
        "name" => genome.name = value.text.to_owned(),
        "size" => {
            let sides = value.numbers::<2>()?;
            if sides.iter().any(|&side| side < 0.0 || side.fract() != 0.0) {
                return Err(value.error("a width and a height in pixels"));
            }
            camera.size = sides.map(|side| side as u32);
        }
        "center" => camera.centre = value.numbers()?,
        "scale" => camera.scale = value.number()?,
        "rotate" => camera.rotation = value.number()?,
        "quality" => sampling.quality = value.number()?,
        "supersample" | "oversample" => sampling.supersample = value.whole()?,
        "passes" | "batches" => sampling.passes = value.whole()?,
        "filter" => sampling.filter.radius = value.number()?,
        "filter_shape" => sampling.filter.shape = value.choice(&FilterShape::NAMED, remarks),
        "estimator_radius" => sampling.estimator.radius = value.number()?,
        "estimator_minimum" => sampling.estimator.minimum = value.number()?,
        "estimator_curve" => sampling.estimator.curve = value.number()?,
        "brightness" => tone.brightness = value.number()?,
        "gamma" => tone.gamma = value.number()?,
        "gamma_threshold" => tone.gamma_threshold = value.number()?,
        "vibrancy" => tone.vibrancy = value.number()?,
        "highlight_power" => tone.highlight_power = value.number()?,
        "background" => {
            let channels = value.numbers::<3>()?;
            // In 2003 they ran to 255.
            let full = if channels.iter().any(|&channel| channel > 1.0) { 255.0 } else { 1.0 };
            tone.background = channels.map(|channel| channel / full);
        }
        "zoom" => animation.zoom = value.number()?,
        "time" => animation.time = value.number()?,
        "interpolation" => animation.interpolation = value.choice(&Interpolation::NAMED, remarks),
        "interpolation_type" | "interpolation_space" => {
            animation.interpolation_type = value.choice(&InterpolationType::NAMED, remarks);
        }
        "palette_interpolation" => {
            animation.palette_interpolation = value.choice(&PaletteInterpolation::NAMED, remarks);
        }
        "hsv_rgb_palette_blend" => animation.hsv_rgb_palette_blend = value.number()?,
        "temporal_samples" => animation.shutter.samples = value.whole()?,
        "temporal_filter_type" => animation.shutter.filter = value.choice(&TemporalFilter::NAMED, remarks),
        "temporal_filter_width" => animation.shutter.width = value.number()?,
        "temporal_filter_exp" => animation.shutter.exponent = value.number()?,
        ours::PARENTS => lineage.parents = value.text.split_whitespace().map(str::to_owned).collect(),
        ours::OPERATOR => lineage.operator = value.text.to_owned(),
        ours::FAMILY => lineage.family = value.text.to_owned(),
        ours::STYLE => lineage.style = value.text.to_owned(),
        "version" if value.text == ours::VERSION => {}
        name if LATER.contains(&name) => {}
        _ => genome.foreign.attributes.push(value.kept()),
    }
    Ok(())
}

fn add(
    genome: &mut Genome,
    child: &Node,
    budget: &mut usize,
    remarks: &mut Vec<String>,
) -> Result<(), ReadError> {
    if child.is("xform") {
        genome.xforms.push(xform::read(child, genome.xforms.len(), remarks)?);
    } else if child.is("finalxform") || child.is(ours::FURTHER_FINAL) {
        let read = xform::read(child, genome.xforms.len(), remarks)?;
        // Apophysis keeps a final xform that is switched off.
        if child.get("enabled") == Some("0") {
            genome.foreign.elements.push(tag::element(child).replace("finalxform", "disabled_final"));
        } else {
            genome.finals.push(Xform { weight: 1.0, xaos: Vec::new(), ..read });
        }
    } else if child.is("symmetry") {
        let kind = child.value("kind").ok_or_else(|| child.error("<symmetry> has no kind"))?;
        let Some(symmetry) = symmetry(kind)? else {
            remarks.push("symmetry kind 0 asks for a random symmetry, and none is used".into());
            return Ok(());
        };
        *budget = budget.checked_sub(symmetry.order as usize).ok_or_else(|| {
            child.error("the file's symmetries add too many xforms; lower their kind, or split the file")
        })?;
        genome.xforms.extend(symmetry.flam3_xforms());
    } else if !colours::is_palette(child) {
        genome.foreign.elements.push(tag::element(child));
    }
    if genome.xforms.len() + genome.finals.len() > MAX_XFORMS + 2 * MAX_SYMMETRY as usize {
        return Err(child.error(format!("the flame has over {MAX_XFORMS} xforms; remove some")));
    }
    Ok(())
}

fn symmetry(kind: Value) -> Result<Option<Symmetry>, ReadError> {
    let number: i32 = kind.whole()?;
    if number.unsigned_abs() > MAX_SYMMETRY {
        return Err(
            kind.error(&format!("a symmetry's order; set it between -{MAX_SYMMETRY} and {MAX_SYMMETRY}"))
        );
    }
    Ok((number != 0).then_some(Symmetry { order: number.unsigned_abs(), mirror: number < 0 }))
}

fn adjust(genome: &mut Genome, flame: &Node) -> Result<(), ReadError> {
    let number = |name| flame.value(name).map(Value::number).transpose();
    let zoom = genome.animation.zoom.exp2();
    genome.camera.scale *= zoom * number("cam_zoom")?.unwrap_or(1.0);
    genome.sampling.quality *= zoom * zoom;
    if let (None, Some(radians)) = (flame.get("rotate"), number("angle")?) {
        genome.camera.rotation = 0.0 - radians.to_degrees();
    }
    if number("enable_de")? == Some(0.0) {
        genome.sampling.estimator.radius = 0.0;
    }
    if let Some(solo) = number("soloxform")?.filter(|&solo| solo >= 0.0) {
        let others = genome.xforms.iter_mut().enumerate().filter(|(index, _)| *index != solo as usize);
        others.for_each(|(_, xform)| xform.opacity = 0.0);
    }
    if let Some(symmetry) = flame.value(ours::SYMMETRY).map(symmetry).transpose()?.flatten() {
        fold(genome, symmetry);
    }
    let colourless = flame.value(ours::COLOURLESS).map(Value::list).transpose()?.unwrap_or_default();
    let mut xforms: Vec<&mut Xform> = genome.xforms.iter_mut().chain(&mut genome.finals).collect();
    for &[place, speed] in colourless.as_chunks().0 {
        // Unless an editor has since given it a colour.
        if let Some(xform) = xforms.get_mut(place as usize).filter(|xform| xform.colour_speed == 0.0) {
            (xform.colour, xform.colour_speed) = (Vec::new(), speed);
        }
    }
    Ok(())
}

/// Takes the symmetry's xforms back off, unless an editor has changed them.
fn fold(genome: &mut Genome, symmetry: Symmetry) {
    let arms = symmetry.order as usize * (1 + usize::from(symmetry.mirror));
    let Some(own) = genome.xforms.len().checked_sub(arms - 1) else { return };
    let weight = genome.xforms[..own].iter().map(|xform| xform.weight).sum();
    if genome.xforms[own..] == symmetry.balanced_xforms(weight) {
        genome.xforms.truncate(own);
        genome.symmetry = Some(symmetry);
    }
}
