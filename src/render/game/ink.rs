//! What one sample adds to a bin.

use crate::genome::{ColourModel, Genome, Palette};
use crate::render::histogram::{Bin, UNIT};
use crate::render::packed::{Packed, packed};
use crate::render::shared::MOST_PACKED_INKS;

/// How much a sample counts for, by flam3's curve: half opacity is a tenth.
fn visibility(opacity: f64) -> f64 {
    opacity.min(1e6).powf(10f64.log2())
}

/// What a sample of the most opaque xform counts for, or 1 if none shows.
pub fn most_visible(genome: &Genome) -> f64 {
    let most = genome.all_xforms().iter().map(|xform| visibility(xform.opacity)).fold(0.0, f64::max);
    if most > 1e-20 { most } else { 1.0 }
}

/// Whether packed bins can take all the samples of these moments of one picture.
pub fn can_pack<'a>(moments: impl IntoIterator<Item = &'a Genome>, unit: f64) -> bool {
    moments.into_iter().all(|genome| !Inks::new(genome, unit).packed.is_empty())
}

pub struct Inks {
    /// What a sample adds to the count, for each opacity that an xform has.
    pub shades: Vec<f64>,
    /// Each xform's shade, or `None` if it does not show.
    pub of_xform: Vec<Option<usize>>,
    /// For each shade, what a sample adds at even steps along the palette.
    pub table: Vec<Bin>,
    /// The same table for packed bins; empty unless they can take all of it.
    pub packed: Vec<Packed>,
    /// How many steps there are; 0 unless colour is a place in a palette.
    pub steps: usize,
}

impl Inks {
    /// `unit` is what a sample of opacity 1 adds to the count.
    pub fn new(genome: &Genome, unit: f64) -> Self {
        let palette =
            if genome.colour_model == ColourModel::Palette { steps(&genome.palette) } else { Vec::new() };
        // Packed bins take whole levels. Half a level shows only where each channel has its own gamma.
        let level =
            |part: f32| if genome.tone.vibrancy == 1.0 { f32::from((part + 0.5) as u8) } else { part };
        let (mut shades, mut table) = (Vec::new(), Vec::new());
        let mut shade = |count: f64| {
            shades.iter().position(|&shade| shade == count).unwrap_or_else(|| {
                let scale = (count / 255.0) as f32;
                let ink = |part: f32| (level(part.clamp(0.0, 255.0)) * scale + 0.5) as u32;
                table.extend(palette.iter().map(|colour| colour.map(ink)));
                shades.push(count);
                shades.len() - 1
            })
        };
        let xforms = genome.all_xforms();
        // A moment of a blur can be more opaque than the one that set the unit.
        let counts = xforms.iter().map(|xform| (visibility(xform.opacity) * unit).min(4.0 * UNIT).round());
        let of_xform = counts.map(|count| (count > 0.0).then(|| shade(count))).collect();
        let packed = table.iter().copied().map(packed).collect::<Option<Vec<_>>>();
        let packed = packed.filter(|inks| inks.len() <= MOST_PACKED_INKS).unwrap_or_default();
        Self { shades, of_xform, table, packed, steps: palette.len() }
    }
}

/// A smooth palette is blended by dithering between steps. Where its places differ so much that
/// the dither would show as grain, it gets finer steps.
fn steps(palette: &Palette) -> Vec<[f32; 4]> {
    const FINE: usize = 8;
    let places = palette.table();
    let is_harsh =
        |pair: &[[f32; 4]]| pair[0].iter().zip(pair[1]).any(|(one, other)| (one - other).abs() > 32.0);
    if !palette.smooth || !places.windows(2).any(is_harsh) {
        return places.into();
    }
    let blended = |step: usize| {
        let (from, to) = (places[step / FINE], places[(step / FINE + 1).min(255)]);
        std::array::from_fn(|part| from[part] + (to[part] - from[part]) * (step % FINE) as f32 / FINE as f32)
    };
    (0..256 * FINE).map(blended).collect()
}
