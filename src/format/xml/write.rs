//! Writes XML that flam3, Apophysis, Fractorium and JWildfire all open.

use std::collections::HashSet;

use super::flatten::{merged, plane_coefs, with_palette};
use super::node::{Node, single};
use super::ours;
use super::variations::{PRIORITY, priority, stems};
use crate::format::palette::{hex, is_whole};
use crate::format::text::{number, plain};
use crate::genome::*;

pub const VERSION: &str = "flamebreed";

/// The flames as one flam3 file. [`super::xml_losses`] tells what that cannot keep.
pub fn to_xml(genomes: &[Genome]) -> String {
    let flames: Vec<String> = genomes.iter().map(|genome| flame(&with_palette(genome))).collect();
    format!("<flames>\n{}</flames>\n", flames.concat())
}

fn flame(genome: &Genome) -> String {
    let mut tag = Tag::new("flame");
    tag.text_if_any("name", &genome.name);
    picture_settings(&mut tag, genome);
    film_settings(&mut tag, &genome.animation);
    own_settings(&mut tag, genome);
    tag.kept(&genome.foreign.attributes).text("version", VERSION);
    let all = genome.all_xforms();
    let mut children = Vec::new();
    for each in all.iter() {
        let mut tag = Tag::new("xform");
        tag.numbers("weight", &[each.weight]);
        children.push(xform(tag, each, &each.xaos[..each.xaos.len().min(all.len())], genome.dimensions));
    }
    for (index, each) in genome.finals.iter().enumerate() {
        let tag = Tag::new(if index == 0 { "finalxform" } else { ours::FURTHER_FINAL });
        children.push(xform(tag, each, &[], genome.dimensions));
    }
    children.extend(palette(&genome.palette));
    children.extend(genome.foreign.elements.iter().map(|text| kept_element(text)));
    tag.around(&children.iter().map(|child| format!("\n  {child}")).chain(["\n".into()]).collect::<String>())
        + "\n"
}

fn picture_settings(tag: &mut Tag, Genome { camera, sampling, tone, palette, animation, .. }: &Genome) {
    let zoom = animation.zoom.exp2();
    tag.numbers("size", &camera.size.map(f64::from))
        .numbers("center", &camera.centre)
        .numbers("scale", &[camera.scale / zoom])
        .numbers_if_any("zoom", &[animation.zoom])
        .numbers("rotate", &[camera.rotation])
        .numbers("quality", &[sampling.quality / (zoom * zoom)])
        // Apophysis and JWildfire know only the older name.
        .numbers("oversample", &[sampling.supersample.into()])
        .numbers("supersample", &[sampling.supersample.into()])
        .numbers("passes", &[sampling.passes.into()])
        .numbers("filter", &[sampling.filter.radius])
        .choice("filter_shape", &FilterShape::NAMED, sampling.filter.shape)
        .numbers("estimator_radius", &[sampling.estimator.radius])
        .numbers("estimator_minimum", &[sampling.estimator.minimum])
        .numbers("estimator_curve", &[sampling.estimator.curve])
        .numbers("background", &tone.background.map(|channel| channel.min(1.0)))
        .numbers("brightness", &[tone.brightness])
        .numbers("gamma", &[tone.gamma])
        .numbers("gamma_threshold", &[tone.gamma_threshold])
        .numbers("vibrancy", &[tone.vibrancy])
        .numbers("highlight_power", &[tone.highlight_power])
        .text("palette_mode", if palette.smooth { "linear" } else { "step" });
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

fn own_settings(tag: &mut Tag, Genome { xforms, finals, lineage, palette, symmetry, .. }: &Genome) {
    tag.text_if_any(ours::PARENTS, &lineage.parents.join(" "))
        .text_if_any(ours::OPERATOR, &lineage.operator)
        .text_if_any(ours::FAMILY, &lineage.family)
        .text_if_any(ours::PALETTE_NAME, &palette.name);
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

fn xform(mut tag: Tag, xform: &Xform, xaos: &[f64], dimensions: usize) -> String {
    let (colour, speed) = xform.colour.first().map_or((0.0, 0.0), |&colour| (colour, xform.colour_speed));
    // The older programs read `symmetry`. In flam3 the two that follow override it.
    tag.numbers("color", &[colour])
        .numbers("symmetry", &[1.0 - 2.0 * speed])
        .numbers("color_speed", &[speed])
        .numbers("animate", &[xform.animate.into()])
        .variations(&merged(xform), &xform.foreign.spellings)
        .numbers("coefs", &plane_coefs(&xform.affine, dimensions));
    if !xform.post.is_identity() || dimensions == 1 {
        tag.numbers("post", &plane_coefs(&xform.post, dimensions));
    }

    if !xaos.is_empty() {
        tag.numbers("chaos", xaos);
    }
    tag.numbers("opacity", &[xform.opacity]).kept(&xform.foreign.attributes);
    tag.around(
        &xform
            .motions
            .iter()
            .map(motion)
            .chain(xform.foreign.elements.iter().map(|text| kept_element(text)))
            .collect::<String>(),
    )
}

fn motion(motion: &Motion) -> String {
    Tag::new("motion")
        .wave(motion)
        .numbers_if_any("weight", &[motion.weight])
        .numbers_if_any("color", &[motion.colour])
        .numbers_if_any("color_speed", &[motion.colour_speed])
        .numbers_if_any("opacity", &[motion.opacity])
        .numbers_if_any("coefs", &motion.affine)
        .numbers_if_any("post", &motion.post)
        .variations(&motion.variations, &[])
        .around("")
}

/// The part of a motion that names things unknown here.
pub fn unused_motion(motion: &Motion, unknown: &[(String, String)]) -> String {
    Tag::new("motion").wave(motion).kept(unknown).around("")
}

/// Hex, which every program reads, unless that would round the stops.
fn palette(palette: &Palette) -> Vec<String> {
    let (stops, table) = (palette.stops(), palette.table());
    let is_opaque = stops.iter().all(|stop| stop.alpha == 255.0);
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

/// An element that is only kept, made well-formed.
pub fn element(node: &Node) -> String {
    let mut text = String::new();
    append(node, &mut text);
    text
}

/// RON is edited by hand, so this may no longer be XML. Then it is kept as a note.
fn kept_element(text: &str) -> String {
    single(text).map_or_else(|| Tag::new("edit").around(&escape(text)), |node| element(&node))
}

fn append(node: &Node, text: &mut String) {
    let mut tag = Tag::new(node.name);
    for value in node.values() {
        tag.text(value.name, value.text);
    }
    if node.children.is_empty() && node.text.is_empty() {
        return text.push_str(&tag.around(""));
    }
    text.extend(["<", &tag.name, &tag.attributes, ">"]);
    text.push_str(&node.text.trim().lines().map(escape).collect::<Vec<_>>().join("\n"));
    node.children.iter().for_each(|child| append(child, text));
    text.extend(["</", &tag.name, ">"]);
}

struct Tag {
    name: String,
    attributes: String,
    /// XML allows each name once; the first counts.
    used: HashSet<String>,
}

impl Tag {
    fn new(name: &str) -> Self {
        Self { name: legal_name(name), attributes: String::new(), used: HashSet::new() }
    }

    fn text(&mut self, name: &str, value: &str) -> &mut Self {
        let name = legal_name(name);
        if !self.used.contains(&name) {
            self.attributes.extend([" ", &name, "=\"", &escape(value), "\""]);
            self.used.insert(name);
        }
        self
    }

    fn text_if_any(&mut self, name: &str, value: &str) -> &mut Self {
        if value.is_empty() { self } else { self.text(name, value) }
    }

    fn numbers(&mut self, name: &str, values: &[f64]) -> &mut Self {
        // flam3 takes a number too small to be normal for an error.
        let word = |&value: &f64| number(if value.is_subnormal() { 0.0 } else { value });
        self.text(name, &values.iter().map(word).collect::<Vec<_>>().join(" "))
    }

    fn numbers_if_any(&mut self, name: &str, values: &[f64]) -> &mut Self {
        if values.iter().all(|&value| value == 0.0) { self } else { self.numbers(name, values) }
    }

    fn choice<T: PartialEq>(&mut self, name: &str, named: &[(&str, T)], chosen: T) -> &mut Self {
        self.text(name, named.iter().find(|(_, choice)| *choice == chosen).map_or("", |(name, _)| name))
    }

    fn wave(&mut self, motion: &Motion) -> &mut Self {
        self.numbers("motion_frequency", &[motion.frequency.into()]).choice(
            "motion_function",
            &Wave::NAMED,
            motion.wave,
        )
    }

    fn variations(&mut self, variations: &[Variation], spellings: &[(String, String)]) -> &mut Self {
        for (variation, stem) in variations.iter().zip(stems(variations)) {
            let stem = spellings.iter().find(|(ours, _)| *ours == stem).map_or(&stem, |(_, theirs)| theirs);
            if stem.is_empty() {
                continue;
            }
            self.numbers(stem, &[variation.weight]);
            if let Some(priority) = priority(variation) {
                self.numbers(&format!("{stem}{PRIORITY}"), &[priority.into()]);
            }
            for (param, &value) in variation.kind.params().iter().zip(&variation.params) {
                self.numbers(&format!("{stem}_{}", param.name), &[value]);
            }
        }
        self
    }

    fn kept(&mut self, attributes: &[(String, String)]) -> &mut Self {
        attributes.iter().fold(self, |tag, (name, value)| tag.text(name, value))
    }

    fn around(&self, inside: &str) -> String {
        let Self { name, attributes, .. } = self;
        if inside.is_empty() {
            format!("<{name}{attributes}/>")
        } else {
            format!("<{name}{attributes}>{inside}</{name}>")
        }
    }
}

/// JWildfire's `bubble#1#` becomes `bubble.1`; anything else that XML forbids, an underscore.
fn legal_name(name: &str) -> String {
    let name = name.replacen('#', ".", 1).replace('#', "");
    let name = name.replace(|c: char| !c.is_ascii_alphanumeric() && !"-._".contains(c), "_");
    if name.starts_with(|c: char| c.is_ascii_alphabetic() || c == '_') { name } else { format!("_{name}") }
}

fn escape(text: &str) -> String {
    plain(text).replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;").replace('"', "&quot;")
}
