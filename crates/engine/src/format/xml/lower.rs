//! The same picture from the parts that a program has: layers and subflames become xaos.

use std::borrow::Cow;
use std::f64::consts::{LOG2_10, LOG10_2};

use super::chain::{Chain, keep_flat, least_states};
use super::programs::{Feature, HasDialect};
use super::rules::rounded;
use super::write_camera::with_pivot_on_the_axis;
use crate::genome::limits::MAX_QUALITY;
use crate::genome::{Affine, ColourModel, Genome, LayerWeight, Palette, Stage, Stop, Subflame, Xform};
use crate::variation::{Kind, Program};

/// The xaos of more xforms than this makes a file large and an editor slow.
const MAX_STATES: usize = 250;
/// An xform that only starts an orbit needs some weight to be chosen.
const MIN_WEIGHT: f64 = 1e-6;

pub fn lowered(genome: &Genome, program: Program) -> Cow<'_, Genome> {
    match with_xaos(genome, program) {
        Some((flat, _)) => Cow::Owned(with_pivot_on_the_axis(&flat, program).into_owned()),
        None => with_pivot_on_the_axis(genome, program),
    }
}

/// Whether the flame has layers or subflames that the program lacks.
pub fn needs_xaos(genome: &Genome, program: Program) -> bool {
    let is_nested = genome.xforms.iter().any(|xform| xform.used_subflames().next().is_some());
    !program.has(Feature::Subflames) && (is_nested || !genome.layers.is_empty())
}

/// The flame as one plain system, and whether ghosts may show. `None` if it is one, or has too many xforms.
pub fn with_xaos(genome: &Genome, program: Program) -> Option<(Genome, bool)> {
    if !needs_xaos(genome, program) {
        return None;
    }
    let mut layers = Vec::from_iter(genome.split_layers().into_iter().map(Cow::into_owned));
    layers.retain(|layer| layer.layer_weight.samples > 0.0);
    let first = layers.first()?.clone();
    let dimensions = layers.iter().map(|layer| layer.dimensions).max()?;
    let is_unlike = |layer: &Genome| {
        layer.palette != first.palette || layer.layer_weight.colour != first.layer_weight.colour
    };
    let splits_palette = genome.colour_model == ColourModel::Palette && layers.iter().any(is_unlike);

    // Final xforms stay as they are only if all the layers can share them.
    let keeps_colour = !splits_palette || first.finals.iter().all(keeps_colour);
    let shares_finals = keeps_colour && layers.iter().all(|layer| layer.finals == first.finals);
    let placings =
        Vec::from_iter(layers.iter_mut().map(|layer| if shares_finals { None } else { take_finals(layer) }));

    // Leave room for an xform to start from, and for a final one.
    let room = program.dialect().max_xforms.min(MAX_STATES) - 2;
    let spare = |layer: &Genome| least_states(&layer.all_xforms()) - layer.all_xforms().len();
    let own: usize = layers.iter().map(|layer| layer.all_xforms().len()).sum();
    let nested: usize = layers.iter().map(spare).sum();
    let room = room.checked_sub(own).filter(|&room| room >= nested)?;

    let mut flat = Genome { dimensions, xforms: Vec::new(), symmetry: None, ..first };
    flat.finals.retain(|_| shares_finals);
    let mut is_coarse = false;
    let mut rows = Vec::new();
    let mut iterations = 0.0;
    for (index, (layer, placing)) in layers.iter().zip(placings).enumerate() {
        let room = layer.all_xforms().len() + room * spare(layer) / nested.max(1);
        let chain = Chain::new(&layer.all_xforms(), genome.colour_model, layer.dimensions, room);
        is_coarse |= chain.is_coarse;

        // An orbit stays in the layer where it starts, so the weights share out the samples.
        let shares = chain.stationary();
        let time = layer.layer_weight.samples / genome.total_layer_samples() / chain.share_of_steps(&shares);
        iterations += time;
        let offset = flat.xforms.len();
        for (state, share) in chain.states.into_iter().zip(shares) {
            let mut xform = Xform { weight: rounded((time * share).max(MIN_WEIGHT), 6), ..state.xform };
            if let Some([map, inverse]) = &placing {
                xform.affine = inverse.then(&xform.affine);
                xform.post = xform.post.then(map);
            }
            if layer.dimensions < dimensions {
                keep_flat(&mut xform);
            }
            if splits_palette {
                let width = (256 / layers.len()) as f64;
                xform
                    .colour
                    .iter_mut()
                    .for_each(|at| *at = (index as f64 * width + 1.0 + *at * (width - 2.0)) / 256.0);
            }
            flat.xforms.push(xform);
            rows.push(Vec::from_iter(state.next.into_iter().map(|(to, chance)| (offset + to, chance))));
        }
    }
    set_xaos(&mut flat.xforms, &rows);
    if layers.len() > 1 {
        add_start(&mut flat.xforms);
    }
    if splits_palette {
        share_palette(&mut flat, &layers);
    }
    make_up_for_hidden_steps(&mut flat, iterations);
    flat.check().is_ok().then_some((flat, is_coarse))
}

fn keeps_colour(xform: &Xform) -> bool {
    xform.colour.is_empty() || xform.colour_speed == 0.0
}

/// Removes a layer's final xforms. If they are one affine map, returns that and its inverse, by which the
/// other xforms are to be conjugated. Otherwise the layer becomes a subflame, which can apply them.
fn take_finals(layer: &mut Genome) -> Option<[Affine; 2]> {
    if layer.finals.is_empty() {
        return None;
    }
    if let Some(maps) = affine_finals(layer) {
        layer.finals.clear();
        return Some(maps);
    }
    // A subflame's opacity is a chance, and it tries until it has a point. So the xform around it dims the layer.
    layer.xforms.iter_mut().for_each(|xform| xform.opacity = xform.opacity.powf(LOG2_10).min(1.0));
    let chain = Chain::new(
        &Vec::from_iter(layer.all_xforms().iter().map(|it| Xform { subflames: Vec::new(), ..it.clone() })),
        layer.colour_model,
        layer.dimensions,
        0,
    );
    let shown: f64 =
        chain.states.iter().zip(chain.stationary()).map(|(it, share)| it.xform.opacity * share).sum();
    let holder = Subflame::of(layer.clone().into_layer()).into_xform();
    layer.xforms = vec![Xform { opacity: rounded(shown.powf(LOG10_2), 6), ..holder }];
    layer.finals.clear();
    layer.symmetry = None;
    None
}

fn affine_finals(layer: &Genome) -> Option<[Affine; 2]> {
    let mut map = Affine::default();
    for last in &layer.finals {
        let [only] = &last.variations[..] else { return None };
        let is_linear = (only.kind, only.stage) == (Kind::Linear, Stage::Main) && last.subflames.is_empty();
        if !is_linear
            || !keeps_colour(last)
            || last.opacity < 1.0
            || (layer.dimensions > 2 && only.weight != 1.0)
        {
            return None;
        }
        map = map.then(&last.affine).then(&Affine::similarity(0.0, only.weight, [0.0; 2])).then(&last.post);
    }
    let [xx, xy, yx, yy, x, y] = map.coefs();
    let [xx, xy, yx, yy] = [yy, -xy, -yx, xx].map(|entry| entry / (xx * yy - xy * yx));
    let inverse = Affine::from_coefs([xx, xy, yx, yy, -(xx * x + yx * y), -(xy * x + yy * y)]);
    let can_move = map.dimensions() == 2 && inverse.is_finite() && !layer.xforms.iter().any(reads_its_affine);
    can_move.then_some([map, inverse])
}

/// Whether a variation takes its parameters from the affine, which must then stay as it is.
fn reads_its_affine(xform: &Xform) -> bool {
    xform.variations.iter().any(|it| [Kind::Waves, Kind::Popcorn, Kind::Rings, Kind::Fan].contains(&it.kind))
        || xform.subflames.iter().flat_map(Subflame::xforms).any(reads_its_affine)
}

/// Gives each xform the xaos that, with the weights, makes the chances in its row.
fn set_xaos(xforms: &mut [Xform], rows: &[Vec<(usize, f64)>]) {
    for (index, row) in rows.iter().enumerate() {
        let mut xaos = vec![0.0; xforms.len()];
        row.iter().for_each(|&(to, chance)| xaos[to] += chance / xforms[to].weight);
        let most = xaos.iter().copied().fold(0.0, f64::max);
        xforms[index].xaos = xaos.into_iter().map(|factor| rounded(factor / most, 6)).collect();
    }
}

/// Apophysis starts each orbit at the first xform, so that one must lead to every layer, and none back to it.
fn add_start(xforms: &mut Vec<Xform>) {
    xforms.insert(0, Xform { opacity: 0.0, ..Xform::symmetry(Affine::default(), MIN_WEIGHT) });
    xforms.iter_mut().for_each(|xform| xform.xaos.insert(0, 0.0));
}

/// Squeezes each layer's palette, times its gain, into a part of the one palette.
fn share_palette(flat: &mut Genome, layers: &[Genome]) {
    let most = layers.iter().map(|layer| layer.layer_weight.colour).fold(1.0, f64::max);
    let width = 256 / layers.len();
    let mut stops = Vec::new();
    for (layer, start) in layers.iter().zip((0..).step_by(width)) {
        let table = layer.palette.table();
        let gain = (layer.layer_weight.colour / most) as f32;
        stops.extend((0..width).map(|place| {
            let [rgb @ .., _] = table[((place.max(1) * 2 - 1) * 128 / (width - 2)).min(255)];
            Stop::new((start + place) as u8, rgb.map(|channel| (channel * gain).round()))
        }));
    }
    flat.palette = Palette::new(stops);
    flat.layer_weight = LayerWeight { colour: most, ..LayerWeight::default() };
}

/// Restores the picture's quality and exposure, when it takes this many iterations for each of its samples.
fn make_up_for_hidden_steps(flat: &mut Genome, iterations: f64) {
    if iterations < 1.001 {
        return;
    }
    flat.sampling.quality = (flat.sampling.quality * iterations).ceil().min(MAX_QUALITY);
    let is_face_on = !flat.camera.sees_depth() && flat.camera.turns.is_empty();
    if !is_face_on || flat.finals.last().is_some_and(|last| last.opacity < 1.0) {
        flat.tone.contrast /= iterations;
        flat.tone.brightness *= iterations;
        return;
    }
    // The tone follows the samples for each unit of area, so shrink the flame and magnify the view.
    let zoom = iterations.sqrt();
    if flat.finals.is_empty() {
        flat.finals.push(Xform::symmetry(Affine::default(), 1.0));
    }
    if let Some(last) = flat.finals.last_mut() {
        last.post = last.post.then(&Affine::similarity(0.0, 1.0 / zoom, [0.0; 2]));
    }
    flat.camera.centre = flat.camera.centre.map(|at| at / zoom);
    flat.camera.scale *= zoom;
}
