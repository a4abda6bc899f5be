//! PNG files, with the genome in a text chunk.

use std::io::{self, Write};

use image::DynamicImage;
use png::text_metadata::ITXtChunk;
use png::{BitDepth, ColorType, SrgbRenderingIntent};

use super::bands::{Rows, compress};
use super::carried::OUR_KEY;
use crate::format::to_ron;
use crate::genome::Genome;

pub fn write(file: &mut impl Write, image: &DynamicImage, genome: Option<&Genome>) -> io::Result<()> {
    let (colour, depth) = match image {
        DynamicImage::ImageRgb8(_) => (ColorType::Rgb, BitDepth::Eight),
        DynamicImage::ImageRgba8(_) => (ColorType::Rgba, BitDepth::Eight),
        DynamicImage::ImageRgb16(_) => (ColorType::Rgb, BitDepth::Sixteen),
        DynamicImage::ImageRgba16(_) => (ColorType::Rgba, BitDepth::Sixteen),
        _ if image.color().has_alpha() => return write(file, &image.to_rgba16().into(), genome),
        _ => return write(file, &image.to_rgb16().into(), genome),
    };
    let mut encoder = png::Encoder::new(file, image.width(), image.height());
    encoder.set_color(colour);
    encoder.set_depth(depth);
    encoder.set_source_srgb(SrgbRenderingIntent::Perceptual);
    let mut writer = encoder.write_header()?;
    if let Some(genome) = genome {
        writer.write_text_chunk(&ITXtChunk::new(OUR_KEY, to_ron(genome)))?;
    }
    let pixel = usize::from(image.color().bytes_per_pixel());
    let rows = Rows {
        bytes: image.as_bytes(),
        length: image.width() as usize * pixel,
        pixel,
        swap: depth == BitDepth::Sixteen && cfg!(target_endian = "little"),
    };
    compress(&rows, |data| Ok(writer.write_chunk(png::chunk::IDAT, data)?))?;
    Ok(writer.finish()?)
}
