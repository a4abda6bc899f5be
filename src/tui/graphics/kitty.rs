//! kitty's graphics protocol (<https://sw.kovidgoyal.net/kitty/graphics-protocol/>), with plain
//! placements, which every version has.

use std::io::{self, Write};
use std::sync::LazyLock;
use std::sync::atomic::{AtomicU32, Ordering};

use base64::prelude::{BASE64_STANDARD, Engine};
use flate2::{Compression, write::ZlibEncoder};
use image::RgbImage;
use ratatui::layout::Size;

/// The most data that one command may carry.
const CHUNK: usize = 4096;

/// A picture that the terminal keeps under a number until it is freed.
pub struct Upload {
    pub number: u32,
    pub commands: String,
}

impl Upload {
    pub fn new(picture: &RgbImage) -> io::Result<Self> {
        // A number used again would replace a picture that an earlier run left in the scrollback.
        static NEXT: LazyLock<AtomicU32> = LazyLock::new(|| rand::random_range(1 << 24..1 << 30).into());
        let number = NEXT.fetch_add(1, Ordering::Relaxed);
        let mut packer = ZlibEncoder::new(Vec::new(), Compression::fast());
        packer.write_all(picture.as_raw())?;
        let data = BASE64_STANDARD.encode(packer.finish()?);

        let (width, height) = picture.dimensions();
        let mut keys = format!("a=t,i={number},f=24,o=z,s={width},v={height},");
        let mut commands = String::new();
        for start in (0..data.len()).step_by(CHUNK) {
            let end = data.len().min(start + CHUNK);
            let more = u8::from(end < data.len());
            commands +=
                &format!("\x1b_G{}q=2,m={more};{}\x1b\\", std::mem::take(&mut keys), &data[start..end]);
        }
        Ok(Self { number, commands })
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
        let commands = Upload::new(&picture).unwrap().commands;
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
