//! However the work is cut up or stopped, the picture is the same.

use std::time::Duration;

use super::histogram::{Layout, Sharing};
use super::plan::Plan;
use super::sample::{SampleRequest, Scene};
use super::*;
use crate::genome::{Palette, Sampling, Scaling};

fn smoothed(side: u32, quality: f64) -> Genome {
    let mut genome = gasket(side, quality);
    genome.sampling = Sampling { quality, supersample: 2, ..Sampling::default() };
    genome.xforms[0].weight = 6.0;
    genome
}

#[test]
fn any_number_of_threads_gives_one_picture() {
    // Partly opaque, it has wide bins.
    for opacity in [1.0, 0.7] {
        let mut genome = smoothed(400, 20.0);
        genome.xforms[1].opacity = opacity;
        let alone = with_threads(1, || pixels(&genome));
        for threads in [2, 7] {
            assert_eq!(greatest_difference(&alone, &with_threads(threads, || pixels(&genome))), 0);
        }
        assert!(
            greatest_difference(&alone, &render(&genome, &RenderOptions::seeded(2)).unwrap().to_rgba8()) > 10
        );
    }
}

#[test]
fn every_layout_holds_the_same_samples() {
    // The second temporal sample has other colours, and puts samples out of frame.
    let mut later = gasket(4, 1.0);
    later.palette = Palette::even(&[[0.0, 255.0, 9.0], [200.0, 0.0, 90.0]]);
    later.camera.centre = [0.7; 2];
    let subframes = [gasket(4, 1.0), later].map(|genome| TemporalSample::still(&genome));
    let (genome, options, progress) = (&subframes[0].genome, &RenderOptions::seeded(1), &Progress::default());
    let filled = |packed, sharing| {
        let mut histogram = Histogram::new(genome, BinGrid::new(genome));
        let request = SampleRequest {
            scene: Scene { subframes: &subframes, options, deadline: None, progress },
            samples: 3_000_000,
            number: 0,
            layout: Layout { packed, sharing, weighted: false },
            guidance: &Default::default(),
            progress_share: 1.0,
        };
        with_threads(4, || request.accumulate(&mut histogram)).unwrap();
        histogram.merge_copies();
        cells(&histogram)
    };
    let wide = filled(false, Sharing::None);
    for sharing in [Sharing::None, Sharing::LongQueues, Sharing::ShortQueues] {
        for packed in [false, true] {
            assert_eq!(wide, filled(packed, sharing), "packed {packed}, {sharing:?}");
        }
    }
}

#[test]
fn bins_are_packed_only_if_every_sample_counts_the_same() {
    let layout = |opacities: &[f64]| {
        let subframe = |&opacity| {
            let mut genome = gasket(50, 1.0);
            genome.xforms[0].opacity = opacity;
            TemporalSample::still(&genome)
        };
        let subframes: Vec<_> = opacities.iter().map(subframe).collect();
        Plan::new(&subframes, &BinGrid::new(&subframes[0].genome), &RenderOptions::default())
            .unwrap()
            .layout
            .packed
    };
    assert_eq!([layout(&[1.0]), layout(&[0.0])], [true; 2]);
    assert_eq!([layout(&[0.5]), layout(&[0.5, 1.0, 1.0])], [false; 2]);
}

#[test]
fn packed_and_wide_bins_resolve_alike() {
    // Most bins hold under a thousand samples, and a few spill or carry.
    let mut genome = smoothed(150, 100.0);
    genome.xforms[0].weight = 12.0;
    let mut wide = empty_histogram(&genome, 1, &RenderOptions::default()).unwrap();
    let packed = exposed(&genome, 1);
    assert!(packed.copies.is_empty() && !packed.carries.lock().is_empty());
    (0..wide.grid.size[1]).for_each(|row| wide.add_row(row, &packed.row(row)));
    wide.tally = packed.tally;
    let [wide, packed] =
        [wide, packed].map(|bins| resolve(&genome, &bins, &RenderOptions::default()).to_rgba8());
    assert!(greatest_difference(&wide, &packed) <= 1);
}

#[test]
fn strips_leave_no_seam() {
    for scaling in [Scaling::Log, Scaling::RelativeLog] {
        let mut genome = smoothed(500, 3.0);
        genome.tone.scaling = scaling;
        with_threads(1, || {
            let options = RenderOptions { memory: Some(34 << 20), ..RenderOptions::seeded(1) };
            assert!(
                Plan::new(&[TemporalSample::still(&genome)], &BinGrid::new(&genome), &options).unwrap().strip
                    < 200
            );
            assert!(
                greatest_difference(&pixels(&genome), &render(&genome, &options).unwrap().to_rgba8()) <= 1
            );
        });
    }
}

#[test]
fn too_little_memory_is_refused() {
    let options = RenderOptions { memory: Some(1 << 20), ..RenderOptions::default() };
    assert!(render(&gasket(100, 1.0), &options).unwrap_err().to_string().contains("memory"));
}

#[test]
fn quality_100_000_has_the_colours_of_1_000() {
    // Over half of all samples land in one bin, far past the 2^24 at which an `f32` stops counting.
    let mut genome = gasket(20, 1_000.0);
    (genome.xforms[0].weight, genome.tone.brightness) = (20.0, 0.1);
    let (rough, fine) = (pixels(&genome), pixels(&genome.with_quality(100_000.0)));
    assert!(rough[..3].iter().all(|part| (10..250).contains(part)), "{:?}", &rough[..3]);
    assert!(greatest_difference(&rough[..8], &fine[..8]) <= 1);
}

#[test]
fn a_render_that_is_cut_short_is_properly_exposed() {
    let mut genome = carpet(8, 1e8);
    genome.tone.brightness = 0.3;
    let whole = pixels(&genome.clone().with_quality(50_000.0));
    for (clean, milliseconds) in [(false, 0), (true, 0), (true, 50)] {
        let most = if milliseconds == 0 { 1e6 } else { 1e8 };
        let (options, progress) = (RenderOptions { clean, ..RenderOptions::default() }, Progress::default());
        progress.finish();
        let finished = render_with(&genome, &options, &progress).unwrap();
        let duration = Some(Duration::from_millis(milliseconds));
        for picture in [finished, render(&genome, &RenderOptions { duration, ..options }).unwrap()] {
            assert!(picture.quality() < most && greatest_difference(&whole, &picture.to_rgba8()) <= 6);
        }
    }
}

#[test]
fn a_cancelled_render_gives_no_picture() {
    let progress = Progress::default();
    progress.cancel();
    assert!(matches!(
        render_with(&gasket(8, 1e8), &RenderOptions::default(), &progress),
        Err(RenderError::Cancelled)
    ));
}

#[test]
fn a_progressive_render_sharpens_into_the_whole_one() {
    let genome = carpet(16, 20_000.0);
    let (whole, mut progressive) =
        (pixels(&genome), Progressive::new(&genome, &RenderOptions::default()).unwrap());
    let differences = [10.0, 500.0, 20_000.0].map(|quality| {
        progressive.advance(quality, &Progress::default());
        greatest_difference(&whole, &progressive.picture().to_rgba8())
    });
    assert!(differences.is_sorted_by(|rough, fine| rough > fine) && differences[2] <= 3, "{differences:?}");
}
