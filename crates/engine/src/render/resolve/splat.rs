//! Splats each bin with a Gaussian kernel of its own radius.
//!
//! Done directly, a radius of 19 bins takes over a thousand additions. Only kernels of up to 5 bins are
//! splatted directly, 16 bins at a time. Larger ones go down an image pyramid, each with the radius that
//! preserves its variance, so that any radius costs about the same.

use super::row::{PAD, Planes, Row, blocks, padded, scaled};
use crate::simd::{BLOCK, Block, Column, Lane, Mode, no_revectorise, vectorised};

/// The most bins each way that a disc covers directly, and the square of the radius that does.
const REACH: usize = 4;
const DIRECT: usize = (REACH + 1) * (REACH + 1);
/// The Gaussian is `exp(-FALL * distance^2 / radius^2)`, and stops at the radius.
const FALL: f64 = 4.5;
/// Halving a grid and doubling it again blur by as much as a disc of this squared radius.
const RESAMPLING: f64 = 9.5;

/// How many bins lie at each squared distance from a bin.
const RINGS: [u8; DIRECT] = {
    let (mut rings, side) = ([0; DIRECT], 2 * REACH + 1);
    let mut bin = 0;
    while bin < side * side {
        let distance = (bin / side).abs_diff(REACH).pow(2) + (bin % side).abs_diff(REACH).pow(2);
        if distance < DIRECT {
            rings[distance] += 1;
        }
        bin += 1;
    }
    rings
};

/// For discs of each reach, how far they reach across at each distance down.
const CHORDS: [[usize; REACH + 1]; REACH + 1] = {
    let (mut chords, mut at) = ([[0; REACH + 1]; REACH + 1], 0);
    while at < (REACH + 1).pow(2) {
        let (reach, down) = (at / (REACH + 1), at % (REACH + 1));
        chords[reach][down] = (reach + 1).pow(2).saturating_sub(down * down + 1).isqrt();
        at += 1;
    }
    chords
};

fn halved(radius: f64) -> Option<f64> {
    (radius > DIRECT as f64).then_some((radius - RESAMPLING) / 4.0)
}

/// The latency, in rows, for a largest squared radius. All radii in this file are squared.
pub fn lag(widest: f64) -> usize {
    halved(widest).map_or((widest.sqrt() as usize).min(REACH), |widest| 2 * lag(widest) + 2)
}

/// Takes rows from the top down, and gives them back [`lag`] rows later.
pub struct Splatter<M: Mode> {
    mode: M,
    lag: usize,
    pushed: usize,
    taken: usize,
    /// A ring buffer of the output rows that are still incomplete.
    sums: Vec<Row<M>>,
    /// The current row's values, each divided by its kernel's total weight.
    light: Row<M>,
    /// Each bin's weight at each squared distance.
    weights: Vec<Column<Lane<M>>>,
    /// How far each block's discs reach, with a block of padding at each end.
    reaches: Vec<usize>,
    coarse: Option<Box<Coarse<M>>>,
}

struct Coarse<M: Mode> {
    splatter: Splatter<M>,
    /// The large kernels of two fine rows: their values, and their radii weighted by density.
    light: Row<M>,
    radii: Column<Lane<M>>,
    half_light: Row<M>,
    half_radii: Column<Lane<M>>,
    /// The last two coarse rows, at the fine width.
    doubled: [Row<M>; 2],
}

impl<M: Mode> Splatter<M> {
    pub fn new(mode: M, width: usize, widest: f64) -> Self {
        let coarse = halved(widest).map(|widest| Coarse {
            splatter: Self::new(mode, width.div_ceil(2), widest),
            light: Row::new(width),
            radii: padded(width),
            half_light: Row::new(width.div_ceil(2)),
            half_radii: padded(width.div_ceil(2)),
            doubled: [Row::new(width), Row::new(width)],
        });
        Self {
            mode,
            lag: lag(widest),
            pushed: 0,
            taken: 0,
            sums: vec![Row::new(width); lag(widest) + REACH + 1],
            light: Row::new(width),
            weights: RINGS
                .iter()
                .map(|&bins| if bins > 0 { padded(width) } else { Column::new(0) })
                .collect(),
            reaches: vec![0; width.div_ceil(BLOCK) + 2],
            coarse: coarse.map(Box::new),
        }
    }

    /// The side of the coarsest grid's cells.
    pub fn coarsest(&self) -> usize {
        self.coarse.as_ref().map_or(1, |coarse| 2 * coarse.splatter.coarsest())
    }

    pub fn taken(&self) -> usize {
        self.taken
    }

    /// True if the next row is complete. It must then be taken before another is pushed.
    pub fn is_ready(&self) -> bool {
        self.pushed > self.taken + self.lag
    }

    pub fn push(&mut self, row: &mut Row<M>, radii: &[Lane<M>]) {
        if let Some(coarse) = &mut self.coarse {
            coarse.take_large(self.mode, row, radii);
            if self.pushed % 2 == 1 {
                coarse.push(self.mode);
            }
        }
        self.weigh(row, radii);
        self.splat();
        self.pushed += 1;
    }

    pub fn take(&mut self, row: &mut Row<M>) {
        let slot = self.taken % self.sums.len();
        std::mem::swap(row, &mut self.sums[slot]);
        self.sums[slot].clear();
        if let Some(coarse) = &mut self.coarse {
            coarse.add_to(self.mode, self.taken, row);
        }
        self.taken += 1;
    }

    /// Computes each bin's kernel weights. Blocks whose kernels are one bin wide go straight to the
    /// output.
    fn weigh(&mut self, row: &mut Row<M>, radii: &[Lane<M>]) {
        let (slot, width) = (self.pushed % self.sums.len(), row.width);
        vectorised!(self.mode, {
            let (row, mut light, mut sums) = (row.borrow(), self.light.borrow(), self.sums[slot].borrow());
            for (at, reach) in blocks(width).zip(&mut self.reaches[1..]) {
                let bins = row.load(at);
                let radius = Block::load(radii, at)
                    .zip(bins[3], |radius, lit| if lit > 0.0 { radius } else { 1.0.into() });
                *reach =
                    (1..=REACH).take_while(|side| radius.any(|radius| radius > (side * side) as f64)).count();
                if *reach == 0 {
                    sums.add(at, bins);
                    light.store(at, [Block::splat(0.0); 4]);
                    continue;
                }
                let fall = radius.map(
                    #[inline(always)]
                    |radius| (-FALL / radius).exp(),
                );
                let (mut weight, mut total) = (Block::splat(1.0), Block::splat(0.0));
                for (distance, (weights, bins)) in self.weights.iter_mut().zip(RINGS).enumerate() {
                    if bins > 0 {
                        let distance = Lane::<M>::from_i32(distance as i32);
                        weight = weight.zip(
                            radius,
                            |weight, radius| if distance < radius { weight } else { 0.0.into() },
                        );
                        weight.store(weights, at);
                        total = weight.mul_add(Lane::from_i32(bins.into()), total);
                    }
                    weight = weight * fall;
                }
                light.store(at, scaled(bins, total.map(|total| 1.0 / total)));
            }
        });
    }

    /// Each block gathers from the bins beside it, for the rows at each distance above and below.
    fn splat(&mut self) {
        let (slots, width) = (self.sums.len(), self.light.width);
        let rows: [_; REACH + 1] = std::array::from_fn(|down| {
            let above = self.pushed.checked_sub(down).filter(|_| down > 0).map(|row| row % slots);
            ((self.pushed + down) % slots, above)
        });
        vectorised!(self.mode, {
            let light = self.light.borrow();
            for (at, around) in blocks(width).zip(self.reaches.windows(3)) {
                let reach = around[0].max(around[1]).max(around[2]);
                if reach == 0 {
                    continue;
                }
                for (down, &(below, above)) in rows.iter().enumerate().take(reach + 1) {
                    let sum = gather(&light, &self.weights, at, down, CHORDS[reach][down]);
                    self.sums[below].borrow().add(at, sum);
                    if let Some(above) = above {
                        self.sums[above].borrow().add(at, sum);
                    }
                }
            }
        });
    }
}

/// The contribution to one block, `down` rows away, of the bins up to `chord` columns away. Doing one
/// row at a time keeps the sums in registers.
#[inline(always)]
fn gather<M: Mode>(
    light: &Planes<M>,
    weights: &[Column<Lane<M>>],
    at: usize,
    down: usize,
    chord: usize,
) -> [Block<M>; 4] {
    let mut sum = [Block::splat(0.0); 4];
    for x in at - chord..at + chord + 1 {
        no_revectorise();
        let (light, weight) = (light.load(x), Block::load(&weights[x.abs_diff(at).pow(2) + down * down], x));
        for plane in 0..4 {
            sum[plane] = light[plane].mul_add(weight, sum[plane]);
        }
    }
    sum
}

impl<M: Mode> Coarse<M> {
    /// Moves the bins with large kernels out of `row`.
    fn take_large(&mut self, mode: M, row: &mut Row<M>, radii: &[Lane<M>]) {
        vectorised!(mode, {
            let (width, mut row, mut light) = (row.width, row.borrow(), self.light.borrow());
            for at in blocks(width) {
                let radius = Block::load(radii, at);
                if row.is_lit(at) && radius.any(|radius| radius > DIRECT as f64) {
                    let is_large =
                        radius.map(|radius| if radius > DIRECT as f64 { 1.0.into() } else { 0.0.into() });
                    let bins = row.load(at);
                    let large = scaled(bins, is_large);
                    light.add(at, large);
                    (large[3] * radius).add_to(&mut self.radii, at);
                    row.store(at, scaled(bins, is_large.map(|is_large| 1.0 - is_large)));
                }
            }
        });
    }

    /// Downsamples the last two rows into one coarse row.
    fn push(&mut self, mode: M) {
        let width = self.half_light.width;
        let fine = self.light.planes.iter_mut().chain([&mut self.radii]);
        for (fine, half) in fine.zip(self.half_light.planes.iter_mut().chain([&mut self.half_radii])) {
            vectorised!(mode, {
                for (half, [left, right]) in half[PAD..PAD + width].iter_mut().zip(fine[PAD..].as_chunks().0)
                {
                    *half = *left + *right;
                }
                fine.fill(0.0.into());
            });
        }
        vectorised!(mode, {
            for (radius, light) in self.half_radii.iter_mut().zip(self.half_light.planes[3].iter()) {
                *radius = ((*radius / light.max(1e-37) - RESAMPLING) * 0.25).max(1.0);
            }
        });
        self.splatter.push(&mut self.half_light, &self.half_radii);
    }

    /// Upsamples the coarse level bilinearly, and adds it to fine row `y`.
    fn add_to(&mut self, mode: M, y: usize, row: &mut Row<M>) {
        if self.splatter.taken <= y.div_ceil(2) {
            let doubled = &mut self.doubled[self.splatter.taken % 2];
            self.splatter.take(&mut self.half_light);
            for (doubled, half) in doubled.planes.iter_mut().zip(&self.half_light.planes) {
                vectorised!(mode, {
                    let pairs = &mut doubled[PAD..].as_chunks_mut().0[..self.half_light.width];
                    let (left, own, right) = (&half[PAD - 1..], &half[PAD..], &half[PAD + 1..]);
                    for (pair, ((&left, &own), &right)) in
                        pairs.iter_mut().zip(left.iter().zip(own).zip(right))
                    {
                        *pair = [own.mul_add(3.0, left), own.mul_add(3.0, right)];
                    }
                });
            }
        }
        let (near, far) = (&self.doubled[y / 2 % 2], &self.doubled[(y / 2 + 1) % 2]);
        for plane in 0..4 {
            vectorised!(mode, {
                let coarse = near.values(plane).iter().zip(far.values(plane));
                for (light, (near, &far)) in row.values_mut(plane).iter_mut().zip(coarse) {
                    // The weights of each interpolation sum to 4, and a coarse bin covers 4 fine ones.
                    *light = near.mul_add(3.0, far).mul_add(1.0 / 64.0, *light);
                }
            });
        }
    }
}
