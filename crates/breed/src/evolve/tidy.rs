//! Render settings and rounding for bred genomes.

use engine::genome::{Affine, Camera, Estimator, Genome, Sampling, Xform};

use super::layers::for_each_xform;
use crate::judge::rounded;

/// The size of a founder, unless another is asked for.
pub const SIZE: [u32; 2] = [1920, 1440];

/// Gives the camera this size. If the shape changes, the view is cut down to it, so that it stays filled.
pub fn reshape(camera: &mut Camera, size: [u32; 2]) {
    if camera.size != size {
        let growth = |axis: usize| f64::from(size[axis]) / f64::from(camera.size[axis]);
        camera.scale = rounded(camera.scale * growth(0).max(growth(1)), 6);
        camera.size = size;
    }
}

/// The size of a bred flame of this shape. It has about as many pixels as [`SIZE`], unless it has more already.
pub fn full_size(size: [u32; 2]) -> [u32; 2] {
    let pixels = |size: [u32; 2]| f64::from(size[0]) * f64::from(size[1]);
    let growth = (pixels(SIZE) / pixels(size)).sqrt();
    // A size that is near enough is kept, since it was probably chosen for a screen.
    if (0.5..1.2).contains(&growth) {
        size
    } else {
        size.map(|side| (f64::from(side) * growth).round().clamp(1.0, 16_000.0) as u32)
    }
}

/// Gives a flame the settings of a full-quality render at this size.
pub fn set_render_settings(genome: &mut Genome, size: [u32; 2]) {
    reshape(&mut genome.camera, size);
    let estimator = Estimator { radius: 7.0, minimum: 0.0, curve: 0.5 };
    genome.sampling = Sampling { quality: 500.0, supersample: 2, estimator, ..Sampling::default() };
}

/// Rounds the numbers of every xform that is not inherited unchanged from `parent`.
pub fn round(genome: &mut Genome, parent: Option<&Genome>) {
    let mut inherited = Vec::new();
    if let Some(parent) = parent {
        for_each_xform(&mut parent.clone(), &mut |xform| inherited.push(xform.clone()));
    }
    for_each_xform(genome, &mut |xform| {
        if !inherited.contains(xform) && !xform.is_symmetry() {
            round_xform(xform);
        }
    });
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
    let rough = [&mut xform.weight, &mut xform.colour_speed, &mut xform.opacity, &mut xform.direct_colour];
    for value in rough.into_iter().chain(&mut xform.colour).chain(&mut xform.xaos) {
        *value = rounded(*value, 3);
    }
}
