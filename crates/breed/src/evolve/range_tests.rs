//! Styles, parts, and what the eye adds to breeding.

use std::collections::HashSet;
use std::sync::atomic::AtomicBool;

use engine::genome::{Genome, Lineage};
use engine::render::{RenderOptions, render};

use super::grammar::motifs::patterned;
use super::grammar::stages::add_link;
use super::parts::compose;
use super::parts::covers::is_tiling;
use super::rng::BreedRng;
use super::shorthand::Shorthand;
use super::tests::{breed, draft, founder, of_family, rated};
use super::*;
use crate::judge::{self, Target, Traits, Wish};

fn picture(genome: &Genome) -> image::DynamicImage {
    render(&genome.preview([128, 96], 30.0), &RenderOptions::seeded(1)).unwrap().into_image()
}

/// The mean level, and the share of the picture that is darker than 20 of 255.
fn exposure(genome: &Genome) -> (f64, f64) {
    let levels = picture(genome).into_luma8();
    let mean =
        |value: fn(u8) -> f64| levels.iter().map(|&level| value(level)).sum::<f64>() / levels.len() as f64;
    (mean(f64::from), mean(|level| f64::from(level < 20)))
}

#[test]
fn founders_fill_the_frame_are_light_or_stand_on_black() {
    let grids = (0..4).flat_map(|seed| breed(&[], &[], &Settings::default(), seed));
    let exposures: Vec<_> = grids.map(|genome| exposure(&genome)).collect();
    let share = |holds: fn(&&(f64, f64)) -> bool| exposures.iter().filter(holds).count() as f64 / 48.0;
    let shares = [share(|it| it.1 < 0.05), share(|it| it.0 > 110.0), share(|it| it.1 > 0.2)];
    assert!(shares[0] >= 0.35 && shares[1] >= 0.15 && shares[2] >= 0.25, "{shares:?}");
}

#[test]
fn each_style_gives_one_flame_its_own_ground() {
    let flame = founder(&Settings { style: Some(Style::GLOW), ..of_family("dragon") }, 1).genome;
    let styled = |style| in_style(&flame, style, &Settings::default(), 1);
    assert!(exposure(&flame).1 > 0.2);
    for style in [Style::INK, Style::PASTEL] {
        assert!(exposure(&styled(style)).0 > 140.0, "{style:?}");
    }
    assert!(exposure(&styled(Style::DUSK)).1 < exposure(&flame).1);
    assert!(styled(Style::FOCUS).camera.depth_of_field.blur > 0.0);
    assert!(!in_style(&styled(Style::FOCUS), Style::INK, &Settings::default(), 1).camera.sees_depth());
    assert!(Style::all().into_iter().all(|style| styled(style).xforms == flame.xforms));
}

#[test]
fn children_inherit_their_style_and_one_operator_gives_all_the_others() {
    let parent = [rated(&founder(&Settings { style: Some(Style::INK), ..of_family("fern") }, 1), 5)];
    for child in breed(&parent, &[], &Settings::default(), 1) {
        let Lineage { parents, operator, style, .. } = child.lineage;
        assert!(parents.is_empty() || operator.contains("style") || style == "ink", "{operator}");
    }
    let restyled =
        breed(&parent, &[], &Settings { operator: Some(Operator::STYLE), ..Settings::default() }, 1);
    let styles: HashSet<_> = restyled.iter().map(|child| child.lineage.style.as_str()).collect();
    assert!(styles.len() == Style::all().len() - 1 && !styles.contains("ink"), "{styles:?}");
}

#[test]
fn any_part_fits_any_recipe_and_operators_keep_its_xaos_sound() {
    let settings = Settings { strength: Strength::Wild, ..Settings::default() };
    let mut rng = BreedRng::new(&settings, &taste::NO_TASTE, 1);
    let mate = of_family("bubbles").family.unwrap().draft(&mut rng);
    for family in Family::all() {
        rng.dimensions = 2;
        let mut genome = family.draft(&mut rng);
        compose::add_seed(&mut genome, &mut rng);
        compose::replace_motif(&mut genome, patterned, &mut rng);
        add_link(&mut genome, &mut rng);
        compose::add_base(&mut genome, &mut rng);
        assert!(xaos::is_used(&genome), "{family:?}");
        for seed in 0..40 {
            assert!(genome.check().is_ok() && xaos::is_sound(&genome), "{family:?} {:?}", genome.lineage);
            genome = draft(&genome, (seed % 4 == 0).then_some(&mate), &settings, rng.seed()).unwrap();
        }
    }
}

#[test]
fn a_link_to_the_identity_changes_no_picture_and_comes_off_again() {
    let flame = founder(&of_family("substitution"), 1).genome;
    let mut linked = flame.clone();
    let stage = xaos::link(&mut linked, 0, shorthand::linear().speed(0.0));
    assert!(xaos::chains(&linked).contains(&vec![0, stage]));
    let [before, after] = [&flame, &linked].map(|genome| judge::traits(genome).unwrap());
    assert!(before.distance(&after) < judge::SAME_LOOK);
    xaos::unlink(&mut linked, &[0, stage]);
    assert!(!xaos::is_used(&linked) && linked.xforms.len() == flame.xforms.len());
}

#[test]
fn ten_generations_by_position_keep_their_finish_and_their_alternatives() {
    let finish =
        |grid: &[Genome]| grid.iter().filter_map(judge::traits).map(|it| it.quality()).sum::<f64>() / 12.0;
    // One line's finish moves by 0.05 from seed to seed.
    let changes = [3, 4, 5].map(|seed| {
        let mut grid = breed(&[], &[], &Settings::default(), seed);
        let first = finish(&grid);
        for generation in 1..10 {
            let parents = [2, 7].map(|place| rated(&Parent::new(grid[place].id(), grid[place].clone()), 5));
            grid = breed(&parents, &[], &Settings::default(), generation);
        }
        assert!(grid.iter().map(|genome| &genome.lineage.family).collect::<HashSet<_>>().len() >= 3);
        finish(&grid) - first
    });
    assert!(changes.iter().sum::<f64>() / 3.0 > -0.05, "{changes:?}");
}

#[test]
fn the_children_of_a_tiling_still_tile() {
    let parent = founder(&Settings { style: Some(Style::PAINT), ..of_family("substitution") }, 2);
    let grid = breed(&[rated(&parent, 5)], &[], &Settings::default(), 1);
    let children: Vec<_> = grid.iter().filter(|child| !child.lineage.parents.is_empty()).collect();
    assert!(children.iter().filter(|child| is_tiling(child)).count() + 1 >= children.len());
}

fn examples(family: &str) -> Vec<Traits> {
    (0..6).filter_map(|seed| founder(&of_family(family), seed).traits).collect()
}

#[test]
fn one_rating_pulls_toward_a_look_and_a_one_pushes_away() {
    let ([rated, ferns @ ..], tiles) = (&examples("fern")[..], examples("patchwork")) else { unreachable!() };
    let lineage = Lineage::default();
    let lead = |taste: &Taste| {
        let mean =
            |all: &[Traits]| all.iter().map(|it| taste.fitness(it, &lineage)).sum::<f64>() / all.len() as f64;
        mean(ferns) - mean(&tiles)
    };
    let [liked, disliked] = [5, 1].map(|stars| lead(&Taste::learn([(rated, &lineage, stars)])));
    let before = lead(&Taste::default());
    assert!(liked > before + 0.1 && disliked < before - 0.05, "{liked} {before} {disliked}");
}

#[test]
fn a_target_draws_founders_to_its_look_and_gives_them_its_colours() {
    let wanted = founder(&Settings { style: Some(Style::PAINT), ..of_family("craquelure") }, 1).genome;
    let target = Target::new(&picture(&wanted), wanted.palette.clone());
    let wish = Wish { pictures: vec![target], words: None };
    let likeness = |settings: &Settings| {
        let request =
            Request { parents: &[], seen: &[], taste: &Taste::default(), count: 6, settings, seed: 1 };
        let grid = next_generation(&request, &AtomicBool::new(false));
        let likenesses = grid.iter().filter_map(judge::traits).map(|traits| wish.fit(&traits));
        (likenesses.sum::<f64>() / 6.0, grid)
    };
    let (near, grid) = likeness(&Settings { wish: wish.clone(), ..Settings::default() });
    assert!(near > likeness(&Settings::default()).0 + 1.5);
    let has_its_colours = |genome: &Genome| {
        genome.palette.stops().iter().all(|stop| wanted.palette.stops().iter().any(|own| own.rgb == stop.rgb))
    };
    assert!(grid.iter().all(has_its_colours));
}

#[test]
fn the_manual_lists_every_style() {
    let manual = include_str!("../../../../docs/families.md");
    for style in Style::all() {
        assert!(manual.contains(&format!("| `{}` | {} |", style.name(), style.about())), "{style:?}");
    }
}
