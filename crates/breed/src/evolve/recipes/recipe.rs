//! How a recipe is defined.

use engine::genome::Genome;

use crate::evolve::names::Style;
use crate::evolve::rng::BreedRng;
use crate::judge::Framing;

pub struct Recipe {
    pub name: &'static str,
    pub about: &'static str,
    /// How often it is tried for a plane flame, and for one of more dimensions. A recipe that is
    /// never tried in space knows only the plane, and is tilted out of it when asked for by name;
    /// one that is never tried in the plane always has three dimensions or more.
    pub weights: [f64; 2],
    pub framing: Framing,
    /// The chance of a final xform, if the recipe gives it none.
    pub final_chance: f64,
    pub styles: Styles,
    pub make: Maker,
}

pub type Maker = fn(&mut BreedRng) -> Genome;

/// The styles that suit a family, each with its share of the founders.
pub type Styles = &'static [(Style, f64)];

/// Fine lines on a ground.
pub const LACE: Styles = &[
    (Style::GLOW, 0.5),
    (Style::INK, 0.14),
    (Style::DUSK, 0.14),
    (Style::FOCUS, 0.14),
    (Style::PAINT, 0.04),
    (Style::PASTEL, 0.04),
];
/// Colour from edge to edge.
pub const FIELD: Styles = &[(Style::PAINT, 0.68), (Style::PASTEL, 0.27), (Style::FOCUS, 0.05)];
/// Things that give light.
pub const NIGHT: Styles = &[(Style::GLOW, 0.65), (Style::DUSK, 0.35)];
/// Things with a shape of their own, on any ground.
pub const SUBJECT: Styles =
    &[(Style::GLOW, 0.2), (Style::INK, 0.25), (Style::DUSK, 0.2), (Style::FOCUS, 0.25), (Style::PASTEL, 0.1)];

impl Recipe {
    /// A recipe of the plane that adds its own final xforms.
    pub const fn new(
        name: &'static str,
        about: &'static str,
        weight: f64,
        (framing, styles): (Framing, Styles),
        make: Maker,
    ) -> Self {
        Self { name, about, weights: [weight, 0.0], framing, final_chance: 0.0, styles, make }
    }
}

/// A plane flame from one of these recipes, for another to build on.
pub fn borrowed(makers: &[Maker], rng: &mut BreedRng) -> Genome {
    rng.in_plane(|rng| rng.pick(makers)(rng))
}
