//! Colour words, and the palette that they ask for.

use engine::genome::Palette;

use crate::judge::oklch::Colour;

/// Each colour's names, with its Oklch lightness, chroma and hue.
const COLOURS: &[(&str, [f64; 3])] = &[
    ("red scarlet vermilion", [0.56, 0.22, 28.0]),
    ("crimson ruby", [0.5, 0.2, 18.0]),
    ("maroon burgundy", [0.38, 0.13, 12.0]),
    ("orange tangerine", [0.72, 0.18, 55.0]),
    ("peach apricot salmon", [0.8, 0.11, 45.0]),
    ("amber saffron", [0.77, 0.16, 72.0]),
    ("gold golden mustard ochre", [0.77, 0.14, 85.0]),
    ("yellow", [0.88, 0.18, 100.0]),
    ("lime chartreuse", [0.82, 0.21, 130.0]),
    ("olive khaki", [0.56, 0.1, 112.0]),
    ("green", [0.6, 0.17, 145.0]),
    ("emerald jade", [0.62, 0.14, 162.0]),
    ("mint", [0.86, 0.09, 165.0]),
    ("teal", [0.56, 0.1, 195.0]),
    ("turquoise aqua aquamarine", [0.78, 0.13, 188.0]),
    ("cyan", [0.8, 0.13, 208.0]),
    ("azure cerulean", [0.68, 0.15, 240.0]),
    ("blue", [0.56, 0.18, 254.0]),
    ("navy cobalt sapphire", [0.42, 0.17, 263.0]),
    ("indigo", [0.42, 0.18, 280.0]),
    ("violet", [0.55, 0.22, 297.0]),
    ("purple", [0.5, 0.21, 310.0]),
    ("lavender lilac mauve", [0.76, 0.1, 305.0]),
    ("magenta fuchsia", [0.62, 0.26, 335.0]),
    ("pink", [0.76, 0.14, 355.0]),
    ("brown sepia umber", [0.47, 0.07, 60.0]),
    ("copper bronze terracotta", [0.6, 0.12, 50.0]),
    ("beige cream ivory", [0.88, 0.04, 85.0]),
    ("white", [0.93, 0.0, 0.0]),
    ("silver", [0.76, 0.012, 250.0]),
    ("grey gray monochrome", [0.6, 0.0, 0.0]),
    ("black", [0.22, 0.0, 0.0]),
];

/// The colour that `word` names, as the word `before` it shades it.
pub fn colour(before: &str, word: &str) -> Option<Colour> {
    let &(_, [lightness, chroma, hue]) =
        COLOURS.iter().find(|(names, _)| names.split(' ').any(|name| name == word))?;
    let [lightness, chroma] = match before {
        "pale" | "light" | "pastel" | "soft" => [lightness.max(0.82), 0.45 * chroma],
        "dark" | "deep" => [0.7 * lightness, 0.85 * chroma],
        "muted" | "dusty" | "faded" => [lightness, 0.45 * chroma],
        _ => [lightness, chroma],
    };
    Some(Colour { lightness, chroma, hue })
}

/// A ramp of shades for each colour, since a flame in one flat colour shows little of its form.
pub fn palette(colours: &[Colour], name: &str) -> Palette {
    let mut keys = Vec::new();
    for (run, colour) in colours.iter().take(4).enumerate() {
        let shade = |&(lighter, chroma, turn): &(f64, f64, f64)| {
            let lightness = (colour.lightness + lighter).clamp(0.1, 0.98);
            Colour { lightness, chroma: colour.chroma * chroma, hue: colour.hue + turn }.srgb()
        };
        let mut ramp =
            [(-0.2, 0.9, -6.0), (-0.07, 1.0, 4.0), (0.04, 1.0, -4.0), (0.2, 0.6, 0.0)].each_ref().map(shade);
        // Ramps meet at their light or their dark ends, so that two hues do not blend to grey.
        if run % 2 == 1 {
            ramp.reverse();
        }
        keys.extend(ramp);
    }
    let mut palette = Palette::even(&keys);
    palette.name = name.into();
    palette
}
