//! A picture as planes of lightness and colour, and the flame in it told apart from its ground.

use engine::genome::Tone;
use image::RgbImage;

use super::quantile;

const LIGHT: [f32; 3] = [0.33, 0.5, 0.17];
const RED: [f32; 3] = [0.87, -0.87, 0.0];
const YELLOW: [f32; 3] = [0.5, 0.5, -1.0];
/// A pixel that differs from the ground by this much is lit.
const LIT: f32 = 0.06;

/// Lightness and two opponent colour axes. They are linear in sRGB, which is near enough to perceptual
/// and much cheaper than Oklab.
pub struct Pixels {
    pub light: Vec<f32>,
    pub red: Vec<f32>,
    pub yellow: Vec<f32>,
}

/// What the flame is seen against.
pub struct Ground {
    /// Lightness, red and yellow, as in [`Pixels`].
    colour: [f32; 3],
    /// The lightness that the figure is measured from: the picture's darkest, or on a light ground its
    /// lightest. On black this is 0 for any flame that leaves some black.
    level: f32,
    /// 1 if the flame is lighter than its ground, and -1 if it is darker.
    polarity: f32,
}

impl Pixels {
    pub fn new(image: &RgbImage) -> Self {
        Self { light: lightness(image), red: plane(image, RED), yellow: plane(image, YELLOW) }
    }

    pub fn ground(&self, tone: &Tone) -> Ground {
        let backdrop = tone.backdrop().at([0.25; 2]);
        let shown =
            [0, 1, 2].map(|channel| tone.curves.at(channel, backdrop[channel].clamp(0.0, 1.0)) as f32);
        let colour =
            [LIGHT, RED, YELLOW].map(|weights| (0..3).map(|at| weights[at] * shown[at]).sum::<f32>());
        let is_light = colour[0] > 0.6;
        let mut sample: Vec<f32> = self.light.iter().step_by(11).copied().collect();
        let level = quantile(&mut sample, if is_light { 0.98 } else { 0.02 });
        Ground { colour, level, polarity: if is_light { -1.0 } else { 1.0 } }
    }

    /// How many pixels differ from the ground, their total lightness, and how many of them are nearly white.
    pub fn lit(&self, ground: &Ground) -> [f32; 3] {
        let [light, red, yellow] = ground.colour;
        // On black, a colour differs by its lightness alone.
        let tint = if light < LIT { 0.0 } else { 0.5 };
        let pixels = self.light.iter().zip(self.red.iter().zip(&self.yellow));
        pixels.fold([0.0; 3], |[count, total, white], (&own, (a, b))| {
            let is_lit = f32::from((own - light).abs() + tint * ((a - red).abs() + (b - yellow).abs()) > LIT);
            [count + is_lit, total + is_lit * own, white + is_lit * f32::from(own > 0.92)]
        })
    }
}

impl Ground {
    /// How strongly each pixel stands out, from its lightness.
    pub fn figure(&self, light: &[f32]) -> Vec<f32> {
        light.iter().map(|value| (self.polarity * (value - self.level)).max(0.0)).collect()
    }
}

pub fn lightness(image: &RgbImage) -> Vec<f32> {
    plane(image, LIGHT)
}

/// A weighted sum of each pixel's channels. Tables are quicker than converting every byte.
fn plane(image: &RgbImage, weights: [f32; 3]) -> Vec<f32> {
    let [r, g, b] =
        weights.map(|weight| std::array::from_fn::<_, 256, _>(|byte| weight / 255.0 * byte as f32));
    let pixels = image.as_raw().as_chunks::<3>().0.iter().map(|pixel| pixel.map(usize::from));
    pixels.map(|[red, green, blue]| r[red] + g[green] + b[blue]).collect()
}
