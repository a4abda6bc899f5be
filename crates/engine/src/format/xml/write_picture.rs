//! Writes a flame's camera, tone and sampling, so that the program draws them as we do.

use super::dialect::Dialect;
use super::tag::Tag;
use super::{curves, jwildfire, layers, write_camera};
use crate::genome::{FilterShape, Genome, Tone};

/// Of two attributes with one name the first counts, so each program's own come before flam3's.
pub fn settings(tag: &mut Tag, genome: &Genome, dialect: Dialect) {
    let Genome { sampling, tone, animation, .. } = genome;
    let mut camera = write_camera::effective(genome);
    let (mut zoom, filter) = (animation.zoom, sampling.filter);
    if filter.shape == FilterShape::Nearest {
        tag.numbers("filter", &[0.0]);
    }
    match dialect {
        Dialect::JWildfire => {
            jwildfire::write(tag, genome, layers::turns_taken(genome), &mut camera);
            zoom = 0.0;
        }
        Dialect::Apophysis => {
            write_camera::apophysis(tag, &mut camera, dialect);
            tag.each(
                ["angle", "enable_de"],
                [0.0 - camera.rotation.to_radians(), (sampling.estimator.radius > 0.0).into()],
            );
        }
        Dialect::Fractorium | Dialect::Chaotica => {
            write_camera::apophysis(tag, &mut camera, dialect);
            tag.numbers("brightness", &[tone.brightness * Tone::LOG_GAIN]);
            zoom = zoom.max(0.0);
            // With no radius it takes one bin of each pixel. A box just under a pixel wide takes them all.
            if filter.radius == 0.0 && filter.shape != FilterShape::Nearest && sampling.supersample > 1 {
                tag.text("filter_shape", "box").numbers("filter", &[0.99]);
            }
        }
        // flam3 passes over these, but other programs that open the file do not.
        Dialect::Flam3 => write_camera::apophysis(tag, &mut camera, dialect),
    }
    if dialect != Dialect::JWildfire {
        curves::write(tag, &tone.curves, dialect);
    }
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
