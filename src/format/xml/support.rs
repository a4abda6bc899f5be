//! What a file asked for and is not drawn, and which of an xform's kept attributes count as that.

use std::collections::HashSet;

use super::settings::{self, elements, is_all};
use super::variations::{PRIORITY, SAME_IF_FLAT};
use crate::format::text::{excerpt, plain, suggestion};
use crate::genome::{Foreign, Genome, Stage, Variation, Xform};
use crate::variation::Kind;

/// An xform's attributes that do nothing to a flat picture, after any `pre_` or `post_`.
const HARMLESS: [&str; 14] = [
    "name",
    "flatten",
    "zscale",
    "zscale_wf",
    "ztranslate",
    "zcone",
    "zblur",
    "var_order",
    "var_color",
    "material",
    "elliptic_mode",
    "waves2_freqz",
    "waves2_scalez",
    "mirror_pre_post_translations",
];

/// An xform's attributes that do nothing at a value other than 0.
const NEUTRAL: [(&str, &str); 4] =
    [("log_base", "2.71828"), ("color_type", "DIFFUSION"), ("color_type", "UNSET"), ("draw_mode", "NORMAL")];

/// The names of what the flame's file asked for and is not drawn, each once.
pub fn unsupported(genome: &Genome) -> Vec<String> {
    let layers = genome.split_layers();
    let mut names: Vec<String> = layers.iter().flat_map(|layer| settings::unsupported(layer)).collect();
    for xform in layers.iter().flat_map(|layer| layer.xforms.iter().chain(&layer.finals)) {
        let note = |unknown| {
            if is_standing_in(xform) && main_weight(unknown).is_some() { " (as linear)" } else { "" }
        };
        names.extend(variations(&xform.foreign).map(|unknown| excerpt(&unknown.0) + note(unknown)));
        names.extend(elements(&xform.foreign));
        let flattened = xform.foreign.spellings.iter().filter(|(_, spelling)| is_flattened(spelling));
        names.extend(flattened.map(|(_, spelling)| format!("the depth of {spelling}")));
    }
    let mut seen = HashSet::new();
    names.retain(|name| seen.insert(name.clone()));
    names.iter().map(|name| plain(name)).collect()
}

/// An xform left with no main variation would send every point to one place, and take the rest of
/// the picture with it. `linear` then stands in for the unknown ones; it has no name in the file.
pub fn fill_empty_xforms(genome: &mut Genome) {
    let is_fractorium =
        genome.foreign.attributes.iter().any(|(name, value)| name == "version" && value.starts_with("EMBER"));
    for xform in genome.xforms.iter_mut().chain(&mut genome.finals) {
        if xform.variations.iter().any(|variation| variation.stage == Stage::Main) {
            continue;
        }
        let weight: f64 = variations(&xform.foreign).filter_map(main_weight).sum();
        if weight.is_normal() {
            xform.variations.push(Variation::new(Kind::Linear, weight));
            xform.foreign.spellings.push((Kind::Linear.name().into(), String::new()));
        } else if is_fractorium {
            // There, such an xform is just its affine.
            xform.variations.push(Variation::new(Kind::Linear, 1.0));
        }
    }
}

fn is_standing_in(xform: &Xform) -> bool {
    xform.foreign.spellings.iter().any(|(_, spelling)| spelling.is_empty())
}

/// `None` for a variation that runs before or after the others, and for what is no variation.
fn main_weight((name, value): &(String, String)) -> Option<f64> {
    value.trim().parse().ok().filter(|_| !name.starts_with("pre_") && !name.starts_with("post_"))
}

/// Unless depth shows, our names serve better than the file's: every program knows `linear`.
pub fn prune_spellings(genome: &mut Genome) {
    if !genome.camera.sees_depth() {
        for xform in genome.xforms.iter_mut().chain(&mut genome.finals) {
            xform.foreign.spellings.retain(|(_, spelling)| is_flattened(spelling));
        }
    }
}

fn is_flattened(spelling: &str) -> bool {
    SAME_IF_FLAT.iter().any(|(name, _)| bare(spelling).eq_ignore_ascii_case(name))
}

/// The unknown variations, without their parameters.
fn variations(foreign: &Foreign) -> impl Iterator<Item = &(String, String)> {
    let names: HashSet<&str> = foreign.attributes.iter().map(|(name, _)| name.as_str()).collect();
    let has_field = foreign.attributes.iter().any(|(name, value)| name == "wfield_type" && value != "NONE");
    // `post_depth_blur2` may stand beside `post_depth`; its own parameters tell it from one of those.
    let owners: HashSet<&str> = names.iter().flat_map(|name| starts(name)).collect();
    let is_param = move |name: &str| {
        (!owners.contains(name) && starts(name).any(|start| names.contains(start)))
            || name.ends_with(PRIORITY)
            || (name.starts_with("wfield_") && !(has_field && name == "wfield_type"))
    };
    let matters = move |(name, value): &&(String, String)| {
        let is_neutral =
            NEUTRAL.iter().any(|&(known, neutral)| known == bare(name) && is_all(value, neutral));
        let is_speed = name.ends_with("_speed");
        !(is_all(value, "0") || is_neutral || is_speed || HARMLESS.contains(&bare(name)) || is_param(name))
    };
    foreign.attributes.iter().filter(matters)
}

/// `a` and `a_b`, for `a_b_c`.
fn starts(name: &str) -> impl Iterator<Item = &str> {
    name.match_indices('_').take(8).map(|(at, _)| &name[..at])
}

/// Suggests a variation whose name is one edit away from a name of [`unsupported`].
pub fn misspelt(name: &str) -> String {
    let name = name.split(' ').next().unwrap_or(name);
    // Plugins are often named after what they extend: `julian2`, `curl3D`, `acosh`.
    let is_word = name.bytes().all(|byte| byte.is_ascii_lowercase() || byte == b'_');
    let is_near =
        |known: &&str| is_word && name.get(..1) == known.get(..1) && strsim::osa_distance(name, known) == 1;
    suggestion(name, Kind::ALL.iter().map(|kind| kind.name()).filter(is_near))
}

fn bare(name: &str) -> &str {
    let name = name.split(['#', '.']).next().unwrap_or(name);
    ["jwf_", "pre_", "post_"].iter().fold(name, |name, prefix| name.strip_prefix(prefix).unwrap_or(name))
}
