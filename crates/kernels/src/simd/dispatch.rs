//! Chooses the instruction set at run time, since `cargo install` builds for the baseline.

use std::marker::PhantomData;
use std::sync::OnceLock;

#[cfg(target_arch = "x86_64")]
use pulp::x86::{V3, V4};

#[cfg(target_arch = "x86_64")]
use super::{BLOCK, Block, Lane, avx2, avx512, batch::Indices};
use super::{Float, Mode};

/// Work that can be done in any [`Mode`].
pub trait WithMode {
    type Output;
    fn with<M: Mode>(self, mode: M) -> Self::Output;
}

#[derive(Clone, Copy, Debug)]
pub enum InstructionSet {
    /// What every processor of the architecture has: SSE2, or NEON.
    Baseline,
    #[cfg(target_arch = "x86_64")]
    Avx2(V3),
    #[cfg(target_arch = "x86_64")]
    Avx512(V4),
}

#[derive(Clone, Copy)]
pub struct On<F, Set>(Set, PhantomData<F>);

/// The mode for vector code that is compiled only once.
#[cfg(target_arch = "x86_64")]
pub type Fast = On<f32, V3>;
/// The mode for vector code that is compiled only once.
#[cfg(not(target_arch = "x86_64"))]
pub type Fast = On<f32, ()>;

/// An array of `$each!(MODE)` for each mode in which common variations have a vector loop. Double
/// precision on x86-64 without AVX2 is too rare, and gains too little, to be one.
macro_rules! for_vector_modes {
    ($each:ident) => {
        [
            #[cfg(not(feature = "avx2-only"))]
            $each!($crate::simd::On<f32, ()>),
            #[cfg(not(target_arch = "x86_64"))]
            $each!($crate::simd::On<f64, ()>),
            #[cfg(target_arch = "x86_64")]
            $each!($crate::simd::On<f32, pulp::x86::V3>),
            #[cfg(target_arch = "x86_64")]
            $each!($crate::simd::On<f64, pulp::x86::V3>),
            #[cfg(all(target_arch = "x86_64", not(feature = "avx2-only")))]
            $each!($crate::simd::On<f32, pulp::x86::V4>),
        ]
    };
}
pub(crate) use for_vector_modes;

/// One `f64` at a time, on any processor.
#[derive(Clone, Copy)]
pub struct Scalar;

// SAFETY: it keeps the portable `drop_misses`.
unsafe impl Mode for Scalar {
    type Float = f64;
    const FUSED: bool = <On<f64, ()>>::FUSED;
    const SCALAR: bool = true;

    #[inline(always)]
    fn run<R>(self, work: impl FnOnce() -> R) -> R {
        work()
    }
}

fn on<F, Set>(set: Set) -> On<F, Set> {
    On(set, PhantomData)
}

// SAFETY: it keeps the portable `drop_misses`.
unsafe impl<F: Float> Mode for On<F, ()> {
    type Float = F;
    const FUSED: bool = cfg!(any(target_arch = "aarch64", target_feature = "fma"));

    #[cfg(not(target_arch = "x86_64"))]
    #[inline(always)]
    fn fast(self) -> Option<Fast> {
        (!F::DOUBLE).then(|| on(()))
    }

    #[inline(always)]
    fn run<R>(self, work: impl FnOnce() -> R) -> R {
        work()
    }
}

#[cfg(target_arch = "x86_64")]
// SAFETY: `avx2::drop_misses` keeps only the lanes that it compared below `cells`.
unsafe impl Mode for On<f32, V3> {
    type Float = f32;
    const FUSED: bool = true;
    const MISSES_WORTH_DROPPING: f32 = 0.2;
    const PACKS: bool = true;

    #[inline(always)]
    fn run<R>(self, work: impl FnOnce() -> R) -> R {
        self.0.vectorize(work)
    }

    #[inline(always)]
    fn fast(self) -> Option<Fast> {
        Some(self)
    }

    #[inline(always)]
    fn low_lanes(self, indices: Indices) -> u16 {
        avx2::low_lanes(self.0, indices)
    }

    #[inline(always)]
    fn left_pack(self, values: Block<Self>, mask: u16, to: &mut [Lane<Self>; BLOCK]) {
        let bits = values.0.map(|value| value.0.to_bits());
        avx2::left_pack(self.0, bits, mask, to, |bits| Lane(f32::from_bits(bits)));
    }

    #[inline(always)]
    fn left_pack_indices(self, indices: Indices, mask: u16, to: &mut Indices) {
        avx2::left_pack(self.0, indices, mask, to, |bits| bits);
    }

    #[inline(always)]
    fn interleave(self, quarters: [[f32; 4]; 4]) -> [f32; BLOCK] {
        avx2::interleave(self.0, quarters)
    }

    #[inline(always)]
    fn floor_indices(self, values: Block<Self>) -> Indices {
        avx2::floor_indices(self.0, values.0.map(|value| value.0))
    }

    #[inline(always)]
    fn drop_misses(self, pairs: [Indices; 2], cells: u32, kept: [&mut Indices; 2]) -> usize {
        avx2::drop_misses(self.0, pairs, cells, kept)
    }
}

#[cfg(target_arch = "x86_64")]
// SAFETY: `avx2::drop_misses` keeps only the lanes that it compared below `cells`.
unsafe impl Mode for On<f64, V3> {
    type Float = f64;
    const FUSED: bool = true;
    const MISSES_WORTH_DROPPING: f32 = 0.2;

    #[inline(always)]
    fn run<R>(self, work: impl FnOnce() -> R) -> R {
        self.0.vectorize(work)
    }

    #[inline(always)]
    fn drop_misses(self, pairs: [Indices; 2], cells: u32, kept: [&mut Indices; 2]) -> usize {
        avx2::drop_misses(self.0, pairs, cells, kept)
    }
}

#[cfg(target_arch = "x86_64")]
// SAFETY: `avx512::drop_misses` keeps only the lanes that it compared below `cells`.
unsafe impl Mode for On<f32, V4> {
    type Float = f32;
    const FUSED: bool = true;
    const MISSES_WORTH_DROPPING: f32 = 0.0;
    const PERMUTES: bool = true;

    #[inline(always)]
    fn run<R>(self, work: impl FnOnce() -> R) -> R {
        self.0.vectorize(work)
    }

    #[inline(always)]
    fn fast(self) -> Option<Fast> {
        Some(on(*self.0))
    }

    #[inline(always)]
    fn interleave(self, quarters: [[f32; 4]; 4]) -> [f32; BLOCK] {
        avx512::interleave(self.0, quarters)
    }

    #[inline(always)]
    fn permute(self, values: Block<Self>, lanes: Indices) -> Block<Self> {
        Block(avx512::permute(self.0, values.0.map(|value| value.0), lanes).map(Lane))
    }

    #[inline(always)]
    fn floor_indices(self, values: Block<Self>) -> Indices {
        avx512::floor_indices(self.0, values.0.map(|value| value.0))
    }

    #[inline(always)]
    fn drop_misses(self, pairs: [Indices; 2], cells: u32, kept: [&mut Indices; 2]) -> usize {
        avx512::drop_misses(self.0, pairs, cells, kept)
    }
}

impl InstructionSet {
    /// The environment variable that overrides the choice.
    const OVERRIDE: &str = "FLAMEBREED_SIMD";

    /// The sets that this processor supports, the fastest last.
    pub fn available() -> Vec<Self> {
        let sets = [
            (!cfg!(feature = "avx2-only")).then_some(Self::Baseline),
            #[cfg(target_arch = "x86_64")]
            V3::try_new().map(Self::Avx2),
            #[cfg(target_arch = "x86_64")]
            V4::try_new().map(Self::Avx512),
        ];
        sets.into_iter().flatten().collect()
    }

    /// The set that the override names, or else the fastest available.
    pub fn current() -> Self {
        static CURRENT: OnceLock<InstructionSet> = OnceLock::new();
        *CURRENT.get_or_init(|| {
            let best = Self::available().pop().unwrap_or(Self::Baseline);
            Self::requested().ok().flatten().unwrap_or(best)
        })
    }

    /// The set that the override names, or an error if this processor lacks it.
    pub fn requested() -> Result<Option<Self>, String> {
        let Some(name) = std::env::var_os(Self::OVERRIDE).filter(|name| !name.is_empty()) else {
            return Ok(None);
        };
        let sets = Self::available();
        sets.iter().find(|set| name.eq_ignore_ascii_case(set.name())).map(|&set| Some(set)).ok_or_else(|| {
            let names: Vec<_> = sets.iter().map(|set| set.name()).collect();
            format!("{} is {name:?}, but this processor has: {}", Self::OVERRIDE, names.join(", "))
        })
    }

    pub fn name(self) -> &'static str {
        match self {
            Self::Baseline => "baseline",
            #[cfg(target_arch = "x86_64")]
            Self::Avx2(_) => "avx2",
            #[cfg(target_arch = "x86_64")]
            Self::Avx512(_) => "avx512",
        }
    }

    /// Does `work` in `f32`.
    pub fn single<W: WithMode>(self, work: W) -> W::Output {
        match self {
            #[cfg(feature = "avx2-only")]
            Self::Baseline => unreachable!("a build with avx2-only needs a processor with AVX2"),
            #[cfg(not(feature = "avx2-only"))]
            Self::Baseline => work.with(on::<f32, _>(())),
            #[cfg(target_arch = "x86_64")]
            Self::Avx2(set) => work.with(on::<f32, _>(set)),
            #[cfg(all(target_arch = "x86_64", feature = "avx2-only"))]
            Self::Avx512(set) => work.with(on::<f32, V3>(*set)),
            #[cfg(all(target_arch = "x86_64", not(feature = "avx2-only")))]
            Self::Avx512(set) => work.with(on::<f32, _>(set)),
        }
    }

    /// Does `work` in `f64`, which is too rare to be worth compiling again for AVX-512.
    pub fn double<W: WithMode>(self, work: W) -> W::Output {
        match self {
            #[cfg(feature = "avx2-only")]
            Self::Baseline => unreachable!("a build with avx2-only needs a processor with AVX2"),
            #[cfg(not(feature = "avx2-only"))]
            Self::Baseline => work.with(on::<f64, _>(())),
            #[cfg(target_arch = "x86_64")]
            Self::Avx2(set) => work.with(on::<f64, _>(set)),
            #[cfg(target_arch = "x86_64")]
            Self::Avx512(set) => work.with(on::<f64, V3>(*set)),
        }
    }
}
