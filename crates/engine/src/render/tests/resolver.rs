//! The resolve pass, on histograms that are filled by hand.

use super::*;
use crate::genome::{Estimator, Filter, FilterShape, Scaling};

const COLOUR: [f32; 3] = [1.0, 0.5, 0.25];

/// Resolves counts given for each pixel's bin, out of a million samples, into values from 0 to 1.
fn resolved(genome: &Genome, count: impl Fn(isize, isize) -> f32) -> Vec<[f64; 3]> {
    let options = RenderOptions { depth: Depth::Float, ..RenderOptions::default() };
    let mut histogram = empty_histogram(genome, 1, &options).unwrap();
    let BinGrid { size, gutter, .. } = *histogram.grid();
    for y in 0..size[1] {
        let counts = (0..size[0]).map(|x| count(x as isize - gutter as isize, y as isize - gutter as isize));
        let values = counts.flat_map(|count| [1.0, COLOUR[0], COLOUR[1], COLOUR[2]].map(|part| part * count));
        histogram.add_row(y, &values.collect::<Vec<_>>());
    }
    histogram.tally.samples = 1_000_000;
    let image = resolve(genome, &histogram, &options).image().to_rgb32f();
    image.pixels().map(|pixel| pixel.0.map(|part| f64::from(part) * 255.0 / 256.0)).collect()
}

fn linear(side: u32) -> Genome {
    let mut genome = carpet(side, 1.0);
    (genome.tone.gamma, genome.tone.gamma_threshold, genome.tone.brightness) = (1.0, 0.0, 0.5);
    genome
}

#[test]
fn tone_follows_the_papers_formulas() {
    let mut genome = linear(10);
    genome.tone.gamma = 2.0;
    // An even spread over the unit square.
    let first = |genome: &Genome| resolved(genome, |_, _| 10_000.0)[0];
    let density = 0.5 * 268.0 / 256.0 * 2f64.ln();
    let colour = COLOUR.map(f64::from);
    assert_near(&first(&genome), &colour.map(|part| part * density.sqrt()), 1e-4);
    genome.tone.vibrancy = 0.0;
    assert_near(&first(&genome), &colour.map(|part| (part * density).sqrt()), 1e-4);
    (genome.tone.vibrancy, genome.tone.background) = (1.0, [0.0, 0.0, 1.0]);
    assert_near(&first(&genome)[2..], &[0.25 * density.sqrt() + 1.0 - density.sqrt()], 1e-4);
}

#[test]
fn highlight_power_keeps_the_hue_of_what_clips() {
    let mut genome = linear(10);
    genome.tone.brightness = 20.0;
    assert_near(&resolved(&genome, |_, _| 10_000.0)[0], &[255.0 / 256.0; 3], 1e-4);
    genome.tone.highlight_power = 0.0;
    assert_near(
        &resolved(&genome, |_, _| 10_000.0)[0],
        &COLOUR.map(|part| f64::from(part) * 255.0 / 256.0),
        1e-4,
    );
}

#[test]
fn scalings_are_relative_to_the_densest_bin() {
    let cases = [
        (Scaling::Binary, 1.0),
        (Scaling::Linear, 8.0 / 64.0),
        (Scaling::Root(3.0), 0.5),
        (Scaling::RelativeLog, 9f64.ln() / 65f64.ln()),
    ];
    for (scaling, expected) in cases {
        let mut genome = linear(3);
        (genome.tone.scaling, genome.tone.brightness) = (scaling, 2.0);
        let row = resolved(&genome, |x, _| [0.0, 8.0, 64.0][x as usize]);
        assert_near(&[row[0][0], row[1][0], row[2][0]], &[0.0, expected / 2.0, 0.5], 1e-4);
    }
}

#[test]
fn every_filter_keeps_a_flat_field_and_leaves_no_speckle() {
    let flat = resolved(&linear(24), |_, _| 1_000.0)[0];
    for (name, shape) in FilterShape::NAMED {
        let mut genome = linear(24);
        genome.sampling.filter = Filter { shape, radius: 1.3, ..Filter::default() };
        assert!(
            resolved(&genome, |_, _| 1_000.0).iter().all(|pixel| (pixel[0] - flat[0]).abs() < 1e-4),
            "{name}"
        );
        genome.tone.gamma = 4.0;
        let spot = resolved(&genome, |x, y| if (x, y) == (12, 12) { 1_000.0 } else { 0.0 });
        let peak = spot[12 * 24 + 12][0];
        assert!(
            spot.iter().all(|[red, _, blue]| *red <= peak + 1e-4 && (red / 4.0 - blue).abs() < 1e-4),
            "{name}"
        );
    }
}

#[test]
fn density_estimation_spreads_a_bin_as_a_gaussian_disc_would() {
    let spot = |count: f32| move |x, y| if (x, y) == (50, 51) { count } else { 0.0 };
    for (radius, count) in [(3.0, 1.0), (9.0, 1.0), (40.0, 1.0), (40.0, 32.0)] {
        let mut genome = linear(101);
        let light = resolved(&genome, spot(count))[51 * 101 + 50][0];
        genome.sampling.estimator = Estimator { radius, minimum: 0.0, curve: 0.4 };
        let found: Vec<f64> = resolved(&genome, spot(count)).iter().map(|pixel| pixel[0]).collect();

        let width = (radius + 1.0) / f64::from(count).powf(0.4);
        let squared =
            |pixel: usize| ((pixel % 101) as f64 - 50.0).powi(2) + ((pixel / 101) as f64 - 51.0).powi(2);
        let height = |pixel| {
            Some(squared(pixel) / (width * width)).filter(|d| *d < 1.0).map_or(0.0, |d| (-4.5 * d).exp())
        };
        let disc: Vec<f64> = (0..found.len()).map(height).collect();
        let spread = |weights: &[f64]| {
            let subframe: f64 =
                weights.iter().enumerate().map(|(pixel, weight)| weight * squared(pixel)).sum();
            (subframe / weights.iter().sum::<f64>()).sqrt()
        };
        assert_near(&[found.iter().sum::<f64>() / light], &[1.0], 1e-3);
        assert_near(&[spread(&found) / spread(&disc)], &[1.0], 0.06);
    }
}
