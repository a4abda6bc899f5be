//! Whether screening and taste get a user to what they like sooner, how long Enter takes, and what
//! a hundred generations do to a grid.
//!
//! `cargo bench --bench breeding -- [enter | long [PICTURE] | raters [SEEDS]]`; with no argument, all.

mod session;

use std::process::Command;
use std::time::Instant;

use image::RgbImage;

use self::session::Session;

/// A hidden preference. It sees only pixels, and shares no code with the traits that taste uses.
type Rater = fn(&RgbImage) -> f64;

const RATERS: [(&str, Rater); 4] = [
    ("teal lace", |picture| tinted(picture, [0.0, 0.7, 0.7]) * edges(picture)),
    ("red mirrors", |picture| tinted(picture, [0.95, 0.2, 0.2]) * mirrored(picture).powi(4)),
    ("gold on black", |picture| tinted(picture, [0.78, 0.6, 0.1]).sqrt() * isolated(picture)),
    ("blue and orange", |picture| {
        (tinted(picture, [0.1, 0.3, 0.95]) * tinted(picture, [0.88, 0.47, 0.05])).sqrt()
    }),
];
/// Raters of other kinds, by which nothing in the breeder was tuned.
const HELD_OUT: [(&str, Rater); 3] = [
    ("violet haloes", |picture| tinted(picture, [0.55, 0.2, 0.8]) * hollow(picture)),
    ("white filigree", |picture| tinted(picture, [0.58; 3]).sqrt() * edges(picture)),
    ("green pinwheels", |picture| tinted(picture, [0.3, 0.9, 0.3]).sqrt() * pinwheel(picture)),
];
const SMALL: [u32; 2] = [128, 96];
/// A run that has not arrived by then counts as this many generations.
const MAX_GENERATIONS: usize = 30;

fn light(picture: &RgbImage, x: u32, y: u32) -> f64 {
    picture.get_pixel(x, y).0.iter().map(|&value| f64::from(value)).sum::<f64>() / 765.0
}

fn mean(picture: &RgbImage, value: impl Fn(u32, u32) -> f64) -> f64 {
    picture.enumerate_pixels().map(|(x, y, _)| value(x, y)).sum::<f64>()
        / f64::from(picture.width() * picture.height())
}

/// How much light there is of nearly this colour.
fn tinted(picture: &RgbImage, colour: [f64; 3]) -> f64 {
    mean(picture, |x, y| {
        let pixel = picture.get_pixel(x, y).0.map(|value| f64::from(value) / 255.0);
        let dot = |a: [f64; 3], b: [f64; 3]| a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
        let length = dot(pixel, pixel).sqrt();
        length * (dot(pixel, colour) / (length * dot(colour, colour).sqrt() + 1e-9)).powi(12)
    })
}

fn edges(picture: &RgbImage) -> f64 {
    mean(picture, |x, y| (light(picture, x, y) - light(picture, x.saturating_sub(2), y)).abs())
}

fn mirrored(picture: &RgbImage) -> f64 {
    let difference =
        mean(picture, |x, y| (light(picture, x, y) - light(picture, picture.width() - 1 - x, y)).abs());
    1.0 - difference / (2.0 * mean(picture, |x, y| light(picture, x, y)) + 1e-9)
}

/// Light in the middle, and none towards the edges.
fn isolated(picture: &RgbImage) -> f64 {
    let [width, height] = SMALL.map(f64::from);
    let inside = |x, y| (f64::from(x) - width / 2.0).hypot(f64::from(y) - height / 2.0) < 0.45 * height;
    mean(picture, |x, y| light(picture, x, y) * if inside(x, y) { 1.0 } else { -1.0 }).max(0.0)
}

/// The share of the light that lies in a ring about a dark middle.
fn hollow(picture: &RgbImage) -> f64 {
    let [width, height] = SMALL.map(f64::from);
    let radius = |x, y| (f64::from(x) - width / 2.0).hypot(f64::from(y) - height / 2.0) / height;
    let ring = mean(picture, |x, y| light(picture, x, y) * f64::from((0.25..0.5).contains(&radius(x, y))));
    ring / (mean(picture, |x, y| light(picture, x, y)) + 1e-9)
}

/// How much better a half turn leaves the picture in place than a mirror does.
fn pinwheel(picture: &RgbImage) -> f64 {
    let (right, bottom) = (picture.width() - 1, picture.height() - 1);
    let kept = |x, y, other_y| light(picture, x, y).min(light(picture, right - x, other_y));
    mean(picture, |x, y| kept(x, y, bottom - y) - 0.5 * kept(x, y, y)).max(0.0)
}

/// Stars by rank: the best three breed, and the worst three are marked down.
fn stars(scores: &[f64]) -> Vec<u8> {
    let rank = |score: &f64| scores.iter().filter(|other| *other > score).count();
    scores.iter().map(|score| [5, 4, 3, 0, 0, 0, 0, 0, 0, 1, 1, 1][rank(score)]).collect()
}

fn generations_to_reach(target: f64, rater: Rater, mut session: Session) -> usize {
    let mut ratings = Vec::new();
    let arrived = (1..MAX_GENERATIONS).find(|_| {
        let scores: Vec<f64> = session.enter(&ratings, SMALL).iter().map(rater).collect();
        ratings = stars(&scores);
        scores.iter().any(|&score| score >= target)
    });
    arrived.unwrap_or(MAX_GENERATIONS)
}

fn raters(seeds: u64) {
    // The score to reach is one that luck alone would not: a fifth above the best of 300 founders.
    let mut session = Session::new(false, u64::from(u32::MAX));
    let founders: Vec<RgbImage> = (0..25).flat_map(|_| session.enter(&[], SMALL)).collect();
    println!("Mean generations to reach the score, over {seeds} seeds, {MAX_GENERATIONS} at most");
    println!("{:16} {:>9} {:>11} {:>6}", "rater", "screened", "unscreened", "ratio");
    let report = |name: &str, [on, off]: [f64; 2]| println!("{name:16} {on:9.1} {off:11.1} {:6.2}", on / off);
    for (title, group) in [("these four", RATERS.as_slice()), ("these, held out", &HELD_OUT)] {
        let mut overall = [0.0; 2];
        for &(name, rater) in group {
            let target = 1.2 * founders.iter().map(rater).fold(0.0, f64::max);
            let means = [true, false].map(|screened| {
                let runs =
                    (0..seeds).map(|seed| generations_to_reach(target, rater, Session::new(screened, seed)));
                runs.sum::<usize>() as f64 / seeds as f64
            });
            report(name, means);
            overall = [0, 1].map(|index| overall[index] + means[index] / group.len() as f64);
        }
        report(title, overall);
    }
}

/// Seconds for flam3 to mutate the flame twelve times and draw the children.
fn flam3_seconds(xml: &str, seed: u64) -> std::io::Result<f64> {
    let folder = tempfile::tempdir()?;
    std::fs::write(folder.path().join("parent.flam3"), xml)?;
    let run = |program: &str, settings: &[(&str, &str)]| {
        let mut command = Command::new(program);
        command.current_dir(folder.path()).envs(settings.iter().copied());
        let output = command.env("seed", seed.to_string()).env("isaac_seed", seed.to_string()).output()?;
        if output.status.success() {
            Ok(output.stdout)
        } else {
            let said = String::from_utf8_lossy(&output.stderr);
            Err(std::io::Error::other(format!(
                "{program}: {}: {}",
                output.status,
                said.lines().last().unwrap_or("")
            )))
        }
    };
    let start = Instant::now();
    let children = run("flam3-genome", &[("mutate", "parent.flam3"), ("repeat", "12")])?;
    std::fs::write(folder.path().join("children.flam3"), children)?;
    run("flam3-render", &[("in", "children.flam3")])?;
    Ok(start.elapsed().as_secs_f64())
}

fn enter() {
    const THUMBNAIL: [u32; 2] = [320, 240];
    const RUNS: u64 = 5;
    let (mut ours, mut theirs) = (0.0, Vec::new());
    for seed in 0..RUNS {
        let mut session = Session::new(true, seed);
        session.enter(&[], THUMBNAIL);
        let xml = session.xml(THUMBNAIL);
        let start = Instant::now();
        let thumbnails = session.enter(&[5, 4, 3, 0, 0, 0, 0, 0, 0, 1, 1, 1], THUMBNAIL);
        ours += start.elapsed().as_secs_f64() / RUNS as f64;
        assert_eq!(thumbnails.len(), 12);
        match flam3_seconds(&xml, seed) {
            Ok(seconds) => theirs.push(seconds),
            Err(error) => println!("flam3 is left out of run {seed}: {error}"),
        }
    }
    println!("Enter to 12 screened thumbnails, 320x240 at quality 10, mean of {RUNS}: {ours:.3} s");
    if !theirs.is_empty() {
        let (runs, mean) = (theirs.len(), theirs.iter().sum::<f64>() / theirs.len() as f64);
        println!(
            "flam3-genome and flam3-render, mean of {runs}: {mean:.2} s, {:.1} times as long",
            mean / ours
        );
    }
}

/// A hundred generations under one unchanging preference, which is what drives a grid to converge.
fn long(picture: Option<&String>) {
    const SHOWN: [u32; 6] = [1, 5, 10, 25, 50, 100];
    let (mut session, mut ratings) = (Session::new(true, 1), Vec::new());
    let mut sheet = RgbImage::new(12 * SMALL[0], SHOWN.len() as u32 * SMALL[1]);
    println!(
        "{:>10} {:>7} {:>9} {:>13} {:>14}",
        "generation", "xforms", "RON bytes", "mean distance", "least distance"
    );
    for generation in 1..=100 {
        let thumbnails = session.enter(&ratings, SMALL);
        ratings = stars(&thumbnails.iter().map(edges).collect::<Vec<_>>());
        if let Some(row) = SHOWN.iter().position(|&shown| shown == generation) {
            let [xforms, bytes, mean, min] = session.health();
            println!("{generation:10} {xforms:7.1} {bytes:9.0} {mean:13.2} {min:14.2}");
            for (column, thumbnail) in (0..).zip(&thumbnails) {
                image::imageops::replace(
                    &mut sheet,
                    thumbnail,
                    column * i64::from(SMALL[0]),
                    row as i64 * i64::from(SMALL[1]),
                );
            }
        }
    }
    if let Some(path) = picture {
        sheet.save(path).expect("the picture can be written");
    }
}

fn main() {
    let arguments: Vec<String> =
        std::env::args().skip(1).filter(|argument| !argument.starts_with('-')).collect();
    let wanted = |part: &str| arguments.first().is_none_or(|first| first == part);
    if wanted("enter") {
        enter();
    }
    if wanted("long") {
        long(arguments.get(1));
    }
    if wanted("raters") {
        raters(arguments.get(1).and_then(|seeds| seeds.parse().ok()).unwrap_or(20));
    }
}
