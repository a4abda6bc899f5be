use proptest::prelude::*;

use super::picture::Blank;
use super::*;
use crate::genome::{Palette, Stop, Symmetry, Variation};
use crate::variation::Kind;

#[test]
fn each_corner_gets_its_xforms_share() {
    let mut genome = gasket(2, 500_000.0);
    for (xform, weight) in genome.xforms.iter_mut().zip([7.0, 2.98, 0.02]) {
        xform.weight = weight;
    }
    let found = shares(&genome);
    assert_near(&found, &[0.7, 0.298, 0.002, 0.0], 0.005);
    assert_near(&found[2..3], &[0.002], 0.0005);
}

#[test]
fn each_xform_is_chosen_whatever_the_last_was() {
    let (mut genome, weights) = (carpet(4, 200_000.0), [0.55, 0.3, 0.14, 0.01]);
    genome.xforms.iter_mut().zip(weights).for_each(|(xform, weight)| xform.weight = weight);
    // The last xform gives a bin's quarter of the square, and the one before its place in that.
    let share = |bin: usize| weights[bin / 8 * 2 + bin % 4 / 2] * weights[bin / 4 % 2 * 2 + bin % 2];
    assert_near(&shares(&genome), &Vec::from_iter((0..16).map(share)), 0.002);
}

#[test]
fn a_smooth_palette_blends_alike_in_every_part() {
    let mut genome = carpet(4, 50_000.0);
    genome.palette = Palette::new([Stop::new(10, [100.0; 3]), Stop::new(11, [130.0; 3])]);
    genome.palette.smooth = true;
    for xform in &mut genome.xforms {
        (xform.colour, xform.colour_speed) = (vec![10.3 / 256.0], 1.0);
    }
    let levels = cells(&exposed(&genome, 1)).into_iter().map(|cell| f64::from(255.0 * cell[1] / cell[0]));
    assert_near(&Vec::from_iter(levels), &[109.0; 16], 0.5);
}

#[test]
fn xaos_follows_its_markov_chain() {
    let mut genome = gasket(2, 500_000.0);
    genome.xforms[0].xaos = vec![0.0, 1.0, 0.0];
    genome.xforms[1].xaos = vec![1.0, 0.0, 1.0];
    genome.xforms[2].xaos = vec![1.0, 0.0, 0.0];
    assert_near(&shares(&genome), &[0.4, 0.4, 0.2, 0.0], 0.005);
    // The very corners are where an xform has followed itself.
    let finer = shares(&genome.with_size(4, 4).with_quality(10_000.0));
    assert_near(&[finer[0], finer[3], finer[12]], &[0.0; 3], 1e-4);
}

#[test]
fn opacity_dims_by_flam3s_curve() {
    let mut genome = gasket(2, 500_000.0);
    (genome.xforms[1].opacity, genome.xforms[2].opacity) = (0.5, 0.0);
    assert_near(&shares(&genome), &[1.0 / 3.0, 0.1 / 3.0, 0.0, 0.0], 0.004);
}

#[test]
fn final_xforms_apply_in_order_and_do_not_feed_back() {
    let mut genome = carpet(4, 20_000.0);
    genome.finals = vec![towards(&[1.0, 0.0], 0.5), towards(&[0.0, 1.0], 0.5)];
    let mut expected = [0.0; 16];
    expected[2 * 4 + 1] = 1.0;
    assert_near(&shares(&genome), &expected, 1e-4);
}

#[test]
fn a_symmetry_copies_the_flame_into_every_arm() {
    for (order, mirror) in [(4, false), (2, true)] {
        let mut genome = in_unit_square(vec![towards(&[1.0, 1.0], 0.0)], 2, 500_000.0);
        (genome.symmetry, genome.camera.centre, genome.camera.scale) =
            (Some(Symmetry { order, mirror }), [0.0; 2], 0.5);
        // A quarter of the steps go to the flame's own arm, and the rest from any arm to another.
        assert_near(&shares(&genome), &[0.2, 0.2, 0.2, 0.4], 0.005);
    }
}

#[test]
fn points_that_diverge_come_back() {
    let mut genome = gasket(16, 2_000.0);
    genome.xforms.push(Xform { weight: 0.03, ..towards(&[0.0, 0.0], 1e30) });
    let Tally { samples, in_frame, escaped } = exposed(&genome, 1).tally;
    assert_near(&[escaped as f64 / samples as f64], &[0.01], 0.003);
    assert!(in_frame > samples * 9 / 10);
}

#[test]
fn a_far_off_attractor_switches_to_f64() {
    let far = 1e7;
    let mut genome = gasket(16, 200.0);
    genome.xforms =
        [[far, far], [far + 1.0, far], [far, far + 1.0]].map(|corner| towards(&corner, 0.5)).into();
    genome.camera.centre = [far + 0.5; 2];
    genome.tone.early_clip = true;
    let lit = |precision| {
        let options = RenderOptions { precision, ..RenderOptions::seeded(1) };
        let histogram = accumulate(&genome, 1, &options, &Progress::default()).unwrap();
        cells(&histogram).iter().filter(|cell| cell[0] > 50.0).count()
    };
    assert_eq!(lit(Precision::Auto), 81);
    assert!(lit(Precision::Single) < 10);
}

#[test]
fn an_empty_picture_says_why() {
    let blank = |change: fn(&mut Genome)| {
        let mut genome = gasket(16, 20.0);
        change(&mut genome);
        render(&genome, &RenderOptions::default()).unwrap().blank()
    };
    assert_eq!(blank(|_| ()), None);
    assert_eq!(blank(|genome| genome.camera.centre = [50.0; 2]), Some(Blank::OutOfFrame));
    assert_eq!(blank(|genome| genome.xforms = vec![towards(&[9.0, 9.0], 1e12)]), Some(Blank::Diverges));
    assert_eq!(
        blank(|genome| genome.xforms.iter_mut().for_each(|xform| xform.opacity = 0.0)),
        Some(Blank::Hidden)
    );
    assert_eq!(blank(|genome| genome.tone.brightness = 0.0), Some(Blank::Dark));
}

proptest! {
    #![proptest_config(crate::testing::seeded(200))]
    #[test]
    fn every_step_of_any_flame_is_accounted_for(
        xforms in prop::collection::vec((0..Kind::ALL.len(), prop::array::uniform6(-2.0..2.0), -2.0..2.0), 1..6),
        dimensions in 1usize..5,
        size in prop::array::uniform2(1u32..40),
        supersample in 1u32..4,
    ) {
        let xform = |&(kind, coefs, weight): &(usize, _, _)| Xform {
            affine: Affine::from_coefs(coefs),
            variations: vec![Variation::new(Kind::ALL[kind], weight)],
            ..Xform::default()
        };
        let mut genome = Genome::new(xforms.iter().map(xform).collect()).with_size(size[0], size[1]).with_quality(5.0);
        (genome.dimensions, genome.sampling.supersample) = (dimensions, supersample);
        let histogram = exposed(&genome, 1);
        let Tally { samples, in_frame, escaped } = histogram.tally;
        assert!(samples + escaped >= 5 * genome.camera.pixels() && in_frame <= samples, "{:?}", histogram.tally);
        assert_eq!(cells(&histogram).iter().map(|cell| f64::from(cell[0])).sum::<f64>(), in_frame as f64);
        assert_eq!(resolve(&genome, &histogram, &RenderOptions::default()).size(), size);
    }
}
