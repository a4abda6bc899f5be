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
    key: u32,
    /// Red, green and blue, and then 1 so that a weighted sum counts the pixels too.
    colour: [f32; 4],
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
    // Sum the pixels of each shade.
    let key =
        |pixel: &[u8; 3]| pixel.iter().fold(0, |key, value| key << BITS | u32::from(value >> (8 - BITS)));
    let mut places = vec![0u32; 1 << (3 * BITS)];
    let mut sums: Vec<(u32, [u64; 4])> = Vec::new();
    for pixel in pixels {
        let place = &mut places[key(pixel) as usize];
        if *place == 0 {
            sums.push((key(pixel), [0; 4]));
            *place = sums.len() as u32;
        }
        let (_, sums) = &mut sums[*place as usize - 1];
        sums.iter_mut()
            .zip([pixel[0], pixel[1], pixel[2], 1])
            .for_each(|(sum, part)| *sum += u64::from(part));
    }
    let shade = |(key, sums): (u32, [u64; 4])| {
        let sums = sums.map(|sum| sum as f32);
        Shade { key, colour: sums.map(|sum| sum / sums[3]), count: sums[3] }
    };
    let mut shades: Vec<_> = sums.into_iter().map(shade).collect();

    // Split the worst group until there are enough.
    let mut groups = vec![Group::of(&mut shades)];
    while groups.len() < max.min(256).into() {
        let divisible = groups.iter().enumerate().filter(|(_, group)| group.shades.len() > 1);
        let Some((worst, _)) = divisible.max_by_key(|(_, group)| group.widest.1.to_bits()) else {
            break;
        };
        let halves = groups.swap_remove(worst).halve();
        groups.extend(halves);
    }

    for (group, index) in groups.iter().zip(0..) {
        group.shades.iter().for_each(|shade| places[shade.key as usize] = index);
    }
    Indexed {
        palette: groups.iter().map(|group| group.mean).collect(),
        pixels: pixels.iter().map(|pixel| places[key(pixel) as usize] as u8).collect(),
    }
}

impl<'a> Group<'a> {
    fn of(shades: &'a mut [Shade]) -> Self {
        fn total(shades: &[Shade], value: impl Fn(usize, f32) -> f32) -> [f32; 4] {
            shades.iter().fold([0.0; 4], |sums, shade| {
                std::array::from_fn(|part| sums[part] + shade.count * value(part, shade.colour[part]))
            })
        }
        let sums = total(shades, |_, value| value);
        let mean = sums.map(|sum| sum / sums[3]);
        let errors = total(shades, |part, value| (value - mean[part]).powi(2));
        let widest =
            errors.into_iter().enumerate().take(3).fold((0, 0.0), |a, b| if b.1 > a.1 { b } else { a });
        Self { shades, mean: [mean[0], mean[1], mean[2]], widest }
    }

    /// Needs two shades or more.
    fn halve(self) -> [Self; 2] {
        let Self { shades, mean, widest: (channel, _) } = self;
        // Lomuto's partition, without a branch.
        let mut below = 0;
        for at in 0..shades.len() {
            let is_below = shades[at].colour[channel] < mean[channel];
            shades.swap(below, at);
            below += usize::from(is_below);
        }
        let (low, high) = shades.split_at_mut(below.clamp(1, shades.len() - 1));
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
