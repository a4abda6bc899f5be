//! Colour quantisation to at most 256 colours.
//!
//! A variance-minimising variant of median cut: the box with the most error is split at its mean,
//! repeatedly. See Heckbert, "Color Image Quantization for Frame Buffer Display" (1982). Sixels and GIFs
//! both take their palettes from here.

type Rgb = [f32; 3];

/// Colours that agree in this many bits of each channel count as one.
const BITS: u32 = 6;

/// A picture as places in a palette.
pub struct Indexed {
    pub palette: Vec<Rgb>,
    pub pixels: Vec<u8>,
}

/// All the pixels of nearly one colour.
struct Shade {
    key: usize,
    colour: Rgb,
    count: f32,
}

/// Shades that share an entry of the palette.
struct Group<'a> {
    shades: &'a mut [Shade],
    mean: Rgb,
    /// The channel in which they differ most, and by how much.
    widest: (usize, f32),
}

/// Chooses at most `max` colours for `pixels`, and dithers nothing.
pub fn quantise(pixels: &[[u8; 3]], max: u16) -> Indexed {
    let key =
        |pixel: [u8; 3]| pixel.iter().fold(0, |key, value| key << BITS | usize::from(value >> (8 - BITS)));
    let (mut places, mut shades) = (vec![0u32; 1 << (3 * BITS)], Vec::new());
    for &pixel in pixels {
        let key = key(pixel);
        if places[key] == 0 {
            shades.push(Shade { key, colour: [0.0; 3], count: 0.0 });
            places[key] = shades.len() as u32;
        }
        let Shade { colour, count, .. } = &mut shades[places[key] as usize - 1];
        *count += 1.0;
        *colour =
            [0, 1, 2].map(|channel| colour[channel] + (f32::from(pixel[channel]) - colour[channel]) / *count);
    }

    let mut groups = vec![Group::of(&mut shades)];
    while groups.len() < max.min(256).into() {
        let divisible = (0..groups.len()).filter(|&index| groups[index].shades.len() > 1);
        let Some(worst) = divisible.max_by(|&a, &b| groups[a].widest.1.total_cmp(&groups[b].widest.1)) else {
            break;
        };
        let halves = groups.swap_remove(worst).halve();
        groups.extend(halves);
    }

    for (group, index) in groups.iter().zip(0..) {
        group.shades.iter().for_each(|shade| places[shade.key] = index);
    }
    Indexed {
        palette: groups.iter().map(|group| group.mean).collect(),
        pixels: pixels.iter().map(|&pixel| places[key(pixel)] as u8).collect(),
    }
}

impl<'a> Group<'a> {
    fn of(shades: &'a mut [Shade]) -> Self {
        let total =
            |value: &dyn Fn(Rgb) -> f32| shades.iter().map(|it| it.count * value(it.colour)).sum::<f32>();
        let count = total(&|_| 1.0);
        let mean = [0, 1, 2].map(|channel| total(&|colour| colour[channel]) / count);
        let errors =
            [0, 1, 2].map(|channel| (channel, total(&|colour| (colour[channel] - mean[channel]).powi(2))));
        let widest = errors.into_iter().fold((0, 0.0), |a, b| if b.1 > a.1 { b } else { a });
        Self { shades, mean, widest }
    }

    /// Needs two shades or more.
    fn halve(self) -> [Self; 2] {
        let Self { shades, mean, widest: (channel, _) } = self;
        let below = shades.iter().filter(|shade| shade.colour[channel] < mean[channel]).count();
        let middle = below.clamp(1, shades.len() - 1);
        shades.select_nth_unstable_by(middle, |a, b| a.colour[channel].total_cmp(&b.colour[channel]));
        let (low, high) = shades.split_at_mut(middle);
        [Self::of(low), Self::of(high)]
    }
}

#[cfg(test)]
mod tests {
    use image::RgbImage;

    use super::*;

    fn worst_error(picture: &RgbImage, max: u16) -> f32 {
        let Indexed { palette, pixels } = quantise(picture.as_chunks().0, max);
        assert!(palette.len() <= max.into());
        let shown = pixels.into_iter().flat_map(|index| palette[usize::from(index)]);
        shown.zip(picture.as_raw()).map(|(shown, &real)| (shown - f32::from(real)).abs()).fold(0.0, f32::max)
    }

    #[test]
    fn a_few_colours_are_kept_exactly() {
        let picture = RgbImage::from_fn(40, 40, |x, y| [x / 10 * 80, y / 10 * 70, 3].map(|v| v as u8).into());
        assert!(worst_error(&picture, 16) < 0.01);
    }

    #[test]
    fn a_plane_of_colours_is_cut_about_as_finely_as_a_regular_grid() {
        // Sixteen squares a side would be off by 7.5 at most.
        let picture = RgbImage::from_fn(256, 256, |x, y| [x as u8, y as u8, 0].into());
        assert!(worst_error(&picture, 256) < 8.0);
    }
}
