//! A flame's palette, in each of the forms that files have.

use super::node::{Node, Value};
use super::ours;
use crate::format::palette::{HexLayout, blend, numbered, sampled};
use crate::format::{ReadError, builtin_palettes};
use crate::genome::{Palette, Stop, from_hsv, to_hsv};

pub fn is_palette(node: &Node) -> bool {
    node.is("color") || node.is("colors") || node.is("palette")
}

/// `body` holds the xforms and colours: the flame itself, or one of its layers.
pub fn read(flame: &Node, body: &Node, remarks: &mut Vec<String>) -> Result<Palette, ReadError> {
    let mut stops = Vec::new();
    for child in body.children.iter().filter(|child| is_palette(child)) {
        if child.is("color") {
            stops.push(colour(child)?);
        } else if child.get("index0").is_some() {
            stops = between_numbered(child, remarks)?.stops().to_vec();
        } else {
            stops = hex(child)?;
        }
    }
    let number = flame.value("palette").map(Value::whole::<i32>).transpose()?;
    let mut palette = match number.and_then(|number| u32::try_from(number).ok()) {
        Some(number) if stops.is_empty() || numbered(number).is_some() => {
            listed(number, flame.value("hue"), remarks)?
        }
        _ if stops.is_empty() => {
            let is_template = !body.children.iter().any(|child| child.is("xform"));
            remarks.extend((!is_template).then(|| "it has no palette, so a default one is used".into()));
            Palette::default()
        }
        _ => Palette::new(stops),
    };
    if let Some(places) = body.value(ours::STOPS) {
        palette = thinned(palette, &places.list()?);
    }
    if let Some(name) = body.get(ours::PALETTE_NAME) {
        palette.name = name.to_owned();
    }
    let modes = [("step", false), ("linear", true)];
    let mode = body.value("palette_mode").or(flame.value("palette_mode"));
    palette.smooth = match body.get("smooth_gradient") {
        Some(smooth) => smooth == "1",
        None => mode.is_some_and(|mode| mode.choice(&modes, remarks)),
    };
    Ok(palette)
}

fn colour(node: &Node) -> Result<Stop, ReadError> {
    let (mut index, mut rgb, mut alpha) = (None, [0.0; 3], 255.0);
    for value in node.values() {
        match value.name {
            "index" => index = Some(value.whole().map_err(|_| value.error("a place from 0 to 255"))?),
            "rgb" => rgb = value.numbers()?,
            "rgba" => [rgb[0], rgb[1], rgb[2], alpha] = value.numbers()?,
            "a" => alpha = value.number()?,
            _ => {}
        }
    }
    // flam3 multiplies these by their alpha, though not the colours that it reads from hex.
    let (rgb, alpha) = (rgb.map(|channel| (channel * (alpha / 255.0)) as f32), alpha as f32);
    if !rgb.iter().chain([&alpha]).all(|channel| channel.is_finite()) {
        return Err(node.error("<color> holds a value that is not a finite number"));
    }
    Ok(Stop { index: index.ok_or_else(|| node.error("<color> has no index"))?, rgb, alpha })
}

fn hex(node: &Node) -> Result<Vec<Stop>, ReadError> {
    let count = node.value("count").map(Value::whole).transpose()?;
    let layout = match node.value("format") {
        _ if node.get("data").is_some() => HexLayout::Padded,
        Some(format) if format.text.eq_ignore_ascii_case("RGBA") => HexLayout::Rgba,
        Some(format) if !format.text.eq_ignore_ascii_case("RGB") => return Err(format.error("RGB or RGBA")),
        _ => HexLayout::Rgb,
    };
    let colours =
        layout.colours(node.get("data").unwrap_or(&node.text), count).map_err(|it| node.error(it))?;
    let stop = |index: u8| {
        let [red, green, blue, alpha] = *colours.get(usize::from(index) * colours.len().max(256) / 256)?;
        Some(Stop { index, rgb: [red, green, blue], alpha })
    };
    Ok((0..=255).map_while(stop).collect())
}

/// One of flam3's numbered palettes, with its hue turned.
fn listed(number: u32, hue: Option<Value>, remarks: &mut Vec<String>) -> Result<Palette, ReadError> {
    let palette = numbered(number).unwrap_or_else(|| {
        remarks.push(format!(
            "flam3's palette {number} was not found, so a stand-in is used; install flam3-palettes.xml \
             (the package flam3-palette), or set flam3_palettes to its path"
        ));
        builtin_palettes()[number as usize % builtin_palettes().len()].clone()
    });
    let turns = hue.map_or(Ok(0.0), fraction)?;
    if turns == 0.0 {
        return Ok(palette);
    }
    let colours = hsv_table(&palette);
    Ok(sampled(|index| {
        let [hue, saturation, value] = colours[usize::from(index)];
        from_hsv([hue + turns, saturation, value])
    }))
}

/// The oldest films blend two numbered palettes, the hue taking the short way round.
fn between_numbered(node: &Node, remarks: &mut Vec<String>) -> Result<Palette, ReadError> {
    let mut end = |index, hue| {
        let number = node.value(index).map_or(Ok(0), Value::whole)?;
        Ok(hsv_table(&listed(number, node.value(hue), remarks)?))
    };
    let (first, second) = (end("index0", "hue0")?, end("index1", "hue1")?);
    let share = node.value("blend").map_or(Ok(0.5), |blend| {
        Some(blend.number()?)
            .filter(|share| (0.0..=1.0).contains(share))
            .ok_or_else(|| blend.error("between 0 and 1"))
    })? as f32;
    Ok(sampled(|index| {
        let (mut from, to) = (first[usize::from(index)], second[usize::from(index)]);
        from[0] -= (from[0] - to[0]).round();
        from_hsv(blend(from, to, share))
    }))
}

fn fraction(value: Value) -> Result<f32, ReadError> {
    Some(value.number()?.fract() as f32)
        .filter(|turns| turns.is_finite())
        .ok_or_else(|| value.error("a finite number"))
}

fn hsv_table(palette: &Palette) -> [[f32; 3]; 256] {
    palette.table().map(|[red, green, blue, _]| to_hsv([red, green, blue]))
}

/// Only the stops at `places`, if the other colours are still just their blend.
fn thinned(palette: Palette, places: &[f64]) -> Palette {
    let stops = palette.stops();
    let thin = Palette::new(places.iter().filter_map(|&place| stops.get(place as usize)).copied());
    let (full, blended) = (palette.table(), thin.table());
    let same = full.as_flattened().iter().zip(blended.as_flattened()).all(|(a, b)| (a - b).abs() < 0.501);
    if same { thin } else { palette }
}
