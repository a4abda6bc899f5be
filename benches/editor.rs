//! The time from a key in the editor to a new picture, beside that of one thumbnail.
//!
//! `cargo bench --bench editor`

mod timing;

use std::path::Path;

use flamebreed::unstable::tui::{Editing, thumbnail};
use timing::best_of;

const FLAMES: [&str; 4] = ["nautilus", "rose-window", "bracken", "glass-world"];
const RUNS: usize = 15;

fn main() -> anyhow::Result<()> {
    println!("From a key to a picture ready to send, in thumbnails of 320x240 at quality 10");
    for name in FLAMES {
        let path = Path::new(env!("CARGO_MANIFEST_DIR")).join(format!("population/{name}.ron"));
        let flame = flamebreed::open(path)?.flames.remove(0);
        thumbnail(&flame)?;
        let yardstick = best_of(RUNS, || thumbnail(&flame));
        print!("{name:<12} thumbnail {:.1} ms", 1e3 * yardstick);
        for protocol in ["kitty", "iterm", "sixel", "blocks"] {
            let folder = tempfile::tempdir()?;
            let mut editor = Editing::new(folder.path(), &flame, protocol)?;
            editor.press('\t')?;
            print!("  {protocol} {:.2}", best_of(RUNS, || editor.press('.')) / yardstick);
        }
        println!();
    }
    Ok(())
}
