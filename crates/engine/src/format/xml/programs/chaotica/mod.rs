//! Chaotica's `.chaos` files. Each `<IFS>` is restated as a `<flame>`, which the usual reader then takes.
//!
//! The format has no published specification. This reads the parts that Fractorium reads.

mod iterator;
#[cfg(test)]
mod tests;
mod tree;

use super::{Dialect, flam3, fractorium};
use crate::format::ReadError;
use crate::format::parsed::Parsed;
use crate::format::xml::flame;
use crate::format::xml::node::{Node, single};
use crate::format::xml::scan::{Scanner, Token};
use crate::format::xml::tag::Tag;
use crate::genome::{Curve, from_hsv};
use tree::{child, curve, named, numbers, text_of};

/// Its xforms follow Fractorium's rules and its tone flam3's. Its flames are written for Fractorium.
pub const DIALECT: Dialect = Dialect {
    wrote: |_, version| version.starts_with("chaotica"),
    ignores: &[],
    read: flam3::DIALECT.read,
    ..fractorium::DIALECT
};

/// Chaotica's names for settings of the image, and flam3's.
const IMAGING: [(&str, &str); 5] = [
    ("brightness", "brightness"),
    ("flam3_gamma", "gamma"),
    ("flam3_vibrancy", "vibrancy"),
    ("flam3_gamma_linear_threshold", "gamma_threshold"),
    ("flam3_highlight_power", "highlight_power"),
];

/// The curves of the channels are named for their place on the diagonal of a 4 by 4 matrix.
const CURVES: [(&str, &str); 4] =
    [("overall", "overall_curve"), ("0", "red_curve"), ("5", "green_curve"), ("10", "blue_curve")];

/// Whether the text is XML whose first flame is Chaotica's.
pub fn is_chaotica(text: &str) -> bool {
    let mut tags = Scanner::new(text).filter_map(|(_, token)| match token {
        Token::Open(element, _) => Some(element),
        _ => None,
    });
    tags.find(|tag| ["IFS", "flame", "jwf-flame"].iter().any(|name| tag.is(name)))
        .is_some_and(|tag| tag.is("IFS"))
}

pub fn read_chaotica(text: &str, flames: &mut Parsed) {
    let is_ifs = |token: &Token| matches!(token, Token::Open(element, _) if element.is("IFS"));
    let mut tokens = Scanner::new(text).peekable();
    while let Some((line, token)) = tokens.next().filter(|_| !flames.is_hopeless()) {
        let (true, Token::Open(element, closed)) = (is_ifs(&token), token) else { continue };
        let (root, mut remarks) = (Node::new(line, element), Vec::new());
        let inside = std::iter::from_fn(|| tokens.next_if(|(_, token)| !is_ifs(token)));
        let ifs = if closed { Ok(root) } else { root.fill(inside) };
        let read = |text: String| {
            let flame =
                single(&text).ok_or_else(|| ReadError::at(line, "it cannot be restated as a flame"))?;
            flame::read(&flame, &mut 0).map_err(|error| error.on_line(line))
        };
        match ifs.and_then(|ifs| as_flame(&ifs, &mut remarks)).and_then(read) {
            Ok((genome, others)) => flames.add(line, genome, [remarks, others].concat()),
            Err(error) => flames.fail(error),
        }
    }
}

/// The `<flame>` that says the same as `ifs`. What it cannot say goes to `remarks`.
fn as_flame<'a>(ifs: &'a Node<'a>, remarks: &mut Vec<String>) -> Result<String, ReadError> {
    let mut flame = Tag::new("flame");
    let mut inside = String::new();
    flame.text("version", "Chaotica");
    flame.text("name", ifs.get("name").unwrap_or(""));
    let width = imaging(child(ifs, "imaging").unwrap_or(ifs), &mut flame)?;
    let camera = child(ifs, "camera");
    let setting = |name| camera.and_then(|camera| named(camera, name));
    let ([x, y], [sensor]) = (numbers(setting("pos"), [0.0; 2])?, numbers(setting("sensor_width"), [2.0])?);
    flame.numbers("center", &[x, 0.0 - y]);
    flame.numbers("scale", &[width / sensor]);
    flame.numbers("rotate", &numbers(setting("rotate"), [0.0])?);
    for each in named(ifs, "iterators").iter().flat_map(|list| &list.children).filter(|it| it.is("iterator"))
    {
        inside += &iterator::as_xform(each, Tag::new("xform"), remarks)?;
    }
    if let Some(camera) = camera.filter(|camera| child(camera, "flam3_transform").is_some()) {
        let mut last = Tag::new("finalxform");
        last.each(["color_speed", "animate"], [0.0; 2]);
        inside += &iterator::as_xform(camera, last, remarks)?;
    }
    for (index, rgb) in child(ifs, "colouring").map(palette).transpose()?.into_iter().flatten().enumerate() {
        let rgb = rgb.map(|channel| (channel.clamp(0.0, 255.0) * 100.0).round() / 100.0);
        inside += &Tag::new("color").numbers("index", &[index as f64]).numbers("rgb", &rgb).around("");
    }
    Ok(flame.around(&inside))
}

/// Returns the width of the picture.
fn imaging<'a>(imaging: &'a Node<'a>, flame: &mut Tag) -> Result<f64, ReadError> {
    let number = |name, default| numbers(named(imaging, name), [default]).map(|[value]| value);
    let width = number("image_width", 1280.0)?;
    flame.numbers("size", &[width, number("image_height", 720.0)?]);
    flame.numbers("supersample", &[number("image_aa_level", 1.0)?.clamp(1.0, 4.0)]);
    flame.numbers("background", &numbers(named(imaging, "background_colour"), [0.0; 3])?);
    // Chaotica renders until it is stopped, which a quality of 0 says.
    let quality = number("image_quality", 0.0)?;
    if quality > 0.0 {
        flame.numbers("quality", &[quality.max(1.0)]);
    }
    if named(imaging, "flam3_use_highlight_power").is_none_or(|node| !matches!(text_of(node), "true" | "1")) {
        flame.text("highlight_power", "-1");
    }
    for (theirs, ours) in IMAGING.into_iter().filter(|(theirs, _)| named(imaging, theirs).is_some()) {
        flame.numbers(ours, &[number(theirs, 0.0)?]);
    }
    for (theirs, ours) in CURVES {
        let knots =
            child(imaging, "curves").and_then(|curves| named(curves, theirs)).map(curve).transpose()?;
        if let Some(knots) = knots.filter(|knots| knots.len() >= 2) {
            flame.numbers(ours, knots.as_flattened());
        }
    }
    Ok(width)
}

/// 256 colours from 0 to 255, or none.
fn palette(colouring: &Node) -> Result<Vec<[f64; 3]>, ReadError> {
    if let Some(table) = named(colouring, "flam3_palette") {
        let channels = tree::list(table)?;
        let colours = channels.as_chunks::<3>().0;
        let entry =
            |index: usize| colours.get(index * colours.len() / 256).map(|rgb| rgb.map(|it| it * 255.0));
        return Ok((0..256).map_while(entry).collect());
    }
    let mut curves = Vec::new();
    for name in ["hue", "saturation", "value"] {
        match named(colouring, name).map(curve).transpose()? {
            Some(knots) if !knots.is_empty() => curves.push(Curve::through(knots)),
            _ => return Ok(Vec::new()),
        }
    }
    let colour = |index: u8| {
        let [hue, saturation, value] = [0, 1, 2].map(|part| curves[part].at(f64::from(index) / 255.0) as f32);
        from_hsv([hue, saturation, value]).map(f64::from)
    };
    Ok((0..=255).map(colour).collect())
}
