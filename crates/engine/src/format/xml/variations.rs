//! Reads an xform's variations, with their parameters, from its attributes.

use super::names::{Meaning, PRIORITY, abbreviated};
use super::node::Value;
use super::programs::Feature;
use super::rules::Rules;
use crate::format::ReadError;
use crate::genome::limits::MAX_VARIATIONS;
use crate::genome::{Motion, Variation};
use crate::variation::{Effects, Kind};

/// No variation or parameter has a longer name, and trying each underscore of one would be slow.
const MAX_NAME_LENGTH: usize = 80;
/// A weight that adds nothing visible. The renderer leaves out a variation of weight 0.
const FAINT: f64 = 1e-6;
/// These of JWildfire's test their amount, and do nothing at 0.
const IDLE_AT_ZERO: [&str; 4] =
    ["post_axis_symmetry_wf", "post_mirror_wf", "prepost_affine", "prepost_mobius"];

#[derive(Default)]
pub struct Found {
    /// In the order of the file.
    pub uses: Vec<Use>,
    pub unknown: Vec<(String, String)>,
}

pub struct Use {
    /// What its attributes start with, in lower case.
    pub stem: String,
    pub variation: Variation,
    meaning: Meaning,
    priority: Option<f64>,
    has_weight: bool,
}

#[derive(Clone, Copy)]
enum Part {
    Weight,
    Priority,
    Param(usize),
}

/// The variations of an xform.
pub fn read(values: &[Value], rules: Rules) -> Result<Found, ReadError> {
    let mut found = staged(gather(values, rules, |meaning| meaning.variation(rules))?, rules);
    for Use { stem, variation, .. } in
        found.uses.iter_mut().filter(|it| it.has_weight && it.variation.weight == 0.0)
    {
        let has_effect =
            variation.kind.effects().has(Effects::WRITES_COLOUR | Effects::HIDES | Effects::READS_SUM);
        let runs =
            rules.has(Feature::RunsZeroWeights) && !IDLE_AT_ZERO.iter().any(|name| stem.starts_with(name));
        if runs && (has_effect || variation.stage.replaces()) {
            variation.weight = FAINT;
        }
    }
    Ok(found)
}

/// Moves each variation to the stage that its priority gives, and drops those that then do nothing.
fn staged(mut found: Found, rules: Rules) -> Found {
    found.uses.retain_mut(|Use { variation, meaning, priority, .. }| {
        let moved = priority.map_or(Some(variation.stage), |to| meaning.moved(rules, variation.stage, to));
        moved.map(|stage| variation.stage = stage).is_some()
    });
    found
}

/// The amounts by which a motion changes variations.
pub fn read_amounts(values: &[Value], rules: Rules) -> Result<Found, ReadError> {
    let still =
        |meaning: Meaning| Variation { stage: meaning.variation(rules).stage, ..Motion::still(meaning.kind) };
    gather(values, rules, still).map(|found| staged(found, rules))
}

/// `blank` gives a variation before any of its attributes.
fn gather(values: &[Value], rules: Rules, blank: impl Fn(Meaning) -> Variation) -> Result<Found, ReadError> {
    let (mut found, mut loose) = (Found::default(), Vec::new());
    for &value in values {
        let name = value.name.to_ascii_lowercase();
        let settings = match name.as_str() {
            "var" | "var1" => numbered(value, rules)?,
            name => match resolve(name, &found.uses, rules) {
                Some((stem, meaning, part)) => vec![(stem, meaning, part, value.number()?)],
                None => {
                    loose.push(value);
                    continue;
                }
            },
        };
        for (stem, meaning, part, number) in settings {
            let index = found.uses.iter().position(|known| known.stem == stem).unwrap_or(found.uses.len());
            if index == MAX_VARIATIONS {
                return Err(
                    value.error(&format!("allowed: an xform has at most {MAX_VARIATIONS} variations"))
                );
            } else if index == found.uses.len() {
                found.uses.push(Use {
                    stem: stem.into(),
                    variation: blank(meaning),
                    meaning,
                    priority: None,
                    has_weight: false,
                });
            }
            let each = &mut found.uses[index];
            match part {
                Part::Weight => (each.variation.weight, each.has_weight) = (number, true),
                Part::Priority => each.priority = Some(number),
                Part::Param(param) => each.variation.params[param] = number,
            }
        }
    }
    for value in loose {
        match owner(&value.name.to_ascii_lowercase(), &found.uses, rules) {
            Some((index, param)) => found.uses[index].variation.params[param] = value.number()?,
            None => found.unknown.push(value.kept()),
        }
    }
    Ok(found)
}

type Setting<'a> = (&'a str, Meaning, Part, f64);

/// 2003's `var`, the weights in order, and `var1`, the number of the only one.
fn numbered(value: Value, rules: Rules) -> Result<Vec<Setting<'static>>, ReadError> {
    let weights = match value.name {
        "var1" => vec![(value.whole()?, 1.0)],
        _ => value.list()?.into_iter().enumerate().collect(),
    };
    let setting = |(number, weight): (usize, f64)| {
        let name = Kind::FLAM3.get(number)?.name();
        Some((name, Meaning::of(rules, name)?, Part::Weight, weight))
    };
    weights
        .into_iter()
        .map(setting)
        .collect::<Option<_>>()
        .ok_or_else(|| value.error("among the known variations"))
}

/// Each way to cut a name at an underscore, the longest stem first.
fn splits(name: &str) -> impl Iterator<Item = (&str, &str)> {
    let cuts = name.rmatch_indices('_').filter(|_| name.len() <= MAX_NAME_LENGTH);
    cuts.map(|(at, _)| (&name[..at], &name[at + 1..]))
}

fn resolve<'a>(name: &'a str, uses: &[Use], rules: Rules) -> Option<(&'a str, Meaning, Part)> {
    let earlier = |stem: &str| uses.iter().find(|known| known.stem == stem).map(|known| known.meaning);
    let param =
        |stem: &'a str, meaning: Meaning, rest| Some((stem, meaning, Part::Param(meaning.param(rest)?)));
    if let Some(stem) = name.strip_suffix(PRIORITY) {
        return Some((stem, earlier(stem).or_else(|| Meaning::of(rules, stem))?, Part::Priority));
    }
    // A parameter nearly always follows its variation, but flam3 writes some with no variation at all.
    splits(name)
        .find_map(|(stem, rest)| param(stem, earlier(stem)?, rest))
        .or_else(|| Some((name, Meaning::of(rules, name)?, Part::Weight)))
        .or_else(|| {
            let unabbreviated = splits(name).filter(|(stem, _)| abbreviated(stem).is_none());
            unabbreviated.into_iter().find_map(|(stem, rest)| param(stem, Meaning::of(rules, stem)?, rest))
        })
}

/// The variation and the parameter that a plugin's own name for that parameter means: `nb_numedges` for
/// nBlur's, or a bare `Re_A` for Möbius's.
fn owner(name: &str, uses: &[Use], rules: Rules) -> Option<(usize, usize)> {
    let abbreviation = splits(name).find_map(|(stem, rest)| {
        let meant = Meaning::of(rules, abbreviated(stem)?)?;
        let is_meant = |each: &Use| (each.meaning.kind, each.meaning.prefix) == (meant.kind, meant.prefix);
        Some((uses.iter().position(is_meant)?, meant.param(rest)?))
    });
    // A few run on from their variation's name, as `q_ode01` does.
    let own_name = name.strip_prefix("pre_").or(name.strip_prefix("post_")).unwrap_or(name);
    let mut starts = uses.iter().enumerate().filter(|(_, each)| name.starts_with(&each.stem));
    let joined = starts.find_map(|(index, each)| Some((index, each.meaning.param(own_name)?)));
    // A single letter is more likely a variation's name.
    let is_bare = name.len() > 1 && rules.has(Feature::OldFiles);
    let mut unprefixed = uses.iter().enumerate().filter(|(_, each)| is_bare && each.meaning.prefix.is_none());
    abbreviation
        .or(joined)
        .or_else(|| unprefixed.find_map(|(index, each)| Some((index, each.meaning.param(name)?))))
}
