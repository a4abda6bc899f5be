use engine::simd::InstructionSet;
use image::{Rgb, RgbImage};

use super::*;

/// The picture of `test_card` in tools/eye/network.py.
fn test_card() -> RgbImage {
    RgbImage::from_fn(96, 72, |x, y| Rgb([x * y / 8, 3 * x + y, (x ^ y) * 2].map(|level| level as u8)))
}

#[test]
fn every_instruction_set_gives_what_pytorch_does() {
    let expected = include_str!("test-card.txt").lines().map(|line| line.parse::<f32>().unwrap());
    for set in InstructionSet::available() {
        let outputs = network::run(&test_card(), set);
        assert_eq!(outputs.len(), expected.clone().count());
        assert!(outputs.iter().zip(expected.clone()).all(|(ours, theirs)| (ours - theirs).abs() < 1e-3));
    }
}

#[test]
fn all_that_is_learnt_takes_under_six_megabytes() {
    let files: [&[u8]; 3] = [
        include_bytes!("weights.bin"),
        include_bytes!("../words/vocabulary.tsv"),
        include_bytes!("../../evolve/atlas.tsv.gz"),
    ];
    assert!(files.concat().len() < 6_000_000);
}

#[test]
fn an_embedding_is_a_unit_vector_and_survives_being_stored() {
    let embedding = look(&test_card()).embedding;
    assert!((embedding.similarity(&embedding) - 1.0).abs() < 1e-5);
    let stored = serde_json::to_string(&embedding).unwrap();
    assert_eq!(serde_json::from_str::<Embedding>(&stored).unwrap(), embedding);
    assert!(serde_json::from_str::<Embedding>("\"AAAA\"").is_err());
}
