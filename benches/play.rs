//! Runs `flamebreed play` in a pseudo-terminal that reads as fast as it can, on the built-in founders.
//!
//! `cargo bench --bench play` gives each protocol's rate at 640x360, and checks the CPU limit.
//! `cargo bench --bench play -- memory` compares the memory after 1 minute and after 10.

mod pty;

use std::process::Command;
use std::time::{Duration, Instant};

use anyhow::Result;
use portable_pty::PtySize;
use pty::{PROGRAM, Terminal};

/// A body of 80x18 cells of 8x20 pixels is 640x360.
const WINDOW: PtySize = PtySize { rows: 21, cols: 80, pixel_width: 640, pixel_height: 420 };
const WARM_UP: Duration = Duration::from_secs(4);

struct Player {
    terminal: Terminal,
    screen: vt100::Parser,
    _folder: tempfile::TempDir,
}

#[derive(Default)]
struct Delivered {
    /// Seconds from each frame to the next.
    gaps: Vec<f64>,
    qualities: Vec<f64>,
    bytes: usize,
}

impl Player {
    /// With a population that has favourites, so that it breeds too.
    fn start(arguments: &str) -> Result<Self> {
        let folder = tempfile::tempdir()?;
        let next = |flags: &[String]| {
            Command::new(PROGRAM)
                .args(["next", "--seed", "1", "--dir"])
                .arg(folder.path())
                .args(flags)
                .output()
        };
        let listed = String::from_utf8(next(&[])?.stdout)?;
        let ids = listed.lines().skip(1).filter_map(|line| line.split_whitespace().next());
        next(&ids.map(|id| format!("--rate={id}=4")).collect::<Vec<_>>())?;

        Ok(Self {
            terminal: Terminal::start(&format!("play --seed 1 {arguments}"), folder.path(), WINDOW)?,
            screen: vt100::Parser::new(WINDOW.rows.try_into()?, WINDOW.cols.try_into()?, 0),
            _folder: folder,
        })
    }

    fn watch(&mut self, time: Duration) -> Result<Delivered> {
        let start = Instant::now();
        let mut delivered = Delivered::default();
        while start.elapsed() < time {
            let last = Instant::now();
            let frame = self.terminal.frame()?;
            self.screen.process(&frame);
            delivered.bytes += frame.len();
            delivered.gaps.push(last.elapsed().as_secs_f64());
            let title = self.screen.screen().rows(0, WINDOW.cols).next().unwrap_or_default();
            let quality = title.split("quality ").nth(1).and_then(|rest| rest.split(' ').next());
            delivered.qualities.extend(quality.and_then(|text| text.parse::<f64>().ok()));
        }
        Ok(delivered)
    }
}

fn quantile(values: &mut [f64], share: f64) -> f64 {
    values.sort_by(f64::total_cmp);
    values.get((values.len() as f64 * share) as usize).copied().unwrap_or(f64::NAN)
}

fn rates() -> Result<()> {
    const SECONDS: f64 = 30.0;
    let cores = std::thread::available_parallelism()?.get() as f64;
    println!("{:40} frames/s  median quality  99th gap ms  MB/s  CPU %", "play");
    let protocols = ["kitty", "iterm", "sixel", "blocks", "blocks256"]
        .map(|name| format!("--size 640x360 --graphics {name}"));
    let fitted = ["--graphics kitty", "--graphics sixel", "--graphics blocks", "--graphics kitty --cpu 25"];
    for arguments in protocols.iter().map(String::as_str).chain(fitted) {
        let mut player = Player::start(arguments)?;
        player.watch(WARM_UP)?;
        let before = player.terminal.usage()?[1];
        let mut delivered = player.watch(Duration::from_secs_f64(SECONDS))?;
        println!(
            "{arguments:40} {:8.1} {:15.0} {:12.0} {:5.1} {:6.0}",
            delivered.gaps.len() as f64 / SECONDS,
            quantile(&mut delivered.qualities, 0.5),
            1000.0 * quantile(&mut delivered.gaps, 0.99),
            delivered.bytes as f64 / 1e6 / SECONDS,
            100.0 * (player.terminal.usage()?[1] - before) / SECONDS / cores,
        );
    }
    Ok(())
}

fn memory() -> Result<()> {
    let mut player = Player::start("--size 640x360 --graphics kitty")?;
    let mut means = Vec::new();
    for minute in 1..=10 {
        // The queue's size swings from flame to flame, so one reading would say little.
        let mut sum = 0.0;
        for _ in 0..12 {
            player.watch(Duration::from_secs(5))?;
            sum += player.terminal.usage()?[0];
        }
        means.push(sum / 12.0);
        println!("minute {minute:2}: {:.1} MiB", sum / 12.0);
    }
    println!("the tenth minute takes {:.2} times the memory of the first", means[9] / means[0]);
    Ok(())
}

fn main() -> Result<()> {
    if std::env::args().any(|argument| argument == "memory") { memory() } else { rates() }
}
