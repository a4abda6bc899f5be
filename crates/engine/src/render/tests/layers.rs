//! Layers share a histogram.

use super::*;
use crate::genome::{LayerWeight, Palette};

/// A red dot in the first bin of four, and a blue one in the last.
fn two_dots(first: LayerWeight, second: LayerWeight) -> Genome {
    let coloured = |place: f64, rgb, layer_weight| Genome {
        palette: Palette::even(&[rgb]),
        layer_weight,
        ..in_unit_square(dot(&[place; 2]).xforms, 2, 100_000.0)
    };
    let layers = vec![coloured(0.75, [0.0, 0.0, 255.0], second).into_layer()];
    Genome { layers, ..coloured(0.25, [255.0, 0.0, 0.0], first) }
}

#[test]
fn each_layer_has_its_share_its_palette_and_its_gain() {
    let genome =
        two_dots(LayerWeight { samples: 3.0, colour: 0.5 }, LayerWeight { samples: 1.0, colour: 2.0 });
    let histogram = exposed(&genome, 1);
    let found: Vec<f64> = cells(&histogram)
        .concat()
        .iter()
        .map(|&sum| f64::from(sum) / histogram.tally.samples as f64)
        .collect();
    assert_near(
        &found,
        &[[0.75, 0.375, 0.0, 0.0], [0.0; 4], [0.0; 4], [0.25, 0.0, 0.0, 0.5]].concat(),
        0.005,
    );
    assert_near(&[histogram.tally.samples as f64], &[400_000.0], 2000.0);
}

#[test]
fn a_trace_and_a_progressive_render_hold_every_layer() {
    let genome = two_dots(LayerWeight::default(), LayerWeight::default());
    assert_near(&trace(&genome, 10_000, 1).middle, &[0.5; 2], 1e-3);
    let mut progressive = Progressive::new(&genome, &RenderOptions::seeded(1)).unwrap();
    progressive.advance(1000.0, &Progress::default());
    let bins = progressive.bins();
    assert_eq!(
        [&bins[0][..3], &bins[3][..3]].map(|rgb| rgb.iter().map(|part| part.round()).collect::<Vec<_>>()),
        [[1.0, 0.0, 0.0], [0.0, 0.0, 1.0]]
    );
    assert_eq!(bins[0][3], bins[3][3]);
}

#[test]
fn a_flame_over_itself_is_the_same_picture() {
    let mut alone = gasket(16, 8000.0);
    // Gamma would magnify the stray samples at the edges.
    (alone.tone.gamma, alone.tone.brightness) = (1.0, 0.5);
    let twice = Genome { layers: vec![alone.clone().into_layer()], ..alone.clone() };
    assert!(greatest_difference(&pixels(&alone), &pixels(&twice)) <= 3);
}

#[test]
fn subframes_may_differ_in_their_layers() {
    let both = two_dots(LayerWeight::default(), LayerWeight::default());
    let first = Genome { layers: Vec::new(), ..both.clone() };
    let subframes = [&first, &both, &first, &both].map(TemporalSample::still);
    let blurred = render_blurred(&subframes, &RenderOptions::seeded(1), &Progress::default()).unwrap();
    let mean = two_dots(LayerWeight { samples: 3.0, colour: 1.0 }, LayerWeight::default());
    assert!(greatest_difference(&blurred.to_rgba8(), &pixels(&mean)) <= 1);
}

#[test]
fn a_fault_names_its_layer() {
    let mut genome = two_dots(LayerWeight::default(), LayerWeight::default());
    genome.layers[0].xforms.clear();
    assert!(genome.check().unwrap_err().to_string().starts_with("layer 2: the flame has no xforms"));
}
