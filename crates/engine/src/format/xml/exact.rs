//! Keeps the settings that a program's attributes cannot hold, so that our own files read back whole.
//!
//! They go into one attribute, as RON. A setting is taken from there only while the program's own
//! attributes still say what they said when the file was written, so an edit of those is not lost.

use super::node::{Node, single};
use super::programs::Feature;
use super::tag::Tag;
use super::unread::Unread;
use super::{layers, ours, picture, write_picture};
use crate::format::ron::{from_ron, to_ron};
use crate::genome::{Camera, Filter, Genome, Sampling, Tone, Xform};
use crate::variation::Program;

/// A flame with only the camera, tone, sampling, post symmetry and zoom of this one.
fn settings(genome: &Genome) -> Genome {
    let mut bare = Genome::new(vec![Xform::default()]);
    (bare.camera, bare.tone, bare.sampling) =
        (genome.camera.clone(), genome.tone.clone(), genome.sampling.clone());
    (bare.post_symmetry, bare.animation.zoom) = (genome.post_symmetry, genome.animation.zoom);
    // XML has three axes at most.
    bare.camera.turns.retain(|turn| turn.axes.iter().all(|&axis| axis < 3));
    bare
}

/// The settings that the program's attributes for this flame come to.
fn as_written(genome: &Genome, program: Program) -> Option<Genome> {
    let mut tag = Tag::new("flame");
    write_picture::settings(&mut tag, genome, program);
    let text = tag.kept(&genome.foreign.attributes).around("");
    let (flame, mut read) = (single(&text)?, Genome::new(Vec::new()));
    picture::read(&mut Unread::new(&flame), program, layers::turns_taken(genome), &mut read, &mut Vec::new())
        .ok()?;
    Some(settings(&read))
}

pub fn keep(tag: &mut Tag, genome: &Genome, program: Program) {
    let mut exact = settings(genome);
    if !program.has(Feature::Layers) {
        (exact.layer_weight, exact.layers) = (genome.layer_weight, genome.layers.clone());
    }
    if as_written(genome, program).as_ref() != Some(&exact) {
        tag.text(ours::EXACT, &to_ron(&exact).lines().map(str::trim_start).collect::<Vec<_>>().join(" "));
    }
}

/// Sets each field of `$read` to `$exact`'s, where it equals `$written`'s.
macro_rules! restore {
    ($type:ident { $($field:ident),* $(; $inner:ident)? }: $read:expr, $written:expr, $exact:expr) => {{
        // Fails to compile if a field is forgotten.
        let $type { $($field,)* $($inner: _)? } = $exact.clone();
        $(if $read.$field == $written.$field {
            $read.$field = $field;
        })*
    }};
}

pub fn restore(flame: &Node, program: Program, genome: &mut Genome, remarks: &mut Vec<String>) {
    let Some(text) = flame.get(ours::EXACT) else { return };
    let mut exact = match from_ron(text) {
        Ok(exact) => exact,
        Err(error) => {
            return remarks.push(format!("{} is damaged, so it is not used ({error})", ours::EXACT));
        }
    };
    if program.has(Feature::Layers) {
        (exact.layer_weight, exact.layers) = (genome.layer_weight, genome.layers.clone());
    } else if genome.layers.is_empty() {
        (genome.layer_weight, genome.layers) = (exact.layer_weight, exact.layers.clone());
    }
    (exact.dimensions, exact.foreign) = (genome.dimensions, genome.foreign.clone());
    let Some(written) = as_written(&exact, program) else { return };
    restore!(Camera { size, centre, scale, rotation, turns, pivot, perspective, sees_behind, depth_of_field, depth_fade }:
        genome.camera, written.camera, exact.camera);
    restore!(Tone { scaling, brightness, gamma, gamma_threshold, vibrancy, highlight_power, background, early_clip,
        contrast, lift, white_level, balance, coverage, background_gradient, curves, saturation }:
        genome.tone, written.tone, exact.tone);
    restore!(Sampling { quality, supersample, passes, estimator, jitter, shift; filter }:
        genome.sampling, written.sampling, exact.sampling);
    restore!(Filter { shape, radius, radial, density_radius }:
        genome.sampling.filter, written.sampling.filter, exact.sampling.filter);
    if genome.post_symmetry == written.post_symmetry {
        genome.post_symmetry = exact.post_symmetry;
    }
    if genome.animation.zoom == written.animation.zoom {
        genome.animation.zoom = exact.animation.zoom;
    }
}
