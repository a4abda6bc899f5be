//! The lookups and the scatter-add of guided sampling.

use super::scatter::with_prefetch;
use super::{BLOCK, Indices, indices, prefetch};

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

/// The values at these places. A place past the end counts as the last.
#[inline(always)]
pub fn gather<T: Copy>(values: &[T], places: &Indices) -> [T; BLOCK] {
    let last = (values.len() - 1).min(u32::MAX as usize) as u32;
    let mut block = [values[0]; BLOCK];
    // In memory the places are clamped as vectors and then read one by one, which beats extracting them.
    let places = std::hint::black_box(indices(|lane| places[lane].min(last)));
    for lane in 0..BLOCK {
        // SAFETY: `values` has a first element, and each place was clamped to its last.
        block[lane] = unsafe { *values.get_unchecked(places[lane] as usize) };
    }
    block
}

/// Adds each of the weighted `samples` to its row and counts it, and returns every bit that was set in any
/// sum. A bin index past the end is replaced by the last.
#[inline(always)]
pub fn scatter_weighted(
    rows: &mut [Row],
    counts: &mut [u16],
    bin_indices: &mut [u32],
    table: &[[f32; 4]; WEIGHTED_TABLE],
    samples: &[u32],
) -> Row {
    assert!(!rows.is_empty() && rows.len() == counts.len() && bin_indices.len() == samples.len());
    let last = (rows.len() - 1).min(u32::MAX as usize) as u32;
    bin_indices.iter_mut().for_each(|index| *index = (*index).min(last));
    let (rows, counts, mut bits) = (rows.as_mut_ptr(), counts.as_mut_ptr(), [0; 4]);
    let fetch = |bin_index: u32| {
        prefetch(rows.wrapping_add(bin_index as usize));
        prefetch(counts.wrapping_add(bin_index as usize));
    };
    let add = |bin_index: u32, sample: u32| {
        // SAFETY: each index was brought within both slices, which stay borrowed exclusively.
        let (row, count) =
            unsafe { (&mut *rows.add(bin_index as usize), &mut *counts.add(bin_index as usize)) };
        let (term, mut sum) =
            (weighted_entry(table[sample as usize % WEIGHTED_TABLE], f32::from_bits(sample)), *row);
        for part in 0..4 {
            sum[part] = sum[part].wrapping_add(term[part]);
            bits[part] |= sum[part];
        }
        (*row, *count) = (sum, count.saturating_add(1));
    };
    with_prefetch(bin_indices, samples, fetch, add);
    bits
}
