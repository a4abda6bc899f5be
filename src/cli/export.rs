//! `flamebreed export`.

use std::num::NonZeroUsize;
use std::path::PathBuf;
use std::process::ExitCode;

use anyhow::ensure;

use super::config::Config;
use super::output::{complain, save_genomes};
use super::population::{PopulationArgs, report_damage};

#[derive(clap::Args)]
#[command(after_help = "Examples:
  flamebreed export -o favourites.flam3
  flamebreed export 3fa81c -o flame.ron
  flamebreed export --found 48 -o finds")]
pub struct Options {
    /// The flames to write; the start of an id is enough
    #[arg(value_name = "ID")]
    ids: Vec<String>,
    /// Writes the search's best N finds, chosen to be unlike each other
    #[arg(long, value_name = "N", conflicts_with = "ids")]
    found: Option<NonZeroUsize>,
    /// A .ron or .flam3 file, or a folder that gets ID.ron for each flame
    #[arg(short, long, value_name = "OUT")]
    out: PathBuf,
    #[command(flatten)]
    population: PopulationArgs,
}

pub fn run(options: Options, _: &super::Common) -> anyhow::Result<ExitCode> {
    let mut population = options.population.open(&Config::load()?)?;
    let (ids, lack) = match options.found {
        Some(count) => (population.found(count.get())?, "finds yet: run `flamebreed search`"),
        None if options.ids.is_empty() => (population.favourites(), "favourites yet: rate a flame 4 or 5"),
        None => (options.ids.iter().map(|id| population.resolve(id)).collect::<Result<_, _>>()?, ""),
    };
    report_damage(&mut population);
    ensure!(!ids.is_empty(), "the population in {} has no {lack}", population.folder().display());

    let read = |id: &String| Some((id.clone(), population.genome(id).map_err(complain).ok()?));
    let flames: Vec<_> = ids.iter().filter_map(read).collect();
    if !flames.is_empty() {
        save_genomes(&options.out, &flames)?;
    }
    Ok(if flames.len() == ids.len() { ExitCode::SUCCESS } else { ExitCode::FAILURE })
}
