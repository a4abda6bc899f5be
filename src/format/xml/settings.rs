//! Which of a flame's kept attributes and elements would change the picture.

use std::collections::BTreeMap;

use super::scan::{Scanner, Token};
use crate::format::text::excerpt;
use crate::genome::{Foreign, Genome};

const CAMERA: &str = "3D camera";

/// A flame's attributes that change its picture: what to call them, and the value that does nothing.
/// Any other attribute is taken to be a note, or an editor's own state.
const SETTINGS: [(&str, &[&str], &str); 12] = [
    (
        CAMERA,
        &["cam_pitch", "cam_yaw", "cam_roll", "cam_persp", "cam_perspective", "cam_pos_x", "cam_pos_y"],
        "0",
    ),
    ("depth of field", &["cam_dof"], "0"),
    ("depth shading", &["cam_zdimish"], "0"),
    (
        "background gradient",
        &["background_ul", "background_ur", "background_ll", "background_lr", "background_cc"],
        "0",
    ),
    ("background image", &["background_image"], ""),
    ("gradient map", &["gradient_map"], ""),
    (
        "colour balance",
        &["saturation", "balancing_red", "balancing_green", "balancing_blue", "fg_opacity"],
        "1",
    ),
    ("channel mixer", &["mixer_mode"], "OFF"),
    ("post symmetry", &["post_symmetry_type"], "NONE"),
    ("post blur", &["post_blur_radius"], "0"),
    ("solid rendering", &["sld_render_enabled"], "0"),
    ("log scale", &["logscale_k2"], "0"),
];

/// Attributes of points that lie on the diagonal when they do nothing, with the numbers to a point.
const CURVES: [(&str, usize); 5] =
    [("curves", 3), ("overall_curve", 2), ("red_curve", 2), ("green_curve", 2), ("blue_curve", 2)];

/// The names of the flame's own settings and elements that are not drawn.
pub fn unsupported(genome: &Genome) -> Vec<String> {
    let mut settings: BTreeMap<&str, Vec<&str>> = BTreeMap::new();
    for (name, value) in &genome.foreign.attributes {
        if let Some(what) = setting(name, value) {
            settings.entry(what).or_default().push(name);
        }
    }
    let mut names: Vec<String> =
        settings.iter().map(|(what, names)| format!("{what} ({})", names.join(" "))).collect();
    names.extend(elements(&genome.foreign));
    names
}

pub fn has_camera(genome: &Genome) -> bool {
    genome.foreign.attributes.iter().any(|(name, value)| setting(name, value) == Some(CAMERA))
}

fn setting(name: &str, value: &str) -> Option<&'static str> {
    if let Some(&(_, width)) = CURVES.iter().find(|(curve, _)| *curve == name) {
        let numbers: Vec<&str> = value.split_whitespace().collect();
        return numbers
            .chunks_exact(width)
            .any(|point| !is_all(point[0], point[1]))
            .then_some("colour curves");
    }
    let (what, _, neutral) = SETTINGS.iter().find(|(_, names, _)| names.contains(&name))?;
    (!is_all(value, neutral)).then_some(what)
}

/// Whether each word of `value` is `neutral`, as text or as a number.
pub fn is_all(value: &str, neutral: &str) -> bool {
    value.split_whitespace().all(|word| match (word.parse::<f64>(), neutral.parse::<f64>()) {
        (Ok(number), Ok(neutral)) => (number - neutral).abs() <= 1e-4 * neutral.abs(),
        _ => word.eq_ignore_ascii_case(neutral),
    })
}

pub fn elements(foreign: &Foreign) -> impl Iterator<Item = String> {
    foreign.elements.iter().filter_map(|text| match Scanner::new(text).next()?.1 {
        Token::Open(element, _) if element.is("layer") => {
            (element.get("visible") != Some("0")).then(|| "further layers".into())
        }
        Token::Open(element, _) if !element.is("edit") && !element.is("disabled_final") => {
            Some(format!("<{}>", excerpt(element.name)))
        }
        _ => None,
    })
}
