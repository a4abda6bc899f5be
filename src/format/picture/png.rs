//! PNG files, with the genome in a text chunk.

use std::io::{self, BufRead, Seek, Write};

use image::DynamicImage;
use png::text_metadata::ITXtChunk;
use png::{BitDepth, ColorType, Info};

use super::bands::{Rows, compress};
use crate::format::{ReadError, to_ron};
use crate::genome::Genome;

const OUR_KEY: &str = "flamebreed_genome";
const FLAM3_KEY: &str = "flam3_genome";
const MAX_TEXT_BYTES: usize = 64 << 20;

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

/// The text of the genome in a PNG of ours or of flam3's. The pixels are not decoded.
pub fn carried_genome(source: impl BufRead + Seek) -> Result<Vec<u8>, ReadError> {
    let damaged = |error| ReadError::new(format!("the PNG is damaged or cut off: {error}"));
    let mut reader = png::Decoder::new(source).read_info().map_err(damaged)?;
    let mut text = find(reader.info());
    if text.is_none() {
        // Picture editors may move text to the end.
        reader.finish().map_err(damaged)?;
        text = find(reader.info());
    }
    let none = "this PNG carries no genome; only those that flamebreed or flam3 wrote of one flame do";
    text.ok_or_else(|| ReadError::new(none))?.map_err(damaged)
}

fn find(info: &Info) -> Option<Result<Vec<u8>, png::DecodingError>> {
    // These chunks are Latin-1 in name only: programs put UTF-8 in them.
    let bytes = |latin1: &str| latin1.chars().map(|c| c as u8).collect();
    [OUR_KEY, FLAM3_KEY].into_iter().find_map(|key| {
        if let Some(mut chunk) = info.utf8_text.iter().find(|chunk| chunk.keyword == key).cloned() {
            let text = chunk.decompress_text_with_limit(MAX_TEXT_BYTES).and_then(|()| chunk.get_text());
            return Some(text.map(String::into_bytes));
        }
        if let Some(mut chunk) =
            info.compressed_latin1_text.iter().find(|chunk| chunk.keyword == key).cloned()
        {
            let text = chunk.decompress_text_with_limit(MAX_TEXT_BYTES).and_then(|()| chunk.get_text());
            return Some(text.map(|text| bytes(&text)));
        }
        info.uncompressed_latin1_text
            .iter()
            .find(|chunk| chunk.keyword == key)
            .map(|chunk| Ok(bytes(&chunk.text)))
    })
}
