//! How long the grid, and then the library, take to open on a large population, and on one a tenth of its size.
//!
//! `cargo bench --bench store`

mod pty;

use std::io::Write;
use std::path::Path;
use std::time::Instant;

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
    for generations in [1000, 10_000] {
        let folder = tempfile::tempdir()?;
        fill(folder.path(), generations)?;
        let mut runs = (0..RUNS).map(|_| open(folder.path(), generations)).collect::<Result<Vec<_>, _>>()?;
        runs.sort_by(|a, b| a[0].total_cmp(&b[0]));
        let [grid, mebibytes, library] = runs[RUNS / 2];
        println!(
            "{} genomes: the grid takes {grid:.0} ms and {mebibytes:.0} MiB, and the library {:.1} times as long",
            FLAMES as u64 * generations,
            library / grid
        );
    }
    Ok(())
}

/// The milliseconds from starting the program to the grid, the MiB that it then holds, and the milliseconds from
/// the key to the library.
fn open(folder: &Path, generation: u64) -> anyhow::Result<[f64; 3]> {
    let size = PtySize { rows: 40, cols: 120, ..PtySize::default() };
    let mut screen = vt100::Parser::new(size.rows.try_into()?, size.cols.try_into()?, 0);
    let mut wait = |terminal: &mut pty::Terminal, title: &str, start: Instant| {
        while !screen.screen().contents().lines().next().is_some_and(|line| line.contains(title)) {
            screen.process(&terminal.frame()?);
        }
        anyhow::Ok(start.elapsed().as_secs_f64() * 1e3)
    };
    let start = Instant::now();
    let mut terminal = pty::Terminal::start("", folder, size)?;
    let grid = wait(&mut terminal, &format!("Generation {generation}"), start)?;
    let [mebibytes, _] = terminal.usage()?;
    let start = Instant::now();
    terminal.keyboard.write_all(b"f")?;
    Ok([grid, mebibytes, wait(&mut terminal, "Favourites", start)?])
}
