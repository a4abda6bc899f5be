//! Reads a picture for its pixels.

use std::io::Cursor;

use image::{DynamicImage, ImageDecoder, ImageReader, ImageResult, Limits};

use crate::format::ReadError;

/// The picture, upright as its Exif data says. `None` if the bytes are in no format of picture.
pub fn parse_picture(bytes: &[u8]) -> Option<Result<DynamicImage, ReadError>> {
    let reader = ImageReader::with_format(Cursor::new(bytes), image::guess_format(bytes).ok()?);
    let decode = || -> ImageResult<DynamicImage> {
        let mut decoder = reader.into_decoder()?;
        Limits::default().reserve(decoder.total_bytes())?;
        let orientation = decoder.orientation()?;
        let mut picture = DynamicImage::from_decoder(decoder)?;
        picture.apply_orientation(orientation);
        Ok(picture)
    };
    let picture = decode().map_err(|error| ReadError::new(format!("the picture cannot be read: {error}")));
    Some(picture.and_then(|picture| match picture.width().min(picture.height()) {
        0 => Err(ReadError::new("the picture has no pixels")),
        _ => Ok(picture),
    }))
}
