//! `flamebreed cross`.

use std::path::PathBuf;
use std::process::ExitCode;

use breed::evolve::Operator;

use super::offspring::ChildrenArgs;
use super::{Common, WrongUse, values};

#[derive(clap::Args)]
#[command(after_help = "Examples:
  flamebreed cross mother.ron father.flam3 --count 12 -o children
  flamebreed cross mother.ron father.ron --op cross-nest --form first --count 12 -o sheet.jpg")]
pub struct Options {
    /// One parent; of a file with several flames, the first
    file: PathBuf,
    /// The other parent
    #[arg(value_name = "FILE")]
    mate: PathBuf,
    /// Which parent gives the form [default: each, for some children]
    #[arg(long, value_name = "WHICH", value_parser = values::named(&[("first", 0usize), ("second", 1)]))]
    form: Option<usize>,
    #[command(flatten)]
    children: ChildrenArgs,
}

pub fn run(options: Options, common: &Common) -> anyhow::Result<ExitCode> {
    let mut settings = options.children.settings()?;
    // An operator overrides the locks, so the one chosen for the user must keep them.
    let usual = if settings.locks.shape { "cross-colours".parse()? } else { Operator::CROSS };
    let operator = *settings.operator.get_or_insert(usual);
    if !operator.is_cross() {
        let advice = format!("`{}` takes one parent; use `flamebreed mutate`", operator.name());
        return Err(WrongUse::new(advice).into());
    }
    let parents =
        vec![options.children.reader.first(&options.file)?, options.children.reader.first(&options.mate)?];
    settings.form_from = options.form.map(|index| parents[index].id());
    options.children.offspring.breed(parents, &settings, common)
}
