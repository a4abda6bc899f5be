//! `flamebreed remove`, `prune` and `undo`.

use std::io::{self, IsTerminal};
use std::process::ExitCode;

use anyhow::Context;
use indicatif::HumanBytes;

use super::config::Config;
use super::output::print;
use super::population::{PopulationArgs, report_damage, resolve_all};

#[derive(clap::Args)]
#[command(after_help = "Examples:
  flamebreed remove 3fa81c 'Tin kite'
  flamebreed remove --restore 3fa81c")]
pub struct Remove {
    /// Ids, their starts, or names
    #[arg(required = true, value_name = "FLAME")]
    flames: Vec<String>,
    /// Brings removed flames back, by their ids
    #[arg(long)]
    restore: bool,
    #[command(flatten)]
    population: PopulationArgs,
}

#[derive(clap::Args)]
#[command(after_help = "Examples:
  flamebreed prune
  flamebreed prune --yes")]
pub struct Prune {
    /// Deletes them without asking
    #[arg(long, short)]
    yes: bool,
    #[command(flatten)]
    population: PopulationArgs,
}

#[derive(clap::Args)]
#[command(after_help = "Examples:
  flamebreed undo")]
pub struct Undo {
    #[command(flatten)]
    population: PopulationArgs,
}

pub fn remove(options: Remove) -> anyhow::Result<ExitCode> {
    let mut population = options.population.open(&Config::load()?)?;
    report_damage(&mut population);
    let ids = resolve_all(&population, &options.flames)?;
    population.remove(&ids, !options.restore)?;
    ids.iter().try_for_each(print)?;
    Ok(ExitCode::SUCCESS)
}

pub fn prune(options: Prune) -> anyhow::Result<ExitCode> {
    let mut population = options.population.open(&Config::load()?)?;
    report_damage(&mut population);
    let (ids, sizes): (Vec<String>, Vec<u64>) = population.unneeded()?.into_iter().unzip();
    if ids.is_empty() {
        eprintln!("Every flame is needed, so there is nothing to delete.");
        return Ok(ExitCode::SUCCESS);
    }
    let why = |id| if population.is_removed(id) { "removed" } else { "passed over" };
    ids.iter().try_for_each(|id| print(format!("{id}  {}", why(id))))?;
    eprintln!("Nothing needs these {} flames, which take {}.", ids.len(), HumanBytes(sizes.iter().sum()));
    if options.yes || is_confirmed()? {
        eprintln!("Deleted {} flames.", population.prune(&ids)?);
    } else {
        eprintln!("Nothing was deleted. `flamebreed prune --yes` deletes them.");
    }
    Ok(ExitCode::SUCCESS)
}

/// With nobody to ask, the answer is no.
fn is_confirmed() -> io::Result<bool> {
    let mut answer = String::new();
    if io::stdin().is_terminal() {
        eprint!("Delete them for good? [y/N] ");
        io::stdin().read_line(&mut answer)?;
    }
    Ok(["y", "yes"].contains(&answer.trim().to_lowercase().as_str()))
}

pub fn undo(options: Undo) -> anyhow::Result<ExitCode> {
    let mut population = options.population.open(&Config::load()?)?;
    report_damage(&mut population);
    let (id, state) =
        population.undo()?.and_then(|event| event.outcome()).context("there is nothing to undo")?;
    print(format!("{id} is {state} again"))?;
    Ok(ExitCode::SUCCESS)
}
