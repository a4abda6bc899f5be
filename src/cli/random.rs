//! `flamebreed random`.

use std::process::ExitCode;

use super::Common;
use super::breeding::BreedingArgs;
use super::config::Config;
use super::offspring::OffspringArgs;
use super::population::PopulationArgs;

#[derive(clap::Args)]
#[command(after_help = "Examples:
  flamebreed random --count 48 --seed 1 -o sheet.jpg
  flamebreed random --count 48 --seed 1 -o founders
  flamebreed random --family gnarl --palette ember -o gnarl.ron
  flamebreed random --dimensions 3 --colour-model rgb --count 12 -o solids.ron")]
pub struct Options {
    #[command(flatten)]
    offspring: OffspringArgs,
    #[command(flatten)]
    breeding: BreedingArgs,
    // For a palette that is a flame's.
    #[command(flatten)]
    population: PopulationArgs,
}

pub fn run(options: Options, common: &Common) -> anyhow::Result<ExitCode> {
    let settings = options.breeding.settings(&Config::load()?.thresholds, &options.population)?;
    options.offspring.breed(Vec::new(), &settings, common)
}
