//! A whole block of lanes as one value, for loops that shuffle, reduce or have many outputs. As
//! a block is copied in and out, the compiler need not prove that the arrays are apart.

use std::ops::{Add, Index, IndexMut, Mul};

use super::{BLOCK, Lane, Mode};

#[derive(Clone, Copy)]
pub struct Block<M: Mode>(pub [Lane<M>; BLOCK]);

/// An optimisation barrier for a loop whose body is already vectorised. Without it the compiler may
/// vectorise again across iterations, with gathers that are ten times slower.
#[inline(always)]
pub fn no_revectorise() {
    #[cfg(any(target_arch = "x86_64", target_arch = "aarch64"))]
    // SAFETY: the assembly is empty.
    unsafe {
        std::arch::asm!("", options(nomem, nostack, preserves_flags));
    }
}

impl<M: Mode> Block<M> {
    #[inline(always)]
    pub fn splat(value: impl Into<Lane<M>>) -> Self {
        Self([value.into(); BLOCK])
    }

    #[inline(always)]
    pub fn from_fn(mut value: impl FnMut(usize) -> Lane<M>) -> Self {
        let mut block = Self::splat(0.0);
        for lane in 0..BLOCK {
            block.0[lane] = value(lane);
        }
        block
    }

    /// See [`Mode::interleave`].
    #[inline(always)]
    pub fn interleaved(mode: M, quarters: [&[Lane<M>; 4]; 4]) -> Self {
        #[inline(always)]
        fn bare<M: Mode>([a, b, c, d]: &[Lane<M>; 4]) -> [M::Float; 4] {
            [a.0, b.0, c.0, d.0]
        }
        let [a, b, c, d] = quarters;
        let block = mode.interleave([bare(a), bare(b), bare(c), bare(d)]);
        Self::from_fn(
            #[inline(always)]
            |lane| Lane(block[lane]),
        )
    }

    #[inline(always)]
    pub fn load(values: &[Lane<M>], at: usize) -> Self {
        let block = &values[at..at.wrapping_add(BLOCK)];
        Self::from_fn(
            #[inline(always)]
            |lane| block[lane],
        )
    }

    #[inline(always)]
    pub fn store(self, values: &mut [Lane<M>], at: usize) {
        let block = &mut values[at..at.wrapping_add(BLOCK)];
        for lane in 0..BLOCK {
            block[lane] = self[lane];
        }
    }

    #[inline(always)]
    pub fn add_to(self, values: &mut [Lane<M>], at: usize) {
        (Self::load(values, at) + self).store(values, at);
    }

    #[inline(always)]
    pub fn map(self, change: impl Fn(Lane<M>) -> Lane<M>) -> Self {
        Self::from_fn(
            #[inline(always)]
            |lane| change(self[lane]),
        )
    }

    #[inline(always)]
    pub fn zip(self, other: Self, combine: impl Fn(Lane<M>, Lane<M>) -> Lane<M>) -> Self {
        Self::from_fn(
            #[inline(always)]
            |lane| combine(self[lane], other[lane]),
        )
    }

    #[inline(always)]
    pub fn mul_add(self, factor: impl Into<Self>, term: impl Into<Self>) -> Self {
        let (factor, term) = (factor.into(), term.into());
        Self::from_fn(
            #[inline(always)]
            |lane| self[lane].mul_add(factor[lane], term[lane]),
        )
    }

    #[inline(always)]
    pub fn any(self, holds: impl Fn(Lane<M>) -> bool) -> bool {
        let mut found = false;
        for lane in 0..BLOCK {
            found |= holds(self[lane]);
        }
        found
    }
}

impl<M: Mode> From<Lane<M>> for Block<M> {
    #[inline(always)]
    fn from(value: Lane<M>) -> Self {
        Self::splat(value)
    }
}

impl<M: Mode> Index<usize> for Block<M> {
    type Output = Lane<M>;
    #[inline(always)]
    fn index(&self, lane: usize) -> &Lane<M> {
        &self.0[lane]
    }
}

impl<M: Mode> IndexMut<usize> for Block<M> {
    #[inline(always)]
    fn index_mut(&mut self, lane: usize) -> &mut Lane<M> {
        &mut self.0[lane]
    }
}

impl<M: Mode> Add for Block<M> {
    type Output = Self;
    #[inline(always)]
    fn add(self, other: Self) -> Self {
        self.zip(other, Lane::add)
    }
}

impl<M: Mode, Factor: Into<Self>> Mul<Factor> for Block<M> {
    type Output = Self;
    #[inline(always)]
    fn mul(self, factor: Factor) -> Self {
        self.zip(factor.into(), Lane::mul)
    }
}
