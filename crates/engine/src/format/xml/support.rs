//! What a file asked for and is not drawn: which of its kept attributes and elements would change the picture.

use std::collections::{HashSet, VecDeque};

use super::names::PRIORITY;
use super::origin::is_imported;
use super::programs::jwildfire::ADAPTIVE;
use super::scan::{Scanner, Token};
use crate::format::text::{excerpt, plain, suggestion};
use crate::genome::{Foreign, Genome, Stage, Subflame, Variation, Xform, ZRule};
use crate::render::trace;
use crate::variation::{Effects, Kind};

/// A flame's attributes that change its picture: what to call them, and the value that does nothing.
/// Any other attribute is taken to be a note, or an editor's own state.
const SETTINGS: [(&str, &str, &str); 6] = [
    ("background image", "background_image", ""),
    ("gradient map", "gradient_map", ""),
    ("channel mixer", "mixer_mode", "OFF"),
    ("post blur", "post_blur_radius", "0"),
    ("solid rendering", "sld_render_enabled", "0"),
    ("stereo 3D", "stereo3d_mode", "NONE"),
];

/// An xform's attributes that change nothing, after any `pre_` or `post_`. The last few are kept only by
/// stored flames that are flat.
const HARMLESS: &str = "name animate_origin var_order material elliptic_mode waves2_freqz waves2_scalez \
    mirror_pre_post_translations flatten zscale zscale_wf ztranslate zcone zblur var_color auger_half_scale";

/// An xform's attributes that do nothing at a value other than 0.
const NEUTRAL: [(&str, &str); 4] =
    [("log_base", "2.71828"), ("color_type", "DIFFUSION"), ("color_type", "UNSET"), ("draw_mode", "NORMAL")];

/// At this share of steps, JWildfire loses up to a third of its samples.
const MAX_ESCAPED: f64 = 0.001;
const TRACED_STEPS: usize = 30_000;

/// Every motion curve of JWildfire has an attribute that ends so, and dozens more that start alike.
const CURVE_SIZE: &str = "_point_count";

/// The names of what the flame's file asked for and is not drawn, each once.
pub fn unsupported(genome: &Genome) -> Vec<String> {
    let layers = genome.split_layers();
    let mut names: Vec<String> = layers.iter().flat_map(|layer| settings(layer)).collect();
    let mut waiting: VecDeque<_> =
        layers.iter().flat_map(|layer| layer.xforms.iter().chain(&layer.finals)).collect();
    while let Some(xform) = waiting.pop_front() {
        waiting.extend(xform.subflames.iter().flat_map(Subflame::xforms));
        let note = |unknown| {
            if is_standing_in(xform) && main_weight(unknown).is_some() { " (as linear)" } else { "" }
        };
        names.extend(
            variations(&xform.foreign).map(|unknown| excerpt(unnumbered(&unknown.0)) + note(unknown)),
        );
        names.extend(features(&xform.foreign).map(String::from));
        names.extend(elements(&xform.foreign));
        // A flame that was bred here has no other picture to differ from.
        if is_imported(genome) {
            names.extend(
                xform.variations.iter().filter_map(|it| it.kind.departure(&it.params)).map(String::from),
            );
            names.extend(
                feeds_walk_back(xform).then(|| "mandelbrot's memory of an orbit's last point".into()),
            );
        }
    }
    let mut seen = HashSet::new();
    names.retain(|name| seen.insert(name.clone()));
    // A variation that `linear` stands in for somewhere is named in that way alone.
    names.retain(|name| !seen.contains(&format!("{name} (as linear)")));
    names.iter().map(|name| plain(name)).collect()
}

/// The names of the flame's own settings and elements that are not drawn.
fn settings(genome: &Genome) -> Vec<String> {
    let is_blurred = genome.camera.depth_of_field.blur != 0.0;
    let named = |(name, value): &(String, String)| match name.as_str() {
        "cam_dof_shape" if is_blurred && value != "BUBBLE" => {
            Some(format!("the blur's shape ({})", excerpt(value)))
        }
        "filter_kernel" if value == ADAPTIVE => Some("adaptive filter".into()),
        // Those of the channel mixer and the palette's editor are no motion.
        _ if name.ends_with("Curve_enabled") && !name.starts_with("mixer") && !name.starts_with("grad") => {
            (value == "true").then(|| "motion curves".into())
        }
        _ => {
            let (what, _, neutral) = SETTINGS.iter().find(|(_, known, _)| known == name)?;
            (!is_all(value, neutral)).then(|| format!("{what} ({name})"))
        }
    };
    genome.foreign.attributes.iter().filter_map(named).chain(elements(&genome.foreign)).collect()
}

/// Whether each word of `value` is `neutral`, as text or as a number.
fn is_all(value: &str, neutral: &str) -> bool {
    value.split_whitespace().all(|word| match (word.parse::<f64>(), neutral.parse::<f64>()) {
        (Ok(number), Ok(neutral)) => (number - neutral).abs() <= 1e-4 * neutral.abs(),
        _ => word.eq_ignore_ascii_case(neutral),
    })
}

fn elements(foreign: &Foreign) -> impl Iterator<Item = String> {
    foreign.elements.iter().filter_map(|text| match Scanner::new(text).next()?.1 {
        // A layer is only kept if it is hidden or empty.
        Token::Open(element, _)
            if !["edit", "disabled_final", "layer"].iter().any(|name| element.is(name)) =>
        {
            Some(format!("<{}>", excerpt(element.name)))
        }
        _ => None,
    })
}

/// JWildfire's `mandelbrot` takes a small step from the point that it last gave the same orbit. Here that
/// was another walker's, which shows if the xform's input has a part in its sum.
fn feeds_walk_back(xform: &Xform) -> bool {
    let is_walking = |it: &Variation| {
        let mut params = it.kind.params().iter().zip(&it.params);
        it.kind == Kind::Mandelbrot && params.any(|(param, &value)| param.name == "skin" && value < 1.0)
    };
    let mut main = xform.variations.iter().filter(|it| it.stage == Stage::Main);
    xform.variations.iter().any(is_walking) && main.any(|it| !it.kind.is_blur())
}

/// Whether an imported flame's points diverge often. One with a formula that loops is too slow to try.
pub fn overflows(genome: &Genome) -> bool {
    let is_slow = |xform: &Xform| xform.has_effect(Effects::SCALAR) || !xform.subflames.is_empty();
    let is_quick = || !genome.split_layers().iter().any(|it| it.xforms.iter().chain(&it.finals).any(is_slow));
    is_imported(genome)
        && genome.check().is_ok()
        && is_quick()
        && trace(genome, TRACED_STEPS, 0).escaped > MAX_ESCAPED
}

/// An xform left with no main variation would send every point to one place, and take the rest of
/// the picture with it. `linear` then stands in for the unknown ones; it has no name in the file.
pub fn fill_empty_xforms(genome: &mut Genome) {
    for xform in genome.xforms.iter_mut().chain(&mut genome.finals) {
        let is_main =
            |variation: &Variation| variation.stage == Stage::Main && variation.kind != Kind::Flatten;
        let weight: f64 = variations(&xform.foreign).filter_map(main_weight).sum();
        if weight.is_normal() && xform.subflames.is_empty() && !xform.variations.iter().any(is_main) {
            let linear = Variation { z_rule: ZRule::Weighted, ..Variation::new(Kind::Linear, weight) };
            xform.variations.insert(0, linear);
            xform.foreign.spellings.push((Kind::Linear.name().into(), String::new()));
        }
    }
}

pub fn is_standing_in(xform: &Xform) -> bool {
    xform.foreign.spellings.iter().any(|(_, spelling)| spelling.is_empty())
}

/// `None` for a variation that runs before or after the others, and for what is no variation.
fn main_weight((name, value): &(String, String)) -> Option<f64> {
    value.trim().parse().ok().filter(|_| !name.starts_with("pre_") && !name.starts_with("post_"))
}

/// JWildfire's features of an xform that take many attributes each.
fn features(foreign: &Foreign) -> impl Iterator<Item = &'static str> {
    let any = |holds: &dyn Fn(&str, &str) -> bool| {
        foreign.attributes.iter().any(|(name, value)| holds(name, value))
    };
    let has_field = any(&|name, value| name == "wfield_type" && value != "NONE")
        && any(&|name, value| {
            name.starts_with("wfield_") && name.ends_with("_intensity") && !is_all(value, "0")
        });
    let is_modulated =
        any(&|name, value| is_modulation(name) && !name.ends_with("_speed") && !is_all(value, "0"));
    let moves = any(&|name, value| name.ends_with("_enabled") && value == "true");
    let named =
        [(has_field, "weighting field"), (is_modulated, "colour modulation"), (moves, "motion curves")];
    named.into_iter().filter_map(|(is_used, name)| is_used.then_some(name))
}

fn is_modulation(name: &str) -> bool {
    ["mod_gamma", "mod_contrast", "mod_saturation", "mod_hue"].contains(&name.trim_end_matches("_speed"))
}

/// The unknown variations without their parameters, and the unknown parameters of known ones.
fn variations(foreign: &Foreign) -> impl Iterator<Item = &(String, String)> {
    let all = || foreign.attributes.iter().map(|(name, _)| name.as_str());
    let curves: HashSet<&str> = all().filter_map(|name| name.strip_suffix(CURVE_SIZE)).collect();
    let is_of_curve = move |name: &str| starts(name).any(|start| curves.contains(start));
    let names: HashSet<&str> = all().filter(|name| !is_of_curve(name)).collect();
    // `post_depth_blur2` may stand beside `post_depth`; its own priority or parameters tell it from one of
    // those. In JWildfire's files, where every variation has a priority, a parameter may have parameters.
    let owners: HashSet<&str> = match names.iter().any(|name| name.ends_with(PRIORITY)) {
        true => names.iter().filter_map(|name| name.strip_suffix(PRIORITY)).collect(),
        false => names.iter().flat_map(|name| starts(name)).collect(),
    };
    let matters = move |(name, value): &&(String, String)| {
        let is_param = !owners.contains(name.as_str()) && starts(name).any(|start| names.contains(start));
        let is_neutral =
            NEUTRAL.iter().any(|&(known, neutral)| known == bare(name) && is_all(value, neutral));
        let is_feature = !names.contains(name.as_str()) || name.starts_with("wfield_") || is_modulation(name);
        let is_setting = name.ends_with("_speed")
            || name.ends_with(PRIORITY)
            || HARMLESS.split(' ').any(|it| it == bare(name));
        !(is_all(value, "0") || is_neutral || is_feature || is_setting || is_param)
    };
    foreign.attributes.iter().filter(matters)
}

/// `a` and `a_b`, for `a_b_c`.
fn starts(name: &str) -> impl Iterator<Item = &str> {
    name.match_indices('_').take(8).map(|(at, _)| &name[..at])
}

/// Suggests a variation whose name is one edit away from a name of [`unsupported`].
pub fn misspelt(name: &str, genome: &Genome) -> Option<String> {
    let name = name.split(' ').next().unwrap_or(name);
    // A program makes no slips, and plugins are often named after what they extend: `julian2`, `sinq`, `acosh`.
    let is_word = !is_imported(genome)
        && name.len() > 4
        && name.bytes().all(|byte| byte.is_ascii_lowercase() || byte == b'_');
    let is_near =
        |known: &&str| is_word && name.get(..1) == known.get(..1) && strsim::osa_distance(name, known) == 1;
    Kind::FLAM3.iter().map(|kind| kind.name()).find(is_near).map(|known| suggestion(name, [known]))
}

/// Without the number of a repeat.
fn unnumbered(name: &str) -> &str {
    name.split(['#', '.']).next().filter(|start| !start.is_empty()).unwrap_or(name)
}

fn bare(name: &str) -> &str {
    ["jwf_", "pre_", "post_"]
        .iter()
        .fold(unnumbered(name), |name, prefix| name.strip_prefix(prefix).unwrap_or(name))
}
