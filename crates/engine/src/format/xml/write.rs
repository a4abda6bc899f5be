//! Writes XML for flam3, Apophysis, Fractorium or JWildfire.

use std::borrow::Cow;
use std::collections::HashMap;

use super::flatten::with_palette;
use super::node::single;
use super::programs::{Feature, HasDialect};
use super::tag::{Tag, kept_element};
use super::write_depth::{Target, preserves_z};
use super::{exact, flame, layers, lower, origin, ours, subflame, write_picture, write_xform};
use crate::format::palette::{hex, is_whole};
use crate::format::ron::genome_id;
use crate::format::text::plain;
use crate::genome::*;
use crate::variation::Program;

/// The flames as one file, each for the program that it came from. [`super::xml_losses`] tells what that
/// program will not draw.
pub fn to_xml(genomes: &[Genome]) -> String {
    let mut counts: HashMap<String, usize> = HashMap::new();
    let mut named = |genome: &Genome| {
        let mut genome = genome.clone();
        if origin::program(&genome).has(Feature::NeedsNames) {
            let id = genome_id(&genome);
            set_shown_name(&mut genome, &id);
            while let Some(count) = counts.get_mut(plain(&genome.name).trim()) {
                *count += 1;
                genome.name += &format!(" {count}");
            }
            counts.insert(plain(&genome.name).trim().into(), 1);
        }
        genome
    };
    let flames: Vec<String> = genomes.iter().map(|genome| flame(&named(genome))).collect();
    format!("<flames>\n{}</flames>\n", flames.concat())
}

/// Makes the XML of a flame with no name of its own carry the one that it is shown under.
pub fn set_shown_name(genome: &mut Genome, name: &str) {
    if plain(&genome.name).trim().is_empty() {
        let unnamed = format!("{} {name}", genome_id(genome));
        genome.foreign.attributes.push((ours::UNNAMED.into(), unnamed));
        genome.name = name.into();
    }
}

/// The flame for its program, and for us whatever would not read back.
fn flame(genome: &Genome) -> String {
    let program = origin::program(genome);
    let lowered = lower::lowered(genome, program);
    let (mut tag, inside) = element(&lowered, program);
    let text = tag.around(&inside);
    if let Some(node) = single(&text) {
        match flame::read(&node, &mut { usize::MAX }) {
            Ok((read, _)) if exact::with_systems(&read, genome) == read => {
                exact::keep_settings(&mut tag, &lowered, program)
            }
            _ => exact::keep_whole(&mut tag, genome, &node),
        }
    }
    tag.around(&inside) + "\n"
}

/// The tag of a flame that has been lowered for the program, and the text inside it.
fn element(genome: &Genome, program: Program) -> (Tag, String) {
    let layered = program.has(Feature::Layers) && layers::needs_elements(genome);
    let mut tag = opening(if layered { "jwf-flame" } else { "flame" }, genome, program);
    (program.dialect().write_z_rule)(&mut tag, genome);
    let target = Target::new(genome, program, preserves_z(genome));
    let mut children = if layered { layer_elements(genome) } else { system(&mut tag, genome, target) };
    if origin::named_program(genome) == Some(Program::Chaotica) {
        tag.text("version", program.dialect().version);
    }
    tag.kept(&genome.foreign.attributes).text("version", program.dialect().version);
    let is_outside = |text: &&String| !layered || layers::is_layer(text);
    children.extend(genome.foreign.elements.iter().filter(is_outside).map(|text| kept_element(text)));
    (tag, indented(&children))
}

/// A flame as the XML that it was read from, for one that was stored before all of that was drawn. Its
/// settings are written as they are, and its kept attributes name the program whose rules they follow.
pub fn as_kept(genome: &Genome) -> String {
    let mut tag = opening("flame", genome, Program::Flam3);
    let mut children = system(&mut tag, genome, Target::new(genome, Program::Flam3, false));
    children.extend(genome.foreign.elements.iter().map(|text| kept_element(text)));
    tag.kept(&genome.foreign.attributes).around(&indented(&children))
}

/// A flame's tag, with the settings that do not depend on its xforms.
fn opening(name: &str, genome: &Genome, program: Program) -> Tag {
    let mut tag = Tag::new(name);
    tag.text_if_any("name", &genome.name);
    write_picture::settings(&mut tag, genome, program);
    film_settings(&mut tag, &genome.animation);
    tag.text_if_any(ours::PARENTS, &genome.lineage.parents.join(" "))
        .text_if_any(ours::OPERATOR, &genome.lineage.operator)
        .text_if_any(ours::FAMILY, &genome.lineage.family)
        .text_if_any(ours::STYLE, &genome.lineage.style);
    tag
}

fn indented(children: &[String]) -> String {
    children.iter().map(|child| format!("\n  {child}")).chain(["\n".into()]).collect()
}

/// The elements of one layer's xforms and palette. `tag` is the element that will hold them.
fn system(tag: &mut Tag, genome: &Genome, target: Target) -> Vec<String> {
    let mut genome = with_palette(genome).into_owned();
    if target.rules.has(Feature::Subflames) {
        genome = subflame::embedded(genome, |inner| {
            let (tag, inside) = element(inner, target.rules.program);
            tag.around(&inside)
        });
    }
    let genome = &genome;
    tag.text("palette_mode", if genome.palette.smooth { "linear" } else { "step" });
    if target.rules.has(Feature::Layers) {
        tag.numbers("smooth_gradient", &[genome.palette.smooth.into()]);
    }
    own_settings(tag, genome);
    [
        write_xform::xforms(tag, genome, target),
        palette(&genome.palette, target.rules.has(Feature::PaletteAlpha)),
    ]
    .concat()
}

fn layer_elements(genome: &Genome) -> Vec<String> {
    let element = |(number, layer): (usize, &Cow<Genome>)| {
        let mut tag = layers::tag(genome, number);
        let target = Target::new(layer, Program::JWildfire, preserves_z(genome));
        let mut children = system(&mut tag, layer, target);
        let kept = layer.foreign.elements.iter().filter(|text| !layers::is_layer(text));
        children.extend(kept.map(|text| kept_element(text)));
        tag.around(&indented(&children))
    };
    genome.split_layers().iter().enumerate().map(element).collect()
}

fn film_settings(tag: &mut Tag, animation: &Animation) {
    if *animation != Animation::default() {
        let shutter = animation.shutter;
        tag.numbers("time", &[animation.time])
            .choice("interpolation", &Interpolation::NAMED, animation.interpolation)
            .choice("interpolation_type", &InterpolationType::NAMED, animation.interpolation_type)
            .choice("palette_interpolation", &PaletteInterpolation::NAMED, animation.palette_interpolation)
            .numbers_if_any("hsv_rgb_palette_blend", &[animation.hsv_rgb_palette_blend])
            .numbers("temporal_samples", &[shutter.samples.into()])
            .choice("temporal_filter_type", &TemporalFilter::NAMED, shutter.filter)
            .numbers("temporal_filter_width", &[shutter.width])
            .numbers_if_any("temporal_filter_exp", &[shutter.exponent]);
    }
}

fn own_settings(tag: &mut Tag, Genome { xforms, finals, palette, symmetry, .. }: &Genome) {
    tag.text_if_any(ours::PALETTE_NAME, &palette.name);
    if palette.stops().len() < 256 {
        tag.numbers(ours::STOPS, &palette.stops().iter().map(|stop| stop.index.into()).collect::<Vec<_>>());
    }
    let colourless = xforms.iter().chain(finals).zip(0..).filter(|(xform, _)| xform.colour.is_empty());
    let pairs: Vec<f64> =
        colourless.flat_map(|(xform, place)| [f64::from(place), xform.colour_speed]).collect();
    if !pairs.is_empty() {
        tag.numbers(ours::COLOURLESS, &pairs);
    }
    if let Some(Symmetry { order, mirror }) = *symmetry {
        tag.numbers(ours::SYMMETRY, &[f64::from(order) * if mirror { -1.0 } else { 1.0 }]);
    }
}

/// Hex, which every program reads, unless that would round the stops.
fn palette(palette: &Palette, has_alpha: bool) -> Vec<String> {
    let (stops, table) = (palette.stops(), palette.table());
    let is_opaque = !has_alpha || stops.iter().all(|stop| stop.alpha == 255.0);
    if is_opaque && !stops.iter().all(|stop| is_whole(&stop.rgb)) {
        let entry = |(index, [r, g, b, _]): (usize, [f32; 4])| {
            format!("<color index=\"{index}\" rgb=\"{r} {g} {b}\"/>")
        };
        return table.into_iter().enumerate().map(entry).collect();
    }
    let format = if is_opaque { "RGB" } else { "RGBA" };
    let row = |row: &[[f32; 4]]| {
        row.iter().fold("  ".to_owned(), |text, colour| text + &hex(&colour[..format.len()]))
    };
    let open = format!("<palette count=\"256\" format=\"{format}\">");
    [open].into_iter().chain(table.chunks(8).map(row)).chain(["</palette>".into()]).collect()
}
