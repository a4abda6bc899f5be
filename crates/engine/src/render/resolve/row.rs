//! A row of bins or pixels, as one array for each channel.

use crate::simd::{BLOCK, Block, Column, Lane, Mode};

/// Zeros before and after the values, so that a filter can read past the ends.
pub const PAD: usize = BLOCK;

/// Red, green and blue, each times the fourth: the count or, later, the density.
#[derive(Clone)]
pub struct Row<M: Mode> {
    pub planes: [Column<Lane<M>>; 4],
    pub width: usize,
}

pub fn padded<M: Mode>(width: usize) -> Column<Lane<M>> {
    // Rounding to two blocks lets a row be halved block by block.
    Column::new(width.next_multiple_of(2 * BLOCK) + 2 * PAD)
}

/// Where each block of a padded array starts.
#[inline(always)]
pub fn blocks(width: usize) -> impl Iterator<Item = usize> {
    (0..width.div_ceil(BLOCK)).map(|block| block.wrapping_mul(BLOCK).wrapping_add(PAD))
}

/// The four planes, borrowed once so that a loop need not look them up again.
pub struct Planes<'a, M: Mode>([&'a mut [Lane<M>]; 4]);

impl<M: Mode> Row<M> {
    pub fn new(width: usize) -> Self {
        Self { planes: std::array::from_fn(|_| padded(width)), width }
    }

    #[inline(always)]
    pub fn values(&self, plane: usize) -> &[Lane<M>] {
        &self.planes[plane][PAD..PAD + self.width]
    }

    #[inline(always)]
    pub fn values_mut(&mut self, plane: usize) -> &mut [Lane<M>] {
        &mut self.planes[plane][PAD..PAD + self.width]
    }

    #[inline(always)]
    pub fn borrow(&mut self) -> Planes<'_, M> {
        let [red, green, blue, weight] = &mut self.planes;
        let len = red.len();
        Planes([red, &mut green[..len], &mut blue[..len], &mut weight[..len]])
    }

    /// True if no value is NaN.
    pub fn is_all_numbers(&self) -> bool {
        (0..4).all(|plane| self.values(plane).iter().all(|value| !value.to_f32().is_nan()))
    }

    pub fn clear(&mut self) {
        self.planes.iter_mut().for_each(|plane| plane.fill(0.0.into()));
    }
}

impl<M: Mode> Planes<'_, M> {
    #[inline(always)]
    pub fn load(&self, at: usize) -> [Block<M>; 4] {
        let [red, green, blue, weight] = &self.0;
        [Block::load(red, at), Block::load(green, at), Block::load(blue, at), Block::load(weight, at)]
    }

    /// True if any bin of the block is non-zero.
    #[inline(always)]
    pub fn is_lit(&self, at: usize) -> bool {
        Block::load(self.0[3], at).any(|weight| weight > 0.0)
    }

    #[inline(always)]
    pub fn store(&mut self, at: usize, values: [Block<M>; 4]) {
        for (value, plane) in values.iter().zip(&mut self.0) {
            value.store(plane, at);
        }
    }

    #[inline(always)]
    pub fn add(&mut self, at: usize, values: [Block<M>; 4]) {
        for (value, plane) in values.iter().zip(&mut self.0) {
            value.add_to(plane, at);
        }
    }
}

#[inline(always)]
pub fn scaled<M: Mode>([red, green, blue, weight]: [Block<M>; 4], factor: Block<M>) -> [Block<M>; 4] {
    [red * factor, green * factor, blue * factor, weight * factor]
}
