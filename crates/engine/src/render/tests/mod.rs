//! Flames whose pictures are known from geometry and probability.

mod clean;
mod dimensions;
mod game;
mod layers;
mod lens;
mod resolver;
mod stopping;
mod subflame;
mod tone;
mod work;

use super::*;
use crate::genome::{Affine, Genome, Xform};

/// Shrinks by `ratio` towards `corner`.
fn towards(corner: &[f64], ratio: f64) -> Xform {
    let matrix = |row, column| if row == column { ratio } else { 0.0 };
    let offset = |row| corner.get(row).copied().unwrap_or(0.0) * (1.0 - ratio);
    Xform { affine: Affine::from_fn(corner.len().max(2), matrix, offset), ..Xform::default() }
}

/// Shows the unit square in `side` pixels each way, one bin to a pixel, with no smoothing.
fn in_unit_square(xforms: Vec<Xform>, side: u32, quality: f64) -> Genome {
    let mut genome = Genome::new(xforms).with_quality(quality);
    (genome.camera.size, genome.camera.scale, genome.camera.centre) = ([side; 2], side.into(), [0.5; 2]);
    (genome.sampling.estimator.radius, genome.sampling.filter.radius) = (0.0, 0.0);
    genome
}

/// The Sierpinski triangle, with corners top left, top right and bottom left.
fn gasket(side: u32, quality: f64) -> Genome {
    let corners = [([0.0, 0.0], 0.0), ([1.0, 0.0], 0.5), ([0.0, 1.0], 1.0)];
    let xforms = corners.map(|(corner, colour)| Xform { colour: vec![colour], ..towards(&corner, 0.5) });
    in_unit_square(xforms.into(), side, quality)
}

/// Fills the unit square evenly.
fn carpet(side: u32, quality: f64) -> Genome {
    let corners = [[0.0, 0.0], [1.0, 0.0], [0.0, 1.0], [1.0, 1.0]];
    in_unit_square(corners.map(|corner| towards(&corner, 0.5)).into(), side, quality)
}

/// Sends every point to `point`.
fn dot(point: &[f64]) -> Genome {
    Genome { dimensions: point.len(), ..Genome::new(vec![towards(point, 0.0)]) }
}

fn exposed(genome: &Genome, slices: usize) -> Histogram {
    accumulate(genome, slices, &RenderOptions::seeded(1), &Progress::default()).unwrap()
}

/// Each bin's count and colour sums, row by row.
fn cells(histogram: &Histogram) -> Vec<Vec<f32>> {
    let grid = histogram.grid();
    let values: Vec<f32> = (0..grid.slices * grid.size[1]).flat_map(|row| histogram.row(row)).collect();
    values.chunks(1 + grid.sums).map(<[f32]>::to_vec).collect()
}

/// The share of all samples that each bin got.
fn shares(genome: &Genome) -> Vec<f64> {
    let histogram = exposed(genome, 1);
    cells(&histogram).iter().map(|cell| f64::from(cell[0]) / histogram.tally.samples as f64).collect()
}

fn with_threads<R: Send>(threads: usize, work: impl FnOnce() -> R + Send) -> R {
    rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap().install(work)
}

fn pixels(genome: &Genome) -> Vec<u8> {
    render(genome, &RenderOptions::seeded(1)).unwrap().to_rgba8()
}

#[track_caller]
fn assert_near(found: &[f64], expected: &[f64], within: f64) {
    let is_near = found.iter().zip(expected).all(|(found, expected)| (found - expected).abs() <= within);
    assert!(is_near && found.len() == expected.len(), "{found:?}, not {expected:?}");
}

fn greatest_difference(one: &[u8], other: &[u8]) -> u8 {
    assert_eq!(one.len(), other.len());
    one.iter().zip(other).map(|(one, other)| one.abs_diff(*other)).max().unwrap()
}
