//! A picture that flames should look like.

use engine::genome::{Genome, Palette};
use image::DynamicImage;
use image::imageops::Triangle;

use super::cloud::Shape;
use super::eye::SIZE;
use super::pixels::Pixels;
use super::{Traits, measure};

#[derive(Clone, Debug)]
pub struct Target {
    /// The picture's main colours, under the picture's name.
    pub palette: Palette,
    traits: Traits,
}

impl Target {
    /// A picture of another shape than a probe's is cropped to its middle.
    pub fn new(picture: &DynamicImage, palette: Palette) -> Self {
        let small = picture.resize_to_fill(SIZE[0] as u32, SIZE[1] as u32, Triangle).into_rgb8();
        let shape = Shape { dimension: 2.0, clarity: 1.0, evenness: 1.0 };
        let traits = measure::traits(&Pixels::new(&small), &small, &Genome::new(Vec::new()), shape);
        Self { palette, traits: traits.seen_in(&small) }
    }

    /// 1 for the picture itself, and about 0 for an unrelated one. The eye's teacher is nearly blind to
    /// colour, so that is compared apart.
    pub fn likeness(&self, flame: &Traits) -> f64 {
        let colours = |traits: &Traits| {
            let Traits { key, black, contrast, reds, yellows, greens, cyans, blues, magentas, .. } = *traits;
            let hues = [reds, yellows, greens, cyans, blues, magentas].map(|share| 3.0 * share * key);
            [1.3 * key, 0.5 * black, 1.5 * contrast].into_iter().chain(hues)
        };
        let gap: f32 = colours(&self.traits).zip(colours(flame)).map(|(a, b)| (a - b).powi(2)).sum();
        self.traits.similarity(flame).unwrap_or(0.0) - 0.45 * f64::from(gap).sqrt()
    }
}
