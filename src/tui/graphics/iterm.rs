//! iTerm2's inline images, which WezTerm and mintty also show.

use std::io;

use base64::prelude::{BASE64_STANDARD, Engine};
use image::RgbImage;
use image::codecs::jpeg::JpegEncoder;
use ratatui::layout::Size;

/// Paints `picture` at the cursor, scaled to `cells`.
pub fn encode(picture: &RgbImage, cells: Size) -> io::Result<String> {
    // A flame's grain makes a PNG several times as large, and iTerm2 reads slowly.
    let mut file = Vec::new();
    JpegEncoder::new_with_quality(&mut file, 93).encode_image(picture).map_err(io::Error::other)?;
    Ok(format!(
        "\x1b]1337;File=inline=1;size={};width={};height={};preserveAspectRatio=0:{}\x07",
        file.len(),
        cells.width,
        cells.height,
        BASE64_STANDARD.encode(&file)
    ))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_sequence_holds_the_picture_and_its_size_in_cells() {
        let sequence =
            encode(&RgbImage::from_pixel(32, 16, image::Rgb([200, 40, 90])), Size::new(8, 2)).unwrap();
        let (keys, data) = sequence.trim_end_matches('\x07').split_once(':').unwrap();
        let file = BASE64_STANDARD.decode(data).unwrap();
        assert!(keys.contains(&format!("size={};width=8;height=2", file.len())));
        let picture = image::load_from_memory(&file).unwrap().into_rgb8();
        assert_eq!(picture.dimensions(), (32, 16));
        assert!(picture[(5, 5)][0].abs_diff(200) < 4);
    }
}
