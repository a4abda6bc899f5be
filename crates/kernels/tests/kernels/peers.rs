//! Every variation against what Fractorium and JWildfire compute.

use std::collections::BTreeSet;

use super::rig::{IDENTITY, Sample, Trial};
use flamebreed_kernels::simd::BLOCK;
use flamebreed_kernels::variation::{AddsZ, Effects, Kind, Placement, Program, Spelling};

/// One variation applied to one point. An `exact` row gives x, y, z and the colour. A `random` row
/// gives the means of tanh x, tanh y, tanh z and the colour, then of the three tanh squared. Among
/// the parameters, `coefs` is an affine for the variation to read.
const VALUES: &str = include_str!("../../../../tests/fixtures/peer-values.tsv");
/// The rows that we do not match in full, with the parts of the result that must still agree.
const DEPARTURES: [(Program, &str, &[usize]); 4] = [
    // Alone in an xform, Fractorium's never works out the radius, and so crops nothing.
    (Program::Fractorium, "cropn", &[2, 3]),
    // With no offset in the affine its frequency is 10^300, and y is noise.
    (Program::JWildfire, "waves", &[0, 2, 3]),
    // JWildfire keeps z on one arc of each tile, and we on neither.
    (Program::JWildfire, "truchet", &[0, 1, 3]),
    // The rows hold one slow random walk from one seed, which has not converged.
    (Program::JWildfire, "mandelbrot", &[2, 3, 6]),
];

fn numbers(text: &str) -> Vec<f64> {
    text.split_whitespace().map(|word| word.parse().unwrap()).collect()
}

fn spelling(program: Program, name: &str) -> (Spelling, Option<Placement>) {
    match Spelling::own(program, name) {
        Some(spelling) => (spelling, spelling.placement()),
        None => {
            let (prefix, stem) = name.split_once('_').unwrap_or_default();
            let spelling =
                Spelling::own(program, stem).unwrap_or_else(|| panic!("{program:?} has no {name}"));
            let placement = match (prefix, spelling.kind.effects().has(Effects::SUMS)) {
                ("pre", false) => Placement::Pre,
                ("pre", true) => Placement::PreAdd,
                ("post", false) => Placement::Post,
                ("post", true) => Placement::PostAdd,
                _ => panic!("{program:?} has no {name}"),
            };
            (spelling, Some(placement))
        }
    }
}

fn moments(samples: &[Sample]) -> Vec<f64> {
    let mean = |of: &dyn Fn(&Sample) -> f64| samples.iter().map(of).sum::<f64>() / samples.len() as f64;
    let first = (0..3).map(|axis| mean(&|sample| sample[axis].tanh()));
    let second = (0..3).map(|axis| mean(&|sample| sample[axis].tanh().powi(2)));
    first.chain([mean(&|sample| sample[3])]).chain(second).collect()
}

/// The row's kind, and what is wrong with our result.
fn check(row: &str, draws: usize) -> (Kind, Option<String>) {
    let [program, name, weight, settings, point, method, result, hidden] =
        row.split('\t').collect::<Vec<_>>()[..]
    else {
        panic!("{row}");
    };
    let program = if program == "jwildfire" { Program::JWildfire } else { Program::Fractorium };
    let (spelling, placement) = spelling(program, name);
    let mut params = spelling.defaults();
    let mut coefs = IDENTITY;
    for (param, value) in settings.split_whitespace().map(|setting| setting.split_once('=').unwrap()) {
        if param == "coefs" {
            coefs = numbers(&value.replace(',', " ")).try_into().unwrap();
            continue;
        }
        let index = spelling.param(param).unwrap_or_else(|| panic!("{name} has no {param}"));
        // The table cannot hold the spaces that a few of JWildfire's names have.
        let spelt = spelling.param_name(index).map(|spelt| spelt.replace(' ', "_"));
        assert_eq!(spelt.as_deref(), Some(param), "{program:?} {name}");
        params[index] = value.parse().unwrap();
    }
    let is_exact = method == "exact";
    let points = vec![numbers(point).try_into().unwrap(); if is_exact { BLOCK } else { draws }];
    // JWildfire's `pre_` and `post_` forms leave z alone.
    let adds_z = spelling.adds_z() != AddsZ::Never && (placement.is_none() || program == Program::Fractorium);
    let trial = Trial {
        kind: spelling.kind,
        weight: numbers(weight)[0],
        params: &params,
        placement,
        adds_z,
        coefs,
        points: &points,
    };

    let (expected, hidden) = (numbers(result), numbers(hidden).first().copied().unwrap_or(0.0));
    let fault =
        [(trial.double(), 1e-4), (trial.single(), 5e-4)].into_iter().find_map(|(samples, tolerance)| {
            let ours = if is_exact { samples[BLOCK - 1][..4].to_vec() } else { moments(&samples) };
            let size = expected.iter().fold(1.0, |size, value| value.abs().max(size));
            let allowed = if is_exact { tolerance * size } else { 0.05 };
            let our_hidden = samples.iter().map(|sample| sample[4]).sum::<f64>() / samples.len() as f64;
            let departure = DEPARTURES.iter().find(|departure| (departure.0, departure.1) == (program, name));
            let counts = |part: &usize| departure.is_none_or(|departure| departure.2.contains(part));
            let agrees =
                (0..expected.len()).filter(counts).all(|part| (ours[part] - expected[part]).abs() <= allowed);
            (!agrees || (our_hidden - hidden).abs() > 0.05)
                .then(|| format!("{row}\n    ours: {ours:.5?}, {our_hidden} hidden"))
        });
    (spelling.kind, fault)
}

#[test]
fn variations_match_fractorium_and_jwildfire() {
    // The rows have sampling noise of their own, so a near miss is settled with more draws.
    let settle = |row| {
        Some(check(row, 2048)).filter(|(_, fault)| fault.is_none()).unwrap_or_else(|| check(row, 1 << 16))
    };
    let (kinds, faults): (BTreeSet<Kind>, Vec<_>) = VALUES.lines().skip(1).map(settle).unzip();
    let faults: Vec<String> = faults.into_iter().flatten().collect();
    assert!(faults.is_empty(), "{} rows differ:\n{}", faults.len(), faults.join("\n"));
    assert!(kinds.len() > 425, "{}", kinds.len());
}
