//! What must hold of every format: round trips are exact, and no damage makes a reader panic.

use std::io::Cursor;
use std::path::Path;

use proptest::prelude::*;
use proptest::sample::{Index, select};
use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64Mcg;

use super::*;
use crate::genome::*;
use crate::variation::Kind;

const RON: &str = include_str!("../../../../tests/fixtures/version-1.ron");
const PNG: &[u8] = include_bytes!("../../../../tests/fixtures/version-1.png");
const XML: &str = r#"<?xml version="1.0"?><!DOCTYPE a [<!ENTITY b "c">]><flames><!-- d -->
<flame name="é&amp;" size="4 3" zoom="1" hue="0.5" soloxform="0" cam_yaw="1" flamebreed_symmetry="2" flamebreed_stops="0 1">
<symmetry kind="-2"/><xform weight="1" var1="2" julia3D#1#="1" a b="2" chaos="1 0" coefs="1 0 0 1 0 0">
<motion motion_frequency="1" julian_power="1" other="1"/></xform><finalxform pre_disc="1" disc_fx_priority="-1"/>
<color index="1" rgba="1 2 3 4"/><colors count="1" data="00 1 2 3"/><palette count="2">010203 4 5 6</palette>
<edit a="1"><![CDATA[x]]></edit></flame><jwf-flame><layer><xform weight=1 /></layer><layer/></jwf-flame></flames>"#;
const JSON: &str = r#"{"dimensions": 2, /* a */ "size": [4, 3], "bounds": [[0, 1], [0, 1]], "color_dimensions": 1,
"xforms": [{"weight": 1, "color": [1], "pre_affine": {"A": [[1, 0], [0, 1]], "b": [0, 0]}, // b
"variations": [{"name": "splits", "weight": 1, "params": [1, 2]}, {"name": "other", "weight": 1}]}]}"#;
const PALETTES: [&str; 5] = [
    "a {\ngradient:\n title=\"é\" index=0 color=1 index=399 color=2\nopacity:\n index=0 opacity=1\n}",
    "0 0 0 a\n255 256 1\n",
    "GIMP Palette\nName: a\n#\n1 2 3 b\n",
    "GIMP Gradient\nName: a\n2\n0 0.2 0.5 0 0 0 1 1 1 1 1 1 1\n0.5 0.7 1 0 0 0 1 1 0 1 1 3 2 0 0\n",
    "<palettes><palette number=\"1\" data=\"00010203\n00 4 5 6\"/></palettes>",
];
const SPLINTERS: [&str; 20] = [
    "",
    "<",
    ">",
    "\"",
    "(",
    ")",
    "[",
    "}",
    "/*",
    "\\",
    "é",
    "-",
    "0",
    "nan",
    "inf",
    "1e999",
    "99999999999",
    "-9223372036854775808",
    " ",
    "\n",
];

fn variation(kind: Kind, rng: &mut Pcg64Mcg) -> Variation {
    let stages = [Stage::Main, Stage::Main, Stage::Pre, Stage::PreAdd, Stage::Post, Stage::PostAdd];
    let params = kind.params().iter().map(|_| rng.random_range(-9.0..9.0)).collect();
    Variation {
        params,
        stage: *stages.choose(rng).unwrap(),
        ..Variation::new(kind, rng.random_range(-2.0..2.0))
    }
}

fn xform(rng: &mut Pcg64Mcg) -> Xform {
    // flam3's XML has some as flam3's own forms of them, `flatten` does nothing in the plane, and `post_depth`
    // is another variation's name.
    let is_kept = |kind: &Kind| {
        kind.in_the_plane().or(kind.namesake()).is_none() && ![Kind::Flatten, Kind::Depth].contains(kind)
    };
    let all = Vec::from_iter(Kind::ALL.iter().copied().filter(is_kept));
    let kinds: Vec<Kind> = all.sample(rng, 3).copied().collect();
    let moved = vec![variation(kinds[0], rng)];
    let motion = Motion { frequency: -2, affine: rng.random(), variations: moved, ..Motion::default() };
    Xform {
        affine: Affine::from_coefs(rng.random::<[f64; 6]>().map(|coef| (coef - 0.5).powi(9))),
        post: if rng.random() { Affine::from_coefs(rng.random()) } else { Affine::default() },
        variations: kinds.iter().map(|&kind| variation(kind, rng)).collect(),
        colour: Vec::from_iter(rng.random_bool(0.8).then(|| rng.random())),
        colour_speed: rng.random(),
        opacity: rng.random(),
        animate: rng.random(),
        motions: Vec::from_iter(rng.random_bool(0.2).then_some(motion)),
        ..Xform::default()
    }
}

/// Uses everything that a plane flame has.
fn plane_genome(seed: u64) -> Genome {
    let rng = &mut Pcg64Mcg::seed_from_u64(seed);
    let mut genome = Genome::new(Vec::new());
    for _ in 0..rng.random_range(1..5) {
        genome.xforms.push(Xform { weight: rng.random(), xaos: vec![rng.random()], ..xform(rng) });
    }
    genome.finals = (0..rng.random_range(0..3)).map(|_| xform(rng)).collect();
    genome.symmetry =
        rng.random_bool(0.5).then(|| Symmetry { order: rng.random_range(1..8), mirror: rng.random() });
    let fraction = if rng.random() { 0.25 } else { 0.0 };
    let stop = |_| Stop::new(rng.random(), rng.random::<[u8; 3]>().map(|byte| f32::from(byte) + fraction));
    genome.palette = Palette::new((0..[1, 9, 3000][seed as usize % 3]).map(stop));
    (genome.palette.smooth, genome.palette.name) = (rng.random(), "it's \"blue\"".into());
    genome.name = "<é> \\ &amp;".into();
    genome.lineage = Lineage {
        parents: vec!["a1".into(), "b2".into()],
        operator: "union".into(),
        family: "f".into(),
        style: "ink".into(),
    };
    (genome.camera.centre, genome.camera.rotation) = (rng.random(), rng.random());
    (genome.tone.background, genome.tone.highlight_power) = (rng.random(), rng.random());
    genome.sampling.filter.shape = FilterShape::NAMED.choose(rng).unwrap().1;
    genome.animation.palette_interpolation = PaletteInterpolation::NAMED.choose(rng).unwrap().1;
    (genome.animation.zoom, genome.animation.shutter.exponent) = (2.0, rng.random());
    genome
}

fn damaged(sample: &[u8], edits: &[(Index, usize, &str)], cut: Option<Index>) -> Vec<u8> {
    let mut bytes = sample.to_vec();
    for (at, removed, splinter) in edits {
        let at = at.index(bytes.len() + 1);
        bytes.splice(at..bytes.len().min(at + removed), splinter.bytes());
    }
    bytes.truncate(cut.map_or(usize::MAX, |cut| cut.index(bytes.len() + 1)));
    bytes
}

#[test]
fn the_samples_to_damage_start_out_sound() {
    for (sample, count) in [(RON, 1), (XML, 2), (JSON, 1)] {
        let flames = Flames::parse(sample.as_bytes());
        assert_eq!((flames.errors, flames.genomes.len()), (vec![], count));
    }
    assert!(PALETTES.iter().all(|sample| palette::parse(Path::new("a"), sample).is_ok()));
}

#[test]
fn a_picture_from_the_first_version_still_opens() {
    let carried = picture::carried_genome(Cursor::new(PNG)).unwrap();
    assert_eq!(Flames::parse(&carried).genomes, [from_ron(RON).unwrap()]);
}

proptest! {
    #![proptest_config(crate::testing::seeded(300))]
    #[test]
    fn a_plane_flame_survives_ron_and_xml(seed: u64) {
        let genomes = [plane_genome(seed), plane_genome(!seed)];
        assert_eq!(Flames::parse(ron::to_ron_list(&genomes).as_bytes()).genomes, genomes);
        assert_eq!(Flames::parse(to_xml(&genomes).as_bytes()).genomes, genomes);
    }
}

proptest! {
    #![proptest_config(crate::testing::seeded(3000))]
    #[test]
    fn whatever_is_read_from_a_damaged_file_is_sound_and_can_be_saved(
        edits in prop::collection::vec((any::<Index>(), 0..4usize, select(&SPLINTERS[..])), 0..4),
        cut in prop::option::weighted(0.2, any::<Index>()),
    ) {
        for sample in [RON, XML, JSON] {
            for genome in Flames::parse(&damaged(sample.as_bytes(), &edits, cut)).genomes {
                assert_eq!(genome_id(&from_ron(&to_ron(&genome)).unwrap()), genome_id(&genome));
                assert_eq!(Flames::parse(to_xml(&[genome]).as_bytes()).errors, []);
            }
        }
        for sample in PALETTES {
            let palettes = palette::parse(Path::new("a"), &decode_text(&damaged(sample.as_bytes(), &edits, cut)));
            for palette in palettes.unwrap_or_default() {
                assert!(palette.table().as_flattened().iter().all(|channel| (0.0..=255.0).contains(channel)));
            }
        }
        if let Ok(carried) = picture::carried_genome(Cursor::new(damaged(PNG, &edits, cut))) {
            assert_eq!(Flames::parse(&carried).errors, []);
        }
    }
}
