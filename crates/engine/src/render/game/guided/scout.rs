//! One ensemble of the pilot, and the sums of its steps by cell and by pixel.

use std::iter::Sum;

use super::cells::Cells;
use super::error_map::ErrorMap;
use super::guide::Guide;
use super::importance::StepSums;
use super::weighted::WeightedEnsemble;
use crate::genome::Genome;
use crate::render::BinGrid;
use crate::render::game::System;
use crate::render::game::assignment::Run;
use crate::render::game::lut::visibility;
use crate::render::game::viewport::Viewport;
use crate::render::stop::Stop;
use crate::simd::{Block, Column, Mode, Pages, indices, no_revectorise, prefetch, vectorised};

/// How many steps ahead the sums are prefetched.
const AHEAD: usize = 32;

pub struct Subframe<'a, M: Mode> {
    pub genome: &'a Genome,
    pub system: System<M>,
    viewport: Viewport<M>,
    /// What a sample of each xform counts for.
    visibilities: Vec<f32>,
}

impl<'a, M: Mode> Subframe<'a, M> {
    pub fn new(genome: &'a Genome, grid: &BinGrid, stop: &Stop) -> Self {
        Self {
            genome,
            system: System::for_grid(genome, grid, stop),
            viewport: Viewport::new(genome, grid),
            visibilities: genome.all_xforms().iter().map(|xform| visibility(xform.opacity) as f32).collect(),
        }
    }
}

/// What the earlier stages have learnt.
pub struct Known<'a> {
    pub guide: &'a Guide,
    pub error_map: &'a ErrorMap,
    /// On the guide's grid.
    pub futures: &'a [f32],
    pub row_of: &'a [usize],
    /// The grid that this stage learns on.
    pub cells: Cells,
}

/// What a stage shows of its guide. The parts of all scouts and layers add up.
#[derive(Clone, Copy, Default)]
pub struct Totals {
    /// The variances of plain and of guided sampling.
    plain: f64,
    guided: f64,
    /// The share of the steps that landed in frame.
    pub in_frame: f64,
}

impl Totals {
    /// How many plain samples a guided one is worth.
    pub fn gain(self) -> f32 {
        if self.guided > 0.0 { (self.plain / self.guided) as f32 } else { 1.0 }
    }

    /// Raises the variance of guided sampling to what pairs of scouts' pictures show, after `steps` steps in all. The
    /// sum over the steps takes them to be independent, which they are not where split walkers meet again.
    pub fn checked_against(self, pictures: &[&[[f32; 2]]], errors: &[f32], steps: usize) -> Self {
        let squares = pictures.as_chunks().0.iter().flat_map(|[one, other]| {
            let differences = one.iter().zip(*other).map(|(one, other)| f64::from(one[0] - other[0]));
            differences.zip(errors).map(|(difference, &error)| difference.powi(2) * f64::from(error))
        });
        Self { guided: self.guided.max(squares.sum::<f64>() * steps as f64), ..self }
    }
}

impl Sum for Totals {
    fn sum<I: Iterator<Item = Self>>(parts: I) -> Self {
        parts.fold(Self::default(), |sum, part| Self {
            plain: sum.plain + part.plain,
            guided: sum.guided + part.guided,
            in_frame: sum.in_frame + part.in_frame,
        })
    }
}

pub struct Scout<M: Mode> {
    mode: M,
    pub ensemble: WeightedEnsemble<M>,
    pub sums: StageSums,
}

/// What a scout has seen in one stage.
pub struct StageSums {
    /// For one xform after another, and each cell that its steps start from. The longest stage uses it all.
    pub steps: Pages<StepSums>,
    /// The weight and the number of the samples in each cell of the picture. The last takes the misses.
    pub pixels: Vec<[f32; 2]>,
    /// Over the stage's steps: their number, and the sums of w, of w h^2 and of (w h)^2.
    moments: [f64; 4],
    /// For each walker, the cell that it came from, the one that it is in, and its cell of the picture.
    places: [Column<u32>; 3],
}

impl<M: Mode> Scout<M> {
    /// With room for `entries` cells and xforms. `None` if there is no memory for them.
    pub fn new(mode: M, ensemble: WeightedEnsemble<M>, entries: usize) -> Option<Self> {
        let (pixels, moments, places) = Default::default();
        Some(Self {
            mode,
            ensemble,
            sums: StageSums { steps: Pages::zeroed(entries).ok()?, pixels, moments, places },
        })
    }

    /// Plays one round. A sample of weight 1 is `worth` of all the stage's weight.
    pub fn step(&mut self, subframe: &Subframe<M>, known: &Known, worth: f32) {
        let Known { guide, error_map, cells, .. } = *known;
        let (mode, [from, to, hit]) = (self.mode, &mut self.sums.places);
        self.ensemble.step(&subframe.system, guide);
        let [before, after] = self.ensemble.last_step();
        cells.locate(mode, before, 1, from);
        guide.cells.locate(mode, after, 1, to);
        let projected = self.ensemble.project(&subframe.system);
        let (xs, ys) = (projected.axes[0].as_chunks().0, projected.axes[1].as_chunks().0);
        hit.resize(from.len());
        vectorised!(mode, {
            let (viewport, size, miss) =
                (subframe.viewport, error_map.size, error_map.errors.len() as u32 - 1);
            for ((hit, xs), ys) in hit.as_chunks_mut().0.iter_mut().zip(xs).zip(ys) {
                no_revectorise();
                let found = viewport.coarse_cells(mode, size, Block(*xs), Block(*ys));
                *hit = indices(|lane| found[lane].min(miss));
            }
        });
        self.sums.add(
            projected.runs,
            projected.weights.unwrap_or_default(),
            &subframe.visibilities,
            known,
            worth,
        );
    }
}

impl StageSums {
    /// The weight of the stage's steps.
    pub fn weight(&self) -> f32 {
        self.moments[1] as f32
    }

    /// Clears the sums for a new stage.
    pub fn begin(&mut self, known: &Known) {
        // The last stage used the guide's grid.
        self.steps[..known.guide.cells.len() * known.row_of.len()].fill([0.0; 4]);
        self.pixels.clear();
        self.pixels.resize(known.error_map.errors.len(), [0.0; 2]);
        self.moments = [0.0; 4];
    }

    /// Adds a round, whose walkers are in `places`.
    fn add(&mut self, runs: &[Run], weights: &[f32], visibilities: &[f32], known: &Known, worth: f32) {
        let Known { guide, error_map, futures, row_of, cells } = *known;
        let [cells, old_cells] = [cells.len(), guide.cells.len()];
        let errors = &*error_map.errors;
        let pixel_sums = &mut self.pixels[..errors.len()];
        let [from, to, hit] = self.places.each_ref().map(|column| &column[..weights.len()]);
        let places = |lane: usize| [from[lane] as usize, to[lane] as usize, hit[lane] as usize];
        for run in runs {
            let visibility = visibilities[run.xform];
            let (shown, square, counted) =
                (visibility * worth, visibility * visibility, f32::from(visibility > 0.0));
            let futures = &futures[row_of[run.xform] * old_cells..][..old_cells];
            let step_sums = &mut self.steps[run.xform * cells..][..cells];
            let padding =
                weights[run.lanes.clone()].iter().rev().take_while(|&&weight| weight == 0.0).count();
            let lanes = run.lanes.start..run.lanes.end - padding;
            let [mut total, mut plain, mut guided] = [0.0; 3];
            for lane in lanes {
                let [from_later, to_later, pixel_later] = places((lane + AHEAD).min(weights.len() - 1));
                prefetch(step_sums.as_ptr().wrapping_add(from_later));
                prefetch(futures.as_ptr().wrapping_add(to_later));
                prefetch(errors.as_ptr().wrapping_add(pixel_later));
                prefetch(pixel_sums.as_ptr().wrapping_add(pixel_later));
                let ([from, to, pixel], weight) = (places(lane), weights[lane]);
                let error = errors[pixel] * square * weight;
                (total, plain, guided) = (total + weight, plain + error, guided + weight * error);
                add(&mut step_sums[from], [weight, error + weight * futures[to], 1.0, 0.0]);
                add(&mut pixel_sums[pixel], [weight * shown, counted]);
            }
            add(&mut self.moments, [0.0, total, plain, guided].map(f64::from));
        }
        self.moments[0] += weights.len() as f64;
    }

    /// Of the stage so far, which is `share` of the whole. `repeats` samples count as one.
    pub fn totals(&self, share: f64, repeats: f64) -> Totals {
        let [steps, weight, plain, guided] = self.moments.map(|sum| sum.max(1e-60));
        let hits = self.pixels.iter().rev().skip(1).map(|sums| f64::from(sums[1])).sum::<f64>();
        Totals {
            plain: share * plain / weight,
            guided: share * repeats * guided * steps / (weight * weight),
            in_frame: share * hits / steps,
        }
    }
}

#[inline(always)]
fn add<T: Copy + std::ops::Add<Output = T>, const N: usize>(sums: &mut [T; N], terms: [T; N]) {
    *sums = std::array::from_fn(|part| sums[part] + terms[part]);
}

#[cfg(test)]
mod tests {
    use rand::{RngExt, SeedableRng};

    use super::*;

    #[test]
    fn samples_that_come_in_fours_are_worth_a_quarter_each() {
        const PIXELS: usize = 4000;
        const STEPS: usize = 80_000;
        let mut rng = rand_pcg::Pcg64Mcg::seed_from_u64(1);
        let [one, other] = [(); 2].map(|()| {
            let mut picture = vec![[0.0; 2]; PIXELS];
            (0..STEPS / 8).for_each(|_| picture[rng.random_range(0..PIXELS)][0] += 4.0 / STEPS as f32);
            picture
        });
        let independent = Totals { plain: 1.0, guided: 1.0, in_frame: 1.0 };
        let gain = independent.checked_against(&[&one, &other], &[1.0; PIXELS], STEPS).gain();
        assert!((gain - 0.25).abs() < 0.02, "{gain}");
    }
}
