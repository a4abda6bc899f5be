//! `flamebreed name`.

use std::process::ExitCode;

use super::config::Config;
use super::output::print;
use super::population::{PopulationArgs, report_damage};

#[derive(clap::Args)]
#[command(after_help = "Examples:
  flamebreed name 3fa81c 'Tin kite'
  flamebreed name 3fa81c ''")]
pub struct Options {
    /// The flame: its id, the start of that, or its name so far
    id: String,
    /// Its name; an empty one takes the name away
    #[arg(required = true)]
    text: Vec<String>,
    #[command(flatten)]
    population: PopulationArgs,
}

pub fn run(options: Options, _: &super::Common) -> anyhow::Result<ExitCode> {
    let mut population = options.population.open(&Config::load()?)?;
    let id = population.resolve(&options.id)?;
    let genome = population.genome(&id)?;
    let named = population.set_name(&id, &options.text.join(" "));
    report_damage(&mut population);
    named?;
    print(format!("{id}  {}", population.name(&id, &genome)))?;
    Ok(ExitCode::SUCCESS)
}
