//! Colour models and palettes. See Draves and Reckase (2008), section 5.

use std::sync::Arc;

use super::lookup::Lookup;

/// How many numbers a point's colour has, and how they become red, green and blue.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, serde::Deserialize)]
pub enum ColourModel {
    /// None: only density shows.
    Grey,
    /// One: an index into the palette, from 0 to 1.
    #[default]
    Palette,
    /// Hue, then saturation.
    HueSaturation,
    Rgb,
    /// One for each xform: its share of the pixel. Each share is shown in its xform's colour,
    /// a place in the palette or, if it has three numbers, red, green and blue.
    Shares,
}

/// A colour at one of a palette's 256 indices.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Stop {
    pub index: u8,
    /// sRGB, 0 to 255; files may hold fractions.
    pub rgb: [f32; 3],
    /// How much a point of this colour adds to the density, 0 to 255.
    pub alpha: f32,
}

/// A gradient of 256 colours, given by stops. Entries between stops are interpolated, and wrap around
/// from the last to the first, as in flam3.
#[derive(Clone, Debug, PartialEq)]
pub struct Palette {
    pub name: String,
    /// Whether lookups interpolate between entries (flam3's `linear` mode) or step.
    pub smooth: bool,
    pub lookup: Lookup,
    /// Sorted, with distinct indices, and never empty.
    stops: Arc<[Stop]>,
}

impl Stop {
    pub fn new(index: u8, rgb: [f32; 3]) -> Self {
        Self { index, rgb, alpha: 255.0 }
    }

    fn rgba(&self) -> [f32; 4] {
        [self.rgb[0], self.rgb[1], self.rgb[2], self.alpha]
    }
}

impl Default for Palette {
    fn default() -> Self {
        let colours =
            [[24.0, 52.0, 140.0], [70.0, 190.0, 210.0], [255.0, 240.0, 200.0], [240.0, 110.0, 40.0]];
        Self::even(&colours)
    }
}

impl Palette {
    /// If two stops have one index, the later counts. No stops give white.
    pub fn new(stops: impl IntoIterator<Item = Stop>) -> Self {
        let mut places = [None; 256];
        for stop in stops {
            places[usize::from(stop.index)] = Some(stop);
        }
        let mut stops: Vec<Stop> = places.into_iter().flatten().collect();
        if stops.is_empty() {
            stops.push(Stop::new(0, [255.0; 3]));
        }
        Self { name: String::new(), smooth: false, lookup: Lookup::default(), stops: stops.into() }
    }

    /// Spaces `colours` evenly from the first index to the last.
    pub fn even(colours: &[[f32; 3]]) -> Self {
        let step = 255.0 / colours.len().saturating_sub(1).max(1) as f32;
        Self::new(colours.iter().enumerate().map(|(i, &rgb)| Stop::new((i as f32 * step).round() as u8, rgb)))
    }

    pub fn stops(&self) -> &[Stop] {
        &self.stops
    }

    /// The RGBA of every entry, 0 to 255.
    pub fn table(&self) -> [[f32; 4]; 256] {
        let mut table = [[0.0; 4]; 256];
        for (i, from) in self.stops.iter().enumerate() {
            let to = &self.stops[(i + 1) % self.stops.len()];
            let gap = usize::from(to.index.wrapping_sub(from.index).wrapping_sub(1)) + 1;
            let (start, end) = (from.rgba(), to.rgba());
            for step in 0..gap {
                let t = step as f32 / gap as f32;
                table[(usize::from(from.index) + step) % 256] =
                    std::array::from_fn(|channel| start[channel] + (end[channel] - start[channel]) * t);
            }
        }
        table
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn gaps_are_blended_and_wrap_around() {
        let table = Palette::new([Stop::new(64, [0.0; 3]), Stop::new(192, [200.0; 3])]).table();
        assert_eq!([table[64][0], table[128][0], table[192][0], table[0][0]], [0.0, 100.0, 200.0, 100.0]);
    }

    #[test]
    fn one_stop_fills_the_table() {
        assert_eq!(Palette::new([Stop::new(9, [1.0, 2.0, 3.0])]).table(), [[1.0, 2.0, 3.0, 255.0]; 256]);
    }
}
