//! `flamebreed` with no command: the grid.

use std::io::{self, IsTerminal};
use std::path::PathBuf;
use std::process::ExitCode;

use anyhow::ensure;
use breed::evolve::{Settings, atlas};
use breed::store::Population;
use clap::parser::ValueSource;
use clap::{Arg, ArgMatches};
use engine::genome::Genome;

use super::breeding::{BreedingArgs, MutationArgs};
use super::config::{Config, MAX_FLAMES};
use super::population::PopulationArgs;
use super::show::GraphicsArgs;
use super::{Common, WrongUse, input, output};
use crate::tui::{self, Opening, Protocol, Setup};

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
    session: SessionArgs,
    #[command(flatten)]
    mutation: MutationArgs,
}

// What every full-screen command takes.
#[derive(clap::Args)]
pub struct SessionArgs {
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

/// A full-screen program, ready to run.
pub struct Session {
    pub population: Population,
    pub setup: Setup,
    protocol: Protocol,
}

impl SessionArgs {
    /// Looks ids up in this session's population.
    pub fn reader(&self) -> input::Reader {
        input::Reader::lenient(&self.population)
    }
    /// Without a terminal, fails with the advice given.
    pub fn open(self, common: &Common, advice: &str) -> anyhow::Result<Session> {
        ensure!(io::stdin().is_terminal() && io::stdout().is_terminal(), WrongUse::new(advice));
        let config = Config::load()?;
        let protocol = self.graphics.protocol(&config)?;
        let mut population = self.population.open(&config)?;
        let mut settings = self.breeding.settings(&config.thresholds, &self.population)?;
        settings.palettes.extend(population.palettes());
        let setup = Setup {
            settings,
            count: self.count.map_or(config.grid.count, usize::from),
            seed: common.seed(),
            out: config.out(self.out),
            finish: Box::new(move |genome| config.render.apply(genome)),
            ..Setup::default()
        };
        Ok(Session { population, setup, protocol })
    }
}

impl Session {
    pub fn run(self) -> anyhow::Result<ExitCode> {
        let edits = matches!(self.setup.opening, Opening::Editor { .. });
        let summary = tui::run(self.population, self.setup, self.protocol)?;
        if io::stdout().is_terminal() {
            summary.warnings.iter().for_each(output::warn);
            summary.kept.iter().filter(|_| edits).try_for_each(output::print)?;
            summary.written.iter().try_for_each(|path| output::print(path.display()))?;
        }
        Ok(ExitCode::SUCCESS)
    }
}

pub fn run(options: Options, common: &Common) -> anyhow::Result<ExitCode> {
    let reader = options.session.reader();
    let mut session = options.session.open(common, NO_TERMINAL)?;
    let Session { population, setup, .. } = &mut session;
    options.mutation.apply(&mut setup.settings);

    let batch = reader.read_quietly(&options.files, None);
    if batch.failed && batch.flames.is_empty() {
        batch.errors.iter().for_each(output::complain);
        return Ok(ExitCode::FAILURE);
    }
    population.import(&batch.genomes())?;
    setup.start_afresh = options.files.is_empty()
        && (!setup.settings.wish.is_empty() || lacks_the_kind(population, &setup.settings));
    setup.warnings = [batch.errors, batch.warnings].concat();
    setup.warnings.extend(setup.settings.wish.words.as_ref().and_then(atlas::caution));
    session.run()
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
    let is_asked_for = |flame: Genome| settings.asks_for(&flame);
    (settings.dimensions != 2 || settings.family.is_some() || settings.style.is_some())
        && !flames.any(is_asked_for)
}
