//! Finds flames whose chaos game does not converge. Their walkers move slowly from one region to
//! another, so the picture depends on a walker's lifetime, and a poster would differ from its thumbnail.

use engine::genome::Genome;
use engine::render::trace_after;

use super::view::View;

const POINTS: usize = 20_000;
/// About how long a thumbnail's walkers live, and a fair part of how long a poster's do.
const AGES: [usize; 2] = [300, 1800];
/// Sampling noise is seldom above this, unless the flame mixes slowly.
const NOISE: f64 = 0.06;

/// The share of points that lie in another part of the picture, or outside it, once they are old.
pub fn drift(genome: &Genome, seed: u64) -> f64 {
    let moved = |changes: &[f64]| changes.iter().map(|change| change.abs()).sum::<f64>() / 2.0;
    let mut changes = changes_with_age(genome, seed);
    if moved(&changes) > NOISE {
        // Count only the change that a second seed confirms.
        for (change, again) in changes.iter_mut().zip(changes_with_age(genome, !seed)) {
            *change = change.clamp(again.min(0.0), again.max(0.0));
        }
    }
    moved(&changes)
}

/// The change with age in the fraction of points in each cell of a coarse grid.
fn changes_with_age(genome: &Genome, seed: u64) -> Vec<f64> {
    let [young, old] = AGES.map(|age| {
        let points = trace_after(age, genome, POINTS, seed).points;
        let mut counts = View::of(&genome.camera).count(&points, [4, 3]);
        counts.push(points.len() as u32 - counts.iter().sum::<u32>());
        counts.into_iter().map(|count| f64::from(count) / points.len().max(1) as f64).collect::<Vec<_>>()
    });
    young.iter().zip(old).map(|(young, old)| old - young).collect()
}
