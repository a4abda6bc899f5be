//! The network's forward pass: five convolutions, the mean of each map but the first, and two dense layers.
//! Every layer but the last ends in a ReLU.
//!
//! The maps are so small that a direct convolution runs near the processor's peak, with no im2col.

use std::sync::LazyLock;

use image::RgbImage;

use crate::simd::{BLOCK, Block, InstructionSet, Lane, Mode, WithMode, no_revectorise, vectorised};

/// The size of the pictures that it takes.
pub const SIZE: [usize; 2] = [96, 72];
/// Each convolution's kernel side, stride and output channels. Each pads its input by one pixel.
const CONVOLUTIONS: [[usize; 3]; 5] = [[4, 2, 16], [3, 2, 32], [3, 2, 64], [3, 1, 64], [3, 2, 128]];
const HIDDEN: usize = 192;
/// The embedding, and then the finish.
const OUTPUTS: usize = 65;
/// The output pixels that are summed at once. They fill AVX2's registers, and divide every map's width.
const TILE: usize = 6;

/// Little-endian `f32`, layer by layer. A convolution has, for each block of output channels, its biases and
/// then its weights by row, column and input channel. A dense layer has, for each output, the same.
static WEIGHTS: LazyLock<Vec<f32>> = LazyLock::new(|| {
    include_bytes!("weights.bin").as_chunks().0.iter().map(|&bytes| f32::from_le_bytes(bytes)).collect()
});

pub fn run(picture: &RgbImage, set: InstructionSet) -> [f32; OUTPUTS] {
    debug_assert_eq!([picture.width() as usize, picture.height() as usize], SIZE);
    set.single(Forward(picture))
}

/// Channels by pixel, with a border of zeros one pixel wide.
struct FeatureMap {
    size: [usize; 2],
    channels: usize,
    values: Vec<f32>,
}

impl FeatureMap {
    fn new(size: [usize; 2], channels: usize) -> Self {
        Self { size, channels, values: vec![0.0; (size[0] + 2) * (size[1] + 2) * channels] }
    }

    /// Where a pixel starts, counting from the border's corner.
    #[inline(always)]
    fn at(&self, x: usize, y: usize) -> usize {
        (y * (self.size[0] + 2) + x) * self.channels
    }

    fn means(&self) -> Vec<f32> {
        let mut sums = vec![0.0; self.channels];
        for pixel in self.values.chunks_exact(self.channels) {
            sums.iter_mut().zip(pixel).for_each(|(sum, value)| *sum += value);
        }
        sums.into_iter().map(|sum| sum / (self.size[0] * self.size[1]) as f32).collect()
    }
}

struct Forward<'a>(&'a RgbImage);

impl WithMode for Forward<'_> {
    type Output = [f32; OUTPUTS];

    fn with<M: Mode>(self, mode: M) -> Self::Output {
        let mut map = FeatureMap::new(SIZE, 3);
        for (y, row) in self.0.chunks_exact(3 * SIZE[0]).enumerate() {
            let start = map.at(1, y + 1);
            let levels = map.values[start..].iter_mut().zip(row);
            levels.for_each(|(value, &level)| *value = f32::from(level) * (1.0 / 64.0) - 1.5);
        }
        let (mut weights, mut pooled) = (WEIGHTS.as_slice(), Vec::new());
        for (number, shape) in CONVOLUTIONS.into_iter().enumerate() {
            map = convolve(mode, &map, shape, &mut weights);
            if number > 0 {
                pooled.extend(map.means());
            }
        }
        let hidden = dense::<HIDDEN>(&pooled, &mut weights).map(|value| value.max(0.0));
        let outputs = dense(&hidden, &mut weights);
        debug_assert!(weights.is_empty());
        outputs
    }
}

/// Splits a layer's weights off the front.
fn take<'a>(weights: &mut &'a [f32], count: usize) -> &'a [f32] {
    weights.split_off(..count).expect("the weights are compiled in, and fit the layers")
}

fn convolve<M: Mode>(mode: M, input: &FeatureMap, shape: [usize; 3], weights: &mut &[f32]) -> FeatureMap {
    let [side, stride, channels] = shape;
    let mut output = FeatureMap::new(input.size.map(|length| (length + 2 - side) / stride + 1), channels);
    // The inputs under one row of the kernel are contiguous.
    let (span, step) = (side * input.channels, stride * input.channels);
    for first in (0..channels).step_by(BLOCK) {
        let blocks = take(weights, (1 + side * span) * BLOCK).as_chunks::<BLOCK>().0;
        vectorised!(mode, {
            for y in 0..output.size[1] {
                for x in (0..output.size[0]).step_by(TILE) {
                    let mut sums = [load::<M>(&blocks[0]); TILE];
                    for row in 0..side {
                        let under = &input.values[input.at(x * stride, y * stride + row)..];
                        let inputs = [0, 1, 2, 3, 4, 5].map(|pixel| &under[pixel * step..][..span]);
                        let kernel = &blocks[1 + row * span..][..span];
                        for at in 0..span {
                            no_revectorise();
                            let weights = load::<M>(&kernel[at]);
                            for pixel in 0..TILE {
                                sums[pixel] = weights.mul_add(Lane::from_f32(inputs[pixel][at]), sums[pixel]);
                            }
                        }
                    }
                    for (pixel, sums) in sums.iter().enumerate() {
                        no_revectorise();
                        let start = output.at(x + pixel + 1, y + 1) + first;
                        let values = &mut output.values[start..start + BLOCK];
                        (0..BLOCK).for_each(|lane| values[lane] = sums[lane].max(0.0).to_f32());
                    }
                }
            }
        });
    }
    output
}

#[inline(always)]
fn load<M: Mode>(values: &[f32; BLOCK]) -> Block<M> {
    Block::from_fn(
        #[inline(always)]
        |lane| Lane::from_f32(values[lane]),
    )
}

/// The inputs are a whole number of blocks.
fn dense<const COUNT: usize>(inputs: &[f32], weights: &mut &[f32]) -> [f32; COUNT] {
    std::array::from_fn(|_| {
        let (bias, row) = (take(weights, 1)[0], take(weights, inputs.len()));
        let mut sums = [0.0; BLOCK];
        for (weights, inputs) in row.as_chunks::<BLOCK>().0.iter().zip(inputs.as_chunks::<BLOCK>().0) {
            (0..BLOCK).for_each(|lane| sums[lane] += weights[lane] * inputs[lane]);
        }
        bias + sums.iter().sum::<f32>()
    })
}
