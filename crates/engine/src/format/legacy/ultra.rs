//! Ultra Fractal's `.upr`, as Apophysis exports it: a flame in the parameters of a colouring formula.

use std::collections::BTreeMap;

use super::entries::{Attributes, BracedEntry, Draft, read_entries};
use crate::format::palette;
use crate::format::parsed::Parsed;
use crate::format::text::excerpt;

const SETTINGS: [(&str, &str); 6] = [
    ("p_iter_density", "quality"),
    ("p_spat_filt_rad", "filter"),
    ("p_oversample", "supersample"),
    ("p_brightness", "brightness"),
    ("p_gamma", "gamma"),
    ("p_vibrancy", "vibrancy"),
];
/// An affine's numbers, in the order of flam3's `coefs`, with their values in the identity.
const COEFS: [(&str, f64); 6] =
    [("cfa", 1.0), ("cfc", 0.0), ("cfb", 0.0), ("cfd", 1.0), ("cfe", 0.0), ("cff", 0.0)];
/// The part of the plane that a magnification of 1 shows.
const UNIT_VIEW: [f64; 2] = [4.0, 3.0];

type Values<'a> = BTreeMap<&'a str, &'a str>;

pub fn read(text: &str, flames: &mut Parsed) {
    read_entries(text, "Ultra Fractal", flames, translate);
}

fn number(key: &str, text: &str) -> Result<f64, String> {
    text.parse().map_err(|_| format!("has {}={}, which is not a number", excerpt(key), excerpt(text)))
}

fn number_or(values: &Values, key: &str, usual: f64) -> Result<f64, String> {
    values.get(key).map_or(Ok(usual), |text| number(key, text))
}

fn translate(entry: &BracedEntry) -> Result<Draft, String> {
    let values: Values = entry.body.split_whitespace().filter_map(|word| word.split_once('=')).collect();
    let mut xforms: BTreeMap<u32, Values> = BTreeMap::new();
    for (key, value) in &values {
        if let Some((index, name)) = key.strip_prefix("p_xf").and_then(|rest| rest.split_once('_'))
            && let Ok(index) = index.parse()
        {
            xforms.entry(index).or_default().insert(name, value);
        }
    }
    if xforms.is_empty() {
        return Err("is another kind of fractal: only the flames that Apophysis exports are read".into());
    }
    let mut draft = Draft::default();
    set_camera(&mut draft.settings, &values)?;
    for (key, name) in SETTINGS {
        if let Some(text) = values.get(key) {
            draft.settings.set(name, &[number(key, text)?]);
        }
    }
    let count = number_or(&values, "p_xforms", f64::INFINITY)?;
    for (&index, values) in &xforms {
        draft.child(if f64::from(index) < count { "xform" } else { "finalxform" }, &xform(values)?);
    }
    if let Some((_, gradient)) = entry.body.split_once("gradient:") {
        let palettes = palette::read_gradients(&format!("{{ {gradient} }}"));
        for stop in palettes.map_err(|_| "has a damaged gradient")?.iter().take(1).flat_map(|it| it.stops()) {
            draft.colour(stop.index.into(), &stop.rgb.map(f64::from));
        }
    }
    Ok(draft)
}

fn set_camera(settings: &mut Attributes, values: &Values) -> Result<(), String> {
    let size = [number_or(values, "width", 640.0)?, number_or(values, "height", 480.0)?];
    let (x, y) = values.get("center").and_then(|centre| centre.split_once('/')).unwrap_or(("0", "0"));
    let scale = number_or(values, "magn", 1.0)? * (size[0] / UNIT_VIEW[0]).min(size[1] / UNIT_VIEW[1]);
    // Ultra Fractal's y grows upwards.
    settings.set("center", &[number("center", x)?, 0.0 - number("center", y)?]);
    settings.set("size", &size).set("scale", &[scale]);
    Ok(())
}

fn xform(values: &Values) -> Result<Attributes, String> {
    let mut xform = Attributes::default();
    let coefs = COEFS.iter().map(|&(key, usual)| number_or(values, key, usual));
    xform.set("coefs", &coefs.collect::<Result<Vec<_>, _>>()?);
    for (&key, text) in values.iter().filter(|(key, _)| !COEFS.iter().any(|(coef, _)| coef == *key)) {
        let name = match key {
            "p" => "weight",
            "c" => "color",
            "sym" => "symmetry",
            _ => key.strip_prefix("var_").or_else(|| key.strip_prefix("par_")).unwrap_or(key),
        };
        xform.set(name, &[number(key, text)?]);
    }
    Ok(xform)
}
