//! Divides rows of pixels among threads, with work stealing.
//!
//! A band must start dozens of rows early to fill the filters, and the cost of a row depends on its
//! content. So each thread gets one band, and a thread that finishes steals half of another's remaining
//! rows.

use std::ops::Range;
use std::sync::{Mutex, MutexGuard, PoisonError};

use super::Target;

/// The rows that each thread has yet to do.
pub struct Bands<'a> {
    bands: Vec<Mutex<Band<'a>>>,
    width: usize,
    /// Starting a band costs about as much as this many rows.
    lead: usize,
}

struct Band<'a> {
    rows: Range<usize>,
    target: Target<'a>,
}

impl<'a> Band<'a> {
    fn split_off(&mut self, rows: usize, width: usize) -> Self {
        let top = self.rows.start;
        self.rows.start += rows;
        Self { rows: top..top + rows, target: self.target.split_off(rows * width) }
    }
}

impl<'a> Bands<'a> {
    pub fn new(rows: Range<usize>, target: Target<'a>, width: usize, lead: usize, threads: usize) -> Self {
        let count = threads.min(rows.len() / (2 * lead)).max(1);
        let mut all = Band { rows, target };
        let bands = (1..=count).rev().map(|left| Mutex::new(all.split_off(all.rows.len() / left, width)));
        Self { bands: bands.collect(), width, lead }
    }

    pub fn len(&self) -> usize {
        self.bands.len()
    }

    fn lock(&self, band: usize) -> MutexGuard<'_, Band<'a>> {
        self.bands[band].lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// The band's next row, and where that goes.
    pub fn next_row(&self, band: usize) -> Option<(usize, Target<'a>)> {
        let mut band = self.lock(band);
        (!band.rows.is_empty()).then(|| band.split_off(1, self.width)).map(|row| (row.rows.start, row.target))
    }

    /// Steals the lower part of the longest band for a finished one, if that outweighs the start-up
    /// cost.
    pub fn refill(&self, band: usize) -> bool {
        let longest = (0..self.len()).max_by_key(|&other| self.lock(other).rows.len()).unwrap_or(band);
        let mut giver = self.lock(longest);
        let left = giver.rows.len();
        if left < 2 * self.lead {
            return false;
        }
        let upper = giver.split_off((left + self.lead) / 2, self.width);
        let lower = std::mem::replace(&mut *giver, upper);
        drop(giver);
        *self.lock(band) = lower;
        true
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    proptest! {
        #![proptest_config(crate::testing::seeded(64))]
        #[test]
        fn each_row_is_given_once_with_its_own_pixels(
            height in 1usize..200, lead in 1usize..20, turns in prop::collection::vec(0usize..4, 0..300)
        ) {
            let mut earlier = vec![[0.0; 4]; 3 * height];
            let bands = Bands::new(5..5 + height, Target { earlier: &mut earlier, passes: 1, pixels: None }, 3, lead, 4);
            let rest = (0..height * 8).map(|turn| turn % 4);
            for band in turns.into_iter().chain(rest).map(|turn| turn % bands.len()) {
                match bands.next_row(band) {
                    Some((y, target)) => target.earlier.iter_mut().for_each(|pixel| pixel[0] += y as f32),
                    None => drop(bands.refill(band)),
                }
            }
            drop(bands);
            assert!(earlier.iter().enumerate().all(|(at, pixel)| pixel[0] == (5 + at / 3) as f32));
        }
    }
}
