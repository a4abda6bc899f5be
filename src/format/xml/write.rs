//! Writes XML that flam3, Apophysis, Fractorium and JWildfire all open.

use super::flatten::with_palette;
use super::tag::{Tag, kept_element};
use super::{ours, write_xform};
use crate::format::palette::{hex, is_whole};
use crate::genome::*;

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
    tag.kept(&genome.foreign.attributes).text("version", ours::VERSION);
    let mut children = write_xform::xforms(genome);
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
        .text_if_any(ours::STYLE, &lineage.style)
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
