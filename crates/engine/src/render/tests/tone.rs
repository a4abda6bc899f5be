//! The levels of evenly lit pictures, and of the background.

use super::*;
use crate::genome::{Curve, Filter, FilterShape, Gradient, Palette, Tone};

/// The unit square at a density of 1, in one colour.
fn even(tone: Tone) -> Genome {
    Genome { tone, palette: Palette::even(&[[200.0, 100.0, 50.0]]), ..carpet(8, 20_000.0) }
}

/// With gamma 1, this covers half of the background.
fn half_lit() -> Tone {
    Tone { brightness: 0.5 / Tone::LOG_GAIN / 2f64.ln(), gamma: 1.0, ..Tone::default() }
}

fn pixel(genome: &Genome, [x, y]: [usize; 2]) -> [f64; 3] {
    let (pixels, at) = (pixels(genome), 4 * (y * genome.camera.size[0] as usize + x));
    [0, 1, 2].map(|channel| pixels[at + channel].into())
}

#[test]
fn each_setting_gives_its_level() {
    let mut inverted = half_lit();
    inverted.curves.all = Curve::through([[0.0, 1.0], [1.0, 0.0]]);
    inverted.curves.blue = Curve::through([[0.0, 0.0], [1.0, 0.5]]);
    let steeper = 3.0 * (4f64 / 3.0).log2();
    for (tone, expected) in [
        (half_lit(), [100.0, 50.0, 25.0]),
        (Tone { contrast: 3.0, ..half_lit() }, [100.0, 50.0, 25.0].map(|level| level * steeper)),
        (Tone { white_level: 2.0, balance: [1.0, 2.0, 4.0], ..half_lit() }, [50.0; 3]),
        (Tone { background: [0.4; 3], coverage: 0.5, ..half_lit() }, [176.5, 126.5, 101.5]),
        (Tone { saturation: -1.0, ..half_lit() }, [62.5; 3]),
        (inverted, [155.0, 205.0, 115.0]),
    ] {
        assert_near(&pixel(&even(tone), [4, 4]), &expected, 1.6);
    }
}

#[test]
fn the_lift_brightens_only_bins_that_were_hit() {
    let mut genome = in_unit_square(dot(&[0.25, 0.25]).xforms, 2, 256.0);
    genome.palette = Palette::even(&[[255.0; 3]]);
    let samples = exposed(&genome, 1).tally.samples as f64;
    genome.tone =
        Tone { brightness: 0.0, gamma: 1.0, lift: 0.5 * (samples + 1.0) * samples / 4.0, ..Tone::default() };
    assert_near(&[pixel(&genome, [0, 0])[0], pixel(&genome, [1, 1])[0]], &[127.5, 0.0], 1.0);
    genome.tone.lift *= -1.0;
    assert_eq!(pixel(&genome, [0, 0]), [0.0; 3]);
}

#[test]
fn a_gradient_meets_its_corners_and_its_centre() {
    let corners = [[1.0, 0.0, 0.0], [0.0, 1.0, 0.0], [0.0, 0.0, 1.0], [0.0; 3]];
    let mut genome = in_unit_square(dot(&[9.0, 9.0]).xforms, 5, 1.0);
    genome.tone.background_gradient = Some(Gradient { corners, centre: Some([1.0; 3]) });
    for (place, expected) in [
        ([0, 0], [255.0, 0.0, 0.0]),
        ([4, 0], [0.0, 255.0, 0.0]),
        ([0, 4], [0.0, 0.0, 255.0]),
        ([2, 0], [127.5, 127.5, 0.0]),
        ([2, 2], [255.0; 3]),
        ([3, 3], [63.75, 95.6, 95.6]),
    ] {
        assert_near(&pixel(&genome, place), &expected, 1.0);
    }
    let clear = render(&genome, &RenderOptions { transparent: true, ..RenderOptions::default() }).unwrap();
    assert!(clear.to_rgba8().iter().all(|&byte| byte == 0));
}

#[test]
fn a_radial_filter_weighs_bins_by_their_distance() {
    let mut genome = in_unit_square(dot(&[0.5, 0.5]).xforms, 5, 100.0);
    genome.palette = Palette::even(&[[255.0; 3]]);
    genome.tone = Tone { brightness: 1.0 / Tone::LOG_GAIN / 26f64.ln(), gamma: 1.0, ..Tone::default() };
    genome.sampling.filter =
        Filter { shape: FilterShape::Triangle, radius: 2.0, radial: true, density_radius: 0.0 };
    // A cone of radius 2 is 1 at the middle, 1/2 at the four sides and 1 - sqrt(1/2) at the four corners.
    let cone = [1.0, 0.5, 1.0 - 0.5f64.sqrt(), 0.0];
    let total = cone[0] + 4.0 * (cone[1] + cone[2]);
    let found = [[2, 2], [2, 1], [3, 3], [0, 2]].map(|place| pixel(&genome, place)[0]);
    assert_near(&found, &cone.map(|height| 255.0 * height / total), 1.0);
}

#[test]
fn the_nearest_filter_takes_only_the_first_bin_of_a_pixel() {
    for (place, is_lit) in [(0.1, true), (0.4, false)] {
        let mut genome = in_unit_square(dot(&[place, 0.1]).xforms, 2, 100.0);
        (genome.sampling.supersample, genome.sampling.filter.shape) = (2, FilterShape::Nearest);
        assert_eq!(pixel(&genome, [0, 0]) != [0.0; 3], is_lit);
    }
}

#[test]
fn strips_join_with_every_setting_on() {
    let mut genome = gasket(600, 1.0);
    genome.layers.push(carpet(1, 1.0).into_layer());
    genome.sampling.supersample = 3;
    genome.sampling.filter =
        Filter { shape: FilterShape::MitchellSmooth, radius: 0.75, radial: true, density_radius: 0.75 };
    (genome.sampling.jitter.share, genome.sampling.jitter.radius, genome.sampling.shift) = (0.25, 0.5, 0.5);
    (genome.tone.lift, genome.tone.saturation) = (0.24, 0.1);
    genome.tone.background_gradient = Some(Gradient { corners: [[0.2; 3]; 4], centre: Some([1.0; 3]) });
    let pool = rayon::ThreadPoolBuilder::new().num_threads(1).build().unwrap();
    let options = RenderOptions { memory: Some(56 << 20), ..RenderOptions::seeded(1) };
    let plan =
        pool.install(|| plan::Plan::new(&[TemporalSample::still(&genome)], &BinGrid::new(&genome), &options));
    assert!(plan.unwrap().strip < 600);
    let in_strips = pool.install(|| render(&genome, &options)).unwrap().to_rgba8();
    assert!(greatest_difference(&in_strips, &pixels(&genome)) <= 1);
}
