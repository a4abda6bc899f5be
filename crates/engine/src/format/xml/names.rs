//! Which variation a name in a file means.

use super::programs::Feature;
use super::rules::Rules;
use crate::genome::{Stage, Variation, ZRule};
use crate::variation::{AddsZ, Effects, Kind, Placement, Program, Spelling};

pub const PRIORITY: &str = "_fx_priority";
/// `pre_blur` is taken, so `blur` needs another name to run first under.
pub const PLAIN_BLUR: &str = "plain_blur";

/// Other names of variations, mostly those of Apophysis's plugins.
const ALIASES: [(&str, &str); 11] = [
    ("bwraps2", "bwraps"),
    ("bwraps7", "bwraps"),
    ("cross2", "cross"),
    ("dcztransl", "dc_ztransl"),
    ("faber_y", "y"),
    ("logn", "log"),
    (PLAIN_BLUR, "blur"),
    ("radial_gaussian", "radial_blur"),
    ("scrop", "smartcrop"),
    ("spin_z", "rotate_z"),
    ("sshape", "smartshape"),
];

/// What some plugins put before their parameters in place of their name.
const ABBREVIATIONS: [(&str, &str); 25] = [
    ("bubble", "bubble2"),
    ("bwraps2", "bwraps"),
    ("bwraps7", "bwraps"),
    ("cs", "circlesplit"),
    ("cyl", "dc_cylinder"),
    ("db", "depth_blur"),
    ("dc_cyl", "dc_cylinder"),
    ("faber_y", "y"),
    ("hexa3d", "hexaplay3d"),
    ("intrfr2", "interference2"),
    ("lt", "lineart"),
    ("nb", "nblur"),
    ("octa", "octagon"),
    ("osco2", "oscilloscope2"),
    ("oscope", "oscilloscope"),
    ("phoenix", "phoenix_julia"),
    ("poincare", "poincare2"),
    ("post_scrop", "post_smartcrop"),
    ("pow", "pow_block"),
    ("pr", "projective"),
    ("splitb", "splitbrdr"),
    ("sshape", "smartshape"),
    ("swtin", "stwin"),
    ("tf", "truchet_fill"),
    ("w2r", "waves2_radial"),
];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Prefix {
    Pre,
    Post,
}

/// A variation as a file names it.
#[derive(Clone, Copy, Debug)]
pub struct Meaning {
    pub kind: Kind,
    /// `None` for a name of our own.
    pub spelling: Option<Spelling>,
    /// A prefix that is not part of the spelling.
    pub prefix: Option<Prefix>,
}

impl Meaning {
    /// `stem` is in lower case, and may end in the number of a repeat, as `post_jwf_mobius#1#` does.
    pub fn of(rules: Rules, stem: &str) -> Option<Self> {
        let name = match stem.split_once(['#', '.']) {
            Some((name, repeat)) => repeat.trim_end_matches('#').parse::<u32>().ok().map(|_| name)?,
            None => stem,
        };
        let (program, name) = match name.contains("jwf_") && Kind::named(name).is_none() {
            true => (Program::JWildfire, &*name.replacen("jwf_", "", 1)),
            false => (rules.program, name),
        };
        let split = |start, prefix| Some((Some(prefix), name.strip_prefix(start)?));
        let (whole, stripped) =
            (Some((None, name)), split("pre_", Prefix::Pre).or(split("post_", Prefix::Post)));
        let spelt = |form: Option<(Option<Prefix>, &str)>, look_up: fn(Program, &str) -> Option<Spelling>| {
            let (prefix, name) = form?;
            let spelling = look_up(program, name).or_else(|| look_up(program, alias(name)?))?;
            Some(Self { kind: spelling.kind, spelling: Some(spelling), prefix })
        };
        let ours = |form: Option<(Option<Prefix>, &str)>| {
            let (prefix, name) = form.filter(|_| rules.is_ours)?;
            let kind = Kind::ALL.iter().copied().find(|kind| kind.name().eq_ignore_ascii_case(name))?;
            Some(Self { kind, spelling: None, prefix })
        };
        // JWildfire's `pre_` and `post_` variations are often not the other programs' forms of that name, and
        // Apophysis's are not Chaotica's.
        let is_apt = |found: &Self| match found.spelling.map(Spelling::program) {
            Some(Program::JWildfire) => program == Program::JWildfire,
            Some(Program::Apophysis) => program != Program::Chaotica || stripped.is_none(),
            _ => true,
        };
        spelt(whole, Spelling::own)
            .or_else(|| ours(whole))
            .or_else(|| spelt(stripped, Spelling::own))
            .or_else(|| ours(stripped))
            .or_else(|| spelt(whole, Spelling::find).filter(is_apt))
            .or_else(|| spelt(stripped, Spelling::find))
            .or_else(|| spelt(whole, Spelling::find))
            .or_else(|| {
                let prefix = if stripped?.0 == Some(Prefix::Pre) { "pre_" } else { "post_" };
                spelt(Some((None, &format!("{prefix}{}", alias(stripped?.1)?))), Spelling::find)
            })
    }

    pub fn param(self, name: &str) -> Option<usize> {
        match self.spelling {
            Some(spelling) => spelling.param(name),
            None => self.kind.params().iter().position(|param| param.name.eq_ignore_ascii_case(name)),
        }
    }

    /// The variation at weight 0, with the program's defaults and at its usual stage.
    pub fn variation(self, rules: Rules) -> Variation {
        let plain = Variation::new(self.kind, 0.0);
        let adds_z = match self.spelling {
            Some(spelling) if self.prefix.is_none() || rules.has(Feature::EveryForm) => spelling.adds_z(),
            _ => AddsZ::Never,
        };
        let sums = self.kind.effects().has(Effects::SUMS);
        let stage = match (self.prefix, self.spelling.and_then(Spelling::placement)) {
            (Some(Prefix::Pre), _) if sums => Stage::PreAdd,
            (Some(Prefix::Post), _) if sums => Stage::PostAdd,
            (Some(Prefix::Pre), _) | (_, Some(Placement::Pre)) if self.prefix != Some(Prefix::Post) => {
                Stage::Pre
            }
            (Some(_), _) | (_, Some(Placement::Post)) => Stage::Post,
            (_, Some(Placement::PreAdd)) => Stage::PreAdd,
            (_, Some(Placement::PostAdd)) => Stage::PostAdd,
            _ => plain.stage,
        };
        Variation {
            params: self.spelling.map_or(plain.params.clone(), Spelling::defaults),
            stage,
            z_rule: if self.kind.effects().has(Effects::WRITES_Z) {
                ZRule::Natural
            } else {
                rules.z_rule(adds_z)
            },
            ..plain
        }
    }

    /// The stage that JWildfire's `fx_priority` moves it to from its `usual` one. There a main variation
    /// that is moved adds to the point, a `post_` one replaces whichever point it finds, and a `pre_` one
    /// changes a copy and so does nothing (`None`). In our own files the priority can also say that a
    /// prefixed blur replaces the point.
    pub fn moved(self, rules: Rules, usual: Stage, priority: f64) -> Option<Stage> {
        let is_native = rules.has(Feature::Priorities);
        let is_explicit = !is_native && self.prefix.is_some();
        Some(match usual {
            Stage::Pre | Stage::PreAdd if priority < 0.0 && is_explicit => Stage::Pre,
            Stage::Pre | Stage::PreAdd if priority < 0.0 => usual,
            Stage::Pre | Stage::PreAdd if is_native => return None,
            Stage::Post | Stage::PostAdd if priority > 0.0 && is_explicit => Stage::Post,
            Stage::Post | Stage::PostAdd if priority > 0.0 => usual,
            Stage::Post if priority < 0.0 => Stage::Pre,
            Stage::Post => Stage::Running,
            _ if priority < 0.0 => Stage::PreAdd,
            _ if priority > 0.0 => Stage::PostAdd,
            _ => Stage::Main,
        })
    }
}

fn alias(name: &str) -> Option<&'static str> {
    ALIASES.iter().find(|(known, _)| *known == name).map(|(_, meant)| *meant)
}

/// The variation whose parameters may start with `stem`, besides that of this name.
pub fn abbreviated(stem: &str) -> Option<&'static str> {
    ABBREVIATIONS.iter().find(|(known, _)| *known == stem).map(|(_, meant)| *meant)
}
