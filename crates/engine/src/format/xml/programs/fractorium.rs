//! Fractorium, whose renderer is called Ember.

use super::Feature::*;
use super::{Dialect, apophysis};
use crate::format::xml::scan::Element;
use crate::format::xml::{curves, picture, write_camera};
use crate::genome::{FilterShape, Genome, Lookup, Tone};
use crate::variation::{Kind, Program};

/// The pixels around its histogram, which `blur_curve` counts as part of the picture.
const GUTTER: f64 = 10.0;

pub const DIALECT: Dialect = Dialect {
    name: "Fractorium",
    version: "EMBER, by flamebreed",
    // Earlier versions of flamebreed left Chaotica's name on a flame that they wrote for Fractorium.
    wrote: |flame, version| {
        version.contains("ember") || (version == "chaotica" && flame.get("new_linear").is_some())
    },
    #[rustfmt::skip]
    features: &[Depth, AxialCamera, PeripheralBlur, FinalOpacity, EveryForm, DeadEnds, Curves,
        HighlightPower, DensityEstimation, NearestFilter, Motions, PaletteAlpha],
    lookup: Lookup::Floor255,
    variations: &[Program::Fractorium],
    forms: "",
    built_in: None,
    bare_params: &[],
    // It draws the next xform from a table of bytes.
    max_xforms: 256,
    ignores: &["symmetry"],
    read: |flame, _, genome, _| {
        if genome.animation.zoom < 0.0 {
            genome.animation.zoom = 0.0;
        }
        genome.tone.highlight_power = flame.number("highlight_power", 1.0)?;
        genome.tone.brightness /= Tone::LOG_GAIN;
        if genome.sampling.filter.radius == 0.0 {
            genome.sampling.filter.shape = FilterShape::Nearest;
        }
        picture::read_zoom_and_depth(flame, genome, true)?;
        let lens = &mut genome.camera.depth_of_field;
        lens.margin = if lens.peripheral == 0.0 { 0.0 } else { GUTTER };
        Ok(())
    },
    settle,
    write: |tag, Genome { tone, sampling, animation, .. }, camera| {
        write_camera::axial(tag, camera, "cam_persp", true);
        tag.numbers("brightness", &[tone.brightness * Tone::LOG_GAIN]);
        // With no radius it takes one bin of each pixel. A box just under a pixel wide takes them all.
        if sampling.filter.radius == 0.0
            && sampling.filter.shape != FilterShape::Nearest
            && sampling.supersample > 1
        {
            tag.text("filter_shape", "box").numbers("filter", &[0.99]);
        }
        curves::write_splines(tag, &tone.curves);
        animation.zoom.max(0.0)
    },
    ..apophysis::DIALECT
};

/// It blends its palette unless told not to, and goes on in two cases in which flam3 loses the point.
fn settle(genome: &mut Genome, flame: &Element) {
    genome.palette.smooth |= flame.get("palette_mode").is_none();
    let weights: Vec<f64> = genome.xforms.iter().map(|xform| xform.weight).collect();
    for xform in &mut genome.xforms {
        // After an xform that nothing may follow, it takes the first.
        if weights.iter().enumerate().all(|(next, weight)| weight * xform.xaos_to(next) == 0.0) {
            xform.xaos.iter_mut().take(1).for_each(|first| *first = 1.0);
        }
    }
    // A perspective from a distance of 0 adds nothing.
    let variations =
        genome.xforms.iter_mut().chain(&mut genome.finals).flat_map(|xform| &mut xform.variations);
    for variation in variations.filter(|variation| variation.kind == Kind::Perspective) {
        if let [angle, dist @ 0.0] = &mut variation.params[..] {
            (*angle, *dist, variation.weight) = (0.0, 1.0, 0.0);
        }
    }
}
