//! Fractint's `.ifs`: a row `a b c d e f p` is the map (ax + by + e, cx + dy + f), with probability p.

use super::entries::{Attributes, BracedEntry, Draft, entries, read_entries};
use crate::format::parsed::Parsed;
use crate::format::text::excerpt;

const ROW: usize = 7;

pub fn is_ifs(text: &str) -> bool {
    // One good row is enough, so that a mistake in another is reported as one.
    let has_row = |text: &str| numbers(text).is_ok_and(|all| all.len() >= ROW);
    let is_system = |entry: BracedEntry| {
        !entry.name.is_empty() && (has_row(entry.body) || entry.body.lines().any(has_row))
    };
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

/// Fractint takes the first map at which the running sum passes a random number from 0 to 1. So a negative
/// probability is taken from the maps after it.
fn chances(written: Vec<f64>) -> Vec<f64> {
    if written.iter().all(|&chance| chance >= 0.0) {
        return written;
    }
    let mut sum = 0.0;
    let mut reached: f64 = 0.0;
    let chance = |written: f64| {
        sum += written;
        let gain = (sum - reached).max(0.0);
        reached += gain;
        gain
    };
    written.into_iter().map(chance).collect()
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
    let chances = chances(rows.iter().map(|row| row[ROW - 1]).collect());
    for (index, (&[a, b, c, d, e, f, _], probability)) in rows.iter().zip(chances).enumerate() {
        let colour = index as f64 / (rows.len() - 1).max(1) as f64;
        let mut xform = Attributes::default();
        xform.set("weight", &[probability]).set("color", &[colour]).set("linear", &[1.0]);
        // Fractint's y grows upwards.
        draft.child("xform", xform.set("coefs", &[a, 0.0 - c, 0.0 - b, d, e, 0.0 - f]));
    }
    Ok(draft)
}
