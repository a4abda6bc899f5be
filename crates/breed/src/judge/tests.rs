//! Systems whose answers are known from mathematics.

use engine::genome::{Affine, Palette, Variation, Xform};
use engine::variation::Kind;

use super::*;

fn maps(scale: f64, offsets: &[[f64; 2]]) -> Vec<Xform> {
    let map = |(index, &offset)| Xform {
        affine: Affine::similarity(0.0, scale, offset),
        colour: vec![index as f64 / 2.0],
        ..Xform::default()
    };
    offsets.iter().enumerate().map(map).collect()
}

fn framed(xforms: Vec<Xform>) -> Genome {
    let mut genome = Genome::new(xforms).with_size(400, 300);
    frame(&mut genome, 1);
    genome
}

fn sierpinski() -> Genome {
    framed(maps(0.5, &[[0.0, 0.0], [0.5, 0.0], [0.25, 0.433]]))
}

fn assessed(genome: &Genome) -> Assessment {
    assess_closely(genome, &Thresholds::default(), 1)
}

fn measured(genome: &Genome, reason: Reason) -> f64 {
    assessed(genome).findings.iter().find(|finding| finding.reason == reason).expect("it was tested").measured
}

fn only(kind: Kind) -> Vec<Xform> {
    vec![Xform { variations: vec![Variation::new(kind, 1.0)], ..Xform::default() }]
}

#[test]
fn the_sierpinski_triangle_passes_with_its_dimension_and_exponent() {
    let triangle = sierpinski();
    assert_eq!(assessed(&triangle).reasons, []);
    assert!((measured(&triangle, Reason::Line) - 3f64.log2()).abs() < 0.08);
    assert!((measured(&triangle, Reason::Expanding).ln() - 0.5f64.ln()).abs() < 0.01);
}

#[test]
fn the_exponent_is_the_weighted_mean_of_the_logs_of_the_scales() {
    let mut xforms = [maps(0.8, &[[0.0, 0.0]]), maps(0.2, &[[1.0, 0.0]])].concat();
    xforms[0].weight = 3.0;
    let expected = 0.75 * 0.8f64.ln() + 0.25 * 0.2f64.ln();
    assert!((measured(&framed(xforms), Reason::Expanding).ln() - expected).abs() < 0.05);
}

#[test]
fn a_filled_square_has_two_dimensions() {
    let square = framed(maps(0.5, &[[0.0, 0.0], [0.5, 0.0], [0.0, 0.5], [0.5, 0.5]]));
    assert!(measured(&square, Reason::Line) > 1.92);
}

#[test]
fn each_degenerate_system_is_rejected_for_its_own_reason() {
    let corners = [[0.0, 0.0], [1.0, 0.0], [0.0, 1.0]];
    // It contracts on average, but one step in thirty throws a point out of bounds.
    let mut flung = [maps(0.5, &corners), maps(1e12, &[[0.0, 0.0]])].concat();
    flung[3].weight = 0.1;
    for (xforms, reason) in [
        (maps(1.6, &corners), Reason::Expanding),
        (flung, Reason::Diverging),
        (maps(0.5, &[[1.0, 1.0]]), Reason::Point),
        (maps(0.5, &[[0.0, 0.0], [1.0, 0.6]]), Reason::Line),
        (only(Kind::GaussianBlur), Reason::Fog),
    ] {
        let assessment = assessed(&framed(xforms));
        assert_eq!(assessment.reasons, [reason]);
        assert!(assessment.badness > 1.0);
        assert_eq!(assessment.traits.is_none(), reason.is_cheap());
    }
}

#[test]
fn a_good_shape_badly_shown_is_rejected() {
    let changed = |change: fn(&mut Genome)| {
        let mut genome = sierpinski();
        change(&mut genome);
        assessed(&genome).reasons
    };
    assert!(changed(|genome| genome.camera.centre = [50.0, 0.0]).contains(&Reason::Blank));
    assert!(changed(|genome| genome.camera.scale /= 20.0).contains(&Reason::Blank));
    assert!(changed(|genome| genome.tone.brightness = 1e-4).contains(&Reason::Flat));
}

#[test]
fn an_overexposed_flame_is_washed_out_and_metering_mends_it() {
    let mut genome = framed(maps(0.6, &[[0.0, 0.0], [0.5, 0.0], [0.0, 0.5], [0.5, 0.5]]));
    (genome.palette, genome.tone.brightness) = (Palette::even(&[[255.0; 3]]), 500.0);
    assert!(assessed(&genome).reasons.contains(&Reason::WashedOut));
    genome.tone = Probe::start(&genome, 1).unwrap().exposure(&genome, Metering::GLOW);
    assert!(!assessed(&genome).reasons.contains(&Reason::WashedOut));
}

#[test]
fn thinly_spread_samples_are_noise_and_not_detail() {
    let mut genome = framed(only(Kind::Square));
    genome.camera.scale *= 8.0;
    let assessment = assessed(&genome);
    assert!(assessment.reasons.contains(&Reason::Noise), "{assessment:?}");
}

#[test]
fn the_manual_gives_every_default_and_trait() {
    let manual = include_str!("../../../../docs/badness.md");
    for &reason in Reason::ALL {
        let (threshold, default) = (reason.threshold_name(), Thresholds::default().of(reason));
        assert!(
            manual.contains(&format!("| `{}` | `{threshold}` | {default} |", reason.name())),
            "{threshold}"
        );
    }
    for (name, _, about) in Traits::default().listed() {
        assert!(manual.contains(&format!("| `{name}` | {about} |")), "{name}");
    }
}

#[test]
fn a_threshold_can_be_moved() {
    let thresholds = Thresholds { min_dimension: 1.8, ..Thresholds::default() };
    assert_eq!(assess_closely(&sierpinski(), &thresholds, 1).reasons, [Reason::Line]);
}

#[test]
fn framing_finds_a_small_distant_shape() {
    let genome = framed(maps(0.5, &[[10.0, -20.0], [10.05, -20.0], [10.0, -19.95]]));
    let [x, y] = genome.camera.centre;
    assert!((x - 20.05).abs() < 0.02 && (y + 39.95).abs() < 0.02, "{x} {y}");
    assert!((0.08..0.14).contains(&(300.0 / genome.camera.scale)));
}

#[test]
fn one_flame_looks_the_same_with_any_seed_and_another_does_not() {
    let measured =
        |genome: &Genome, seed| assess_closely(genome, &Thresholds::default(), seed).traits.unwrap();
    let mut turned = sierpinski();
    turned.camera.rotation += 180.0;
    assert!(measured(&sierpinski(), 1).distance(&measured(&sierpinski(), 2)) < SAME_LOOK / 2.0);
    assert!(measured(&sierpinski(), 1).distance(&measured(&turned, 1)) > 3.0 * SAME_LOOK);
    assert!(measured(&turned, 1).mirror > 0.9);
}

#[test]
fn traits_survive_being_stored() {
    let traits = traits(&sierpinski()).unwrap();
    assert_eq!(serde_json::from_str::<Traits>(&serde_json::to_string(&traits).unwrap()).unwrap(), traits);
}

#[test]
fn rounding_keeps_significant_digits() {
    assert_eq!([rounded(0.123_456, 3), rounded(-98_765.0, 2), rounded(1e-17, 3)], [0.123, -99_000.0, 0.0]);
}

#[test]
fn a_flame_that_is_still_shrinking_after_a_thousand_steps_drifts() {
    // The young points fill a square of side 2 x 0.999^450, 1.27. The old ones are all in the
    // frame's two middle cells, 1 by 0.67 together, which hold 0.41 of the young.
    let slow =
        Genome::new(vec![Xform { affine: Affine::similarity(50.0, 0.999, [0.0; 2]), ..Xform::default() }]);
    assert!((drift::drift(&slow, 1) - 0.59).abs() < 0.1);
    assert!(measured(&sierpinski(), Reason::Drifting) < 0.06);
}
