//! The colour lookup table (LUT): what one sample adds to a bin.

use super::colouring::Channels;
use crate::genome::{Genome, Palette};
use crate::render::bin::{Bin, UNIT};
use crate::render::packed::{Packed, packed};
use crate::render::tiles::MAX_PACKED_LUT;

/// The weight of a sample, by flam3's opacity curve: opacity 0.5 gives 0.1.
pub fn visibility(opacity: f64) -> f64 {
    opacity.min(1e6).powf(10f64.log2())
}

/// The largest sample weight of any xform, or 1 if all are hidden.
pub fn max_weight(genome: &Genome) -> f64 {
    let max = genome.all_xforms().iter().map(|xform| visibility(xform.opacity)).fold(0.0, f64::max);
    if max > 1e-20 { max } else { 1.0 }
}

/// True if packed bins can hold the samples of all these subframes.
pub fn can_pack<'a>(subframes: impl IntoIterator<Item = &'a Genome>, unit: f64) -> bool {
    subframes.into_iter().all(|genome| !ColourLut::new(genome, unit).packed.is_empty())
}

pub struct ColourLut {
    /// The distinct sample weights, in the units of a bin's count.
    pub weights: Vec<f64>,
    /// Each xform's index into `weights`, or `None` if it is hidden.
    pub of_xform: Vec<Option<usize>>,
    /// For each weight, the bin increments at even steps along the palette.
    pub table: Vec<Bin>,
    /// The same table for packed bins; empty unless they can take all of it.
    pub packed: Vec<Packed>,
    /// The number of entries for each weight; 0 unless what is plotted is an index into the palette.
    pub steps: usize,
    /// `[a, b]` such that colour index `c` lies at `a c + b` among those entries.
    pub line: [f64; 2],
}

impl ColourLut {
    /// `unit` is what a sample of opacity 1 adds to the count.
    pub fn new(genome: &Genome, unit: f64) -> Self {
        let channels = Channels::of(genome);
        let palette =
            if channels.has_index && channels.rgb.is_none() { steps(&genome.palette) } else { Vec::new() };
        // Packed bins take whole levels. Half a level shows only where each channel has its own gamma.
        let level =
            |part: f32| if genome.tone.vibrancy == 1.0 { f32::from((part + 0.5) as u8) } else { part };
        let (mut weights, mut table) = (Vec::new(), Vec::new());
        let mut weight_index = |count: f64| {
            weights.iter().position(|&weight_index| weight_index == count).unwrap_or_else(|| {
                let scale = (count / 255.0) as f32;
                let increment = |part: f32| (level(part.clamp(0.0, 255.0)) * scale + 0.5) as u32;
                table.extend(palette.iter().map(|colour| colour.map(increment)));
                weights.push(count);
                weights.len() - 1
            })
        };
        let xforms = genome.all_xforms();
        // A subframe can be more opaque than the one that set the unit.
        let counts = xforms.iter().map(|xform| (visibility(xform.opacity) * unit).min(4.0 * UNIT).round());
        let of_xform = counts.map(|count| (count > 0.0).then(|| weight_index(count))).collect();
        let packed = table.iter().copied().map(packed).collect::<Option<Vec<_>>>();
        let packed = packed.filter(|lut| lut.len() <= MAX_PACKED_LUT).unwrap_or_default();
        let line =
            genome.palette.lookup.line(genome.palette.smooth).map(|part| part * palette.len() as f64 / 256.0);
        debug_assert_eq!(table.len(), weights.len() * palette.len());
        Self { weights, of_xform, table, packed, steps: palette.len(), line }
    }
}

/// A smooth palette is interpolated by dithering between entries. If neighbours differ so much that the
/// dither would show as noise, the table is subdivided.
fn steps(palette: &Palette) -> Vec<[f32; 4]> {
    const FINE: usize = 8;
    let positions = palette.table();
    let is_harsh =
        |pair: &[[f32; 4]]| pair[0].iter().zip(pair[1]).any(|(one, other)| (one - other).abs() > 32.0);
    if !palette.smooth || !positions.windows(2).any(is_harsh) {
        return positions.into();
    }
    let blended = |step: usize| {
        let (from, to) = (positions[step / FINE], positions[(step / FINE + 1).min(255)]);
        std::array::from_fn(|part| from[part] + (to[part] - from[part]) * (step % FINE) as f32 / FINE as f32)
    };
    (0..256 * FINE).map(blended).collect()
}
