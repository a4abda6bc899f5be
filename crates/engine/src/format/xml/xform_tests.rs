//! Each program's rules for an xform, against points worked out by hand, and their way back into XML.

use proptest::prelude::*;
use proptest::sample::select;

use super::{ours, set_program, to_xml, unsupported, xml_losses};
use crate::format::{Flames, from_ron, to_ron};
use crate::genome::*;
use crate::render::{RenderOptions, render, trace};
use crate::variation::{Kind, Program};

const APOPHYSIS: &str = "version='Apophysis 7x' new_linear='1'";
const OLD_APOPHYSIS: &str = "version='Apophysis 2.08 3D hack'";
const FRACTORIUM: &str = "version='EMBER-LNX-1'";
const JWILDFIRE: &str = "version='JWildfire V9'";
const PRESERVING: &str = "version='JWildfire V9' preserve_z='1'";

/// Sends every point to (3, 4, 2), with colour 0.25.
const SOURCE: &str = "<xform weight='1' color='0.25' symmetry='-1' color_speed='1' linear3D='1' zscale='-1' ztranslate='2' coefs='0 0 0 0 3 4'/>";

fn read(text: &str) -> Genome {
    let mut flames = Flames::parse(text.as_bytes());
    assert_eq!((&flames.errors, flames.genomes.len()), (&vec![], 1), "{text}");
    flames.genomes.remove(0)
}

/// The flame as the program would read it, which is without what we keep for ourselves.
fn exported(genome: &Genome) -> Genome {
    read(&to_xml(std::slice::from_ref(genome)).replace(ours::EXACT, "unread"))
}

/// Its palette's red is the entry's number.
fn flame(attributes: &str, xforms: &str) -> Genome {
    let palette = "<color index='0' rgb='0 0 0'/><color index='255' rgb='255 0 0'/>";
    read(&format!("<flame size='8 8' scale='0.2' {attributes}>{xforms}{palette}</flame>"))
}

/// A flame whose camera sees z, and whose final xform has these attributes.
fn with_final(program: &str, last: &str) -> Genome {
    flame(&format!("{program} cam_pitch='1'"), &format!("{SOURCE}<finalxform {last}/>"))
}

fn mean_point(genome: &Genome) -> Vec<f64> {
    trace(genome, 1000, 1).middle
}

#[track_caller]
fn assert_near(found: &[f64], expected: &[f64]) {
    let is_near = found.iter().zip(expected).all(|(found, expected)| (found - expected).abs() < 1e-3);
    assert!(is_near && found.len() == expected.len(), "{found:?}, not {expected:?}");
}

/// Programs, a final xform's attributes, and where it takes (3, 4, 2).
const POINTS: [(&[&str], &str, [f64; 3]); 19] = [
    (&[APOPHYSIS, FRACTORIUM, PRESERVING], "spherical='25'", [3.0, 4.0, 50.0]),
    (&[JWILDFIRE, OLD_APOPHYSIS], "spherical='25'", [3.0, 4.0, 0.0]),
    (&[JWILDFIRE, OLD_APOPHYSIS, FRACTORIUM], "linear3D='2'", [6.0, 8.0, 4.0]),
    (&[JWILDFIRE], "linear='1' linear3D='2' linear3D#1#='1'", [12.0, 16.0, 6.0]),
    (&[FRACTORIUM], "curl='2' curl_c1='0' curl_c2='0'", [6.0, 8.0, 0.0]),
    (&[APOPHYSIS], "curl='2' curl_c1='0' curl_c2='0'", [6.0, 8.0, 4.0]),
    (&[FRACTORIUM], "linear='1' post_curl='2' post_curl_c1='0' post_curl_c2='0'", [6.0, 8.0, 2.0]),
    (&[APOPHYSIS], "linear='1' post_curl='2' post_curl_c1='0' post_curl_c2='0'", [3.0, 4.0, 6.0]),
    (&[FRACTORIUM], "pre_linear='2'", [6.0, 8.0, 4.0]),
    (&[FRACTORIUM], "pre_zscale='3' linear='1'", [0.0, 0.0, 6.0]),
    (&[APOPHYSIS, PRESERVING], "pre_zscale='3' linear='1'", [3.0, 4.0, 6.0]),
    (&[FRACTORIUM], "flatten='1' linear='1' post_ztranslate='5'", [3.0, 4.0, 5.0]),
    (&[APOPHYSIS], "flatten='1' linear='1' post_ztranslate='5'", [3.0, 4.0, 0.0]),
    (&[JWILDFIRE], "linear3D='1' spherical='25' spherical_fx_priority='1'", [6.0, 8.0, 2.0]),
    (&[JWILDFIRE], "linear3D='1' pre_blur='9' pre_blur_fx_priority='0'", [3.0, 4.0, 2.0]),
    (
        &[JWILDFIRE],
        "linear3D='1' post_spherical='50' post_spherical_fx_priority='0' linear='1'",
        [9.0, 12.0, 2.0],
    ),
    (&[JWILDFIRE], "post_spherical='100' post_spherical_fx_priority='-1' linear3D='1'", [12.0, 16.0, 2.0]),
    (&[JWILDFIRE], "linear3D='1' yzCoefs='0 1 -1 0 0 1'", [3.0, -2.0, 5.0]),
    (&[JWILDFIRE], "linear3D='1' zxPost='0 1 -1 0 1 0'", [-1.0, 4.0, 3.0]),
];

#[test]
fn each_program_has_its_own_rules_for_z_and_for_stages() {
    for (programs, last, expected) in POINTS {
        for program in programs {
            let genome = with_final(program, last);
            let mut found = mean_point(&genome);
            found.resize(3, 0.0);
            println!("{program} {last}");
            assert_near(&found, &expected);
            assert_eq!(from_ron(&to_ron(&genome)).unwrap(), genome);
        }
    }
}

#[test]
fn an_export_moves_points_alike_or_says_what_it_loses() {
    let mut lossless = 0;
    for (programs, last, expected) in POINTS {
        for program in [Program::Apophysis, Program::Fractorium, Program::JWildfire] {
            let mut genome = with_final(programs[0], last);
            set_program(&mut genome, program);
            let losses = xml_losses(&genome);
            if !losses.iter().any(|loss| loss.contains("written, but") || loss.ends_with("with z")) {
                let mut found = mean_point(&exported(&genome));
                found.resize(3, 0.0);
                println!("{program:?} {last}");
                assert_near(&found, &expected);
                lossless += 1;
            }
        }
    }
    assert!(lossless >= 30, "{lossless}");
}

#[test]
fn a_flame_whose_z_cannot_show_is_a_plane_flame() {
    let bubble = "<xform weight='1' bubble='1' linear3D='1'/>";
    for program in [APOPHYSIS, FRACTORIUM, JWILDFIRE] {
        let flat = flame(program, bubble);
        assert_eq!(flat.dimensions, 2);
        assert_eq!(
            flat.xforms[0].variations,
            [Kind::Bubble, Kind::Linear].map(|kind| Variation::new(kind, 1.0))
        );
        assert_eq!(flame(&format!("{program} cam_pitch='1'"), bubble).dimensions, 3);
        // `julia3D` reads z but makes none.
        assert_eq!(flame(program, "<xform weight='1' julia3D='1'/>").dimensions, 2);
        assert_eq!(flame(program, &format!("{bubble}<finalxform julia3D='1'/>")).dimensions, 3);
    }
}

#[test]
fn a_plane_flame_stays_flat_in_a_program_whose_bubble_is_a_ball() {
    let tilted = flame(&format!("{FRACTORIUM} cam_pitch='1'"), "<xform weight='1' bubble='1' flatten='1'/>");
    assert_eq!(tilted.dimensions, 2);
    for program in [Program::Apophysis, Program::Fractorium, Program::JWildfire] {
        let mut genome = tilted.clone();
        set_program(&mut genome, program);
        let again = exported(&genome);
        assert_eq!((again.dimensions, &again.xforms[0].variations), (2, &tilted.xforms[0].variations));
    }
}

#[test]
fn direct_colour_is_mixed_by_var_color() {
    // `dc_linear` gives (1 + x / 10) / 2, which is 0.65.
    let colour = |program, attributes| {
        let last = format!(
            "dc_linear='1' dc_linear_scale='10' dc_linear_angle='0' color_speed='0' symmetry='1' {attributes}"
        );
        f64::from(trace(&with_final(program, &last), 100, 1).colours[0])
    };
    let found = [
        colour(FRACTORIUM, ""),
        colour(FRACTORIUM, "var_color='0.5'"),
        colour(JWILDFIRE, "var_color='0.5' color_type='DIFFUSION'"),
        colour(JWILDFIRE, ""),
    ];
    assert_near(&found, &[0.65, 0.45, 0.65, 0.25]);
}

#[test]
fn jwildfires_colour_types_set_the_red_that_is_shown() {
    let red = |attributes: &str| {
        let genome = with_final(JWILDFIRE, &format!("linear3D='1' color='1' {attributes}"));
        assert_eq!(exported(&genome).finals, genome.finals);
        f64::from(trace(&genome, 100, 1).colours[0])
    };
    // The source shows entry round(254 / 4), which is 64.
    let found = [
        red("color_type='TARGET' symmetry='0' targetcolor='1 0 0'"),
        red("color_type='TARGETG' symmetry='0.5'"),
        red("color_type='DISTANCE' symmetry='-0.75' coefs='1 0 0 1 0 2'"),
    ];
    assert_near(
        &found,
        &[(64.0 + 255.0) / 2.0, 0.75 * 64.0 + 0.25 * 254.0, 381.0 - 256.0].map(|level| level / 255.0),
    );
    assert_near(&[red("color_type='CYCLIC' symmetry='-0.5'"), red("symmetry='-1'")], &[0.75, 0.25]);
}

#[test]
fn a_crop_hides_points_without_moving_the_others() {
    let last = "circlecrop='1' circlecrop_radius='0.5' circlecrop_zero='1' circlecrop_x='0' circlecrop_y='0'";
    let disc = flame(JWILDFIRE, &format!("<xform weight='1' blur='1'/><finalxform {last}/>"));
    let points = trace(&disc, 20_480, 1).points;
    // The radius of `blur` is uniform.
    assert!((points.len() as f64 / 20_480.0 - 0.5).abs() < 0.03, "{}", points.len());
    assert!(points.iter().all(|[x, y]| (1e-9..0.5001).contains(&x.hypot(*y))));
}

#[test]
fn each_lookup_picks_its_own_entry() {
    for (lookup, entry) in
        [(Lookup::Floor256, 231), (Lookup::Floor255, 230), (Lookup::Round255, 231), (Lookup::Round254, 230)]
    {
        let mut genome = flame("quality='20'", "<xform weight='1' color='0.9045' color_speed='1' blur='9'/>");
        genome.palette = Palette::new(
            (0..=255)
                .map(|at| Stop::new(at, if at == entry { [0.0, 255.0, 0.0] } else { [255.0, 0.0, 0.0] })),
        );
        genome.palette.lookup = lookup;
        let pixels = render(&genome, &RenderOptions::seeded(1)).unwrap().to_rgba8();
        assert!(
            pixels.chunks(4).all(|pixel| pixel[0] == 0) && pixels.chunks(4).any(|pixel| pixel[1] > 0),
            "{lookup:?}"
        );
        assert_eq!(exported(&genome).palette.lookup, lookup);
    }
}

#[test]
fn other_programs_opacity_is_the_weight_of_a_sample() {
    for program in [APOPHYSIS, FRACTORIUM, JWILDFIRE] {
        // flam3 gives a tenth for an opacity of a half.
        let genome = flame(program, "<xform weight='1' linear='1' opacity='0.1'/>");
        assert_eq!(genome.xforms[0].opacity, 0.5);
        assert!(to_xml(&[genome]).contains(r#"opacity="0.1""#));
    }
}

#[test]
fn plugins_are_known_by_their_old_names() {
    let xform =
        "<xform weight='1' bwraps7='1' bwraps7_cellsize='7' nBlur='1' nb_numedges='7' curl='1' c1='7'/>";
    let mut genome = flame(APOPHYSIS, xform);
    assert_eq!(unsupported(&genome), [""; 0]);
    let variations = &mut genome.xforms[0].variations;
    assert!(variations.len() == 3 && variations.iter_mut().all(|variation| variation.params.contains(&7.0)));
}

#[test]
fn a_feature_of_many_attributes_is_named_once() {
    let curve = "linear_amountCurve_enabled='true' linear_amountCurve_view_xmax='70' \
        linear_amountCurve_point_count='1' linear_amountCurve_x0='1' linear_amountCurve_y0='0.5'";
    let named =
        |rest: &str| unsupported(&flame(JWILDFIRE, &format!("<xform weight='1' linear='1' {rest}/>")));
    assert_eq!(named(curve), ["motion curves"]);
    assert_eq!(named(&curve.replace("true", "false")), [""; 0]);
    let field = "wfield_type='PERLIN_NOISE' wfield_noise_seed='7' wfield_color_intensity";
    assert_eq!(
        named(&format!("{field}='0.5' mod_hue='0.1' mod_gamma='0.2'")),
        ["weighting field", "colour modulation"]
    );
    assert_eq!(named(&format!("{field}='0.0' mod_hue='0.0' mod_hue_speed='0.5' material='1.0'")), [""; 0]);
}

proptest! {
    #![proptest_config(crate::testing::seeded(600))]
    #[test]
    fn a_variation_comes_back_from_any_program_unless_a_loss_is_named(
        kind in select(Kind::ALL),
        stage in select(&[Stage::Main, Stage::Main, Stage::Pre, Stage::PreAdd, Stage::Post, Stage::PostAdd][..]),
        program in select(&[Program::Flam3, Program::Apophysis, Program::Fractorium, Program::JWildfire][..]),
    ) {
        let variation = Variation { stage, ..Variation::new(kind, 0.75) };
        let variations = vec![variation.clone(), Variation::new(Kind::Ex, 1.0)];
        let mut genome = Genome::new(vec![Xform { variations, ..Xform::default() }]);
        set_program(&mut genome, program);
        let is_lossless = !xml_losses(&genome).iter().any(|loss| loss.contains("written, but"));
        let again = exported(&genome);
        assert!(!is_lossless || unsupported(&again).is_empty(), "{again:?}");
        let is_alike = |read: &Variation| {
            (read.stage, read.weight) == (stage, 0.75)
                && (read.kind == kind && read.params == variation.params || read.kind.is_flam3() != kind.is_flam3() || kind == Kind::PreBlur)
        };
        assert!(!is_lossless || kind == Kind::Flatten || again.xforms[0].variations.iter().any(is_alike), "{again:?}");
    }
}

#[test]
fn what_jwildfire_draws_otherwise_is_named() {
    let said = |program: &str, second: &str| {
        let xforms = format!("<xform weight='9' blur='1'/><xform weight='1' {second}/>");
        let text = format!("<flame {program}>{xforms}<color index='0' rgb='1 2 3'/></flame>");
        Flames::parse(text.as_bytes()).warnings.iter().map(ToString::to_string).collect::<String>()
    };
    let overflowing = "exponential='1' coefs='900 0 0 1 0 0'";
    assert!(said(JWILDFIRE, overflowing).contains("overflow"));
    assert!(said(JWILDFIRE, "mandelbrot='1' linear='0.5'").contains("mandelbrot's memory"));
    assert_eq!([said(FRACTORIUM, overflowing), said(JWILDFIRE, "mandelbrot='1'")], ["", ""]);
}

#[test]
fn jwildfire_runs_a_variation_of_amount_0_unless_it_tests_for_that() {
    let count = |program, name| {
        let genome = flame(program, &format!("<xform weight='1' linear='1' {name}='0.0'/>"));
        genome.xforms[0].variations.len()
    };
    assert_eq!(count(JWILDFIRE, "dc_linear"), 2);
    assert_eq!([count(FRACTORIUM, "dc_linear"), count(JWILDFIRE, "post_axis_symmetry_wf")], [1, 1]);
}
