//! Fits a render into the memory that it may use.

use super::deposit::QUEUE_BYTES;
use super::develop::{self, Canvas};
use super::histogram::Bin;
use super::{Grid, RenderError, RenderOptions};
use crate::genome::Genome;

/// A render smaller than this does not ask the system what is free.
const SURELY_FREE: u64 = 384 << 20;
/// What a render may use where the system will not say.
const UNKNOWN_FREE: u64 = 2 << 30;
/// Up to this much in all, more than two threads may each have their own histogram.
const PRIVATE_COPIES: u64 = 256 << 20;
/// The program, its stacks, the carries and the rounding to huge pages.
const OVERHEAD: u64 = 24 << 20;
/// Bins, with the spare ones, are addressed by 31 bits.
const MOST_BINS: usize = (1 << 31) - (1 << 16);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Plan {
    /// Rows of pixels in each strip.
    pub strip: usize,
    /// Whether each thread has its own copy of the histogram. That is quicker, but on a large
    /// picture and many cores it would multiply the memory, so there they share one.
    pub private: bool,
}

impl Plan {
    pub fn new(genome: &Genome, grid: &Grid, options: &RenderOptions) -> Result<Self, RenderError> {
        let [width, height] = genome.camera.size.map(|side| side as usize);
        let threads = rayon::current_num_threads() as u64;
        let picture = Canvas::bytes(genome, options);
        let bins = |rows: usize| grid.strip(&(0..rows), genome.sampling.supersample as usize).bins();
        let histogram = |rows: usize| (bins(rows) * size_of::<Bin>()) as u64;
        let needed = |rows: usize, copies: u64| {
            let passes = if genome.sampling.passes > 1 { rows * width * size_of::<[f32; 4]>() } else { 0 };
            let working = threads * (develop::working_bytes(genome, grid) + QUEUE_BYTES) as u64;
            // Writing the picture out can take as much again, but the histogram has gone by then.
            OVERHEAD + picture + (copies * histogram(rows) + passes as u64 + working).max(picture)
        };
        let most = needed(height, threads);
        let allowed = options.memory.unwrap_or_else(|| if most < SURELY_FREE { most } else { free_share() });
        let fits = |rows: usize, copies: u64| bins(rows) <= MOST_BINS && needed(rows, copies) <= allowed;

        let strips = (1..=height).find(|strips| fits(height.div_ceil(*strips), 1));
        let strip = height.div_ceil(strips.ok_or(RenderError::TooLarge { needed: needed(1, 1), allowed })?);
        let is_modest = threads <= 2 || threads * histogram(strip) <= PRIVATE_COPIES;
        Ok(Self { strip, private: is_modest && fits(strip, threads) })
    }

    /// For a histogram that is kept, and so cannot be made in strips.
    pub fn whole(genome: &Genome, grid: &Grid, options: &RenderOptions) -> Result<Self, RenderError> {
        let plan = Self::new(genome, grid, options)?;
        if plan.strip < genome.camera.size[1] as usize {
            let allowed =
                options.memory.unwrap_or_else(free_share).min((MOST_BINS * size_of::<Bin>()) as u64);
            let needed = OVERHEAD + Canvas::bytes(genome, options) + (grid.bins() * size_of::<Bin>()) as u64;
            return Err(RenderError::TooLarge { needed: needed.max(allowed + (1 << 20)), allowed });
        }
        Ok(plan)
    }
}

/// Three quarters of the memory that is free, within a container's limit if there is one.
fn free_share() -> u64 {
    let Ok(mut system) = sysinfo::System::new() else { return UNKNOWN_FREE };
    system.refresh_memory();
    let contained =
        system.cgroup_limits().map_or(u64::MAX, |limits| limits.total_memory.saturating_sub(limits.rss));
    (system.available_memory().min(contained) / 4 * 3).max(SURELY_FREE)
}
