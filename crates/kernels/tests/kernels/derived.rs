//! The plugins that have no row of their own in the table of values, against the variations that
//! other programs derive them from.

use std::f64::consts::{FRAC_PI_2, FRAC_PI_4, PI};

use super::rig::{Sample, Trial};
use flamebreed_kernels::simd::BLOCK;
use flamebreed_kernels::variation::{Kind as K, Placement};

const POINT: [f64; 4] = [0.4, -0.7, 0.3, 0.5];
const WEIGHT: f64 = 0.8;

fn run(kind: K, weight: f64, params: &[f64], point: [f64; 4]) -> Sample {
    Trial::new(kind, weight, params, &[point; BLOCK]).double()[0]
}

fn at_point(kind: K, params: &[f64]) -> Sample {
    run(kind, WEIGHT, params, POINT)
}

#[track_caller]
fn assert_near(ours: Sample, expected: &[f64]) {
    assert!(ours.iter().zip(expected).all(|(a, b)| (a - b).abs() < 1e-7), "{ours:?}, not {expected:?}");
}

#[test]
fn chaotica_scales_and_mirrors_flam3s() {
    let forms = [
        (K::SinChaotica, K::Sin, FRAC_PI_2, 1.0),
        (K::CosChaotica, K::Cos, FRAC_PI_2, 1.0),
        (K::CoshChaotica, K::Cosh, FRAC_PI_2, 1.0),
        (K::SinhChaotica, K::Sinh, FRAC_PI_4, 1.0),
        (K::SecChaotica, K::Sec, PI, 1.0),
        (K::TanChaotica, K::Tan, FRAC_PI_4, 1.0),
        (K::TanhChaotica, K::Tanh, FRAC_PI_4, 1.0),
        (K::CothChaotica, K::Coth, FRAC_PI_4, 1.0),
        (K::CotChaotica, K::Cot, FRAC_PI_4, -1.0),
        (K::SechChaotica, K::Sech, FRAC_PI_4, -1.0),
        (K::CschChaotica, K::Csch, FRAC_PI_4, -1.0),
        (K::CscChaotica, K::Csc, FRAC_PI_2, -1.0),
        (K::EdiscChaotica, K::Edisc, 1.0, -1.0),
    ];
    for (kind, original, zoom, y_sign) in forms {
        let [x, y, ..] = run(original, WEIGHT, &[], POINT.map(|value| value * zoom));
        assert_near(at_point(kind, &[]), &[x, y * y_sign]);
    }
    let [x, y, ..] = at_point(K::Fan2, &[0.6, 0.3]);
    assert_near(at_point(K::Fan2Chaotica, &[0.6, 0.3]), &[y, x]);
    let [x, y, ..] = at_point(K::Cross, &[]);
    assert_near(at_point(K::CrossChaotica, &[]), &[-x, -y]);
    assert_near(
        at_point(K::EscherChaotica, &[1.0]),
        &run(K::Escher, WEIGHT, &[1.0], [-0.7, 0.4, 0.0, 0.0])[..2],
    );
    assert_near(
        at_point(K::CurveChaotica, &[0.5, 0.2, 4.0, 0.25]),
        &at_point(K::Curve, &[0.5, 0.2, 2.0, 0.5]),
    );
    let loonie = run(K::Loonie, 1.0, &[], POINT);
    let on_polygon = run(K::Smartshape, WEIGHT, &[5.0, 0.0, 1.0, 1.0, 1.0], [loonie[0], loonie[1], 0.0, 0.0]);
    assert_near(at_point(K::Loonie2Chaotica, &[5.0]), &on_polygon[..2]);
}

#[test]
fn other_programs_forms_extend_the_originals() {
    let [x, y, z, _] = POINT;
    let [curl_x, curl_y, ..] = run(K::Curl, 1.0, &[0.5 * WEIGHT, 0.2 * WEIGHT], POINT);
    assert_near(at_point(K::CurlScaled, &[0.5, 0.2]), &[curl_x, curl_y]);
    assert_near(at_point(K::CurlScaledApo, &[0.5, 0.2]), &[curl_x, curl_y, (1.0 + WEIGHT) * z]);
    let curled = run(K::Curl3D, 1.0, &[0.5 * WEIGHT, 0.0, 0.2 * WEIGHT], POINT);
    assert_near(at_point(K::Curl3DScaled, &[0.5, 0.0, 0.2]), &curled);

    let [bubble_x, bubble_y, ..] = at_point(K::Bubble, &[]);
    assert_near(at_point(K::BubbleFractorium, &[]), &[bubble_x, bubble_y, WEIGHT * 8.0 / (x * x + y * y)]);
    let [log_x, log_y, ..] = at_point(K::Log, &[]);
    assert_near(at_point(K::LogBase, &[2.0]), &[log_x / 2f64.ln(), log_y]);
    let [wave_x, wave_y, ..] = at_point(K::Waves2, &[0.1, 0.2, 3.0, 4.0]);
    let wave_z = WEIGHT * (z + 0.3 * (5.0 * x.hypot(y)).sin());
    assert_near(at_point(K::Waves2Z, &[0.1, 0.2, 0.3, 3.0, 4.0, 5.0]), &[wave_x, wave_y, wave_z]);
    for centre in [0.2, -0.6] {
        let params = [centre, 0.3, 1.0, 0.2, 0.5];
        let [susan_x, susan_y, ..] = at_point(K::Lazysusan, &params);
        let expected = [susan_x + centre * (WEIGHT - 1.0), susan_y - 0.3 * (WEIGHT - 1.0)];
        assert_near(at_point(K::LazysusanApo, &params), &expected);
    }
    // Blended wholly with a circle, its star is one.
    assert_near(at_point(K::Scry2Jwf, &[4.0, 0.0, 1.0]), &at_point(K::Scry, &[]));
    assert_near(at_point(K::ZscaleOnly, &[]), &[x, y, WEIGHT * z]);
    assert_near(at_point(K::ZconeLift, &[]), &[x, y, WEIGHT * x.hypot(y)]);
}

#[test]
fn arccsch_is_arcsinh_of_the_reciprocal() {
    let [x, y, ..] = POINT;
    let square = x * x + y * y;
    let expected = run(K::Arcsinh, WEIGHT, &[], [x / square, -y / square, 0.0, 0.0]);
    assert_near(at_point(K::Arccsch, &[]), &expected[..2]);
}

#[test]
fn post_zscale_wf_scales_the_sum() {
    let placement = Some(Placement::PostAdd);
    let trial = Trial { placement, ..Trial::new(K::PostZscaleWf, WEIGHT, &[0.1], &[POINT; BLOCK]) };
    assert_near(trial.double()[0], &[0.4, -0.7, 0.3 * WEIGHT + 0.1]);
}

#[test]
fn smartcrop_repeats_a_kept_point_in_place_of_a_cropped_one() {
    let params = [4.0, 1.0, 0.0, 1.0, 1.0, 0.0, 0.0, 0.0, 0.0, 2.0, 2.0];
    let crop = |points: &[[f64; 4]]| {
        let placement = Some(Placement::PostAdd);
        Trial { placement, ..Trial::new(K::Smartcrop, 1.0, &params, points) }.single()
    };
    let mut points = [[3.0, 0.0, 0.0, 0.9]; BLOCK];
    assert!(crop(&points).iter().all(|sample| sample[4] == 1.0));
    points[5] = POINT;
    crop(&points).into_iter().for_each(|sample| assert_near(sample, &[0.4, -0.7, 0.3, 0.5, 0.0]));
}

#[test]
fn mandelbrot_draws_points_that_escape_slowly() {
    let params: Vec<f64> = K::Mandelbrot.params().iter().map(|param| param.default).collect();
    let trial = Trial::new(K::Mandelbrot, 1.0, &params, &[POINT; 1024]);
    let near: Vec<Sample> = trial.double().into_iter().filter(|sample| sample[0].abs() < 3.0).collect();
    assert!(near.len() > 800, "{}", near.len());
    for [re, im, ..] in near {
        let orbit =
            std::iter::successors(Some((re, im)), |(x, y)| Some((x * x - y * y + re, 2.0 * x * y + im)));
        assert!((10..100).contains(&orbit.take(200).take_while(|(x, y)| x * x + y * y < 4.0).count()));
    }
}
