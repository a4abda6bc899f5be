//! Chooses the instruction set at run time, since `cargo install` builds for the baseline.

use std::marker::PhantomData;
use std::sync::OnceLock;

#[cfg(target_arch = "x86_64")]
use pulp::x86::{V3, V4};

#[cfg(target_arch = "x86_64")]
use super::BLOCK;
use super::Float;

/// A float type and an instruction set. A value proves that this processor has the set.
pub trait Mode: Copy + Send + Sync + 'static {
    type Float: Float;
    /// Whether fused multiply-add and rounding are instructions rather than library calls.
    const FUSED: bool;

    /// Runs `work`, which must be `#[inline(always)]`, with the instruction set switched on.
    fn run<R>(self, work: impl FnOnce() -> R) -> R;

    /// If the set has an instruction for it, drops the pairs whose key is not below `limit`, within
    /// whole blocks. Returns how many pairs are left.
    #[inline(always)]
    fn thin(self, keys: &mut [u32], _values: &mut [u32], _limit: u32) -> usize {
        keys.len()
    }
}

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
struct On<F, Set>(Set, PhantomData<F>);

fn on<F, Set>(set: Set) -> On<F, Set> {
    On(set, PhantomData)
}

impl<F: Float> Mode for On<F, ()> {
    type Float = F;
    const FUSED: bool = cfg!(any(target_arch = "aarch64", target_feature = "fma"));

    #[inline(always)]
    fn run<R>(self, work: impl FnOnce() -> R) -> R {
        work()
    }
}

#[cfg(target_arch = "x86_64")]
impl<F: Float> Mode for On<F, V3> {
    type Float = F;
    const FUSED: bool = true;

    #[inline(always)]
    fn run<R>(self, work: impl FnOnce() -> R) -> R {
        self.0.vectorize(work)
    }
}

#[cfg(target_arch = "x86_64")]
impl<F: Float> Mode for On<F, V4> {
    type Float = F;
    const FUSED: bool = true;

    #[inline(always)]
    fn run<R>(self, work: impl FnOnce() -> R) -> R {
        self.0.vectorize(work)
    }

    #[inline(always)]
    fn thin(self, keys: &mut [u32], values: &mut [u32], limit: u32) -> usize {
        let (set, mut kept) = (self.0.avx512f, 0);
        for at in (0..keys.len()).step_by(BLOCK) {
            let load = |all: &[u32]| {
                pulp::cast(std::array::from_fn::<u32, BLOCK, _>(|lane| all[at..at + BLOCK][lane]))
            };
            let blocks = [load(keys), load(values)];
            let below = set._mm512_cmplt_epu32_mask(blocks[0], set._mm512_set1_epi32(limit as i32));
            for (all, block) in [(&mut *keys, blocks[0]), (&mut *values, blocks[1])] {
                let packed: [u32; BLOCK] = pulp::cast(set._mm512_mask_compress_epi32(block, below, block));
                all[kept..kept + BLOCK].copy_from_slice(&packed);
            }
            kept += below.count_ones() as usize;
        }
        kept
    }
}

impl InstructionSet {
    /// The environment variable that overrides the choice.
    const OVERRIDE: &str = "FLAMEBREED_SIMD";

    /// Those that this processor has, the best last.
    pub fn available() -> Vec<Self> {
        let sets = [
            Some(Self::Baseline),
            #[cfg(target_arch = "x86_64")]
            V3::try_new().map(Self::Avx2),
            #[cfg(target_arch = "x86_64")]
            V4::try_new().map(Self::Avx512),
        ];
        sets.into_iter().flatten().collect()
    }

    /// The one that the override names, else the best.
    pub fn current() -> Self {
        static CURRENT: OnceLock<InstructionSet> = OnceLock::new();
        *CURRENT.get_or_init(|| {
            let best = Self::available().pop().unwrap_or(Self::Baseline);
            Self::requested().ok().flatten().unwrap_or(best)
        })
    }

    /// The one that the override names, or why it cannot be had.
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
            Self::Baseline => work.with(on::<f32, _>(())),
            #[cfg(target_arch = "x86_64")]
            Self::Avx2(set) => work.with(on::<f32, _>(set)),
            #[cfg(target_arch = "x86_64")]
            Self::Avx512(set) => work.with(on::<f32, _>(set)),
        }
    }

    /// Does `work` in `f64`, which is too rare to be worth compiling again for AVX-512.
    pub fn double<W: WithMode>(self, work: W) -> W::Output {
        match self {
            Self::Baseline => work.with(on::<f64, _>(())),
            #[cfg(target_arch = "x86_64")]
            Self::Avx2(set) => work.with(on::<f64, _>(set)),
            #[cfg(target_arch = "x86_64")]
            Self::Avx512(set) => work.with(on::<f64, V3>(*set)),
        }
    }
}
