//! How a flame moves in a film. A still picture uses none of this.

use super::Variation;

/// A flame's place among keyframes, how it blends into the next, and its motion blur.
#[derive(Clone, Debug, Default, PartialEq, serde::Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Animation {
    /// The frame at which it is shown.
    pub time: f64,
    /// How many doublings of the camera's scale are flam3's `zoom`, which blends by a factor.
    pub zoom: f64,
    pub interpolation: Interpolation,
    pub interpolation_type: InterpolationType,
    pub palette_interpolation: PaletteInterpolation,
    /// How much of [`PaletteInterpolation::HsvCircular`] is blended as RGB instead, 0 to 1.
    pub hsv_rgb_palette_blend: f64,
    pub shutter: Shutter,
    /// How it moves in a loop. Without it, the program that plays the flame chooses.
    pub motion: Option<Loop>,
}

/// A loop's motion. Its parts add up, and each leaves the flame as it is at the loop's start.
#[derive(Clone, Copy, Debug, Default, PartialEq, serde::Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Loop {
    /// Whether the xforms turn through a full circle, but for a heavy one.
    pub turn: bool,
    /// The degrees by which the xforms rock each way.
    pub sway: f64,
    /// The share by which one number of a variation swells and shrinks.
    pub swell: f64,
    /// Which: they are counted through the xforms and the final xforms, and round again.
    pub swelling: u32,
    /// How many times the colours flow along the palette and back.
    pub colours: i32,
    /// How many times the camera goes round.
    pub orbit: i32,
    /// The doublings by which the camera closes in, before it draws back.
    pub zoom: f64,
    /// Whether it zooms without end, into a point about which the flame is similar to itself.
    pub endless: bool,
}

/// The path from one keyframe to the next.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, serde::Deserialize)]
pub enum Interpolation {
    #[default]
    Linear,
    /// A Catmull-Rom spline through the keyframes on either side.
    Smooth,
}

/// How affines are blended.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, serde::Deserialize)]
pub enum InterpolationType {
    /// Each axis by its angle and the log of its length, so that a turn stays a turn.
    #[default]
    Log,
    /// Number by number.
    Linear,
    /// As `Linear`, but a missing xform is always taken to be the identity.
    Old,
}

/// How one palette becomes the next.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, serde::Deserialize)]
pub enum PaletteInterpolation {
    /// Hue takes the short way round.
    #[default]
    HsvCircular,
    /// Hue never passes through red.
    Hsv,
    Rgb,
    /// The new palette replaces the old from its last entry to its first.
    Sweep,
    /// Straight through Oklab, and so through no hue that neither has. flam3 lacks it.
    Oklab,
}

/// Motion blur: the temporal samples of a frame, and their weights.
#[derive(Clone, Copy, Debug, PartialEq, serde::Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Shutter {
    /// Temporal samples in each pass; 1 with one pass is no blur.
    pub samples: u32,
    pub filter: TemporalFilter,
    /// How long it is open, in frames.
    pub width: f64,
    /// The exponent of [`TemporalFilter::Exp`]. Above 0 the last sample is brightest; below, the first.
    pub exponent: f64,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, serde::Deserialize)]
pub enum TemporalFilter {
    #[default]
    Box,
    Gaussian,
    Exp,
}

/// A periodic change to an xform during a loop. Every field is an amplitude, so 0 is no change.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Motion {
    /// Cycles in one loop. At 0 nothing moves.
    pub frequency: i32,
    pub wave: Wave,
    pub weight: f64,
    /// Added to each of the colour's components.
    pub colour: f64,
    pub colour_speed: f64,
    pub opacity: f64,
    /// In the order of [`super::Affine::coefs`].
    pub affine: [f64; 6],
    pub post: [f64; 6],
    /// The weight and the parameters are amounts: start from [`Motion::still`], not the defaults.
    pub variations: Vec<Variation>,
}

/// Each is 0 at the start of its cycle.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, serde::Deserialize)]
pub enum Wave {
    Sin,
    Triangle,
    /// From 0 up to 1 and back.
    #[default]
    Hill,
}

impl Shutter {
    /// Blurs over `width`, even if the flame was saved with no blur.
    pub fn open(&mut self, width: f64) {
        self.width = width;
        if self.samples <= 1 {
            self.samples = Self::default().samples;
        }
    }
}

impl Default for Shutter {
    fn default() -> Self {
        Self { samples: 1000, filter: TemporalFilter::Box, width: 1.0, exponent: 0.0 }
    }
}

impl Motion {
    /// An entry for `variations` that changes nothing yet.
    pub fn still(kind: crate::variation::Kind) -> Variation {
        Variation { params: vec![0.0; kind.params().len()], ..Variation::new(kind, 0.0) }
    }
}

// Each `NAMED` lists every choice with flam3's names for it; the first name is the one to write.

impl Interpolation {
    pub const NAMED: [(&str, Self); 2] = [("linear", Self::Linear), ("smooth", Self::Smooth)];
}

impl InterpolationType {
    pub const NAMED: [(&str, Self); 4] =
        [("log", Self::Log), ("linear", Self::Linear), ("old", Self::Old), ("older", Self::Old)];
}

impl PaletteInterpolation {
    pub const NAMED: [(&str, Self); 5] = [
        ("hsv_circular", Self::HsvCircular),
        ("hsv", Self::Hsv),
        ("rgb", Self::Rgb),
        ("sweep", Self::Sweep),
        ("oklab", Self::Oklab),
    ];
}

impl TemporalFilter {
    pub const NAMED: [(&str, Self); 3] =
        [("box", Self::Box), ("gaussian", Self::Gaussian), ("exp", Self::Exp)];
}

impl Wave {
    pub const NAMED: [(&str, Self); 3] =
        [("sin", Self::Sin), ("triangle", Self::Triangle), ("hill", Self::Hill)];
}
