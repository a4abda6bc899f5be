//! Feature extraction: from a probe's pixels to its traits.

use engine::genome::Genome;
use image::RgbImage;

use super::cloud::Shape;
use super::descriptor::Descriptor;
use super::eye::SIZE;
use super::pixels::{Pixels, lightness};
use super::traits::Traits;

const WIDTH: usize = SIZE[0];
const HEIGHT: usize = SIZE[1];
/// A pixel darker than this is black: 20 of 255.
const BLACK: f32 = 0.078;

/// `half` is the same picture after half of its samples. Form is measured on the figure, so that it is
/// the same for light on black and for ink on paper; colour is measured on the picture itself.
pub fn traits(pixels: &Pixels, half: &RgbImage, genome: &Genome, shape: Shape) -> Traits {
    let ground = pixels.ground(&genome.tone);
    let light = &ground.figure(&pixels.light);
    let area = light.len() as f32;
    let total = total_of(&pixels.light, |value| value) + 1e-3;
    let [lit, lit_total, white] = pixels.lit(&ground);
    let mean = total / area;

    // Whatever differs between the two pictures is noise; the rest of the roughness is detail.
    let change: Vec<f32> = light.iter().zip(ground.figure(&lightness(half))).map(|(a, b)| a - b).collect();
    let (rough, grain) = (roughness(light, WIDTH), roughness(&change, WIDTH));
    let fine: Vec<f32> = shrink(&rough, WIDTH, 4)
        .iter()
        .zip(shrink(&grain, WIDTH, 4))
        .map(|(rough, grain)| (rough - 1.05 * grain).max(0.0).sqrt())
        .collect();
    let blocks = shrink(light, WIDTH, 4);
    let block_total = total_of(&blocks, |value| value) + 1e-4;
    let grain: Vec<f32> = shrink(&grain, WIDTH, 4).into_iter().map(f32::sqrt).collect();
    // An even field is all noise, however faint that is beside its lightness.
    let noise = (sum(grain.iter().copied()) / block_total)
        .max((variance(&change) / (variance(light) + 1e-5)).powi(2).min(1.0));
    let coarse: Vec<f32> = roughness(&blocks, WIDTH / 4).into_iter().map(f32::sqrt).collect();
    // Noise alone leaves about 0.4 of itself in the two measures of structure.
    let structure: Vec<f32> =
        (0..blocks.len()).map(|at| (fine[at] + coarse[at] - 0.4 * grain[at]).max(0.0)).collect();
    // A flat area beside an edge is part of a shape, and not fog.
    let smooth =
        sum(blocks.iter().zip(dilated(&structure)).map(|(light, near)| (light - 6.0 * near).max(0.0)));

    let [red, yellow] = [&pixels.red, &pixels.yellow].map(|plane| shrink(plane, WIDTH, 2));
    let chroma = sum(red.iter().zip(&yellow).map(|(a, b)| (a * a + b * b).sqrt())) * 4.0;
    let tint = [&red, &yellow].map(|plane| total_of(plane, |value| value) * 4.0 / total);
    let halved = shrink(light, WIDTH, 2);
    let off_tint = shrink(&pixels.light, WIDTH, 2)
        .into_iter()
        .zip(red.iter().zip(&yellow))
        .map(|(light, (a, b))| ((a - tint[0] * light).powi(2) + (b - tint[1] * light).powi(2)).sqrt());
    let variety = sum(off_tint) * 4.0 / total;
    let [flow, level] = flow(light);
    let (radial, masses) =
        (radial(&blocks), variance(&shrink(&blocks, BLOCKS[0], 3)) / (variance(&halved) + 1e-5));
    // A disc or a glow of one colour has a slope or an edge everywhere, and still no features.
    let blob = radial.powi(4) * masses * (1.0 - 3.0 * variety);

    Traits {
        coverage: lit / area,
        lightness: lit_total / lit.max(1.0),
        key: mean,
        black: total_of(&pixels.light, |value| f32::from(value < BLACK)) / area,
        contrast: (total_of(&pixels.light, |value| (value - mean).powi(2)) / area).sqrt(),
        glare: white / area,
        detail: sum(fine.iter().copied()) / block_total,
        form: sum(coarse.into_iter()) / block_total,
        masses,
        smoothness: (smooth / block_total).max(blob),
        flow,
        level,
        wiriness: wiriness(&halved),
        heart: heart(&blocks),
        rim: rim(&blocks),
        noise,
        upright: upright(&halved),
        dimension: shape.dimension as f32,
        clarity: shape.clarity,
        evenness: shape.evenness,
        mirror: mirror(&blocks),
        radial,
        colour: chroma / total,
        variety,
        red: tint[0],
        yellow: tint[1],
        xforms: genome.xforms.len() as f32,
        finals: genome.finals.len() as f32,
        blur: f32::from(genome.xforms.iter().flat_map(|xform| &xform.variations).any(|v| v.kind.is_blur())),
        descriptor: Descriptor::new(
            &softened(&blocks),
            [&red, &yellow].map(|plane| shrink(plane, WIDTH / 2, 12)),
            mean,
        ),
        ..hues(&red, &yellow, total / 4.0)
    }
    .rounded()
}

impl Traits {
    /// The colour traits of a picture that showed these sRGB colours equally, with a typical
    /// amount of light; the rest are 0.
    pub fn of_colours(colours: &[[f32; 3]]) -> Self {
        let bytes = colours.iter().flatten().map(|&value| value as u8).collect();
        let Pixels { light, red, yellow } =
            Pixels::new(&RgbImage::from_raw(colours.len() as u32, 1, bytes).unwrap_or_default());
        let total = sum(light.into_iter()) + 1e-3;
        let hues = hues(&red, &yellow, total);
        let colour = sum(red.iter().zip(&yellow).map(|(a, b)| a.hypot(*b))) / total;
        let [red, yellow] = [red, yellow].map(|plane| sum(plane.into_iter()) / total);
        Self { colour, red, yellow, coverage: 0.62, lightness: 0.33, ..hues }
    }
}

fn sum(values: impl Iterator<Item = f32>) -> f32 {
    values.sum()
}

/// Uses eight accumulators, to shorten the dependency chain.
fn total_of(values: &[f32], term: impl Fn(f32) -> f32) -> f32 {
    let (eights, rest) = values.as_chunks::<8>();
    let parts =
        eights.iter().fold([0.0; 8], |sums, eight| std::array::from_fn(|at| sums[at] + term(eight[at])));
    sum(parts.into_iter().chain(rest.iter().copied().map(term)))
}

fn variance(values: &[f32]) -> f32 {
    let mean = total_of(values, |value| value) / values.len() as f32;
    total_of(values, |value| (value - mean).powi(2)) / values.len() as f32
}

/// The mean of each square block.
#[inline(always)]
fn shrink(plane: &[f32], width: usize, by: usize) -> Vec<f32> {
    let mut small = Vec::with_capacity(plane.len() / (by * by));
    let mut columns = vec![0.0; width];
    for band in plane.chunks_exact(width * by) {
        columns.copy_from_slice(&band[..width]);
        for row in band[width..].chunks_exact(width) {
            columns.iter_mut().zip(row).for_each(|(column, value)| *column += value);
        }
        small.extend(columns.chunks_exact(by).map(|block| sum(block.iter().copied()) / (by * by) as f32));
    }
    small
}

/// The greatest of each block and its eight neighbours.
fn dilated(blocks: &[f32]) -> impl Iterator<Item = f32> {
    let [width, height] = BLOCKS;
    let around = |at: usize, side: usize| at.saturating_sub(1)..(at + 2).min(side);
    (0..blocks.len()).map(move |at| {
        let rows = around(at / width, height).map(|row| &blocks[row * width..][around(at % width, width)]);
        rows.flatten().copied().fold(0.0, f32::max)
    })
}

/// The squared discrete Laplacian of each pixel; 0 at the edges.
fn roughness(plane: &[f32], width: usize) -> Vec<f32> {
    let mut rough = vec![0.0; plane.len()];
    for (row, out) in rough.chunks_exact_mut(width).enumerate().take(plane.len() / width - 1).skip(1) {
        let [above, here, below] = [row - 1, row, row + 1].map(|row| &plane[row * width..][..width]);
        for x in 1..width - 1 {
            out[x] = (here[x] - (here[x - 1] + here[x + 1] + above[x] + below[x]) / 4.0).powi(2);
        }
    }
    rough
}

/// How far edges run the same way as their neighbours: near 1 for sweeping curves, low for dust.
/// This is the coherence of the structure tensor. Then how far they run across, -1 to 1.
fn flow(light: &[f32]) -> [f32; 2] {
    const BLOCK: usize = 6;
    let mut tensors = Vec::with_capacity(WIDTH / BLOCK * (HEIGHT / BLOCK));
    for top in (0..HEIGHT).step_by(BLOCK) {
        let mut columns = [[0.0f32; WIDTH]; 3];
        for y in top..(top + BLOCK).min(HEIGHT - 1) {
            let [here, below] = [y, y + 1].map(|row| &light[row * WIDTH..][..WIDTH]);
            for x in 0..WIDTH - 1 {
                let (u, v) = (below[x + 1] - here[x], below[x] - here[x + 1]);
                columns[0][x] += u * u - v * v;
                columns[1][x] += 2.0 * u * v;
                columns[2][x] += u * u + v * v;
            }
        }
        let block =
            |left: usize| columns.each_ref().map(|part| sum(part[left..left + BLOCK].iter().copied()));
        tensors.extend((0..WIDTH).step_by(BLOCK).map(block));
    }
    let aligned = sum(tensors.iter().map(|[a, b, all]| (a * a + b * b).sqrt() / (all.sqrt() + 1e-6)));
    let across = sum(tensors.iter().map(|[_, b, all]| b / (all.sqrt() + 1e-6)));
    let all = sum(tensors.iter().map(|tensor| tensor[2].sqrt())) + 1e-6;
    [aligned / all, across / all]
}

/// The skew of each pixel's difference from its neighbours, -1 to 1, in the half-size picture.
fn wiriness(plane: &[f32]) -> f32 {
    const ROW: usize = WIDTH / 2;
    let inner = (1..HEIGHT / 2 - 1).flat_map(|y| (1..ROW - 1).map(move |x| y * ROW + x));
    let peaks =
        inner.map(|at| 4.0 * plane[at] - plane[at - 1] - plane[at + 1] - plane[at - ROW] - plane[at + ROW]);
    let [signed, all] =
        peaks.fold([0.0, 1e-6], |[signed, all], peak| [signed + peak * peak.abs(), all + peak * peak]);
    signed / all
}

/// Blurs and downsamples by 2, so that noise and small shifts change the descriptor little.
fn softened(blocks: &[f32]) -> Vec<f32> {
    const TAPS: [f32; 6] = [0.06, 0.17, 0.27, 0.27, 0.17, 0.06];
    let [width, height] = BLOCKS;
    let taps = |at: usize, side: usize| {
        (0..6).map(move |tap| (TAPS[tap], (2 * at + tap).saturating_sub(2).min(side - 1)))
    };
    let cell = |x, y| {
        sum(taps(y, height).map(|(down, row)| {
            down * sum(taps(x, width).map(|(across, column)| across * blocks[row * width + column]))
        }))
    };
    (0..height / 2).flat_map(|y| (0..width / 2).map(move |x| cell(x, y))).collect()
}

/// The chroma towards each hue, relative to the `total` lightness; the other traits are 0.
fn hues(red: &[f32], yellow: &[f32], total: f32) -> Traits {
    // Unlike `f32::max`, these need not look for what is not a number.
    let (max, min) = (|a: f32, b: f32| if a > b { a } else { b }, |a: f32, b: f32| if a < b { a } else { b });
    let sums = red.iter().zip(yellow).fold([0.0; 6], |sums, (&red, &yellow)| {
        // Back to sRGB, less an amount of grey that the differences do not need.
        let [r, g, b] = [red * (1.0 / 1.74), red * (-1.0 / 1.74), -yellow];
        let parts =
            [r - max(g, b), min(r, g) - b, g - max(r, b), min(g, b) - r, b - max(r, g), min(r, b) - g];
        std::array::from_fn(|hue| sums[hue] + max(parts[hue], 0.0))
    });
    let [reds, yellows, greens, cyans, blues, magentas] = sums.map(|sum| sum / total);
    Traits { reds, yellows, greens, cyans, blues, magentas, ..Traits::default() }
}

fn heart(blocks: &[f32]) -> f32 {
    let thirds = shrink(blocks, BLOCKS[0], 3);
    let middle = [19, 20, 27, 28].map(|cell| thirds[cell]);
    sum(middle.into_iter()) / 4.0 / (sum(thirds.iter().copied()) / thirds.len() as f32 + 1e-3)
}

/// The lightness outside an ellipse that nearly touches the picture's edges, relative to the whole.
fn rim(blocks: &[f32]) -> f32 {
    let from_middle = |place: usize, axis: usize| (2 * place + 1) as f32 / BLOCKS[axis] as f32 - 1.0;
    let is_outer =
        |at: &usize| from_middle(at % BLOCKS[0], 0).powi(2) + from_middle(at / BLOCKS[0], 1).powi(2) > 0.7;
    let [light, count] = (0..blocks.len())
        .filter(is_outer)
        .fold([0.0; 2], |[light, count], at| [light + blocks[at], count + 1.0]);
    light / count / (total_of(blocks, |value| value) / blocks.len() as f32 + 1e-3)
}

/// The share of the light that a mirror down the middle leaves in place, in the half-size picture.
fn upright(plane: &[f32]) -> f32 {
    let kept = |row: &[f32]| sum(row.iter().zip(row.iter().rev()).map(|(a, b)| if a < b { *a } else { *b }));
    sum(plane.chunks_exact(WIDTH / 2).map(kept)) / (total_of(plane, |value| value) + 1e-3)
}

const BLOCKS: [usize; 2] = [WIDTH / 4, HEIGHT / 4];

/// How much of the picture's variance is left after averaging the blocks that share a `class`.
fn explained(blocks: &[f32], class: impl Fn(usize, usize) -> usize) -> f32 {
    let mean = sum(blocks.iter().copied()) / blocks.len() as f32;
    let mut classes = vec![[0.0f32; 2]; blocks.len()];
    for (block, value) in blocks.iter().enumerate() {
        let class = &mut classes[class(block % BLOCKS[0], block / BLOCKS[0])];
        *class = [class[0] + value - mean, class[1] + 1.0];
    }
    let kept = sum(classes.iter().map(|[total, count]| total * total / count.max(1.0)));
    kept / (sum(blocks.iter().map(|value| (value - mean).powi(2))) + 1e-6)
}

/// The best of left-right, top-bottom and half-turn symmetry, 0 to 1.
fn mirror(blocks: &[f32]) -> f32 {
    let [width, height] = BLOCKS;
    let best = [[true, false], [false, true], [true, true]].map(|[across, down]| {
        explained(blocks, |x, y| {
            let twin = if down { height - 1 - y } else { y } * width + if across { width - 1 - x } else { x };
            twin.min(y * width + x)
        })
    });
    // Averaging unrelated pairs keeps half of the variance.
    (2.0 * best.into_iter().fold(0.0, f32::max) - 1.0).max(0.0)
}

/// How far lightness depends only on the distance from the middle, 0 to 1.
fn radial(blocks: &[f32]) -> f32 {
    let from_middle = |place: usize, axis: usize| place as f32 + 0.5 - BLOCKS[axis] as f32 / 2.0;
    explained(blocks, |x, y| (from_middle(x, 0).powi(2) + from_middle(y, 1).powi(2)).sqrt() as usize)
}
