//! The time from a key in the editor to the end of a new picture, beside that of one thumbnail.
//!
//! `cargo bench --bench editor`

mod pty;

use std::time::Instant;

use anyhow::Result;
use flamebreed::{RenderOptions, render};
use portable_pty::PtySize;

const FLAMES: [&str; 4] = ["nautilus", "rose-window", "bracken", "glass-world"];
const WINDOW: PtySize = PtySize { rows: 45, cols: 160, pixel_width: 1600, pixel_height: 900 };

/// The median of several runs, in seconds. The first few may still see the start-up's frames.
fn median(mut work: impl FnMut() -> Result<()>) -> Result<f64> {
    let mut times = Vec::new();
    for _ in 0..21 {
        let start = Instant::now();
        work()?;
        times.push(start.elapsed());
    }
    times.sort();
    Ok(times[times.len() / 2].as_secs_f64())
}

/// Waits for a frame that holds a picture. One of text alone is far shorter.
fn picture(terminal: &mut pty::Terminal) -> Result<()> {
    while terminal.frame()?.len() < 8000 {}
    Ok(())
}

fn main() -> Result<()> {
    println!("From a key to a picture, in thumbnails of 320x240 at quality 10");
    for name in FLAMES {
        let path = format!("population/{name}.ron");
        let thumbnail = flamebreed::open(&path)?.flames.remove(0).with_size(320, 240).with_quality(10.0);
        let yardstick = median(|| Ok(render(&thumbnail, &RenderOptions::seeded(0)).map(drop)?))?;
        print!("{name:<12} thumbnail {:.1} ms", 1e3 * yardstick);
        for protocol in ["kitty", "iterm", "sixel", "blocks"] {
            let folder = tempfile::tempdir()?;
            let arguments = format!("edit {path} --graphics {protocol}");
            let mut terminal = pty::Terminal::start(&arguments, folder.path(), WINDOW)?;
            picture(&mut terminal)?;
            terminal.keyboard.write_all(b"\t")?;
            let time = median(|| {
                terminal.keyboard.write_all(b".")?;
                picture(&mut terminal)
            })?;
            print!("  {protocol} {:.2}", time / yardstick);
        }
        println!();
    }
    Ok(())
}
