//! A seeded mutation fuzzer for the readers, over the files in `tests/fixtures/forms`.
//!
//! A few thousand cases run with the other tests. For a long run, under a cap on memory:
//!
//! ```sh
//! (ulimit -v 2000000; FUZZ_SECONDS=600 FUZZ_SEED=1 cargo test --release --lib fuzz -- --ignored --nocapture)
//! ```

use std::panic::catch_unwind;
use std::path::Path;
use std::sync::mpsc::{RecvTimeoutError, channel};
use std::time::{Duration, Instant};

use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64;

use super::forms_tests::{gzip, tar, zip};
use super::{disk, parse_flames, parse_palettes, to_xml};

/// A case that takes longer has hung, even on a busy machine.
const MAX_CASE_TIME: Duration = Duration::from_secs(120);
const MAX_CASE_BYTES: usize = 1 << 20;

/// What the readers treat specially, separated by `|`.
const TOKENS: &str = "<|>|/>|\"|'|=|(|)|[|]|{|}|,|;|:|#|/|\\|\n| |\t|\r|\0|é|\u{a0}|\u{200b}|“|”|’|−|&lt;|&amp;|&#0;|\
    &nbsp;|<br>|<p>|</b>|<!--|-->|<![CDATA[|\n> |=3D|=\n|{\\rtf1|\\u-1?|\\uc99 |\\'|\\*|<flame a=|</flame>|<xform |\
    Flame(a:|\n)\n|\"xforms\"|//|/*|fractal: formula:|gradient:|p_xf9_|pixels_per_unit coefs|palette:|xform|COLOR_MODEL HSV|\
    GIMP Palette|r,g,b|rgb(|0|1|-1|255|256|0,5|.0|nan|inf|1e38|-1e38|1e308|1e-320|99999999999|ffffff";

struct Target {
    name: &'static str,
    is_sample: fn(&str) -> bool,
    extension: &'static str,
    /// Panics if the reader's answer is unsound, and says whether it read anything.
    run: fn(&[u8]) -> bool,
}

const FLAMES: Target = Target {
    name: "flames",
    is_sample: |name| !name.starts_with("pal-") && !name.contains(".clean."),
    extension: "flame",
    run: |bytes| {
        let Ok(flames) = parse_flames(bytes).map_err(assert_printable) else { return false };
        flames.errors.iter().for_each(assert_printable);
        flames.warnings.iter().for_each(assert_printable);
        assert!(flames.unframed.iter().all(|&index| index < flames.genomes.len()));
        for genome in flames.genomes.chunks(1).take(3) {
            genome[0].check().unwrap();
            assert_eq!(super::Flames::parse(to_xml(genome).as_bytes()).errors, []);
        }
        !flames.genomes.is_empty()
    },
};

const PALETTES: Target = Target {
    name: "palettes",
    is_sample: |name| name.starts_with("pal-") && !name.ends_with(".clean.map"),
    extension: "map",
    run: |bytes| {
        let mut warnings = Vec::new();
        let palettes = parse_palettes(Path::new("a"), bytes, &mut warnings).map_err(assert_printable);
        warnings.iter().for_each(assert_printable);
        for palette in palettes.iter().flatten().take(20) {
            assert!(palette.table().as_flattened().iter().all(|channel| (0.0..=255.0).contains(channel)));
        }
        palettes.is_ok()
    },
};

fn assert_printable(message: impl ToString) {
    let message = message.to_string();
    assert!(!message.contains(|c: char| c.is_control() || c == char::REPLACEMENT_CHARACTER), "{message:?}");
}

fn samples(target: &Target) -> Vec<Vec<u8>> {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../tests/fixtures/forms");
    let mut paths = Vec::from_iter(std::fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()));
    paths.retain(|path| path.is_file() && (target.is_sample)(&path.file_name().unwrap().to_string_lossy()));
    paths.sort();
    let mut samples = Vec::from_iter(paths.iter().map(|path| std::fs::read(path).unwrap()));
    // The same pictures in the other formats that a palette can come in.
    for path in paths.iter().filter(|path| disk::extension(path) == "bmp") {
        for format in [image::ImageFormat::WebP, image::ImageFormat::Gif, image::ImageFormat::Jpeg] {
            let mut bytes = std::io::Cursor::new(Vec::new());
            image::open(path).unwrap().write_to(&mut bytes, format).unwrap();
            samples.push(bytes.into_inner());
        }
    }
    samples
}

fn mutate(bytes: &mut Vec<u8>, samples: &[Vec<u8>], rng: &mut Pcg64) {
    // Most of a flame is its palette, and what matters comes first.
    let reach = if rng.random() { bytes.len().min(600) } else { bytes.len() };
    let start = rng.random_range(0..=reach);
    let end = bytes.len().min(start + [0, 1, 1, 4, 40].choose(rng).unwrap());
    let token = Vec::from_iter(TOKENS.split('|')).choose(rng).unwrap().as_bytes();
    let other = samples.choose(rng).unwrap();
    let new = match rng.random_range(0..16) {
        0 => return bytes.truncate(start),
        1 => return bytes.extend(other),
        2 => other[rng.random_range(0..other.len())..].iter().take(200).copied().collect(),
        3 => bytes[start..end].repeat(1 << rng.random_range(1..14)),
        4 => token.repeat(1 << rng.random_range(1..16)),
        5..=7 => (start..end).map(|_| rng.random::<u8>()).collect(),
        8 => Vec::new(),
        _ => token.to_vec(),
    };
    bytes.splice(start..end, new);
    bytes.truncate(MAX_CASE_BYTES);
}

/// Archives are made after some mutations and before others, since a checksum stops most that come after.
fn case(target: &Target, samples: &[Vec<u8>], seed: u64, number: u64) -> Vec<u8> {
    let rng = &mut Pcg64::seed_from_u64(seed << 40 ^ number);
    let (mut bytes, name) = (samples.choose(rng).unwrap().clone(), format!("a.{}", target.extension));
    loop {
        match rng.random_range(0..40) {
            0 => bytes = gzip(&bytes),
            1 => bytes = zip(&[(&name, &bytes), ("b.txt", samples.choose(rng).unwrap())]),
            2 => bytes = tar(&name, &bytes),
            _ => mutate(&mut bytes, samples, rng),
        }
        if rng.random_bool(0.4) {
            return bytes;
        }
    }
}

/// Runs cases until `is_done`, and saves the first that panics or hangs.
fn fuzz(target: &'static Target, seed: u64, is_done: impl Fn(u64) -> bool + Send + 'static) {
    let (begin, begun) = channel();
    let worker = std::thread::spawn(move || {
        let (samples, mut read, mut slowest) = (samples(target), 0, (Duration::ZERO, 0));
        let cases = (0..).take_while(|&number| !is_done(number)).map(|number| {
            let (bytes, start) = (case(target, &samples, seed, number), Instant::now());
            begin.send(number).unwrap();
            read += u64::from(catch_unwind(|| (target.run)(&bytes)).ok()?);
            slowest = slowest.max((start.elapsed(), number));
            Some(1)
        });
        let cases: u64 = cases.sum::<Option<_>>()?;
        Some(format!(
            "{cases} cases, of which {read} were read; the slowest, {}, took {:?}",
            slowest.1, slowest.0
        ))
    });
    let mut number = 0;
    let summary = loop {
        match begun.recv_timeout(MAX_CASE_TIME) {
            Ok(next) => number = next,
            Err(RecvTimeoutError::Timeout) => break None,
            Err(RecvTimeoutError::Disconnected) => break worker.join().unwrap(),
        }
    };
    let Some(summary) = summary else {
        let path = std::env::temp_dir().join(format!("fuzz-{}-{seed}-{number}", target.name));
        std::fs::write(&path, case(target, &samples(target), seed, number)).unwrap();
        panic!("{} panics or hangs", path.display());
    };
    println!("{}, seed {seed}: {summary}", target.name);
}

fn fuzz_for_long(target: &'static Target) {
    let setting = |name, usual| std::env::var(name).map_or(usual, |value| value.parse().unwrap());
    let end = Instant::now() + Duration::from_secs(setting("FUZZ_SECONDS", 600));
    fuzz(target, setting("FUZZ_SEED", 1), move |_| Instant::now() >= end);
}

#[test]
fn the_first_cases_are_read_soundly() {
    [&FLAMES, &PALETTES].into_iter().for_each(|target| fuzz(target, 0, |number| number >= 1000));
}

#[test]
#[ignore = "runs for FUZZ_SECONDS, ten minutes unless set"]
fn flame_files() {
    fuzz_for_long(&FLAMES);
}

#[test]
#[ignore = "runs for FUZZ_SECONDS, ten minutes unless set"]
fn palette_files() {
    fuzz_for_long(&PALETTES);
}
