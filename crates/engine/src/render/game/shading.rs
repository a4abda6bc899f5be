//! Changes to a sample's colour after its lookup: the depth fade, and its layer's gain.

use super::lut;
use crate::genome::limits::MAX_COLOUR_GAIN;
use crate::genome::{ColourModel, Genome};
use crate::render::bin::{Bin, UNIT};
use crate::simd::{Lane, Mode, vectorised};

#[derive(Clone, Copy)]
pub struct Shading<M: Mode> {
    rate: Lane<M>,
    start: Lane<M>,
    fog: [Lane<M>; 3],
    gain: Lane<M>,
    /// If the sums are not red, green and blue, samples can only be dimmed by counting for less.
    is_rgb: bool,
}

fn is_shaded(genome: &Genome) -> bool {
    genome.camera.depth_fade.rate != 0.0 || genome.layer_weight.colour != 1.0
}

/// True if packed bins can hold the samples of all these subframes, in all their layers.
pub fn can_pack<'a>(subframes: impl IntoIterator<Item = &'a Genome>, unit: f64) -> bool {
    let mut layers = subframes.into_iter().flat_map(Genome::split_layers);
    layers.all(|layer| !is_shaded(&layer) && lut::can_pack([&*layer], unit))
}

impl<M: Mode> Shading<M> {
    /// `None` if samples keep their colours.
    pub fn new(genome: &Genome) -> Option<Self> {
        let fade = genome.camera.depth_fade;
        is_shaded(genome).then(|| Self {
            rate: fade.rate.into(),
            start: fade.start.into(),
            fog: fade.colour.map(Lane::new),
            gain: genome.layer_weight.colour.into(),
            is_rgb: matches!(genome.colour_model, ColourModel::Palette | ColourModel::Rgb),
        })
    }

    /// Changes what each sample adds to its bin.
    pub fn apply(self, mode: M, increments: &mut [Bin], depths: &[Lane<M>]) {
        vectorised!(mode, {
            let Self { rate, start, fog, gain, is_rgb } = self;
            for (increment, &depth) in increments.iter_mut().zip(depths) {
                let kept = ((start - depth).max(0.0).square() * -rate).exp();
                let count = Lane::<M>::from_i32(increment[3] as i32);
                let (dimming, fogged) =
                    (kept * gain, if is_rgb { (1.0 - kept) * gain * count } else { 0.0.into() });
                let rounded = |part: Lane<M>| (part + 0.5).min(MAX_COLOUR_GAIN * UNIT).floor().to_index();
                for part in 0..3 {
                    let own = Lane::<M>::from_i32(increment[part] as i32);
                    increment[part] = rounded(own.mul_add(dimming, fogged * fog[part]));
                }
                increment[3] = rounded(if is_rgb { count } else { count * dimming });
            }
        });
    }
}
