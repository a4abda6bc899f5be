//! Vector code behind one small module, and the home of all `unsafe`.
//!
//! A formula is written once, for one [`Lane`], with no call and no branch that cannot become a
//! select. A loop of it over a [`Column`] runs inside [`Mode::run`], where the compiler has that
//! instruction set and fills whole vectors. Explicit vector types would cost a trait bound for
//! every operation and a mask for every `if`, for the same machine code; `.ci/vectorised.py`
//! checks that machine code. The few steps of `special` are the exception.

#[cfg(target_arch = "x86_64")]
mod avx2;
#[cfg(target_arch = "x86_64")]
mod avx512;
mod batch;
mod block;
mod column;
mod convolution;
mod dispatch;
mod float;
mod lane;
mod maths;
mod memory;
mod pair;
mod picked;
mod random;
mod scatter;
mod special;
mod triple;
mod weighted;
mod words;

pub use batch::{Batch, Indices, indices};
pub use block::{Block, no_revectorise};
pub use column::{BLOCK, Column};
pub use convolution::{Convolution, FeatureMap};
pub(crate) use dispatch::for_vector_modes;
pub use dispatch::{Fast, InstructionSet, On, Scalar, WithMode};
pub use float::Float;
pub use lane::Lane;
pub use memory::{Pages, prefetch};
pub use pair::Pair;
pub use picked::{Pick, Picked};
pub use random::CounterRng;
pub use scatter::{scatter_add, with_prefetch};
pub use triple::Triple;
pub use weighted::{WEIGHTED_TABLE, scatter_weighted, weighted_entry, weighted_sample};
pub use words::gather_words;

/// A float type and an instruction set. A value proves that this processor has the set.
///
/// # Safety
///
/// [`Self::drop_misses`] must do as it says, since [`Batch`] uses what it keeps as unchecked indices.
pub unsafe trait Mode: Copy + Send + Sync + 'static {
    type Float: Float;
    /// Whether fused multiply-add and rounding are instructions rather than library calls.
    const FUSED: bool;
    /// The fraction of out-of-frame samples above which [`Self::drop_misses`] is faster than spare
    /// cells.
    const MISSES_WORTH_DROPPING: f32 = 0.8;

    /// Whether [`Self::permute`] is one instruction.
    const PERMUTES: bool = false;

    /// Whether [`Self::left_pack`] is a few instructions, and [`Self::permute`] is not.
    const PACKS: bool = false;

    /// Whether it is never vectorised, and so calls the standard library's elementary functions.
    const SCALAR: bool = false;

    /// Runs `work`, which must be `#[inline(always)]`, with the instruction set switched on.
    fn run<R>(self, work: impl FnOnce() -> R) -> R;

    /// [`Fast`], if this mode has its float type and its instructions.
    #[inline(always)]
    fn fast(self) -> Option<Fast> {
        None
    }

    /// Interleaves four vectors of four lanes: a0 b0 c0 d0 a1 b1 and so on.
    #[inline(always)]
    fn interleave(self, quarters: [[Self::Float; 4]; 4]) -> [Self::Float; BLOCK] {
        special::interleave(quarters)
    }

    /// The values in these lanes, which are taken modulo [`BLOCK`].
    #[inline(always)]
    fn permute(self, values: Block<Self>, lanes: Indices) -> Block<Self> {
        Block::from_fn(|lane| values[lanes[lane] as usize % BLOCK])
    }

    /// A bit for each lane, set where the index is below 2^31.
    #[inline(always)]
    fn low_lanes(self, indices: Indices) -> u16 {
        (0..BLOCK).map(|lane| u16::from(indices[lane] >> 31 == 0) << lane).sum()
    }

    /// Puts the lanes of `mask` at the front of `to`, and anything after them.
    #[inline(always)]
    fn left_pack(self, values: Block<Self>, mask: u16, to: &mut [Lane<Self>; BLOCK]) {
        special::left_pack(&values.0, mask, to);
    }

    /// As [`Self::left_pack`], for indices.
    #[inline(always)]
    fn left_pack_indices(self, indices: Indices, mask: u16, to: &mut Indices) {
        special::left_pack(&indices, mask, to);
    }

    /// The floor of each value in 0..2^22. Any other value, or NaN, gives at least 2^22, so that one
    /// comparison tests both ends of a range.
    #[inline(always)]
    fn floor_indices(self, values: Block<Self>) -> Indices {
        indices(
            #[inline(always)]
            |lane| (values[lane].floor() + Self::Float::ROUNDER).0.steps_past_rounder(),
        )
    }

    /// Packs the samples whose bin index is below `cells` at the front of `kept`, and returns their
    /// count.
    #[inline(always)]
    fn drop_misses(self, pairs: [Indices; 2], cells: u32, kept: [&mut Indices; 2]) -> usize {
        special::drop_misses(pairs, cells, kept)
    }
}

/// Runs a block of code with `mode`'s instruction set switched on.
#[macro_export]
macro_rules! vectorised {
    ($mode:expr, $body:expr) => {
        $crate::simd::Mode::run(
            $mode,
            #[inline(always)]
            || $body,
        )
    };
}
pub use vectorised;
