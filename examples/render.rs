//! Renders the first flame of a file: `cargo run --release --example render -- FILE OUT.png`.

use std::error::Error;

use flamebreed::RenderOptions;

fn main() -> Result<(), Box<dyn Error>> {
    let arguments: Vec<_> = std::env::args_os().skip(1).collect();
    let [file, out] = arguments.as_slice() else {
        return Err("give a flame file and a picture to write".into());
    };

    let opened = flamebreed::open(file)?;
    opened.warnings.iter().for_each(|warning| eprintln!("warning: {warning}"));
    opened.errors.iter().for_each(|error| eprintln!("error: {error}"));
    let flame = opened.flames.into_iter().next().ok_or("no flame in the file is intact")?;

    let flame = flame.with_size(1280, 720).with_quality(500.0);
    flamebreed::render(&flame, &RenderOptions::seeded(1))?.save(out, &flame)?;
    Ok(())
}
