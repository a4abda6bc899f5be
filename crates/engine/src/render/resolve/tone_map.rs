//! Tone mapping: gamma, vibrancy, highlights and the background. See Draves and Reckase (2008), section
//! 6.

use super::row::{Row, blocks};
use crate::genome::Tone;
use crate::simd::{BLOCK, Block, Lane, Mode, vectorised};

/// flam3 works on a scale of 256, and clips at 255.
pub const WHITE: f64 = 255.0 / 256.0;
const TINY: f64 = 1e-30;

#[derive(Clone, Copy)]
pub struct ToneMapper<M: Mode> {
    mode: M,
    power: Lane<M>,
    threshold: Lane<M>,
    /// The slope of the straight line that gamma fades into below the threshold.
    slope: Lane<M>,
    vibrancy: Lane<M>,
    highlight_power: Lane<M>,
    coverage: Lane<M>,
    /// The level at which colours clip.
    ceiling: Lane<M>,
    /// `None` keeps it transparent.
    background: Option<[Lane<M>; 3]>,
}

impl<M: Mode> ToneMapper<M> {
    pub fn new(mode: M, tone: &Tone, transparent: bool, ceiling: f64) -> Self {
        // A gradient is added later, when the pixel's place is known.
        let background = if tone.background_gradient.is_some() { [0.0; 3] } else { tone.background };
        let threshold = tone.gamma_threshold.clamp(TINY, 1.0 / TINY);
        Self {
            mode,
            power: (1.0 / tone.gamma).into(),
            threshold: threshold.into(),
            slope: (threshold.powf(1.0 / tone.gamma) / threshold).into(),
            vibrancy: tone.vibrancy.into(),
            highlight_power: tone.highlight_power.into(),
            coverage: tone.coverage.into(),
            ceiling: if tone.early_clip { WHITE } else { ceiling }.into(),
            background: (!transparent).then(|| background.map(Lane::new)),
        }
    }

    /// Tone maps `row` in place, to RGBA from 0 to 1.
    pub fn apply(self, row: &mut Row<M>) {
        vectorised!(self.mode, {
            let (tone_mapper, width, mut planes) = (self, row.width, row.borrow());
            let [red, green, blue] =
                tone_mapper.background.unwrap_or_default().map(|part| part.max(0.0).min(WHITE));
            let empty = [red.into(), green.into(), blue.into(), Block::splat(0.0)];
            for at in blocks(width) {
                let toned = if planes.is_lit(at) { tone_mapper.tone(planes.load(at)) } else { empty };
                planes.store(at, toned);
            }
        });
    }

    #[inline(always)]
    fn tone(self, [red, green, blue, density]: [Block<M>; 4]) -> [Block<M>; 4] {
        let alpha = density.map(
            #[inline(always)]
            |density| self.alpha(density),
        );
        let gain = alpha.zip(density, |alpha, density| self.vibrancy * alpha / density.max(TINY));
        let light = [red, green, blue];
        let mut colour = self.compress_highlights([red * gain, green * gain, blue * gain]);
        let alpha = alpha.map(|alpha| (alpha * self.coverage).min(1.0));
        for channel in 0..3 {
            if self.vibrancy != 1.0 {
                let own_gamma = light[channel].map(
                    #[inline(always)]
                    |light| if light > 0.0 { light.pow(self.power) } else { 0.0.into() },
                );
                colour[channel] = own_gamma.mul_add(1.0 - self.vibrancy, colour[channel]);
            }
            let composed = match self.background {
                Some(background) => {
                    alpha.map(|alpha| 1.0 - alpha).mul_add(background[channel], colour[channel])
                }
                None => colour[channel].zip(alpha, |colour, alpha| colour / alpha.max(TINY)),
            };
            colour[channel] = composed.map(|value| value.max(0.0).min(self.ceiling));
        }
        [colour[0], colour[1], colour[2], alpha * Lane::new(WHITE)]
    }

    #[inline(always)]
    fn alpha(self, density: Lane<M>) -> Lane<M> {
        let (curved, straight) = (density.pow(self.power), density * self.slope);
        let faded = (density * (1.0 / self.threshold)).mul_add(curved - straight, straight);
        if density < self.threshold { faded.max(0.0) } else { curved }
    }

    /// Brings colours that are brighter than white back into range.
    #[inline(always)]
    fn compress_highlights(self, mut colour: [Block<M>; 3]) -> [Block<M>; 3] {
        let brightest = colour[0].zip(colour[1], |a, b| a.max(b)).zip(colour[2], |a, b| a.max(b));
        if self.highlight_power <= -1.0 || !brightest.any(|value| value > WHITE) {
            return colour;
        }
        let dimming = brightest.map(|value| WHITE / value.max(WHITE));
        if self.highlight_power < 0.0 {
            let gain = dimming.map(|dimming| (dimming - 1.0).mul_add(self.highlight_power, dimming));
            return [colour[0] * gain, colour[1] * gain, colour[2] * gain];
        }
        // The hue stays, and the saturation falls with the excess.
        let saturation = dimming.map(
            #[inline(always)]
            |dimming| dimming.pow(self.highlight_power),
        );
        for colour in &mut colour {
            for lane in 0..BLOCK {
                colour[lane] = colour[lane].mul_add(dimming[lane], -WHITE).mul_add(saturation[lane], WHITE);
            }
        }
        colour
    }
}
