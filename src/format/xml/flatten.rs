//! The nearest flame that XML can hold, and what is lost on the way.

use std::borrow::Cow;

use super::variations::{priority, stems};
use crate::genome::{Affine, ColourModel, Genome, Palette, Stage, Variation, Xform, from_hsv};
use crate::variation::Kind;

/// Two uses of these differ from one of twice the weight: they draw random numbers, or have the
/// weight inside their formula.
const NOT_ADDITIVE: &str = "arch blade boarders conic cpow flower flux julia julian juliascope lazysusan loonie \
    noise parabola radial_blur rays scry secant secant2 super_shape twintrian wedge_julia whorl";

/// What XML cannot keep of the flame's xforms, and what flam3 will not draw of them.
pub fn xform_losses(genome: &Genome) -> Vec<String> {
    let mut losses = Vec::new();
    let mut lose = |lost: bool, what: &str| losses.extend(lost.then(|| what.to_owned()));
    let xforms = || genome.xforms.iter().chain(&genome.finals);
    lose(genome.dimensions != 2, &format!("its {} dimensions (it is written with 2)", genome.dimensions));
    lose(xforms().flat_map(|xform| &xform.variations).any(is_off_the_plane), "its variations' own axes");
    lose(genome.finals.len() > 1, "final xforms after the first (written, but only flamebreed reads them)");
    let all = genome.all_xforms();
    let is_dead_end =
        |from: &Xform| all.iter().enumerate().all(|(next, to)| to.weight * from.xaos_to(next) == 0.0);
    lose(all.iter().any(is_dead_end), "a xaos row of zeros (written, but flam3 refuses it)");
    let mut strange = Vec::new();
    for variations in xforms().map(merged) {
        let named = variations.iter().zip(stems(&variations));
        strange.extend(named.filter(|(variation, stem)| !is_flam3(variation, stem)).map(|(_, stem)| stem));
    }
    strange.sort();
    strange.dedup();
    losses.extend(strange.iter().map(|stem| format!("{stem} (written, but flam3 lacks it)")));
    losses
}

fn is_off_the_plane(variation: &Variation) -> bool {
    variation.swapped || (variation.kind.is_planar() && variation.axes != [0, 1])
}

fn is_flam3(variation: &Variation, stem: &str) -> bool {
    variation.weight == 0.0
        || (stem == variation.kind.name() && priority(variation).is_none() && variation.kind != Kind::Secant)
}

/// Its variations on the first two axes, with repeats added up where that draws the same.
pub fn merged(xform: &Xform) -> Cow<'_, [Variation]> {
    if !xform.foreign.spellings.is_empty() {
        return Cow::Borrowed(&xform.variations);
    }
    let mut merged: Vec<Variation> = Vec::new();
    for mut variation in xform.variations.iter().cloned() {
        if variation.kind.is_planar() && variation.axes.iter().all(|&axis| axis >= 2) {
            variation =
                Variation { stage: variation.stage, ..Variation::new(Kind::Linear, variation.weight) };
        }
        let Variation { kind, stage, .. } = variation;
        let adds = stage == Stage::Main
            && !kind.is_blur()
            && !NOT_ADDITIVE.split(' ').any(|name| name == kind.name());
        match merged
            .iter_mut()
            .find(|v| adds && (v.kind, v.stage, &v.params) == (kind, stage, &variation.params))
        {
            Some(earlier) => earlier.weight += variation.weight,
            None => merged.push(variation),
        }
    }
    merged.into()
}

/// The flame with its colours as places in a palette.
pub fn with_palette(genome: &Genome) -> Cow<'_, Genome> {
    if genome.colour_model == ColourModel::Palette {
        return Cow::Borrowed(genome);
    }
    let mut flat = genome.clone();
    let table = genome.palette.table();
    let mut coloured: Vec<&mut Xform> = flat.xforms.iter_mut().chain(&mut flat.finals).collect();
    coloured.retain(|xform| !xform.colour.is_empty());
    let last = coloured.len().saturating_sub(1).max(1) as f64;
    let mut colours = Vec::new();
    for (index, xform) in coloured.into_iter().enumerate() {
        let part =
            |component: usize| xform.colour.get(component).map_or(0.0, |&part| part.clamp(0.0, 1.0) as f32);
        let rgb = match (genome.colour_model, xform.colour.len()) {
            (ColourModel::Grey, _) => [255.0; 3],
            (ColourModel::HueSaturation, _) => from_hsv([part(0), part(1), 1.0]),
            (ColourModel::Rgb, _) | (_, 3) => [0, 1, 2].map(|component| part(component) * 255.0),
            _ => [0, 1, 2].map(|channel| table[(part(0) * 255.0) as usize][channel]),
        };
        colours.push(rgb.map(f32::round));
        xform.colour = vec![index as f64 / last];
    }
    flat.palette = Palette::even(&colours);
    Cow::Owned(flat)
}

/// In one dimension there is no y to keep.
pub fn plane_coefs(affine: &Affine, dimensions: usize) -> [f64; 6] {
    let [xx, _, _, _, x, _] = affine.coefs();
    if dimensions == 1 { [xx, 0.0, 0.0, 0.0, x, 0.0] } else { affine.coefs() }
}
