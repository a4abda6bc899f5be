//! How long the grid takes to open on a large population, and on one a tenth of its size.
//!
//! `cargo bench --bench store`

use std::io::{Read, Write};
use std::path::Path;
use std::time::{Duration, Instant};

use anyhow::{Context, ensure};
use breed::evolve::{self, Settings};
use breed::store::{Event, Generation, Population};
use flamebreed::Genome;
use portable_pty::{CommandBuilder, PtySize, native_pty_system};
use sysinfo::{Pid, ProcessesToUpdate, System};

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
        let (milliseconds, mebibytes) =
            (runs[RUNS / 2].0.as_secs_f64() * 1e3, (runs[RUNS / 2].1 >> 20) as f64);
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

/// The time from starting the program until the screen names the generation, and the bytes that it
/// then holds.
fn open_grid(folder: &Path, generation: u64) -> anyhow::Result<(Duration, u64)> {
    let size = PtySize { rows: 40, cols: 120, ..PtySize::default() };
    let terminal = native_pty_system().openpty(size)?;
    let mut command = CommandBuilder::new(env!("CARGO_BIN_EXE_flamebreed"));
    command.env("FLAMEBREED_DIR", folder);
    command.env("FLAMEBREED_CONFIG", folder.join("none.toml"));
    command.env("TERM", "xterm-256color");
    let start = Instant::now();
    let mut grid = terminal.slave.spawn_command(command)?;
    drop(terminal.slave);
    let (mut output, mut keys) = (terminal.master.try_clone_reader()?, terminal.master.take_writer()?);
    let (mut screen, mut bytes) =
        (vt100::Parser::new(size.rows.try_into()?, size.cols.try_into()?, 0), [0; 1 << 16]);
    while !screen.screen().contents().contains(&format!("Generation {generation}")) {
        let length = output.read(&mut bytes)?;
        ensure!(length > 0, "the grid ended with:\n{}", screen.screen().contents());
        screen.process(&bytes[..length]);
        // Every terminal answers the query for its attributes.
        if bytes[..length].windows(3).any(|query| query == b"\x1b[c") {
            keys.write_all(b"\x1b[?62c")?;
        }
    }
    let time = start.elapsed();

    let (mut system, pid) = (System::new()?, Pid::from_u32(grid.process_id().context("the grid has no id")?));
    system.refresh_processes(ProcessesToUpdate::Some(&[pid]), false);
    let memory = system.process(pid).context("the grid has ended")?.memory();
    keys.write_all(b"q")?;
    // Some platforms end the output with an error.
    let _ = std::io::copy(&mut output, &mut std::io::sink());
    grid.wait()?;
    Ok((time, memory))
}
