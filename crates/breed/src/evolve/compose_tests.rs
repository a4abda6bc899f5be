//! The grammar, the crosses that keep both parents, and what children keep of a parent's composition.

use std::collections::HashSet;

use engine::genome::{Affine, Camera, ColourModel, Genome, Turn};
use engine::render::{RenderOptions, render};
use image::GrayImage;
use proptest::prelude::*;

use super::candidate::Draft;
use super::rng::BreedRng;
use super::tests::{breed, draft, founder, kinds, of_family, rated};
use super::*;

fn levels(genome: &Genome) -> GrayImage {
    let size = genome.size().map(|side| side / 20);
    render(&genome.preview(size, 30.0), &RenderOptions::seeded(1)).unwrap().into_image().into_luma8()
}

/// The share of the pixels that are darker than 20 of 255.
fn black(pixels: impl Iterator<Item = u8>) -> f64 {
    let dark: Vec<bool> = pixels.map(|level| level < 20).collect();
    dark.iter().filter(|&&is_dark| is_dark).count() as f64 / dark.len() as f64
}

fn glowing(framing: Composition) -> Settings {
    Settings { framing: Some(framing), style: Some(Style::GLOW), ..Settings::default() }
}

fn with_operator(name: &str) -> Settings {
    Settings { operator: Some(name.parse().unwrap()), ..Settings::default() }
}

#[test]
fn most_founders_are_composed_and_between_them_use_many_variations() {
    let settings = Settings::default();
    let drafts = Vec::from_iter(
        (0..600).map(|seed| Draft::founder(&mut BreedRng::new(&settings, &taste::NO_TASTE, seed)).genome),
    );
    assert!(drafts.iter().flat_map(kinds).collect::<HashSet<_>>().len() >= 150);
    let grids = (1..=3).flat_map(|seed| breed(&[], &[], &settings, seed));
    assert!(
        grids.filter(|genome| genome.lineage.family.parse().is_ok_and(Family::is_composed)).count() > 3 * 6
    );
}

#[test]
fn every_family_drafts_a_valid_flame_under_any_settings() {
    let models = [
        ColourModel::Palette,
        ColourModel::Palette,
        ColourModel::Rgb,
        ColourModel::Shares,
        ColourModel::Grey,
    ];
    for family in Family::all() {
        for seed in 0..30 {
            let colour_model = models[seed % models.len()];
            let settings = Settings {
                family: Some(family),
                dimensions: 2 + seed % 3,
                colour_model,
                ..Settings::default()
            };
            let mut genome =
                Draft::founder(&mut BreedRng::new(&settings, &taste::NO_TASTE, seed as u64)).genome;
            for ground in layers::detach(&mut genome) {
                layers::attach(&mut genome, ground);
            }
            assert_eq!(genome.check(), Ok(()), "{family:?} from seed {seed}");
        }
    }
}

#[test]
fn a_subject_has_an_empty_border_and_a_filled_frame_has_no_gap() {
    for subject in breed(&[], &[], &glowing(Composition::Subject), 1) {
        let picture = levels(&subject);
        let (width, height) = picture.dimensions();
        let border =
            picture.enumerate_pixels().filter(|(x, y, _)| x % (width - 1) == 0 || y % (height - 1) == 0);
        assert!(black(border.map(|(.., level)| level[0])) > 0.6, "{:?}", subject.lineage);
    }
    for filled in breed(&[], &[], &glowing(Composition::Fill), 1) {
        assert!(black(levels(&filled).iter().copied()) < 0.3, "{:?}", filled.lineage);
    }
}

#[test]
fn children_keep_their_parents_empty_space() {
    let mut changes = Vec::new();
    for seed in 0..3 {
        let parent = founder(&glowing(Composition::Subject), seed);
        let own = black(levels(&parent.genome).iter().copied());
        let grid = breed(&[rated(&parent, 5)], &[], &Settings::default(), seed);
        let children = grid.iter().filter(|child| !child.lineage.parents.is_empty());
        changes.extend(children.map(|child| (black(levels(child).iter().copied()) - own).abs()));
    }
    assert!(
        changes.iter().filter(|&&change| change < 0.15).count() * 100 >= 85 * changes.len(),
        "{changes:?}"
    );
}

#[test]
fn only_a_founder_is_redrawn_unless_that_is_asked_for() {
    let founder = founder(&of_family("spiral"), 1).genome;
    let mut bred = founder.clone();
    bred.lineage.parents = vec![founder.id()];
    let redrawn = |parent: &Genome, settings: &Settings| {
        (0..150)
            .filter_map(|seed| draft(parent, None, settings, seed))
            .any(|child| child.lineage.operator.contains("redraw"))
    };
    assert!(redrawn(&founder, &Settings::default()) && redrawn(&bred, &with_operator("redraw")));
    assert!(!redrawn(&bred, &Settings { strength: Strength::Wild, ..Settings::default() }));
}

#[test]
fn any_two_flames_can_be_nested_painted_and_layered() {
    let solid = Settings { dimensions: 3, colour_model: ColourModel::Rgb, ..Settings::default() };
    let mut flames = Vec::from_iter(
        Family::all().into_iter().step_by(3).map(|family| founder(&of_family(family.name()), 1).genome),
    );
    flames.push(founder(&solid, 1).genome);
    for (index, first) in flames.iter().enumerate() {
        let mate = &flames[(index + 1) % flames.len()];
        for name in ["cross-nest", "cross-paint", "cross-layer"] {
            let child = draft(first, Some(mate), &with_operator(name), index as u64);
            let child = child.unwrap_or_else(|| panic!("{name} of {:?}", first.lineage));
            assert_eq!(child.check(), Ok(()));
            // The mate's own variations are all in it, but for those of its further layers and deepest subflames.
            let held: HashSet<_> = kinds(&child).collect();
            assert!(
                mate.xforms.iter().flat_map(|xform| &xform.variations).all(|own| held.contains(&own.kind))
            );
        }
    }
}

#[test]
fn the_chosen_parent_gives_every_cross_its_form() {
    let parents = ["fern", "agate"].map(|family| rated(&founder(&of_family(family), 1), 5));
    let settings = Settings { form_from: Some(parents[1].id.clone()), ..with_operator("cross") };
    let children = breed(&parents, &[], &settings, 1);
    assert!(children.len() == 12 && children.iter().all(|child| child.lineage.parents[0] == parents[1].id));
}

#[test]
fn operators_reach_layers_and_subflames() {
    let [first, mate] = ["spiral", "dragon"].map(|family| founder(&of_family(family), 1).genome);
    let nested = draft(&first, Some(&mate), &with_operator("cross-nest"), 1).unwrap();
    let both = draft(&nested, Some(&mate), &with_operator("cross-layer"), 1).unwrap();
    let subflames =
        |genome: &Genome| Vec::from_iter(genome.xforms.iter().flat_map(|xform| xform.subflames.clone()));
    let children =
        Vec::from_iter((0..30).filter_map(|seed| draft(&both, None, &with_operator("affine-nudge"), seed)));
    assert!(children.iter().any(|child| child.layers != both.layers));
    assert!(children.iter().any(|child| subflames(child) != subflames(&both)));
}

#[test]
fn two_flames_of_one_style_give_many_different_crosses_of_style() {
    let dusk = |family| rated(&founder(&Settings { style: Some(Style::DUSK), ..of_family(family) }, 1), 5);
    let children = breed(&[dusk("fern"), dusk("gasket")], &[], &with_operator("cross-style"), 1);
    let traits = Vec::from_iter(children.iter().filter_map(crate::judge::traits));
    let is_new = |index: &usize| {
        traits[..*index].iter().all(|other| other.distance(&traits[*index]) > 0.7 * crate::judge::SAME_LOOK)
    };
    assert!((0..traits.len()).filter(is_new).count() >= 9);
}

#[test]
fn what_has_an_up_keeps_it_in_any_shape_and_children_keep_their_parents_shape() {
    const PHONE: [u32; 2] = [1080, 2400];
    for family in ["landscape", "foliage", "bell"] {
        let flames = Vec::from_iter(
            (0..4).map(|seed| founder(&Settings { shape: Some(PHONE), ..of_family(family) }, seed)),
        );
        assert!(
            flames.iter().all(|flame| (flame.genome.size(), flame.genome.camera.rotation) == (PHONE, 0.0)),
            "{family}"
        );
        let child = (0..20)
            .find_map(|seed| child(&flames[0], None, &Settings::default(), &Taste::default(), seed).ok())
            .unwrap();
        assert_eq!(child.genome.size(), PHONE);
    }
}

proptest! {
    #![proptest_config(crate::testing::seeded(64))]

    #[test]
    fn a_placed_layer_fills_the_view_of_any_camera(
        [x, y, pivot] in prop::array::uniform3(-2.0..2.0f64),
        [rotation, yaw, pitch] in prop::array::uniform3(-180.0..180.0f64),
        scale in 10.0..900.0f64,
    ) {
        let turns = vec![Turn { axes: [0, 1], degrees: yaw }, Turn { axes: [1, 2], degrees: pitch }];
        let camera = Camera { centre: [x, y], rotation, scale, turns, pivot: vec![pivot, 0.3, -0.2], ..Camera::default() };
        let plain = Genome::new(vec![shorthand::linear()]);
        let mut genome = Genome { camera: camera.clone(), ..plain.clone() };
        layers::attach(&mut genome, layers::placed(plain, Affine::default(), Default::default()));
        let seen = genome.layers[0].finals[0].post.then(&layers::to_view(&camera, 3, layers::half_view(&camera)[1]));
        let errors = seen.coefs().into_iter().zip(Affine::default().coefs()).map(|(own, wanted)| (own - wanted).abs());
        prop_assert!(errors.fold(0.0, f64::max) < 1e-9);
    }
}
