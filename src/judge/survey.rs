//! What a few thousand traced points tell, before there is a camera or a picture.

use super::framing::{self, Framing};
use super::quantile;
use super::view::View;
use crate::genome::{Camera, Genome};
use crate::render::{Trace, trace};

const POINTS: usize = 6144;
/// So many points are enough to find quantiles.
pub const FEW: usize = 768;

pub struct Survey {
    trace: Trace,
}

impl Survey {
    pub fn of(genome: &Genome, seed: u64) -> Self {
        Self { trace: trace(genome, POINTS, seed) }
    }

    pub fn escaped(&self) -> f64 {
        self.trace.escaped
    }

    /// The mean point, in all the flame's dimensions.
    pub fn middle(&self) -> &[f64] {
        &self.trace.middle
    }

    /// The shape's size, relative to its distance from the origin when that is more than 1.
    pub fn extent(&self) -> f64 {
        let View { centre, half, .. } = bounds(&self.trace.points, 0.01);
        f64::from(2.0 * half[0].max(half[1]) / centre[0].hypot(centre[1]).max(1.0))
    }

    /// Half the size of the shape's body.
    pub fn radius(&self) -> f64 {
        let half = bounds(&self.trace.points, 0.05).half;
        half[0].max(half[1]).into()
    }

    /// The box-counting dimension of what the camera sees, or of the whole shape if it sees little.
    pub fn dimension(&self, camera: &Camera) -> f64 {
        const SIDE: usize = 64;
        let locate = View::of(camera).locator([1, 1]);
        let seen: Vec<_> =
            self.trace.points.iter().copied().filter(|&point| locate(point).is_some()).collect();
        let points = if seen.len() < POINTS / 8 { &self.trace.points } else { &seen };
        let mut view = bounds(points, 0.002);
        view.half = [view.half[0].max(view.half[1]) * 1.02; 2];
        let fine = view.count(points, [SIDE; 2]);
        let mut coarse = [false; 64];
        for (cell, _) in fine.iter().enumerate().filter(|(_, count)| **count > 0) {
            coarse[cell / SIDE / 8 * 8 + cell % SIDE / 8] = true;
        }
        // Chao's estimate adds the boxes that so few points have missed.
        let holding = |wanted: u32| fine.iter().filter(|&&count| count == wanted).count() as f64;
        let (once, twice) = (holding(1), holding(2));
        let boxes = fine.len() as f64 - holding(0) + once * (once - 1.0) / (2.0 * twice + 2.0);
        let large_boxes = coarse.iter().filter(|&&filled| filled).count().max(1) as f64;
        ((boxes / large_boxes).log2() / 3.0).clamp(0.0, 2.0)
    }

    /// Points the camera; with nothing to see, leaves it.
    pub fn frame(&self, camera: &mut Camera, framing: Framing, seed: u64) {
        if let Some(view) = framing::choose(&self.trace.points, View::of(camera), framing, seed) {
            view.apply(camera);
        }
    }

    /// How well the camera frames the flame; comparable between flames.
    pub fn composition(&self, camera: &Camera) -> f64 {
        framing::appeal(&self.trace.points, View::of(camera)).into()
    }

    /// `count` places in the palette that split the picture's lit area into equal parts.
    pub fn colour_quantiles(&self, camera: &Camera, count: usize) -> Vec<u8> {
        const GRID: [usize; 2] = [24, 18];
        let view = View::of(camera);
        let (counts, locate) = (view.count(&self.trace.points, GRID), view.locator(GRID));
        let mut shares = [1e-6f32; 256];
        for (&point, &colour) in self.trace.points.iter().zip(&self.trace.colours) {
            if let Some(cell) = locate(point) {
                // A dense spot counts for little more than its area.
                shares[usize::from((colour * 256.0) as u8)] += 1.0 / (counts[cell] as f32 + 4.0);
            }
        }
        for place in 1..256 {
            shares[place] += shares[place - 1];
        }
        let wanted = |index: usize| shares[255] * (index as f32 + 0.3) / (count as f32 - 0.4);
        (0..count)
            .map(|index| shares.partition_point(|&share| share < wanted(index)).min(255) as u8)
            .collect()
    }
}

/// The upright box that leaves out this share of the points on each side.
pub fn bounds(points: &[[f32; 2]], left_out: f32) -> View {
    let [x, y] = [0, 1].map(|axis| {
        let mut values: Vec<f32> = sample(points).map(|point| point[axis]).collect();
        [quantile(&mut values, left_out), quantile(&mut values, 1.0 - left_out)]
    });
    View {
        centre: [x, y].map(|[low, high]| (low + high) / 2.0),
        half: [x, y].map(|[low, high]| (high - low) / 2.0),
        degrees: 0.0,
    }
}

/// A few of the points, taken evenly because neighbours come from the same xform.
pub fn sample(points: &[[f32; 2]]) -> impl Iterator<Item = [f32; 2]> {
    points.iter().copied().step_by((points.len() / FEW) | 1)
}
