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
mod dispatch;
mod float;
mod lane;
mod maths;
mod memory;
mod pair;
mod random;
mod scatter;
mod special;
mod triple;

pub use batch::{Batch, Indices, indices};
pub use block::{Block, no_revectorise};
pub use column::{BLOCK, Column};
pub use dispatch::{Fast, InstructionSet, Mode, Scalar, WithMode};
pub use float::Float;
pub use lane::Lane;
pub use memory::{Pages, prefetch};
pub use pair::Pair;
pub use random::CounterRng;
pub use scatter::{scatter_add, with_prefetch};
pub use triple::Triple;

/// Runs a block of code with `mode`'s instruction set switched on.
macro_rules! vectorised {
    ($mode:expr, $body:expr) => {
        $crate::simd::Mode::run(
            $mode,
            #[inline(always)]
            || $body,
        )
    };
}
pub(crate) use vectorised;
