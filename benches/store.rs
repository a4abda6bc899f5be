//! How long the grid takes to open on a large population, and on one a tenth of its size.
//!
//! `cargo bench --bench store`

mod pty;

use std::path::Path;
use std::time::{Duration, Instant};

use breed::evolve::{self, Settings};
use breed::store::{Event, Generation, Population};
use flamebreed::Genome;
use portable_pty::PtySize;

const RUNS: usize = 5;
/// Flames in each generation, of which the first [`RATED`] are rated.
const FLAMES: usize = 10;
const RATED: usize = 3;

/// Writes a population as long use would leave it, without the time that breeding it would take.
fn fill(folder: &Path, generations: u64) -> anyhow::Result<()> {
    let settings = Settings::default();
    let models: Vec<_> = (0..).flat_map(|seed| evolve::random(&settings, seed)).take(FLAMES).collect();
    let mut population = Population::open(folder)?;
    let (mut events, mut parents) = (Vec::new(), Vec::new());
    for number in 1..=generations {
        let name = format!("generation {number}");
        let genomes: Vec<_> =
            models.iter().map(|model| Genome { name: name.clone(), ..model.genome.clone() }).collect();
        let flames = population.add(&genomes)?;
        let rated = flames[..RATED].to_vec();
        let parents = std::mem::replace(&mut parents, rated.clone());
        events.push(Event::Generation(Generation { number, after: number - 1, parents, flames }));
        events.extend(rated.into_iter().zip(3..).map(|(id, rating)| Event::Rate { id, rating, at: number }));
    }
    population.journal.append(|_| events)?;
    Ok(())
}

fn main() -> anyhow::Result<()> {
    let mut figures = Vec::new();
    for generations in [1000, 10_000] {
        let folder = tempfile::tempdir()?;
        fill(folder.path(), generations)?;
        let mut runs =
            (0..RUNS).map(|_| open_grid(folder.path(), generations)).collect::<Result<Vec<_>, _>>()?;
        runs.sort();
        let (milliseconds, mebibytes) = (runs[RUNS / 2].0.as_secs_f64() * 1e3, runs[RUNS / 2].1 as f64);
        let (genomes, ratings) = (10 * generations, 3 * generations);
        println!(
            "{genomes} genomes, {generations} generations, {ratings} ratings: {milliseconds:.0} ms, {mebibytes} MiB"
        );
        figures.push([milliseconds, mebibytes]);
    }
    let [time, memory] = [0, 1].map(|figure| figures[1][figure] / figures[0][figure]);
    println!("ten times the population takes {time:.1} times the time and {memory:.1} times the memory");
    Ok(())
}

/// The time from starting the program until the screen names the generation, and the MiB that it
/// then holds.
fn open_grid(folder: &Path, generation: u64) -> anyhow::Result<(Duration, u64)> {
    let size = PtySize { rows: 40, cols: 120, ..PtySize::default() };
    let mut screen = vt100::Parser::new(size.rows.try_into()?, size.cols.try_into()?, 0);
    let start = Instant::now();
    let mut terminal = pty::Terminal::start("", folder, size)?;
    while !screen.screen().contents().contains(&format!("Generation {generation}")) {
        screen.process(&terminal.frame()?);
    }
    Ok((start.elapsed(), terminal.usage()?[0] as u64))
}
