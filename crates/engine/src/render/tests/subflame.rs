//! Flames inside flames, whose pictures follow from the inner flame's.

use super::*;
use crate::format::{from_ron, to_ron};
use crate::genome::limits::MAX_NESTING;
use crate::genome::{Palette, Subflame, SubflameColouring, Symmetry};

fn inside(genome: Genome) -> Subflame {
    Subflame::of(genome.into_layer())
}

fn showing(subflame: Subflame) -> Genome {
    in_unit_square(vec![subflame.into_xform()], 2, 20_000.0)
}

fn nested(depth: usize) -> Genome {
    (0..depth).fold(gasket(2, 1.0), |inner, _| showing(inside(inner)))
}

const THIRD: f64 = 1.0 / 3.0;

#[test]
fn a_subflame_draws_the_inner_flame_in_every_path() {
    let genome = nested(MAX_NESTING);
    for (precision, clean) in
        [(Precision::Single, false), (Precision::Double, false), (Precision::Single, true)]
    {
        let options = RenderOptions { precision, clean, ..RenderOptions::seeded(1) };
        let genome = genome.clone().with_size(64, 64).with_quality(300.0);
        let histogram = accumulate(&genome, 1, &options, &Progress::default()).unwrap();
        let mut quarters = [0.0; 4];
        for (bin, cell) in cells(&histogram).iter().enumerate() {
            quarters[bin / 2048 * 2 + bin % 64 / 32] += f64::from(cell[0]) / histogram.tally.samples as f64;
        }
        assert_near(&quarters, &[THIRD, THIRD, THIRD, 0.0], 0.01);
    }
    let large = nested(1).with_size(64, 64).with_quality(2000.0);
    assert_eq!(with_threads(1, || pixels(&large)), with_threads(3, || pixels(&large)));
}

#[test]
fn a_subflame_is_scaled_turned_moved_and_weighted_in_that_order() {
    let mut inner = dot(&[1.0, 0.0, 3.0]);
    inner.xforms[0].colour = vec![0.5];
    let subflame = Subflame {
        weight: 0.5,
        scale: 2.0,
        angle: 90.0,
        offset: [1.0, 2.0, 4.0],
        colour_to_z: 4.0,
        ..inside(inner)
    };
    let genome = Genome { dimensions: 3, ..showing(subflame) };
    assert_near(&trace(&genome, 1000, 1).middle, &[0.5, 2.0, 6.0], 1e-4);
}

#[test]
fn the_inner_opacity_symmetry_and_finals_apply() {
    let mut inner = gasket(2, 1.0);
    inner.xforms[0].opacity = 0.0;
    inner.xforms[1].opacity = 0.5;
    assert_near(&shares(&showing(inside(inner))), &[0.0, THIRD, 2.0 * THIRD, 0.0], 0.02);

    let mut inner = dot(&[0.5, 0.5]);
    inner.symmetry = Some(Symmetry { order: 2, mirror: false });
    inner.finals.push(towards(&[1.0, 1.0], 0.5));
    let found = shares(&showing(inside(inner)));
    assert!(found[0] > 0.2 && found[3] > 0.2 && found[1] + found[2] == 0.0, "{found:?}");
}

#[test]
fn inner_points_are_independent_of_the_outer_ones() {
    let halves = |corners: [[f64; 2]; 2]| corners.map(|corner| towards(&corner, 0.0)).to_vec();
    let mut genome = in_unit_square(halves([[0.25, 0.0], [0.75, 0.0]]), 2, 50_000.0);
    let subflames = vec![inside(Genome::new(halves([[0.0, 0.25], [0.0, 0.75]])))];
    genome.finals.push(Xform { subflames, ..Xform::default() });
    assert_near(&shares(&genome), &[0.25; 4], 0.02);
}

#[test]
fn inner_points_are_independent_of_the_outer_ones_at_every_scale() {
    let line = |end: [f64; 2]| vec![towards(&[0.0, 0.0], 0.5), towards(&end, 0.5)];
    let mut genome = in_unit_square(line([1.0, 0.0]), 8, 10_000.0);
    let subflames = vec![inside(Genome::new(line([0.0, 1.0])))];
    genome.finals.push(Xform { subflames, ..Xform::default() });
    assert_near(&shares(&genome), &[1.0 / 64.0; 64], 0.003);
}

#[test]
fn each_colouring_takes_its_part_of_the_inner_colour() {
    use SubflameColouring::*;
    let mut inner = dot(&[0.25, 0.25]);
    inner.xforms[0].colour = vec![0.75];
    inner.palette = Palette::even(&[[255.0, 102.0, 51.0]]);
    let with = |colouring| showing(Subflame { colouring, ..inside(inner.clone()) });
    for (colouring, index) in
        [(Off, 0.0), (Direct, 0.75), (Red, 1.0), (Green, 0.4), (Blue, 0.2), (Brightness, 0.5568)]
    {
        assert_near(&[trace(&with(colouring), 100, 1).colours[0].into()], &[index], 1e-3);
    }
    let cell = &cells(&exposed(&with(Flame), 1))[0];
    assert_near(&[2, 3].map(|part| f64::from(cell[part] / cell[1])), &[0.4, 0.2], 0.01);
}

#[test]
fn an_inner_flame_that_shows_nothing_gives_only_escapes() {
    let mut inner = gasket(2, 1.0);
    inner.xforms.iter_mut().for_each(|xform| xform.opacity = 0.0);
    assert!(trace(&showing(inside(inner)), 100, 1).points.is_empty());
}

#[test]
fn subflames_are_stored_whole_and_their_faults_are_named() {
    let deepest = nested(MAX_NESTING);
    assert_eq!(from_ron(&to_ron(&deepest)).unwrap(), deepest);
    let fault = |genome: Genome| genome.check().unwrap_err().to_string();
    assert!(fault(nested(MAX_NESTING + 1)).contains("nested more than 3 deep"));
    assert!(fault(showing(Subflame::default())).starts_with("xform 1: subflame: the flame has no xforms"));
    let crowd = inside(Genome::new(vec![Xform::default(); 1500])).into_xform();
    assert!(fault(Genome::new(vec![crowd; 2])).contains("the number of xforms"));
}
