//! Pictures as files. A PNG carries its genome, and so opens wherever a genome file does.

mod bands;
mod carried;
mod png;
mod quantise;
mod read;
mod sheet;
#[cfg(test)]
mod tests;

use std::io::{self, Seek, Write};
use std::path::Path;

use ::palette::Srgb;
use image::codecs::jpeg::JpegEncoder;
use image::{DynamicImage, ImageFormat};
use rayon::prelude::*;

pub use carried::{JPEG_START, PNG_START, carried_genome, commented_genome};
pub use quantise::{Indexed, quantise};
pub use read::{on_black, parse_picture};
pub use sheet::contact_sheet;

use super::{WriteError, disk};
use crate::genome::Genome;
use crate::render::Picture;

const JPEG_QUALITY: u8 = 92;

/// Sizes that have names. A4 is upright, at 300 pixels an inch.
pub const PICTURE_SIZES: [(&str, [u32; 2]); 6] = [
    ("1080p", [1920, 1080]),
    ("1440p", [2560, 1440]),
    ("4k", [3840, 2160]),
    ("phone", [1080, 2340]),
    ("square", [2048, 2048]),
    ("a4", [2480, 3508]),
];

/// A format that pictures are written in.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum PictureFormat {
    Png,
    Jpeg,
    Exr,
}

impl PictureFormat {
    /// By its extension.
    pub fn of(path: &Path) -> Option<Self> {
        match disk::extension(path).as_str() {
            "png" => Some(Self::Png),
            "jpg" | "jpeg" => Some(Self::Jpeg),
            "exr" => Some(Self::Exr),
            _ => None,
        }
    }
}

/// Writes PNG, JPEG or OpenEXR, as the extension says, keeping as much of the picture's depth and
/// transparency as the format holds. A PNG also gets the genome.
pub fn write_picture(path: &Path, picture: &Picture, genome: Option<&Genome>) -> Result<(), WriteError> {
    let format = PictureFormat::of(path)
        .ok_or_else(|| WriteError::refused(path, "pictures are written as .png, .jpg or .exr"))?;
    let image = picture.image();
    disk::write_with(path, |file| match format {
        PictureFormat::Png => self::png::write(file, image, genome),
        PictureFormat::Jpeg => write_jpeg(file, image),
        PictureFormat::Exr => write_exr(file, image),
    })
}

pub(super) fn write_jpeg(file: &mut impl Write, image: &DynamicImage) -> io::Result<()> {
    image.write_with_encoder(JpegEncoder::new_with_quality(file, JPEG_QUALITY)).map_err(io::Error::other)
}

/// OpenEXR holds linear light, already multiplied by alpha. The tone mapper lays a flame over its
/// background in sRGB, so multiplying there too makes this, over black, the opaque picture.
fn write_exr(file: &mut (impl Write + Seek), image: &DynamicImage) -> io::Result<()> {
    let to_light = |pixel: &mut [f32]| {
        let alpha = *pixel.get(3).unwrap_or(&1.0);
        let light = (Srgb::new(pixel[0], pixel[1], pixel[2]) * alpha).into_linear::<f32>();
        pixel[..3].copy_from_slice(&[light.red, light.green, light.blue]);
    };
    let written = if image.color().has_alpha() {
        let mut light = image.to_rgba32f();
        light.par_chunks_exact_mut(4).for_each(to_light);
        light.write_to(file, ImageFormat::OpenExr)
    } else {
        let mut light = image.to_rgb32f();
        light.par_chunks_exact_mut(3).for_each(to_light);
        light.write_to(file, ImageFormat::OpenExr)
    };
    written.map_err(io::Error::other)
}
