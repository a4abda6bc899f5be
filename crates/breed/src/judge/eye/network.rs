//! The network's forward pass: nine convolutions, the mean of each map but the first, and two dense layers.
//! Every layer but the last ends in a ReLU.

use std::sync::LazyLock;

use engine::simd::{BLOCK, Convolution, FeatureMap, InstructionSet};
use image::RgbImage;

/// The size of the pictures that it takes.
pub const SIZE: [usize; 2] = [96, 72];
/// Each convolution's kernel side, stride and output channels, and whether its input is added to its output.
/// Each pads its input by one pixel.
const CONVOLUTIONS: [(usize, usize, usize, bool); 9] = [
    (4, 2, 16, false),
    (3, 2, 32, false),
    (3, 1, 32, true),
    (3, 2, 64, false),
    (3, 1, 64, false),
    (3, 1, 64, true),
    (3, 2, 128, false),
    (3, 1, 128, true),
    (3, 1, 192, false),
];
const HIDDEN: usize = 512;
/// The embedding, the meaning and the finish.
const OUTPUTS: usize = 129;

/// Little-endian bfloat16, layer by layer. A convolution has, for each block of output channels, its biases and
/// then its weights by row, column and input channel. A dense layer has, for each output, the same.
static WEIGHTS: LazyLock<Vec<f32>> = LazyLock::new(|| {
    let weights = include_bytes!("weights.bin").as_chunks().0.iter();
    weights.map(|&[low, high]| f32::from_le_bytes([0, 0, low, high])).collect()
});

pub fn run(picture: &RgbImage, set: InstructionSet) -> [f32; OUTPUTS] {
    debug_assert_eq!([picture.width() as usize, picture.height() as usize], SIZE);
    let mut map = FeatureMap::new(SIZE, 3);
    for (y, row) in picture.chunks_exact(3 * SIZE[0]).enumerate() {
        let levels = map.row_mut(y).iter_mut().zip(row);
        levels.for_each(|(value, &level)| *value = f32::from(level) * (1.0 / 64.0) - 1.5);
    }
    let mut weights = WEIGHTS.as_slice();
    let mut pooled = Vec::new();
    let mut rows = SIZE[1];
    for (number, (side, stride, channels, is_residual)) in CONVOLUTIONS.into_iter().enumerate() {
        let weights = take(&mut weights, (1 + side * side * map.channels()) * channels);
        let mut output = map.convolve(Convolution { side, stride, channels, weights }, set);
        rows = (rows + 2 - side) / stride + 1;
        for y in (0..rows).filter(|_| is_residual) {
            output.row_mut(y).iter_mut().zip(map.row_mut(y)).for_each(|(sum, input)| *sum += *input);
        }
        map = output;
        if number > 0 {
            pooled.extend(map.means());
        }
    }
    let hidden = dense::<HIDDEN>(&pooled, &mut weights).map(|value| value.max(0.0));
    let outputs = dense(&hidden, &mut weights);
    debug_assert!(weights.is_empty());
    outputs
}

/// Splits a layer's weights off the front.
fn take<'a>(weights: &mut &'a [f32], count: usize) -> &'a [f32] {
    weights.split_off(..count).expect("the weights are compiled in, and fit the layers")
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
