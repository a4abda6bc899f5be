//! The picture's pixels, in the type that was asked for.

use std::ops::Range;

use image::{ColorType, DynamicImage};

use super::row::Row;
use super::tone_map::WHITE;
use crate::genome::Genome;
use crate::render::{Depth, RenderOptions};
use crate::simd::{Lane, Mode, vectorised};

/// Where an unclipped picture clips all the same, so that its linear light stays finite.
const MAX_LEVEL: f64 = 1e6;

pub struct Canvas {
    image: DynamicImage,
    ceiling: f64,
}

/// Some of a canvas's pixels.
pub struct PixelRows<'a> {
    bytes: &'a mut [u8],
    colour: ColorType,
    ceiling: f64,
}

fn colour_type(options: &RenderOptions) -> ColorType {
    match (options.depth, options.transparent) {
        (Depth::Eight, false) => ColorType::Rgb8,
        (Depth::Eight, true) => ColorType::Rgba8,
        (Depth::Sixteen, false) => ColorType::Rgb16,
        (Depth::Sixteen, true) => ColorType::Rgba16,
        (Depth::Float, false) => ColorType::Rgb32F,
        (Depth::Float, true) => ColorType::Rgba32F,
    }
}

impl Canvas {
    pub fn bytes(genome: &Genome, options: &RenderOptions) -> u64 {
        genome.camera.pixels() * u64::from(colour_type(options).bytes_per_pixel())
    }

    pub fn new(genome: &Genome, options: &RenderOptions) -> Self {
        let [width, height] = genome.camera.size;
        let ceiling = if options.unclipped && options.depth == Depth::Float { MAX_LEVEL } else { WHITE };
        Self { image: DynamicImage::new(width, height, colour_type(options)), ceiling }
    }

    pub fn rows(&mut self, rows: &Range<usize>) -> PixelRows<'_> {
        let colour = self.image.color();
        let stride = self.image.width() as usize * usize::from(colour.bytes_per_pixel());
        let bytes: &mut [u8] = match &mut self.image {
            DynamicImage::ImageRgb8(image) => image,
            DynamicImage::ImageRgba8(image) => image,
            DynamicImage::ImageRgb16(image) => bytemuck::cast_slice_mut(image),
            DynamicImage::ImageRgba16(image) => bytemuck::cast_slice_mut(image),
            DynamicImage::ImageRgb32F(image) => bytemuck::cast_slice_mut(image),
            DynamicImage::ImageRgba32F(image) => bytemuck::cast_slice_mut(image),
            _ => unreachable!("a canvas is made in one of these types"),
        };
        PixelRows { bytes: &mut bytes[rows.start * stride..rows.end * stride], colour, ceiling: self.ceiling }
    }

    pub fn into_image(self) -> DynamicImage {
        self.image
    }
}

impl PixelRows<'_> {
    pub fn has_alpha(&self) -> bool {
        self.colour.has_alpha()
    }

    /// The highest level that a colour may have.
    pub fn ceiling(&self) -> f64 {
        self.ceiling
    }

    pub fn split_off(&mut self, pixels: usize) -> Self {
        let len = pixels * usize::from(self.colour.bytes_per_pixel());
        Self { bytes: self.bytes.split_off_mut(..len).unwrap_or_default(), ..*self }
    }

    /// `row` has white at 255/256, so that dropping the fraction gives flam3's bytes.
    pub fn write<M: Mode>(&mut self, mode: M, row: &Row<M>) {
        #[inline(always)]
        fn byte<M: Mode>(value: Lane<M>) -> u8 {
            (value * 256.0).floor().to_index() as u8
        }

        #[inline(always)]
        fn word<M: Mode>(value: Lane<M>) -> u16 {
            (value * (256.0 * 257.0)).min(65535.0).to_index() as u16
        }
        let (bytes, ceiling) = (&mut *self.bytes, self.ceiling);
        let float = |value: Lane<M>| (value * (1.0 / WHITE)).min(ceiling / WHITE).to_f32();
        match self.colour {
            ColorType::Rgb8 => pack::<M, _, 3>(mode, row, ceiling, bytes, byte),
            ColorType::Rgba8 => pack::<M, _, 4>(mode, row, ceiling, bytes, byte),
            ColorType::Rgb16 => pack::<M, _, 3>(mode, row, ceiling, bytemuck::cast_slice_mut(bytes), word),
            ColorType::Rgba16 => pack::<M, _, 4>(mode, row, ceiling, bytemuck::cast_slice_mut(bytes), word),
            ColorType::Rgb32F => pack::<M, _, 3>(mode, row, ceiling, bytemuck::cast_slice_mut(bytes), float),
            _ => pack::<M, _, 4>(mode, row, ceiling, bytemuck::cast_slice_mut(bytes), float),
        }
    }
}

fn pack<M: Mode, T, const CHANNELS: usize>(
    mode: M,
    row: &Row<M>,
    ceiling: f64,
    samples: &mut [T],
    convert: impl Fn(Lane<M>) -> T,
) {
    vectorised!(mode, {
        let pixels = &mut samples.as_chunks_mut::<CHANNELS>().0[..row.width];
        let planes = [row.values(0), row.values(1), row.values(2), row.values(3)];
        for x in 0..pixels.len() {
            for channel in 0..CHANNELS {
                pixels[x][channel] = convert(planes[channel][x].max(0.0).min(ceiling));
            }
        }
    });
}
