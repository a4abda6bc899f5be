//! Remakes `src/evolve/atlas.tsv.gz`. docs/words.md has the method.
//!
//! `cargo run --release --example make-atlas FILE` takes the flames that `tools/eye/choose.py` writes, and their
//! teacher's meanings from the `.txt` beside them.

use std::io::Write;
use std::path::{Path, PathBuf};

use anyhow::Context;
use engine::format::read_flames;
use engine::genome::Genome;
use flamebreed_breed::evolve::atlas;
use flamebreed_breed::judge::{self, Meaning, Thresholds};
use flate2::Compression;
use flate2::write::GzEncoder;
use rayon::prelude::*;

fn main() -> anyhow::Result<()> {
    let file = PathBuf::from(std::env::args().nth(1).context("use: make-atlas FILE")?);
    let meanings = std::fs::read_to_string(file.with_extension("txt"))?;
    let genomes = read_flames(&file)?.genomes;
    anyhow::ensure!(genomes.len() == meanings.lines().count(), "there is not one meaning for each flame");
    let mut flames: Vec<_> = genomes.into_iter().zip(meanings.lines()).collect();
    // Relatives side by side compress better.
    flames.sort_by(|a, b| a.0.lineage.family.cmp(&b.0.lineage.family));
    let line = |(mut genome, meaning): (Genome, &str)| {
        genome.lineage.parents.clear();
        let mut traits = judge::assess_closely(&genome, &Thresholds::default(), 0).verdict().ok()?;
        traits.meaning = Some(Meaning(meaning.to_owned().try_into().ok()?));
        atlas::line(&genome, &traits)
    };
    let lines: Vec<String> = flames.into_par_iter().with_max_len(8).filter_map(line).collect();
    let mut packed = GzEncoder::new(Vec::new(), Compression::best());
    packed.write_all(lines.concat().as_bytes())?;
    std::fs::write(Path::new(env!("CARGO_MANIFEST_DIR")).join("src/evolve/atlas.tsv.gz"), packed.finish()?)?;
    println!("{} flames", lines.len());
    Ok(())
}
