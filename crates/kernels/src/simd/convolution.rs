//! The convolutional layers of a small neural network.
//!
//! The maps are so small that a direct convolution runs near the processor's peak, with no im2col.

use super::block::{Block, no_revectorise};
use super::column::BLOCK;
use super::dispatch::{InstructionSet, WithMode};
use super::lane::Lane;
use super::{Mode, vectorised};

/// The output pixels that are summed at once. They fill AVX2's registers, and divide every map's width.
const TILE: usize = 6;

/// A layer with a square kernel, which pads its input by one pixel.
#[derive(Clone, Copy)]
pub struct Convolution<'a> {
    pub side: usize,
    pub stride: usize,
    /// The output channels: a multiple of [`BLOCK`].
    pub channels: usize,
    /// For each block of output channels, its biases and then its weights by row, column and input channel.
    pub weights: &'a [f32],
}

/// Channels by pixel, with a border of zeros one pixel wide.
pub struct FeatureMap {
    size: [usize; 2],
    channels: usize,
    values: Vec<f32>,
}

impl FeatureMap {
    pub fn new(size: [usize; 2], channels: usize) -> Self {
        Self { size, channels, values: vec![0.0; (size[0] + 2) * (size[1] + 2) * channels] }
    }

    /// Where a pixel starts, counting from the border's corner.
    #[inline(always)]
    fn at(&self, x: usize, y: usize) -> usize {
        (y * (self.size[0] + 2) + x) * self.channels
    }

    pub fn channels(&self) -> usize {
        self.channels
    }

    /// A row's pixels, without the border.
    pub fn row_mut(&mut self, y: usize) -> &mut [f32] {
        let start = self.at(1, y + 1);
        &mut self.values[start..][..self.size[0] * self.channels]
    }

    /// The layer's output, after a ReLU. Its width must be a multiple of six.
    pub fn convolve(&self, layer: Convolution, set: InstructionSet) -> Self {
        set.single(Convolve(self, layer))
    }

    /// The mean of each channel.
    pub fn means(&self) -> Vec<f32> {
        let mut sums = vec![0.0; self.channels];
        for pixel in self.values.chunks_exact(self.channels) {
            sums.iter_mut().zip(pixel).for_each(|(sum, value)| *sum += value);
        }
        sums.into_iter().map(|sum| sum / (self.size[0] * self.size[1]) as f32).collect()
    }
}

struct Convolve<'a>(&'a FeatureMap, Convolution<'a>);

impl WithMode for Convolve<'_> {
    type Output = FeatureMap;

    fn with<M: Mode>(self, mode: M) -> FeatureMap {
        convolve(mode, self.0, self.1)
    }
}

fn convolve<M: Mode>(mode: M, input: &FeatureMap, layer: Convolution) -> FeatureMap {
    let Convolution { side, stride, channels, weights } = layer;
    let mut output = FeatureMap::new(input.size.map(|length| (length + 2 - side) / stride + 1), channels);
    // The inputs under one row of the kernel are contiguous.
    let span = side * input.channels;
    let step = stride * input.channels;
    let kernels = weights.as_chunks::<BLOCK>().0.chunks_exact(1 + side * span);
    for (first, blocks) in (0..channels).step_by(BLOCK).zip(kernels) {
        vectorised!(mode, {
            for y in 0..output.size[1] {
                for x in (0..output.size[0]).step_by(TILE) {
                    let mut sums = [load::<M>(&blocks[0]); TILE];
                    for row in 0..side {
                        let under = &input.values[input.at(x * stride, y * stride + row)..];
                        let input = |pixel: usize| &under[pixel * step..][..span];
                        let inputs = [input(0), input(1), input(2), input(3), input(4), input(5)];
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
