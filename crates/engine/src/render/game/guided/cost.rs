//! A model of what guiding costs. Timing it instead would give one seed different pictures.
//!
//! Costs are in nanoseconds a sample with AVX2, though only their ratios matter.

use crate::genome::{Genome, Xform};
use crate::variation::{Effects, Kind};

/// A plain step of an affine xform, with its sample.
const STEP: f64 = 2.2;
/// What choosing the survivors and wider bins add to it.
const GUIDING: f64 = 4.5;
/// The pilot and the padding of the runs multiply all of it.
const OVERHEAD: f64 = 1.15;
const VECTOR_VARIATION: f64 = 0.8;
const SCALAR_VARIATION: f64 = 12.0;

/// How many times as long a guided sample takes as a plain one.
pub fn relative_cost(genome: &Genome) -> f32 {
    let layers = genome.split_layers();
    let variations = layers.iter().map(|layer| layer.layer_weight.samples * variations_cost(layer));
    let plain = STEP + variations.sum::<f64>() / genome.total_layer_samples();
    (OVERHEAD * (plain + GUIDING) / plain) as f32
}

/// The mean cost of one step's variations, if there were no xaos.
fn variations_cost(layer: &Genome) -> f64 {
    let cost = |xform: &Xform| {
        let used = xform.variations.iter().filter(|it| it.weight != 0.0 && it.kind != Kind::Linear);
        let own = used.map(|it| {
            if it.kind.effects().has(Effects::SCALAR) { SCALAR_VARIATION } else { VECTOR_VARIATION }
        });
        let nested = xform.used_subflames().map(|it| STEP + variations_cost(&it.genome(layer.colour_model)));
        own.chain(nested).sum::<f64>()
    };
    let xforms = layer.all_xforms();
    let total: f64 = xforms.iter().map(|xform| xform.weight).sum();
    let steps = xforms.iter().map(|xform| xform.weight / total * cost(xform));
    steps.chain(layer.finals.iter().map(cost)).sum()
}
