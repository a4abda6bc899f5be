//! What must hold of every recipe, every operator and every generation.

use std::collections::HashSet;
use std::sync::atomic::AtomicBool;

use engine::format::{founders, genome_id};
use engine::genome::{Affine, ColourModel, Genome, Lineage, Symmetry, Tone, Xform};
use engine::variation::Kind;

use super::candidate::Draft;
use super::grammar::stages::{MAX_FINALS, add_link};
use super::operators::MAX_VARIATIONS;
use super::palettes::{Mood, Scheme};
use super::rng::BreedRng;
use super::xaos::MAX_XFORMS;
use super::*;
use crate::judge::{self, SAME_LOOK, Traits};

fn parent_of(genome: Genome) -> Parent {
    Parent::new(genome_id(&genome), genome)
}

pub fn founder(settings: &Settings, seed: u64) -> Parent {
    parent_of(
        (0..50).find_map(|attempt| random(settings, seed * 50 + attempt).ok()).expect("one passes").genome,
    )
}

pub fn of_family(name: &str) -> Settings {
    Settings { family: Some(name.parse().unwrap()), ..Settings::default() }
}

pub fn rated(parent: &Parent, rating: u8) -> Rated {
    Rated { id: parent.id.clone(), genome: parent.genome.clone(), rating }
}

pub fn breed(parents: &[Rated], seen: &[Traits], settings: &Settings, seed: u64) -> Vec<Genome> {
    let request = Request { parents, seen, taste: &Taste::default(), count: 12, settings, seed };
    next_generation(&request, &AtomicBool::new(false))
}

pub fn draft(parent: &Genome, mate: Option<&Genome>, settings: &Settings, seed: u64) -> Option<Genome> {
    let unprobed = |genome: &Genome| Parent { id: String::new(), genome: genome.clone(), traits: None };
    let mut rng = BreedRng::new(settings, &taste::NO_TASTE, seed);
    Some(Draft::child(&unprobed(parent), mate.map(unprobed).as_ref(), &mut rng)?.genome)
}

pub fn kinds(genome: &Genome) -> impl Iterator<Item = Kind> {
    let mut kinds = Vec::new();
    layers::for_each_xform(&mut genome.clone(), &mut |xform| {
        kinds.extend(xform.variations.iter().map(|it| it.kind))
    });
    kinds.into_iter()
}

#[test]
fn every_family_gives_a_sound_flame_in_the_plane_and_in_space() {
    assert!(Family::all().len() > 12);
    for family in Family::all() {
        for dimensions in [2, 3, 5] {
            let genome =
                founder(&Settings { family: Some(family), dimensions, ..Settings::default() }, 1).genome;
            assert_eq!(genome.lineage.family, family.name());
            assert!((dimensions..=dimensions.max(3)).contains(&genome.dimensions));
        }
    }
}

#[test]
fn every_variation_can_turn_up_unless_the_pool_is_limited() {
    let drawn = |settings: &Settings| -> HashSet<Kind> {
        let sketches =
            (0..1500).map(|seed| Draft::founder(&mut BreedRng::new(settings, &taste::NO_TASTE, seed)));
        sketches.flat_map(|draft| kinds(&draft.genome).collect::<Vec<_>>()).collect()
    };
    assert!(drawn(&of_family("free")).is_superset(&Kind::FLAM3.iter().copied().collect()));
    let variations = vec![Kind::Swirl, Kind::Julian];
    assert_eq!(
        drawn(&Settings { variations: variations.clone(), ..Settings::default() }),
        variations.into_iter().collect()
    );
}

#[test]
fn every_operator_changes_a_flame_of_any_kind_and_is_recorded() {
    for (dimensions, colour_model) in
        [(2, ColourModel::Palette), (3, ColourModel::Rgb), (4, ColourModel::HueSaturation)]
    {
        let settings = Settings { dimensions, colour_model, ..of_family("wisps") };
        let mut parent = founder(&settings, 1).genome;
        parent.symmetry = Some(Symmetry { order: 3, mirror: false });
        parent.finals = vec![shorthand::julian(Kind::Julian, 1.0, 2.0, 1.0)];
        let mut rng = BreedRng::new(&settings, &taste::NO_TASTE, 1);
        parts::compose::add_light(&mut parent, shorthand::ball(0.2), 0.1, &mut rng);
        let mut linked = parent.clone();
        add_link(&mut linked, &mut rng);
        let arm =
            |degrees| Xform { affine: Affine::similarity(degrees, 0.5, [0.5, 0.0]), ..Xform::default() };
        let mut flat = Genome::new(vec![arm(20.0), arm(140.0)]);
        parts::compose::add_light(&mut flat, shorthand::ball(0.2), 0.1, &mut rng);
        let mut mate = founder(&Settings { style: Some(Style::PASTEL), ..of_family("gasket") }, 2).genome;
        mate.finals = vec![shorthand::xform(Kind::Eyefish, 1.0)];
        for operator in Operator::all().into_iter().filter(|&operator| operator != Operator::REFRAME) {
            let settings = Settings { operator: Some(operator), ..settings.clone() };
            // These need something that the others do not.
            let parent = match operator.name() {
                "link-remove" => linked.clone(),
                "part-ground" => Genome { colour_model: ColourModel::Palette, ..flat.clone() },
                "part-pattern" | "part-base" | "part-tilt" => flat.clone(),
                _ => parent.clone(),
            };
            let children = (0..8)
                .filter_map(|seed| draft(&parent, operator.is_cross().then_some(&mate), &settings, seed));
            let changed = children.filter(|child| {
                assert_eq!(child.check(), Ok(()), "{operator:?}");
                assert!(child.lineage.operator.starts_with(operator.name()));
                Genome { lineage: parent.lineage.clone(), ..child.clone() } != parent
            });
            assert!(changed.count() > 0, "{operator:?} in {dimensions} dimensions");
        }
    }
}

#[test]
fn a_thousand_wild_steps_neither_bloat_nor_break_a_genome() {
    let settings = Settings { strength: Strength::Wild, ..Settings::default() };
    let mates: Vec<Genome> = (0..5).map(|seed| founder(&settings, seed).genome).collect();
    let mut genome = mates[0].clone();
    for seed in 0..1000 {
        let mate = mates.get(seed as usize % 15);
        genome = draft(&genome, mate, &settings, seed).unwrap();
        assert_eq!(genome.check(), Ok(()));
        assert!(
            genome.xforms.iter().filter(|xform| !xform.is_symmetry()).count() <= MAX_XFORMS
                && genome.finals.len() <= MAX_FINALS
                && genome.palette.stops().len() <= 16
        );
        assert!(genome.xforms.iter().all(|xform| xform.variations.len() <= MAX_VARIATIONS));
    }
}

#[test]
fn a_nudge_leaves_a_similarity_one_and_symmetry_xforms_exact() {
    let mut parent = founder(&of_family("feathers"), 1).genome;
    let arms = Symmetry { order: 5, mirror: true }.flam3_xforms();
    parent.xforms.extend(arms.clone());
    let settings = Settings { operator: Some("affine".parse().unwrap()), ..Settings::default() };
    for child in (0..50).filter_map(|seed| draft(&parent, None, &settings, seed)) {
        assert!(child.xforms.ends_with(&arms));
        for parts in child.xforms.iter().map(|xform| xform.affine.parts()) {
            assert!((parts.scale[0] - parts.scale[1].abs()).abs() < 2e-3 && parts.shear.abs() < 2e-3);
        }
    }
}

#[test]
fn locks_hold() {
    let parents = [1, 2].map(|seed| founder(&Settings::default(), seed));
    let check = |locks: Locks, same: fn(&Genome, &Genome) -> bool| {
        let children = breed(
            &parents.each_ref().map(|p| rated(p, 5)),
            &[],
            &Settings { locks, ..Settings::default() },
            1,
        );
        assert_eq!(children.len(), 12);
        for child in children {
            let parent = parents.iter().find(|parent| parent.id == child.lineage.parents[0]).unwrap();
            assert!(same(&child, &parent.genome), "{locks:?} {:?}", child.lineage);
        }
    };
    check(Locks { colours: true, ..Locks::default() }, |a, b| a.palette == b.palette);
    check(Locks { camera: true, ..Locks::default() }, |a, b| a.camera == b.camera);
    check(Locks { shape: true, ..Locks::default() }, |a, b| {
        let mut pairs = a.xforms.iter().zip(&b.xforms);
        a.symmetry == b.symmetry
            && pairs.all(|(a, b)| (&a.affine, &a.variations) == (&b.affine, &b.variations))
    });
}

#[test]
fn a_first_grid_is_repeatable_and_mixes_families() {
    let grid = breed(&[], &[], &Settings::default(), 7);
    let one_thread = rayon::ThreadPoolBuilder::new().num_threads(1).build().unwrap();
    assert_eq!(grid, one_thread.install(|| breed(&[], &[], &Settings::default(), 7)));
    assert!(grid.iter().map(|genome| &genome.lineage.family).collect::<HashSet<_>>().len() >= 8);
}

#[test]
fn higher_ratings_breed_more_and_low_ones_not_at_all() {
    let parents = [1, 2, 3].map(|seed| founder(&Settings::default(), seed));
    let ratings = [rated(&parents[0], 5), rated(&parents[1], 3), rated(&parents[2], 2)];
    let children: Vec<Genome> =
        (0..3).flat_map(|seed| breed(&ratings, &[], &Settings::default(), seed)).collect();
    let count =
        |id: Option<&String>| children.iter().filter(|child| child.lineage.parents.first() == id).count();
    let [best, fair, poor] = parents.each_ref().map(|parent| count(Some(&parent.id)));
    assert!(best > 2 * fair && fair > 0 && poor == 0, "{best} {fair} {poor}");
    assert_eq!(count(None), 9, "a quarter of each grid is new");
}

#[test]
fn children_are_nearer_when_subtle_and_never_repeat_what_was_seen() {
    let parent = founder(&of_family("feathers"), 3);
    let traits = |strength, seen: &[Traits]| -> Vec<Traits> {
        let children = breed(&[rated(&parent, 5)], seen, &Settings { strength, ..Settings::default() }, 1);
        children.iter().filter_map(judge::traits).collect()
    };
    let strayed = |traits: &[Traits]| {
        traits.iter().map(|measured| measured.distance(parent.traits.as_ref().unwrap())).sum::<f64>()
    };
    assert!(1.5 * strayed(&traits(Strength::Subtle, &[])) < strayed(&traits(Strength::Wild, &[])));
    let first = traits(Strength::Normal, &[]);
    for again in traits(Strength::Normal, &first) {
        assert!(first.iter().all(|measured| measured.distance(&again) > 0.7 * SAME_LOOK));
    }
}

#[test]
fn breeding_gives_up_when_cancelled_or_impossible() {
    let mut settings = Settings::default();
    let request = Request {
        parents: &[],
        seen: &[],
        taste: &Taste::default(),
        count: 12,
        settings: &settings,
        seed: 1,
    };
    assert_eq!(next_generation(&request, &AtomicBool::new(true)), []);
    settings.thresholds.min_dimension = 3.0;
    assert_eq!(breed(&[], &[], &settings, 1), []);
}

#[test]
fn taste_finds_a_hidden_liking_and_shifts_effort() {
    let traits: Vec<Traits> =
        (0..150).filter_map(|seed| random(&Settings::default(), seed).ok()).map(|c| c.traits).collect();
    let (taught, unseen) = traits.split_at(36);
    let [liked, disliked] =
        ["spiral", "tile"].map(|family| Lineage { family: family.into(), ..Lineage::default() });
    let taste = Taste::learn(taught.iter().map(|measured| {
        if measured.yellow < 0.0 { (measured, &liked, 5) } else { (measured, &disliked, 1) }
    }));
    let mut ranked = unseen.to_vec();
    ranked.sort_by(|a, b| {
        taste.fitness(b, &Lineage::default()).total_cmp(&taste.fitness(a, &Lineage::default()))
    });
    assert!(ranked[..10].iter().filter(|measured| measured.yellow < 0.0).count() >= 9);
    assert!(
        taste.selection_weight("spiral") > 1.5
            && taste.selection_weight("tile") < 0.7
            && taste.selection_weight("gnarl") == 1.0
    );
}

fn liking_for_blue() -> Taste {
    let traits = [[40.0, 90.0, 250.0], [250.0, 90.0, 40.0]].map(|colour| Traits::of_colours(&[colour]));
    let lineage = Lineage::default();
    Taste::learn((0..12).map(|index| (&traits[index % 2], &lineage, [5, 1][index % 2])))
}

#[test]
fn taste_steers_children_that_still_descend_from_the_rated_flames() {
    let parents = [1, 2].map(|seed| rated(&founder(&Settings::default(), seed), 5));
    let bred = |taste: &Taste, settings: &Settings| {
        children(&Request { parents: &parents, seen: &[], taste, count: 12, settings, seed: 1 })
    };
    let yellow =
        |grid: &[Genome]| grid.iter().filter_map(judge::traits).map(|measured| measured.yellow).sum::<f32>();
    let steered = bred(&liking_for_blue(), &Settings::default());
    assert_eq!(steered.len(), 12);
    assert!(yellow(&steered) < yellow(&bred(&Taste::default(), &Settings::default())) - 2.0);
    for Lineage { parents: ids, operator, .. } in steered.iter().map(|child| &child.lineage) {
        assert!(!ids.is_empty() && ids.iter().all(|id| parents.iter().any(|parent| parent.id == *id)));
        assert!(operator.split('+').all(|step| step.parse::<Operator>().is_ok()), "{operator}");
    }
    let locked = Settings { locks: Locks { colours: true, ..Locks::default() }, ..Settings::default() };
    for child in bred(&liking_for_blue(), &locked) {
        assert!(parents.iter().any(|parent| parent.genome.palette == child.palette));
    }
}

#[test]
fn new_palettes_lean_to_the_colours_that_were_rated_up() {
    let settings = Settings::default();
    let mean_yellow = |taste: &Taste| {
        let mut rng = BreedRng::new(&settings, taste, 1);
        (0..100)
            .map(|_| {
                Traits::of_colours(&Scheme::liked(&mut rng, |rng| Scheme::random(&[Mood::Vivid], rng)).keys)
                    .yellow
            })
            .sum::<f32>()
            / 100.0
    };
    assert!(mean_yellow(&liking_for_blue()) < mean_yellow(&Taste::default()) - 0.1);
}

#[test]
fn a_parent_made_dark_has_dark_children() {
    let usual = founder(&Settings { style: Some(Style::GLOW), ..of_family("spiral") }, 1);
    let mut dark = usual.genome.clone();
    dark.tone.brightness *= 0.4f64.powf(dark.tone.gamma);
    let lightness = |parent: &Parent| {
        let children: Vec<_> = (0..12)
            .filter_map(|seed| child(parent, None, &Settings::default(), &Taste::default(), seed).ok())
            .collect();
        children.iter().map(|child| child.traits.lightness).sum::<f32>() / children.len() as f32
    };
    assert!(lightness(&parent_of(dark)) < 0.85 * lightness(&usual));
}

#[test]
fn the_built_in_founders_pass_and_are_all_different() {
    let assessed = |founder: &Genome| {
        judge::assess_closely(founder, &Default::default(), 0)
            .verdict()
            .unwrap_or_else(|reason| panic!("{}: {reason:?}", founder.name()))
    };
    let traits: Vec<Traits> = founders().iter().map(assessed).collect();
    assert!(traits.len() >= 36);
    for (index, measured) in traits.iter().enumerate() {
        assert!(traits[..index].iter().all(|other| measured.distance(other) > SAME_LOOK));
    }
}

#[test]
fn the_manual_lists_every_family_and_operator() {
    let manual =
        concat!(include_str!("../../../../docs/breeding.md"), include_str!("../../../../docs/families.md"));
    let families = Family::all().into_iter().map(|family| (family.name(), family.about()));
    let operators =
        Operator::all().into_iter().filter_map(|operator| Some((operator.name(), operator.about()?)));
    for (name, about) in families.chain(operators) {
        assert!(manual.contains(&format!("| `{name}` | {about} |")), "{name}");
    }
}

#[test]
fn another_palette_changes_nothing_but_the_ground_that_goes_with_it() {
    let genome = founder(&Settings::default(), 1).genome;
    let painted = another_palette(&genome, &Settings::default(), 1);
    assert_ne!(painted.palette, genome.palette);
    let Tone { background, background_gradient, .. } = genome.tone;
    let tone = Tone { background, background_gradient, ..painted.tone.clone() };
    assert_eq!(Genome { palette: genome.palette.clone(), tone, ..painted }, genome);
}
