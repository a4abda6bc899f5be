//! flam3's variations against libflam3 and the paper, in every mode.

use std::collections::{BTreeSet, HashMap};
use std::f64::consts::PI;

use flamebreed_kernels::simd::{BLOCK, Float, InstructionSet, Lane, Mode, WithMode};
use flamebreed_kernels::variation::{Compiled, Kind, Param};

use super::rig::IDENTITY;

/// What libflam3 computes for the variations that use no random number.
const FLAM3_VALUES: &str = include_str!("../../../../tests/fixtures/variation-values.tsv");

fn apply<M: Mode>(mode: M, variation: Compiled<M>, [x, y]: [f64; 2], count: usize) -> Vec<[f64; 2]> {
    let (xs, ys) = (vec![Lane::new(x); count], vec![Lane::new(y); count]);
    let (mut sum_x, mut sum_y) = (vec![Lane::default(); count], vec![Lane::default(); count]);
    variation.add(mode, 7, [&xs, &ys], [&mut sum_x, &mut sum_y]);
    sum_x.iter().zip(sum_y).map(|(x, y)| [x.to_f64(), y.to_f64()]).collect()
}

fn in_every_mode(work: impl WithMode<Output = ()> + Copy) {
    for set in InstructionSet::available() {
        set.single(work);
        set.double(work);
    }
}

#[test]
fn deterministic_variations_match_flam3() {
    #[derive(Clone, Copy)]
    struct Table;
    impl WithMode for Table {
        type Output = ();
        fn with<M: Mode>(self, mode: M) {
            let number = |text: &str| text.parse::<f64>().unwrap();
            let mut seen = BTreeSet::new();
            for line in FLAM3_VALUES.lines().skip(1) {
                let fields: Vec<&str> = line.split('\t').collect();
                let pieces: Vec<&str> = fields[1].split('"').collect();
                let attributes: HashMap<&str, &str> =
                    pieces.chunks_exact(2).map(|pair| (pair[0].trim_matches([' ', '=']), pair[1])).collect();
                let kind = Kind::named(fields[0]).unwrap();
                let value =
                    |param: &Param| number(attributes[format!("{}_{}", fields[0], param.name).as_str()]);
                let params: Vec<f64> = kind.params().iter().map(value).collect();
                let c: [f64; 6] =
                    attributes["coefs"].split(' ').map(number).collect::<Vec<_>>().try_into().unwrap();
                let [x, y, flam3_x, flam3_y] = [2, 3, 4, 5].map(|column| number(fields[column]));

                let variation = Compiled::new(kind, number(attributes[fields[0]]), &params, c);
                let point = [c[0] * x + c[2] * y + c[4], c[1] * x + c[3] * y + c[5]];
                let [our_x, our_y] = apply(mode, variation, point, BLOCK)[BLOCK - 1];
                let error = (our_x - flam3_x).hypot(our_y - flam3_y) / flam3_x.hypot(flam3_y).max(1.0);
                assert!(error < if M::Float::DOUBLE { 1e-7 } else { 2e-4 }, "{line}: got {our_x} {our_y}");
                seen.insert(kind);
            }
            assert_eq!(seen.len(), 78);
        }
    }
    in_every_mode(Table);
}

#[test]
fn the_other_variations_follow_the_papers_formulas() {
    #[derive(Clone, Copy)]
    struct Laws;
    impl WithMode for Laws {
        type Output = ();
        fn with<M: Mode>(self, mode: M) {
            let draws = |kind, params: &[f64]| {
                apply(mode, Compiled::new(kind, 1.0, params, IDENTITY), [0.6, -0.8], 8192)
            };
            // Mean squared distances from the origin, worked out from each formula; here r = 1.
            let sin2 = 1f64.sin().powi(2);
            let mean_squares: [(Kind, &[f64], f64); 11] = [
                (Kind::Blur, &[], 1.0 / 3.0),
                (Kind::GaussianBlur, &[], 1.0 / 3.0),
                (Kind::PreBlur, &[], 1.0 / 3.0),
                (Kind::Square, &[], 1.0 / 6.0),
                (Kind::Noise, &[], 1.0 / 6.0),
                (Kind::Pie, &[5.0, 0.0, 0.5], 1.0 / 3.0),
                (Kind::Blade, &[], 2.0 * 0.36),
                (Kind::RadialBlur, &[0.0], 1.0 / 3.0),
                (Kind::Flower, &[1.0, 0.0], 0.36 / 3.0),
                (Kind::Conic, &[1.0, 0.0], 1.0 / (3.0 * 1.6 * 1.6)),
                (Kind::Parabola, &[1.0, 1.0], (sin2 * sin2 + 1.0 - sin2) / 3.0),
            ];
            for (kind, params, expected) in mean_squares {
                let mean = draws(kind, params).iter().map(|[x, y]| x * x + y * y).sum::<f64>() / 8192.0;
                assert!((mean / expected - 1.0).abs() < 0.05, "{kind:?}: {mean}, not {expected}");
            }

            // Each root, raised to its power, is the point again, and every branch turns up.
            let roots: [(Kind, &[f64], f64, [f64; 2]); 4] = [
                (Kind::Julia, &[], 2.0, [-0.8, 0.6]),
                (Kind::Julian, &[5.0, 1.0], 5.0, [0.6, -0.8]),
                (Kind::Cpow, &[1.0, 0.0, 3.0], 3.0, [0.6, -0.8]),
                (Kind::WedgeJulia, &[0.0, 1.0, 4.0, 1.0], 4.0, [0.6, -0.8]),
            ];
            for (kind, params, power, point) in roots {
                let mut branches = BTreeSet::new();
                for [x, y] in draws(kind, params) {
                    let (sin, cos) = (y.atan2(x) * power).sin_cos();
                    assert!((cos - point[0]).hypot(sin - point[1]) < 1e-4, "{kind:?}");
                    branches.insert((y.atan2(x) * 10.0) as i32);
                }
                assert_eq!(branches.len() as f64, power, "{kind:?}");
            }

            let secant = apply(mode, Compiled::new(Kind::Secant, 0.5, &[], IDENTITY), [0.6, -0.8], BLOCK)[0];
            assert!((secant[0] - 0.3).hypot(secant[1] - 1.0 / 0.5f64.cos()) < 1e-6);
        }
    }
    in_every_mode(Laws);
}

/// The formulas of the paper's appendix and of flam3, in plain `f64`, for the uniform variate `u`.
fn by_the_book(kind: Kind, [x, y]: [f64; 2], w: f64, u: f64) -> [f64; 2] {
    let (r, phi) = (x.hypot(y), y.atan2(x));
    let polar = |radius: f64, angle: f64| [radius * angle.cos(), radius * angle.sin()];
    match kind {
        Kind::Arch => [(u * PI * w).sin(), (u * PI * w).sin().powi(2) / (u * PI * w).cos()],
        Kind::Rays => [x.cos(), y.sin()].map(|wave| wave * w * (u * PI * w).tan() / (r * r)),
        Kind::Twintrian => {
            let t = (u * r * w).sin().powi(2).log10() + (u * r * w).cos();
            [x * t, x * (t - PI * (u * r * w).sin())]
        }
        // With a power of 5 and a distance of 2.
        Kind::Juliascope => {
            let branch = (u * 5.0).floor();
            polar(r.powf(2.0 / 5.0), (2.0 * PI * branch + if branch % 2.0 == 0.0 { phi } else { -phi }) / 5.0)
        }
        // With rnd 0.5, m 3, n1 2, n2 1.5, n3 4 and holes 0.1.
        Kind::SuperShape => {
            let angle = (3.0 * phi + PI) / 4.0;
            let outline = (angle.cos().abs().powf(1.5) + angle.sin().powi(4)).powf(-0.5);
            polar((0.5 * u + 0.5 * r - 0.1) * outline, phi)
        }
        // For the cell around (1, -1), nearer to its side than to its top.
        Kind::Boarders if u < 0.75 => {
            [1.0 + (x - 1.0) / 2.0 - 0.25, -1.0 + (y + 1.0) * (0.5 - 0.25 / (x - 1.0))]
        }
        Kind::Boarders => [1.0 + (x - 1.0) / 2.0, -1.0 + (y + 1.0) / 2.0],
        _ => unreachable!(),
    }
    .map(|value| value * w)
}

#[test]
fn variations_of_one_variate_have_the_quantiles_of_their_formulas() {
    #[derive(Clone, Copy)]
    struct Quantiles;
    impl WithMode for Quantiles {
        type Output = ();
        fn with<M: Mode>(self, mode: M) {
            const DRAWS: usize = 8192;
            let cases: [(Kind, &[f64]); 6] = [
                (Kind::Arch, &[]),
                (Kind::Rays, &[]),
                (Kind::Twintrian, &[]),
                (Kind::Juliascope, &[5.0, 2.0]),
                (Kind::SuperShape, &[0.5, 3.0, 2.0, 1.5, 4.0, 0.1]),
                (Kind::Boarders, &[]),
            ];
            let (point, weight) = ([0.6, -0.9], 0.8);
            for (kind, params) in cases {
                let ours = apply(mode, Compiled::new(kind, weight, params, IDENTITY), point, DRAWS);
                let exact: Vec<_> = (0..DRAWS)
                    .map(|step| by_the_book(kind, point, weight, (step as f64 + 0.5) / DRAWS as f64))
                    .collect();
                // The Kolmogorov-Smirnov distance on each axis, just beside each of 32 exact values.
                for (probe, axis, nudge) in exact.iter().step_by(DRAWS / 32).flat_map(|probe| {
                    [(probe, 0, -1e-4), (probe, 0, 1e-4), (probe, 1, -1e-4), (probe, 1, 1e-4)]
                }) {
                    let below = |draws: &[[f64; 2]]| {
                        draws.iter().filter(|draw| draw[axis] < probe[axis] + nudge).count()
                    };
                    assert!(below(&ours).abs_diff(below(&exact)) < DRAWS / 40, "{kind:?} at {probe:?}");
                }
            }
        }
    }
    in_every_mode(Quantiles);
}
