//! `flamebreed merge`.

use std::path::PathBuf;
use std::process::ExitCode;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use breed::store::{Merged, Population};

use super::config::Config;
use super::output::{complain, print};
use super::population::{PopulationArgs, report_damage};
use super::progress;

#[derive(clap::Args)]
#[command(after_help = "Examples:
  flamebreed merge /media/laptop/flamebreed
  flamebreed merge shards/* --dir all")]
pub struct Options {
    /// The populations to take in
    #[arg(required = true, value_name = "DIR")]
    others: Vec<PathBuf>,
    #[command(flatten)]
    population: PopulationArgs,
}

pub fn run(options: Options, _: &super::Common) -> anyhow::Result<ExitCode> {
    let mut population = options.population.open(&Config::load()?)?;
    let mut code = ExitCode::SUCCESS;
    for folder in &options.others {
        let share = AtomicU64::new(0);
        let merge =
            || population.merge(Population::open(folder)?, |done| share.store(done.to_bits(), Relaxed));
        let merged =
            progress::watch(&folder.to_string_lossy(), || f64::from_bits(share.load(Relaxed)), merge);
        report_damage(&mut population);
        match merged {
            Ok(Merged { genomes, ratings, finds }) => {
                print(format!("{}: {genomes} genomes, {ratings} ratings, {finds} finds", folder.display()))?;
            }
            Err(error) => {
                complain(error);
                code = ExitCode::FAILURE;
            }
        }
    }
    Ok(code)
}
