//! `flamebreed mutate`.

use std::path::PathBuf;
use std::process::ExitCode;

use super::offspring::ChildrenArgs;
use super::{Common, WrongUse};

#[derive(clap::Args)]
#[command(after_help = "Examples:
  flamebreed mutate parent.ron --count 12 -o children
  flamebreed mutate sheep.flam3 --count 24 --strength subtle --lock colours -o sheet.jpg
  flamebreed mutate parent.ron --op symmetry --count 6 -o mandalas.flam3")]
pub struct Options {
    /// The parent; of a file with several flames, the first
    file: PathBuf,
    #[command(flatten)]
    children: ChildrenArgs,
}

pub fn run(options: Options, common: &Common) -> anyhow::Result<ExitCode> {
    let settings = options.children.settings()?;
    if let Some(operator) = settings.operator.filter(|operator| operator.is_cross()) {
        let advice = format!("`{}` needs two parents; use `flamebreed cross`", operator.name());
        return Err(WrongUse::new(advice).into());
    }
    options.children.offspring.breed(vec![options.children.reader.first(&options.file)?], &settings, common)
}
