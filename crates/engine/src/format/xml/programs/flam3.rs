//! flam3, and whatever names no program. The other dialects start from this one.

use super::Dialect;
use super::Feature::*;
use crate::format::xml::{curves, ours, picture, write_camera};
use crate::genome::Lookup;
use crate::variation::Program;

pub const DIALECT: Dialect = Dialect {
    name: "flam3",
    version: ours::VERSION,
    wrote: |_, _| true,
    #[rustfmt::skip]
    features: &[Motions, PaletteAlpha, FinalOpacity, PowerOpacity, OldFiles, HighlightPower, DensityEstimation],
    lookup: Lookup::Floor256,
    variations: &[Program::Flam3],
    forms: "",
    built_in: None,
    bare_params: &[],
    max_xforms: usize::MAX,
    ignores: &[],
    read: |flame, _, genome, _| picture::read_zoom_and_depth(flame, genome, false),
    settle: |_, _| {},
    // flam3 passes over these, but other programs that open the file do not.
    write: |tag, genome, camera| {
        write_camera::axial(tag, camera, "cam_persp", true);
        curves::write_splines(tag, &genome.tone.curves);
        genome.animation.zoom
    },
    write_z_rule: |_, _| {},
};
