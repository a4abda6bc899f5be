//! Colour grading of tone-mapped pixels: the background gradient, the curves and the saturation.

use super::row::Row;
use super::tone_map::WHITE;
use crate::genome::{Curves, Genome, Gradient};
use crate::simd::{Lane, Mode};

/// Curves are tabulated at this many even steps, and interpolated between them. A probe has the fewest, since
/// its tables would otherwise cost more than its pixels.
const STEPS: [usize; 2] = [128, 1024];
/// PixelRows are graded this many at a time, one step after another, so that most steps are vectorised.
const CHUNK: usize = 32;

pub struct Grade {
    size: [u32; 2],
    gradient: Option<Gradient>,
    /// For each channel, its curves at each step, and once more past the last.
    curves: Option<[Vec<f32>; 3]>,
    saturation: f32,
}

impl Grade {
    /// `None` if it would change nothing.
    pub fn new(genome: &Genome) -> Option<Self> {
        let tone = &genome.tone;
        let [width, height] = genome.camera.size.map(|side| side as usize);
        let steps = (width * height / 48).clamp(STEPS[0], STEPS[1]);
        let table = |channel| {
            (0..steps + 2)
                .map(|step| tone.curves.at(channel, step.min(steps) as f64 / steps as f64) as f32)
                .collect()
        };
        let curves = (tone.curves != Curves::default()).then(|| [0, 1, 2].map(table));
        (curves.is_some() || tone.background_gradient.is_some() || tone.saturation != 0.0).then_some(Self {
            size: genome.camera.size,
            gradient: tone.background_gradient,
            curves,
            saturation: tone.saturation as f32,
        })
    }

    /// Grades row `y` of the picture. A transparent picture gets no background.
    pub fn apply<M: Mode>(&self, y: usize, row: &mut Row<M>, transparent: bool) {
        debug_assert!(row.width == self.size[0] as usize && y < self.size[1] as usize);
        let place = |at: usize, side: u32| at as f64 / f64::from(side.max(2) - 1);
        // Along a row, the gradient is linear from each end to the middle.
        let background = self.gradient.filter(|_| !transparent).map(|gradient| {
            [0.0, 0.5, 1.0]
                .map(|across| gradient.at([across, place(y, self.size[1])]).map(|part| part as f32))
        });
        let stride = 2.0 * place(1, self.size[0]) as f32;
        for start in (0..row.width).step_by(CHUNK) {
            let span = start..(start + CHUNK).min(row.width);
            let mut levels = [[0.0; CHUNK]; 4];
            for (plane, levels) in levels.iter_mut().enumerate() {
                for (level, value) in levels.iter_mut().zip(&row.values(plane)[span.clone()]) {
                    *level = (value.to_f32() * (1.0 / WHITE as f32)).clamp(0.0, 1.0);
                }
            }
            let [rgb @ .., alpha] = &mut levels;
            for (channel, levels) in rgb.iter_mut().enumerate() {
                if let Some([left, middle, right]) = background.map(|colours| colours.map(|rgb| rgb[channel]))
                {
                    for ((level, alpha), x) in levels.iter_mut().zip(*alpha).zip(start as i32..) {
                        let out = x as f32 * stride - 1.0;
                        let behind = middle + (if out < 0.0 { left } else { right } - middle) * out.abs();
                        *level = (*level + behind * (1.0 - alpha)).min(1.0);
                    }
                }
                if let Some(curves) = &self.curves {
                    look_up(&curves[channel], levels);
                }
            }
            if self.saturation != 0.0 {
                let [red, green, blue] = &mut *rgb;
                for ((red, green), blue) in red.iter_mut().zip(green).zip(blue) {
                    [*red, *green, *blue] = saturated([*red, *green, *blue], self.saturation);
                }
            }
            for (plane, levels) in rgb.iter().enumerate() {
                for (value, level) in row.values_mut(plane)[span.clone()].iter_mut().zip(levels) {
                    // An unclipped picture keeps what it has above white.
                    *value = (*value - WHITE).max(0.0) + Lane::from_f32(level * WHITE as f32);
                }
            }
        }
    }
}

/// Replaces each level by the table's value for it.
fn look_up(table: &[f32], levels: &mut [f32; CHUNK]) {
    let steps = (table.len() - 2) as f32;
    for level in levels {
        let position = *level * steps;
        let step = position as u16;
        let (low, high) = (table[usize::from(step)], table[usize::from(step) + 1]);
        *level = low + (high - low) * (position - f32::from(step));
    }
}

/// Adds `change` to the HSL saturation, which scales each channel's distance from the lightness.
fn saturated(rgb: [f32; 3], change: f32) -> [f32; 3] {
    let (max, min) = (rgb[0].max(rgb[1]).max(rgb[2]), rgb[0].min(rgb[1]).min(rgb[2]));
    let (lightness, chroma, max_chroma) = ((max + min) / 2.0, max - min, 1.0 - (max + min - 1.0).abs());
    let wanted = (chroma + change * max_chroma).max(0.0).min(max_chroma);
    // Grey has hue 0, which is red.
    let hue = if chroma > 1e-6 { rgb.map(|level| (level - lightness) / chroma) } else { [0.5, -0.5, -0.5] };
    hue.map(|part| lightness + part * wanted)
}

#[cfg(test)]
mod tests {
    use palette::{FromColor, Hsl, Srgb};
    use proptest::prelude::*;

    use super::*;

    proptest! {
        #![proptest_config(crate::testing::seeded(256))]
        #[test]
        fn saturation_agrees_with_a_round_trip_through_hsl(
            rgb in prop::array::uniform3(0.0..1.0f32), change in -1.0..1.0f32
        ) {
            let mut hsl = Hsl::from_color(Srgb::from(rgb));
            hsl.saturation = (hsl.saturation + change).clamp(0.0, 1.0);
            let expected: [f32; 3] = Srgb::from_color(hsl).into();
            assert!(saturated(rgb, change).iter().zip(expected).all(|(ours, theirs)| (ours - theirs).abs() < 1e-4));
        }
    }
}
