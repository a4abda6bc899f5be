//! Finds the variation that a program means by a name, and the name that it has for a variation.

use std::sync::LazyLock;

use super::effects::Effects;
use super::flam3::names;
use super::kind::{AddsZ, Kind, Name, Placement, Program};

/// A variation as one program knows it.
#[derive(Clone, Copy, Debug)]
pub struct Spelling {
    pub kind: Kind,
    entry: Name,
}

/// Every program's spellings. Of those with one name or one kind, the first counts.
static SPELLINGS: LazyLock<Vec<Spelling>> = LazyLock::new(|| {
    let plugins = Kind::ALL.iter().flat_map(|&kind| kind.definition().names.iter().map(move |&n| (kind, n)));
    let usual = Kind::FLAM3.iter().flat_map(|&kind| names::usual(kind, kind.name()).map(move |n| (kind, n)));
    let all = plugins.chain(usual).chain(names::OTHERS.iter().copied());
    all.map(|(kind, entry)| Spelling { kind, entry }).collect()
});

/// The spellings by the length of their names. A hash map would take longer to build than a preview's file to read.
static BY_LENGTH: LazyLock<Vec<Vec<&Spelling>>> = LazyLock::new(|| {
    let mut lists = Vec::new();
    for spelling in SPELLINGS.iter() {
        let length = spelling.name().len();
        lists.resize(lists.len().max(length + 1), Vec::new());
        lists[length].push(spelling);
    }
    lists
});

impl Program {
    /// The programs whose variations its files may hold, in order of preference. Fractorium's stand
    /// in for Apophysis's plugins and for Chaotica's, which it was written to match.
    fn sources(self) -> &'static [Self] {
        use Program::*;
        match self {
            Flam3 => &[Flam3, Apophysis, Fractorium, JWildfire],
            Apophysis => &[Apophysis, Fractorium, JWildfire, Flam3],
            Fractorium => &[Fractorium, Apophysis, JWildfire, Flam3],
            JWildfire => &[JWildfire, Apophysis, Fractorium, Flam3],
            Chaotica => &[Chaotica, Fractorium, Apophysis, JWildfire, Flam3],
        }
    }
}

impl Spelling {
    /// What `program` itself means by `name`, in any case.
    pub fn own(program: Program, name: &str) -> Option<Self> {
        let is_it = |it: &&Self| it.program() == program && it.name().eq_ignore_ascii_case(name);
        BY_LENGTH.get(name.len())?.iter().copied().find(is_it).copied()
    }

    /// What `name`, in any case, means in a file of `program`: its own variation, or else another
    /// program's, or else ours of that name.
    pub fn find(program: Program, name: &str) -> Option<Self> {
        program.sources().iter().find_map(|&source| Self::own(source, name)).or_else(|| {
            let kind = Kind::ALL.iter().copied().find(|kind| kind.name().eq_ignore_ascii_case(name))?;
            Some(Self { kind, entry: Name::of(program, AddsZ::Never) })
        })
    }

    /// The program that this spelling is from.
    pub fn program(self) -> Program {
        self.entry.program
    }

    pub fn name(self) -> &'static str {
        self.entry.name.unwrap_or(self.kind.name())
    }

    pub fn adds_z(self) -> AddsZ {
        if self.kind.effects().has(Effects::WRITES_Z) { AddsZ::Never } else { self.entry.adds_z }
    }

    pub fn placement(self) -> Option<Placement> {
        self.entry.placement
    }

    /// The program's default for each of the kind's parameters.
    pub fn defaults(self) -> Vec<f64> {
        let own =
            |name| self.entry.defaults.iter().find(|(known, _)| *known == name).map(|&(_, value)| value);
        self.kind.params().iter().map(|param| own(param.name).unwrap_or(param.default)).collect()
    }

    /// The program's name for one of the kind's parameters, unless it lacks that parameter.
    pub fn param_name(self, index: usize) -> Option<&'static str> {
        let ours = self.kind.params().get(index)?.name;
        let renamed = self.entry.params.iter().find(|(known, _)| *known == ours);
        (!self.entry.lacks.contains(&ours)).then(|| renamed.map_or(ours, |&(_, theirs)| theirs))
    }

    /// The index of the parameter that has this name, in any case: the program's, or else ours.
    pub fn param(self, name: &str) -> Option<usize> {
        let params = self.kind.params();
        (0..params.len())
            .find(|&index| self.param_name(index).is_some_and(|known| known.eq_ignore_ascii_case(name)))
            .or_else(|| params.iter().position(|param| param.name.eq_ignore_ascii_case(name)))
    }
}

impl Kind {
    /// The names under which `program` draws this variation, the usual one first.
    pub fn spellings(self, program: Program) -> impl Iterator<Item = Spelling> {
        let is_meant = move |spelling: &Spelling| {
            Spelling::own(program, spelling.name()).is_some_and(|meant| meant.kind == self)
        };
        let all = SPELLINGS.iter().copied();
        all.filter(move |spelling| spelling.kind == self && spelling.program() == program).filter(is_meant)
    }

    /// The variation of flam3 that does the same to x and y, if it differs only in z and has no parameters.
    pub fn in_the_plane(self) -> Option<Self> {
        match self {
            Self::Bubble3D | Self::BubbleFractorium | Self::BubbleWf => Some(Self::Bubble),
            Self::Cylinder3D => Some(Self::Cylinder),
            _ => None,
        }
    }

    /// What, with these parameters, is not drawn as other programs draw it.
    pub fn departure(self, params: &[f64]) -> Option<&'static str> {
        let is_set =
            |name| self.params().iter().zip(params).any(|(param, &value)| param.name == name && value != 0.0);
        match self {
            Self::Crackle if is_set("distort") => Some("crackle's pattern of cells"),
            Self::DcPerlin => Some("dc_perlin's pattern of noise"),
            Self::Arccsch => Some("arccsch's scale, which is taken to be arcsinh's"),
            Self::Crob if !is_set("even") => Some("crob's effect on the variations after it"),
            Self::Hexaplay3D => Some("hexaplay3D's order of corners"),
            _ => None,
        }
    }

    /// The variation of flam3 whose name another program gives to this one: `bubble` for `bubble3D`.
    pub fn namesake(self) -> Option<Self> {
        let names = self.definition().names.iter().filter_map(|entry| entry.name);
        names.filter_map(Self::named).find(|kind| kind.is_flam3())
    }
}
