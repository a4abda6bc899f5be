//! Each program's camera, tone and layers: against its formulas, and through an export.

use std::f64::consts::LN_10;

use proptest::prelude::*;
use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64Mcg;

use super::*;
use crate::format::{Flames, from_ron, to_ron};
use crate::genome::*;
use crate::render::{RenderOptions, render, trace};
use crate::variation::Program;

pub const PROGRAMS: [Program; 4] =
    [Program::Flam3, Program::Apophysis, Program::Fractorium, Program::JWildfire];
const ORANGE: &str = "<color index='0' rgb='200 100 50'/>";
/// Fills the unit square evenly.
const CARPET: &str = "<xform weight='1' linear='1' coefs='.5 0 0 .5 0 0'/><xform weight='1' linear='1' coefs='.5 0 0 .5 .5 0'/>
    <xform weight='1' linear='1' coefs='.5 0 0 .5 0 .5'/><xform weight='1' linear='1' coefs='.5 0 0 .5 .5 .5'/>";
pub const GASKET: &str = "<xform weight='1' color='0' linear='1' coefs='.5 0 0 .5 -.5 -.5'/>
    <xform weight='1' color='1' linear='1' coefs='.5 0 0 .5 .5 -.4'/><xform weight='2' color='.5' linear='1' coefs='.5 0 0 .5 0 .5'/>
    <color index='0' rgb='200 100 50'/><color index='255' rgb='20 100 250'/>";

pub fn clean(text: &str) -> Genome {
    let mut flames = Flames::parse(text.as_bytes());
    assert_eq!((&flames.errors, &flames.warnings, flames.genomes.len()), (&vec![], &vec![], 1), "{text}");
    flames.genomes.remove(0)
}

fn read(version: &str, attributes: &str) -> Genome {
    clean(&format!("<flame version='{version}' {attributes}>{CARPET}{ORANGE}</flame>"))
}

pub fn written_for(genome: &Genome, program: Program) -> Genome {
    let mut genome = genome.clone();
    set_program(&mut genome, program);
    genome
}

/// The flame as the program would read it, which is without our exact settings.
pub fn exported(genome: &Genome) -> Genome {
    clean(&to_xml(std::slice::from_ref(genome)).replace(ours::EXACT, "unread"))
}

/// Where the flame's camera puts a point, in pixels from the middle of the picture.
fn pixel_of(genome: &Genome, point: [f64; 3]) -> Option<[f64; 2]> {
    let dot = Xform { affine: Affine::from_fn(3, |_, _| 0.0, |axis| point[axis]), ..Xform::default() };
    let offset = genome.finals.last().map_or([0.0; 2], |last| last.affine.then(&last.post).parts().offset);
    let dot = Xform { post: Affine::similarity(0.0, 1.0, offset), ..dot };
    let camera = Camera { depth_of_field: DepthOfField::default(), ..genome.camera.clone() };
    let place = *trace(&Genome { dimensions: 3, camera, ..Genome::new(vec![dot]) }, 1, 1).points.first()?;
    let Camera { centre, rotation, scale, .. } = genome.camera;
    Some(turn([0, 1].map(|axis| scale * (f64::from(place[axis]) - centre[axis])), rotation.to_radians()))
}

fn turn([x, y]: [f64; 2], radians: f64) -> [f64; 2] {
    let (sin, cos) = radians.sin_cos();
    [x * cos - y * sin, x * sin + y * cos]
}

fn pixels(genome: &Genome) -> Vec<u8> {
    render(genome, &RenderOptions::seeded(1)).unwrap().to_rgba8()
}

/// The mean difference between the means of blocks of 4 by 4 pixels, in levels of 255.
pub fn difference(one: &Genome, other: &Genome) -> f64 {
    let width = one.camera.size[0] as usize;
    let mut sums = vec![0.0; one.camera.pixels() as usize / 4];
    for (at, (one, other)) in pixels(one).into_iter().zip(pixels(other)).enumerate() {
        let (x, y) = (at / 4 % width, at / 4 / width);
        sums[(y / 4 * width / 4 + x / 4) * 4 + at % 4] += (f64::from(one) - f64::from(other)) / 16.0;
    }
    sums.iter().map(|sum| sum.abs()).sum::<f64>() / (0.75 * sums.len() as f64)
}

#[track_caller]
fn assert_near(found: &[f64], expected: &[f64], within: f64) {
    assert!(found.iter().zip(expected).all(|(a, b)| (a - b).abs() <= within), "{found:?}, not {expected:?}");
}

#[test]
fn apophysis_and_fractorium_project_about_the_z_axis() {
    let ([x, y, z], [yaw, pitch, height, perspective]) = ([0.3, -0.7, 0.9], [0.4, 1.1, 0.25, 0.3]);
    let [u, v] = turn([x, y], -yaw);
    let [t, depth] = turn([v, z - height], pitch);
    let k = 1.0 - perspective * depth;
    let expected = turn([80.0 * (u / k - 0.1), 80.0 * (t / k - 0.2)], 30f64.to_radians());
    let camera = format!(
        "cam_yaw='{yaw}' cam_pitch='{pitch}' cam_zpos='{height}' center='.1 .2' rotate='30' scale='40' zoom='1'"
    );
    for (version, name) in [("EMBER-1", "cam_persp"), ("Apophysis 7x", "cam_perspective")] {
        let genome = read(version, &format!("{camera} {name}='{perspective}'"));
        assert_near(&pixel_of(&genome, [x, y, z]).unwrap(), &expected, 1e-3);
    }
}

#[test]
fn jwildfire_rolls_before_it_moves_and_divides() {
    let ([x, y, z], [yaw, bank, pitch, perspective]) = ([0.3, -0.7, 0.9], [0.4, -0.3, 1.1, 0.9]);
    for forward in [0.2, -1.5] {
        let perspective = if forward < 0.0 { 3.0 } else { perspective };
        let [x, y] = turn([x, y], -yaw);
        let [z, x] = turn([z, x], bank);
        let [y, z] = turn([y, z], pitch);
        let [x, y] = turn([x, y], 30f64.to_radians());
        let w = 1.0 - perspective * (z + forward) + forward;
        let expected = [80.0 * ((x + 0.5) / w - 0.1), 80.0 * ((y - 0.4) / w - 0.2)];
        let genome = read(
            "JWildfire",
            &format!(
                "cam_yaw='{yaw}' cam_roll='{bank}' cam_pitch='{pitch}' cam_persp='{perspective}' rotate='30' \
                 cam_pos_x='.5' cam_pos_y='-.4' cam_pos_z='{forward}' center='.1 .2' scale='40' cam_zoom='2' zoom='3'"
            ),
        );
        assert_near(&pixel_of(&genome, [0.3, -0.7, 0.9]).unwrap(), &expected, 1e-2);
    }
}

#[test]
fn an_even_square_has_the_level_of_each_programs_formula() {
    let frame = "size='16 16' scale='32' center='.5 .5' quality='4000' gamma='2' brightness='.5' estimator_radius='0'";
    let jwildfire = |contrast: f64| contrast * (1.0 / contrast).ln_1p() / LN_10;
    for (version, attributes, density, gain) in [
        ("FLAM3", "", 0.5 * 268.0 / 256.0 * 2f64.ln(), 256.0 / 255.0),
        ("EMBER", "", 0.5 * 2f64.ln(), 256.0 / 255.0),
        // Each bin gets a quarter of the samples that the picture's area has for one.
        ("EMBER", "logscale_k2='.002'", 0.5 * 3f64.ln(), 256.0 / 255.0),
        ("JWildfire", "", jwildfire(1.0), 200.0 / 220.0),
        ("JWildfire", "contrast='1.5' oversample='2' white_level='150'", jwildfire(3.0), 200.0 / 150.0),
        (
            "JWildfire",
            "post_symmetry_type='POINT' post_symmetry_order='4' post_symmetry_centre_x='.5' post_symmetry_centre_y='.5'",
            6f64.log10() / 4.0,
            200.0 / 220.0,
        ),
    ] {
        let pixels = pixels(&read(version, &format!("{frame} {attributes}")));
        let mean = |channel| {
            pixels.iter().skip(channel).step_by(4).map(|&level| f64::from(level) + 0.5).sum::<f64>() / 256.0
        };
        assert_near(
            &[0, 1, 2].map(mean),
            &[200.0, 100.0, 50.0].map(|level| level * gain * density.sqrt()),
            0.6,
        );
    }
}

#[test]
fn curves_follow_the_rules_of_their_program() {
    let (usual, dark) = ("0 0 1 0 0 1 1 1 1 1 1 1 ", "0 0 1 .5 0 1 .75 .5 2 1 1 1 ");
    let curves = |version, first: &str, more| {
        read(version, &format!("curves='{first}{}' {more}", usual.repeat(3))).tone.curves
    };
    assert_eq!(
        [curves("Apophysis", usual, ""), curves("EMBER", usual, "")],
        [Curves::default(), Curves::default()]
    );
    // Once one curve is edited, Apophysis draws the default ones as smoothstep.
    let apophysis = curves("Apophysis", dark, "");
    assert_near(&[apophysis.all.at(0.5), apophysis.red.at(0.25)], &[4.0 / 11.0, 0.15625], 1e-9);
    let fractorium = curves("EMBER", dark, "green_curve='0 .1 .3 .2 .6 .9 1 1'");
    assert_near(
        &[fractorium.all.at(0.75), fractorium.red.at(0.25), fractorium.green.at(0.6)],
        &[0.5, 0.25, 0.9],
        1e-9,
    );
}

#[test]
fn visible_layers_are_drawn_and_hidden_ones_kept() {
    let layer = |attributes| format!("<layer {attributes}>{GASKET}</layer>");
    let layers =
        ["visible='0' name='off'", "weight='8' name='a'", "density='.5' name='b'"].map(layer).concat();
    let genome = clean(&format!("<jwf-flame>{layers}</jwf-flame>"));
    let weights = [genome.layer_weight, genome.layers[0].weight];
    assert_eq!(
        weights.map(|weight| [weight.samples, weight.colour * genome.tone.balance[0]]),
        [[1.0, 8.0], [0.25, 1.0]]
    );
    let saved = to_xml(std::slice::from_ref(&genome));
    assert!(
        ["<jwf-flame", "name=\"off\"", " name=\"a\"", "name=\"b\""].iter().all(|part| saved.contains(part)),
        "{saved}"
    );
    assert_eq!(clean(&saved).layers, genome.layers);
}

#[test]
fn only_what_changes_the_picture_is_named() {
    let named = |attributes| {
        let text = format!("<flame version='JWildfire' {attributes}>{GASKET}</flame>");
        unsupported(&Flames::parse(text.as_bytes()).genomes[0])
    };
    let idle = "mixer_mode='OFF' cam_dof_shape='HEART' camYawCurve_enabled='false' camYawCurve_x0='3' frame='9' stereo3d_mode='NONE'";
    assert_eq!(named(idle), [""; 0]);
    assert_eq!(
        named("camYawCurve_enabled='true' camYawCurve_x0='3' camZoomCurve_enabled='true'"),
        ["motion curves"]
    );
    assert_eq!(
        named("cam_dof='1' cam_dof_shape='HEART' filter_kernel='MITCHELL_SINEPOW'"),
        ["the blur's shape (HEART)", "adaptive filter"]
    );
}

#[test]
fn each_programs_flame_draws_alike_after_an_export() {
    let frame = "size='48 48' scale='18' center='.1 -.2' rotate='20' quality='400' gamma='2.5' brightness='2' background='.1 0 .2'";
    let camera = "cam_yaw='.4' cam_pitch='.9' cam_zpos='.2' cam_dof='.8'";
    let jwildfire = "cam_roll='.2' cam_persp='.3' cam_pos_x='.2' cam_pos_z='.3' cam_zdimish='.5' cam_zdimcolor='0 .5 0' \
        contrast='1.4' white_level='180' balancing_blue='1.3' saturation='1.2' fg_opacity='.7' low_density_brightness='2' \
        oversample='2' background_type='GRADIENT_2X2_C' background_ul='1 0 0' background_cc='0 0 .4' cam_dof_fade='.5'";
    for (version, attributes) in [
        ("FLAM3", "zoom='-.5' supersample='2' filter_shape='mitchell' highlight_power='1'".into()),
        (
            "Apophysis",
            format!(
                "{camera} enable_de='0' cam_perspective='.3' curves='0 0 1 .5 0 1 .75 .5 2 1 1 1 {}'",
                "0 0 1 0 0 1 1 1 1 1 1 1 ".repeat(3)
            ),
        ),
        (
            "EMBER",
            format!("{camera} cam_persp='.3' blur_curve='20' zoom='.3' red_curve='0 .1 .3 .2 .6 .9 1 1'"),
        ),
        ("JWildfire", format!("{camera} {jwildfire} post_symmetry_type='X_AXIS' filter_kernel='SINEPOW10'")),
        (
            "JWildfire",
            format!(
                "{camera} {jwildfire} new_dof='1' cam_xfocus='.4' post_symmetry_type='POINT' motion_blur_length='9'"
            ),
        ),
    ] {
        let genome = clean(&format!("<flame version='{version}' {frame} {attributes}>{GASKET}</flame>"));
        assert_eq!(xml_losses(&genome), [""; 0], "{version}");
        let difference = difference(&genome, &exported(&genome));
        assert!(difference < 0.05, "{version}: {difference}");
        let whole = clean(&to_xml(std::slice::from_ref(&genome)));
        assert_eq!((whole.camera, whole.tone, whole.sampling), (genome.camera, genome.tone, genome.sampling));
    }
}

#[test]
fn our_own_flame_draws_alike_in_each_program_unless_a_loss_is_named() {
    let mut plain = clean(&format!(
        "<flame size='48 48' scale='18' quality='3000' gamma='2' estimator_radius='0'>{GASKET}</flame>"
    ));
    plain.tone.brightness = 1.0;
    type Change = fn(&mut Genome);
    fn tilt(genome: &mut Genome) {
        genome.camera.turns = vec![Turn { axes: [0, 2], degrees: 50.0 }];
        (genome.camera.pivot, genome.camera.perspective) = (vec![0.2, -0.3], 0.3);
    }
    // Each change, with the programs that can draw it.
    let changes: [(Change, [bool; 4]); 6] = [
        (|_| {}, [true; 4]),
        (tilt, [false, true, true, true]),
        (
            |genome| {
                tilt(genome);
                genome.camera.depth_of_field.blur = 0.3;
            },
            [false, true, true, false],
        ),
        (
            |genome| genome.tone.curves.all = Curve::through([[0.0, 0.1], [1.0, 0.7]]),
            [false, true, true, false],
        ),
        (|genome| genome.tone.saturation = -0.3, [false, false, false, true]),
        (
            |genome| {
                let mut layer = genome.clone().into_layer();
                (layer.finals, layer.weight.samples) =
                    (vec![Xform::symmetry(Affine::turn(90.0, [0, 1]), 1.0)], 3.0);
                genome.layers.push(layer);
            },
            [true; 4],
        ),
    ];
    for (number, (change, drawn)) in changes.into_iter().enumerate() {
        let mut genome = plain.clone();
        change(&mut genome);
        for (program, is_drawn) in PROGRAMS.into_iter().zip(drawn) {
            let genome = written_for(&genome, program);
            assert_eq!(
                xml_losses(&genome).is_empty(),
                is_drawn,
                "{number} {program:?}: {:?}",
                xml_losses(&genome)
            );
            let mut read =
                if is_drawn { exported(&genome) } else { clean(&to_xml(std::slice::from_ref(&genome))) };
            // Half a pixel, and the filter's exact shape, would show in so small a picture.
            (read.sampling.shift, read.sampling.filter) = (0.0, genome.sampling.filter);
            let difference = difference(&genome, &read);
            assert!(difference < 0.8, "{number} {program:?}: {difference}");
        }
    }
}

#[test]
fn an_edit_wins_over_the_exact_settings_and_leaves_the_others() {
    let mut genome = read("flamebreed", "brightness='3'");
    genome.tone.saturation = 0.25;
    let edited = clean(&to_xml(&[genome]).replace("brightness=\"3\"", "brightness=\"5\""));
    assert_eq!([edited.tone.brightness, edited.tone.saturation], [5.0, 0.25]);
}

fn any_camera(rng: &mut Pcg64Mcg) -> Camera {
    let planes = [[0, 1], [1, 2], [2, 0], [0, 2]];
    let turn = |_| Turn { axes: planes[rng.random_range(0..4)], degrees: rng.random_range(-180.0..180.0) };
    let turns = (0..3).map(turn).collect();
    Camera {
        turns,
        centre: rng.random(),
        rotation: rng.random_range(-180.0..180.0),
        pivot: rng.random::<[f64; 3]>().map(|at| 3.0 * at - 1.5).into(),
        perspective: rng.random_range(0.0..0.15),
        depth_of_field: DepthOfField { blur: 0.1, focus: rng.random(), ..DepthOfField::default() },
        ..Camera::default()
    }
}

proptest! {
    #![proptest_config(crate::testing::seeded(64))]
    #[test]
    fn any_camera_puts_a_point_in_the_same_place_in_each_program(seed: u64) {
        let rng = &mut Pcg64Mcg::seed_from_u64(seed);
        let (genome, point) = (Genome { camera: any_camera(rng), ..read("flamebreed", "") }, rng.random());
        for &program in &PROGRAMS[1..] {
            let read = exported(&written_for(&genome, program));
            assert_near(&pixel_of(&read, point).unwrap(), &pixel_of(&genome, point).unwrap(), 1e-2);
        }
    }

    #[test]
    fn every_setting_survives_ron_and_our_own_xml(seed: u64) {
        let rng = &mut Pcg64Mcg::seed_from_u64(seed);
        let mut genome = Genome { camera: any_camera(rng), ..read("flamebreed", "") };
        genome.camera.depth_fade = DepthFade { rate: rng.random(), start: rng.random(), colour: rng.random() };
        let tone = &mut genome.tone;
        [tone.contrast, tone.lift, tone.white_level, tone.coverage, tone.saturation] = rng.random();
        (tone.balance, tone.background_gradient) = (rng.random(), Some(Gradient { corners: rng.random(), centre: Some(rng.random()) }));
        (tone.curves.all, tone.curves.red) = (Curve::through(rng.random::<[_; 3]>()), Curve::Bezier(rng.random()));
        genome.sampling.filter = Filter { shape: FilterShape::SinePow5, radius: 1.0, radial: true, density_radius: rng.random() };
        (genome.sampling.jitter.share, genome.sampling.shift) = rng.random();
        genome.post_symmetry = Some(PostSymmetry { copies: Copies::Turned(5), centre: rng.random(), ..PostSymmetry::default() });
        genome.layers.push(Layer { weight: LayerWeight { samples: rng.random(), colour: rng.random() }, ..genome.clone().into_layer() });
        assert_eq!(from_ron(&to_ron(&genome)).unwrap(), genome);
        assert_eq!(clean(&to_xml(&[written_for(&genome, Program::Flam3)])), genome);
    }
}

#[test]
fn fractoriums_blur_curve_counts_its_gutter() {
    let radius = |genome: &Genome| {
        let dot = Xform {
            affine: Affine::from_fn(3, |_, _| 0.0, |axis| [1.0, 0.0, 1.0][axis]),
            ..Xform::default()
        };
        let points = trace(&Genome { dimensions: 3, xforms: vec![dot], ..genome.clone() }, 4000, 1).points;
        points.iter().map(|[x, y]| f64::from((x - 1.0).hypot(*y))).fold(0.0, f64::max)
    };
    // The point is 20 pixels from the middle, and the gutter's edge 30.
    let genome = read("EMBER", "size='40 40' scale='20' cam_dof='1' blur_curve='25'");
    assert_near(&[radius(&genome)], &[0.1 * (10.0 * 20.0 / 30.0f64).powi(2) / (4.0 * 25.0)], 1e-3);
}
