//! The nearest flame that XML can hold.

use std::borrow::Cow;

use crate::genome::{Affine, ColourModel, Genome, Palette, Stage, Variation, Xform, from_hsv};
use crate::variation::Kind;

/// Two uses of these differ from one of twice the weight: they draw random numbers, or have the
/// weight inside their formula.
const NOT_ADDITIVE: &str = "arch blade boarders conic cpow flower flux julia julian juliascope lazysusan loonie \
    noise parabola radial_blur rays scry secant secant2 super_shape twintrian wedge_julia whorl";

/// Its variations on the first two axes, with repeats added up where that draws the same.
pub fn merged(xform: &Xform) -> Cow<'_, [Variation]> {
    if !xform.foreign.spellings.is_empty() || xform.variations.iter().any(Variation::reads_sum) {
        return Cow::Borrowed(&xform.variations);
    }
    let mut merged: Vec<Variation> = Vec::new();
    for mut variation in xform.variations.iter().cloned() {
        if variation.kind.is_planar() && variation.axes.iter().all(|&axis| axis >= 2) {
            variation =
                Variation { stage: variation.stage, ..Variation::new(Kind::Linear, variation.weight) };
        }
        let Variation { kind, stage, z_rule, .. } = variation;
        let adds = stage == Stage::Main
            && kind.is_flam3()
            && !kind.is_blur()
            && !NOT_ADDITIVE.split(' ').any(|name| name == kind.name());
        match merged.iter_mut().find(|v| {
            adds && (v.kind, v.stage, v.z_rule, &v.params) == (kind, stage, z_rule, &variation.params)
        }) {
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
