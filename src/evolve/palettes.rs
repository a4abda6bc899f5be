//! Colour schemes: a few key colours, generated in Oklch or taken from a palette.

use palette::convert::FromColorUnclamped;
use palette::{Clamp, IsWithinBounds, LinSrgb, Oklch, Srgb};

use super::Settings;
use super::draw::Draw;
use crate::format::builtin_palettes;
use crate::genome::Palette;

/// A palette with more stops than this is somebody's careful gradient, not a scheme.
pub const MOST_KEYS: usize = 16;

/// Key colours in order, as sRGB from 0 to 255.
#[derive(Clone, Debug)]
pub struct Scheme {
    pub name: String,
    pub keys: Vec<[f32; 3]>,
}

impl Scheme {
    pub fn of(palette: &Palette) -> Self {
        let keys = if palette.stops().len() <= MOST_KEYS {
            palette.stops().iter().map(|stop| stop.rgb).collect()
        } else {
            let table = palette.table();
            table
                .iter()
                .skip(8)
                .step_by(256 / MOST_KEYS)
                .map(|&[r, g, b, _]| [r, g, b].map(f32::round))
                .collect()
        };
        Self { name: palette.name.clone(), keys }
    }

    /// The user's, a built-in or a generated one, starting anywhere and running either way.
    pub fn random(draw: &mut Draw) -> Self {
        let settings = draw.settings;
        let stock = match settings {
            Settings { only_palettes, .. } if !only_palettes.is_empty() => only_palettes,
            Settings { palettes, .. } if !palettes.is_empty() && draw.chance(0.4) => palettes,
            _ if draw.chance(0.55) => builtin_palettes(),
            _ => &[],
        };
        let mut scheme = draw.any(stock).map_or_else(|| Self::generated(draw), Self::of);
        scheme.rearrange(draw);
        scheme
    }

    pub fn rearrange(&mut self, draw: &mut Draw) {
        let start = draw.any(0..self.keys.len()).unwrap_or(0);
        self.keys.rotate_left(start);
        if draw.chance(0.5) {
            self.keys.reverse();
        }
    }

    /// Turns every hue by the same angle.
    pub fn turn_hues(&mut self, degrees: f64) {
        for key in &mut self.keys {
            let colour =
                Oklch::from_color_unclamped(Srgb::from(key.map(|value| value / 255.0)).into_linear::<f32>());
            *key =
                srgb(colour.l.into(), colour.chroma.into(), f64::from(colour.hue.into_degrees()) + degrees);
        }
        self.name.clear();
    }

    /// Two or three runs between dark and light, each about its own hue. Runs meet near white or
    /// near black, so that opposite hues never blend into mud.
    fn generated(draw: &mut Draw) -> Self {
        let base = draw.within(0.0..360.0);
        let side = draw.sign();
        let hues: &[f64] =
            draw.pick(&[&[0.0, 180.0][..], &[0.0, 150.0], &[0.0, 70.0], &[0.0, 110.0], &[0.0, 160.0, 50.0]]);
        let muted = draw.whole(0..=4) as usize;
        let mut keys = Vec::new();
        for (run, hue) in hues.iter().enumerate() {
            let chroma = if run == muted { draw.within(0.03..0.08) } else { draw.within(0.12..0.22) };
            let mut levels = [draw.within(0.26..0.36), draw.within(0.48..0.58), draw.within(0.7..0.8)];
            if run % 2 == 1 {
                keys.push(painted(draw.within(0.93..0.98), 0.04, base));
                levels.reverse();
            }
            keys.extend(levels.map(|lightness| painted(lightness, chroma, base + side * hue)));
        }
        Self { name: String::new(), keys }
    }
}

/// Shades as a painter does: lights lean to yellow and darks away from it, since dark yellow is mud.
fn painted(lightness: f64, chroma: f64, hue: f64) -> [f32; 3] {
    const YELLOW: f64 = 108.0;
    let from_yellow = (hue - YELLOW + 180.0).rem_euclid(360.0) - 180.0;
    let lean = (0.72 - lightness) * 150.0 * (1.0 - from_yellow.abs() / 180.0).powi(2);
    srgb(lightness, chroma, hue + lean * from_yellow.signum())
}

/// Gives up chroma, not hue or lightness, to fit the colour into sRGB.
fn srgb(lightness: f64, chroma: f64, hue: f64) -> [f32; 3] {
    let linear = |chroma: f64| LinSrgb::from_color_unclamped(Oklch::new(lightness, chroma, hue));
    let mut paler = (0..30).map(|step| linear(chroma * 0.9f64.powi(step)));
    let colour = paler.find(IsWithinBounds::is_within_bounds).unwrap_or_else(|| linear(0.0).clamp());
    <[f64; 3]>::from(Srgb::<f64>::from_linear(colour)).map(|value| (value * 255.0).round() as f32)
}
