//! The names that variations and their parameters go by in XML.

use std::collections::HashMap;

use super::node::Value;
use crate::format::ReadError;
use crate::genome::limits::MAX_VARIATIONS;
use crate::genome::{Stage, Variation};
use crate::variation::Kind;

pub const PRIORITY: &str = "_fx_priority";

/// Variations of space that do to the plane exactly what one of ours does.
pub const SAME_IN_THE_PLANE: [(&str, Kind); 2] = [("linear3d", Kind::Linear), ("julia3dz", Kind::Julian)];
/// Those that do so only while every point stays in the plane.
pub const SAME_IF_FLAT: [(&str, Kind); 2] = [("spherical3d", Kind::Spherical), ("julia3d", Kind::Julian)];
/// `pre_blur` is taken, so `blur` needs another name to run first under.
const PLAIN_BLUR: &str = "plain_blur";
const SYNONYMS: [(&str, Kind); 2] = [("oscope", Kind::Oscilloscope), (PLAIN_BLUR, Kind::Blur)];

#[derive(Default)]
pub struct Found {
    /// Each with the file's name for it, if that is a variation of space.
    pub uses: Vec<(Variation, Option<String>)>,
    pub unknown: Vec<(String, String)>,
}

/// What an attribute's name starts with, as in `post_jwf_Mobius#1#`.
#[derive(Clone, Copy, PartialEq, Eq)]
struct Stem {
    kind: Kind,
    prefix: Option<Stage>,
    repeat: u32,
    /// The name of the variation of space that it stands for.
    spatial: Option<&'static str>,
}

enum Part {
    Weight,
    Priority,
    Param(usize),
}

/// `blank` gives a variation before any of its attributes.
pub fn read(values: &[Value], blank: impl Fn(Kind) -> Variation) -> Result<Found, ReadError> {
    let mut found = Found::default();
    let mut stems: Vec<Stem> = Vec::new();
    for &value in values {
        let settings = match value.name {
            "var" | "var1" => numbered(value)?,
            name => match resolve(name) {
                Some((stem, part)) => vec![(stem, part, value.number()?)],
                None => {
                    found.unknown.push(value.kept());
                    continue;
                }
            },
        };
        for (stem, part, number) in settings {
            let index = stems.iter().position(|known| *known == stem).unwrap_or(stems.len());
            if index == MAX_VARIATIONS {
                return Err(
                    value.error(&format!("allowed: an xform has at most {MAX_VARIATIONS} variations"))
                );
            } else if index == stems.len() {
                let blank = blank(stem.kind);
                stems.push(stem);
                found.uses.push((Variation { stage: stem.prefix.unwrap_or(blank.stage), ..blank }, None));
            }
            let (variation, spelling) = &mut found.uses[index];
            match part {
                Part::Weight => {
                    (variation.weight, *spelling) = (number, stem.spatial.map(|_| value.name.to_owned()))
                }
                Part::Priority => variation.stage = stage(stem.prefix, number),
                Part::Param(param) => variation.params[param] = number,
            }
        }
    }
    Ok(found)
}

/// In JWildfire, a variation moved from its usual stage adds to the point instead of replacing it.
fn stage(prefix: Option<Stage>, priority: f64) -> Stage {
    match prefix {
        _ if priority == 0.0 => Stage::Main,
        Some(Stage::Pre) if priority < 0.0 => Stage::Pre,
        Some(Stage::Post) if priority > 0.0 => Stage::Post,
        _ if priority < 0.0 => Stage::PreAdd,
        _ => Stage::PostAdd,
    }
}

/// 2003's `var`, the weights in order, and `var1`, the number of the only one.
fn numbered(value: Value) -> Result<Vec<(Stem, Part, f64)>, ReadError> {
    let weights = match value.name {
        "var1" => vec![(value.whole()?, 1.0)],
        _ => value.list()?.into_iter().enumerate().collect(),
    };
    let setting =
        |(number, weight): (usize, f64)| Some((Stem::plain(*Kind::ALL.get(number)?), Part::Weight, weight));
    weights
        .into_iter()
        .map(setting)
        .collect::<Option<_>>()
        .ok_or_else(|| value.error("among the known variations"))
}

fn resolve(name: &str) -> Option<(Stem, Part)> {
    // No name of ours is this long, and trying each of its underscores would be slow.
    let name = Some(name).filter(|name| name.len() < 64)?.to_ascii_lowercase();
    let param = |stem: Stem, name: &str| {
        Some((stem, Part::Param(stem.kind.params().iter().position(|param| param.name == name)?)))
    };
    if let Some(stem) = Stem::of(&name) {
        return Some((stem, Part::Weight));
    } else if let Some(stem) = name.strip_suffix(PRIORITY) {
        return Some((Stem::of(stem)?, Part::Priority));
    }
    let mut splits = name.rmatch_indices('_').map(|(at, _)| (&name[..at], &name[at + 1..]));
    // Apophysis's Möbius plugin has bare names, such as `Re_A`.
    splits
        .find_map(|(stem, rest)| param(Stem::of(stem)?, rest))
        .or_else(|| param(Stem::plain(Kind::Mobius), &name))
}

impl Stem {
    fn plain(kind: Kind) -> Self {
        Self { kind, prefix: None, repeat: 0, spatial: None }
    }

    fn of(name: &str) -> Option<Self> {
        let name = name.strip_prefix("jwf_").unwrap_or(name);
        let (name, repeat) = match name.split_once(['#', '.']) {
            Some((name, repeat)) => (name, repeat.trim_end_matches('#').parse().ok()?),
            None => (name, 0),
        };
        let staged =
            |start, stage| Some(Self { prefix: Some(stage), ..Self::bare(name.strip_prefix(start)?)? });
        let stem = Self::bare(name)
            .or_else(|| staged("pre_", Stage::Pre))
            .or_else(|| staged("post_", Stage::Post))?;
        Some(Self { repeat, ..stem })
    }

    fn bare(name: &str) -> Option<Self> {
        let name = name.strip_prefix("jwf_").unwrap_or(name);
        let find = |table: [(&'static str, Kind); 2]| table.into_iter().find(|(known, _)| *known == name);
        match find(SAME_IN_THE_PLANE).or_else(|| find(SAME_IF_FLAT)) {
            Some((spatial, kind)) => Some(Self { spatial: Some(spatial), ..Self::plain(kind) }),
            None => Kind::named(name).or_else(|| Some(find(SYNONYMS)?.1)).map(Self::plain),
        }
    }
}

/// The attribute that each is written as. A second use of a name gets `.1`, which unlike
/// JWildfire's `#1#` is legal XML.
pub fn stems(variations: &[Variation]) -> Vec<String> {
    let mut uses: HashMap<String, u32> = HashMap::new();
    let stem = |variation: &Variation| {
        let name = match (variation.stage, variation.kind) {
            (Stage::Pre, Kind::Blur) => format!("pre_{PLAIN_BLUR}"),
            (Stage::Pre, kind) => format!("pre_{}", kind.name()),
            (Stage::Post, kind) => format!("post_{}", kind.name()),
            (_, kind) => kind.name().to_owned(),
        };
        match *uses.entry(name.clone()).and_modify(|count| *count += 1).or_default() {
            0 => name,
            repeat => format!("{name}.{repeat}"),
        }
    };
    variations.iter().map(stem).collect()
}

/// JWildfire's number for its stage, if its name does not say it.
pub fn priority(variation: &Variation) -> Option<i8> {
    match (variation.stage, variation.kind == Kind::PreBlur) {
        (Stage::Main, true) => Some(0),
        (Stage::PreAdd, false) => Some(-1),
        (Stage::PostAdd, _) => Some(1),
        _ => None,
    }
}
