//! Draws the eye's training examples into a folder. `tools/eye/train.py` runs it.
//!
//! `eye-corpus FOLDER WIDTH QUALITY FILE` draws a file's flames, and `eye-corpus FOLDER WIDTH QUALITY FIRST
//! COUNT` those bred from COUNT seeds.

mod corpus;

use std::fs::{self, File};
use std::io::{BufWriter, Write};
use std::path::Path;

use anyhow::bail;
use rayon::prelude::*;
use serde_json::json;

use self::corpus::Example;

/// Of more examples than this, neither the genomes nor the pairwise distances are written.
const MAX_LISTED: usize = 3000;

fn main() -> anyhow::Result<()> {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    let (folder, width, quality, genomes) = match &arguments[..] {
        [folder, width, quality, file] => {
            (folder, width, quality, engine::format::read_flames(file.as_ref())?.genomes)
        }
        [folder, width, quality, first, count] => {
            let (first, count): (u64, u64) = (first.parse()?, count.parse()?);
            (
                folder,
                width,
                quality,
                (first..first + count).into_par_iter().filter_map(corpus::flame).collect(),
            )
        }
        _ => bail!("use: eye-corpus FOLDER WIDTH QUALITY (FILE | FIRST COUNT)"),
    };
    let (folder, width, quality) = (Path::new(folder), width.parse::<u32>()?, quality.parse()?);
    let draw = |genome| Some((Example::of(&genome, [width, width * 3 / 4], quality)?, genome));
    let (examples, genomes): (Vec<_>, Vec<_>) =
        genomes.into_par_iter().with_max_len(8).filter_map(draw).unzip();

    fs::create_dir_all(folder)?;
    let create = |name| File::create(folder.join(name)).map(BufWriter::new);
    let (mut probes, mut clean, mut listed) = (create("probes.rgb")?, create("clean.rgb")?, Vec::new());
    for (example, genome) in examples.iter().zip(&genomes) {
        probes.write_all(&example.probe)?;
        clean.write_all(&example.clean)?;
        listed.push(json!({"id": genome.id(), "family": example.family, "interest": example.interest()}));
    }
    probes.flush()?;
    clean.flush()?;
    if examples.len() <= MAX_LISTED {
        fs::write(folder.join("flames.ron"), engine::format::to_ron_list(&genomes))?;
        let pairs = examples.iter().flat_map(|a| examples.iter().map(move |b| a.distance(b) as f32));
        fs::write(folder.join("distances.f32"), Vec::from_iter(pairs.flat_map(f32::to_le_bytes)))?;
    }
    Ok(fs::write(folder.join("flames.json"), serde_json::to_vec(&listed)?)?)
}
