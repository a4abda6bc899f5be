//! A PNG's pixel data, filtered and compressed in bands on every core.
//!
//! A flame's noise has few repeats, so zlib's match search costs much time for little. `fdeflate` uses
//! only Huffman coding and runs of zeros. It writes whole zlib streams (RFC 1950, RFC 1951), so the
//! bands' streams are edited and joined into one.

use std::io;

use rayon::prelude::*;

const BAND_BYTES: usize = 64 << 10;
/// The filter that predicts a byte as the mean of those to its left and above it.
const AVERAGE: u8 = 3;
const ZLIB_HEADER: [u8; 2] = [0x78, 0x01];
const LAST_EMPTY_BLOCK: [u8; 5] = [1, 0, 0, 0xff, 0xff];

pub struct Rows<'a> {
    pub bytes: &'a [u8],
    /// Of a row, in bytes.
    pub length: usize,
    /// Bytes to a pixel.
    pub pixel: usize,
    /// Whether samples are two bytes with the low one first; PNG wants the high one.
    pub swap: bool,
}

struct Band {
    blocks: Vec<u8>,
    checksum: u32,
    /// Before compression.
    length: usize,
}

/// Gives `emit` the zlib stream in pieces. Only a few bands are held at a time.
pub fn compress(rows: &Rows, mut emit: impl FnMut(&[u8]) -> io::Result<()>) -> io::Result<()> {
    let height = rows.bytes.len() / rows.length;
    let band_height = BAND_BYTES.div_ceil(rows.length);
    let tops: Vec<usize> = (0..height).step_by(band_height).collect();
    let mut checksum = 1;
    emit(&ZLIB_HEADER)?;
    let mut ready = Vec::<Band>::new();
    // Each batch is written while the next is compressed.
    for batch in tops.chunks(8 * rayon::current_num_threads()).chain([&[][..]]) {
        let mut next = Ok(Vec::new());
        rayon::in_place_scope(|scope| {
            let bands = batch.par_iter().map(|&top| band(rows, top..height.min(top + band_height)));
            if !batch.is_empty() {
                scope.spawn(|_| next = bands.collect::<io::Result<_>>());
            }
            ready.iter().try_for_each(|band| {
                checksum = joined_adler32(checksum, band.checksum, band.length);
                emit(&band.blocks[ZLIB_HEADER.len()..])
            })
        })?;
        ready = next?;
    }
    emit(&[&LAST_EMPTY_BLOCK[..], &checksum.to_be_bytes()].concat())
}

fn band(rows: &Rows, range: std::ops::Range<usize>) -> io::Result<Band> {
    let row = |index: usize| &rows.bytes[index * rows.length..][..rows.length];
    let length = range.len() * (rows.length + 1);
    let mut compressor = fdeflate::Compressor::new(Vec::with_capacity(length))?;
    let blank = vec![0; rows.length];
    let mut filtered = vec![AVERAGE; rows.length + 1];
    for index in range {
        filter(row(index), index.checked_sub(1).map_or(&blank, row), rows.pixel, &mut filtered[1..]);
        if rows.swap {
            // Each byte is predicted from its like in other pixels, so swapping can come second.
            filtered[1..].chunks_exact_mut(2).for_each(|sample| sample.swap(0, 1));
        }
        compressor.write_data(&filtered)?;
    }
    let mut blocks = compressor.finish()?;
    let checksum = blocks.drain(blocks.len() - 4..).fold(0, |sum, byte| sum << 8 | u32::from(byte));
    // The stream is one block, marked as the last; it no longer is.
    blocks[ZLIB_HEADER.len()] &= !1;
    // An empty stored block brings it to a whole byte. Its three zero bits go in the padding, if
    // they fit: that is all the zeros at the top, since the code that ends a block ends in a one.
    if blocks[blocks.len() - 1].leading_zeros() < 3 {
        blocks.push(0);
    }
    blocks.extend([0, 0, 0xff, 0xff]);
    Ok(Band { blocks, checksum, length })
}

fn filter(row: &[u8], above: &[u8], pixel: usize, out: &mut [u8]) {
    for at in 0..pixel {
        out[at] = row[at].wrapping_sub(above[at] / 2);
    }
    let neighbours = row.iter().zip(&above[pixel..]);
    for ((out, byte), (&left, &up)) in out[pixel..].iter_mut().zip(&row[pixel..]).zip(neighbours) {
        *out = byte.wrapping_sub((left & up).wrapping_add((left ^ up) >> 1));
    }
}

/// The Adler-32 checksum of two concatenated runs of bytes, from the checksum of each.
fn joined_adler32(first: u32, second: u32, second_length: usize) -> u32 {
    const BASE: u64 = 65_521;
    let halves = |sum: u32| (u64::from(sum & 0xffff), u64::from(sum >> 16));
    let ((low, high), (next_low, next_high)) = (halves(first), halves(second));
    // Each low half starts at 1, which must count only once.
    let carried = low + BASE - 1;
    let high = (high + next_high + second_length as u64 % BASE * carried) % BASE;
    ((high << 16) | ((carried + next_low) % BASE)) as u32
}
