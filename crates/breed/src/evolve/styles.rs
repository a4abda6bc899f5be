//! Styles of finish: how a flame of any family is coloured, exposed and set against a ground.

use std::str::FromStr;

use engine::genome::{Curve, Curves, Genome, Gradient, Tone};

use super::lens::remove_lens;
use super::names::{Style, UnknownName};
use super::palettes::{Mood, Scheme};
use crate::judge::oklch::Colour;
use crate::judge::{Metering, rounded};

pub struct Definition {
    style: Style,
    about: &'static str,
    pub metering: Metering,
    /// The kinds of palette that it draws from, each as often as it is listed.
    pub moods: &'static [Mood],
    /// The Oklab lightnesses that its palettes are brought within.
    lightness: [f64; 2],
    /// The background for a palette whose keys are sorted from dark to light.
    ground: fn(&[Colour]) -> Ground,
    /// What the levels of a quarter and three quarters become, in red, green and blue.
    curves: [[f64; 2]; 3],
    /// Whether it sees the flame through a lens with little depth of field.
    is_shallow: bool,
}

/// The background at the edges and in the middle.
type Ground = [Colour; 2];

const BLACK: Colour = Colour { lightness: 0.0, chroma: 0.0, hue: 0.0 };
const STRAIGHT: [[f64; 2]; 3] = [[0.25, 0.75]; 3];

const STYLES: &[Definition] = &[
    Definition {
        style: Style::GLOW,
        about: "light on black",
        metering: Metering::GLOW,
        moods: &[Mood::Vivid, Mood::Vivid, Mood::Vivid, Mood::Vivid, Mood::TwoTone],
        lightness: [0.0, 1.0],
        ground: |_| [BLACK; 2],
        curves: STRAIGHT,
        is_shallow: false,
    },
    Definition {
        style: Style::PAINT,
        about: "opaque colour from edge to edge",
        metering: Metering { levels: [0.95, 1.05], gammas: [3.5, 9.0], is_light: false },
        moods: &[Mood::Earthy, Mood::Earthy, Mood::Muted, Mood::TwoTone, Mood::Vivid],
        lightness: [0.24, 0.98],
        ground: |keys| [keys[0].with(keys[0].lightness.clamp(0.27, 0.4), 0.07); 2],
        curves: [[0.23, 0.77]; 3],
        is_shallow: false,
    },
    Definition {
        style: Style::INK,
        about: "dark ink on light paper",
        metering: Metering { levels: [0.6, 1.05], gammas: [1.3, 3.5], is_light: false },
        moods: &[Mood::TwoTone, Mood::TwoTone, Mood::Earthy, Mood::Vivid],
        lightness: [0.18, 0.66],
        ground: |keys| [Colour { lightness: 0.96, chroma: 0.018 - 0.008 * keys[0].warmth(), hue: 88.0 }; 2],
        curves: [[0.21, 0.76]; 3],
        is_shallow: false,
    },
    Definition {
        style: Style::PASTEL,
        about: "soft, pale colour on a pale ground",
        metering: Metering { levels: [0.86, 1.02], gammas: [2.2, 7.0], is_light: false },
        moods: &[Mood::Pale, Mood::Pale, Mood::Pale, Mood::Muted],
        lightness: [0.52, 0.96],
        ground: |keys| [keys[keys.len() - 1].with(0.95, 0.025); 2],
        curves: [[0.28, 0.76], [0.27, 0.75], [0.3, 0.75]],
        is_shallow: false,
    },
    Definition {
        style: Style::DUSK,
        about: "light on a dark, tinted ground",
        metering: Metering { levels: [0.4, 0.9], gammas: [1.5, 4.0], is_light: true },
        moods: &[Mood::Vivid, Mood::Earthy, Mood::TwoTone, Mood::Muted],
        lightness: [0.38, 0.98],
        ground: |keys| {
            // A cool ground recedes behind the flame.
            let coolest = keys.iter().min_by(|a, b| a.warmth().total_cmp(&b.warmth())).unwrap_or(&keys[0]);
            [coolest.with(0.22, 0.05), coolest.with(0.33, 0.07)]
        },
        curves: [[0.23, 0.8], [0.24, 0.77], [0.26, 0.74]],
        is_shallow: false,
    },
    Definition {
        style: Style::FOCUS,
        about: "a close photograph, sharp only at one depth",
        metering: Metering { levels: [0.38, 0.95], gammas: [1.4, 3.0], is_light: true },
        moods: &[Mood::Vivid, Mood::Earthy, Mood::TwoTone, Mood::Muted],
        lightness: [0.3, 0.99],
        ground: |keys| [keys[0].with(0.13, 0.025); 2],
        curves: [[0.22, 0.83], [0.22, 0.79], [0.26, 0.76]],
        is_shallow: true,
    },
];

impl Style {
    pub fn all() -> Vec<Self> {
        STYLES.iter().map(|definition| definition.style).collect()
    }

    pub(super) fn definition(self) -> &'static Definition {
        STYLES.iter().find(|definition| definition.style == self).unwrap_or(&STYLES[0])
    }

    pub fn about(self) -> &'static str {
        self.definition().about
    }

    /// The style that a flame was bred in, or else the one that its tone is likest.
    pub fn of(genome: &Genome) -> Self {
        let ground = genome.tone.backdrop().middle().iter().sum::<f64>() / 3.0;
        genome.lineage.style.parse().unwrap_or(match ground {
            _ if genome.tone.gamma > 6.0 => Self::PAINT,
            0.6.. => Self::INK,
            0.08.. => Self::DUSK,
            _ => Self::GLOW,
        })
    }

    /// Brings a scheme's lightnesses within the style's range.
    pub(super) fn adapt(self, scheme: &mut Scheme) {
        scheme.fit_lightness(self.definition().lightness);
    }

    /// The Oklab lightnesses of a second layer that should recede behind the flame.
    pub(super) fn ground_lightness(self) -> [f64; 2] {
        if [Self::INK, Self::PASTEL].contains(&self) { [0.7, 0.93] } else { [0.22, 0.55] }
    }

    /// Sets all of the tone but its exposure, and takes off the lens of the flame's last style.
    pub(super) fn apply(self, genome: &mut Genome) {
        if genome.lineage.style == Self::FOCUS.name() {
            remove_lens(genome);
        }
        genome.lineage.style = self.name().into();
        let curve = |[low, high]: [f64; 2]| Curve::through([[0.0; 2], [0.25, low], [0.75, high], [1.0; 2]]);
        let curves = match self.definition().curves {
            [all, green, blue] if all == green && all == blue => {
                Curves { all: curve(all), ..Curves::default() }
            }
            [red, green, blue] => {
                Curves { red: curve(red), green: curve(green), blue: curve(blue), ..Curves::default() }
            }
        };
        // Highlights keep their hue as they brighten.
        genome.tone = Tone { highlight_power: 1.0, gamma_threshold: 0.02, curves, ..Tone::default() };
        self.set_ground(genome);
    }

    /// Makes the background go with the flame's palette.
    pub(super) fn set_ground(self, genome: &mut Genome) {
        let mut keys: Vec<Colour> = Scheme::of(&genome.palette).keys.into_iter().map(Colour::of).collect();
        keys.sort_by(|a, b| a.lightness.total_cmp(&b.lightness));
        let [edge, middle] = (self.definition().ground)(&keys)
            .map(|colour| colour.srgb().map(|level| rounded(f64::from(level) / 255.0, 2)));
        genome.tone.background = edge;
        genome.tone.background_gradient =
            (edge != middle).then_some(Gradient { corners: [edge; 4], centre: Some(middle) });
    }

    pub(super) fn is_shallow(self) -> bool {
        self.definition().is_shallow
    }
}

impl FromStr for Style {
    type Err = UnknownName;

    fn from_str(name: &str) -> Result<Self, UnknownName> {
        UnknownName::find(name, Self::all(), Self::name)
    }
}
