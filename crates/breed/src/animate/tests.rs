//! Known answers for the blends, and pictures at the seams.

use engine::genome::{
    Affine, ColourModel, Genome, Interpolation, InterpolationType, Motion, Palette, PaletteInterpolation,
    Stage, Symmetry, Variation, Wave, Xform,
};
use engine::render::{Progress, RenderOptions};
use engine::variation::Kind;
use proptest::prelude::*;

use super::spin::loop_frame;
use super::*;

/// Three xforms that contract, so that every blend and every turn has a picture.
fn flame(kind: Kind, degrees: f64) -> Genome {
    let xform = |i: u8| {
        let (sin, cos) = (2.1 * f64::from(i)).sin_cos();
        Xform {
            affine: Affine::similarity(degrees * f64::from(i), 0.55, [0.5 * cos, 0.5 * sin]),
            variations: vec![Variation::new(Kind::Linear, 0.7), Variation::new(kind, 0.3)],
            colour: vec![f64::from(i) / 2.0],
            ..Xform::default()
        }
    };
    let mut flame = Genome::new((0..3).map(xform).collect()).preview([48, 48], 400.0);
    (flame.camera.scale, flame.tone.gamma, flame.sampling.estimator.radius) = (16.0, 2.5, 0.0);
    flame
}

fn changed(mut flame: Genome, change: impl FnOnce(&mut Genome)) -> Genome {
    change(&mut flame);
    flame
}

/// Each differs from the plain flame in a way that a blend must bridge.
fn unlike_flames() -> Vec<(&'static str, Genome)> {
    let with = |change: fn(&mut Genome)| changed(flame(Kind::Swirl, 70.0), change);
    fn only(kind: Kind) -> Xform {
        Xform { variations: vec![Variation::new(kind, 0.6)], ..Xform::default() }
    }
    vec![
        ("more xforms", with(|it| it.xforms.extend([only(Kind::Spherical), only(Kind::Rings)]))),
        ("symmetry", with(|it| it.symmetry = Some(Symmetry { order: 3, mirror: true }))),
        ("a final", with(|it| it.finals.push(only(Kind::Spherical)))),
        (
            "a resting final",
            with(|it| it.finals.extend([only(Kind::Curl), only(Kind::Fan), only(Kind::Rings2)])),
        ),
        ("a still xform", with(|it| it.xforms[1].animate = false)),
        ("a mirror", with(|it| it.xforms[0].affine = Affine::from_coefs([-0.5, 0.1, 0.0, 0.5, 0.4, 0.0]))),
        ("xaos", with(|it| it.xforms[0].xaos = vec![0.0, 2.0])),
        (
            "a post variation",
            with(|it| {
                it.xforms[0]
                    .variations
                    .push(Variation { stage: Stage::Post, ..Variation::new(Kind::Bubble, 1.0) })
            }),
        ),
        ("grey", with(|it| it.colour_model = ColourModel::Grey)),
        ("shares", with(|it| it.colour_model = ColourModel::Shares)),
        (
            "three dimensions",
            with(|it| {
                it.dimensions = 3;
                for xform in &mut it.xforms {
                    let squash = Affine::from_fn(
                        3,
                        |row, column| f64::from(row == column) / (1 + row / 2) as f64,
                        |_| 0.0,
                    );
                    xform.affine = xform.affine.then(&squash).then(&Affine::turn(30.0, [0, 2]));
                }
            }),
        ),
    ]
}

fn film(flames: &[&Genome], timeline: Timeline, frames: u32) -> Film {
    let pace = Pace { fps: 1.0, seconds: Some(frames.into()) };
    Film::new(flames.iter().map(|&flame| flame.clone()).collect(), timeline, pace).unwrap()
}

fn halfway(from: &Genome, to: &Genome) -> Genome {
    film(&[from, to], Timeline::Keyframes, 2).flame(1)
}

fn seeded_pixels(film: &Film, frame: u32, seed: u64) -> Vec<u8> {
    film.picture(frame, &RenderOptions::seeded(seed), &Progress::default()).unwrap().into_image().into_bytes()
}

fn pixels(film: &Film, frame: u32) -> Vec<u8> {
    seeded_pixels(film, frame, 0)
}

fn difference(one: &[u8], other: &[u8]) -> f64 {
    one.iter().zip(other).map(|(a, b)| f64::from(a.abs_diff(*b))).sum::<f64>() / one.len() as f64
}

/// The steps into and out of `frame` are no larger than those around them. Each frame has its own
/// seed, since with one seed some neighbours share more grain than others.
fn assert_seamless(what: &str, film: &Film, frame: u32) {
    let picture = |i: u32| seeded_pixels(film, (film.frames() + frame + i - 3) % film.frames(), i.into());
    let frames: Vec<_> = (0..7).map(picture).collect();
    let steps: Vec<f64> = frames.windows(2).map(|pair| difference(&pair[0], &pair[1])).collect();
    let limit = 1.1 * [steps[0], steps[1], steps[4], steps[5]].into_iter().fold(0.0, f64::max);
    assert!(steps[2].max(steps[3]) <= limit, "{what}: a jump at frame {frame}: {steps:.2?}");
    assert!(difference(&frames[1], &frames[5]) > limit, "{what}: even dropped frames would not show");
}

fn assert_near<const N: usize>(found: [f64; N], expected: [f64; N]) {
    assert!(found.iter().zip(expected).all(|(a, b)| (a - b).abs() < 1e-6), "{found:?} is not {expected:?}");
}

#[test]
fn a_loop_has_no_seam() {
    let space = unlike_flames().pop().unwrap().1;
    for flame in [&flame(Kind::Swirl, 20.0), &space] {
        for turning in [Turning::Xforms, Turning::Camera, Turning::Both] {
            assert_seamless(&format!("{turning:?}"), &film(&[flame], Timeline::Ring(turning), 150), 0);
        }
    }
}

#[test]
fn transitions_start_and_end_without_a_jump() {
    let plain = changed(flame(Kind::Sinusoidal, 20.0), |it| {
        it.palette = Palette::even(&[[250.0, 40.0, 90.0], [90.0; 3]])
    });
    for (what, other) in unlike_flames() {
        let film = film(&[&plain, &other], Timeline::Ring(Turning::Xforms), 600);
        [0, 150, 300, 450].into_iter().for_each(|frame| assert_seamless(what, &film, frame));
    }
}

#[test]
fn a_keyframe_looks_like_its_own_flame_whatever_it_blends_with() {
    let sharp = |flame| changed(flame, |it| it.animation.shutter.samples = 1);
    let plain = sharp(flame(Kind::Sinusoidal, 20.0));
    for (what, other) in unlike_flames() {
        let other = sharp(other);
        for [from, to] in [[&plain, &other], [&other, &plain]] {
            let alone = |seed| {
                engine::render::render(from, &RenderOptions::seeded(seed)).unwrap().into_image().into_bytes()
            };
            let noise = difference(&alone(1), &alone(2));
            let found = difference(&alone(1), &pixels(&film(&[from, to], Timeline::Keyframes, 10), 0));
            assert!(found < 1.3 * noise + 0.1, "{what}: {found:.2} against noise of {noise:.2}");
        }
    }
}

#[test]
fn a_flame_that_only_turns_gives_the_same_light_in_every_frame() {
    let film = film(&[&flame(Kind::Swirl, 20.0)], Timeline::Ring(Turning::Camera), 300);
    let light: Vec<f64> =
        (0..300).step_by(23).map(|frame| difference(&pixels(&film, frame), &[0; 48 * 48 * 3])).collect();
    assert!(light.iter().all(|it| (it / light[0] - 1.0).abs() < 0.02), "{light:.2?}");
}

#[test]
fn camera_and_tone_hold_still_through_a_loop() {
    let flame = flame(Kind::Swirl, 20.0);
    let film = film(&[&flame], Timeline::Ring(Turning::Xforms), 10);
    for subframe in (0..10).flat_map(|frame| film.subframes(frame)) {
        assert_eq!((&subframe.genome.camera, &subframe.genome.tone), (&flame.camera, &flame.tone));
    }
}

#[test]
fn log_keeps_a_turn_and_linear_cuts_the_corner() {
    let turned = |degrees, scale, kind| {
        changed(flame(Kind::Swirl, 0.0), |it| {
            it.xforms[0].affine = Affine::similarity(degrees, scale, [degrees, 0.0]);
            it.animation.interpolation_type = kind;
        })
    };
    let between =
        |kind| halfway(&turned(135.0, 0.25, kind), &turned(225.0, 1.0, kind)).xforms[0].affine.coefs();
    assert_near(between(InterpolationType::Log), [-0.5, 0.0, 0.0, -0.5, 180.0, 0.0]);
    let [cos, sin] = [-0.625 * 0.5f64.sqrt(), -0.375 * 0.5f64.sqrt()];
    assert_near(between(InterpolationType::Linear), [cos, sin, -sin, cos, 180.0, 0.0]);
}

#[test]
fn a_smooth_path_follows_a_parabola() {
    let key = |x: f64| {
        changed(flame(Kind::Swirl, 0.0), |it| {
            it.camera.centre = [x, x * x];
            it.animation.interpolation = Interpolation::Smooth;
        })
    };
    let film = film(&[&key(0.0), &key(1.0), &key(2.0), &key(3.0)], Timeline::Keyframes, 12);
    assert_near(film.flame(5).camera.centre, [1.25, 1.5625]);
    assert_near(film.flame(2).camera.centre, [0.5, 0.5]);
}

#[test]
fn the_camera_turns_the_short_way() {
    let [from, to] =
        [0.0, 340.0].map(|degrees| changed(flame(Kind::Swirl, 0.0), |it| it.camera.rotation = degrees));
    assert_near([halfway(&from, &to).camera.rotation], [-10.0]);
}

#[test]
fn scale_grows_by_an_amount_between_keyframes_and_by_a_factor_in_a_transition() {
    let [far, near] =
        [16.0, 256.0].map(|scale| changed(flame(Kind::Swirl, 0.0), |it| it.camera.scale = scale));
    let transition = film(&[&far, &near], Timeline::Ring(Turning::Xforms), 8).flame(3);
    assert_near([halfway(&far, &near), transition].map(|it| it.camera.scale), [136.0, 64.0]);
}

#[test]
fn zoom_grows_by_a_factor_between_keyframes() {
    let far = flame(Kind::Swirl, 0.0);
    let near = changed(far.clone(), |it| (it.camera.scale, it.animation.zoom) = (256.0, 4.0));
    assert_near([halfway(&far, &near).camera.scale], [64.0]);
}

#[test]
fn large_weights_do_not_swamp_a_transition() {
    let weighted = |weights: [f64; 3]| {
        changed(flame(Kind::Swirl, 0.0), |it| {
            it.xforms.iter_mut().zip(weights).for_each(|(xform, weight)| xform.weight = weight)
        })
    };
    let middle = film(
        &[&weighted([0.8, 0.1, 0.1]), &weighted([600.0, 200.0, 200.0])],
        Timeline::Ring(Turning::Xforms),
        8,
    )
    .flame(3);
    assert_near([0, 1, 2].map(|i| middle.xforms[i].weight), [0.7, 0.15, 0.15]);
}

#[test]
fn red_becomes_blue_in_each_way() {
    let cases = [
        (PaletteInterpolation::HsvCircular, [255.0, 0.0, 255.0]),
        (PaletteInterpolation::Hsv, [0.0, 255.0, 0.0]),
        (PaletteInterpolation::Rgb, [127.5, 0.0, 127.5]),
        (PaletteInterpolation::Sweep, [0.0, 0.0, 255.0]),
    ];
    for (how, expected) in cases {
        let [red, blue] = [[255.0, 0.0, 0.0], [0.0, 0.0, 255.0]].map(|rgb| {
            changed(flame(Kind::Swirl, 0.0), |it| {
                (it.palette, it.animation.palette_interpolation) = (Palette::even(&[rgb]), how)
            })
        });
        assert_near(halfway(&red, &blue).palette.stops()[200].rgb.map(f64::from), expected);
    }
}

#[test]
fn a_loop_leaves_symmetry_finals_and_marked_xforms_still() {
    let flame = changed(flame(Kind::Swirl, 0.0), |it| {
        it.xforms[1].animate = false;
        it.xforms[2] = Xform { animate: true, ..Xform::symmetry(Affine::turn(120.0, [0, 1]), 1.0) };
        it.finals.push(Xform::default());
    });
    let quarter = loop_frame(&flame, 0.25);
    assert_near(quarter.xforms[0].affine.coefs(), [0.0, 0.55, -0.55, 0.0, 0.5, 0.0]);
    assert_eq!((&quarter.xforms[1..], &quarter.finals), (&flame.xforms[1..], &flame.finals));
    assert_eq!(loop_frame(&flame, 1.0), flame);
}

#[test]
fn motions_add_their_waves_in_loops_and_between_keyframes() {
    for (wave, height) in [(Wave::Sin, 0.75f64.sqrt()), (Wave::Triangle, 2.0 / 3.0), (Wave::Hill, 0.75)] {
        let bubble = Variation { weight: 0.5, ..Motion::still(Kind::Bubble) };
        let motion =
            Motion { frequency: 2, wave, weight: 1.0, variations: vec![bubble], ..Motion::default() };
        let flame = changed(flame(Kind::Swirl, 0.0), |it| it.xforms[0].motions.push(motion));
        for moved in [loop_frame(&flame, 1.0 / 6.0), film(&[&flame, &flame], Timeline::Keyframes, 6).flame(1)]
        {
            assert_near(
                [moved.xforms[0].weight, moved.xforms[0].variations[2].weight],
                [1.0 + height, 0.5 * height],
            );
        }
    }
}

#[test]
fn keyframes_run_from_the_first_time_to_just_before_the_last() {
    let key = |time: f64| {
        changed(flame(Kind::Swirl, 0.0), |it| (it.animation.time, it.camera.centre) = (time, [time, 0.0]))
    };
    let make = |times: &[f64]| {
        Film::new(times.iter().map(|&time| key(time)).collect(), Timeline::Keyframes, Pace::default())
    };
    let film = make(&[30.0, 10.0, 14.0]).unwrap();
    assert_eq!(film.frames(), 20);
    assert_near([0, 3, 19].map(|frame| film.flame(frame).camera.centre[0]), [10.0, 13.0, 29.0]);
    assert!(make(&[0.0, 5.0, 5.0]).unwrap_err().to_string().contains("time 5"));
    assert!(make(&[0.0, 1e30]).unwrap_err().to_string().contains("would have more than"));
}

proptest! {
    #![proptest_config(crate::testing::seeded(128))]
    #[test]
    fn every_moment_of_every_film_can_be_rendered(picks in prop::collection::vec(0..11usize, 1..6), frame in 0..40u32, ring: bool) {
        let smooth = |flame| changed(flame, |it| it.animation.interpolation = Interpolation::Smooth);
        let flames: Vec<Genome> = unlike_flames().into_iter().map(|(_, flame)| smooth(flame)).collect();
        let timeline = if ring { Timeline::Ring(Turning::Both) } else { Timeline::Keyframes };
        for subframe in film(&picks.iter().map(|&pick| &flames[pick]).collect::<Vec<_>>(), timeline, 40).subframes(frame) {
            prop_assert_eq!(subframe.genome.check(), Ok(()));
            prop_assert!(subframe.weight >= 0.0);
        }
    }
}

#[test]
fn the_lens_and_the_grading_grow_out_of_a_flame_that_has_none() {
    use engine::genome::{Curve, DepthOfField, Gradient};
    let from = changed(flame(Kind::Swirl, 20.0), |flame| flame.tone.background = [0.2; 3]);
    let to = changed(from.clone(), |flame| {
        flame.camera.depth_of_field =
            DepthOfField { blur: 0.2, focus: [0.0, 0.0, 3.0], ..DepthOfField::default() };
        flame.tone.curves.red = Curve::through([[0.0, 0.4], [1.0, 1.0]]);
        flame.tone.background_gradient = Some(Gradient { corners: [[0.6; 3]; 4], centre: Some([1.0; 3]) });
        (flame.tone.saturation, flame.tone.contrast) = (0.4, 3.0);
    });
    let Genome { camera, tone, .. } = blend::Blend::new(&[&from, &to]).at(0.25).remove(0).genome;
    let (lens, backdrop) = (camera.depth_of_field, tone.backdrop());
    let found = [
        lens.blur,
        lens.focus[2],
        tone.curves.red.at(0.5),
        backdrop.corners[0][0],
        backdrop.middle()[0],
        tone.saturation,
        tone.contrast,
    ];
    assert!(
        found.iter().zip([0.05, 3.0, 0.55, 0.3, 0.4, 0.1, 1.5]).all(|(a, b)| (a - b).abs() < 1e-9),
        "{found:?}"
    );
}

#[test]
fn a_layer_fades_in_and_turns_and_a_post_symmetry_cross_fades() {
    let from = flame(Kind::Swirl, 20.0);
    let to = changed(from.clone(), |to| {
        to.layers.push(flame(Kind::Bubble, 50.0).into_layer());
        to.post_symmetry = Some(Default::default());
    });
    let subframes = blend::Blend::transition(&from, &to).at(0.25);
    let summary = subframes
        .iter()
        .map(|it| (it.weight, it.genome.post_symmetry.is_some(), it.genome.layers[0].weight.samples));
    assert_eq!(summary.collect::<Vec<_>>(), [(0.75, false, 0.25), (0.25, true, 0.25)]);
    assert!(subframes.iter().all(|subframe| subframe.genome.check().is_ok()));
    assert_eq!(loop_frame(&to, 0.25).layers[0].xforms, loop_frame(&flame(Kind::Bubble, 50.0), 0.25).xforms);
}
