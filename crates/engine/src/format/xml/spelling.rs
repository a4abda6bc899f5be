//! Settings that were typed by hand. A reader keeps an unknown attribute without a word, so one that is
//! only misspelt must be caught first.

use super::node::Node;
use crate::format::text::excerpt;

const OF_FLAME: &str = "name size center scale rotate angle zoom quality supersample oversample passes batches \
    filter filter_shape estimator_radius estimator_minimum estimator_curve enable_de brightness contrast gamma \
    gamma_threshold vibrancy highlight_power background palette palette_mode hue soloxform time interpolation \
    interpolation_type palette_interpolation temporal_samples temporal_filter_type temporal_filter_width \
    temporal_filter_exp white_level saturation preserve_z cam_zoom cam_pitch cam_yaw cam_roll cam_perspective cam_dof";
const OF_XFORM: &str = "weight color color_speed symmetry animate opacity plotmode coefs post chaos";
const OF_COLOURS: &str = "index rgb rgba count format data kind";

/// Puts the known settings of a flame and its children in lower case. Returns a remark on each name that
/// is one slip away from a setting which is missing.
pub fn correct(flame: &mut Node) -> Vec<String> {
    let mut remarks = correct_one(flame, OF_FLAME);
    for child in &mut flame.children {
        if child.is("xform") || child.is("finalxform") {
            remarks.extend(correct_one(child, OF_XFORM));
        } else if ["color", "colors", "palette", "symmetry"].iter().any(|name| child.is(name)) {
            correct_one(child, OF_COLOURS);
        }
    }
    remarks.dedup();
    remarks
}

fn correct_one(node: &mut Node, settings: &'static str) -> Vec<String> {
    let attributes = &mut node.element.attributes;
    for (name, _) in attributes.iter_mut().filter(|(name, _)| name.contains(|c: char| c.is_ascii_uppercase()))
    {
        *name = settings.split(' ').find(|setting| setting.eq_ignore_ascii_case(name)).unwrap_or(name);
    }
    if settings == OF_COLOURS {
        return Vec::new();
    }
    // Short names are near too many others.
    let missing = settings.split(' ').filter(|setting| setting.len() >= 4 && node.get(setting).is_none());
    let slip = |setting: &str| {
        let is_near = |name: &&str| {
            name.len().abs_diff(setting.len()) <= 1
                && (name.get(..1) == setting.get(..1) || name.get(1..) == setting.get(1..))
                && strsim::osa_distance(&name.to_ascii_lowercase(), setting) == 1
        };
        let typed = node.attributes.iter().map(|(name, _)| *name).find(is_near)?;
        Some(format!("`{}` is not a setting; did you mean `{setting}`?", excerpt(typed)))
    };
    missing.filter_map(slip).collect()
}
