use std::f64::consts::PI;

use crate::format::{Flames, unsupported};
use crate::genome::{ColourModel, Genome};
use crate::render::trace;

fn parse(settings: &str, xform: &str) -> Flames {
    let text = format!(
        "// A comment\n{{\"dimensions\": 2, /* \"size\": */ \"size\": [200, 100], {settings}\n\
         \"bounds\": [[0, 4], [1, 3]], \"xforms\": [{{\"weight\": 1, {xform}}}]}}"
    );
    Flames::parse(text.as_bytes())
}

fn genome(settings: &str, xform: &str) -> Genome {
    let mut flames = parse(settings, xform);
    assert_eq!(flames.errors, []);
    flames.genomes.remove(0)
}

#[test]
fn the_bounds_become_the_camera_and_the_colours_a_model() {
    let affine = r#""pre_affine": {"A": [[1, 2], [3, 4]], "b": [5, 6]}"#;
    let read = genome(
        r#""color_dimensions": 3, "color_speed": 0.3,"#,
        &format!(r#""color": [0, 1, 1], "variations": [], {affine}"#),
    );
    assert_eq!((read.camera.size, read.camera.centre, read.camera.scale), ([200, 100], [2.0, 2.0], 50.0));
    assert_eq!((read.colour_model, read.xforms[0].colour_speed), (ColourModel::Rgb, 0.3));
    assert_eq!(read.xforms[0].affine.coefs(), [1.0, 3.0, 2.0, 4.0, 5.0, 6.0]);
}

#[test]
fn variations_follow_his_formulas() {
    let (x, y) = (0.3f64, -0.7f64);
    let (r, a) = (x.hypot(y), y.atan2(x));
    let blob = r * (0.75 + 0.25 * (3.0 * a).sin());
    for (variation, expected) in [
        (r#""polar""#, [a / PI, r - 1.0]),
        (r#""disc""#, [a * (PI * r).sin(), a * (PI * r).cos()]),
        (r#""spiral""#, [(a.cos() + r.sin()) / r, (a.sin() - r.cos()) / r]),
        (r#""hyperbolic""#, [a.sin() / r, a.cos() * r]),
        (r#""power""#, [a.cos(), a.sin()].map(|part| part * r.powf(a.sin()))),
        (r#""bubble", "addval": 4"#, [x, y].map(|part| part / (r * r + 4.0))),
        (r#""blob", "low": 0.5, "high": 1, "waves": 3"#, [blob * a.cos(), blob * a.sin()]),
        (r#""splits", "params": [1, 2]"#, [x + 1.0, y - 2.0]),
    ] {
        let constant = format!(r#""pre_affine": {{"A": [[0, 0], [0, 0]], "b": [{x}, {y}]}}"#);
        let flame =
            genome("", &format!(r#"{constant}, "variations": [{{"weight": 1, "name": {variation}}}]"#));
        let point = trace(&flame, 1000, 1).points[0];
        assert!(
            (0..2).all(|axis| (f64::from(point[axis]) - expected[axis]).abs() < 1e-4),
            "{variation}: {point:?}"
        );
    }
}

#[test]
fn a_variation_with_no_counterpart_is_named() {
    let read = genome("", r#""variations": [{"name": "bubble", "weight": 1, "addval": 9}]"#);
    assert_eq!(unsupported(&read), ["tkoz_bubble"]);
}

#[test]
fn errors_name_the_line_or_the_xform() {
    let error = |xform| parse("", xform).errors[0].to_string();
    assert_eq!(error(r#""variations": [{"name": "linear"}]"#), "line 3: missing field `weight`");
    assert!(
        error(r#""variations": [], "pre_affine": {"A": [[1]], "b": [0]}"#).contains("xform 1: an affine's A")
    );
}
