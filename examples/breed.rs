//! Breeds five generations for a rater who likes blue, and saves the last as pictures that carry
//! their genomes: `cargo run --release --example breed -- FOLDER`.

use std::error::Error;
use std::path::PathBuf;

use flamebreed::{Genome, RenderError, RenderOptions, breed, render};

fn blueness(flame: &Genome) -> Result<i64, RenderError> {
    let thumbnail = render(&flame.clone().with_size(64, 48).with_quality(10.0), &RenderOptions::default())?;
    Ok(thumbnail.to_rgba8().chunks(4).map(|pixel| i64::from(pixel[2]) - i64::from(pixel[0])).sum())
}

fn main() -> Result<(), Box<dyn Error>> {
    let folder = PathBuf::from(std::env::args_os().nth(1).ok_or("give a folder to write to")?);
    let mut generation = breed(&[], 12, 0);
    for seed in 1..5 {
        generation.sort_by_cached_key(|flame| blueness(flame).ok());
        let ratings = [5, 4, 3].into_iter().chain(std::iter::repeat(1));
        let rated: Vec<_> = generation.into_iter().rev().zip(ratings).collect();
        generation = breed(&rated, 12, seed);
    }
    for flame in generation {
        let flame = flame.with_size(640, 480).with_quality(100.0);
        render(&flame, &RenderOptions::default())?.save(folder.join(flame.id() + ".png"), &flame)?;
    }
    Ok(())
}
