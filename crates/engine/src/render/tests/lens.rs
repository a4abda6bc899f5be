//! Where the camera puts a single point: tilt, depth of field, depth fade, post symmetry and jitter.

use super::*;
use crate::genome::{
    ColourModel, Copies, Defocus, DepthFade, DepthOfField, Jitter, Palette, PostSymmetry, Turn,
};

fn places(genome: &Genome) -> Vec<[f64; 2]> {
    trace(genome, 40_000, 1).points.iter().map(|point| point.map(f64::from)).collect()
}

/// The mean and the largest distance from `centre`.
fn spread(genome: &Genome, centre: [f64; 2]) -> [f64; 2] {
    let radii: Vec<f64> = places(genome).iter().map(|[x, y]| (x - centre[0]).hypot(y - centre[1])).collect();
    [radii.iter().sum::<f64>() / radii.len() as f64, radii.into_iter().fold(0.0, f64::max)]
}

fn blurred(point: &[f64], lens: DepthOfField) -> Genome {
    let mut genome = dot(point);
    genome.camera.depth_of_field = DepthOfField { blur: 0.1, ..lens };
    genome
}

#[test]
fn a_plane_flame_can_be_tilted() {
    let mut genome = dot(&[1.0, 2.0]);
    (genome.camera.turns, genome.camera.perspective) = (vec![Turn { axes: [1, 2], degrees: 30.0 }], 0.5);
    // The point rises to a depth of 1, which is half way to the eye.
    assert_near(&places(&genome)[0], &[2.0, 2.0 * 3f64.sqrt()], 1e-5);
}

#[test]
fn points_behind_the_eye_are_dropped_or_mirrored() {
    let mut genome = dot(&[1.0, 2.0, 3.0]);
    genome.camera.perspective = 1.0;
    assert!(places(&genome).is_empty());
    genome.camera.sees_behind = true;
    assert_near(&places(&genome)[0], &[-0.5, -1.0], 1e-6);
}

#[test]
fn the_circle_of_confusion_grows_with_the_defocus() {
    let lens = DepthOfField { focus: [0.0, 0.0, 1.0], ..DepthOfField::default() };
    let behind = DepthOfField { defocus: Defocus::Behind, ..lens };
    let point = DepthOfField { defocus: Defocus::Point, power: 2.0, ..lens };
    // The radius is uniform, so its mean is half the largest, but for the samples on the rim.
    for (depth, lens, expected) in [
        (3.0, lens, [0.1, 0.2]),
        (-2.0, lens, [0.15, 0.3]),
        (1.0, lens, [0.0, 0.0]),
        (3.0, behind, [0.0, 0.0]),
        (-2.0, behind, [0.15, 0.3]),
        (3.0, DepthOfField { rim: 0.5, ..lens }, [0.15, 0.2]),
        (3.0, point, [0.25, 0.5]),
        (3.0, DepthOfField { sharp: 10.0, ..point }, [0.0, 0.0]),
        // The point is one half width from the line of sight.
        (3.0, DepthOfField { peripheral: 3.0, ..lens }, [0.3, 0.6]),
    ] {
        assert_near(&spread(&blurred(&[1.0, 0.0, depth], lens), [1.0, 0.0]), &expected, 0.004);
    }
}

#[test]
fn perspective_magnifies_the_blur() {
    let mut genome = blurred(&[1.0, 0.0, 2.0], DepthOfField::default());
    genome.camera.perspective = 0.25;
    assert_near(&spread(&genome, [2.0, 0.0]), &[0.2, 0.4], 0.004);
}

#[test]
fn fog_changes_the_colour_and_not_the_count() {
    for colour_model in [ColourModel::Palette, ColourModel::Rgb] {
        for (depth, kept) in [(2.0, 1.0), (-1.0, (-1f64).exp())] {
            let mut genome = Genome { colour_model, ..dot(&[0.0, 0.0, depth]) }.with_quality(5.0);
            (genome.palette, genome.xforms[0].colour) =
                (Palette::even(&[[255.0, 0.0, 0.0]]), vec![1.0, 0.0, 0.0]);
            genome.camera.depth_fade = DepthFade { rate: 0.25, start: 1.0, colour: [0.0, 0.0, 0.5] };
            let histogram = exposed(&genome, 1);
            let total = |part: usize| cells(&histogram).iter().map(|cell| f64::from(cell[part])).sum::<f64>();
            let means = [0, 1, 2, 3].map(|part| total(part) / histogram.tally.samples as f64);
            assert_near(&means, &[1.0, kept, 0.0, 0.5 * (1.0 - kept)], 1e-3);
        }
    }
}

#[test]
fn post_symmetry_shares_the_samples_among_its_copies() {
    let about = PostSymmetry { centre: [1.0, 1.0], ..PostSymmetry::default() };
    let turned = PostSymmetry { copies: Copies::Turned(4), doubled: true, ..about };
    let mirror = PostSymmetry { distance: 2.0, degrees: 90.0, ..about };
    for (symmetry, copies) in [
        (turned, vec![([3.0, 1.0], 0.4), ([1.0, 3.0], 0.2), ([-1.0, 1.0], 0.2), ([1.0, -1.0], 0.2)]),
        (about, vec![([3.0, 1.0], 0.5), ([-1.0, 1.0], 0.5)]),
        // Each copy is 3 from the centre, and they turn towards each other.
        (mirror, vec![([1.0, -2.0], 1.0)]),
    ] {
        let places = places(&Genome { post_symmetry: Some(symmetry), ..dot(&[3.0, 1.0]) });
        for ([x, y], share) in copies {
            let there = places.iter().filter(|place| (place[0] - x).hypot(place[1] - y) < 1e-4).count();
            assert_near(&[there as f64 / places.len() as f64], &[share], 0.04);
        }
    }
}

#[test]
fn jitter_moves_its_share_of_the_samples() {
    let mut genome = in_unit_square(dot(&[0.5, 0.5]).xforms, 101, 20.0);
    genome.sampling.jitter = Jitter { share: 0.25, radius: 2.0 };
    let distance = |bin: usize| ((bin % 101) as f64 - 50.0).hypot((bin / 101) as f64 - 50.0);
    let beyond: f64 = shares(&genome)
        .iter()
        .enumerate()
        .filter(|(bin, _)| distance(*bin) > 6.4)
        .map(|(_, share)| share)
        .sum();
    // A sample goes further than e^2 - 1 bins with a chance of 1 / e, and 2% of those that move leave the frame.
    assert_near(&[beyond], &[0.25 * ((-1f64).exp() - 0.019)], 0.008);
}

#[test]
fn the_shift_moves_the_picture_by_bins() {
    let mut genome = in_unit_square(dot(&[0.3, 0.6]).xforms, 4, 100.0);
    genome.sampling.shift = -0.5;
    // From 1.2 and 2.4 bins to 0.7 and 1.9.
    assert_eq!(shares(&genome)[4], 1.0);
}
