//! Makes the eye's training examples. The scripts in `tools/eye` run it.
//!
//! `eye-corpus breed FIRST COUNT FILE` writes the flames of so many seeds. `eye-corpus draw FILE` prints, for each
//! flame, its id, two probes and a clean picture, as bytes.

use std::io::Write;

use anyhow::{Context, bail};
use engine::genome::Genome;
use engine::render::{RenderOptions, render};
use flamebreed_breed::evolve::{Candidate, Family, Parent, Settings, Strength, Style, Taste, child, random};
use flamebreed_breed::judge::{self, Reason};
use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64Mcg;
use rayon::prelude::*;

/// The size and the quality of the picture that the teachers see.
const CLEAN: ([u32; 2], f64) = ([224, 168], 40.0);

/// The best of a few founders, since the breeder mostly compares good flames.
fn founder(settings: &Settings, rng: &mut Pcg64Mcg) -> Option<Candidate> {
    let wanted = *[1, 2, 3, 4].choose(rng)?;
    let passed = (0..8).filter_map(|_| random(settings, rng.random()).ok()).take(wanted);
    passed.max_by(|a, b| a.traits.finish.total_cmp(&b.traits.finish))
}

fn as_parent(Candidate { genome, traits }: Candidate) -> Parent {
    Parent { id: String::new(), genome, traits: Some(traits) }
}

/// A founder, a cross or a descendant. A few are let through without the badness tests.
fn flame(seed: u64) -> Option<Genome> {
    let rng = &mut Pcg64Mcg::seed_from_u64(seed);
    let mut settings = Settings {
        // Presets are rare among founders, and show most of the things that have names.
        family: Family::all().choose(rng).copied().filter(|_| rng.random_bool(0.4)),
        style: Style::all().choose(rng).copied().filter(|_| rng.random_bool(0.1)),
        strength: *[Strength::Normal, Strength::Bold].choose(rng)?,
        ..Settings::default()
    };
    if rng.random_bool(0.06) {
        for &reason in Reason::ALL {
            settings.thresholds.set(reason, if reason.has_upper_limit() { f64::MAX } else { 0.0 });
        }
    }
    let mut flame = founder(&settings, rng)?;
    if rng.random_bool(0.06) {
        let [parent, mate] = [flame.clone(), founder(&Settings::default(), rng)?].map(as_parent);
        flame = child(&parent, Some(&mate), &settings, &Taste::default(), rng.random()).unwrap_or(flame);
    }
    for _ in 0..*[0, 0, 0, 0, 0, 0, 1, 1, 2, 4].choose(rng)? {
        flame = child(&as_parent(flame.clone()), None, &settings, &Taste::default(), rng.random())
            .unwrap_or(flame);
    }
    flame.genome.lineage.parents.clear();
    Some(flame.genome)
}

/// A flame's record; `None` if it cannot be rendered.
fn drawn(genome: &Genome) -> Option<Vec<u8>> {
    let mut record = format!("{:16}{:24}", genome.id(), genome.lineage.family).into_bytes();
    for seed in 0..2 {
        record.extend(judge::probed(genome, seed)?.picture.into_raw());
    }
    let clean = render(&genome.preview(CLEAN.0, CLEAN.1), &RenderOptions::seeded(1)).ok()?;
    record.extend(clean.into_image().into_rgb8().into_raw());
    Some(record)
}

fn main() -> anyhow::Result<()> {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    match Vec::from_iter(arguments.iter().map(String::as_str))[..] {
        ["breed", first, count, file] => {
            let first: u64 = first.parse().context("FIRST")?;
            let seeds = first..first + count.parse::<u64>().context("COUNT")?;
            let genomes: Vec<Genome> = seeds.into_par_iter().filter_map(flame).collect();
            Ok(std::fs::write(file, engine::format::to_ron_list(&genomes))?)
        }
        ["draw", file] => {
            let genomes = engine::format::read_flames(file.as_ref())?.genomes;
            let records: Vec<Vec<u8>> = genomes.par_iter().with_max_len(4).filter_map(drawn).collect();
            Ok(std::io::stdout().write_all(&records.concat())?)
        }
        _ => bail!("use: eye-corpus breed FIRST COUNT FILE, or eye-corpus draw FILE"),
    }
}
