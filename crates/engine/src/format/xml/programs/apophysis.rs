//! Apophysis, in any version. What is written is for 7X.

use super::Feature::*;
use super::{Dialect, flam3};
use crate::format::xml::{curves, write_camera};
use crate::genome::Lookup;
use crate::variation::Program;

pub const DIALECT: Dialect = Dialect {
    name: "Apophysis",
    version: "Apophysis 7x, by flamebreed",
    wrote: |flame, version| {
        version.contains("apo") || flame.get("new_linear").or(flame.get("cam_perspective")).is_some()
    },
    #[rustfmt::skip]
    features: &[Depth, AxialCamera, FinalOpacity, LateFlatten, OldFiles, DeadEnds, Curves, BezierCurves,
        DensityEstimation],
    lookup: Lookup::Round255,
    // Fractorium's were written to match its plugins.
    variations: &[Program::Apophysis, Program::Fractorium],
    forms: "pre_bwraps pre_crop pre_disc pre_falloff2 pre_rotate_x pre_rotate_y pre_sinusoidal pre_spherical \
        pre_ztranslate post_bwraps post_crop post_curl3D post_falloff2 post_rotate_x post_rotate_y",
    write: |tag, genome, camera| {
        write_camera::axial(tag, camera, "cam_perspective", false);
        tag.numbers("angle", &[0.0 - camera.rotation.to_radians()]);
        tag.numbers("enable_de", &[(genome.sampling.estimator.radius > 0.0).into()]);
        curves::write_beziers(tag, &genome.tone.curves);
        genome.animation.zoom
    },
    write_z_rule: |tag, _| _ = tag.text("new_linear", "1"),
    ..flam3::DIALECT
};
