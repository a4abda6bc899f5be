//! Fits a render into the memory that it may use.

use super::bin::{Bin, Hits};
use super::denoise;
use super::game::can_pack;
use super::histogram::{Layout, unit};
use super::packed::Packed;
use super::resolve::{self, Canvas};
use super::shared::QUEUE_BYTES;
use super::{BinGrid, RenderError, RenderOptions, TemporalSample};
use crate::memory;

/// A render smaller than this does not ask the system what is free.
const SURELY_FREE: u64 = 64 << 20;
/// Up to this much in all, more than two threads may each have their own histogram.
const PRIVATE_COPIES: u64 = 256 << 20;
/// The program, its stacks, the carries and the rounding to huge pages.
const OVERHEAD: u64 = 24 << 20;
/// The pilot's tables, and the pictures that noise is estimated from.
const TABLES: u64 = 32 << 20;
/// Bins, with the spare ones, are addressed by 31 bits.
const MAX_BINS: usize = (1 << 31) - (1 << 16);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Plan {
    /// Rows of pixels in each strip.
    pub strip: usize,
    pub layout: Layout,
    /// The layout for guided samples, if the options allow them.
    pub guided: Layout,
}

impl Plan {
    /// The middle subframe gives the size.
    pub fn new(
        subframes: &[TemporalSample],
        grid: &BinGrid,
        options: &RenderOptions,
    ) -> Result<Self, RenderError> {
        let genome = &subframes[subframes.len() / 2].genome;
        let [width, height] = genome.camera.size.map(|side| side as usize);
        let threads = rayon::current_num_threads() as u64;
        let picture = Canvas::bytes(genome, options);
        let bins = |rows: usize| grid.strip(&(0..rows), genome.sampling.supersample as usize).bins();
        // The bytes for each bin that the threads fill, and the most that they can spill into.
        let bin_bytes = |Layout { packed, shared, weighted }| {
            let hits = if weighted { size_of::<Hits>() as u64 } else { 0 };
            let (copies, wide) = (if shared { 1 } else { threads }, size_of::<Bin>() as u64);
            if packed { [copies * size_of::<Packed>() as u64, wide + 1] } else { [copies * (wide + hits), 0] }
        };
        let needed = |rows: usize, layout| {
            let histogram = bins(rows) as u64 * bin_bytes(layout).iter().sum::<u64>();
            let passes = if genome.sampling.passes > 1 { rows * width * size_of::<[f32; 4]>() } else { 0 };
            let working = threads * (resolve::working_bytes(genome, grid.size[0]) + QUEUE_BYTES) as u64;
            // Writing the picture out can take as much again, but the histogram has gone by then.
            let tables = if options.clean || options.noise.is_some() { TABLES } else { 0 };
            // The denoiser needs the picture at a checkpoint, and its own rows.
            let denoising =
                if options.clean { picture + threads * denoise::working_bytes(width) as u64 } else { 0 };
            OVERHEAD + tables + denoising + picture + (histogram + passes as u64 + working).max(picture)
        };
        let packs = can_pack(subframes.iter().map(|subframe| &subframe.genome), unit(genome));
        // The quickest comes first.
        let layouts = [true, false].into_iter().filter(|packed| packs || !packed);
        let mut layouts =
            layouts.flat_map(|packed| [false, true].map(|shared| Layout { packed, shared, weighted: false }));
        let max = needed(height, Layout { packed: packs, shared: false, weighted: false });
        let guided = [false, true].map(|shared| Layout { packed: false, shared, weighted: options.clean });
        let (max, smallest) =
            (if options.clean { max.max(needed(height, guided[0])) } else { max }, guided[1]);
        let allowed =
            if max < SURELY_FREE { options.memory.unwrap_or(max) } else { memory::budget(options.memory) };
        let fits = |rows: usize, layout| bins(rows) <= MAX_BINS && needed(rows, layout) <= allowed;

        let strips = (1..=height).find(|strips| fits(height.div_ceil(*strips), smallest));
        let too_large = || RenderError::TooLarge { needed: needed(1, smallest), allowed };
        let strip = height.div_ceil(strips.ok_or_else(too_large)?);
        let is_modest = |layout: Layout| {
            layout.shared || threads <= 2 || bins(strip) as u64 * bin_bytes(layout)[0] <= PRIVATE_COPIES
        };
        let layout = layouts.find(|&layout| is_modest(layout) && fits(strip, layout));
        let guided = guided.into_iter().find(|&layout| is_modest(layout) && fits(strip, layout));
        Ok(Self { strip, layout: layout.unwrap_or(Layout::SMALLEST), guided: guided.unwrap_or(smallest) })
    }

    /// For a histogram that is kept, and so cannot be made in strips.
    pub fn whole(
        subframe: &TemporalSample,
        grid: &BinGrid,
        options: &RenderOptions,
    ) -> Result<Self, RenderError> {
        let (plan, genome) = (Self::new(std::slice::from_ref(subframe), grid, options)?, &subframe.genome);
        if plan.strip < genome.camera.size[1] as usize {
            let allowed = memory::budget(options.memory).min((MAX_BINS * size_of::<Bin>()) as u64);
            let needed = OVERHEAD + Canvas::bytes(genome, options) + (grid.bins() * size_of::<Bin>()) as u64;
            return Err(RenderError::TooLarge { needed: needed.max(allowed + (1 << 20)), allowed });
        }
        Ok(plan)
    }
}
