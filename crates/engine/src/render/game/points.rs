//! The walkers' coordinates and colours, one array for each, and the ways to read blocks of them.

use std::ops::Range;

use crate::simd::{BLOCK, Block, Column, Lane, Mode};

pub type Values<M> = Column<Lane<M>>;

#[derive(Clone)]
pub struct Points<M: Mode> {
    /// At least two: a line keeps its second at zero.
    pub axes: Vec<Values<M>>,
    pub colours: Vec<Values<M>>,
}

impl<M: Mode> Points<M> {
    pub fn new(walkers: usize, dimensions: usize, colours: usize) -> Self {
        Self { axes: columns(dimensions.max(2), walkers), colours: columns(colours, walkers) }
    }

    pub fn len(&self) -> usize {
        self.axes[0].len()
    }

    pub fn columns(&self) -> impl Iterator<Item = &Values<M>> {
        self.axes.iter().chain(&self.colours)
    }

    pub fn columns_mut(&mut self) -> impl Iterator<Item = &mut Values<M>> {
        self.axes.iter_mut().chain(&mut self.colours)
    }

    pub fn copy_from(&mut self, other: &Self, lanes: &Range<usize>) {
        copy(&other.axes, &mut self.axes, lanes);
        copy(&other.colours, &mut self.colours, lanes);
    }
}

pub fn columns<M: Mode>(count: usize, walkers: usize) -> Vec<Values<M>> {
    vec![Column::new(walkers); count]
}

pub fn copy<M: Mode>(from: &[Values<M>], to: &mut [Values<M>], lanes: &Range<usize>) {
    for (from, to) in from.iter().zip(to) {
        to[lanes.clone()].copy_from_slice(&from[lanes.clone()]);
    }
}

#[inline(always)]
pub fn pair<'a, M: Mode>(
    columns: &'a [Values<M>],
    axes: [usize; 2],
    lanes: &Range<usize>,
) -> [&'a [Lane<M>]; 2] {
    [&columns[axes[0]][lanes.clone()], &columns[axes[1]][lanes.clone()]]
}

#[inline(always)]
pub fn pair_mut<'a, M: Mode>(
    columns: &'a mut [Values<M>],
    axes: [usize; 2],
    lanes: &Range<usize>,
) -> [&'a mut [Lane<M>]; 2] {
    let [first, second] = columns.get_disjoint_mut(axes).expect("a checked genome names two of its axes");
    [&mut first[lanes.clone()], &mut second[lanes.clone()]]
}

/// Where each block of `len` lanes starts.
#[inline(always)]
pub fn blocks(len: usize) -> impl Iterator<Item = usize> {
    (0..len / BLOCK).map(|block| block.wrapping_mul(BLOCK))
}

/// These lanes, which are whole blocks.
#[inline(always)]
pub fn blocks_in<'a, T>(values: &'a [T], lanes: &Range<usize>) -> &'a [[T; BLOCK]] {
    &values.as_chunks().0[lanes.start / BLOCK..][..lanes.len() / BLOCK]
}

#[inline(always)]
pub fn blocks_in_mut<'a, T>(values: &'a mut [T], lanes: &Range<usize>) -> &'a mut [[T; BLOCK]] {
    &mut values.as_chunks_mut().0[lanes.start / BLOCK..][..lanes.len() / BLOCK]
}

/// Selects the walkers that each block of a run reads.
pub trait Source: Copy {
    fn block<M: Mode>(self, mode: M, values: &[Lane<M>], block: usize) -> Block<M>;
}

/// Reads the walkers in order, starting at this lane.
#[derive(Clone, Copy)]
pub struct InPlace(pub usize);

/// Gathers a block from four groups of four walkers, `stride` groups apart, and interleaves them. So no
/// two walkers share a block, and with it an xform, for more than two consecutive rounds.
#[derive(Clone, Copy, Default)]
pub struct Gather {
    pub first: u16,
    pub stride: u16,
}

impl Source for InPlace {
    #[inline(always)]
    fn block<M: Mode>(self, _: M, values: &[Lane<M>], block: usize) -> Block<M> {
        Block(values.as_chunks().0[(self.0 / BLOCK).wrapping_add(block)])
    }
}

impl Source for &[Gather] {
    #[inline(always)]
    fn block<M: Mode>(self, mode: M, values: &[Lane<M>], block: usize) -> Block<M> {
        let Gather { first, stride } = self[block];
        let (first, stride, quarters) = (usize::from(first), usize::from(stride), values.as_chunks::<4>().0);
        let last = &quarters[first + 3 * stride];
        Block::interleaved(
            mode,
            [&quarters[first], &quarters[first + stride], &quarters[first + 2 * stride], last],
        )
    }
}
