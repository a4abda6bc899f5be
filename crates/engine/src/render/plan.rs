//! Fits a render into the memory that it may use.

use super::bin::Bin;
use super::denoise;
use super::game::can_pack;
use super::histogram::{Layout, Sharing, unit};
use super::resolve::{self, Canvas};
use super::tiles::min_queue_bytes;
use super::{BinGrid, RenderError, RenderOptions, TemporalSample};
use crate::memory;

/// A render smaller than this does not ask the system what is free.
const SURELY_FREE: u64 = 64 << 20;
/// Up to this much in all, more than two threads may each have their own histogram.
const PRIVATE_COPIES: u64 = 256 << 20;
/// A copy of this size or more is filled sooner by sorting its samples into tiles.
const SORTED_BYTES: u64 = 48 << 20;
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
        let copy_bytes = |rows: usize, layout: Layout| (bins(rows) * layout.bin_bytes()) as u64;
        let needed = |rows: usize, layout: Layout| {
            let copy = copy_bytes(rows, layout);
            let queues = threads * min_queue_bytes(layout.packed) as u64;
            let filled = match layout.sharing {
                _ if threads == 1 => copy,
                Sharing::None => threads * copy,
                Sharing::LongQueues => copy + queues.max(copy),
                Sharing::ShortQueues => copy + queues,
            };
            // At worst, every packed bin spills into a wide one.
            let histogram =
                filled + if layout.packed { (bins(rows) * (size_of::<Bin>() + 1)) as u64 } else { 0 };
            let passes = if genome.sampling.passes > 1 { rows * width * size_of::<[f32; 4]>() } else { 0 };
            let working = threads * resolve::working_bytes(genome, grid.size[0]) as u64;
            // Writing the picture out can take as much again, but the histogram has gone by then.
            let tables = if options.clean || options.noise.is_some() { TABLES } else { 0 };
            // A later pilot runs while there is a histogram, and its further scouts take up to as much again.
            let tables =
                tables + if options.clean && options.noise.is_some() { copy.min(2 * TABLES) } else { 0 };
            // The denoiser needs the picture at a checkpoint, and its own rows.
            let denoising =
                if options.clean { picture + threads * denoise::working_bytes(width) as u64 } else { 0 };
            OVERHEAD + tables + denoising + picture + (histogram + passes as u64 + working).max(picture)
        };
        let packs = can_pack(subframes.iter().map(|subframe| &subframe.genome), unit(genome));
        let plain = Layout { packed: packs, sharing: Sharing::None, weighted: false };
        let guided = Layout { packed: false, sharing: Sharing::None, weighted: options.clean };
        let smallest = Layout { sharing: Sharing::ShortQueues, ..guided };
        let max = needed(height, plain).max(needed(height, guided));
        let allowed =
            if max < SURELY_FREE { options.memory.unwrap_or(max) } else { memory::budget(options.memory) };
        let fits = |rows: usize, layout| bins(rows) <= MAX_BINS && needed(rows, layout) <= allowed;

        // Take the fewest strips. A small picture's private copies can be smaller than any queues.
        let any_fits = |rows: usize| fits(rows, smallest) || fits(rows, guided);
        let strips = (1..=height).find(|strips| any_fits(height.div_ceil(*strips)));
        let too_large =
            || RenderError::TooLarge { needed: needed(1, smallest).min(needed(1, guided)), allowed };
        let strip = height.div_ceil(strips.ok_or_else(too_large)?);

        // Take the quickest layout that fits. Packed queues are emptied whenever the colours change, as they do
        // from one layer or subframe to the next.
        let has_one_palette = subframes.len() == 1 && genome.layers.is_empty();
        let quickest = |layout: Layout| {
            let copy = copy_bytes(strip, layout);
            let sorts = copy >= SORTED_BYTES && (has_one_palette || !layout.packed);
            let is_modest = threads <= 2 || threads * copy <= PRIVATE_COPIES;
            let sharings = [Sharing::None, Sharing::LongQueues, Sharing::ShortQueues];
            let layouts = sharings.map(|sharing| Layout { sharing, ..layout }).into_iter();
            layouts.skip(usize::from(sorts || !is_modest)).find(|&layout| fits(strip, layout))
        };
        let layout = quickest(plain).or_else(|| quickest(Layout { packed: false, ..plain }));
        Ok(Self {
            strip,
            layout: layout.unwrap_or(Layout::SMALLEST),
            guided: quickest(guided).unwrap_or(smallest),
        })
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
