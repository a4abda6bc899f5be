//! An array of whole blocks, each aligned to a cache line, for vector loops.

use std::ops::{Deref, DerefMut};

/// Lanes in the widest vector.
pub const BLOCK: usize = 16;

#[derive(Clone, Copy)]
#[repr(C, align(64))]
struct Aligned<T>([T; BLOCK]);

#[derive(Clone, Default)]
pub struct Column<T> {
    blocks: Vec<Aligned<T>>,
}

impl<T: Copy + Default> Column<T> {
    /// At least `len` elements, rounded up to whole blocks.
    pub fn new(len: usize) -> Self {
        Self { blocks: vec![Aligned([T::default(); BLOCK]); len.div_ceil(BLOCK)] }
    }

    /// Changes the length to `len`, rounded up to whole blocks.
    pub fn resize(&mut self, len: usize) {
        self.blocks.resize(len.div_ceil(BLOCK), Aligned([T::default(); BLOCK]));
    }
}

impl<T> Column<T> {
    /// The number of elements. Using it fails the build for a type whose blocks have padding.
    #[inline(always)]
    fn elements(&self) -> usize {
        const { assert!(size_of::<Aligned<T>>() == BLOCK * size_of::<T>(), "blocks must have no padding") };
        self.blocks.len() * BLOCK
    }
}

impl<T> Deref for Column<T> {
    type Target = [T];

    #[inline(always)]
    fn deref(&self) -> &[T] {
        // SAFETY: a block is `BLOCK` initialised elements with no padding, as `elements` asserts.
        unsafe { std::slice::from_raw_parts(self.blocks.as_ptr().cast(), self.elements()) }
    }
}

impl<T> DerefMut for Column<T> {
    #[inline(always)]
    fn deref_mut(&mut self) -> &mut [T] {
        // SAFETY: as in `deref`, and the borrow of `self` is exclusive.
        unsafe { std::slice::from_raw_parts_mut(self.blocks.as_mut_ptr().cast(), self.elements()) }
    }
}
