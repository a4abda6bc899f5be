//! What the user can steer.

use engine::genome::{ColourModel, Genome, Palette};
use engine::variation::Kind;

use super::names::{Family, Operator, Style};
use crate::judge::{Thresholds, Traits, Wish};

#[derive(Clone, Debug)]
pub struct Settings {
    /// Of new founders, 2 to 8. Children keep their parent's.
    pub dimensions: usize,
    /// Of new founders.
    pub colour_model: ColourModel,
    pub family: Option<Family>,
    /// Of new founders. Children keep their parent's.
    pub style: Option<Style>,
    /// How flames fill their frame. Without it, founders vary, and children follow their parent.
    pub framing: Option<Composition>,
    /// The frame's size in pixels. Without it, founders are 4:3, and children have their parent's shape.
    pub shape: Option<[u32; 2]>,
    /// The id of the parent that gives every cross its form; otherwise either may.
    pub form_from: Option<String>,
    /// The only variations that may be brought in; empty for all.
    pub variations: Vec<Kind>,
    /// The user's own, used besides the built-in and generated ones.
    pub palettes: Vec<Palette>,
    /// The only palettes that may be brought in; empty for any.
    pub only_palettes: Vec<Palette>,
    /// What flames should look like. It may supply the palettes, unless `only_palettes` does.
    pub wish: Wish,
    /// A flame whose palette, style and exposure every new flame is given at the end.
    pub look: Option<Genome>,
    /// Without the eye, candidates are compared and ranked by their measured traits alone.
    pub uses_eye: bool,
    pub strength: Strength,
    pub locks: Locks,
    /// Makes every child with this; it overrides the locks.
    pub operator: Option<Operator>,
    pub thresholds: Thresholds,
}

impl Default for Settings {
    fn default() -> Self {
        Self {
            dimensions: 2,
            colour_model: ColourModel::Palette,
            family: None,
            style: None,
            framing: None,
            shape: None,
            form_from: None,
            variations: Vec::new(),
            palettes: Vec::new(),
            only_palettes: Vec::new(),
            wish: Wish::default(),
            look: None,
            uses_eye: true,
            strength: Strength::Normal,
            locks: Locks::default(),
            operator: None,
            thresholds: Thresholds::default(),
        }
    }
}

impl Settings {
    /// The palettes that new colours must come from, as they are; empty for any.
    pub(super) fn given_palettes(&self) -> Vec<&Palette> {
        if self.only_palettes.is_empty() { self.wish.palettes() } else { self.only_palettes.iter().collect() }
    }

    /// Why these settings may give too few flames, for a user to read.
    pub fn shortfall(&self) -> String {
        let mut causes = Vec::new();
        if let Some(operator) = self.operator {
            causes.push(format!("`{}` finds too little to change", operator.name()));
        } else if self.locks != Locks::default() {
            causes.push("the locks leave too little to change".into());
        }
        causes.extend(self.framing.map(|_| "too few suit the framing".into()));
        causes.push("too few pass the badness tests, or a parent is too slow to draw".into());
        causes.join(", or ")
    }

    /// Whether a founder made with these settings could be of this flame's family, style and dimensions.
    pub fn asks_for(&self, flame: &Genome) -> bool {
        // Some families of the plane use a third axis of their own accord.
        let is_plane = || flame.lineage.family.parse().is_ok_and(Family::is_plane);
        (flame.dimensions == self.dimensions || self.dimensions == 2 && is_plane())
            && self.family.is_none_or(|family| family.name() == flame.lineage.family)
            && self.style.is_none_or(|style| style == Style::of(flame))
    }
}

/// How a flame fills its frame.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Composition {
    /// One whole form, with room around it.
    Subject,
    /// No empty part.
    Fill,
}

impl Composition {
    pub(super) fn holds(self, traits: &Traits, [width, height]: [u32; 2]) -> bool {
        // A probe sees only the middle of a frame of another shape, and so not the room around a subject.
        let is_seen_whole = (1.2..1.5).contains(&(f64::from(width) / f64::from(height)));
        match self {
            Self::Subject => traits.is_subject() || !is_seen_whole,
            Self::Fill => traits.is_field() && traits.black < 0.25,
        }
    }
}

/// What children must keep of their parent.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Locks {
    pub shape: bool,
    pub colours: bool,
    pub camera: bool,
}

/// How far children stray from their parents.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum Strength {
    Subtle,
    Gentle,
    #[default]
    Normal,
    Bold,
    Wild,
}

impl Strength {
    const ALL: [Self; 5] = [Self::Subtle, Self::Gentle, Self::Normal, Self::Bold, Self::Wild];

    pub fn name(self) -> &'static str {
        ["subtle", "gentle", "normal", "bold", "wild"][self as usize]
    }

    #[must_use]
    pub fn stronger(self) -> Self {
        *Self::ALL.get(self as usize + 1).unwrap_or(&self)
    }

    #[must_use]
    pub fn weaker(self) -> Self {
        Self::ALL[(self as usize).saturating_sub(1)]
    }

    /// What the size of a step is multiplied by.
    pub(super) fn amount(self) -> f64 {
        [0.35, 0.6, 1.0, 1.6, 2.6][self as usize]
    }

    /// The range of trait distances that a child should have from its parent.
    pub(super) fn reach(self) -> [f64; 2] {
        [[0.09, 0.2], [0.15, 0.32], [0.22, 0.46], [0.33, 0.62], [0.45, 2.0]][self as usize]
    }
}
