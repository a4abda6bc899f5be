//! The scatter-add of guided sampling.

use super::prefetch;
use super::scatter::with_prefetch;

type Row = [u32; 4];

/// A weighted sample is the bits of its weight as an `f32`, with a table index in place of the lowest.
pub const WEIGHTED_TABLE: usize = 1 << 12;

/// Packs a weight, rounded to 11 bits, with an index below [`WEIGHTED_TABLE`].
#[inline(always)]
pub fn weighted_sample(weight: f32, index: u32) -> u32 {
    let rounded = weight.to_bits().wrapping_sub(index).wrapping_add(WEIGHTED_TABLE as u32 / 2);
    rounded & !(WEIGHTED_TABLE as u32 - 1) | index
}

/// `entry` times `weight`, rounded. Each product must be below 2^23.
#[inline(always)]
pub fn weighted_entry(entry: [f32; 4], weight: f32) -> Row {
    // Adding this leaves a whole number in the lowest bits, with none of the checks of a cast.
    const ROUNDER: f32 = 8_388_608.0;
    let mut row = [0; 4];
    for part in 0..4 {
        row[part] = (entry[part] * weight + ROUNDER).to_bits() ^ ROUNDER.to_bits();
    }
    row
}

/// Adds each of the weighted `samples` to its row, and returns every bit that was set in any sum. A bin index
/// past the end is replaced by the last.
#[inline(always)]
pub fn scatter_weighted(
    rows: &mut [Row],
    bin_indices: &mut [u32],
    table: &[[f32; 4]; WEIGHTED_TABLE],
    samples: &[u32],
) -> Row {
    assert!(!rows.is_empty() && bin_indices.len() == samples.len());
    let last = (rows.len() - 1).min(u32::MAX as usize) as u32;
    bin_indices.iter_mut().for_each(|index| *index = (*index).min(last));
    let (rows, mut bits) = (rows.as_mut_ptr(), [0; 4]);
    let fetch = |bin_index: u32| prefetch(rows.wrapping_add(bin_index as usize));
    let add = |bin_index: u32, sample: u32| {
        // SAFETY: each index was brought within the slice, which stays borrowed exclusively.
        let row = unsafe { &mut *rows.add(bin_index as usize) };
        let (term, mut sum) =
            (weighted_entry(table[sample as usize % WEIGHTED_TABLE], f32::from_bits(sample)), *row);
        for part in 0..4 {
            sum[part] = sum[part].wrapping_add(term[part]);
            bits[part] |= sum[part];
        }
        *row = sum;
    };
    with_prefetch(bin_indices, samples, fetch, add);
    bits
}
