//! What a flame looks like, in a few numbers: for ranking, for learning taste, and for telling
//! flames apart.

use base64::Engine;
use base64::prelude::BASE64_STANDARD;
use serde::{Deserialize, Serialize};

/// Flames closer than this are the same picture to a person.
pub const SAME_LOOK: f64 = 0.1;

/// Defines each trait once, with its typical value and spread among bred flames.
macro_rules! traits {
    ($($name:ident $typical:literal +- $spread:literal, $about:literal;)*) => {
        /// Measurements of a probe, and a few of the genome. Those missing from a stored copy are 0.
        #[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
        #[serde(default)]
        pub struct Traits {
            $(#[doc = $about] pub $name: f32,)*
            pub(super) likeness: Likeness,
        }

        impl Traits {
            pub const COUNT: usize = [$($about),*].len();

            /// Each trait's name, value and meaning.
            pub fn listed(&self) -> [(&'static str, f32, &'static str); Self::COUNT] {
                [$((stringify!($name), self.$name, $about)),*]
            }

            /// Each trait in spreads from its typical value, within 3 either way.
            pub fn standardised(&self) -> [f32; Self::COUNT] {
                [$(((self.$name - $typical) / $spread).clamp(-3.0, 3.0)),*]
            }

            /// Of several probes of one flame.
            pub(super) fn mean(mut looks: Vec<Self>) -> Option<Self> {
                let mean = Self {
                    $($name: looks.iter().map(|look| look.$name).sum::<f32>() / looks.len() as f32,)*
                    likeness: Likeness::default(),
                };
                Some(Self { likeness: looks.pop()?.likeness, ..mean.rounded() })
            }

            pub(super) fn rounded(self) -> Self {
                Self { $($name: (self.$name * 1000.0).round() / 1000.0,)* ..self }
            }
        }
    };
}

traits! {
    coverage 0.65 +- 0.25, "the share of the picture that is lit";
    lightness 0.3 +- 0.06, "the mean lightness of what is lit";
    contrast 0.17 +- 0.04, "the spread of lightness";
    glare 0.01 +- 0.02, "the share that is nearly white";
    detail 0.22 +- 0.1, "fine structure, less the noise";
    form 0.18 +- 0.07, "structure at a twentieth of the picture's size";
    smoothness 0.2 +- 0.2, "the share of the light that lies in featureless areas";
    flow 0.42 +- 0.13, "how far edges run in long curves";
    noise 0.13 +- 0.06, "sampling noise";
    dimension 1.8 +- 0.15, "the box-counting dimension";
    mirror 0.55 +- 0.35, "mirror or half-turn symmetry";
    radial 0.4 +- 0.25, "how far it is made of rings about the middle";
    colour 0.55 +- 0.25, "the mean chroma";
    variety 0.35 +- 0.18, "how much the colour differs from place to place";
    red 0.1 +- 0.35, "the tint, from green to red";
    yellow 0.0 +- 0.4, "the tint, from blue to yellow";
    xforms 3.5 +- 1.5, "how many xforms it has";
    finals 0.3 +- 0.5, "how many final xforms it has";
    blur 0.5 +- 0.5, "whether an xform draws a blur";
}

/// A tiny copy of the picture: 12x9 lightnesses, then two planes of 4x3 colours.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(into = "String", try_from = "String")]
pub(super) struct Likeness(Vec<u8>);

const LIGHTNESSES: usize = 12 * 9;

impl Likeness {
    pub fn new(light: &[f32], colours: [Vec<f32>; 2]) -> Self {
        // Relative to the mean, so that exposure does not make another picture.
        let mean = light.iter().sum::<f32>() / light.len() as f32 + 0.01;
        let light = light.iter().map(|value| ((value / mean).sqrt() * 100.0) as u8);
        let colours = colours.iter().flatten().map(|value| (128.0 + value / mean * 60.0) as u8);
        Self(light.chain(colours).collect())
    }

    fn parts(&self) -> (&[u8], &[u8]) {
        self.0.split_at(LIGHTNESSES.min(self.0.len()))
    }
}

impl From<Likeness> for String {
    fn from(likeness: Likeness) -> Self {
        BASE64_STANDARD.encode(likeness.0)
    }
}

impl TryFrom<String> for Likeness {
    type Error = base64::DecodeError;

    fn try_from(text: String) -> Result<Self, Self::Error> {
        BASE64_STANDARD.decode(text).map(Self)
    }
}

fn rms_difference(a: &[u8], b: &[u8]) -> f64 {
    let squares: u32 = a.iter().zip(b).map(|(a, b)| u32::from(a.abs_diff(*b)).pow(2)).sum();
    (f64::from(squares) / a.len().max(1) as f64).sqrt()
}

/// 0 at `from`, 1 at `to`, and level beyond them.
fn ramp(value: f32, from: f32, to: f32) -> f32 {
    ((value - from) / (to - from)).clamp(0.0, 1.0)
}

impl Traits {
    /// How different two flames look: 0 for the same picture, about 0.6 for unrelated ones.
    pub fn distance(&self, other: &Self) -> f64 {
        let colour = rms_difference(self.likeness.parts().1, other.likeness.parts().1) / 130.0;
        self.shape_distance(other).hypot(colour)
    }

    /// The part of [`Self::distance`] that colour has no share in.
    pub fn shape_distance(&self, other: &Self) -> f64 {
        let layout = rms_difference(self.likeness.parts().0, other.likeness.parts().0) / 100.0;
        let texture = (self.detail - other.detail).powi(2) + (self.flow - other.flow).powi(2);
        (layout * layout + f64::from(texture)).sqrt()
    }

    /// Which kind of look it has, out of 1,134, for an archive that keeps the best of each.
    pub fn cell(&self) -> u32 {
        let level = |value: f32, [low, high]: [f32; 2]| u32::from(value > low) + u32::from(value > high);
        let hue = (self.yellow.atan2(self.red) / std::f32::consts::TAU + 0.5) * 6.0;
        let tint = if self.red.hypot(self.yellow) < 0.2 { 6 } else { hue as u32 % 6 };
        let levels = [
            level(self.coverage, [0.5, 0.85]),
            level(self.detail, [0.18, 0.28]),
            level(self.flow, [0.36, 0.5]),
            level(self.radial, [0.25, 0.6]),
        ];
        levels.into_iter().fold(tint * 2 + u32::from(self.mirror > 0.75), |cell, level| cell * 3 + level)
    }

    /// How likely it is to be worth a look, 0 to 1, before anything is known of the user's taste.
    /// Every factor levels off, so that a search gains nothing by driving one to an extreme.
    pub fn interest(&self) -> f64 {
        let factors = [
            (0.7, ramp(self.coverage, 0.1, 0.5)),
            (0.7, ramp(self.detail, 0.06, 0.24)),
            (0.5, ramp(self.form, 0.06, 0.18)),
            (0.5, ramp(self.flow, 0.22, 0.5)),
            (0.5, ramp(self.contrast, 0.08, 0.18)),
            (0.6, ramp(self.noise, 0.28, 0.12)),
            (0.6, ramp(self.smoothness, 0.7, 0.15)),
            (0.3, ramp(self.colour, 0.15, 0.5)),
            (0.45, ramp(self.variety, 0.08, 0.42)),
            (0.5, ramp(self.glare, 0.15, 0.03)),
            (0.5, ramp(self.dimension, 1.2, 1.6)),
        ];
        factors.into_iter().map(|(weight, level)| f64::from(1.0 - weight * (1.0 - level))).product()
    }
}
