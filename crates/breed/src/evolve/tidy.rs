//! Render settings and rounding for bred genomes.

use engine::genome::{Affine, Estimator, Genome, Sampling, Xform};

use crate::judge::rounded;

/// The shape of a thumbnail.
pub const SIZE: [u32; 2] = [1920, 1440];

/// Gives a flame the settings of a full-quality render, keeping its view.
pub fn set_render_settings(genome: &mut Genome) {
    if genome.camera.size != SIZE {
        genome.camera.resize(SIZE);
        genome.camera.scale = rounded(genome.camera.scale, 6);
    }
    let estimator = Estimator { radius: 7.0, minimum: 0.0, curve: 0.5 };
    genome.sampling = Sampling { quality: 500.0, supersample: 2, estimator, ..Sampling::default() };
}

/// Rounds the numbers of every xform that is not inherited unchanged from `parent`.
pub fn round(genome: &mut Genome, parent: Option<&Genome>) {
    let inherited =
        |xform: &Xform| parent.is_some_and(|p| p.xforms.contains(xform) || p.finals.contains(xform));
    for xform in genome.xforms.iter_mut().chain(&mut genome.finals) {
        if !inherited(xform) && !xform.is_symmetry() {
            round_xform(xform);
        }
    }
    for turn in &mut genome.camera.turns {
        turn.degrees = rounded(turn.degrees, 3);
    }
}

fn round_xform(xform: &mut Xform) {
    for affine in [&mut xform.affine, &mut xform.post] {
        // Six digits close the seams of a tiling even on a poster.
        let short = |value: f64| if value.abs() < 1e-7 { 0.0 } else { rounded(value, 6) };
        *affine = Affine::from_fn(
            affine.dimensions(),
            |row, column| short(affine.at(row, column)),
            |row| short(affine.offset(row)),
        );
    }
    for variation in &mut xform.variations {
        for value in variation.params.iter_mut().chain([&mut variation.weight]) {
            *value = rounded(*value, 4);
        }
    }
    let rough = [&mut xform.weight, &mut xform.colour_speed, &mut xform.opacity];
    for value in rough.into_iter().chain(&mut xform.colour).chain(&mut xform.xaos) {
        *value = rounded(*value, 3);
    }
}
