//! Other numbers of axes, and of colour components.

use std::collections::BTreeSet;

use super::*;
use crate::genome::{ColourModel, Turn, Variation};
use crate::variation::Kind;

fn tetrahedron(side: u32, quality: f64) -> Genome {
    let corners = [[0.0, 0.0, -0.5], [1.0, 1.0, -0.5], [1.0, 0.0, 0.5], [0.0, 1.0, 0.5]];
    Genome {
        dimensions: 3,
        ..in_unit_square(corners.map(|corner| towards(&corner, 0.5)).into(), side, quality)
    }
}

#[test]
fn one_dimension_draws_the_cantor_set() {
    let xforms = vec![towards(&[0.0], 1.0 / 3.0), towards(&[1.0], 1.0 / 3.0)];
    let found = shares(&Genome { dimensions: 1, ..in_unit_square(xforms, 81, 100.0) });
    let columns: Vec<f64> = (0..81).map(|x| found.iter().skip(x).step_by(81).sum()).collect();
    // The set holds the numbers with no digit 1 in base 3.
    let share =
        |x: usize| if [1, 3, 9, 27].iter().any(|place| x / place % 3 == 1) { 0.0 } else { 1.0 / 16.0 };
    assert_near(&columns, &(0..81).map(share).collect::<Vec<_>>(), 0.005);
}

#[test]
fn the_sierpinski_tetrahedron_has_box_dimension_two() {
    let voxels = cells(&exposed(&tetrahedron(64, 200.0), 64));
    let boxes = |side: usize| {
        let lit = (0..voxels.len()).filter(|&index| voxels[index][0] > 5.0);
        lit.map(|index| [1, 64, 64 * 64].map(|step| index / step % 64 / side)).collect::<BTreeSet<_>>().len()
            as f64
    };
    assert_near(&[(boxes(1) / boxes(8)).log(8.0)], &[2.0], 0.02);
}

#[test]
fn the_camera_turns_and_foreshortens() {
    let projected = |turns, perspective| {
        let mut genome = Genome { dimensions: 3, ..Genome::new(vec![towards(&[1.0, 2.0, 3.0], 0.0)]) };
        (genome.camera.turns, genome.camera.perspective) = (turns, perspective);
        trace(&genome, 1, 0).points[0].map(f64::from)
    };
    assert_near(&projected(vec![], 0.0), &[1.0, 2.0], 1e-5);
    assert_near(&projected(vec![Turn { axes: [2, 0], degrees: 90.0 }], 0.0), &[3.0, 2.0], 1e-5);
    // Halfway from the pivot to the eye, things are twice the size.
    assert_near(&projected(vec![], 1.0 / 6.0), &[2.0, 4.0], 1e-5);
}

#[test]
fn variations_take_their_natural_form_or_bend_two_axes() {
    let moved = |variation| {
        let xform = Xform { variations: vec![variation], ..towards(&[1.0, 2.0, 2.0, 4.0], 0.0) };
        trace(&Genome { dimensions: 4, ..Genome::new(vec![xform]) }, 1, 0).middle
    };
    let point = [1.0, 2.0, 2.0, 4.0];
    assert_near(&moved(Variation::new(Kind::Spherical, 1.0)), &point.map(|value| value / 25.0), 1e-5);
    assert_near(&moved(Variation::new(Kind::Sinusoidal, 1.0)), &point.map(f64::sin), 1e-5);
    let horseshoe = Variation { axes: [0, 3], ..Variation::new(Kind::Horseshoe, 1.0) };
    assert_near(&moved(horseshoe), &[-15.0 / 17f64.sqrt(), 2.0, 2.0, 8.0 / 17f64.sqrt()], 1e-5);
}

#[test]
fn the_xforms_shares_of_each_pixel_sum_to_one() {
    let mut genome = Genome { colour_model: ColourModel::Shares, ..tetrahedron(2, 100_000.0) };
    genome.xforms.push(Xform { colour: vec![], ..towards(&[0.0, 0.0, 0.0], 1.0) });
    for (cell, last) in cells(&exposed(&genome, 1)).iter().zip([0, 2, 3, 1]) {
        let found: Vec<f64> = cell[1..].iter().map(|sum| f64::from(sum / cell[0])).collect();
        assert_near(&[found.iter().sum()], &[1.0], 1e-4);
        // The last xform has a half, and the four share the rest. One with no colour has none.
        let mut expected = [0.125, 0.125, 0.125, 0.125, 0.0];
        expected[last] += 0.5;
        assert_near(&found, &expected, 0.005);
    }
}

#[test]
fn each_colour_model_shows_its_colour() {
    let cases = [
        (ColourModel::Grey, vec![], [255, 255, 255]),
        (ColourModel::HueSaturation, vec![2.0 / 3.0, 0.75], [64, 64, 255]),
        (ColourModel::Rgb, vec![1.0, 0.5, 0.0], [255, 128, 0]),
        (ColourModel::Shares, vec![0.0, 1.0, 0.25], [0, 255, 64]),
    ];
    for (colour_model, colour, expected) in cases {
        let mut genome = Genome { colour_model, ..carpet(1, 10_000.0) };
        genome.xforms.iter_mut().for_each(|xform| xform.colour = colour.clone());
        genome.tone.highlight_power = 0.0;
        assert!(greatest_difference(&pixels(&genome)[..3], &expected) <= 1, "{colour_model:?}");
    }
}
