//! The renderer's RNG streams. Each is addressed by what it is for, so no result depends on the threads.
//!
//! The fields of an index, from the top bit: pilot (1), request (19), layer (8), role (2), job or scout (34).
//! Changing one changes every seed's picture.

use rand::{Rng, SeedableRng};
use rand_pcg::Pcg64Mcg;

#[derive(Clone, Copy)]
pub struct Stream {
    seed: u64,
    index: u64,
}

impl Stream {
    pub fn new(seed: u64) -> Self {
        Self { seed, index: 0 }
    }

    pub fn pilot(self) -> Self {
        self.with(1 << 63)
    }

    pub fn job(self, request: u64, job: u64) -> Self {
        self.with(request << 44 | job)
    }

    pub fn layer(self, layer: usize) -> Self {
        self.with((layer as u64) << 36)
    }

    /// The plain walkers that a guided ensemble restarts.
    pub fn restarts(self) -> Self {
        self.with(1 << 35)
    }

    /// A guided ensemble's weighted walkers.
    pub fn weighted(self) -> Self {
        self.with(1 << 34)
    }

    pub fn scout(self, scout: usize) -> Self {
        self.with(1 + scout as u64)
    }

    pub fn rng(self) -> Pcg64Mcg {
        let base = Pcg64Mcg::seed_from_u64(self.seed).next_u64();
        Pcg64Mcg::seed_from_u64(base.wrapping_add(self.index))
    }

    fn with(self, field: u64) -> Self {
        Self { index: self.index ^ field, ..self }
    }
}
