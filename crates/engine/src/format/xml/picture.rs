//! Reads a flame's camera, tone and sampling, as the program that saved it means them.

use super::node::Value;
use super::programs::HasDialect;
use super::unread::Unread;
use super::{camera, curves};
use crate::format::ReadError;
use crate::genome::limits::MAX_FACTOR;
use crate::genome::{Camera, FilterShape, Genome, Sampling, Tone};
use crate::variation::Program;

/// `turns_taken` is the share of their turns that the layers take.
pub fn read(
    flame: &mut Unread,
    program: Program,
    turns_taken: f64,
    genome: &mut Genome,
    remarks: &mut Vec<String>,
) -> Result<(), ReadError> {
    genome.camera = frame(flame)?;
    genome.tone = tone(flame)?;
    genome.sampling = sampling(flame, remarks)?;
    genome.animation.zoom = flame.number("zoom", 0.0)?;
    (program.dialect().read)(flame, turns_taken, genome, remarks)?;
    // These stayed unread for a program that has its own default.
    flame.take_any(&["filter", "highlight_power"]);
    Ok(())
}

/// What all programs but JWildfire share. `has_splines` says how `curves` is meant.
pub fn read_zoom_and_depth(
    flame: &mut Unread,
    genome: &mut Genome,
    has_splines: bool,
) -> Result<(), ReadError> {
    let growth = genome.animation.zoom.exp2();
    genome.camera.scale *= growth;
    genome.sampling.quality *= growth * growth;
    camera::read_axial(flame, &mut genome.camera)?;
    genome.tone.curves = curves::read(flame, has_splines)?;
    fix_log_scale(flame.number("logscale_k2", 0.0)?, genome);
    Ok(())
}

fn frame(flame: &mut Unread) -> Result<Camera, ReadError> {
    let mut camera = Camera::default();
    if let Some(size) = flame.take("size") {
        let sides = size.numbers::<2>()?;
        if sides.iter().any(|&side| side < 0.0 || side.fract() != 0.0) {
            return Err(size.error("a width and a height in pixels"));
        }
        camera.size = sides.map(|side| side as u32);
    }
    camera.centre = flame.take("center").map_or(Ok(camera.centre), Value::numbers)?;
    camera.scale = flame.number("scale", camera.scale)? * flame.number("cam_zoom", 1.0)?;
    // Apophysis's `angle` is in radians, the other way round.
    let angle = flame.number("angle", 0.0)?;
    camera.rotation = flame.number("rotate", 0.0 - angle.to_degrees())?;
    Ok(camera)
}

fn tone(flame: &mut Unread) -> Result<Tone, ReadError> {
    let usual = Tone::default();
    let background = flame.take("background").map_or(Ok(usual.background), Value::numbers)?;
    // In 2003 the channels ran to 255.
    let full = if background.iter().any(|&channel| channel > 1.0) { 255.0 } else { 1.0 };
    Ok(Tone {
        brightness: flame.number("brightness", usual.brightness)?,
        gamma: flame.number("gamma", usual.gamma)?,
        gamma_threshold: flame.number("gamma_threshold", usual.gamma_threshold)?,
        vibrancy: flame.number("vibrancy", usual.vibrancy)?,
        highlight_power: flame.peek(&["highlight_power"]).map_or(Ok(usual.highlight_power), Value::number)?,
        background: background.map(|channel| channel / full),
        ..usual
    })
}

fn sampling(flame: &mut Unread, remarks: &mut Vec<String>) -> Result<Sampling, ReadError> {
    let mut sampling = Sampling::presentable();
    sampling.quality = flame.number("quality", sampling.quality)?;
    sampling.supersample = flame.take_any(&["supersample", "oversample"]).map_or(Ok(1), Value::whole)?;
    sampling.passes = flame.take_any(&["passes", "batches"]).map_or(Ok(1), Value::whole)?;
    let Sampling { filter, estimator, .. } = &mut sampling;
    filter.radius = flame.peek(&["filter"]).map_or(Ok(filter.radius), Value::number)?;
    if let Some(shape) = flame.take("filter_shape") {
        filter.shape = shape.choice(&FilterShape::NAMED, remarks);
    }
    estimator.radius = flame.number("estimator_radius", estimator.radius)?;
    estimator.minimum = flame.number("estimator_minimum", estimator.minimum)?;
    estimator.curve = flame.number("estimator_curve", estimator.curve)?;
    if flame.number("enable_de", 1.0)? == 0.0 {
        estimator.radius = 0.0;
    }
    Ok(sampling)
}

/// Fractorium's `logscale_k2` multiplies each count inside the logarithm, in place of the factor that
/// the area and the quality give. The contrast does the same at the flame's own size and quality.
fn fix_log_scale(k2: f64, Genome { camera, sampling, tone, .. }: &mut Genome) {
    let bins_a_unit = camera.scale * f64::from(sampling.supersample);
    let contrast = bins_a_unit.powi(2) / (sampling.quality * camera.pixels() as f64 * k2);
    if contrast.is_normal() && contrast > 0.0 {
        tone.contrast = contrast.clamp(1.0 / MAX_FACTOR, MAX_FACTOR);
        tone.brightness /= tone.contrast;
    }
}
