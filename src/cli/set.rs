//! `flamebreed set`.

use std::process::ExitCode;

use serde_json::json;

use super::config::Config;
use super::output::{print, warn};
use super::population::{PopulationArgs, report_damage, resolve_all};

#[derive(clap::Args)]
#[command(after_help = "Examples:
  flamebreed set add prints 3fa81c Scarab
  flamebreed set list
  flamebreed render --set prints -o prints --size a4")]
pub struct Options {
    #[command(subcommand)]
    command: Command,
}

#[derive(clap::Subcommand)]
enum Command {
    /// Put flames in a set, which makes it if need be
    Add(Members),
    /// Take flames out of a set; they stay in the population
    Remove(Members),
    /// List the sets, with how many flames each has
    List {
        /// Prints JSON, with each set's ids
        #[arg(long)]
        json: bool,
        #[command(flatten)]
        population: PopulationArgs,
    },
}

#[derive(clap::Args)]
struct Members {
    /// The set's name
    set: String,
    /// Ids, their starts, or names
    #[arg(required = true, value_name = "FLAME")]
    flames: Vec<String>,
    #[command(flatten)]
    population: PopulationArgs,
}

pub fn run(options: Options, _: &super::Common) -> anyhow::Result<ExitCode> {
    let (Command::Add(Members { population, .. })
    | Command::Remove(Members { population, .. })
    | Command::List { population, .. }) = &options.command;
    let mut population = population.open(&Config::load()?)?;
    report_damage(&mut population);
    match &options.command {
        Command::Add(Members { set, flames, .. }) => {
            population.put_in_set(set, &resolve_all(&population, flames)?, true)?
        }
        Command::Remove(Members { set, flames, .. }) => {
            let (members, ids) = (population.set(set)?, resolve_all(&population, flames)?);
            ids.iter()
                .filter(|id| !members.contains(id))
                .for_each(|id| warn(format!("{id} was not in that set")));
            population.put_in_set(set, &ids, false)?;
        }
        Command::List { json: true, .. } => {
            let sets = population.sets().into_iter().map(|(name, ids)| json!({"name": name, "flames": ids}));
            print(json!({ "sets": sets.collect::<Vec<_>>() }))?;
        }
        Command::List { json: false, .. } => {
            population.sets().iter().try_for_each(|(name, ids)| print(format!("{:4}  {name}", ids.len())))?;
        }
    }
    Ok(ExitCode::SUCCESS)
}
