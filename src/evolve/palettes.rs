//! Colour schemes: a few key colours, generated in Oklch or taken from a palette.

use palette::convert::FromColorUnclamped;
use palette::{Clamp, IsWithinBounds, LinSrgb, Oklch, Srgb};

use super::Settings;
use super::rng::BreedRng;
use crate::format::builtin_palettes;
use crate::genome::Palette;
use crate::judge::Traits;

/// A palette with more stops than this is treated as a finished gradient, and its stops are not moved.
pub const MAX_KEYS: usize = 16;

/// Key colours in order, as sRGB from 0 to 255.
#[derive(Clone, Debug)]
pub struct Scheme {
    pub name: String,
    pub keys: Vec<[f32; 3]>,
}

impl Scheme {
    pub fn of(palette: &Palette) -> Self {
        let keys = if palette.stops().len() <= MAX_KEYS {
            palette.stops().iter().map(|stop| stop.rgb).collect()
        } else {
            let table = palette.table();
            table
                .iter()
                .skip(8)
                .step_by(256 / MAX_KEYS)
                .map(|&[r, g, b, _]| [r, g, b].map(f32::round))
                .collect()
        };
        Self { name: palette.name.clone(), keys }
    }

    /// The user's, a built-in or a generated one, starting anywhere and running either way.
    pub fn random(rng: &mut BreedRng) -> Self {
        let settings = rng.settings;
        let pool = match settings {
            Settings { only_palettes, .. } if !only_palettes.is_empty() => only_palettes,
            Settings { palettes, .. } if !palettes.is_empty() && rng.chance(0.4) => palettes,
            _ if rng.chance(0.55) => builtin_palettes(),
            _ => &[],
        };
        let mut scheme = rng.any(pool).map_or_else(|| Self::generated(rng), Self::of);
        if settings.only_palettes.is_empty() {
            scheme.lift_shadows();
            if rng.chance(0.25) {
                scheme.rib();
            }
        }
        scheme.rearrange(rng);
        scheme
    }

    /// Makes a few schemes, and returns the one with the highest predicted rating.
    pub fn liked(rng: &mut BreedRng, make: impl Fn(&mut BreedRng) -> Self) -> Self {
        let mut best = make(rng);
        for _ in 0..rng.pick(&[0, 2, 4]) {
            let rival = make(rng);
            let [ours, theirs] =
                [&best, &rival].map(|scheme| rng.taste.stars(&Traits::of_colours(&scheme.keys)));
            best = if theirs > ours { rival } else { best };
        }
        best
    }

    /// Thin parts of a flame are dim already, and in a very dark colour would not show at all.
    fn lift_shadows(&mut self) {
        for key in &mut self.keys {
            let brightest = key.iter().copied().fold(1.0, f32::max);
            let gain = (170.0 / brightest).max(1.0).sqrt();
            *key = key.map(|value| (value * gain).round());
        }
    }

    /// Puts a shadow between each two keys, which draws contours where colour changes slowly.
    fn rib(&mut self) {
        if 2 * self.keys.len() <= MAX_KEYS {
            let next = self.keys.iter().cycle().skip(1);
            let shadow = |a: &[f32; 3], b: &[f32; 3]| {
                [0, 1, 2].map(|channel| (0.2 * (a[channel] + b[channel])).round())
            };
            self.keys =
                self.keys.iter().zip(next).flat_map(|(key, next)| [*key, shadow(key, next)]).collect();
        }
    }

    pub fn rearrange(&mut self, rng: &mut BreedRng) {
        let start = rng.any(0..self.keys.len()).unwrap_or(0);
        self.keys.rotate_left(start);
        if rng.chance(0.5) {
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

    /// Two or three ramps between dark and light, each about its own hue. Ramps meet near white or
    /// black, so that complementary hues never blend to grey.
    fn generated(rng: &mut BreedRng) -> Self {
        /// In Oklch: 25 is red, 60 orange, 90 gold, 145 green, 195 teal, 255 blue and 305 violet.
        /// Hues drawn evenly give far too much green beside magenta.
        const HARMONIES: &[&[f64]] = &[
            &[55.0, 240.0],
            &[85.0, 262.0],
            &[35.0, 200.0],
            &[80.0, 305.0],
            &[20.0, 80.0],
            &[150.0, 80.0],
            &[200.0, 270.0],
            &[355.0, 60.0],
            &[185.0, 70.0],
            &[140.0, 45.0],
            &[265.0, 20.0],
            &[170.0, 240.0],
            &[25.0, 85.0, 220.0],
            &[250.0, 185.0, 75.0],
            &[45.0, 10.0, 280.0],
            &[130.0, 60.0, 230.0],
        ];
        let turn = if rng.chance(0.1) { rng.angle() } else { rng.within(-15.0..15.0) };
        let hues = rng.pick(HARMONIES);
        let muted = rng.whole(0..=3) as usize;
        let mut keys = Vec::new();
        for (run, hue) in hues.iter().enumerate() {
            let chroma = if run == muted { rng.within(0.03..0.08) } else { rng.within(0.1..0.2) };
            let mut levels = [rng.within(0.26..0.36), rng.within(0.48..0.58), rng.within(0.7..0.8)];
            if run % 2 == 1 {
                keys.push(painted(rng.within(0.93..0.98), 0.04, rng.pick(&[90.0, hue + turn])));
                levels.reverse();
            }
            keys.extend(levels.map(|lightness| painted(lightness, chroma, hue + turn)));
        }
        Self { name: String::new(), keys }
    }
}

/// Shifts the hue towards yellow in light colours and away from it in dark ones, since dark yellow looks
/// muddy.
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
