//! Takes the grain out of a finished picture, where it can be told from detail.
//!
//! The picture is compared with itself at an earlier time. Their difference is an instance of the noise, with
//! the right strength at each place. Overlapping patches are then Wiener filtered in the DCT domain. The filter
//! vanishes with the noise, so the picture converges to the same one.

mod dct;
mod plane;
mod shrink;

use image::{DynamicImage, Primitive};
use rayon::prelude::*;

use dct::SIDE;
use plane::Plane;
use shrink::{Shrinker, Spectrum};

use crate::simd::{InstructionSet, Lane, Mode, WithMode};

/// With fewer samples a pixel, denoising takes about as long as sampling.
pub const MIN_QUALITY: f64 = 40.0;
/// Rows that a band reads beyond each of its ends.
const MARGIN: usize = SIDE;
const MAX_BAND: usize = 48;
/// The spectrum is measured on this many rows of patches.
const SPECTRUM_ROWS: usize = 12;
/// An orthonormal basis of brightness and two colour differences, which have much less detail.
const BASIS: [[f32; 3]; 3] = [
    [0.577_350_26, 0.577_350_26, 0.577_350_26],
    [std::f32::consts::FRAC_1_SQRT_2, 0.0, -std::f32::consts::FRAC_1_SQRT_2],
    [0.408_248_3, -0.816_496_6, 0.408_248_3],
];

/// What the squared change in a picture is multiplied by to give its variance, when its samples have grown
/// from `earlier` to `now`. `None` if they have grown too little to tell.
pub fn variance_scale(earlier: u64, now: u64) -> Option<f64> {
    Some(earlier as f64 / (now as f64 - earlier as f64)).filter(|&scale| scale > 0.0 && scale <= 5.0)
}

/// About how many bytes one thread needs.
pub fn working_bytes(width: usize) -> usize {
    10 * (MAX_BAND + 2 * MARGIN) * (width + 18 * SIDE) * size_of::<f32>()
}

/// The pictures have one size and type. `scale` is from [`variance_scale`].
pub fn denoise(picture: &DynamicImage, earlier: &DynamicImage, scale: f64) -> DynamicImage {
    use DynamicImage::*;
    let mut result = picture.clone();
    let shape = [picture.width() as usize, picture.height() as usize, picture.color().channel_count().into()];
    match (picture, earlier, &mut result) {
        (ImageRgb8(now), ImageRgb8(then), ImageRgb8(out)) => run(now, then, out, shape, scale),
        (ImageRgba8(now), ImageRgba8(then), ImageRgba8(out)) => run(now, then, out, shape, scale),
        (ImageRgb16(now), ImageRgb16(then), ImageRgb16(out)) => run(now, then, out, shape, scale),
        (ImageRgba16(now), ImageRgba16(then), ImageRgba16(out)) => run(now, then, out, shape, scale),
        (ImageRgb32F(now), ImageRgb32F(then), ImageRgb32F(out)) => run(now, then, out, shape, scale),
        (ImageRgba32F(now), ImageRgba32F(then), ImageRgba32F(out)) => run(now, then, out, shape, scale),
        _ => unreachable!("both are canvases of one type"),
    }
    result
}

trait Level: Primitive + Into<f32> + Send + Sync {
    /// Takes a new value, from 0 to 1.
    fn set(&mut self, share: f32);
}

impl Level for u8 {
    fn set(&mut self, share: f32) {
        *self = (share * 255.0 + 0.5) as Self;
    }
}

impl Level for u16 {
    fn set(&mut self, share: f32) {
        *self = (share * 65535.0 + 0.5) as Self;
    }
}

impl Level for f32 {
    fn set(&mut self, share: f32) {
        // An unclipped highlight stays as it is. It has many samples, and so little noise.
        if *self <= 1.0 {
            *self = share.clamp(0.0, 1.0);
        }
    }
}

fn run<T: Level>(now: &[T], then: &[T], out: &mut [T], [width, height, channels]: [usize; 3], scale: f64) {
    let read = |earlier: bool, y: usize, pixels: &mut [[f32; 4]]| {
        let row = &(if earlier { then } else { now })[y * width * channels..][..width * channels];
        let unit = 1.0 / T::DEFAULT_MAX_VALUE.into();
        for (pixel, levels) in pixels.iter_mut().zip(row.chunks_exact(channels)) {
            // Colours are premultiplied, since those of a faint pixel are mostly noise.
            let alpha = levels.get(3).map_or(1.0, |&alpha| alpha.into() * unit);
            let [red, green, blue] =
                [levels[0], levels[1], levels[2]].map(|level| level.into() * unit * alpha);
            let [a, b, c] = BASIS.map(|axis| axis[0] * red + axis[1] * green + axis[2] * blue);
            *pixel = [a, b, c, alpha];
        }
    };
    let pair = Pair { read: &read, size: [width, height], channels, scale };
    let spectrum = InstructionSet::current().single(&pair);
    let threads = rayon::current_num_threads();
    let rows = height.div_ceil(height.div_ceil(MAX_BAND).next_multiple_of(threads)).max(2 * MARGIN);
    out.par_chunks_mut(rows * width * channels).enumerate().for_each(|(band, out)| {
        let (top, rows) = (band * rows, out.len() / (width * channels));
        let mut lines = out.chunks_exact_mut(width * channels);
        let write = &mut |pixels: &[[f32; 4]]| {
            for (levels, &[a, b, c, alpha]) in
                lines.next().unwrap_or_default().chunks_exact_mut(channels).zip(pixels)
            {
                let alpha = if channels == 4 { alpha.clamp(0.0, 1.0) } else { 1.0 };
                let gain = if alpha > 1e-5 { 1.0 / alpha } else { 0.0 };
                let [red, green, blue] =
                    [0, 1, 2].map(|at| (BASIS[0][at] * a + BASIS[1][at] * b + BASIS[2][at] * c) * gain);
                levels.iter_mut().zip([red, green, blue, alpha]).for_each(|(level, share)| level.set(share));
            }
        };
        InstructionSet::current().single(Band { pair: &pair, spectrum: &spectrum, top, rows, write });
    });
}

/// Reads a row of the picture, or if the first argument is true, of the earlier one.
type ReadRow<'a> = dyn Fn(bool, usize, &mut [[f32; 4]]) + Sync + 'a;

/// The picture and the earlier one, whatever their type.
struct Pair<'a> {
    read: &'a ReadRow<'a>,
    size: [usize; 2],
    channels: usize,
    scale: f64,
}

impl Pair<'_> {
    /// For each channel, these rows of the picture and of the noise. Beyond its edges the picture is mirrored.
    fn planes<M: Mode>(&self, rows: &[isize]) -> Vec<[Plane<M>; 2]> {
        let mirrored = |at: isize, side: usize| {
            let at = at.rem_euclid(2 * side as isize) as usize;
            at.min(2 * side - 1 - at)
        };
        let [width, height] = self.size;
        let mut planes =
            Vec::from_iter((0..self.channels).map(|_| [(); 2].map(|()| Plane::new(width, rows.len()))));
        let len = planes[0][0].row_len();
        let mut columns = vec![0; len];
        (0..len).for_each(|x| columns[planes[0][0].offset(x)] = mirrored(x as isize - SIDE as isize, width));
        let [mut now, mut then] = [(); 2].map(|()| vec![[0.0; 4]; width]);
        for (row, &y) in rows.iter().enumerate() {
            (self.read)(false, mirrored(y, height), &mut now);
            (self.read)(true, mirrored(y, height), &mut then);
            for (channel, [noisy, noise]) in planes.iter_mut().enumerate() {
                let values = noisy.values[row * len..].iter_mut().zip(&mut noise.values[row * len..]);
                for ((noisy, noise), &x) in values.zip(&columns) {
                    let (now, then) = (now[x][channel % 4], then[x][channel % 4]);
                    (*noisy, *noise) = (Lane::from_f32(now), Lane::from_f32(then - now));
                }
            }
        }
        planes
    }
}

impl WithMode for &Pair<'_> {
    type Output = Spectrum;

    fn with<M: Mode>(self, mode: M) -> Spectrum {
        let tops = (0..SPECTRUM_ROWS).map(|part| (part * self.size[1] / SPECTRUM_ROWS) as isize);
        let rows: Vec<_> = tops.flat_map(|top| top..top + SIDE as isize).collect();
        shrink::spectrum(mode, &Pair { channels: 1, ..*self }.planes::<M>(&rows)[0][1])
    }
}

struct Band<'a> {
    pair: &'a Pair<'a>,
    spectrum: &'a Spectrum,
    top: usize,
    rows: usize,
    /// Takes each row in turn.
    write: &'a mut dyn FnMut(&[[f32; 4]]),
}

impl WithMode for Band<'_> {
    type Output = ();

    fn with<M: Mode>(self, mode: M) {
        let Self { pair, spectrum, top, rows, write } = self;
        let all_rows: Vec<_> = (top..top + rows + 2 * MARGIN).map(|y| y as isize - MARGIN as isize).collect();
        let [mut result, mut weights] = [(); 2].map(|()| Plane::new(pair.size[0], all_rows.len()));
        let clean = |[mut noisy, noise]: [Plane<M>; 2]| {
            Shrinker { mode, noisy: &noisy, noise: &noise, scale: pair.scale, spectrum, first_row: top }
                .shrink(&mut result, &mut weights);
            // The next channel's result takes this one's memory.
            std::mem::swap(&mut noisy, &mut result);
            noisy
        };
        let planes: Vec<_> = pair.planes(&all_rows).into_iter().map(clean).collect();
        let mut pixels = vec![[0.0; 4]; pair.size[0]];
        for row in MARGIN..MARGIN + rows {
            for (channel, plane) in planes.iter().enumerate() {
                let values = &plane.values[row * plane.row_len()..];
                for (x, pixel) in pixels.iter_mut().enumerate() {
                    pixel[channel % 4] = values[plane.offset(x + SIDE)].to_f32();
                }
            }
            write(&pixels);
        }
    }
}
