//! The genomes that pictures carry: in a PNG's text chunks, or a JPEG's comments. No pixel is decoded.

use std::io::{BufRead, Seek};

use png::Info;

use crate::format::ReadError;

pub const PNG_START: &[u8] = b"\x89PNG";
pub const JPEG_START: &[u8] = b"\xff\xd8\xff";
pub const OUR_KEY: &str = "flamebreed_genome";
/// Ours, flam3's and Fractorium's. Under any other key, the text must show that it is a flame.
const KEYS: [&str; 3] = [OUR_KEY, "flam3_genome", "ember_genome"];
const MAX_TEXT_BYTES: usize = 64 << 20;
/// With [`MAX_TEXT_BYTES`], this bounds what a picture can make us decompress.
const MAX_CHUNKS: usize = 64;

fn shows_a_flame(text: &[u8]) -> bool {
    let marks: [&[u8]; 4] = [b"<xform", b"&lt;xform", b"xforms:", b"\"xforms\""];
    marks.iter().any(|mark| text.windows(mark.len()).any(|window| window == *mark))
}

/// The text of the genome in a PNG.
pub fn carried_genome(source: impl BufRead + Seek) -> Result<Vec<u8>, ReadError> {
    let damaged = |error| ReadError::new(format!("the PNG is damaged or cut off: {error}"));
    let mut reader = png::Decoder::new(source).read_info().map_err(damaged)?;
    let mut text = find(reader.info());
    if text.is_none() {
        // Picture editors may move text to the end.
        reader.finish().map_err(damaged)?;
        text = find(reader.info());
    }
    let none = "this PNG carries no genome; only those that a flame program wrote of one flame do";
    text.ok_or_else(|| ReadError::new(none))?.map_err(damaged)
}

type Text = Result<Vec<u8>, png::DecodingError>;

fn find(info: &Info) -> Option<Text> {
    let known =
        KEYS.iter().find_map(|key| texts(info, move |keyword| keyword == *key, MAX_TEXT_BYTES).next());
    known.or_else(|| {
        let others = texts(info, |_| true, MAX_TEXT_BYTES / MAX_CHUNKS).take(MAX_CHUNKS);
        others.flatten().find(|text| shows_a_flame(text)).map(Ok)
    })
}

/// The texts whose keys are `wanted`, each decompressed when it is reached, to at most `max` bytes.
fn texts<'a>(
    info: &'a Info,
    wanted: impl Fn(&str) -> bool + Copy + 'a,
    max: usize,
) -> impl Iterator<Item = Text> {
    // These chunks are Latin-1 in name only: programs put UTF-8 in them.
    let bytes = |latin1: &str| latin1.chars().map(|c| c as u8).collect();
    let utf8 =
        info.utf8_text.iter().filter(move |chunk| wanted(&chunk.keyword)).cloned().map(move |mut chunk| {
            chunk.decompress_text_with_limit(max)?;
            Ok(chunk.get_text()?.into_bytes())
        });
    let compressed = info.compressed_latin1_text.iter().filter(move |chunk| wanted(&chunk.keyword));
    let compressed = compressed.cloned().map(move |mut chunk| {
        chunk.decompress_text_with_limit(max)?;
        Ok(bytes(&chunk.get_text()?))
    });
    let plain = info.uncompressed_latin1_text.iter().filter(move |chunk| wanted(&chunk.keyword));
    utf8.chain(compressed).chain(plain.map(move |chunk| Ok(bytes(&chunk.text))))
}

/// The comments of a JPEG, if they hold a genome. They are joined, since one holds at most 64 KiB.
pub fn commented_genome(jpeg: &[u8]) -> Result<Vec<u8>, ReadError> {
    // ITU-T T.81, annex B: each segment is 0xff, a marker, and a length that counts itself.
    const COMMENT: u8 = 0xfe;
    const START_OF_SCAN: u8 = 0xda;
    let (mut rest, mut comments) = (jpeg.get(2..).unwrap_or_default(), Vec::new());
    while let [0xff, marker, high, low, ..] = *rest {
        let length = usize::from(u16::from_be_bytes([high, low]));
        match marker {
            START_OF_SCAN => break,
            0xff => rest = &rest[1..],
            _ => {
                let (segment, after) = rest.split_at(rest.len().min(2 + length.max(2)));
                comments.extend(if marker == COMMENT { &segment[4..] } else { &[] });
                rest = after;
            }
        }
    }
    let none = "this JPEG carries no genome; only those that flam3 or Fractorium wrote do";
    shows_a_flame(&comments).then_some(comments).ok_or_else(|| ReadError::new(none))
}
