//! Colours in Oklch (Ottosson, 2020), where lightness can change without changing the hue.

use palette::convert::FromColorUnclamped;
use palette::{Clamp, IsWithinBounds, LinSrgb, Oklch, Srgb};

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Colour {
    pub lightness: f64,
    pub chroma: f64,
    /// In degrees: 25 is red, 60 orange, 90 gold, 145 green, 195 teal, 255 blue and 305 violet.
    pub hue: f64,
}

impl Colour {
    /// From sRGB, 0 to 255.
    pub fn of(rgb: [f32; 3]) -> Self {
        let linear = Srgb::from(rgb.map(|value| f64::from(value) / 255.0)).into_linear::<f64>();
        let Oklch { l, chroma, hue } = Oklch::from_color_unclamped(linear);
        Self { lightness: l, chroma, hue: hue.into_positive_degrees() }
    }

    /// Shifts the hue towards yellow in light colours and away from it in dark ones, since dark yellow
    /// looks muddy.
    pub fn painted(lightness: f64, chroma: f64, hue: f64) -> Self {
        const YELLOW: f64 = 108.0;
        let from_yellow = (hue - YELLOW + 180.0).rem_euclid(360.0) - 180.0;
        let lean = (0.72 - lightness) * 150.0 * (1.0 - from_yellow.abs() / 180.0).powi(2);
        Self { lightness, chroma, hue: hue + lean * from_yellow.signum() }
    }

    /// The same hue at this lightness, with no more than this chroma.
    pub fn with(self, lightness: f64, max_chroma: f64) -> Self {
        Self { lightness, chroma: self.chroma.min(max_chroma), ..self }
    }

    /// From -1 for a strong blue to 1 for a strong orange.
    pub fn warmth(self) -> f64 {
        (self.chroma / 0.08).min(1.0) * (self.hue - 70.0).to_radians().cos()
    }

    /// From 0 to 255. Gives up chroma, not hue or lightness, to fit the colour into sRGB.
    pub fn srgb(self) -> [f32; 3] {
        let linear =
            |chroma: f64| LinSrgb::from_color_unclamped(Oklch::new(self.lightness, chroma, self.hue));
        let mut paler = (0..30).map(|step| linear(self.chroma * 0.9f64.powi(step)));
        let colour = paler.find(IsWithinBounds::is_within_bounds).unwrap_or_else(|| linear(0.0).clamp());
        <[f64; 3]>::from(Srgb::<f64>::from_linear(colour)).map(|value| (value * 255.0).round() as f32)
    }
}
