//! What holds for every definition.

use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64Mcg;

use super::rig::{Sample, Trial};
use flamebreed_kernels::variation::{Effects, Kind, Param, Program, Spelling};

const PROGRAMS: [Program; 5] =
    [Program::Flam3, Program::Apophysis, Program::Fractorium, Program::JWildfire, Program::Chaotica];

fn params_in_range(kind: Kind, rng: &mut Pcg64Mcg) -> Vec<f64> {
    let draw = |param: &Param| {
        let value = rng.random_range(param.range[0]..param.range[1]);
        if param.whole { value.round() } else { value }
    };
    kind.params().iter().map(draw).collect()
}

/// Calls `check` with a few trials of each plugin, with parameters from its ranges.
fn each_plugin(mut check: impl FnMut(Trial)) {
    let mut rng = Pcg64Mcg::seed_from_u64(1);
    for &kind in Kind::ALL.iter().filter(|kind| !kind.is_flam3()) {
        for _ in 0..8 {
            let points: Vec<_> = (0..128)
                .map(|_| [-1.5..1.5, -1.5..1.5, -1.0..1.0, 0.0..1.0].map(|range| rng.random_range(range)))
                .collect();
            let (weight, params) = (rng.random_range(0.5..1.0), params_in_range(kind, &mut rng));
            check(Trial::new(kind, weight, &params, &points));
        }
    }
}

fn is_finite(sample: &Sample) -> bool {
    sample.iter().all(|value| value.is_finite())
}

#[test]
fn names_are_distinct_and_ranges_are_in_order() {
    for &kind in Kind::ALL {
        assert_eq!(Kind::named(kind.name()), Some(kind));
        let alike = Kind::ALL.iter().filter(|other| other.name().eq_ignore_ascii_case(kind.name()));
        assert_eq!(alike.count(), 1, "{kind:?}");
        assert!(kind.params().iter().all(|param| param.range[0] < param.range[1]), "{kind:?}");
        // RON writes a parameter's name as an identifier.
        assert!(kind.params().iter().all(|param| param.name.starts_with(char::is_alphabetic)), "{kind:?}");
    }
}

#[test]
fn every_spelling_leads_back_to_its_kind_and_parameters() {
    for (&kind, program) in Kind::ALL.iter().flat_map(|kind| PROGRAMS.map(|program| (kind, program))) {
        for spelling in kind.spellings(program) {
            assert_eq!(Spelling::find(program, &spelling.name().to_uppercase()).unwrap().kind, kind);
            for index in 0..kind.params().len() {
                assert!(
                    spelling.param_name(index).is_none_or(|name| spelling.param(name) == Some(index)),
                    "{kind:?}"
                );
            }
        }
    }
    for &kind in Kind::ALL {
        for entry in kind.definition().names {
            let named =
                entry.defaults.iter().map(|pair| pair.0).chain(entry.params.iter().map(|pair| pair.0));
            named.chain(entry.lacks.iter().copied()).for_each(|name| {
                assert!(kind.params().iter().any(|param| param.name == name), "{kind:?} {name}")
            });
        }
        assert!(
            kind.is_flam3() || PROGRAMS.iter().any(|&program| kind.spellings(program).next().is_some()),
            "{kind:?}"
        );
    }
}

#[test]
fn the_vector_loop_agrees_with_the_scalar_function() {
    let mut faults = Vec::new();
    each_plugin(|trial| {
        let is_near = |(single, double): &(Sample, Sample)| {
            let size = double.iter().fold(1.0, |size, value| value.abs().max(size));
            !is_finite(double) || single.iter().zip(double).all(|(a, b)| (a - b).abs() < 1e-3 * size)
        };
        // A few points lie beside a pole or an edge, where rounding decides.
        let near = trial.single().into_iter().zip(trial.double()).filter(is_near).count();
        if near < trial.points.len() * 9 / 10 {
            faults.push(format!("{:?} {:?}: {near}", trial.kind, trial.params));
        }
    });
    assert!(faults.is_empty(), "{faults:#?}");
}

#[test]
fn parameters_in_range_leave_part_of_the_plane_defined() {
    let mut faults = Vec::new();
    each_plugin(|trial| {
        if trial.single().iter().filter(|sample| is_finite(sample)).count() < trial.points.len() / 6 {
            faults.push(format!("{:?} {:?}", trial.kind, trial.params));
        }
    });
    assert!(faults.is_empty(), "{faults:#?}");
}

#[test]
fn the_effects_say_what_reaches_the_plane() {
    each_plugin(|trial| {
        let plane = |trial: Trial| {
            trial.double().iter().map(|sample| [sample[0].to_bits(), sample[1].to_bits()]).collect::<Vec<_>>()
        };
        let ignores = |axes: &[usize]| {
            let mut points = trial.points.to_vec();
            axes.iter().for_each(|&axis| points.iter_mut().for_each(|point| point[axis] *= 0.5));
            plane(Trial { points: &points, ..trial }) == plane(trial)
        };
        let has = |flags| trial.kind.effects().has(flags);
        assert!(has(Effects::READS_Z) || ignores(&[2]), "{:?} reads z", trial.kind);
        assert!(has(Effects::READS_COLOUR) || ignores(&[3]), "{:?} reads the colour", trial.kind);
        assert!(!has(Effects::BLUR) || ignores(&[0, 1, 2]), "{:?} is no blur", trial.kind);
    });
}

#[test]
fn no_parameter_makes_a_plugin_panic_or_run_on() {
    let points = [[0.0; 4], [1e30, -1e30, 1e30, 5.0], [f64::NAN; 4], [0.3, -0.7, 0.2, 0.5]].repeat(4);
    for &kind in Kind::ALL.iter().filter(|kind| !kind.is_flam3()) {
        let defaults: Vec<f64> = kind.params().iter().map(|param| param.default).collect();
        for (index, value) in
            (0..defaults.len()).flat_map(|index| [0.0, -1e30, 1e30, -1.0].map(|value| (index, value)))
        {
            let mut params = defaults.clone();
            params[index] = value;
            let trial = Trial::new(kind, 1.0, &params, &points);
            assert_eq!(trial.single().len(), trial.double().len());
        }
    }
}

#[test]
fn the_docs_tables_follow_from_the_definitions() {
    let describe = |&Param { name, default, range: [min, max], whole }: &Param| {
        let [default, min, max] = [default, min, max].map(|value| (value * 1e3).round() / 1e3);
        format!("`{name}` {default} ({min} to {max}{})", if whole { ", whole" } else { "" })
    };
    let params = |kind: Kind| kind.params().iter().map(describe).collect::<Vec<_>>().join(", ");
    let flam3 = |&kind: &Kind| format!("| `{}` | {:?} | {} |\n", kind.name(), kind.form(), params(kind));
    let plugin = |&kind: &Kind| {
        let spelt = |spelling: Spelling| {
            let initial = &format!("{:?}", spelling.program())[..1];
            if spelling.name() == kind.name() {
                initial.to_owned()
            } else {
                format!("{initial} `{}`", spelling.name())
            }
        };
        let names: Vec<_> = PROGRAMS.iter().flat_map(|&program| kind.spellings(program)).map(spelt).collect();
        let effects = [
            (Effects::Z, "z"),
            (Effects::COLOUR, "colour"),
            (Effects::HIDES, "hides"),
            (Effects::READS_SUM, "sum"),
            (Effects::BLUR, "blur"),
            (Effects::SCALAR, "scalar"),
        ];
        let effects: Vec<_> =
            effects.iter().filter(|effect| kind.effects().has(effect.0)).map(|effect| effect.1).collect();
        format!("| `{}` | {} | {} | {} |\n", kind.name(), names.join(", "), effects.join(", "), params(kind))
    };
    let page = include_str!("../../../../docs/variations.md").replace("\r\n", "\n");
    let tables: [String; 2] = [
        Kind::FLAM3.iter().map(flam3).collect(),
        Kind::ALL[Kind::FLAM3.len()..].iter().map(plugin).collect(),
    ];
    for table in tables {
        assert!(page.contains(&format!("---|\n{table}")), "docs/variations.md should hold:\n{table}");
    }
}
