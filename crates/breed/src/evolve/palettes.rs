//! Colour schemes: a few key colours, generated in Oklch or taken from a palette.

use std::sync::LazyLock;

use engine::format::builtin_palettes;
use engine::genome::Palette;

use super::rng::BreedRng;
use super::settings::Settings;
use crate::judge::Traits;
use crate::judge::oklch::Colour;

/// A palette with more stops than this is treated as a finished gradient, and its stops are not moved.
pub const MAX_KEYS: usize = 16;

/// A kind of palette.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Mood {
    Vivid,
    Earthy,
    Muted,
    Pale,
    TwoTone,
}

impl Mood {
    pub fn of(palette: &Palette) -> Self {
        let keys: Vec<Colour> = Scheme::of(palette).keys.into_iter().map(Colour::of).collect();
        let mean = |part: fn(&Colour) -> f64| keys.iter().map(part).sum::<f64>() / keys.len() as f64;
        match mean(|key| key.chroma) {
            _ if mean(|key| key.lightness) > 0.76 => Self::Pale,
            _ if keys.len() <= 5 => Self::TwoTone,
            ..0.045 => Self::Muted,
            ..0.095 => Self::Earthy,
            _ => Self::Vivid,
        }
    }
}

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
    pub fn random(moods: &[Mood], rng: &mut BreedRng) -> Self {
        static MOODS: LazyLock<Vec<Mood>> =
            LazyLock::new(|| builtin_palettes().iter().map(Mood::of).collect());
        let (settings, mood) = (rng.settings, rng.pick(moods));
        let given = settings.given_palettes();
        let palette = match settings {
            _ if !given.is_empty() => rng.any(&given).copied(),
            // The flames that are nearest to a wish know its colours: those of ice, or of autumn.
            _ if !rng.taste.starts.is_empty() && rng.chance(0.6) => {
                rng.any(&rng.taste.starts).map(|start| &start.genome.palette)
            }
            Settings { palettes, .. } if !palettes.is_empty() && rng.chance(0.4) => rng.any(palettes),
            _ if rng.chance(if mood == Mood::Vivid { 0.55 } else { 0.75 }) => {
                let suited = builtin_palettes().iter().zip(MOODS.iter()).filter(|(_, own)| **own == mood);
                rng.any(suited).map(|(palette, _)| palette)
            }
            _ => None,
        };
        let mut scheme = palette.map_or_else(|| Self::generated(mood, rng), Self::of);
        if given.is_empty() && mood == Mood::Vivid {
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
            let colour = Colour::of(*key);
            *key = Colour { hue: colour.hue + degrees, ..colour }.srgb();
        }
        self.name.clear();
    }

    /// Squeezes the keys' lightnesses into this range, if they reach outside it.
    pub fn fit_lightness(&mut self, [min, max]: [f64; 2]) {
        let colours: Vec<Colour> = self.keys.iter().copied().map(Colour::of).collect();
        let lightnesses = || colours.iter().map(|colour| colour.lightness);
        let (low, high) = (lightnesses().fold(1.0, f64::min), lightnesses().fold(0.0, f64::max));
        // The margin stops rounding from changing a scheme again in every generation.
        if low > min - 0.02 && high < max + 0.02 {
            return;
        }
        let span = (high - low).min(max - min);
        let start = low.min(max - span).max(min);
        for (key, colour) in self.keys.iter_mut().zip(colours) {
            let lightness = start + span * (colour.lightness - low) / (high - low).max(1e-6);
            // A tint that is made much darker turns to mud unless it gains chroma.
            let chroma = colour.chroma * (1.0 + 2.0 * (colour.lightness - lightness).max(0.0));
            *key = Colour { lightness, chroma, ..colour }.srgb();
        }
    }

    /// Two or three ramps between dark and light, each about its own hue. Ramps meet near white or
    /// black, so that complementary hues never blend to grey.
    fn generated(mood: Mood, rng: &mut BreedRng) -> Self {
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
        let (strength, darkest) = match mood {
            Mood::Vivid => (1.0, 0.0),
            Mood::TwoTone => (0.85, 0.0),
            Mood::Earthy => (0.65, 0.0),
            Mood::Muted => (0.33, 0.0),
            Mood::Pale => (0.55, 0.5),
        };
        let painted = |lightness: f64, chroma, hue| {
            Colour::painted(darkest + (1.0 - darkest) * lightness, chroma, hue).srgb()
        };
        let mut keys = Vec::new();
        for (run, hue) in hues.iter().take(if mood == Mood::TwoTone { 2 } else { 3 }).enumerate() {
            let chroma = if run == muted { rng.within(0.03..0.08) } else { strength * rng.within(0.1..0.2) };
            let mut levels = vec![rng.within(0.26..0.36), rng.within(0.48..0.58), rng.within(0.7..0.8)];
            if mood == Mood::TwoTone {
                levels = vec![levels[0], rng.within(0.55..0.7)];
            }
            if run % 2 == 1 {
                keys.push(painted(rng.within(0.93..0.98), 0.04, rng.pick(&[90.0, hue + turn])));
                levels.reverse();
            }
            keys.extend(levels.into_iter().map(|lightness| painted(lightness, chroma, hue + turn)));
        }
        Self { name: String::new(), keys }
    }
}
