//! Makes a flame really show its colours.
//!
//! Points seldom spread evenly along the palette: a heavy xform draws most of them to one place,
//! and the picture comes out in one colour. So the key colours are put where the points are.

use palette::{FromColor, Hsv, Srgb};

use super::draw::Draw;
use super::palettes::{MOST_KEYS, Scheme};
use crate::genome::{ColourModel, Genome, Palette, Stop, Xform};
use crate::judge::Survey;

/// Spreads the xforms evenly over the palette, in a random order.
pub fn deal(genome: &mut Genome, draw: &mut Draw) {
    let table = genome.palette.table();
    let mut painters: Vec<&mut Xform> =
        genome.xforms.iter_mut().filter(|xform| !xform.is_symmetry()).collect();
    draw.shuffle(&mut painters);
    // The heaviest takes an end, which leaves the longest way for points to travel towards it.
    if let Some(heaviest) =
        (0..painters.len()).max_by(|&a, &b| painters[a].weight.total_cmp(&painters[b].weight))
    {
        painters.swap(0, heaviest);
    }
    let last = painters.len().saturating_sub(1).max(1) as f64;
    for (rank, xform) in painters.into_iter().enumerate() {
        xform.colour = colour_at(genome.colour_model, &table, rank as f64 / last, draw);
    }
}

/// A colour for a new xform of this flame.
pub fn any_colour(genome: &Genome, draw: &mut Draw) -> Vec<f64> {
    colour_at(genome.colour_model, &genome.palette.table(), draw.within(0.0..1.0), draw)
}

fn colour_at(model: ColourModel, table: &[[f32; 4]; 256], place: f64, draw: &mut Draw) -> Vec<f64> {
    // Without a palette to pass through, points only ever mix the xforms' colours, which pales
    // them. So those start as vivid as their hue allows.
    let mut vivid = || {
        let [red, green, blue, _] = table[((place * 0.5 + draw.within(0.15..0.3)) * 255.0) as usize];
        let colour = Hsv::from_color(Srgb::new(red, green, blue) / 255.0);
        Hsv::new(colour.hue, colour.saturation.sqrt(), 1.0)
    };
    match model {
        ColourModel::Grey => Vec::new(),
        ColourModel::Palette => vec![place],
        ColourModel::HueSaturation => {
            let colour = vivid();
            vec![f64::from(colour.hue.into_positive_degrees()) / 360.0, colour.saturation.into()]
        }
        ColourModel::Rgb | ColourModel::Shares => {
            <[f32; 3]>::from(Srgb::from_color(vivid())).map(f64::from).to_vec()
        }
    }
}

/// Gives the flame this scheme's colours; [`fit`] then places them.
pub fn paint(genome: &mut Genome, scheme: Scheme, draw: &mut Draw) {
    genome.palette = Palette::even(&scheme.keys);
    genome.palette.name = scheme.name;
    if genome.colour_model != ColourModel::Palette {
        deal(genome, draw);
    }
}

/// How far finishing may change a palette.
#[derive(Clone, Copy, PartialEq)]
pub enum Fit {
    Keep,
    /// Moves the stops so that each colours an equal part of the picture.
    Spread,
    /// Also chooses where the palette starts: a dense core glows in a light colour, and is mud in a dark one.
    Arrange,
}

pub fn fit(genome: &mut Genome, survey: &Survey, fit: Fit) {
    let mut stops = genome.palette.stops().to_vec();
    let count = stops.len();
    if fit == Fit::Keep || genome.colour_model != ColourModel::Palette || count > MOST_KEYS {
        return;
    }
    let bands = survey.colour_bands(&genome.camera, count);
    if fit == Fit::Arrange {
        let glow = |&start: &usize| -> f32 {
            let keys = stops.iter().cycle().skip(start).zip(&bands);
            keys.map(|(stop, band)| stop.rgb.iter().sum::<f32>() * band.density).sum()
        };
        // Trying only a few starts leaves a flame more than one way to wear a palette.
        let starts = (0..count).step_by(count.div_ceil(3));
        let start = starts.max_by(|a, b| glow(a).total_cmp(&glow(b)));
        stops.rotate_left(start.unwrap_or(0));
    }
    let mut free = 0;
    let moved = stops.iter().zip(bands).enumerate().map(|(rank, (stop, band))| {
        // Every stop needs a place of its own.
        let index = usize::from(band.place).max(free).min(256 - stops.len() + rank);
        free = index + 1;
        Stop { index: index as u8, ..*stop }
    });
    let mut fitted = Palette::new(moved);
    fitted.name = std::mem::take(&mut genome.palette.name);
    fitted.smooth = true;
    genome.palette = fitted;
}
