//! Guided sampling and the denoiser, against plain sampling.

use super::accumulation::Accumulation;
use super::plan::Plan;
use super::sample::Scene;
use super::*;
use crate::genome::{Layer, Subflame, Turn, Variation};
use crate::variation::Kind;

const SIDE: usize = 64;

/// A close-up of an uneven gasket's faint corner, where few plain samples land.
fn uneven(quality: f64) -> Genome {
    let mut genome = gasket(SIDE as u32, quality);
    genome.xforms[0].weight = 3.0;
    genome.xforms[1].variations.push(Variation::new(Kind::Sinusoidal, 0.05));
    (genome.camera.scale, genome.camera.centre) = (4.0 * SIDE as f64, [0.125, 0.86]);
    (genome.tone.brightness, genome.tone.gamma) = (0.7, 3.0);
    genome
}

fn clean(seed: u64) -> RenderOptions {
    RenderOptions { clean: true, ..RenderOptions::seeded(seed) }
}

fn is_guided(genome: &Genome) -> bool {
    accumulate(genome, 1, &clean(1), &Progress::default()).unwrap().is_weighted()
}

fn levels(subframes: &[Genome], options: &RenderOptions) -> Vec<f64> {
    let subframes: Vec<_> = subframes.iter().map(TemporalSample::still).collect();
    let options = RenderOptions { depth: Depth::Float, ..options.clone() };
    let image = render_blurred(&subframes, &options, &Progress::default()).unwrap().into_image();
    image.into_rgb32f().iter().map(|&level| 255.0 * f64::from(level)).collect()
}

fn rms(a: &[f64], b: &[f64]) -> f64 {
    (a.iter().zip(b).map(|(a, b)| (a - b).powi(2)).sum::<f64>() / a.len() as f64).sqrt()
}

/// The mean of each channel in each of 8 by 8 blocks.
fn blocks(levels: &[f64]) -> Vec<f64> {
    let (side, mut means) = ((levels.len() / 3).isqrt(), vec![0.0; 8 * 8 * 3]);
    for (at, level) in levels.iter().enumerate() {
        let [column, row] = [at / 3 % side, at / 3 / side].map(|place| place * 8 / side);
        means[(row * 8 + column) * 3 + at % 3] += level * 64.0 / (side * side) as f64;
    }
    means
}

#[test]
fn a_long_clean_render_agrees_with_a_long_plain_one_in_every_block() {
    type Change = fn(&mut Genome);
    let kinds: [(&str, Change); 9] = [
        ("plain", |_| {}),
        ("xaos", |genome| genome.xforms[1].xaos = vec![0.3, 0.0, 2.0]),
        ("random", |genome| genome.xforms[0].variations.push(Variation::new(Kind::Blur, 0.02))),
        ("subflame", |genome| {
            genome.xforms[0]
                .subflames
                .push(Subflame { weight: 0.02, ..Subflame::of(gasket(1, 1.0).into_layer()) });
        }),
        ("opacity", |genome| genome.xforms[2].opacity = 0.8),
        ("final", |genome| {
            genome.finals.push(Xform { opacity: 0.5, ..towards(&[0.0, 1.0], 0.8) });
        }),
        ("depth", |genome| {
            genome.dimensions = 3;
            genome.xforms[1].affine = towards(&[1.0, 0.0, 0.5], 0.5).affine;
            genome.camera.turns = vec![Turn { axes: [1, 2], degrees: 10.0 }];
            genome.camera.depth_of_field.blur = 0.05;
        }),
        ("layers", |genome| {
            let mut xforms = genome.xforms.clone();
            xforms[1] = towards(&[0.6, 0.9], 0.5);
            genome.layers.push(Layer { xforms, palette: genome.palette.clone(), ..Layer::default() });
        }),
        ("motion blur", |_| {}),
    ];
    for (kind, change) in kinds {
        let subframes = |quality: f64| {
            let mut subframes = vec![uneven(quality); if kind == "motion blur" { 4 } else { 1 }];
            for (step, genome) in subframes.iter_mut().enumerate() {
                change(genome);
                genome.xforms[2].affine = towards(&[0.01 * step as f64, 1.0], 0.5).affine;
            }
            subframes
        };
        assert!(is_guided(&subframes(2000.0)[0]), "{kind}");
        let plain = [1, 2].map(|seed| blocks(&levels(&subframes(10_000.0), &RenderOptions::seeded(seed))));
        let guided = blocks(&levels(&subframes(2000.0), &clean(3)));
        assert!(guided.iter().any(|&level| level > 20.0), "{kind}");
        let expected: Vec<f64> = plain[0].iter().zip(&plain[1]).map(|(a, b)| (a + b) / 2.0).collect();
        let worst = guided.iter().zip(&expected).map(|(a, b)| (a - b).abs()).fold(0.0, f64::max);
        assert!(worst < 0.5 + 5.0 * rms(&plain[0], &plain[1]), "{kind}: {worst}");
    }
}

#[test]
fn at_equal_samples_a_clean_close_up_has_far_less_error() {
    let converged = levels(&[uneven(100_000.0)], &RenderOptions::seeded(9));
    let [plain, guided] = [RenderOptions::seeded(1), clean(1)]
        .map(|options| rms(&levels(&[uneven(1000.0)], &options), &converged));
    assert!(guided < 0.5 * plain, "{guided} against {plain}");
}

#[test]
fn density_estimation_of_a_guided_histogram_follows_hits_and_not_weights() {
    let mut genome = uneven(1000.0);
    genome.sampling.estimator.radius = 5.0;
    let resolved = |genome: &Genome, options: &RenderOptions| {
        let histogram = accumulate(genome, 1, options, &Progress::default()).unwrap();
        let mut sharp = genome.clone();
        sharp.sampling.estimator.radius = 0.0;
        let [blurred, sharp] = [genome, &sharp].map(|genome| {
            Vec::from_iter(
                resolve(genome, &histogram, options).to_rgba8().iter().map(|&level| f64::from(level)),
            )
        });
        rms(&blurred, &sharp)
    };
    // Both histograms have the same weights, but the guided one has many more samples in frame.
    let [plain, guided] = [RenderOptions::seeded(1), clean(1)].map(|options| resolved(&genome, &options));
    assert!(guided < 0.5 * plain, "{guided} against {plain}");
}

#[test]
fn a_guided_render_that_is_stopped_early_still_has_density_estimation() {
    let mut genome = uneven(1.0);
    genome.sampling.estimator.radius = 4.0;
    let scene = [TemporalSample::still(&genome)];
    let (grid, options, progress) = (BinGrid::new(&genome), clean(1), Progress::default());
    let plan = Plan::new(&scene, &grid, &options).unwrap();
    let scene = Scene { subframes: &scene, options: &options, deadline: None, progress: &progress };
    let mut accumulation = Accumulation::new(Histogram::new(&genome, grid), plan, 0, 1);
    accumulation.needs_hits = false;
    accumulation.prepare(scene, 10_000_000);
    accumulation.add(scene, 4000, 1.0).unwrap();
    assert!(accumulation.histogram.mean_hits().is_some_and(|hits| hits < 2.0));
    let mut lit = |radius: f64| {
        genome.sampling.estimator.radius = radius;
        resolve(&genome, &accumulation.histogram, &options)
            .to_rgba8()
            .iter()
            .filter(|&&level| level > 0)
            .count()
    };
    assert!(lit(4.0) > lit(0.0) + SIDE * SIDE / 4);
}

#[test]
fn any_number_of_threads_gives_one_clean_picture() {
    let picture = |threads| with_threads(threads, || render(&uneven(4000.0), &clean(1)).unwrap().to_rgba8());
    let alone = picture(1);
    assert_eq!([2, 7].map(|threads| greatest_difference(&alone, &picture(threads))), [0; 2]);
}

#[test]
fn the_many_scouts_of_a_long_render_learn_one_guide_on_any_threads() {
    let genome = uneven(1.0).with_size(1024, 1024);
    let filled = |threads| {
        with_threads(threads, || {
            let subframes = [TemporalSample::still(&genome)];
            let (grid, options, progress) = (BinGrid::new(&genome), clean(1), Progress::default());
            let plan = Plan::new(&subframes, &grid, &options).unwrap();
            let scene =
                Scene { subframes: &subframes, options: &options, deadline: None, progress: &progress };
            let mut accumulation = Accumulation::new(Histogram::new(&genome, grid), plan, 0, 1);
            assert!(accumulation.prepare(scene, 160_000_000));
            accumulation.add(scene, 100_000, 1.0).unwrap();
            Vec::from_iter((0..1024).map(|row| accumulation.histogram.row(row)))
        })
    };
    assert!(filled(1) == filled(5));
}

#[test]
fn a_clean_render_keeps_the_sparse_bins_at_hard_edges_sharp() {
    let turned = |quality: f64, radius: f64| {
        let mut genome = gasket(128, quality);
        (genome.camera.rotation, genome.tone.gamma) = (20.0, 4.0);
        genome.sampling.estimator.radius = radius;
        [genome]
    };
    let converged = levels(&turned(5000.0, 0.0), &RenderOptions::seeded(9));
    let error = |radius, options: &_| rms(&levels(&turned(100.0, radius), options), &converged);
    let [plain, clean] =
        [RenderOptions::seeded(1), clean(1)].map(|options| error(9.0, &options) / error(0.0, &options));
    assert!(plain > 2.0 && clean < 1.02, "density estimation multiplies the error by {plain} and {clean}");
}

#[test]
fn clean_strips_agree_with_the_whole_picture() {
    let genome = [uneven(20.0).with_size(800, 800)];
    with_threads(1, || {
        let whole = blocks(&levels(&genome, &clean(1)));
        let limited =
            |megabytes: u64| RenderOptions { memory: Some(megabytes << 20), depth: Depth::Float, ..clean(1) };
        let plan = |options: &RenderOptions| {
            Plan::new(&[TemporalSample::still(&genome[0])], &BinGrid::new(&genome[0]), options)
        };
        let options =
            (20..400).map(limited).find(|options| plan(options).is_ok_and(|plan| plan.strip >= 200)).unwrap();
        assert!(plan(&options).unwrap().strip <= 400);
        assert_near(&blocks(&levels(&genome, &options)), &whole, 2.0);
    });
}

#[test]
fn a_flame_that_never_settles_or_has_nothing_to_gain_is_sampled_plainly() {
    let slow = Xform { affine: Affine::similarity(50.0, 0.999, [0.0; 2]), ..Xform::default() };
    assert!(!is_guided(&in_unit_square(vec![slow], 64, 2000.0)));
    assert!(!is_guided(&carpet(64, 2000.0)));
}

#[test]
fn a_noise_level_is_reached_and_not_far_passed() {
    let converged = levels(&[uneven(200_000.0)], &RenderOptions::seeded(9));
    for options in [RenderOptions::seeded(1), clean(1)] {
        for level in [3.0, 1.2] {
            let error = rms(
                &levels(&[uneven(1.0)], &RenderOptions { noise: Some(level), ..options.clone() }),
                &converged,
            );
            assert!(
                (0.3 * level..1.3 * level).contains(&error),
                "{error} for {level}, clean: {}",
                options.clean
            );
        }
    }
}
