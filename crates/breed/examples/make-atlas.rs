//! Remakes `src/evolve/atlas.tsv.gz`. docs/words.md has the method.
//!
//! `cargo run --release --example make-atlas` measures the atlas's flames again, as a new eye needs. Given a file
//! of flames, such as `tools/eye/choose.py` writes, it makes the atlas of those.

use std::io::Write;
use std::path::Path;

use engine::format::read_flames;
use engine::genome::Genome;
use flamebreed_breed::evolve::atlas;
use flamebreed_breed::judge::{self, Thresholds};
use flate2::Compression;
use flate2::write::GzEncoder;
use rayon::prelude::*;

fn main() -> anyhow::Result<()> {
    let mut genomes: Vec<Genome> = match std::env::args().nth(1) {
        Some(file) => read_flames(file.as_ref())?.genomes,
        None => atlas::entries().iter().filter_map(atlas::Entry::genome).collect(),
    };
    // Relatives side by side compress better.
    genomes.sort_by(|a, b| a.lineage.family.cmp(&b.lineage.family));
    let line = |mut genome: Genome| {
        genome.lineage.parents.clear();
        atlas::line(&genome, &judge::assess_closely(&genome, &Thresholds::default(), 0).verdict().ok()?)
    };
    let lines: Vec<String> = genomes.into_par_iter().with_max_len(8).filter_map(line).collect();
    let mut packed = GzEncoder::new(Vec::new(), Compression::best());
    packed.write_all(lines.concat().as_bytes())?;
    std::fs::write(Path::new(env!("CARGO_MANIFEST_DIR")).join("src/evolve/atlas.tsv.gz"), packed.finish()?)?;
    println!("{} flames", lines.len());
    Ok(())
}
