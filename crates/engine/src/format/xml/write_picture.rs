//! Writes a flame's camera, tone and sampling, so that the program draws them as we do.

use super::programs::HasDialect;
use super::tag::Tag;
use super::write_camera;
use crate::genome::{FilterShape, Genome};
use crate::variation::Program;

/// Of two attributes with one name the first counts, so each program's own come before flam3's.
pub fn settings(tag: &mut Tag, genome: &Genome, program: Program) {
    let Genome { sampling, tone, .. } = genome;
    let mut camera = write_camera::effective(genome);
    let filter = sampling.filter;
    if filter.shape == FilterShape::Nearest {
        tag.numbers("filter", &[0.0]);
    }
    let zoom = (program.dialect().write)(tag, genome, &mut camera);
    let shape = match filter.shape {
        FilterShape::Nearest => FilterShape::Gaussian,
        FilterShape::MitchellSmooth => FilterShape::Mitchell,
        FilterShape::SinePow5 | FilterShape::SinePow10 | FilterShape::SinePow15 => FilterShape::Hermite,
        shape => shape,
    };
    let background = tone.background_gradient.map_or(tone.background, |gradient| gradient.middle());
    let growth = zoom.exp2();
    tag.numbers("size", &camera.size.map(f64::from))
        .numbers("center", &camera.centre)
        .numbers("scale", &[camera.scale / growth])
        .numbers_if_any("zoom", &[zoom])
        .numbers("rotate", &[camera.rotation])
        .numbers("quality", &[sampling.quality / (growth * growth)])
        // Apophysis and JWildfire know only the older name.
        .each(["oversample", "supersample"], [sampling.supersample.into(); 2])
        .numbers("passes", &[sampling.passes.into()])
        .numbers("filter", &[filter.radius])
        .choice("filter_shape", &FilterShape::NAMED, shape)
        .numbers("estimator_radius", &[sampling.estimator.radius])
        .numbers("estimator_minimum", &[sampling.estimator.minimum])
        .numbers("estimator_curve", &[sampling.estimator.curve])
        .numbers("background", &background.map(|channel| channel.min(1.0)))
        .numbers("brightness", &[tone.brightness])
        .numbers("gamma", &[tone.gamma])
        .numbers("gamma_threshold", &[tone.gamma_threshold])
        .numbers("vibrancy", &[tone.vibrancy])
        .numbers("highlight_power", &[tone.highlight_power]);
}
