//! How each program reads and writes XML: one file and one [`Dialect`] for each.

mod apophysis;
pub mod chaotica;
mod flam3;
mod fractorium;
pub mod jwildfire;

use super::scan::Element;
use super::tag::Tag;
use super::unread::Unread;
use crate::format::ReadError;
use crate::genome::{Camera, Genome, Lookup};
use crate::variation::Program;

pub struct Dialect {
    pub name: &'static str,
    /// A `version` that tells both the program and us which rules a file follows.
    pub version: &'static str,
    /// Whether it wrote the flame, whose `version` is given in lower case.
    wrote: fn(&Element, &str) -> bool,
    features: &'static [Feature],
    pub lookup: Lookup,
    /// The programs whose variations it has, under their names.
    pub variations: &'static [Program],
    /// Its `pre_` and `post_` forms, if it does not have them all.
    pub forms: &'static str,
    /// The variations that it has with no plugin, if it has plugins.
    pub built_in: Option<&'static str>,
    /// The variations whose parameters do not start with their name.
    pub bare_params: &'static [&'static str],
    pub max_xforms: usize,
    /// The attributes of an xform that it passes over.
    pub ignores: &'static [&'static str],
    /// Changes the camera, tone and sampling from flam3's meaning to its own, and reads the rest of them.
    pub read: ReadPicture,
    /// Applies its rules to a system whose xforms have all been read.
    pub settle: fn(&mut Genome, &Element),
    /// Writes its own attributes for the picture. Leaves the frame that goes with them, and returns the zoom.
    pub write: fn(&mut Tag, &Genome, &mut Camera) -> f64,
    /// Writes the attribute that says how variations treat z.
    pub write_z_rule: fn(&mut Tag, &Genome),
}

/// The number is the share of their turns that the layers take. Remarks go to the list.
type ReadPicture = fn(&mut Unread, f64, &mut Genome, &mut Vec<String>) -> Result<(), ReadError>;

/// What only some programs draw or do.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Feature {
    /// A third axis, and a camera that turns in space.
    Depth,
    /// That camera turns about a point on the z axis, is focused on a plane, and sees behind itself.
    AxialCamera,
    /// That camera stands anywhere, fades with depth, and has JWildfire's lenses.
    FreeCamera,
    PeripheralBlur,
    SpaceAffines,
    Layers,
    Subflames,
    PostSymmetry,
    ManyFinals,
    FinalOpacity,
    /// A sample's weight is `opacity ^ log2(10)`, even above 1.
    PowerOpacity,
    ColourTypes,
    /// Every variation has a `pre_` and a `post_` form, by one rule.
    EveryForm,
    /// `fx_priority` moves a variation to another stage.
    Priorities,
    /// A variation of weight 0 still runs, so it may colour, hide or replace the point.
    RunsZeroWeights,
    /// A point that overflows is not started again until the next thousandth step.
    LateRestart,
    /// `flatten` runs after the post stage.
    LateFlatten,
    /// Its files may be from before `linear` carried z, and may name a parameter without its variation.
    OldFiles,
    /// It takes a xaos row of zeros.
    DeadEnds,
    /// An xform may have child elements, such as `<motion>`. Otherwise they make it be misread or lost.
    Motions,
    PaletteAlpha,
    /// It takes an xform's unknown attributes for missing plugins, and says so.
    NamesPlugins,
    /// It finds a flame in a file by its name.
    NeedsNames,
    Curves,
    /// Its curves are single cubics.
    BezierCurves,
    HighlightPower,
    DensityEstimation,
    NearestFilter,
    /// JWildfire's tone and antialiasing, in which vibrancy runs from 0 to 1 only.
    Grading,
}

/// The program that wrote this `<flame>` or `<jwf-flame>`.
pub fn writer_of(flame: &Element) -> Program {
    let version = flame.get("version").unwrap_or("").to_ascii_lowercase();
    let others = [Program::Fractorium, Program::JWildfire, Program::Chaotica, Program::Apophysis];
    others.into_iter().find(|program| (program.dialect().wrote)(flame, &version)).unwrap_or(Program::Flam3)
}

pub trait HasDialect: Copy {
    fn dialect(self) -> &'static Dialect;

    fn has(self, feature: Feature) -> bool {
        self.dialect().features.contains(&feature)
    }
}

impl HasDialect for Program {
    fn dialect(self) -> &'static Dialect {
        match self {
            Self::Flam3 => &flam3::DIALECT,
            Self::Apophysis => &apophysis::DIALECT,
            Self::Fractorium => &fractorium::DIALECT,
            Self::JWildfire => &jwildfire::DIALECT,
            Self::Chaotica => &chaotica::DIALECT,
        }
    }
}
