//! The JSON flames, with comments, of tkoz's n-dimensional renderer (docs/dimensions.md has a link).

mod counterparts;
#[cfg(test)]
mod tests;

use serde::Deserialize;

use super::ReadError;
use super::parsed::Parsed;
use super::text::string_or_comment;
use crate::genome::limits::MAX_DIMENSIONS;
use crate::genome::*;

#[derive(Deserialize)]
struct Flame {
    dimensions: usize,
    size: Vec<u32>,
    bounds: Vec<[f64; 2]>,
    #[serde(default)]
    color_dimensions: usize,
    color_speed: Option<f64>,
    xforms: Vec<Function>,
    final_xform: Option<Function>,
}

#[derive(Deserialize)]
struct Function {
    weight: Option<f64>,
    #[serde(default)]
    color: Vec<f64>,
    color_speed: Option<f64>,
    variations: Vec<counterparts::Written>,
    pre_affine: Option<Map>,
    post_affine: Option<Map>,
}

#[derive(Deserialize)]
struct Map {
    #[serde(rename = "A")]
    matrix: Vec<Vec<f64>>,
    #[serde(rename = "b")]
    offset: Vec<f64>,
}

pub fn read(text: &str, flames: &mut Parsed) {
    let read = serde_json::from_slice(&without_comments(text.as_bytes())).map_err(|error| {
        let place = format!(" at line {} column {}", error.line(), error.column());
        let is_tkoz = text.contains("\"dimensions\"") && text.contains("\"xforms\"");
        let hint =
            if is_tkoz { "" } else { "; the only JSON flames that are read are those of tkoz's renderer" };
        ReadError::at(error.line(), format!("{}{hint}", error.to_string().trim_end_matches(&place)))
    });
    match read.and_then(|flame| genome(&flame).map_err(|cause| ReadError::at(1, cause))) {
        Ok(genome) => {
            let mut variations =
                genome.xforms.iter().chain(&genome.finals).flat_map(|xform| &xform.variations);
            let differs = genome.dimensions > 2 && variations.any(|variation| variation.kind.is_planar());
            let remark = "its plane variations pass the other axes through, where tkoz's renderer drops them";
            flames.add(1, genome, differs.then(|| remark.into()).into_iter().collect());
        }
        Err(error) => flames.fail(error),
    }
}

/// Replaces comments with spaces, so that line numbers stay the same.
fn without_comments(code: &[u8]) -> Vec<u8> {
    let mut bare = code.to_vec();
    let mut at = 0;
    while at < code.len() {
        let length = string_or_comment(&code[at..]);
        if let (Some(length), b'/') = (length, code[at]) {
            bare[at..at + length].iter_mut().filter(|byte| **byte != b'\n').for_each(|byte| *byte = b' ');
        }
        at += length.unwrap_or(1);
    }
    bare
}

fn genome(flame: &Flame) -> Result<Genome, String> {
    let n = flame.dimensions;
    if !(1..=MAX_DIMENSIONS).contains(&n) {
        return Err(format!("dimensions is {n}; set it between 1 and {MAX_DIMENSIONS}"));
    } else if flame.size.len() != n || flame.bounds.len() != n {
        return Err(format!("size and bounds must each have {n} entries, one for each dimension"));
    } else if flame.bounds.iter().any(|[min, max]| min >= max) {
        return Err("each of the bounds must be [least, most]".into());
    }
    let colour_model = match flame.color_dimensions {
        0 => ColourModel::Grey,
        1 => ColourModel::Palette,
        2 => ColourModel::HueSaturation,
        3 => ColourModel::Rgb,
        count if count == flame.xforms.len() => ColourModel::Shares,
        count => {
            return Err(format!("color_dimensions is {count}; set it to 0, 1, 2, 3 or the number of xforms"));
        }
    };
    let numbered =
        |(index, function)| xform(function, flame).map_err(|cause| format!("xform {}: {cause}", index + 1));
    let mut genome = Genome {
        dimensions: n,
        colour_model,
        finals: flame.final_xform.iter().map(|last| xform(last, flame)).collect::<Result<_, _>>()?,
        tone: Tone { scaling: Scaling::RelativeLog, gamma: 1.0, gamma_threshold: 0.0, ..Tone::default() },
        sampling: Sampling {
            estimator: Estimator { radius: 0.0, ..Estimator::default() },
            ..Sampling::presentable()
        },
        ..Genome::new(flame.xforms.iter().enumerate().map(numbered).collect::<Result<_, _>>()?)
    };
    if colour_model == ColourModel::Shares {
        let count = genome.xforms.len() as f64;
        genome
            .xforms
            .iter_mut()
            .zip(0..)
            .for_each(|(xform, index)| xform.colour = vec![f64::from(index) / count]);
        genome.finals.iter_mut().for_each(|last| last.colour.clear());
    }
    frame(&mut genome, flame);
    Ok(genome)
}

fn frame(genome: &mut Genome, Flame { size, bounds, .. }: &Flame) {
    let middle: Vec<f64> = bounds.iter().map(|&[min, max]| min.midpoint(max)).collect();
    let scales: Vec<f64> =
        size.iter().zip(bounds).map(|(&side, [min, max])| f64::from(side) / (max - min)).collect();
    // Pixels here are square, so where the file's are not, the flame is stretched instead.
    let stretch = scales.get(1).map_or(1.0, |down| down / scales[0]);
    if (stretch - 1.0).abs() > 1e-9 {
        let affine = Affine::from_coefs([1.0, 0.0, 0.0, stretch, 0.0, middle[1] * (1.0 - stretch)]);
        genome.finals.push(Xform::symmetry(affine, 1.0));
    }
    genome.camera = Camera {
        size: [size[0], size.get(1).copied().unwrap_or(size[0].div_ceil(8))],
        centre: [middle[0], middle.get(1).copied().unwrap_or(0.0)],
        scale: scales[0],
        pivot: if middle.len() > 2 { middle } else { Vec::new() },
        ..Camera::default()
    };
}

fn xform(function: &Function, flame: &Flame) -> Result<Xform, String> {
    if ![0, flame.color_dimensions].contains(&function.color.len()) && flame.color_dimensions > 0 {
        return Err(format!("color must have {} numbers, as color_dimensions says", flame.color_dimensions));
    }
    let mut xform = Xform {
        weight: function.weight.unwrap_or(1.0),
        affine: affine(function.pre_affine.as_ref(), flame.dimensions)?,
        post: affine(function.post_affine.as_ref(), flame.dimensions)?,
        variations: Vec::new(),
        colour: function.color.clone(),
        colour_speed: function.color_speed.or(flame.color_speed).unwrap_or(0.5),
        ..Xform::default()
    };
    for written in &function.variations {
        match written.counterpart(flame.dimensions) {
            Some(variation) => xform.variations.push(variation),
            None => xform.foreign.attributes.extend(written.kept()),
        }
    }
    Ok(xform)
}

fn affine(map: Option<&Map>, n: usize) -> Result<Affine, String> {
    let Some(Map { matrix, offset }) = map else { return Ok(Affine::default()) };
    if matrix.len() != n || matrix.iter().chain([offset]).any(|row| row.len() != n) {
        return Err(format!("an affine's A must be {n} rows of {n} numbers, and its b {n} numbers"));
    }
    Ok(Affine::from_fn(n, |row, column| matrix[row][column], |row| offset[row]))
}
