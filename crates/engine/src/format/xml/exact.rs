//! Keeps what a program's XML cannot hold, so that our own files read back whole.
//!
//! It goes into one attribute, as RON. A part is taken from there only while the program's own attributes
//! still say what they said when the file was written, so an edit of those is not lost. The xforms and
//! palettes count as one part.

use sha2::{Digest, Sha256};

use super::node::{Node, single};
use super::programs::{Feature, HasDialect};
use super::tag::Tag;
use super::unread::Unread;
use super::{layers, lower, ours, picture, write_picture};
use crate::format::ron::{from_ron, to_ron};
use crate::genome::{Camera, Filter, Foreign, Genome, Lineage, Sampling, Tone, Xform};
use crate::variation::Program;

/// The attributes of a flame that change what its elements mean.
const SWITCHES: [&str; 7] =
    ["soloxform", "palette", "hue", "palette_mode", "smooth_gradient", "new_linear", "preserve_z"];

/// A flame with only the camera, tone, sampling, post symmetry, zoom and motion of this one.
fn settings(genome: &Genome) -> Genome {
    let mut bare = Genome::new(vec![Xform::default()]);
    (bare.camera, bare.tone, bare.sampling) =
        (genome.camera.clone(), genome.tone.clone(), genome.sampling.clone());
    (bare.post_symmetry, bare.animation.zoom) = (genome.post_symmetry, genome.animation.zoom);
    bare.animation.motion = genome.animation.motion;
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

/// For a flame whose xforms and palettes read back as they are.
pub fn keep_settings(tag: &mut Tag, genome: &Genome, program: Program) {
    let exact = settings(genome);
    if as_written(genome, program).as_ref() != Some(&exact) {
        tag.text(ours::EXACT, &on_one_line(&exact));
    }
}

/// For any other flame. `written` is its element.
pub fn keep_whole(tag: &mut Tag, genome: &Genome, written: &Node) {
    let whole = Genome {
        name: String::new(),
        lineage: Lineage::default(),
        foreign: Foreign::default(),
        ..genome.clone()
    };
    tag.text(ours::EXACT, &on_one_line(&whole)).text(ours::DIGEST, &digest(written));
}

fn on_one_line(genome: &Genome) -> String {
    to_ron(genome).lines().map(str::trim_start).collect::<Vec<_>>().join(" ")
}

/// White space does not count, since mail and forums change it.
fn digest(flame: &Node) -> String {
    let mut hash = Sha256::new();
    let mut add = |text: &str| text.split_whitespace().for_each(|word| hash.update(word));
    SWITCHES.into_iter().filter_map(|name| flame.get(name)).for_each(&mut add);
    let mut waiting = Vec::from_iter(&flame.children);
    while let Some(node) = waiting.pop() {
        let attributes = node.values().flat_map(|value| [value.name, value.text]);
        [node.name, &node.text].into_iter().chain(attributes).for_each(&mut add);
        waiting.extend(&node.children);
    }
    hash.finalize()[..6].iter().map(|byte| format!("{byte:02x}")).collect()
}

/// `genome` with the xforms, palettes and layers of `other`.
pub fn with_systems(genome: &Genome, other: &Genome) -> Genome {
    let Genome { dimensions, xforms, finals, symmetry, colour_model, palette, layer_weight, layers, .. } =
        other.clone();
    Genome {
        dimensions,
        xforms,
        finals,
        symmetry,
        colour_model,
        palette,
        layer_weight,
        layers,
        ..genome.clone()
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
    let exact = from_ron(text).map_err(|error| error.to_string());
    let exact = exact.and_then(|exact| exact.check().map_err(|fault| fault.to_string()).map(|()| exact));
    let mut exact = match exact {
        Ok(exact) => Genome { foreign: genome.foreign.clone(), ..exact },
        Err(error) => {
            return remarks.push(format!("{} is damaged, so it is not used ({error})", ours::EXACT));
        }
    };
    let Some(digest_then) = flame.get(ours::DIGEST) else {
        // Earlier versions kept here the layers that a program lacks.
        if !program.has(Feature::Layers) && genome.layers.is_empty() {
            (genome.layer_weight, genome.layers) = (exact.layer_weight, exact.layers.clone());
        }
        exact = with_systems(&exact, genome);
        return as_written(&exact, program).map_or((), |written| restore_settings(genome, &written, &exact));
    };
    let lowered = lower::lowered(&exact, program);
    let Some(written) = as_written(&lowered, program) else { return };
    // Where the xforms were moved to suit the camera, an edited camera suits only those in the file.
    let fits_camera = lowered.camera == exact.camera || genome.camera == written.camera;
    if digest_then == digest(flame) && fits_camera {
        *genome = with_systems(genome, &exact);
        restore_settings(genome, &written, &exact);
    } else {
        restore_settings(genome, &written, &settings(&lowered));
    }
}

fn restore_settings(genome: &mut Genome, written: &Genome, exact: &Genome) {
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
    genome.animation.motion = exact.animation.motion;
    if genome.animation.zoom == written.animation.zoom {
        genome.animation.zoom = exact.animation.zoom;
    }
}
