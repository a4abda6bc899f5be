//! Reads RON one flame at a time, so that a mistake in one costs only that one.

use ron::extensions::Extensions;
use serde::{Deserialize, Deserializer, de};

use super::layout::VERSION;
use crate::format::ReadError;
use crate::format::parsed::Parsed;
use crate::format::text::{Lines, after_comments, excerpt, string_or_comment, suggestion};
use crate::genome::*;

/// Kept apart from `Genome`, which is public and promises no serde form.
#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Flame {
    #[serde(default, rename = "version", deserialize_with = "known_version")]
    _version: (),
    #[serde(default)]
    name: String,
    dimensions: Option<usize>,
    xforms: Vec<Xform>,
    #[serde(default)]
    finals: Vec<Xform>,
    symmetry: Option<Symmetry>,
    #[serde(default)]
    colour_model: ColourModel,
    #[serde(default)]
    palette: Palette,
    #[serde(default)]
    layer_weight: LayerWeight,
    #[serde(default)]
    layers: Vec<Layer>,
    post_symmetry: Option<PostSymmetry>,
    #[serde(default = "Camera::unframed")]
    camera: Camera,
    #[serde(default)]
    tone: Tone,
    #[serde(default = "Sampling::presentable")]
    sampling: Sampling,
    #[serde(default)]
    animation: Animation,
    #[serde(default)]
    lineage: Lineage,
    #[serde(default)]
    foreign: Foreign,
}

fn known_version<'de, D: Deserializer<'de>>(deserializer: D) -> Result<(), D::Error> {
    match u32::deserialize(deserializer)? {
        ..=VERSION => Ok(()),
        newer => Err(de::Error::custom(format!(
            "it is in version {newer} of the format, and this flamebreed reads up to {VERSION}; upgrade flamebreed"
        ))),
    }
}

/// Whether `code`, which follows any comments, starts as RON does.
pub fn is_start(code: &str) -> bool {
    let code = code.strip_prefix('[').map_or(code, after_comments);
    code.starts_with("#!") || after_comments(code.strip_prefix("Flame").unwrap_or(code)).starts_with('(')
}

/// Reads a single flame that has its camera.
pub fn from_ron(text: &str) -> Result<Genome, ReadError> {
    let genome = parse(text.trim_start_matches('\u{feff}'), 1)?;
    genome.check().map_err(ReadError::new)?;
    Ok(genome)
}

/// Reads one flame, a list of them, or several files joined end to end.
pub fn read(text: &str, flames: &mut Parsed) {
    let mut lines = Lines::new(text);
    let mut rest = text;
    while !flames.is_hopeless() {
        rest = after_comments(rest);
        if rest.starts_with("#!") {
            rest = rest.split_once(']').map_or("", |(_, after)| after);
        } else if let Some(after) = rest.strip_prefix(['[', ',', ']']) {
            rest = after;
        } else if rest.is_empty() {
            break;
        } else {
            let line = lines.at(text.len() - rest.len());
            let (flame, after) = rest.split_at(flame_length(rest.as_bytes()));
            match parse(flame, line) {
                Ok(genome) => flames.add(line, genome, Vec::new()),
                Err(error) => flames.fail(error),
            }
            rest = after;
        }
    }
}

/// The length up to the next `Flame(`, or to the flame's last closing bracket. Matching brackets alone
/// would merge two flames if one is missing, and split a flame if there is one too many.
fn flame_length(code: &[u8]) -> usize {
    let named = code.starts_with(b"Flame");
    let (mut at, mut depth, mut closed) = (0, 0, None);
    while at < code.len() {
        if let Some(length) = string_or_comment(&code[at..]) {
            at += length;
            continue;
        }
        match code[at] {
            b'F' if at > 0 && code[at..].starts_with(b"Flame(") => break,
            b'(' if closed.is_some() && (!named || starts_a_line(&code[..at])) => break,
            b'(' => (depth, closed) = (depth + 1, None),
            b')' if depth == 1 => (depth, closed) = (0, Some(at + 1)),
            b')' => depth -= 1,
            b':' => closed = None,
            _ => {}
        }
        at += 1;
    }
    closed.unwrap_or(at)
}

/// Whether the last line is one word with no indent, as the misspelt name of the next flame is.
fn starts_a_line(code: &[u8]) -> bool {
    code.iter().rfind(|byte| !byte.is_ascii_alphabetic()) == Some(&b'\n')
}

fn parse(text: &str, first_line: usize) -> Result<Genome, ReadError> {
    let options = ron::Options::default().with_default_extension(Extensions::IMPLICIT_SOME);
    let flame: Flame = options
        .from_str(text)
        .map_err(|error| ReadError::at(first_line + error.span.end.line - 1, explain(&error.code)))?;
    Ok(Genome {
        name: flame.name,
        dimensions: flame.dimensions.unwrap_or(2),
        xforms: flame.xforms,
        finals: flame.finals,
        symmetry: flame.symmetry,
        colour_model: flame.colour_model,
        palette: flame.palette,
        layer_weight: flame.layer_weight,
        layers: flame.layers,
        post_symmetry: flame.post_symmetry,
        camera: flame.camera,
        tone: flame.tone,
        sampling: flame.sampling,
        animation: flame.animation,
        lineage: flame.lineage,
        foreign: flame.foreign,
    })
}

fn explain(error: &ron::Error) -> String {
    use ron::Error::{Eof, NoSuchEnumVariant, NoSuchStructField};
    match error {
        NoSuchStructField { expected, found, .. } => unknown("field", found, expected),
        NoSuchEnumVariant { expected, found, .. } => unknown("choice", found, expected),
        Eof => "the flame is cut off, or a bracket is not closed".into(),
        other => other.to_string(),
    }
}

pub(super) fn unknown(what: &str, found: &str, known: &[&str]) -> String {
    let mut hint = suggestion(found, known.iter().copied());
    if hint.is_empty() && known.len() < 20 {
        hint = format!("; use one of {}", known.join(", "));
    }
    format!("unknown {what} `{}`{hint}", excerpt(found))
}
