//! Ordinary files: each form in `tests/fixtures/forms/INDEX.tsv` gives the picture of its clean twin.

use std::fs::{self, File};
use std::path::{Path, PathBuf};

use crate::home::Home;

/// The kinds that get their error. Every other must give its picture.
const REFUSED: [&str; 4] =
    ["fractint-row-after-remark", "gradient-as-flame", "json-other-program", "pal-first-row-damaged"];

fn folder() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/fixtures/forms")
}

/// The file of this kind, or its twin.
fn form(kind: &str, is_clean: bool) -> PathBuf {
    let mut paths = fs::read_dir(folder()).unwrap().map(|entry| entry.unwrap().path());
    let is_it = |name: &str| name.starts_with(&format!("{kind}.a.")) && name.contains(".clean.") == is_clean;
    paths.find(|path| is_it(&path.file_name().unwrap().to_string_lossy())).unwrap()
}

/// The pixels of every picture that the file gives, and what was said of it.
fn rendered(kind: &str, is_clean: bool) -> Result<(Vec<u8>, String), String> {
    let (home, file) = (Home::new(), form(kind, is_clean));
    let mut command = home.command("render --seed 1 --quality 20 -o out");
    match kind {
        _ if kind.starts_with("pal-") => command.arg(folder().join("base.flame")).arg("--palette").arg(file),
        "stdin-dash" if !is_clean => command.arg("-").stdin(File::open(file).unwrap()),
        _ if kind.starts_with("fractint-") => command.arg(file).args(["--size", "96x72"]),
        _ => command.arg(file),
    };
    let output = command.output().unwrap();
    let said = String::from_utf8(output.stderr).unwrap();
    let pixels = |path: &str| image::open(home.path(path)).unwrap().into_rgb8().into_raw();
    let pixels = String::from_utf8(output.stdout).unwrap().lines().flat_map(pixels).collect();
    if output.status.success() { Ok((pixels, said)) } else { Err(said) }
}

fn check(kind: &str, right_result: &str) -> Result<(), String> {
    let (pixels, said) = match rendered(kind, false) {
        Err(said) if REFUSED.contains(&kind) => {
            let words = right_result.split_once("an error that says: ");
            return words.is_some_and(|(_, words)| said.contains(words)).then_some(()).ok_or(said);
        }
        rendered => rendered?,
    };
    let (twin, twin_said) = rendered(kind, true)?;
    let unsaid = right_result.split_once("no message that says: ").map(|(_, words)| words);
    if unsaid.is_some_and(|words| said.contains(words)) {
        return Err(said);
    }
    let lit = pixels.iter().filter(|&&level| level > 20).count();
    let difference = pixels.iter().zip(&twin).map(|(a, b)| a.abs_diff(*b)).max().unwrap_or(u8::MAX);
    let is_right = match right_result.split_once("a warning that says: ") {
        Some((_, words)) => said.contains(words),
        None if right_result.starts_with("a framed flame") => {
            lit * 50 > pixels.len() && (said.is_empty() || unsaid.is_some())
        }
        // A gradient's colours may be rounded differently.
        None => pixels.len() == twin.len() && difference <= 3 && said.is_empty() == twin_said.is_empty(),
    };
    is_right.then_some(()).ok_or_else(|| format!("differs by {difference}, with {lit} lit: {said}"))
}

#[test]
fn every_form_gives_its_right_result() {
    let index = fs::read_to_string(folder().join("INDEX.tsv")).unwrap();
    let rows = Vec::from_iter(index.lines().skip(1).map(|row| Vec::from_iter(row.split('\t'))));
    let faults = rows.iter().filter_map(|row| Some(format!("{}: {}", row[0], check(row[0], row[2]).err()?)));
    assert_eq!((rows.len(), Vec::from_iter(faults)), (60, vec![]));
}

#[test]
fn a_dash_is_standard_input_and_output() {
    let (home, flame) = (Home::new(), folder().join("base.flame"));
    let piped = |arguments: &str, input: &Path| {
        let output = home.command(arguments).stdin(File::open(input).unwrap()).output().unwrap();
        assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
        String::from_utf8(output.stdout).unwrap()
    };
    let ron = piped("convert - -o -", &flame);
    home.write("a.flam3", piped("convert - -o - --format flam3", &flame));
    assert!(ron.contains("Flame(") && home.read("a.flam3").contains("<xform"));
    assert_eq!(home.run("convert a.flam3 -o -"), ron);
    assert!(piped("palettes -", &form("pal-hex-row", false)).contains("14286e"));
    home.fails("render a.flam3 -o -", 2, "only genomes can go to standard output");
    home.fails("animate --loop a.flam3 -o -", 2, "a film is .gif");
    assert!(!home.path("-").exists());
}

#[test]
fn a_misspelt_setting_is_refused_by_strict() {
    let home = Home::new();
    home.write("a.flame", fs::read(form("misspelt-setting", false)).unwrap());
    home.fails("convert a.flame -o a.ron --strict", 1, "did you mean `center`?");
}
