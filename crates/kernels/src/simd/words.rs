//! Looks up words that may start at any byte of a table.

/// Reads the little-endian word at each of these offsets, of which there are a multiple of 8.
///
/// Gather instructions take twice as long as this on some processors. It is never inlined, so that the compiler
/// does not have them.
#[inline(never)]
pub fn gather_words(table: &[u8], offsets: &[u32], words: &mut [u32]) {
    const UNROLL: usize = 8;
    debug_assert!(offsets.len().is_multiple_of(UNROLL) && offsets.len() == words.len());
    for (&offsets, words) in offsets.as_chunks::<UNROLL>().0.iter().zip(words.as_chunks_mut::<UNROLL>().0) {
        for (word, offset) in words.iter_mut().zip(offsets) {
            let bytes = &table[offset as usize..offset as usize + size_of::<u32>()];
            *word = u32::from_le_bytes([bytes[0], bytes[1], bytes[2], bytes[3]]);
        }
    }
}
