//! Fractint's `.ifs`: a row `a b c d e f p` is the map (ax + by + e, cx + dy + f), with probability p.

use super::entries::{Attributes, BracedEntry, Draft, entries, read_entries};
use crate::format::parsed::Parsed;
use crate::format::text::excerpt;

const ROW: usize = 7;

pub fn is_ifs(text: &str) -> bool {
    let is_system =
        |entry: BracedEntry| !entry.name.is_empty() && numbers(entry.body).is_ok_and(|all| all.len() >= ROW);
    entries(text).take(8).any(is_system)
}

pub fn read(text: &str, flames: &mut Parsed) {
    read_entries(text, "Fractint", flames, translate);
}

fn numbers(body: &str) -> Result<Vec<f64>, String> {
    let code = body.lines().filter_map(|line| line.split(';').next());
    let words = code.flat_map(|line| line.split([' ', '\t', ','])).filter(|word| !word.is_empty());
    words
        .map(|word| word.parse().map_err(|_| format!("holds `{}`, which is not a number", excerpt(word))))
        .collect()
}

fn translate(entry: &BracedEntry) -> Result<Draft, String> {
    if entry.name.to_ascii_lowercase().ends_with("(3d)") {
        return Err("has three dimensions, and only its plane systems are read".into());
    }
    let numbers = numbers(entry.body)?;
    let (rows, []) = numbers.as_chunks::<ROW>() else {
        return Err(format!("does not have {ROW} numbers for each map"));
    };
    let mut draft = Draft::default();
    draft.is_bare = true;
    draft.settings.set("size", &[1280.0, 720.0]).set("scale", &[f64::NAN]);
    for (index, &[a, b, c, d, e, f, probability]) in rows.iter().enumerate() {
        let colour = index as f64 / (rows.len() - 1).max(1) as f64;
        let mut xform = Attributes::default();
        xform.set("weight", &[probability]).set("color", &[colour]).set("linear", &[1.0]);
        // Fractint's y grows upwards.
        draft.child("xform", xform.set("coefs", &[a, 0.0 - c, 0.0 - b, d, e, 0.0 - f]));
    }
    Ok(draft)
}
