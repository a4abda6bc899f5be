//! What each program finds in an export, and what we find when we open it again.

use proptest::prelude::*;
use proptest::sample::select;

use super::program_tests::{GASKET, PROGRAMS, clean, difference, exported, written_for};
use super::*;
use crate::format::{Flames, genome_id};
use crate::genome::*;
use crate::variation::{Kind, Program};

fn gasket() -> Genome {
    let settings = "size='48 48' scale='18' quality='1500' gamma='2' brightness='1' estimator_radius='0'";
    clean(&format!("<flame {settings}>{GASKET}</flame>"))
}

fn xml(genome: &Genome, program: Program) -> String {
    to_xml(&[written_for(genome, program)])
}

fn losses(genome: &Genome, program: Program) -> Vec<String> {
    xml_losses(&written_for(genome, program))
}

fn with_variation(kind: Kind) -> Genome {
    let mut genome = gasket();
    genome.xforms[0].variations = vec![Variation::new(kind, 1.0)];
    genome
}

/// A gasket with a smaller one, turned and off its centre, as a fourth xform.
fn nested(inner: Genome) -> Genome {
    let subflame =
        Subflame { scale: 0.5, angle: 30.0, offset: [0.4, 0.5, 0.0], ..Subflame::of(inner.into_layer()) };
    let mut genome = gasket();
    genome.xforms.push(Xform { weight: 3.0, ..subflame.into_xform() });
    genome
}

fn seen_through(kind: Kind) -> Genome {
    let last = Xform::symmetry(Affine::similarity(70.0, 0.8, [0.2, 0.1]), 1.0);
    Genome { finals: vec![Xform { variations: vec![Variation::new(kind, 1.2)], ..last }], ..gasket() }
}

fn layered(second: Genome) -> Genome {
    let palette = Palette::even(&[[0.0, 250.0, 0.0], [250.0, 250.0, 0.0]]);
    let weight = LayerWeight { samples: 0.5, colour: 0.8 };
    Genome { layers: vec![Layer { weight, palette, ..second.into_layer() }], ..gasket() }
}

#[track_caller]
fn assert_reads_back(genome: &Genome, program: Program) {
    let mut read = Flames::parse(xml(genome, program).as_bytes()).genomes.remove(0);
    (read.name, read.foreign) = Default::default();
    assert_eq!(read, *genome, "{program:?}");
}

#[test]
fn apophysis_gets_a_different_name_for_each_flame() {
    let named = |name: &str| written_for(&Genome { name: name.into(), ..gasket() }, Program::Apophysis);
    let genomes = ["a", "a 2", "a", "", ""].map(named);
    let id = genome_id(&genomes[3]);
    let written = to_xml(&genomes);
    let names = written.split("<flame name=\"").skip(1).map(|rest| &rest[..rest.find('"').unwrap()]);
    assert_eq!(Vec::from_iter(names), ["a", "a 2", "a 2 2", &id, &format!("{id} 2")]);
    assert_eq!(Flames::parse(written.as_bytes()).genomes[3], genomes[3]);
}

#[test]
fn a_shown_name_is_written_and_leaves_the_id() {
    let mut genome = gasket();
    set_shown_name(&mut genome, "amber heron");
    let written = to_xml(&[genome]);
    assert!(written.contains("<flame name=\"amber heron\""), "{written}");
    assert_eq!(genome_id(&clean(&written)), genome_id(&gasket()));
    assert_eq!(clean(&written.replace("name=\"amber heron", "name=\"heron")).name, "heron");
}

#[test]
fn apophysis_finds_only_attributes_that_it_knows() {
    let mut genome = with_variation(Kind::Mobius);
    genome.xforms[1].colouring = Colouring::Target([1.0; 3]);
    let written = xml(&genome, Program::Apophysis);
    let xform = written.lines().find(|line| line.contains("<xform")).unwrap();
    let names = xform.split('"').step_by(2).filter_map(|part| part.strip_suffix('=')?.rsplit(' ').next());
    let known =
        "weight color symmetry color_speed mobius Re_A Im_A Re_B Im_B Re_C Im_C Re_D Im_D coefs opacity";
    assert_eq!(Vec::from_iter(names).join(" "), known);
    assert!(!written.contains("color_type=") && written.contains("enable_de=\"0\""));
}

#[test]
fn apophysis_has_most_of_flam3s_variations_only_as_plugins() {
    let is_plugin =
        |kind: &&Kind| losses(&with_variation(**kind), Program::Apophysis).concat().contains("plugin");
    assert_eq!(Kind::FLAM3.iter().filter(is_plugin).count(), 57);
    let mut genome = with_variation(Kind::Julia);
    genome.sampling.estimator.radius = 9.0;
    let expected = ["density estimation", "julia (written, but Apophysis needs a plugin for it)"];
    assert_eq!(losses(&genome, Program::Apophysis), expected);
}

#[test]
fn motions_and_alpha_are_kept_from_the_programs_that_misread_them() {
    let mut genome = gasket();
    genome.xforms[0].motions.push(Motion { weight: 0.5, ..Motion::default() });
    genome.palette = Palette::new([Stop { alpha: 100.0, ..Stop::new(0, [9.0; 3]) }]);
    for (program, has_them) in PROGRAMS.into_iter().zip([true, false, true, false]) {
        let written = xml(&genome, program);
        assert_eq!(["<motion", "RGBA"].map(|part| written.contains(part)), [has_them; 2]);
        assert_eq!(losses(&genome, program).len(), if has_them { 0 } else { 2 }, "{program:?}");
        assert_reads_back(&genome, program);
    }
}

#[test]
fn each_program_gets_its_own_parameters() {
    let elliptic = with_variation(Kind::Elliptic);
    assert!(xml(&elliptic, Program::JWildfire).contains(" elliptic=\"1\" elliptic_mode=\"0\""));
    assert_eq!(losses(&elliptic, Program::JWildfire), [""; 0]);
    let vibration = with_variation(Kind::Vibration2);
    assert!(xml(&vibration, Program::Fractorium).contains(" vibration2_amfreq2="));
    assert!(xml(&vibration, Program::JWildfire).contains(" vibration2_a2mfreq="));
}

#[test]
fn jwildfire_is_given_no_variation_of_weight_0() {
    let mut genome = gasket();
    genome.xforms[0].variations.push(Variation::new(Kind::DcLinear, 0.0));
    assert!(!xml(&genome, Program::JWildfire).contains("dc_linear="));
}

#[test]
fn the_program_that_draws_a_flame_best_is_chosen() {
    let mut solid = Genome { dimensions: 3, ..gasket() };
    solid.xforms[0].affine = Affine::turn(40.0, [0, 2]);
    let mut curved = gasket();
    curved.tone.curves.all = Curve::through([[0.0, 0.1], [1.0, 0.7]]);
    let from_apophysis = written_for(&solid, Program::Apophysis);
    for (mut genome, name) in [
        (gasket(), "flam3"),
        (curved, "Fractorium"),
        (solid, "JWildfire"),
        (nested(gasket()), "JWildfire"),
        (layered(gasket()), "JWildfire"),
        (from_apophysis, "Apophysis"),
    ] {
        choose_program(std::slice::from_mut(&mut genome));
        assert_eq!(program_name(&genome), name);
    }
    let mut mixed = [gasket(), nested(gasket())];
    choose_program(&mut mixed);
    assert_eq!(mixed.each_ref().map(program_name), ["JWildfire"; 2]);
}

#[test]
fn spherical_in_space_becomes_spherical3d() {
    let mut genome = Genome { dimensions: 3, ..with_variation(Kind::Spherical) };
    genome.xforms[1].affine = Affine::from_fn(3, |row, column| 0.5 * f64::from(row == column), |_| 0.4);
    genome.camera.turns = vec![Turn { axes: [1, 2], degrees: 60.0 }];
    assert_eq!(losses(&genome, Program::JWildfire), [""; 0]);
    let mut read = exported(&written_for(&genome, Program::JWildfire));
    (read.sampling.shift, read.sampling.filter) = (0.0, genome.sampling.filter);
    assert!(difference(&genome, &read) < 1.0);
}

#[test]
fn a_flame_of_chaoticas_is_marked_as_fractoriums() {
    let mut genome = gasket();
    genome.foreign.attributes.push(("version".into(), "Chaotica".into()));
    let written = to_xml(std::slice::from_ref(&genome));
    assert!(written.contains(" version=\"EMBER"), "{written}");
    assert_eq!(clean(&written).tone, genome.tone);
}

#[test]
fn an_edited_xform_wins_over_the_whole_flame() {
    let mut genome = seen_through(Kind::Bubble);
    genome.finals[0].opacity = 0.5;
    let written = xml(&genome, Program::JWildfire);
    let brighter = clean(&written.replace(" gamma=\"2\"", " gamma=\"3\"").replace("\n  ", "\r\n"));
    assert_eq!([brighter.tone.gamma, brighter.finals[0].opacity], [3.0, 0.5]);
    let edited = clean(&written.replace("<xform weight=\"2\"", "<xform weight=\"5\""));
    assert_eq!([edited.xforms[2].weight, edited.finals[0].opacity], [5.0, 1.0]);
}

#[test]
fn a_subflame_is_read_from_its_hex() {
    let inner = format!("<flame name='in'>{GASKET}<finalxform color='1' unheard_of='1' linear='1'/></flame>");
    let hex: String = inner.bytes().map(|byte| format!("{byte:02X}")).collect();
    let text = |hex: &str| {
        let subflame =
            "subflame_wf='0.3' subflame_wf_scale='2' subflame_wf_offset_y='3' subflame_wf_color_mode='-2'";
        format!(
            "<flame version='JWildfire'><xform weight='1' {subflame} subflame_wf_flame='{hex}'/>{GASKET}</flame>"
        )
    };
    let genome = Flames::parse(text(&hex).as_bytes()).genomes.remove(0);
    let Xform { variations, subflames, .. } = &genome.xforms[0];
    let Subflame { weight, scale, offset, colouring, flame, .. } = &subflames[0];
    assert_eq!((*weight, *scale, *offset, *colouring), (1.0, 2.0, [0.0, 3.0, 0.0], SubflameColouring::Flame));
    assert_eq!((variations.len(), flame.xforms.len(), &flame.finals[0].colour[..]), (0, 3, &[1.0][..]));
    assert_eq!(unsupported(&genome), ["unheard_of"]);
    let warning = Flames::parse(text(&hex[..200]).as_bytes()).warnings[0].to_string();
    assert!(warning.contains("the flame in subflame_wf cannot be read"), "{warning}");
}

#[test]
fn layers_and_subflames_draw_alike_in_every_program() {
    let mut dim = seen_through(Kind::Bubble);
    dim.xforms[0].opacity = 0.5;
    for (name, genome) in [
        ("subflame", nested(gasket())),
        ("subflame with a final", nested(dim.clone())),
        ("layer with an affine final", layered(seen_through(Kind::Linear))),
        ("layer with another final", layered(dim)),
    ] {
        for program in PROGRAMS {
            assert_eq!(losses(&genome, program), [""; 0], "{name} {program:?}");
            assert_reads_back(&genome, program);
        }
        for program in [Program::Apophysis, Program::JWildfire] {
            let mut read = exported(&written_for(&genome, program));
            // Half a pixel, and the filter's exact shape, would show in so small a picture.
            (read.sampling.shift, read.sampling.filter) = (0.0, genome.sampling.filter);
            read.sampling.quality = read.sampling.quality.min(8000.0);
            let (near, far) = (difference(&genome, &read), difference(&genome, &gasket()));
            assert!(near < 1.0 && far > 4.0 * near, "{name} {program:?}: {near}, against {far} without it");
        }
    }
}

#[test]
fn a_subflame_that_xaos_cannot_give_is_named() {
    let mut summed = nested(gasket());
    summed.xforms[3].variations.push(Variation::new(Kind::Linear, 0.1));
    let deep = nested(nested(nested(gasket())));
    for (genome, loss) in [(summed, "subflames"), (deep, "the sharpness of its subflames")] {
        assert_eq!(losses(&genome, Program::Apophysis), [loss]);
        assert_eq!(losses(&genome, Program::JWildfire), [""; 0]);
        PROGRAMS.into_iter().for_each(|program| assert_reads_back(&genome, program));
    }
}

proptest! {
    #![proptest_config(crate::testing::seeded(200))]
    #[test]
    fn any_flame_opens_again_whole(
        kind in select(Kind::ALL),
        stage in select(&[Stage::Main, Stage::Pre, Stage::PreAdd, Stage::Post, Stage::PostAdd][..]),
        program in select(&PROGRAMS[..]),
        dimensions in 1..=4usize,
        is_tilted: bool,
        opacity in 0.0..1.5,
    ) {
        let mut genome = Genome { dimensions, ..seen_through(Kind::Bubble) };
        genome.xforms[0].variations.push(Variation { stage, ..Variation::new(kind, 0.75) });
        (genome.xforms[1].opacity, genome.finals[0].opacity) = (opacity, opacity);
        if is_tilted {
            genome.camera.turns = vec![Turn { axes: [0, 2], degrees: 50.0 }];
            (genome.camera.pivot, genome.camera.perspective) = (vec![0.2, -0.3], 0.3);
        }
        prop_assume!(genome.check().is_ok());
        assert_reads_back(&genome, program);
    }
}
