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

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_word_has_its_first_byte_lowest() {
        let mut words = [0; 8];
        gather_words(&[1, 2, 3, 4, 5, 6], &[0, 2, 1, 0, 0, 0, 0, 2], &mut words);
        assert_eq!(
            [words[0], words[1], words[2], words[7]],
            [0x0403_0201, 0x0605_0403, 0x0504_0302, 0x0605_0403]
        );
    }
}
