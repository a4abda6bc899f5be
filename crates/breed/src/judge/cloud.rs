//! Measurements of a few thousand traced points, which need no picture.

use engine::genome::{Camera, Genome};
use engine::render::{Trace, trace};

use super::framing::{self, Framing};
use super::view::{View, bounds};

const POINTS: usize = 6144;

pub struct PointCloud {
    trace: Trace,
}

/// The traits that need no picture.
#[derive(Clone, Copy)]
pub struct Shape {
    pub dimension: f64,
    pub clarity: f32,
    pub evenness: f32,
}

/// The points whose colours lie about one place in the palette.
pub struct ColourBand {
    pub place: u8,
    /// The mean log of the density where they land.
    pub density: f32,
}

impl PointCloud {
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

    pub fn shape(&self, camera: &Camera) -> Shape {
        Shape {
            dimension: self.dimension(camera),
            clarity: self.clarity(camera),
            evenness: self.evenness(camera),
        }
    }

    /// The share of the frame that the points reach, 0 to 1.
    pub fn evenness(&self, camera: &Camera) -> f32 {
        framing::evenness(&self.trace.points, View::of(camera)).0
    }

    /// The box-counting dimension of what the camera sees, or of the whole shape if it sees little.
    fn dimension(&self, camera: &Camera) -> f64 {
        const SIDE: usize = 64;
        let cells = self.trace.points.iter().zip(View::of(camera).cells(&self.trace.points, [1, 1]));
        let seen: Vec<_> = cells.filter(|(_, cell)| *cell == 0).map(|(point, _)| *point).collect();
        let points = if seen.len() < POINTS / 8 { &self.trace.points } else { &seen };
        let mut view = bounds(points, 0.002);
        view.half = [view.half[0].max(view.half[1]) * 1.02; 2];
        let fine = view.count(points, [SIDE; 2]);
        let mut coarse = [false; 64];
        for (cell, _) in fine.iter().enumerate().filter(|(_, count)| **count > 0) {
            coarse[cell / SIDE / 8 * 8 + cell % SIDE / 8] = true;
        }
        // The Chao1 estimator corrects for the occupied boxes that the sample missed.
        let holding = |wanted: u32| fine.iter().filter(|&&count| count == wanted).count() as f64;
        let (once, twice) = (holding(1), holding(2));
        let boxes = fine.len() as f64 - holding(0) + once * (once - 1.0) / (2.0 * twice + 2.0);
        let large_boxes = coarse.iter().filter(|&&filled| filled).count().max(1) as f64;
        ((boxes / large_boxes).log2() / 3.0).clamp(0.0, 2.0)
    }

    /// How far points that land together have one colour, 0 to 1. It is low where the flame's
    /// parts lie over one another, and high where each has a place of its own.
    fn clarity(&self, camera: &Camera) -> f32 {
        const GRID: [usize; 2] = [48, 36];
        let mut sums = vec![[0.0f32; 3]; GRID[0] * GRID[1] + 1];
        for (cell, &colour) in
            View::of(camera).cells(&self.trace.points, GRID).into_iter().zip(&self.trace.colours)
        {
            let [count, sum, squares] = sums[cell as usize];
            sums[cell as usize] = [count + 1.0, sum + colour, squares + colour * colour];
        }
        sums.pop();
        // Every cell with two points or more counts the same.
        let (mut cells, mut means, mut squares, mut within) = (1e-6, 0.0, 0.0, 0.0);
        for [count, sum, square] in sums.into_iter().filter(|[count, ..]| *count > 1.0) {
            (cells, means, squares) = (cells + 1.0, means + sum / count, squares + square / count);
            within += (square - sum * sum / count) / (count - 1.0);
        }
        (1.0 - within / (squares - means * means / cells + 1e-3)).clamp(0.0, 1.0)
    }

    /// Whether the camera sees all of the flame, with room around it.
    pub fn is_whole(&self, camera: &Camera) -> bool {
        let (evenness, seen) = framing::evenness(&self.trace.points, View::of(camera));
        seen > 0.975 && evenness < 0.72
    }

    /// Points the camera; with nothing to see, leaves it. A flame that `is_upright` is never laid on its side.
    pub fn frame(&self, camera: &mut Camera, framing: Framing, is_upright: bool, seed: u64) {
        if let Some(view) = framing::choose(&self.trace.points, View::of(camera), framing, is_upright, seed) {
            view.apply(camera);
        }
    }

    /// How well the camera frames the flame; comparable between flames.
    pub fn composition(&self, camera: &Camera) -> f64 {
        framing::composition_score(&self.trace.points, View::of(camera)).into()
    }

    /// Splits the picture's lit area into `count` equal parts, by place in the palette.
    pub fn colour_bands(&self, camera: &Camera, count: usize) -> Vec<ColourBand> {
        const GRID: [usize; 2] = [24, 18];
        let view = View::of(camera);
        // A dense spot counts for little more than its area.
        let weigh = |count: u32| [1.0, (count as f32).ln_1p()].map(|value| value / (count as f32 + 4.0));
        let weights: Vec<_> =
            view.count(&self.trace.points, GRID).into_iter().map(weigh).chain([[0.0; 2]]).collect();
        let (mut areas, mut densities) = ([1e-6f32; 256], [0.0f32; 256]);
        for (cell, &colour) in view.cells(&self.trace.points, GRID).into_iter().zip(&self.trace.colours) {
            let (place, [area, density]) = (usize::from((colour * 256.0) as u8), weights[cell as usize]);
            areas[place] += area;
            densities[place] += density;
        }
        for place in 1..256 {
            areas[place] += areas[place - 1];
            densities[place] += densities[place - 1];
        }
        let reaching =
            |parts: f32| areas.partition_point(|&area| area < areas[255] * parts / count as f32).min(255);
        let band = |index: usize| {
            let [low, place, high] = [0.0, 0.5, 1.0].map(|part| reaching(index as f32 + part));
            let within = |sums: &[f32; 256]| sums[high] - low.checked_sub(1).map_or(0.0, |below| sums[below]);
            ColourBand { place: place as u8, density: within(&densities) / within(&areas).max(1e-6) }
        };
        (0..count).map(band).collect()
    }
}
