//! One small file for each form that people's files have.

use super::*;
use crate::format::Flames;
use crate::genome::*;
use crate::variation::Kind;

const RED: &str = r#"<color index="0" rgb="255 0 0"/>"#;
const XFORM: &str = r#"<xform weight="1" linear="1" coefs="0.5 0 0 0.5 0 0"/>"#;

fn flame(attributes: &str, body: &str) -> String {
    format!("<flame {attributes}>\n{body}\n{RED}</flame>\n")
}

fn parse(text: &str) -> Flames {
    Flames::parse(text.as_bytes())
}

fn clean(text: &str) -> Genome {
    let mut flames = parse(text);
    assert_eq!((&flames.errors, &flames.warnings, flames.genomes.len()), (&vec![], &vec![], 1), "{text}");
    flames.genomes.remove(0)
}

fn xform(attributes: &str) -> Xform {
    clean(&flame("", &format!("<xform weight='1' {attributes}/>"))).xforms.remove(0)
}

fn uses(attributes: &str) -> Vec<(Kind, f64, Stage)> {
    xform(attributes).variations.iter().map(|v| (v.kind, v.weight, v.stage)).collect()
}

fn error(text: &str) -> String {
    parse(text).errors[0].to_string()
}

fn colours(palette: &str) -> [[f32; 4]; 256] {
    clean(&format!("<flame>{XFORM}{palette}</flame>")).palette.table()
}

#[test]
fn every_flame_is_found_whatever_is_around_it() {
    let one = flame("", XFORM);
    for text in [
        format!("{one}{one}"),
        format!("<?xml version='1.0'?><!-- <flame> --><Flames name=a>{one}<b>{one}</b></FLAMES>"),
        format!("{one}{}</flames>", one.replace("flame", "Flame")),
    ] {
        let flames = parse(&text);
        assert_eq!((flames.genomes.len(), flames.errors.len(), flames.warnings.len()), (2, 0, 0), "{text}");
    }
}

#[test]
fn encodings_and_loose_syntax_read_as_the_clean_file() {
    let text = flame(r#"name="Été &amp; co" gamma="3" quality="7""#, XFORM);
    let utf16 = |mark: &str, bytes: fn(u16) -> [u8; 2]| {
        (mark.to_owned() + &text).encode_utf16().flat_map(bytes).collect()
    };
    let forms: [Vec<u8>; 6] = [
        format!("\u{feff}{}", text.replace('\n', "\r\n")).into(),
        utf16("\u{feff}", u16::to_be_bytes),
        utf16("", u16::to_le_bytes),
        text.chars().map(|c| c as u8).collect(),
        text.replace('=', " = ").replace("&amp;", "&").into(),
        text.replace("\"3\"", "3").replace("\"7\"", "7").replace("\"1\"", "1E-000").into(),
    ];
    assert_eq!(clean(&text).name, "Été & co");
    for bytes in forms {
        assert_eq!(Flames::parse(&bytes).genomes, [clean(&text)]);
    }
}

#[test]
fn declared_entities_are_not_expanded() {
    let text = format!(
        "<!DOCTYPE f [<!ENTITY a \"<b>\"><!ENTITY b SYSTEM \"x\">]>{}",
        flame("name='&a;&b;&#65;'", XFORM)
    );
    assert_eq!(clean(&text).name, "&a;&b;A");
}

#[test]
fn the_spellings_of_2003_are_read() {
    let body = "<xform weight='1' var='0 0.25 0.75'/><xform weight='1' var1='3'/>";
    let genome =
        clean(&flame("oversample='3' batches='10' background='255 0 51' temporal_samples='1.0'", body));
    let kinds = |xform: &Xform| xform.variations.iter().map(|v| (v.kind, v.weight)).collect::<Vec<_>>();
    assert_eq!(kinds(&genome.xforms[0]), [(Kind::Sinusoidal, 0.25), (Kind::Spherical, 0.75)]);
    assert_eq!(kinds(&genome.xforms[1]), [(Kind::Swirl, 1.0)]);
    assert_eq!((genome.sampling.supersample, genome.sampling.passes), (3, 10));
    assert_eq!((genome.tone.background, genome.animation.shutter.samples), ([1.0, 0.0, 0.2], 1));
}

#[test]
fn settings_that_change_others_are_applied() {
    let body = format!("{XFORM}{XFORM}<finalxform spherical='1'/><finalxform swirl='1'/>");
    let genome =
        clean(&flame("zoom='1' cam_zoom='3' scale='10' quality='5' enable_de='0' soloxform='1'", &body));
    assert_eq!(
        (genome.camera.scale, genome.sampling.quality, genome.sampling.estimator.radius),
        (60.0, 20.0, 0.0)
    );
    assert_eq!([genome.xforms[0].opacity, genome.xforms[1].opacity], [0.0, 1.0]);
    assert_eq!(
        Vec::from_iter(genome.finals.iter().map(|last| last.variations[0].kind)),
        [Kind::Spherical, Kind::Swirl]
    );
    let old = xform("symmetry='0.5' plotmode='off' chaos='0'");
    assert_eq!(
        (old.colour_speed, old.animate, old.opacity, old.xaos_to(0), old.xaos_to(1)),
        (0.25, false, 0.0, 0.0, 1.0)
    );
}

#[test]
fn dialects_have_their_plane_meaning() {
    use Stage::*;
    assert_eq!(
        uses("linear3D='2' flatten='1' jwf_swirl='3'"),
        [(Kind::Linear, 2.0, Main), (Kind::Swirl, 3.0, Main)]
    );
    assert_eq!(uses("bubble='1' bubble#1#='2'"), [(Kind::Bubble, 1.0, Main), (Kind::Bubble, 2.0, Main)]);
    assert_eq!(uses("pre_blur='1' post_curl='2'"), [(Kind::PreBlur, 1.0, PreAdd), (Kind::Curl, 2.0, Post)]);
    assert_eq!(uses("pre_disc='1' pre_disc_fx_priority='1'"), [(Kind::Disc, 1.0, PostAdd)]);
    assert_eq!(uses("post_disc_fx_priority='0' post_disc='1'"), [(Kind::Disc, 1.0, Post)]);
    let param = |attributes, name| *xform(attributes).variations[0].param_mut(name).unwrap();
    assert_eq!(param("Mobius='1' Mobius_Im_C='7'", "im_c"), 7.0);
    assert_eq!(param("Re_A='7' mobius='1'", "re_a"), 7.0);
    assert_eq!(param("oscilloscope='1' oscope_damping='7'", "damping"), 7.0);
    assert_eq!(param("pre_wedge_julia='1' pre_wedge_julia_count='7'", "count"), 7.0);
    assert_eq!(xform("color='0.25' plugin='0' plugin_outline color='1'").colour, [0.25]);
}

#[test]
fn palettes_are_read_in_every_form() {
    let sparse = colours("<color index='0' rgb='0.5 0 0'/><color index='2' rgb='1.5 0 8'/>");
    assert_eq!(sparse[1], [1.0, 0.0, 4.0, 255.0]);
    assert_eq!(colours("<color index='0' rgba='200 0 0 51'/>")[9], [40.0, 0.0, 0.0, 51.0]);
    let rows = |count: usize, entry: fn(usize) -> String| -> String {
        (0..count).map(|i| entry(i * 256 / count) + if i % 8 == 7 { "\n   " } else { "" }).collect()
    };
    let ramp: [[f32; 4]; 256] = std::array::from_fn(|i| [i as f32, 1.0, 32.0, 255.0]);
    for count in [256, 512, 1024] {
        let hex = rows(count, |i| format!("{i:02X}0120"));
        assert_eq!(colours(&format!("<palette count='{count}' format='RGB'>{hex}</palette>")), ramp);
    }
    let padded = rows(256, |i| format!("{i:2x} 120"));
    assert_eq!(colours(&format!("<palette count='256' format='RGB'>\n   {padded}</palette>")), ramp);
    assert_eq!(
        colours(&format!("<colors count='256' data='{}'/>", rows(256, |i| format!("00{i:02x}0120")))),
        ramp
    );
}

#[test]
fn what_must_be_guessed_is_said() {
    let warning = |text: String| parse(&text).warnings[0].to_string();
    assert!(warning(format!("<flame>{XFORM}</flame>")).contains("no palette"));
    assert!(warning(format!("<flame palette='9999'>{XFORM}</flame>")).contains("flam3-palettes.xml"));
    assert!(warning(flame("filter_shape='mitchel'", XFORM)).contains("did you mean `mitchell`"));
    assert!(warning(flame("", "<xform weight='1' sperical='1'/>")).contains("did you mean `spherical`"));
    assert!(warning(format!("<flames>{}", flame("", XFORM))).contains("may be cut off"));
    let lost = flame("center='nan -nan' scale='nan'", XFORM);
    assert_eq!(parse(&lost).unframed, [0]);
    assert!(warning(lost).contains("framed automatically"));
}

#[test]
fn what_is_not_drawn_is_named_once_and_saved_again() {
    let layer = |body| format!("<layer>{body}{RED}</layer>");
    let body =
        "<xform weight='1' linear3D='1' unheard='2' unheard_cell='3' unused='0' unused_a='1' mod_hue='0.0'/>";

    let flames = parse(&format!(
        "<jwf-flame cam_pitch='1' cam_yaw='0' mixer_mode='RGB'>{}{}</jwf-flame>",
        layer(body),
        layer(XFORM)
    ));
    let named = ["channel mixer (mixer_mode)", "unheard"];
    assert_eq!((unsupported(&flames.genomes[0]), flames.warnings.len()), (named.map(String::from).into(), 1));
    let saved = to_xml(&flames.genomes);
    assert!(saved.contains(r#"mixer_mode="RGB""#) && saved.contains(r#"unheard_cell="3""#), "{saved}");
    assert_eq!(parse(&saved).genomes, flames.genomes);
}

#[test]
fn linear_stands_in_where_nothing_else_is_left_and_is_not_saved() {
    let genomes =
        parse(&flame("", "<xform weight='1' unheard='0.5' unheard_left='3' post_unheard='1'/>")).genomes;
    assert_eq!(genomes[0].xforms[0].variations, [Variation::new(Kind::Linear, 0.5)]);
    assert_eq!(unsupported(&genomes[0]), ["unheard (as linear)", "post_unheard"]);
    assert!(!to_xml(&genomes).contains("linear"));
    assert_eq!(parse(&to_xml(&genomes)).genomes, genomes);
}

#[test]
fn the_first_stage_is_the_sum_only_in_fractorium() {
    let count =
        |version| clean(&flame(version, "<xform weight='1' pre_disc='1'/>")).xforms[0].variations.len();
    assert_eq!((count("version='EMBER-WIN-1.0'"), count("version='FLAM3-LNX'")), (2, 1));
}

#[test]
fn a_symmetry_tag_becomes_xforms_once() {
    let genome = clean(&flame("", &format!("{XFORM}<symmetry kind='-3'/>")));
    assert_eq!(genome.xforms.len(), 4);
    assert_eq!(clean(&to_xml(std::slice::from_ref(&genome))), genome);
}

#[test]
fn our_symmetry_comes_back_unless_its_xforms_were_edited() {
    let genome = Genome { symmetry: Some(Symmetry { order: 2, mirror: false }), ..clean(&flame("", XFORM)) };
    let saved = to_xml(std::slice::from_ref(&genome));
    assert_eq!(clean(&saved), genome);
    let edited = clean(&saved.replace("-1 0 0 -1", "-1 0 0 -0.9"));
    assert_eq!((edited.symmetry, edited.xforms.len()), (None, 2));
}

#[test]
fn a_motion_holds_amounts_and_keeps_its_variation() {
    let body = "<xform weight='1' julian_power='3'><motion motion_frequency='2' motion_function='sin' julian='0.5'/></xform>";
    let genome = clean(&flame("", body));
    let (xform, motion) = (&genome.xforms[0], &genome.xforms[0].motions[0]);
    assert_eq!(
        (motion.frequency, motion.wave, &motion.variations[0].params),
        (2, Wave::Sin, &vec![0.0, 0.0])
    );
    assert_eq!((xform.variations[0].weight, xform.variations[0].params[0]), (0.0, 3.0));
}

#[test]
fn damage_names_its_line_and_spares_the_other_flames() {
    let good = flame("", XFORM);
    for (bad, cause) in [
        ("<flame>\n<xform weight=\"1\" coefs=\"1 0", "line 5: <xform> is cut off"),
        ("<flame>\n<xform weight=\"1,000\"/></flame>", "line 5: weight=\"1,000\" is not a number"),
        ("<flame>\n<xform coefs='1 0 0 1 0'/></flame>", "line 5: coefs=\"1 0 0 1 0\" is not 6 numbers"),
        ("<flame>\n<xform weight='1'>\n</flame>", "line 5: <xform> is never closed"),
        ("<flame>\n<xform weight='1'/>", "line 5: the flame from line 4 is cut off"),
        ("<flame>\n<palette count='256'>00ff00</palette></flame>", "line 5: the palette is incomplete"),
        ("<flme>\n<xform/><xform/></flame>", "line 5: an xform stands outside"),
        ("<flame size='640 480'/>", "line 4: the flame has no xforms"),
    ] {
        let flames = parse(&format!("{good}{bad}\n{good}"));
        assert_eq!((flames.genomes.len(), flames.errors.len()), (2, 1), "{bad}");
        assert!(flames.errors[0].to_string().starts_with(cause), "{}", flames.errors[0]);
    }
}

#[test]
fn extremes_are_taken_and_what_is_past_the_limits_is_named() {
    let odd = "<xform weight='1' linear='-2' coefs='0 0 0 0 0 0'/>".repeat(500);
    assert_eq!(
        clean(&flame("brightness='900000' gamma='9995' vibrancy='2' filter='0'", &odd)).xforms.len(),
        500
    );
    assert!(error(&flame("size='70000 1'", XFORM)).contains("width in size"));
    assert!(error(&flame("filter='1e6'", XFORM)).contains("filter is 1000000"));
    assert!(error(&flame("", "<symmetry kind='2000000000'/>")).contains("between -500 and 500"));
    assert!(error(&flame("", &"<edit>".repeat(100_000))).contains("nest over 1000"));
    assert!(error(&flame("", "<symmetry kind='500'/>").repeat(300)).contains("split the file"));
    clean(&flame("", &format!("{XFORM}{}{}", "<edit>".repeat(1000), "</edit>".repeat(1000))));
}

#[test]
fn names_are_written_as_plain_text() {
    let genome = Genome { name: "a\"<&\x1b[2J".into(), ..clean(&flame("", XFORM)) };
    assert!(to_xml(&[genome]).contains(r#"name="a&quot;&lt;&amp; [2J""#));
}

#[test]
fn repeats_are_added_up_only_where_that_draws_the_same() {
    let genome = clean(&flame("", "<xform weight='1' bubble='1' bubble#1#='2' julia='1' julia#1#='2'/>"));
    assert_eq!(xml_losses(&genome), ["julia.1 (written, but flam3 lacks it)"]);
    assert!(to_xml(&[genome]).contains(r#"bubble="3" julia="1" julia.1="2""#));
}

#[test]
fn a_flame_in_space_says_what_it_loses() {
    let mut genome =
        Genome { dimensions: 3, colour_model: ColourModel::Rgb, ..clean(&flame("", &XFORM.repeat(2))) };
    (genome.xforms[0].colour, genome.xforms[1].colour) = (vec![1.0, 0.0, 0.0], vec![0.0, 0.0, 1.0]);
    genome.camera.perspective = 0.2;
    let losses = xml_losses(&genome).join(", ");
    assert!(
        ["3 dimensions", "perspective", "colour vectors"].iter().all(|lost| losses.contains(lost)),
        "{losses}"
    );
    let written = to_xml(std::slice::from_ref(&genome));
    assert_eq!(clean(&written), genome);
    let table = clean(&written.replace(ours::EXACT, "unread")).palette.table();
    assert_eq!([table[0], table[255]], [[255.0, 0.0, 0.0, 255.0], [0.0, 0.0, 255.0, 255.0]]);
}
