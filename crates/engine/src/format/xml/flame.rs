//! A `<flame>` element as a genome.

use super::node::{Node, Value};
use super::programs::{Feature, HasDialect, writer_of};
use super::rules::Rules;
use super::unread::Unread;
use super::{colours, exact, layers, origin, ours, picture, settle, subflame, support, tag, xform};
use crate::format::ReadError;
use crate::format::ron::genome_id;
use crate::genome::limits::{MAX_SYMMETRY, MAX_XFORMS};
use crate::genome::*;
use crate::variation::Program;

/// Read with the xforms or the palette.
const LATER: [&str; 15] = [
    "new_linear",
    "preserve_z",
    "soloxform",
    "palette",
    "hue",
    "palette_mode",
    "smooth_gradient",
    ours::PALETTE_NAME,
    ours::STOPS,
    ours::COLOURLESS,
    ours::SYMMETRY,
    ours::EXACT,
    ours::DIGEST,
    ours::UNNAMED,
    ours::LOOKUP,
];

/// The genome, with remarks on what had to be guessed.
pub fn read(flame: &Node, symmetry_budget: &mut usize) -> Result<(Genome, Vec<String>), ReadError> {
    let program = writer_of(flame);
    let mut remarks = Vec::new();
    let bodies = layers::bodies(flame)?;
    let mut shared = Genome::new(Vec::new());
    let weights = bodies.iter().map(|body| layers::weight(flame, body)).collect::<Result<Vec<_>, _>>()?;
    let turns_taken = weights.iter().map(|weight| weight.samples).sum::<f64>() / weights.len() as f64;
    let mut unread = Unread::new(flame);
    picture::read(&mut unread, program, turns_taken, &mut shared, &mut remarks)?;
    for value in unread.rest() {
        set(&mut shared, value, &mut remarks)?;
    }

    let mut read_layer = |body| system(flame, body, shared.clone(), symmetry_budget, &mut remarks);
    let mut genome = read_layer(bodies[0])?;
    for &body in &bodies[1..] {
        let mut layer = read_layer(body)?.into_layer();
        layer.foreign.attributes = layers::kept_attributes(body).collect();
        genome.layers.push(layer);
    }
    layers::keep_the_rest(flame, &bodies, &mut genome);
    let excess = layers::weigh(&mut genome, &weights);
    exact::restore(flame, program, &mut genome, &mut remarks);
    genome.tone.balance = genome.tone.balance.map(|gain| gain * excess);
    // The attributes that gave the program away may have been read. Our own `version` is kept only if needed.
    if program != Program::Flam3
        && flame.get("version").is_none_or(|version| version == program.dialect().version)
    {
        genome.foreign.attributes.retain(|(name, _)| name != "version");
        origin::set_program(&mut genome, program);
    }
    // A flame that was named only for this file gets its id back, and so is shown under the same name.
    if let Some(id) = flame.get(ours::UNNAMED).and_then(|it| it.strip_suffix(&genome.name)) {
        let unnamed = Genome { name: String::new(), ..genome.clone() };
        if genome_id(&unnamed) == id.trim_end() {
            genome = unnamed;
        }
    }
    if !genome.camera.is_framed() {
        remarks.push("its center or scale is not a number, so it is framed automatically".into());
    }
    if program.has(Feature::LateRestart) && support::overflows(&genome) {
        remarks.push(
            "its points often overflow, and JWildfire loses many samples each time, so it may draw this darker"
                .into(),
        );
    }
    Ok((genome, remarks))
}

/// Adds the xforms and the palette in `body`, which is the flame itself or one of its layers.
fn system(
    flame: &Node,
    body: &Node,
    mut genome: Genome,
    symmetry_budget: &mut usize,
    remarks: &mut Vec<String>,
) -> Result<Genome, ReadError> {
    let rules = Rules::of(flame);
    for child in body.children.iter().filter(|child| !child.is("layer")) {
        add(&mut genome, child, rules, symmetry_budget, remarks)?;
    }
    genome.palette = colours::read(flame, body, remarks)?;
    settle::settle(&mut genome, flame, body, remarks);
    adjust(&mut genome, flame, body)?;
    Ok(genome)
}

/// The first layer of a subflame. Its camera, tone and other layers play no part.
fn inner_system(
    flame: &Node,
    symmetry_budget: &mut usize,
    remarks: &mut Vec<String>,
) -> Result<Layer, ReadError> {
    let blank = Genome { camera: subflame::tilted_camera(), ..Genome::new(Vec::new()) };
    let inner = system(flame, layers::bodies(flame)?[0], blank, symmetry_budget, remarks)?;
    inner.check().map_err(ReadError::new)?;
    Ok(inner.into_layer())
}

fn set(genome: &mut Genome, value: Value, remarks: &mut Vec<String>) -> Result<(), ReadError> {
    let Genome { animation, lineage, .. } = genome;
    match value.name {
        "name" => genome.name = value.text.to_owned(),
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
    rules: Rules,
    budget: &mut usize,
    remarks: &mut Vec<String>,
) -> Result<(), ReadError> {
    if child.is("xform") || child.is("finalxform") || child.is(ours::FURTHER_FINAL) {
        let mut read = xform::read(child, genome.xforms.len(), rules, remarks)?;
        subflame::read(&mut read, child, remarks, |inner, remarks| inner_system(inner, budget, remarks));
        if child.is("xform") {
            genome.xforms.push(read);
        // Apophysis keeps a final xform that is switched off.
        } else if child.get("enabled") == Some("0") {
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

fn adjust(genome: &mut Genome, flame: &Node, body: &Node) -> Result<(), ReadError> {
    let number = |name| flame.value(name).map(Value::number).transpose();
    if let Some(solo) = number("soloxform")?.filter(|&solo| solo >= 0.0) {
        let others = genome.xforms.iter_mut().enumerate().filter(|(index, _)| *index != solo as usize);
        others.for_each(|(_, xform)| xform.opacity = 0.0);
    }
    if let Some(symmetry) = body.value(ours::SYMMETRY).map(symmetry).transpose()?.flatten() {
        fold(genome, symmetry);
    }
    let colourless = body.value(ours::COLOURLESS).map(Value::list).transpose()?.unwrap_or_default();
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
