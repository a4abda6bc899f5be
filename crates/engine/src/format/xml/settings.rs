//! Which of a flame's kept attributes and elements would change the picture.

use super::jwildfire::ADAPTIVE;
use super::scan::{Scanner, Token};
use crate::format::text::excerpt;
use crate::genome::{Foreign, Genome};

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

/// The names of the flame's own settings and elements that are not drawn.
pub fn unsupported(genome: &Genome) -> Vec<String> {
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
pub fn is_all(value: &str, neutral: &str) -> bool {
    value.split_whitespace().all(|word| match (word.parse::<f64>(), neutral.parse::<f64>()) {
        (Ok(number), Ok(neutral)) => (number - neutral).abs() <= 1e-4 * neutral.abs(),
        _ => word.eq_ignore_ascii_case(neutral),
    })
}

pub fn elements(foreign: &Foreign) -> impl Iterator<Item = String> {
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
