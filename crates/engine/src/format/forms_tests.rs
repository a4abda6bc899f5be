//! The kinds of damage behind `tests/fixtures/forms`, in other examples and in combination.

use std::io::{Cursor, Write};

use flate2::Compression;
use flate2::write::GzEncoder;

use super::*;

const FLAME: &str = include_str!("../../../../tests/fixtures/forms/base.flame");

pub fn gzip(bytes: &[u8]) -> Vec<u8> {
    let mut encoder = GzEncoder::new(Vec::new(), Compression::fast());
    encoder.write_all(bytes).unwrap();
    encoder.finish().unwrap()
}

pub fn zip(members: &[(&str, &[u8])]) -> Vec<u8> {
    let mut archive = ::zip::ZipWriter::new(Cursor::new(Vec::new()));
    for (name, bytes) in members {
        archive.start_file(name, ::zip::write::SimpleFileOptions::default()).unwrap();
        archive.write_all(bytes).unwrap();
    }
    archive.finish().unwrap().into_inner()
}

pub fn tar(name: &str, bytes: &[u8]) -> Vec<u8> {
    let mut archive = ::tar::Builder::new(Vec::new());
    let mut header = ::tar::Header::new_gnu();
    header.set_size(bytes.len() as u64);
    archive.append_data(&mut header, name, bytes).unwrap();
    archive.into_inner().unwrap()
}

fn escaped(text: &str) -> String {
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;").replace('"', "&quot;")
}

fn wrapped(text: &str, width: usize) -> String {
    let lines = text.lines().flat_map(|line| line.as_bytes().chunks(width).map(String::from_utf8_lossy));
    Vec::from_iter(lines).join("\n")
}

fn quoted(text: &str) -> String {
    text.lines().map(|line| format!("> {line}\n")).collect()
}

#[track_caller]
fn assert_is_the_flame(bytes: impl AsRef<[u8]>) {
    let (read, text) = (parse_flames(bytes.as_ref()), String::from_utf8_lossy(bytes.as_ref()));
    let expected = parse_flames(FLAME.as_bytes()).unwrap().genomes;
    let is_right =
        |read: &Flames| read.genomes == expected && read.errors.is_empty() && read.warnings.is_empty();
    assert!(read.as_ref().is_ok_and(is_right), "{text}\n{:?}", read.map(|read| (read.errors, read.warnings)));
}

#[test]
fn layers_of_damage_come_off_in_turn() {
    let ron = to_ron(&parse_flames(FLAME.as_bytes()).unwrap().genomes[0]);
    let curly = FLAME.replace("=\"", "=”").replace('"', "″").replace('-', "–");
    for text in [
        format!("Ann <ann@example.org> wrote:\n{}Is 1 < 2? :)", quoted(&quoted(&wrapped(FLAME, 72)))),
        format!("<p>Try it</p><pre>{}</pre>", escaped(FLAME).replace(' ', "&nbsp;").replace('\n', "<br />")),
        format!("<div>{}</div>", escaped(&escaped(&curly))),
        escaped(FLAME).replace("xform", "<span class=\"tag\">xform</span>"),
        FLAME.replace('\n', "<br/>\n"),
        format!("[code]{FLAME}[/code] Paste the <flame ...> and its <xform> tags."),
        FLAME.replace('=', "=3D").replace("weight", "wei=\nght"),
        FLAME.replace("\"Tin kite\"", "“Tin kite”"),
        FLAME.replace(" gamma", "\u{a0}GAMMA").replace("scale", "SCALE").replace("coefs", "Coefs"),
        FLAME.replace(" gamma", "\n> gamma"),
        FLAME.replace("\"4.5\"", "\"4,5\""),
        format!(
            "{{\\rtf1{{\\fonttbl\\f0 Menlo;}}{{\\*\\x <flame>}}\\f0 {}}}",
            FLAME
                .replace('\n', "\\\n")
                .replace("=\"", "=\\'93")
                .replace('"', "\\rdblquote ")
                .replace('-', "\\u8722?")
        ),
        format!("Flame (the second) follows:\n{}\nEnjoy :)", quoted(&ron.replace("    ", "\u{a0}\u{a0}"))),
    ] {
        assert_is_the_flame(text);
    }
}

#[test]
fn a_paste_reads_whatever_width_it_was_wrapped_at() {
    (40..150).for_each(|width| assert_is_the_flame(wrapped(FLAME, width)));
}

#[test]
fn a_name_keeps_its_typography() {
    let name = "“L’été” –\u{a0}1,5";
    assert_eq!(parse_flames(FLAME.replace("Tin kite", name).as_bytes()).unwrap().genomes[0].name, name);
}

#[test]
fn no_repair_hides_a_damaged_flame() {
    let ron = to_ron(&parse_flames(FLAME.as_bytes()).unwrap().genomes[0]);
    for text in [
        format!("I <3 these\n{FLAME}{}", &FLAME[..300]),
        format!("{FLAME}<flame na"),
        format!("{ron}{}", &ron[..300]),
        format!("{ron}{}", ron.replacen("],", "]),", 1)),
        format!("{ron}{}", ron.replace("Flame", "Flme")),
    ] {
        let flames = parse_flames(text.as_bytes()).unwrap();
        assert!(flames.genomes.len() == 1 && !flames.errors.is_empty(), "{text}");
    }
}

#[test]
fn archives_are_opened_within_archives() {
    let paragraphs: String =
        FLAME.lines().map(|line| format!("<w:p><w:t>{}</w:t></w:p>", escaped(line))).collect();
    let beside: [(&str, &[u8]); 3] =
        [("read me.txt", b"{ hello"), ("__MACOSX/._a.flame", b"\0\x05"), ("a.exe", b"MZ")];
    assert_is_the_flame(zip(&[("word/document.xml", paragraphs.as_bytes())]));
    assert_is_the_flame(gzip(&tar("pack/a.flame", FLAME.as_bytes())));
    assert_is_the_flame(zip(&[&beside[..], &[("in/b.zip", &zip(&[("c.txt", FLAME.as_bytes())]))]].concat()));
    let pack =
        parse_flames(&zip(&[("a.flame", &FLAME.as_bytes()[..300]), ("b.flame", FLAME.as_bytes())])).unwrap();
    assert!(
        pack.genomes.len() == 1 && pack.errors[0].to_string().starts_with("a.flame, line 3: "),
        "{pack:?}"
    );
}

#[test]
fn archives_and_nesting_have_limits() {
    let error = |bytes: &[u8]| parse_flames(bytes).unwrap_err().to_string();
    let nested = (0..5).fold(FLAME.as_bytes().to_vec(), |bytes, _| gzip(&bytes));
    assert!(error(&nested).contains("nest over 4 deep"));
    assert!(error(&gzip(&[b' '; 1 << 20]).repeat(257)).contains("over 256 MiB"));
    for tag in ["a", "wrapper"] {
        let deep = [format!("<{tag}>").repeat(200_000), FLAME.into(), format!("</{tag}>").repeat(200_000)];
        assert!(error(deep.concat().as_bytes()).contains("nest over 1000"));
    }
}

#[test]
fn what_is_no_flame_is_named_without_noise() {
    let noise = Vec::from_iter((0..3000u32).map(|index| (index.wrapping_mul(2_654_435_761) >> 13) as u8));
    for (bytes, cause) in [
        ([b"Flame(", &noise[..]].concat(), "there is no flame in it"),
        (zip(&[("a.flame", FLAME.as_bytes())])[..200].to_vec(), "the zip is damaged or cut off"),
        (
            b"Set {\nfractal:\n title=\"a\"\nformula:\n entry=\"Mandelbrot\"\n}".into(),
            "Ultra Fractal's format",
        ),
        (b"fern (3D) {\n 0 0 0 0 .18 0 0 0 0 0 0 0 .01\n}".into(), "Fractint's format, has three dimensions"),
        (b"a {\npixels_per_unit 3\nxform 0 density 1\ncoefs 1 0".into(), "Apophysis's format, is cut off"),
    ] {
        let error = parse_flames(&bytes).unwrap_err().to_string();
        assert!(error.contains(cause) && error.is_ascii(), "{error}");
    }
    let error = parse_palettes(std::path::Path::new("a.map"), &noise, &mut Vec::new()).unwrap_err();
    assert!(error.to_string().starts_with("a.map: it is neither a palette file"), "{error}");
}

#[test]
fn long_names_and_padding_hide_no_member() {
    let name = format!("{}/{}.flame", "folder".repeat(30), "name".repeat(40));
    let archive = tar(&name, FLAME.as_bytes());
    assert_is_the_flame(&archive);
    assert_is_the_flame([gzip(&archive), vec![0; 5000]].concat());
    assert_is_the_flame([gzip(&archive[..700]), gzip(&archive[700..]), vec![0; 3]].concat());
    assert!(parse_flames(&archive[..1700]).unwrap_err().to_string().contains("damaged or cut off"));
    assert!(parse_flames(&[gzip(&archive), b"more".to_vec()].concat()).is_err());
}

#[test]
fn a_negative_probability_is_taken_from_the_next_maps() {
    let rows = [-0.25, 0.5, 0.75].map(|chance| format!("0.5 0 0 0.5 0 0 {chance}\n")).concat();
    let genome = parse_flames(format!("sail {{\n{rows}}}").as_bytes()).unwrap().genomes.remove(0);
    assert_eq!(Vec::from_iter(genome.xforms.iter().map(|xform| xform.weight)), [0.0, 0.25, 0.75]);
}
