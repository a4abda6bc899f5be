//! The 240 colours that mean the same in every 256-colour terminal. Themes change the first 16.

pub type Rgb = [f32; 3];

const CUBE: [f32; 6] = [0.0, 95.0, 135.0, 175.0, 215.0, 255.0];
const FIRST_GREY: u8 = 232;

pub fn colour(index: u8) -> Rgb {
    match index.checked_sub(FIRST_GREY) {
        Some(grey) => [8.0 + 10.0 * f32::from(grey); 3],
        None => [36, 6, 1].map(|place| CUBE[usize::from(index.saturating_sub(16) / place % 6)]),
    }
}

fn lightness([red, green, blue]: Rgb) -> f32 {
    0.3 * red + 0.5 * green + 0.2 * blue
}

/// Squared distance. Hue counts for much, or the palette's many greys would win every time.
pub fn difference(a: Rgb, b: Rgb) -> f32 {
    let gap = [a[0] - b[0], a[1] - b[1], a[2] - b[2]];
    let light = lightness(gap);
    light * light + 0.7 * gap.iter().map(|channel| (channel - light).powi(2)).sum::<f32>()
}

/// Further from grey. The palette has few muted colours, and too much colour says more than none.
pub fn vivid(rgb: Rgb) -> Rgb {
    let light = lightness(rgb);
    rgb.map(|channel| (light + 1.4 * (channel - light)).clamp(0.0, 255.0))
}

/// The corners of the cube's cell that holds `rgb`, and the nearest grey.
pub fn neighbours(rgb: Rgb) -> [u8; 9] {
    let below = rgb.map(|value| CUBE[1..5].iter().filter(|&&level| level <= value).count() as u8);
    let grey = ((lightness(rgb) - 8.0) / 10.0).round().clamp(0.0, 23.0) as u8;
    std::array::from_fn(|corner| {
        let level = |channel: usize| below[channel] + (corner >> channel & 1) as u8;
        if corner == 8 { FIRST_GREY + grey } else { 16 + 36 * level(0) + 6 * level(1) + level(2) }
    })
}

pub fn nearest(rgb: Rgb) -> u8 {
    let error = |index: &u8| difference(colour(*index), rgb);
    neighbours(rgb).into_iter().min_by(|a, b| error(a).total_cmp(&error(b))).unwrap_or(16)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn xterms_colours_have_their_numbers() {
        assert_eq!(nearest([255.0, 135.0, 0.0]), 208);
        assert_eq!(nearest([128.0; 3]), 244);
        assert!((16..=255).all(|index| nearest(colour(index)) == index));
    }
}
