//! A counter-based RNG for vector loops: a hash of the seed and the lane index, with no state to load.

use super::{Lane, Mode};

/// The random stream of one lane in one pass of a loop.
#[derive(Clone, Copy)]
pub struct CounterRng {
    /// The same for every lane, so the compiler works out each draw's key outside the loop.
    seed: u64,
    place: u32,
}

impl CounterRng {
    #[inline(always)]
    pub fn new(seed: u64, lane: usize) -> Self {
        Self { seed, place: (lane as u32).wrapping_mul(0x9E37_79B9) }
    }

    #[inline(always)]
    fn bits(&mut self) -> u32 {
        self.seed = self.seed.wrapping_mul(0x5851_F42D_4C95_7F2D).wrapping_add(1);
        let mut bits = self.place.wrapping_add((self.seed >> 32) as u32);
        bits = (bits ^ (bits >> 16)).wrapping_mul(0x7FEB_352D);
        bits = (bits ^ (bits >> 15)).wrapping_mul(0x846C_A68B);
        bits ^ (bits >> 16)
    }

    /// From 0 up to, but not including, 1.
    #[inline(always)]
    pub fn uniform<M: Mode>(&mut self) -> Lane<M> {
        Lane::from_i32((self.bits() >> 8) as i32) * (1.0 / f64::from(1 << 24))
    }

    /// The sum of four uniform variates minus 2 (Irwin-Hall), which flam3 uses in place of a Gaussian.
    #[inline(always)]
    pub fn gaussian<M: Mode>(&mut self) -> Lane<M> {
        let (first, second) = (self.bits(), self.bits());
        let sum = (first >> 16)
            .wrapping_add(first & 0xFFFF)
            .wrapping_add(second >> 16)
            .wrapping_add(second & 0xFFFF);
        Lane::from_i32(sum as i32).mul_add(1.0 / 65535.0, -2.0)
    }
}
