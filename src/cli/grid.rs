//! `flamebreed` with no command: the grid.

use std::io::{self, IsTerminal};
use std::path::PathBuf;
use std::process::ExitCode;

use anyhow::ensure;
use clap::parser::ValueSource;
use clap::{Arg, ArgMatches};

use super::breeding::BreedingArgs;
use super::config::{Config, MAX_FLAMES};
use super::population::PopulationArgs;
use super::show::GraphicsArgs;
use super::{Common, WrongUse, input, output};
use crate::evolve::Settings;
use crate::store::Population;
use crate::tui::{self, Setup};

const NO_TERMINAL: &str = "the grid needs a terminal. These commands need none:
  flamebreed next      rates flames and breeds the next generation
  flamebreed search    looks for fine flames unattended
  flamebreed render    draws flames into picture files
`flamebreed --help` lists the rest";

#[derive(clap::Args)]
pub struct Options {
    /// Flames that join the grid: RON, flam3 XML, JSON, or PNGs that carry their genome
    #[arg(value_name = "FILE")]
    files: Vec<PathBuf>,
    #[command(flatten)]
    population: PopulationArgs,
    /// Where renders and exports go [default: flames]
    #[arg(long, value_name = "DIR")]
    out: Option<PathBuf>,
    /// Flames in a generation [default: 12]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=MAX_FLAMES as i64))]
    count: Option<u16>,
    #[command(flatten)]
    graphics: GraphicsArgs,
    #[command(flatten)]
    breeding: BreedingArgs,
}

pub fn run(options: Options, common: &Common) -> anyhow::Result<ExitCode> {
    ensure!(io::stdin().is_terminal() && io::stdout().is_terminal(), WrongUse::new(NO_TERMINAL));
    let config = Config::load()?;
    let protocol = options.graphics.protocol(&config)?;
    let mut population = options.population.open(&config)?;
    let mut settings = options.breeding.settings(&config.thresholds)?;
    settings.palettes.extend(population.palettes());

    let batch = input::Reader::default().read_quietly(&options.files, None);
    if batch.failed && batch.flames.is_empty() {
        batch.errors.iter().for_each(output::complain);
        return Ok(ExitCode::FAILURE);
    }
    population.import(&batch.genomes())?;

    let setup = Setup {
        start_afresh: options.files.is_empty() && lacks_the_kind(&population, &settings),
        settings,
        count: options.count.map_or(config.grid.count, usize::from),
        seed: common.seed(),
        out: config.out(options.out),
        finish: Box::new(move |genome| config.render.apply(genome)),
        warnings: [batch.errors, batch.warnings].concat(),
    };
    let summary = tui::run(population, setup, protocol)?;
    if io::stdout().is_terminal() {
        summary.warnings.iter().for_each(output::warn);
        summary.written.iter().try_for_each(|path| output::print(path.display()))?;
    }
    Ok(ExitCode::SUCCESS)
}

/// Before a command, the grid's own arguments would be ignored, and `--dir` with them.
pub fn check_placement(command: &clap::Command, matches: &ArgMatches) -> Result<(), WrongUse> {
    let typed = |arg: &&Arg| matches.value_source(arg.get_id().as_str()) == Some(ValueSource::CommandLine);
    let stray = command.get_arguments().filter(|arg| !arg.is_global_set()).find(typed);
    stray.zip(matches.subcommand_name()).map_or(Ok(()), |(arg, name)| {
        let what = arg.get_long().map_or("files".into(), |flag| format!("--{flag}"));
        Err(WrongUse::new(format!("put {what} after `{name}`")))
    })
}

/// Whether the user asked for a kind of flame that the current generation cannot breed.
fn lacks_the_kind(population: &Population, settings: &Settings) -> bool {
    let mut flames = population.generation().flames.iter().filter_map(|id| population.genome(id).ok());
    (settings.dimensions != 2 || settings.family.is_some())
        && !flames.any(|flame| {
            flame.dimensions == settings.dimensions
                && settings.family.is_none_or(|family| family.name() == flame.lineage.family)
        })
}
