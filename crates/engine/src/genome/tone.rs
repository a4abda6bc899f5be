//! Tone mapping settings: how density becomes brightness.

use super::curve::Curves;

#[derive(Clone, Debug, PartialEq, serde::Deserialize, serde::Serialize)]
#[serde(default, deny_unknown_fields)]
pub struct Tone {
    pub scaling: Scaling,
    pub brightness: f64,
    pub gamma: f64,
    /// Below this density gamma fades into a straight line, which keeps stray samples dark.
    pub gamma_threshold: f64,
    /// 1 applies gamma to the density, which keeps colours saturated; 0 to each channel.
    pub vibrancy: f64,
    /// From 0 up, clipped colours keep their hue and pale by this power. -1 clips each channel.
    pub highlight_power: f64,
    /// sRGB, 0 to 1.
    pub background: [f64; 3],
    /// Tone map each bin before the spatial filter, which smooths the edges of bright shapes.
    pub early_clip: bool,
    /// The density at which [`Scaling::Log`] bends. Above 1, dense parts are brighter and thin ones the
    /// same.
    pub contrast: f64,
    /// Adds `lift / (count + 1) / (mean samples for each bin)` to the density of each bin that was hit.
    pub lift: f64,
    /// Colours are divided by this. It does not change how much background they cover.
    pub white_level: f64,
    /// Multiplies red, green and blue.
    pub balance: [f64; 3],
    /// Multiplies how much of the background the flame covers.
    pub coverage: f64,
    /// Takes the place of `background`.
    pub background_gradient: Option<Gradient>,
    /// Applied to the picture with its background.
    pub curves: Curves,
    /// Added to each pixel's HSL saturation, last of all. -1 gives grey.
    pub saturation: f64,
}

/// A background that is interpolated bilinearly. Colours are sRGB, 0 to 1.
#[derive(Clone, Copy, Debug, Default, PartialEq, serde::Deserialize, serde::Serialize)]
#[serde(default, deny_unknown_fields)]
pub struct Gradient {
    /// Top left, top right, bottom left, bottom right.
    pub corners: [[f64; 3]; 4],
    /// If given, each quarter of the picture is interpolated towards it.
    pub centre: Option<[f64; 3]>,
}

impl Gradient {
    /// The colour at a place in the picture, from 0 to 1 across and down.
    pub fn at(&self, [across, down]: [f64; 2]) -> [f64; 3] {
        let tent = |place: f64| 1.0 - (2.0 * place - 1.0).abs();
        let (centre, bulge) = (self.middle(), tent(across) * tent(down));
        std::array::from_fn(|channel| {
            let corners = self.corners.map(|corner| corner[channel]);
            let [top, bottom] =
                [0, 2].map(|left| corners[left] + (corners[left + 1] - corners[left]) * across);
            top + (bottom - top) * down + bulge * (centre[channel] - corners.iter().sum::<f64>() / 4.0)
        })
    }

    /// The colour in the middle of the picture.
    pub fn middle(&self) -> [f64; 3] {
        let mean = |channel: usize| self.corners.iter().map(|corner| corner[channel]).sum::<f64>() / 4.0;
        self.centre.unwrap_or_else(|| std::array::from_fn(mean))
    }
}

impl Tone {
    /// [`Scaling::Log`] multiplies the brightness by this, as flam3 does.
    pub const LOG_GAIN: f64 = 268.0 / 256.0;
    /// What multiplies each channel of a bin's colour.
    pub fn colour_gain(&self) -> [f64; 3] {
        self.balance.map(|gain| gain / self.white_level)
    }

    /// The background as a gradient, even if it is one colour.
    pub fn backdrop(&self) -> Gradient {
        self.background_gradient.unwrap_or(Gradient { corners: [self.background; 4], centre: None })
    }
}

/// The curve from a bin's count to its brightness. All but `Log` are relative to the densest
/// bin, which is full white at brightness 4.
#[derive(Clone, Copy, Debug, Default, PartialEq, serde::Deserialize, serde::Serialize)]
pub enum Scaling {
    /// flam3's: the log of samples for each unit of area.
    #[default]
    Log,
    RelativeLog,
    Linear,
    Root(f64),
    /// Lit or not.
    Binary,
}

impl Default for Tone {
    fn default() -> Self {
        Self {
            scaling: Scaling::Log,
            brightness: 4.0,
            gamma: 4.0,
            gamma_threshold: 0.01,
            vibrancy: 1.0,
            highlight_power: -1.0,
            background: [0.0; 3],
            early_clip: false,
            contrast: 1.0,
            lift: 0.0,
            white_level: 1.0,
            balance: [1.0; 3],
            coverage: 1.0,
            background_gradient: None,
            curves: Curves::default(),
            saturation: 0.0,
        }
    }
}
