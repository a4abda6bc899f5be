//! The first flame format: keywords, each followed by its numbers. GIMP's plug-in saves one flame
//! that ends in `;`, and Apophysis 1 (`.fla`) saves named entries with a palette.

use super::entries::{Attributes, BracedEntry, Draft, read_entries};
use crate::format::parsed::Parsed;
use crate::format::text::Lines;

/// A flame's keywords, with their names in XML.
const SETTINGS: [(&str, &str); 16] = [
    ("time", "time"),
    ("image_size", "size"),
    ("center", "center"),
    ("pixels_per_unit", "scale"),
    ("zoom", "zoom"),
    ("spatial_oversample", "supersample"),
    ("spatial_filter_radius", "filter"),
    ("sample_density", "quality"),
    ("nbatches", "passes"),
    ("background", "background"),
    ("brightness", "brightness"),
    ("contrast", "contrast"),
    ("gamma", "gamma"),
    ("vibrancy", "vibrancy"),
    ("cmap", "palette"),
    ("hue_rotation", "hue"),
];

pub fn read(text: &str, flames: &mut Parsed) {
    if text.contains('{') {
        return read_entries(text, "Apophysis", flames, |entry| Ok(translate(entry.body)));
    }
    let (mut lines, mut offset) = (Lines::new(text), 0);
    for piece in text.split_inclusive(';') {
        let body = piece.trim_start();
        let line = lines.at(offset + piece.len() - body.len());
        offset += piece.len();
        if !body.is_empty() && !flames.is_hopeless() {
            let entry = BracedEntry { line, name: "", body, is_closed: body.ends_with(';') };
            entry.add("GIMP", flames, || {
                // The plug-in has no density estimation and no gamma threshold, and keeps a highlight's hue.
                let mut draft = translate(body.trim_end_matches(';'));
                for setting in ["estimator_radius", "gamma_threshold", "highlight_power"] {
                    draft.settings.set(setting, &[0.0]);
                }
                Ok(draft)
            });
        }
    }
}

fn translate(body: &str) -> Draft {
    let mut draft = Draft::default();
    // Each with its weight, since both programs write their unused xforms too.
    let mut xforms: Vec<(Attributes, f64)> = Vec::new();
    let mut words = body.split_whitespace().peekable();
    while let Some(keyword) = words.next() {
        let number = || words.next_if(|word| word.parse::<f64>().is_ok())?.parse().ok();
        let numbers: Vec<f64> = std::iter::from_fn(number).collect();
        let setting = SETTINGS.iter().find(|(old, _)| *old == keyword);
        match (keyword, setting, xforms.last_mut()) {
            (_, Some((_, name)), _) => _ = draft.settings.set(name, &numbers),
            ("white_level" | "cmap_inter", ..) => {}
            ("xform", ..) => xforms.push((Attributes::default(), 0.0)),
            ("palette:", ..) => {
                numbers.chunks(3).enumerate().for_each(|(index, rgb)| draft.colour(index, rgb))
            }
            ("density", _, Some((xform, weight))) => {
                xform.set("weight", &numbers);
                *weight = numbers.first().copied().unwrap_or(f64::NAN);
            }
            ("vars", _, Some((xform, _))) => _ = xform.set("var", &numbers),
            (_, _, Some((xform, _))) => _ = xform.set(keyword, &numbers),
            (_, _, None) => _ = draft.settings.set(keyword, &numbers),
        }
    }
    for (xform, _) in xforms.iter().filter(|(_, weight)| *weight != 0.0) {
        draft.child("xform", xform);
    }
    draft
}
