//! The attributes that give a program a variation, as nearly as it can be given.

use std::borrow::Cow;
use std::collections::HashMap;

use super::names::{Meaning, PLAIN_BLUR, PRIORITY};
use super::node::Node;
use super::programs::{Feature, HasDialect};
use super::rules::Rules;
use super::scan::Element;
use super::variations;
use crate::format::text::number;
use crate::genome::{Stage, Variation, ZRule};
use crate::variation::{Effects, Kind, Program, Spelling};

pub struct Written {
    pub stem: String,
    weight: f64,
    priority: Option<i8>,
    params: Vec<(&'static str, f64)>,
    /// Whether the parameters are written without the stem.
    is_bare: bool,
    /// The variation's name, where its parameters' names run on from it, as `q_ode01` does.
    joined: Option<&'static str>,
    /// Whether the program knows all that is written.
    pub is_known: bool,
}

impl Written {
    /// The best of the program's names for it. With none, or for flam3, it has our own.
    pub fn new(variation: &Variation, rules: Rules) -> Self {
        let variation = &*stand_in(variation, rules);
        let programs = rules.program.dialect().variations.iter().filter(|_| !rules.is_ours);
        let spellings = programs.flat_map(|&program| variation.kind.spellings(program));
        let forms = spellings.flat_map(|it| forms(variation, it, rules));
        let faults = |written: &Self| {
            let read = written.read_back(rules);
            let differs = |part: &dyn Fn(&Variation) -> bool| !read.as_ref().is_some_and(part);
            let is_weighted = |it: &Variation| it.z_rule != ZRule::Untouched;
            (
                differs(&|read| (read.kind, read.stage) == (variation.kind, variation.stage)),
                !written.is_known,
                variation.z_rule != ZRule::Natural
                    && differs(&|read| is_weighted(read) == is_weighted(variation)),
            )
        };
        forms.min_by_key(faults).unwrap_or_else(|| Self::ours(variation, rules))
    }

    fn ours(variation: &Variation, rules: Rules) -> Self {
        let Variation { kind, stage, weight, .. } = *variation;
        let name = if (stage, kind) == (Stage::Pre, Kind::Blur) { PLAIN_BLUR } else { kind.name() };
        let sums = kind.effects().has(Effects::SUMS);
        let (prefix, priority) = match stage {
            Stage::Pre => ("pre_", sums.then_some(-1)),
            Stage::Post => ("post_", sums.then_some(1)),
            Stage::Running => ("post_", Some(0)),
            _ if stage == Variation::new(kind, weight).stage => ("", None),
            Stage::PreAdd if rules.has(Feature::EveryForm) && sums => ("pre_", None),
            Stage::PreAdd => ("", Some(-1)),
            Stage::Main => ("", Some(0)),
            Stage::PostAdd => ("", Some(1)),
        };
        let is_staged_there =
            (prefix.is_empty() || rules.has(Feature::EveryForm)) && has_priority(rules, priority);
        Self {
            stem: format!("{prefix}{name}"),
            weight,
            priority,
            params: kind
                .params()
                .iter()
                .map(|param| param.name)
                .zip(variation.params.iter().copied())
                .collect(),
            is_bare: false,
            joined: None,
            is_known: kind.is_flam3() && kind != Kind::Secant && is_staged_there,
        }
    }

    /// Gives it the name that its file had, without the parameters that the variation of that name lacks.
    pub fn rename(&mut self, stem: &str, rules: Rules) {
        self.stem = stem.into();
        if let Some(meaning) = Meaning::of(rules, &stem.to_ascii_lowercase()) {
            self.params.retain(|(name, _)| meaning.param(name).is_some());
        }
    }

    pub fn attributes(&self) -> impl Iterator<Item = (String, f64)> {
        let stem = &self.stem;
        let priority = self.priority.map(|priority| (format!("{stem}{PRIORITY}"), priority.into()));
        let start = if self.is_bare { String::new() } else { format!("{stem}_") };
        let params = self.params.iter().map(move |(name, value)| {
            let prefix =
                self.joined.filter(|own| name.starts_with(own)).and_then(|own| stem.strip_suffix(own));
            (format!("{}{name}", prefix.unwrap_or(&start)), *value)
        });
        [(stem.clone(), self.weight)].into_iter().chain(priority).chain(params)
    }

    /// What a reader that follows `rules` makes of it.
    pub fn read_back(&self, rules: Rules) -> Option<Variation> {
        let owned: Vec<_> = self.attributes().collect();
        let attributes =
            owned.iter().map(|(name, value)| (name.as_str(), Cow::Owned(number(*value)))).collect();
        let node = Node::new(0, Element { name: "xform", attributes });
        let found = variations::read(&node.values().collect::<Vec<_>>(), rules).ok()?;
        found.uses.into_iter().next().map(|each| each.variation)
    }
}

/// Each variation as it is written. A second use of a name gets `.1`, which unlike JWildfire's `#1#` is
/// legal XML, and which no other program reads.
pub fn all(variations: &[Variation], rules: Rules) -> Vec<Written> {
    let mut uses: HashMap<String, u32> = HashMap::new();
    let numbered = |variation| {
        let mut written = Written::new(variation, rules);
        let repeat =
            *uses.entry(written.stem.to_ascii_lowercase()).and_modify(|count| *count += 1).or_default();
        if repeat > 0 {
            (written.stem, written.is_known) = (format!("{}.{repeat}", written.stem), false);
            written.is_bare = false;
        }
        written
    };
    variations.iter().map(numbered).collect()
}

/// Whether the two put a point of the plane in the same place.
pub fn alike_in_the_plane(one: &Variation, other: &Variation) -> bool {
    let shape = |it: &Variation| match it.kind.in_the_plane().unwrap_or(it.kind) {
        Kind::PreBlur => (Kind::GaussianBlur, Vec::new()),
        // Only its mode 1 mirrors at random.
        Kind::EllipticJwf if it.params[0].round() != 1.0 => (Kind::Elliptic, Vec::new()),
        kind => (kind, it.params.clone()),
    };
    shape(one) == shape(other) && (one.stage, one.weight) == (other.stage, other.weight)
}

/// The nearest variation that the program has, if it lacks this one but has its namesake.
fn stand_in(variation: &Variation, rules: Rules) -> Cow<'_, Variation> {
    let mut programs = rules.program.dialect().variations.iter();
    let lacks = programs.all(|&program| variation.kind.spellings(program).next().is_none());
    if lacks && variation.kind == Kind::Elliptic {
        return Cow::Owned(Variation { kind: Kind::EllipticJwf, params: vec![0.0], ..*variation });
    }
    let kind = match variation.kind.namesake().unwrap_or(variation.kind) {
        Kind::PreBlur if rules.has(Feature::EveryForm) => Kind::GaussianBlur,
        kind => kind,
    };
    if !lacks || kind == variation.kind {
        return Cow::Borrowed(variation);
    }
    let own = |name| variation.kind.params().iter().position(|param| param.name == name);
    let params =
        kind.params().iter().map(|it| own(it.name).map_or(it.default, |index| variation.params[index]));
    Cow::Owned(Variation { kind, params: params.collect(), ..*variation })
}

fn has_priority(rules: Rules, priority: Option<i8>) -> bool {
    priority.is_none() || rules.has(Feature::Priorities)
}

/// The ways in which the program might be told to run this spelling at the variation's stage.
fn forms(variation: &Variation, spelling: Spelling, rules: Rules) -> Vec<Written> {
    let (defaults, mut has_params, mut params) = (spelling.defaults(), true, Vec::new());
    for (index, (param, &value)) in variation.kind.params().iter().zip(&variation.params).enumerate() {
        match spelling.param_name(index) {
            Some(name) => params.push((name, value)),
            None if value == defaults[index] => {}
            None => {
                params.push((param.name, value));
                has_params = false;
            }
        }
    }
    let (prefix, priority) = match variation.stage {
        Stage::Pre | Stage::PreAdd => ("pre_", -1),
        Stage::Main => ("", 0),
        Stage::Running => ("post_", 0),
        Stage::Post | Stage::PostAdd => ("post_", 1),
    };
    let form = |prefix: &str, priority: Option<i8>| {
        let stem = format!("{prefix}{}", spelling.name());
        let is_listed = rules.program.dialect().forms.split_whitespace().any(|name| name == stem);
        let takes_prefix = rules.has(Feature::EveryForm) && spelling.placement().is_none();
        let has_form = (prefix.is_empty() || is_listed || takes_prefix) && has_priority(rules, priority);
        Written {
            is_bare: rules.program.dialect().bare_params.contains(&stem.as_str()),
            joined: (spelling.program() == Program::Fractorium
                && [Kind::QOde, Kind::MobiusN].contains(&spelling.kind))
            .then(|| spelling.name()),
            stem,
            weight: variation.weight,
            priority,
            params: params.clone(),
            is_known: has_form && has_params,
        }
    };
    vec![form("", None), form(prefix, None), form("", Some(priority)), form(prefix, Some(priority))]
}
