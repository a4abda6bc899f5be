//! Reads a picture for its pixels.

use std::io::Cursor;

use image::imageops::Nearest;
use image::{DynamicImage, ImageDecoder, ImageReader, ImageResult, Limits, Rgb, RgbImage, RgbaImage};
use moxcms::{ColorProfile, DataColorSpace, Layout, TransformOptions};

use crate::format::ReadError;

/// Only a picture's colours and broad shapes are used, so no more of it than this is converted.
const MAX_CONVERTED_SIDE: u32 = 512;

/// The picture in sRGB, upright as its Exif data says. `None` if the bytes are in no format of picture.
pub fn parse_picture(bytes: &[u8]) -> Option<Result<DynamicImage, ReadError>> {
    let reader = ImageReader::with_format(Cursor::new(bytes), image::guess_format(bytes).ok()?);
    let decode = || -> ImageResult<DynamicImage> {
        let mut decoder = reader.into_decoder()?;
        Limits::default().reserve(decoder.total_bytes())?;
        let orientation = decoder.orientation()?;
        let profile = decoder.icc_profile().ok().flatten();
        let mut picture = DynamicImage::from_decoder(decoder)?;
        picture.apply_orientation(orientation);
        Ok(profile.and_then(|profile| in_srgb(&picture, &profile)).unwrap_or(picture))
    };
    let picture = decode().map_err(|error| ReadError::new(format!("the picture cannot be read: {error}")));
    Some(picture.and_then(|picture| match picture.width().min(picture.height()) {
        0 => Err(ReadError::new("the picture has no pixels")),
        _ => Ok(picture),
    }))
}

/// `None` if the ICC profile is damaged, or is for inks, which the decoder has already turned into light.
fn in_srgb(picture: &DynamicImage, profile: &[u8]) -> Option<DynamicImage> {
    let profile = ColorProfile::new_from_slice(profile).ok()?;
    let side = picture.width().max(picture.height()).min(MAX_CONVERTED_SIDE);
    let small = picture.resize(side, side, Nearest);
    let (layout, levels) = match profile.color_space {
        DataColorSpace::Rgb => (Layout::Rgba, small.to_rgba8().into_raw()),
        DataColorSpace::Gray => (Layout::GrayAlpha, small.to_luma_alpha8().into_raw()),
        _ => return None,
    };
    let srgb = ColorProfile::new_srgb();
    let transform = profile.create_transform_8bit(layout, &srgb, Layout::Rgba, TransformOptions::default());
    let mut converted = RgbaImage::new(small.width(), small.height());
    transform.ok()?.transform(&levels, &mut converted).ok()?;
    Some(converted.into())
}

/// The picture over a flame's usual background, so that the colours of transparent pixels do not count.
pub fn on_black(picture: DynamicImage) -> DynamicImage {
    if !picture.color().has_alpha() {
        return picture;
    }
    let picture = picture.into_rgba8();
    let pixel = |x, y| {
        let [rgb @ .., alpha] = picture.get_pixel(x, y).0;
        Rgb(rgb.map(|level| (u16::from(level) * u16::from(alpha) / 255) as u8))
    };
    RgbImage::from_fn(picture.width(), picture.height(), pixel).into()
}
