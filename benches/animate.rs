//! Times `flamebreed animate` beside `flam3-animate`, and with motion blur beside without.
//!
//! Both programs get the same keyframes and every core, and are timed as whole processes, from
//! reading the file to the last PNG. Exits 1 if a ratio misses its target.

use std::fs;
use std::path::Path;
use std::process::{Command, ExitCode, Stdio};
use std::time::Instant;

use anyhow::{Context, Result, ensure};
use engine::format::{flame_files, to_xml, xml_losses};

const KEYS: usize = 4;
const GAP: usize = 2;
const SIZE: [u32; 2] = [640, 360];
const QUALITY: f64 = 200.0;
/// flam3's default.
const MOMENTS: u32 = 1000;
const LEAST_SPEED_UP: f64 = 12.0;
const MAX_BLUR_COST: f64 = 1.3;

/// The seconds that a command takes in a new folder, where the keyframes are `keys.flam3`.
fn seconds(command: &mut Command, moments: u32) -> Result<f64> {
    let folder = tempfile::tempdir()?;
    fs::write(folder.path().join("keys.flam3"), keyframes(KEYS, GAP as f64, SIZE, QUALITY, moments)?)?;
    let start = Instant::now();
    let done = command.current_dir(&folder).stdin(Stdio::null()).output();
    let seconds = start.elapsed().as_secs_f64();
    let done = done.with_context(|| format!("cannot run {}", command.get_program().display()))?;
    ensure!(done.status.success(), "{}", String::from_utf8_lossy(&done.stderr));
    ensure!(folder.path().join(format!("{:05}.png", (KEYS - 1) * GAP - 1)).exists(), "a frame is missing");
    Ok(seconds)
}

fn ours(moments: u32) -> Result<f64> {
    seconds(
        Command::new(env!("CARGO_BIN_EXE_flamebreed")).args(["animate", "keys.flam3", "-o", "."]),
        moments,
    )
}

fn flam3(moments: u32) -> Result<f64> {
    seconds(Command::new("flam3-animate").envs([("in", "keys.flam3"), ("verbose", "0")]), moments)
}

fn main() -> Result<ExitCode> {
    let [width, height] = SIZE;
    println!("{} frames through {KEYS} founders, {width}x{height}, quality {QUALITY}", (KEYS - 1) * GAP);
    let (mut sharp, mut blurred) = (f64::INFINITY, f64::INFINITY);
    for _ in 0..3 {
        sharp = sharp.min(ours(1)?);
        blurred = blurred.min(ours(MOMENTS)?);
    }
    let mut met = blurred / sharp <= MAX_BLUR_COST;
    println!("motion blur costs {:.2} times no blur (target: at most {MAX_BLUR_COST})", blurred / sharp);
    for (name, moments, ours) in [("no blur", 1, sharp), ("blurred", MOMENTS, blurred)] {
        let theirs = flam3(moments)?;
        met &= theirs / ours >= LEAST_SPEED_UP;
        println!(
            "{name}: flamebreed {ours:.2} s, flam3-animate {theirs:.2} s: {:.1} times as fast (target: {LEAST_SPEED_UP})",
            theirs / ours
        );
    }
    Ok(if met { ExitCode::SUCCESS } else { ExitCode::FAILURE })
}

/// Founders spread over the whole list, as flam3 keyframes `gap` frames apart.
fn keyframes(
    count: usize,
    gap: f64,
    [width, height]: [u32; 2],
    quality: f64,
    subframes: u32,
) -> Result<String> {
    let mut plain = Vec::new();
    for path in flame_files(&Path::new(env!("CARGO_MANIFEST_DIR")).join("population"))? {
        plain.extend(flamebreed::open(path)?.flames);
    }
    plain.retain(|flame| xml_losses(flame).is_empty());
    let key = |index: usize| {
        let mut key =
            plain[index * plain.len() / count].clone().with_size(width, height).with_quality(quality);
        key.sampling.supersample = 1;
        key.animation.time = index as f64 * gap;
        key.animation.shutter.samples = subframes;
        key
    };
    Ok(to_xml(&(0..count).map(key).collect::<Vec<_>>()))
}
