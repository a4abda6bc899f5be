//! The innermost loop for wide bins: adding rows of a table to scattered rows of a large array.

use super::prefetch;

type Row = [u32; 4];

/// How many additions ahead a row is fetched.
const AHEAD: usize = 128;

/// Adds `table[picks[i]]` to `rows[places[i]]`, and returns every bit that was set in any sum. An
/// index past the end counts as the last. The indices are left doubled.
///
/// Bounds checks and shifts would be half of this loop's instructions, so both are done first, as
/// vectors. Doubled, an index takes a scale of 8 bytes, which costs an address nothing.
#[inline(always)]
pub fn scatter_add(rows: &mut [Row], places: &mut [u32], table: &[Row], picks: &mut [u32]) -> Row {
    assert!(!rows.is_empty() && !table.is_empty() && places.len() == picks.len());
    for (indices, len) in [(&mut *places, rows.len()), (&mut *picks, table.len())] {
        let last = (len - 1).min(i32::MAX as usize) as u32;
        indices.iter_mut().for_each(|index| *index = (*index).min(last) << 1);
    }
    let (rows, table) = (rows.as_mut_ptr().cast::<[u32; 2]>(), table.as_ptr().cast::<[u32; 2]>());
    let fetch = |place: u32| prefetch(rows.wrapping_add(place as usize));
    let mut bits = [0; 4];
    let add = |place: u32, pick: u32| {
        // SAFETY: each index was brought within its slice and then doubled, so it counts the half
        // rows before a whole one. The slices stay borrowed, and `rows` exclusively.
        let (row, term) = unsafe {
            (&mut *rows.add(place as usize).cast::<Row>(), *table.add(pick as usize).cast::<Row>())
        };
        let mut sum = *row;
        for part in 0..4 {
            sum[part] = sum[part].wrapping_add(term[part]);
            bits[part] |= sum[part];
        }
        *row = sum;
    };
    fetching_ahead(places, picks, fetch, add);
    bits
}

/// Gives `add` each place with its pick, some time after `fetch` has had that place.
#[inline(always)]
pub fn fetching_ahead(places: &[u32], picks: &[u32], fetch: impl Fn(u32), mut add: impl FnMut(u32, u32)) {
    let (lead, later) = places.split_at(AHEAD.min(places.len()));
    lead.iter().for_each(|&place| fetch(place));
    let later = later.as_chunks::<4>().0;
    for ((later, places), picks) in later.iter().zip(places.as_chunks::<4>().0).zip(picks.as_chunks::<4>().0)
    {
        let (later, places, picks) = (in_pairs(later), in_pairs(places), in_pairs(picks));
        for at in 0..4 {
            fetch(later[at]);
            add(places[at], picks[at]);
        }
    }
    let done = later.len() * 4;
    places[done..].iter().zip(&picks[done..]).for_each(|(&place, &pick)| add(place, pick));
}

/// Loads four indices two at a time, since a processor can load less in a cycle than it can shift.
#[inline(always)]
fn in_pairs(indices: &[u32; 4]) -> [u32; 4] {
    let [one, other]: [u64; 2] = bytemuck::cast(*indices);
    [one as u32, (one >> 32) as u32, other as u32, (other >> 32) as u32]
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    proptest! {
        #![proptest_config(crate::testing::seeded(64))]
        #[test]
        fn it_adds_as_a_plain_loop_does(pairs in prop::collection::vec((0u32..12, 0u32..3), 0..300)) {
            let table = [[1, 2, 3, 4], [50, 60, 70, 80]];
            let (mut rows, mut expected) = ([[0; 4]; 10], [[0; 4]; 10]);
            for &(place, pick) in &pairs {
                (0..4).for_each(|part| expected[place.min(9) as usize][part] += table[pick.min(1) as usize][part]);
            }
            let (mut places, mut picks): (Vec<_>, Vec<_>) = pairs.into_iter().unzip();
            let bits = scatter_add(&mut rows, &mut places, &table, &mut picks);
            assert_eq!(rows, expected);
            assert!(rows.iter().all(|row| row[3] & bits[3] == row[3]));
        }
    }
}
