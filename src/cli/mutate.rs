//! `flamebreed mutate`.

use std::path::PathBuf;
use std::process::ExitCode;

use super::breeding::{MutationArgs, PoolArgs};
use super::brood::BroodArgs;
use super::config::Config;
use super::{Common, WrongUse, input};

#[derive(clap::Args)]
#[command(after_help = "Examples:
  flamebreed mutate parent.ron --count 12 -o children
  flamebreed mutate sheep.flam3 --count 24 --strength subtle --lock colours -o sheet.jpg
  flamebreed mutate parent.ron --op symmetry --count 6 -o mandalas.flam3")]
pub struct Options {
    /// The parent; of a file with several flames, the first
    file: PathBuf,
    #[command(flatten)]
    brood: BroodArgs,
    #[command(flatten)]
    mutation: MutationArgs,
    #[command(flatten)]
    pool: PoolArgs,
    #[command(flatten)]
    reader: input::Reader,
}

pub fn run(options: Options, common: &Common) -> anyhow::Result<ExitCode> {
    let mut settings = options.pool.settings(&Config::load()?.thresholds)?;
    options.mutation.apply(&mut settings);
    if let Some(operator) = settings.operator.filter(|operator| operator.is_cross()) {
        let advice = format!("`{}` needs two parents; use `flamebreed cross`", operator.name());
        return Err(WrongUse::new(advice).into());
    }
    options.brood.breed(vec![options.reader.first(&options.file)?], &settings, common)
}
