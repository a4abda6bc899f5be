//! Assigns xform colours, and fits the palette to the flame.
//!
//! Colour indices are seldom uniform: a dominant xform pulls most points to one index, and the picture
//! comes out in one colour. So the palette's stops are placed by histogram equalisation.

use engine::genome::{ColourModel, Genome, Palette, Stop, Xform, from_hsv, to_hsv};

use super::layers::for_each_xform;
use super::names::Style;
use super::palettes::{MAX_KEYS, Scheme};
use super::rng::BreedRng;
use crate::judge::PointCloud;

/// Spreads the xforms evenly over the palette, in a random order.
pub fn assign_colours(genome: &mut Genome, rng: &mut BreedRng) {
    let table = genome.palette.table();
    let mut coloured: Vec<&mut Xform> =
        genome.xforms.iter_mut().filter(|xform| xform.colour_speed != 0.0).collect();
    rng.shuffle(&mut coloured);
    // The heaviest takes an end, which leaves the longest way for points to travel towards it.
    if let Some(heaviest) =
        (0..coloured.len()).max_by(|&a, &b| coloured[a].weight.total_cmp(&coloured[b].weight))
    {
        coloured.swap(0, heaviest);
    }
    let last = coloured.len().saturating_sub(1).max(1) as f64;
    for (rank, xform) in coloured.into_iter().enumerate() {
        xform.colour = colour_at(genome.colour_model, &table, rank as f64 / last, rng);
    }
    // Layers and subflames have the flame's colour model too.
    let model = genome.colour_model;
    let components = colour_at(model, &table, 0.0, rng).len();
    for_each_xform(genome, &mut |xform| {
        if !xform.colour.is_empty() && xform.colour.len() != components {
            xform.colour = colour_at(model, &table, xform.colour[0].clamp(0.0, 1.0), rng);
        }
    });
}

/// A colour for a new xform of this flame.
pub fn any_colour(genome: &Genome, rng: &mut BreedRng) -> Vec<f64> {
    colour_at(genome.colour_model, &genome.palette.table(), rng.within(0.0..1.0), rng)
}

fn colour_at(model: ColourModel, table: &[[f32; 4]; 256], place: f64, rng: &mut BreedRng) -> Vec<f64> {
    // With no palette, points only average the xforms' colours, which desaturates them. So those colours
    // start as saturated as their hue allows.
    let mut vivid = || {
        let [red, green, blue, _] = table[((place * 0.5 + rng.within(0.15..0.3)) * 255.0) as usize];
        let [hue, saturation, _] = to_hsv([red, green, blue]);
        [hue, saturation.sqrt(), 1.0]
    };
    match model {
        ColourModel::Grey => Vec::new(),
        ColourModel::Palette => vec![place],
        ColourModel::HueSaturation => vivid().map(f64::from)[..2].to_vec(),
        ColourModel::Rgb | ColourModel::Shares => {
            from_hsv(vivid()).map(|part| f64::from(part / 255.0)).to_vec()
        }
    }
}

/// Gives the flame a palette that suits its style.
pub fn paint_anew(genome: &mut Genome, rng: &mut BreedRng) {
    let moods = Style::of(genome).definition().moods;
    paint(genome, Scheme::liked(rng, |rng| Scheme::random(moods, rng)), rng);
}

/// Finishes the flame in another style, but for its exposure and its lens.
pub fn restyle(genome: &mut Genome, style: Style, keeps_hues: bool, rng: &mut BreedRng) {
    style.apply(genome);
    if keeps_hues {
        paint(genome, Scheme::of(&genome.palette), rng);
    } else {
        paint_anew(genome, rng);
    }
}

/// Gives the flame this scheme's colours; [`fit`] then places them.
pub fn paint(genome: &mut Genome, mut scheme: Scheme, rng: &mut BreedRng) {
    let style = Style::of(genome);
    if rng.settings.given_palettes().is_empty() {
        style.adapt(&mut scheme);
    }
    genome.palette = Palette::even(&scheme.keys);
    genome.palette.name = scheme.name;
    // A flame that was not bred in a style keeps the background that its author chose.
    if !genome.lineage.style.is_empty() {
        style.set_ground(genome);
    }
    if genome.colour_model != ColourModel::Palette {
        assign_colours(genome, rng);
    }
}

/// How far finishing may change a palette.
#[derive(Clone, Copy, PartialEq)]
pub enum Fit {
    Keep,
    /// Moves the stops so that each colours an equal part of the picture.
    Spread,
    /// Also rotates the palette so that the densest regions get the lightest colours.
    Arrange,
}

pub fn fit(genome: &mut Genome, cloud: &PointCloud, fit: Fit) {
    let mut stops = genome.palette.stops().to_vec();
    let count = stops.len();
    if fit == Fit::Keep || genome.colour_model != ColourModel::Palette || count > MAX_KEYS {
        return;
    }
    let bands = cloud.colour_bands(&genome.camera, count);
    if fit == Fit::Arrange {
        let glow = |&start: &usize| -> f32 {
            let keys = stops.iter().cycle().skip(start).zip(&bands);
            keys.map(|(stop, band)| stop.rgb.iter().sum::<f32>() * band.density).sum()
        };
        // Trying only a few rotations keeps some variety among flames with one palette.
        let starts = (0..count).step_by(count.div_ceil(3));
        let start = starts.max_by(|a, b| glow(a).total_cmp(&glow(b)));
        stops.rotate_left(start.unwrap_or(0));
    }
    let mut free = 0;
    let moved = stops.iter().zip(bands).enumerate().map(|(rank, (stop, band))| {
        // Every stop needs a distinct index.
        let index = usize::from(band.place).max(free).min(256 - stops.len() + rank);
        free = index + 1;
        Stop { index: index as u8, ..*stop }
    });
    let mut fitted = Palette::new(moved);
    fitted.name = std::mem::take(&mut genome.palette.name);
    fitted.smooth = true;
    genome.palette = fitted;
}
