//! One function of the system.

use std::sync::Arc;

use super::{Affine, Foreign, Motion, Subflame, Variation};
use crate::variation::{Effects, Kind};

/// `post(sum of variations(affine(p)))`, and the colour that it pulls points towards.
#[derive(Clone, Debug, PartialEq, serde::Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Xform {
    /// How often it is picked, relative to the others. A final xform's is not used.
    pub weight: f64,
    pub affine: Affine,
    pub variations: Vec<Variation>,
    /// Points of other flames, which start the sum of the main variations.
    pub subflames: Vec<Subflame>,
    pub post: Affine,
    /// One number, 0 to 1, for each component of the colour model. With none, points keep theirs.
    pub colour: Vec<f64>,
    /// How far a point's colour moves towards `colour`, 0 to 1.
    pub colour_speed: f64,
    /// What `colour` and `colour_speed` do in a flame with a palette.
    pub colouring: Colouring,
    /// How far a point's colour moves towards one that a variation sets, 0 to 1 (`var_color` in XML).
    pub direct_colour: f64,
    /// How much its points show. For a final xform, the chance that it is applied.
    pub opacity: f64,
    /// Multiplies each xform's weight for the step after this one. Those left out are 1.
    pub xaos: Vec<f64>,
    /// Whether a loop turns it.
    pub animate: bool,
    pub foreign: Foreign,
    /// Waves added to it during a loop.
    pub motions: Vec<Motion>,
}

/// How an xform colours its points. These are JWildfire's colour types.
#[derive(Clone, Copy, Debug, Default, PartialEq, serde::Deserialize)]
pub enum Colouring {
    /// The colour index moves towards `colour`, and the point shows the palette there.
    #[default]
    Blend,
    /// The index advances by this step, and wraps round.
    Cycle(f64),
    /// The index is kept. The point shows the palette at `colour`, plus this rate times the distance
    /// that the xform moved it, wrapped round.
    Distance(f64),
    /// The index is kept. The colour that the point shows moves towards this red, green and blue, 0 to 1.
    Target([f64; 3]),
    /// The index moves towards `colour`, and the colour shown towards the palette's at `colour`.
    PaletteTarget,
}

impl Colouring {
    /// Whether a point may show another colour than the palette's at its index.
    pub fn is_true_colour(self) -> bool {
        !matches!(self, Self::Blend | Self::Cycle(_))
    }
}

impl Default for Xform {
    fn default() -> Self {
        Self {
            weight: 1.0,
            affine: Affine::default(),
            variations: vec![Variation::new(Kind::Linear, 1.0)],
            subflames: Vec::new(),
            post: Affine::default(),
            colour: vec![0.0],
            colour_speed: 0.5,
            colouring: Colouring::Blend,
            direct_colour: 1.0,
            opacity: 1.0,
            xaos: Vec::new(),
            animate: true,
            foreign: Foreign::default(),
            motions: Vec::new(),
        }
    }
}

impl Xform {
    /// Moves points rigidly and leaves their colour alone.
    pub fn symmetry(affine: Affine, weight: f64) -> Self {
        Self { weight, affine, colour_speed: 0.0, animate: false, ..Self::default() }
    }

    /// Whether it only turns or mirrors about the origin, as the symmetry in files does.
    pub fn is_symmetry(&self) -> bool {
        let parts = self.affine.parts();
        // Files hold six digits.
        let near = |value: f64, wanted: f64| (value - wanted).abs() < 1e-4;
        self.variations == [Variation::new(Kind::Linear, 1.0)]
            && self.subflames.is_empty()
            && self.colour_speed == 0.0
            && self.post.is_identity()
            && self.affine.dimensions() == 2
            && parts.offset == [0.0; 2]
            && near(parts.shear, 0.0)
            && parts.scale.iter().all(|scale| near(scale.abs(), 1.0))
    }

    /// Whether one of its variations has one of these effects.
    pub fn has_effect(&self, effects: Effects) -> bool {
        self.variations.iter().any(|it| it.weight != 0.0 && it.kind.effects().has(effects))
    }

    /// Its subflames that have a weight.
    pub fn used_subflames(&self) -> impl Iterator<Item = &Subflame> {
        self.subflames.iter().filter(|subflame| subflame.weight != 0.0)
    }

    pub(super) fn drop_foreign(&mut self) {
        self.foreign = Foreign::default();
        self.subflames.iter_mut().for_each(|subflame| Arc::make_mut(&mut subflame.flame).drop_foreign());
    }

    /// How many flames deep its subflames go; 0 if it has none.
    pub fn nesting(&self) -> usize {
        let depth = |subflame: &Subflame| 1 + subflame.xforms().map(Self::nesting).max().unwrap_or(0);
        self.subflames.iter().map(depth).max().unwrap_or(0)
    }

    pub fn xaos_to(&self, next: usize) -> f64 {
        self.xaos.get(next).copied().unwrap_or(1.0)
    }
}

impl Subflame {
    /// An xform that gives its points and nothing else.
    pub fn into_xform(self) -> Xform {
        Xform { variations: Vec::new(), subflames: vec![self], ..Xform::default() }
    }

    /// The inner flame's xforms, then its final xforms.
    pub fn xforms(&self) -> impl Iterator<Item = &Xform> {
        self.flame.xforms.iter().chain(&self.flame.finals)
    }
}
