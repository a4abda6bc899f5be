//! The scatter-add that accumulates samples into wide bins.

use super::prefetch;

type Row = [u32; 4];

/// The prefetch distance, in samples. Each bin is prefetched into L2: other hints were no faster.
const AHEAD: usize = 128;

/// Adds `table[lut_indices[i]]` to `rows[bin_indices[i]]`, and returns every bit that was set in any sum. An
/// index past the end counts as the last. The indices are left doubled.
///
/// Bounds checks and shifts would be half of this loop's instructions, so both are done first, as
/// vectors. Doubled, an index takes a scale of 8 bytes, which costs an address nothing.
#[inline(always)]
pub fn scatter_add(rows: &mut [Row], bin_indices: &mut [u32], table: &[Row], lut_indices: &mut [u32]) -> Row {
    assert!(!rows.is_empty() && !table.is_empty() && bin_indices.len() == lut_indices.len());
    for (indices, len) in [(&mut *bin_indices, rows.len()), (&mut *lut_indices, table.len())] {
        let last = (len - 1).min(i32::MAX as usize) as u32;
        indices.iter_mut().for_each(|index| *index = (*index).min(last) << 1);
    }
    let (rows, table) = (rows.as_mut_ptr().cast::<[u32; 2]>(), table.as_ptr().cast::<[u32; 2]>());
    let fetch = |bin_index: u32| prefetch(rows.wrapping_add(bin_index as usize));
    let mut bits = [0; 4];
    let add = |bin_index: u32, lut_index: u32| {
        // SAFETY: each index was brought within its slice and then doubled, so it counts the half
        // rows before a whole one. The slices stay borrowed, and `rows` exclusively.
        let (row, term) = unsafe {
            (&mut *rows.add(bin_index as usize).cast::<Row>(), *table.add(lut_index as usize).cast::<Row>())
        };
        let mut sum = *row;
        for part in 0..4 {
            sum[part] = sum[part].wrapping_add(term[part]);
            bits[part] |= sum[part];
        }
        *row = sum;
    };
    with_prefetch(bin_indices, lut_indices, fetch, add);
    bits
}

/// Calls `add` for each sample, and `fetch` for its bin `AHEAD` samples earlier.
#[inline(always)]
pub fn with_prefetch(
    bin_indices: &[u32],
    lut_indices: &[u32],
    fetch: impl Fn(u32),
    mut add: impl FnMut(u32, u32),
) {
    let (lead, later) = bin_indices.split_at(AHEAD.min(bin_indices.len()));
    lead.iter().for_each(|&bin_index| fetch(bin_index));
    let later = later.as_chunks::<4>().0;
    for ((later, bin_indices), lut_indices) in
        later.iter().zip(bin_indices.as_chunks::<4>().0).zip(lut_indices.as_chunks::<4>().0)
    {
        let (later, bin_indices, lut_indices) =
            (in_pairs(later), in_pairs(bin_indices), in_pairs(lut_indices));
        for at in 0..4 {
            fetch(later[at]);
            add(bin_indices[at], lut_indices[at]);
        }
    }
    let done = later.len() * 4;
    bin_indices[done..]
        .iter()
        .zip(&lut_indices[done..])
        .for_each(|(&bin_index, &lut_index)| add(bin_index, lut_index));
}

/// Loads four indices as two 64-bit words, because the loop is bound by load ports and not by shifts.
#[inline(always)]
fn in_pairs(indices: &[u32; 4]) -> [u32; 4] {
    let [one, other]: [u64; 2] = bytemuck::cast(*indices);
    [one as u32, (one >> 32) as u32, other as u32, (other >> 32) as u32]
}
