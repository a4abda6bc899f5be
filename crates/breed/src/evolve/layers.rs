//! Flames of several systems: layers that are placed in the view, and subflames.

use std::sync::Arc;

use engine::genome::{Affine, Camera, ColourModel, Genome, Layer, LayerWeight, Xform};

use super::rng::BreedRng;
use super::shorthand::{Lift, Shorthand, linear};
use crate::judge::rounded;

/// No operator gives a flame more layers than this, besides its first.
pub const MAX_LAYERS: usize = 2;

/// Half the camera's view, in the flame's units: along its shorter side, and along its longer.
pub fn half_view(camera: &Camera) -> [f64; 2] {
    let [width, height] = camera.size;
    [width.min(height), width.max(height)].map(|side| f64::from(side) / camera.scale / 2.0)
}

fn shifted(dimensions: usize, offset: impl Fn(usize) -> f64) -> Affine {
    Affine::from_fn(dimensions, |row, column| f64::from(row == column), offset)
}

/// From a flame's space to the plane of its picture, but for perspective. `half` of the view becomes 1.
pub fn to_view(camera: &Camera, dimensions: usize, half: f64) -> Affine {
    let axes = dimensions.max(camera.orientation().dimensions());
    let turned = shifted(axes, |axis| -camera.pivot_at(axis)).then(&camera.orientation());
    let centred = shifted(2, |axis| camera.pivot_at(axis) - camera.centre[axis]);
    let whole = turned.then(&centred).then(&Affine::similarity(camera.rotation, 1.0 / half, [0.0; 2]));
    let in_plane = |row: usize, value: f64| if row < 2 { value } else { 0.0 };
    Affine::from_fn(
        dimensions,
        |row, column| in_plane(row, whole.at(row, column)),
        |row| in_plane(row, whole.offset(row)),
    )
}

/// From the square from -1 to 1, to the smallest square that faces the camera and fills its view.
fn from_view(camera: &Camera) -> Affine {
    let turns = camera.orientation();
    let axes = turns.dimensions();
    let unturned = Affine::from_fn(axes, |row, column| turns.at(column, row), |_| 0.0);
    let centre = [0, 1].map(|axis| camera.centre[axis] - camera.pivot_at(axis));
    let framed = Affine::similarity(-camera.rotation, half_view(camera)[1], centre);
    framed.then(&unturned).then(&shifted(axes, |axis| camera.pivot_at(axis)))
}

/// Whether a layer follows the camera. Its last final's post affine then takes it from the view to the flame.
pub fn is_placed(layer: &Layer) -> bool {
    layer
        .finals
        .last()
        .is_some_and(|last| last.is_fixed() && last.opacity == 1.0 && last.variations == linear().variations)
}

/// A flame as a layer that follows the camera. `to_square` takes the part to be seen into the square from -1 to 1.
pub fn placed(mut flame: Genome, to_square: Affine, weight: LayerWeight) -> Layer {
    flame.finals.push(linear().affine(to_square).fixed());
    let weight = LayerWeight { samples: rounded(weight.samples, 2), colour: rounded(weight.colour, 2) };
    Layer { weight, ..flame.into_layer() }
}

/// Puts a placed layer behind the flame, in its view.
pub fn attach(genome: &mut Genome, layer: Layer) {
    let post = from_view(&genome.camera);
    let mut flame = as_flame(&layer, genome).lifted(post.dimensions());
    if let Some(last) = flame.finals.last_mut() {
        last.post = post;
    }
    genome.layers.push(flame.into_layer());
}

/// Takes the placed layers out.
pub fn detach(genome: &mut Genome) -> Vec<Layer> {
    genome.layers.extract_if(.., |layer| is_placed(layer)).collect()
}

/// A layer or a subflame by itself, in the style of the flame that holds it.
fn as_flame(layer: &Layer, whole: &Genome) -> Genome {
    let Layer { weight, dimensions, xforms, finals, symmetry, palette, foreign } = layer.clone();
    Genome {
        layer_weight: weight,
        dimensions,
        finals,
        symmetry,
        palette,
        foreign,
        colour_model: if whole.colour_model == ColourModel::Shares {
            ColourModel::Grey
        } else {
            whole.colour_model
        },
        lineage: whole.lineage.clone(),
        ..Genome::new(xforms)
    }
}

/// The flame's first layer alone, with nothing of its camera or its tone.
pub fn system(genome: &Genome) -> Genome {
    Genome { layer_weight: LayerWeight::default(), ..as_flame(&genome.clone().into_layer(), genome) }
}

/// Makes a change to the flame's own system, or to one of its layers or subflames. Colours are left out of
/// subflames, which are drawn in the outer palette.
pub fn change_any(
    genome: &mut Genome,
    has_subflames: bool,
    rng: &mut BreedRng,
    change: fn(&mut Genome, &mut BreedRng) -> Option<()>,
) -> Option<()> {
    let layers = genome.layers.len();
    let holders =
        (0..genome.xforms.len()).filter(|&index| has_subflames && !genome.xforms[index].subflames.is_empty());
    let holders: Vec<usize> = holders.collect();
    // The flame's own system gets two lots.
    let lot = rng.any(0..layers + holders.len() + 2)?;
    if lot >= layers + holders.len() {
        return change(genome, rng);
    }
    let holder = lot.checked_sub(layers).map(|rank| holders[rank]);
    let mut part = as_flame(
        holder.map_or_else(|| &genome.layers[lot], |index| &genome.xforms[index].subflames[0].flame),
        genome,
    );
    let changed = rng.in_plane(|rng| change_any(&mut part, has_subflames, rng, change));
    match (changed, holder) {
        (None, _) => return change(genome, rng),
        (Some(()), Some(index)) => genome.xforms[index].subflames[0].flame = Arc::new(part.into_layer()),
        (Some(()), None) => genome.layers[lot] = part.into_layer(),
    }
    Some(())
}

/// Visits every xform and final xform: the flame's own, its layers' and its subflames'.
pub fn for_each_xform(genome: &mut Genome, visit: &mut impl FnMut(&mut Xform)) {
    fn within(xform: &mut Xform, visit: &mut impl FnMut(&mut Xform)) {
        visit(xform);
        for subflame in &mut xform.subflames {
            let Layer { xforms, finals, .. } = Arc::make_mut(&mut subflame.flame);
            xforms.iter_mut().chain(finals).for_each(|inner| within(inner, visit));
        }
    }
    let further = genome.layers.iter_mut().flat_map(|layer| layer.xforms.iter_mut().chain(&mut layer.finals));
    genome.xforms.iter_mut().chain(&mut genome.finals).chain(further).for_each(|xform| within(xform, visit));
}

/// How many systems draw the flame: its own, its layers, and every subflame.
pub fn systems(genome: &Genome) -> usize {
    fn within(xforms: &[Xform]) -> usize {
        let subflames = xforms.iter().flat_map(|xform| &xform.subflames);
        subflames.map(|subflame| 1 + within(&subflame.flame.xforms)).sum()
    }
    1 + within(&genome.xforms) + genome.layers.iter().map(|layer| 1 + within(&layer.xforms)).sum::<usize>()
}
