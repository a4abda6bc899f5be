//! kitty's graphics protocol (<https://sw.kovidgoyal.net/kitty/graphics-protocol/>), with plain
//! placements, which every version has.

use std::io::{self, Write};
use std::sync::LazyLock;

use base64::prelude::{BASE64_STANDARD, Engine};
use flate2::{Compression, write::ZlibEncoder};
use image::RgbImage;
use ratatui::layout::Size;

/// The most data that one command may carry.
const CHUNK: usize = 4096;

/// The numbers that this run may give its pictures. Another run's numbers would replace the pictures
/// that it left in the scrollback.
pub fn numbers() -> std::ops::RangeFrom<u32> {
    static FIRST: LazyLock<u32> = LazyLock::new(|| rand::random_range(1 << 24..1 << 30));
    *FIRST..
}

/// A picture for the terminal to keep under a number, until it is freed.
pub struct Upload {
    keys: String,
    data: String,
}

impl Upload {
    pub fn new(picture: &RgbImage, compress: bool) -> io::Result<Self> {
        let (width, height) = picture.dimensions();
        let (compression, data) = if compress {
            let mut packer = ZlibEncoder::new(Vec::new(), Compression::fast());
            packer.write_all(picture.as_raw())?;
            (",o=z", BASE64_STANDARD.encode(packer.finish()?))
        } else {
            ("", BASE64_STANDARD.encode(picture.as_raw()))
        };
        Ok(Self { keys: format!("f=24{compression},s={width},v={height}"), data })
    }

    pub fn commands(&self, number: u32) -> String {
        let (mut keys, mut commands) = (format!("a=t,i={number},{},", self.keys), String::new());
        for start in (0..self.data.len()).step_by(CHUNK) {
            let end = self.data.len().min(start + CHUNK);
            let more = if end < self.data.len() { "1;" } else { "0;" };
            commands.extend([
                "\x1b_G",
                &std::mem::take(&mut keys),
                "q=2,m=",
                more,
                &self.data[start..end],
                "\x1b\\",
            ]);
        }
        commands
    }
}

/// Shows a picture at the cursor, scaled to `cells`.
pub fn place(number: u32, cells: Size) -> String {
    format!("\x1b_Ga=p,i={number},p=1,c={},r={},C=1,q=2\x1b\\", cells.width, cells.height)
}

/// Takes a picture off the screen and out of the terminal's memory.
pub fn free(number: u32) -> String {
    format!("\x1b_Ga=d,d=I,i={number},q=2\x1b\\")
}

#[cfg(test)]
mod tests {
    use std::io::Read;

    use super::*;

    #[test]
    fn the_chunks_join_up_into_the_pixels() {
        let picture =
            RgbImage::from_fn(90, 70, |x, y| image::Rgb([x * y, x * x + y, x ^ y].map(|v| v as u8)));
        let commands = Upload::new(&picture, true).unwrap().commands(1);
        let chunks: Vec<_> =
            commands.split_terminator("\x1b\\").map(|it| it.split_once(';').unwrap()).collect();
        let ((last, _), rest) = chunks.split_last().unwrap();
        assert!(chunks[0].0.contains("s=90,v=70") && last.ends_with("m=0"));
        assert!(rest.iter().all(|(keys, data)| keys.ends_with("m=1") && data.len() == 4096));

        let packed = BASE64_STANDARD.decode(chunks.iter().map(|chunk| chunk.1).collect::<String>()).unwrap();
        let mut pixels = Vec::new();
        flate2::read::ZlibDecoder::new(&packed[..]).read_to_end(&mut pixels).unwrap();
        assert_eq!(&pixels, picture.as_raw());
    }
}
