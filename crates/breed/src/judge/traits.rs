//! What a flame looks like, in a few numbers: for ranking, for learning taste, and for telling
//! flames apart.

use image::RgbImage;
use serde::{Deserialize, Serialize};

use super::descriptor::Descriptor;
use super::eye::{self, Embedding, Impression, Meaning};

/// Defines each trait once, with its typical value and spread among bred flames.
macro_rules! traits {
    ($($name:ident $typical:literal +- $spread:literal, $about:literal;)*) => {
        /// Measurements of a probe, and a few of the genome. Those missing from a stored copy are 0.
        #[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
        #[serde(default)]
        pub struct Traits {
            $(#[doc = $about] pub $name: f32,)*
            #[serde(rename = "likeness")]
            pub(super) descriptor: Descriptor,
            /// `None` if the eye has not looked at it.
            #[serde(skip_serializing_if = "Option::is_none")]
            pub embedding: Option<Embedding>,
            #[serde(skip_serializing_if = "Option::is_none")]
            pub meaning: Option<Meaning>,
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
            pub(super) fn mean(traits: Vec<Self>) -> Option<Self> {
                let mean = Self {
                    $($name: traits.iter().map(|measured| measured.$name).sum::<f32>() / traits.len() as f32,)*
                    meaning: Meaning::mean(traits.iter().filter_map(|measured| measured.meaning.as_ref())),
                    ..traits.last()?.clone()
                };
                Some(mean.rounded())
            }

            pub(super) fn rounded(self) -> Self {
                Self { $($name: (self.$name * 1000.0).round() / 1000.0,)* ..self }
            }
        }
    };
}

traits! {
    coverage 0.72 +- 0.22, "the share of the picture that is lit: unlike its background";
    lightness 0.42 +- 0.14, "the mean lightness of what is lit";
    key 0.35 +- 0.2, "the mean lightness of the whole picture";
    black 0.2 +- 0.22, "the share of the picture that is black";
    contrast 0.21 +- 0.04, "the spread of lightness";
    glare 0.02 +- 0.02, "the share that is lit and nearly white";
    detail 0.3 +- 0.1, "fine structure, less the noise";
    form 0.27 +- 0.09, "structure at a twentieth of the picture's size";
    masses 0.45 +- 0.2, "the share of the contrast that lies in shapes of an eighth of the picture or more";
    smoothness 0.1 +- 0.1, "the share of the light that lies in featureless areas";
    flow 0.42 +- 0.13, "how far edges run in long curves";
    wiriness 0.09 +- 0.08, "how far it is thin bright lines, not solid shapes with dark gaps";
    heart 1.7 +- 1.0, "the lightness of the middle, relative to the whole";
    rim 0.6 +- 0.3, "the lightness of the edges, relative to the whole";
    noise 0.3 +- 0.08, "sampling noise";
    dimension 1.7 +- 0.12, "the box-counting dimension";
    clarity 0.78 +- 0.18, "how far its parts lie side by side, not over one another";
    evenness 0.65 +- 0.25, "the share of the frame that the flame's points reach";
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
    finish 0.55 +- 0.17, "how finished the eye finds it";
}

impl Traits {
    /// Goes up whenever the measurements change, so that stored ones are taken again.
    pub const VERSION: u32 = 3;

    /// Adds what the eye makes of the probe's picture.
    #[must_use]
    pub fn seen_in(self, picture: &RgbImage) -> Self {
        let Impression { embedding, meaning, finish } = eye::look(picture);
        Self { embedding: Some(embedding), meaning: Some(meaning), finish, ..self }.rounded()
    }

    /// How alike the eye finds two flames, up to 1; `None` unless it has looked at both.
    pub fn similarity(&self, other: &Self) -> Option<f64> {
        Some(self.embedding.as_ref()?.similarity(other.embedding.as_ref()?))
    }

    /// The eye's distance to the nearest of these, and at most 1.
    pub fn isolation<'a>(&self, others: impl Iterator<Item = &'a Self>) -> f64 {
        let seen = others.filter_map(|other| other.embedding.as_ref());
        self.embedding.as_ref().map_or(1.0, |own| own.isolation(seen))
    }

    /// Whether the flame reaches every part of the frame about evenly, and so has no ground.
    pub fn is_field(&self) -> bool {
        self.evenness > 0.9
    }

    /// Whether it is one whole form, with room around it.
    pub fn is_subject(&self) -> bool {
        self.rim < 0.3 && self.evenness < 0.72
    }

    /// How much lighter than metering would ever make it the flame is: 1, unless a person chose its exposure.
    pub fn exposure_gain(&self) -> f32 {
        (self.lightness / self.lightness.clamp(0.25, 0.4)).clamp(0.6, 1.5)
    }
}
