//! Breeding toward words. What a family looks like is known from its recipe, and not from the eye.

use engine::genome::Genome;

use super::tests::{breed, founder, of_family, rated};
use super::*;
use crate::judge::{self, Phrase, Traits, Wish};

fn asking(words: &str) -> Settings {
    Settings { wish: Wish { pictures: Vec::new(), words: Some(Phrase::new(words)) }, ..Settings::default() }
}

fn mean(grid: &[Genome], measure: impl Fn(&Traits) -> f32) -> f32 {
    grid.iter().filter_map(judge::traits).map(|traits| measure(&traits)).sum::<f32>() / grid.len() as f32
}

#[test]
fn the_atlas_opens_whole_and_was_measured_by_this_eye() {
    assert!(atlas::entries().len() > 2000);
    let genomes: Vec<Genome> = atlas::entries().iter().map(|entry| entry.genome().unwrap()).collect();
    assert!(genomes.iter().all(|genome| genome.check().is_ok() && genome.lineage.parents.is_empty()));
    let again = genomes
        .iter()
        .zip(atlas::entries())
        .step_by(100)
        .map(|(genome, entry)| judge::traits(genome)?.similarity(&entry.traits));
    let similarities: Vec<f64> = again.flatten().collect();
    assert!(
        similarities.iter().sum::<f64>() > 0.96 * similarities.len() as f64,
        "run the example make-atlas"
    );
}

#[test]
fn words_bring_the_families_that_draw_them() {
    for (words, family) in [("jellyfish", "bell"), ("butterfly", "wings")] {
        let grid = breed(&[], &[], &asking(words), 1);
        assert!(grid.iter().filter(|flame| flame.lineage.family == family).count() >= 8, "{words}");
        assert!(grid.len() == 12 && grid.iter().all(|flame| flame.lineage.parents.is_empty()));
    }
}

#[test]
fn colour_words_colour_every_flame_and_an_unwanted_colour_is_avoided() {
    for flame in breed(&[], &[], &asking("green spiral"), 1) {
        assert!(flame.palette.stops().iter().all(|stop| stop.rgb[1] > stop.rgb[0].max(stop.rgb[2])));
    }
    let [plain, without] =
        ["fire", "fire, not red"].map(|words| mean(&breed(&[], &[], &asking(words), 1), |it| it.reds));
    assert!(without < 0.7 * plain, "{without} and {plain}");
}

#[test]
fn words_pull_a_parents_children_and_keep_within_other_bounds() {
    let parent = founder(&of_family("spiral"), 1);
    let yellow = |words| {
        let mut grid = breed(&[rated(&parent, 5)], &[], &asking(words), 1);
        grid.retain(|flame| flame.lineage.parents == [parent.id.clone()]);
        assert_eq!(grid.len(), 9);
        mean(&grid, |traits| traits.yellow)
    };
    assert!(yellow("more like ice") + 0.3 < yellow("more like lava"));
    let ferns = breed(&[], &[], &Settings { family: of_family("fern").family, ..asking("jellyfish") }, 1);
    assert!(ferns.iter().all(|flame| flame.lineage.family == "fern"));
}

#[test]
fn what_no_flame_looks_like_gets_a_caution() {
    let caution = |words| atlas::caution(&Phrase::new(words));
    assert!(caution("lawyer").unwrap().contains("no known flame"));
    assert_eq!([caution("stained glass"), caution("calm"), caution("not red")], [None, None, None]);
}
