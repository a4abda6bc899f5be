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
    coverage 0.62 +- 0.2, "the share of the picture that is lit";
    lightness 0.33 +- 0.05, "the mean lightness of what is lit";
    contrast 0.21 +- 0.04, "the spread of lightness";
    glare 0.02 +- 0.02, "the share that is nearly white";
    detail 0.3 +- 0.1, "fine structure, less the noise";
    form 0.27 +- 0.09, "structure at a twentieth of the picture's size";
    smoothness 0.18 +- 0.12, "the share of the light that lies in featureless areas";
    flow 0.42 +- 0.13, "how far edges run in long curves";
    wiriness 0.09 +- 0.08, "how far it is thin bright lines, not solid shapes with dark gaps";
    heart 1.7 +- 1.0, "the lightness of the middle, relative to the whole";
    rim 0.6 +- 0.3, "the lightness of the edges, relative to the whole";
    noise 0.3 +- 0.08, "sampling noise";
    dimension 1.7 +- 0.12, "the box-counting dimension";
    clarity 0.78 +- 0.18, "how far its parts lie side by side, not over one another";
    mirror 0.68 +- 0.35, "mirror or half-turn symmetry";
    upright 0.65 +- 0.15, "how far the left half is a mirror image of the right, in detail";
    level 0.0 +- 0.1, "how far edges run across, not up and down";
    radial 0.4 +- 0.25, "how far it is made of rings about the middle";
    colour 0.6 +- 0.25, "the mean chroma";
    variety 0.42 +- 0.15, "how much the colour differs from place to place";
    red 0.1 +- 0.35, "the tint, from green to red";
    yellow 0.0 +- 0.4, "the tint, from blue to yellow";
    reds 0.17 +- 0.13, "how much of the light is red";
    yellows 0.12 +- 0.13, "how much of the light is yellow";
    greens 0.06 +- 0.13, "how much of the light is green";
    cyans 0.1 +- 0.13, "how much of the light is cyan";
    blues 0.08 +- 0.13, "how much of the light is blue";
    magentas 0.07 +- 0.13, "how much of the light is magenta";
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

/// 0 at `from` and nearly 1 at `to`. It rises gently for a little longer, so that good flames do not tie.
fn ramp(value: f32, from: f32, to: f32) -> f32 {
    let along = (value - from) / (to - from);
    0.92 * along.clamp(0.0, 1.0) + 0.16 * (along - 1.0).clamp(0.0, 0.5)
}

impl Traits {
    /// How different two flames look: 0 for the same picture, about 0.6 for unrelated ones.
    pub fn distance(&self, other: &Self) -> f64 {
        let colour = rms_difference(self.likeness.parts().1, other.likeness.parts().1) / 130.0;
        self.shape_distance(other).hypot(colour)
    }

    /// The part of [`Self::distance`] that colour has no share in.
    pub fn shape_distance(&self, other: &Self) -> f64 {
        let layout = rms_difference(self.likeness.parts().0, other.likeness.parts().0) / 90.0;
        let style = |look: &Self| {
            [look.detail, look.form, look.flow, look.wiriness, 0.3 * look.mirror, 0.3 * look.radial]
        };
        let texture: f32 = style(self).iter().zip(style(other)).map(|(a, b)| (a - b).powi(2)).sum();
        (layout * layout + f64::from(texture)).sqrt()
    }

    /// How much lighter than metering would ever make it the flame is: 1, unless a person chose its exposure.
    pub fn exposure_gain(&self) -> f32 {
        (self.lightness / self.lightness.clamp(0.25, 0.4)).clamp(0.6, 1.5)
    }

    /// Which kind of look it has, out of 1,134, for an archive that keeps the best of each.
    pub fn cell(&self) -> u32 {
        let level = |value: f32, [low, high]: [f32; 2]| u32::from(value > low) + u32::from(value > high);
        let hue = (self.yellow.atan2(self.red) / std::f32::consts::TAU + 0.5) * 6.0;
        let tint = if self.red.hypot(self.yellow) < 0.2 { 6 } else { hue as u32 % 6 };
        let levels = [
            level(self.coverage, [0.5, 0.75]),
            level(self.detail, [0.26, 0.36]),
            level(self.flow, [0.35, 0.47]),
            level(self.radial, [0.28, 0.55]),
        ];
        levels.into_iter().fold(tint * 2 + u32::from(self.mirror > 0.75), |cell, level| cell * 3 + level)
    }

    /// How likely it is to be worth a look, 0 to 1, before anything is known of the user's taste.
    /// Every factor levels off, so that a search gains nothing by driving one to an extreme.
    pub fn interest(&self) -> f64 {
        let factors = [
            // A bright subject may stand on black.
            (0.7, ramp(self.coverage + 0.07 * self.heart.min(3.0), 0.25, 0.85)),
            (0.55, ramp(self.heart, 0.2, 1.2)),
            (0.7, ramp(self.detail, 0.08, 0.28)),
            (0.5, ramp(self.form, 0.1, 0.23)),
            // Past a point, more structure is only scratches and dots.
            (0.4, ramp(self.detail + self.form, 1.1, 0.7)),
            (0.45, ramp(self.flow, 0.2, 0.42)),
            (0.55, ramp(self.wiriness, 0.26, 0.0)),
            (0.5, ramp(self.contrast, 0.13, 0.24)),
            (0.5, ramp(self.noise, 0.6, 0.3)),
            (0.55, ramp(self.smoothness, 0.5, 0.1)),
            (0.3, ramp(self.colour, 0.2, 0.6)),
            (0.35, ramp(self.variety, 0.12, 0.45)),
            (0.5, ramp(self.glare, 0.15, 0.04)),
            (0.4, ramp(self.clarity, 0.4, 0.9)),
            (0.5, ramp(self.dimension, 1.4, 1.7)),
        ];
        factors
            .into_iter()
            .map(|(weight, level)| f64::from(1.0 - weight * (1.0 - level)))
            .product::<f64>()
            .powf(0.6)
    }
}
