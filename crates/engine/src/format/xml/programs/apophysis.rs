//! Apophysis, in any version. What is written is for 7X.

use super::Feature::*;
use super::{Dialect, flam3};
use crate::format::xml::{curves, write_camera};
use crate::genome::Lookup;
use crate::variation::Program;

const BUILT_IN: &str = "auger bipolar blur blur3D blur_circle blur_pixelize blur_zoom bubble bwraps crop cross \
    curl curl3D cylinder diamond disc elliptic epispiral escher eyefish falloff2 fan2 flatten foci \
    gaussian_blur hemisphere horseshoe hyperbolic julia3D julia3Dz julian juliascope lazysusan linear log \
    loonie mobius ngon noise pdj polar polar2 post_bwraps post_crop post_curl post_curl3D post_falloff2 \
    post_rotate_x post_rotate_y pre_blur pre_bwraps pre_crop pre_disc pre_falloff2 pre_rotate_x pre_rotate_y \
    pre_sinusoidal pre_spherical pre_zscale pre_ztranslate radial_blur rectangles rings2 scry separation \
    sinusoidal spherical spiral splits swirl waves2 wedge zblur zcone zscale ztranslate";

pub const DIALECT: Dialect = Dialect {
    name: "Apophysis",
    version: "Apophysis 7x, by flamebreed",
    wrote: |flame, version| {
        version.contains("apo") || flame.get("new_linear").or(flame.get("cam_perspective")).is_some()
    },
    #[rustfmt::skip]
    features: &[Depth, AxialCamera, LateFlatten, OldFiles, DeadEnds, Curves, BezierCurves, NamesPlugins,
        NeedsNames],
    lookup: Lookup::Round255,
    // Fractorium's were written to match its plugins.
    variations: &[Program::Apophysis, Program::Fractorium],
    forms: "pre_bwraps pre_crop pre_disc pre_falloff2 pre_rotate_x pre_rotate_y pre_sinusoidal pre_spherical \
        pre_ztranslate post_bwraps post_crop post_curl3D post_falloff2 post_rotate_x post_rotate_y",
    built_in: Some(BUILT_IN),
    bare_params: &["mobius"],
    max_xforms: 100,
    write: |tag, genome, camera| {
        write_camera::axial(tag, camera, "cam_perspective", false);
        tag.numbers("angle", &[0.0 - camera.rotation.to_radians()]);
        // It reads the settings of density estimation, but never applies them.
        tag.text("enable_de", "0");
        curves::write_beziers(tag, &genome.tone.curves);
        genome.animation.zoom
    },
    write_z_rule: |tag, _| _ = tag.text("new_linear", "1"),
    ..flam3::DIALECT
};
