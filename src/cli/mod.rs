//! The command line: one file for each subcommand.

mod animate;
mod breeding;
mod brood;
mod completions;
mod config;
mod convert;
mod cross;
mod develop;
mod export;
mod grid;
mod input;
mod inspect;
mod look;
mod man;
mod merge;
mod mutate;
mod next;
mod output;
mod palettes;
mod picture;
mod population;
mod progress;
mod random;
mod render;
mod search;
mod show;
mod signals;
mod sizing;
mod values;

use std::num::NonZeroUsize;
use std::process::ExitCode;

use clap::{ArgMatches, Args, CommandFactory, FromArgMatches, Parser, Subcommand};

const EXAMPLES: &str = "Examples:
  flamebreed                                 opens the grid where it was left
  flamebreed my-flames/*.flame               breeds from flames that you have
  flamebreed render flame.ron -o flame.png
  flamebreed search --for 8h

`flamebreed COMMAND --help` gives a command's options and examples.";

/// Breed fractal flames in the terminal, and render them fast.
#[derive(Parser)]
#[command(version, after_help = EXAMPLES)]
struct Cli {
    #[command(subcommand)]
    command: Option<Command>,
    #[command(flatten)]
    grid: grid::Options,
    #[command(flatten)]
    common: Common,
}

/// The options that every command takes.
#[derive(Args)]
struct Common {
    /// Makes the result repeatable
    #[arg(long, global = true, value_name = "N")]
    seed: Option<u64>,
    /// How many threads to work with [default: one for each core]
    #[arg(long, global = true, value_name = "N")]
    threads: Option<NonZeroUsize>,
}

impl Common {
    /// The user's seed, or a fresh one.
    fn seed(&self) -> u64 {
        self.seed.unwrap_or_else(rand::random)
    }
}

#[derive(Subcommand)]
enum Command {
    Render(render::Options),
    Show(show::Options),
    Next(next::Options),
    Export(export::Options),
    Random(random::Options),
    Mutate(mutate::Options),
    Cross(cross::Options),
    Convert(convert::Options),
    Inspect(inspect::Options),
    Palettes(palettes::Options),
    Search(search::Options),
    Merge(merge::Options),
    Animate(animate::Options),
    Develop(develop::Options),
    Completions(completions::Options),
    Man(man::Options),
}

/// Flags that do not go together, or cannot be obeyed here: exit code 2, as for clap's own errors.
#[derive(Debug, thiserror::Error)]
#[error("{0}")]
struct WrongUse(String);

impl WrongUse {
    fn new(advice: impl Into<String>) -> Self {
        Self(advice.into())
    }
}

/// Runs the program with the process's own arguments.
pub fn main() -> ExitCode {
    let mut definition = Cli::command();
    let matches = definition.get_matches_mut();
    run(&definition, &matches).unwrap_or_else(|error| {
        eprintln!("error: {error:#}");
        if error.is::<WrongUse>() { ExitCode::from(2) } else { ExitCode::FAILURE }
    })
}

fn run(definition: &clap::Command, matches: &ArgMatches) -> anyhow::Result<ExitCode> {
    grid::check_placement(definition, matches)?;
    let Cli { command, grid, common } = Cli::from_arg_matches(matches)?;
    crate::simd::InstructionSet::requested().map_err(anyhow::Error::msg)?;
    if let Some(threads) = common.threads {
        rayon::ThreadPoolBuilder::new().num_threads(threads.get()).build_global()?;
    }
    match command {
        None => grid::run(grid, &common),
        Some(Command::Render(options)) => render::run(options, &common),
        Some(Command::Show(options)) => show::run(options, &common),
        Some(Command::Next(options)) => next::run(options, &common),
        Some(Command::Export(options)) => export::run(options, &common),
        Some(Command::Random(options)) => random::run(options, &common),
        Some(Command::Mutate(options)) => mutate::run(options, &common),
        Some(Command::Cross(options)) => cross::run(options, &common),
        Some(Command::Convert(options)) => convert::run(options, &common),
        Some(Command::Inspect(options)) => inspect::run(options, &common),
        Some(Command::Palettes(options)) => palettes::run(options, &common),
        Some(Command::Search(options)) => search::run(options, &common),
        Some(Command::Merge(options)) => merge::run(options, &common),
        Some(Command::Animate(options)) => animate::run(options, &common),
        Some(Command::Develop(options)) => develop::run(options, &common),
        Some(Command::Completions(options)) => completions::run(options, &common),
        Some(Command::Man(options)) => man::run(options, &common),
    }
}
