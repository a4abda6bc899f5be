//! Interpolates palettes, entry by entry.

use engine::genome::{Animation, Palette, PaletteInterpolation, Stop, from_hsv, to_hsv};
use palette::{FromColor, Oklab, Srgb};

use super::Mix;

type Rgba = [f32; 4];

impl Mix<'_, Palette> {
    pub(super) fn palette(&self, how: &Animation) -> Palette {
        let nearest = self.nearest();
        if self.items().all(|palette| palette.stops() == nearest.stops()) {
            return nearest.clone();
        }
        let tables: Vec<[Rgba; 256]> = self.items().map(Palette::table).collect();
        let from = tables.len() / 2 - 1;
        let old_share: f64 = self.parts[..=from].iter().map(|&(_, share)| share).sum();
        let mut mixed = Palette::new((0..=u8::MAX).map(|index| {
            let place = usize::from(index);
            let colours = || tables.iter().map(|table| table[place]);
            let [red, green, blue, alpha] = match how.palette_interpolation {
                PaletteInterpolation::Sweep => {
                    tables[from + usize::from(f64::from(index) >= 256.0 * old_share)][place]
                }
                PaletteInterpolation::Oklab => self.in_oklab(colours()),
                _ => self.colour(colours, how),
            };
            Stop { index, rgb: [red, green, blue], alpha }
        }));
        (mixed.smooth, mixed.lookup) = (nearest.smooth, nearest.lookup);
        mixed
    }

    fn in_oklab(&self, colours: impl Iterator<Item = Rgba>) -> Rgba {
        let lab = |[red, green, blue, alpha]: Rgba| {
            let Oklab { l, a, b } = Oklab::from_color(Srgb::new(red, green, blue) / 255.0);
            [l, a, b, alpha]
        };
        let keys: Vec<Rgba> = colours.map(lab).collect();
        let [l, a, b, alpha] =
            [0, 1, 2, 3].map(|part| self.sum_of(keys.iter().map(|key| key[part].into())) as f32);
        let Srgb { red, green, blue, .. } = Srgb::from_color(Oklab::new(l, a, b)) * 255.0;
        [red, green, blue, alpha.clamp(0.0, 255.0)]
    }

    fn colour<I: Iterator<Item = Rgba>>(&self, colours: impl Fn() -> I, how: &Animation) -> Rgba {
        let mut mixed = [0, 1, 2, 3].map(|channel| self.sum_of(colours().map(|rgba| rgba[channel].into())));
        let (circular, hsv_share) = match how.palette_interpolation {
            PaletteInterpolation::HsvCircular => (true, 1.0 - how.hsv_rgb_palette_blend),
            PaletteInterpolation::Hsv => (false, 1.0),
            _ => (false, 0.0),
        };
        if hsv_share != 0.0 {
            let mut keys = [[0.0; 3]; 4];
            keys.iter_mut().zip(colours()).for_each(|(key, [rgb @ .., _])| *key = to_hsv(rgb).map(f64::from));
            let channel = |channel: usize| keys.map(|key| key[channel]);
            let hue = if circular { self.short_way_hue(channel(0)) } else { self.sum_of(channel(0)) };
            let [saturation, value] = [1, 2].map(|i| self.sum_of(channel(i)).clamp(0.0, 1.0));
            let rgb = from_hsv([hue, saturation, value].map(|part| part as f32)).map(f64::from);
            mixed.iter_mut().zip(rgb).for_each(|(mixed, hsv)| *mixed += (hsv - *mixed) * hsv_share);
        }
        mixed.map(|channel| channel.clamp(0.0, 255.0) as f32)
    }

    /// Between exact opposites, the way that does not pass through red.
    fn short_way_hue(&self, mut hues: [f64; 4]) -> f64 {
        for i in 1..hues.len() {
            hues[i] -= (hues[i] - hues[i - 1]).round_ties_even();
        }
        self.sum_of(hues)
    }
}
